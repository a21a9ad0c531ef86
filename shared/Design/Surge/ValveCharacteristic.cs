using PumpController.Design.Numerics;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>How a valve's loss follows its travel, where 0 is shut and 1 is fully open.</summary>
/// <remarks>
/// Butterfly and gate valves add the Borda-Carnot loss of the jet through their open area, with a contraction fitted to
/// Weisbach's measurements. A ball valve adds two such jets, one at each of its seats.
/// A globe valve adds the jet through the curtain under its plug. A linear valve scales its whole loss.
/// </remarks>
public static class ValveCharacteristic
{
    /// <summary>K on the velocity in the bore: infinite when shut, and falling steadily to the valve's open loss.</summary>
    /// <example>Half open, a gate valve adds 1.9 to its open loss, and a butterfly valve 18.</example>
    public static double LossCoefficient(Valve valve, double travel)
    {
        if (Require.Finite(travel, "valve travel") <= 0 || travel >= 1)
        {
            return travel <= 0 ? double.PositiveInfinity : valve.LossOpen;
        }

        return valve.Kind switch
        {
            ValveKind.Butterfly => valve.LossOpen + ButterflyJet(2 * Square(Math.Sin(travel * Math.PI / 4))) - ButterflyJet(1),
            ValveKind.Gate => valve.LossOpen + GateJet(2 / Math.PI * (Math.Asin(travel) + travel * Math.Sqrt(1 - travel * travel))) - GateJet(1),
            ValveKind.Globe => valve.LossOpen + (1 / Square(travel) - 1) / Square(0.62),
            ValveKind.Ball => valve.LossOpen + 2 * BallJet(travel),
            _ => valve.LossOpen / Square(travel),
        };
    }

    /// <summary>The travel at which the valve has a loss coefficient: 1 for its open loss or less, and 0 for infinity.</summary>
    public static double Travel(Valve valve, double lossCoefficient)
    {
        Require.That(!double.IsNaN(lossCoefficient), "a loss coefficient must be a number");
        return lossCoefficient <= valve.LossOpen ? 1 : Roots.Between(travel => 1 / LossCoefficient(valve, travel) - 1 / lossCoefficient, 0, 1, "valve travel");
    }

    /// <summary>The head lost per square of the flow, in s²/m⁵.</summary>
    internal static double Resistance(Valve? valve, double travel) => valve is null ? 0 : Resistance(LossCoefficient(valve, travel), valve.BoreM);

    internal static double Resistance(double lossCoefficient, double boreM) => lossCoefficient * Physics.VelocityHeadM(1 / Physics.CircleAreaM2(boreM));

    private static double ButterflyJet(double openArea) => Square(1 / (openArea * (0.62 + 0.09 * openArea)) - 1);

    private static double GateJet(double openArea) => Square(1 / (openArea * (0.59 + 0.25 * openArea * openArea)) - 1);

    // The opening is the lens where the ball's bore overlaps the pipe's.
    private static double BallJet(double travel)
    {
        double angleRad = 4 * Math.Asin(Math.Sqrt(travel / 2));
        double openArea = (angleRad - Math.Sin(angleRad)) / Math.PI;
        return Square(1 / (openArea * (0.62 + 0.38 * openArea * openArea * openArea)) - 1);
    }

    private static double Square(double value) => value * value;
}
