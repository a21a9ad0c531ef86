using PumpController.Design.Drainage;
using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>A gate valve part of the way through a closure.</summary>
/// <param name="HalfAngleRad">Half the angle that the opening subtends at the centre.</param>
/// <param name="TravelM">How far the gate has moved from fully open.</param>
public readonly record struct GatePosition(double OpenAreaM2, double HalfAngleRad, double OpeningM, double TravelM);

/// <summary>How a straight-edged gate must move for the open area of a round bore to fall evenly.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. IV.</remarks>
public static class GateGeometry
{
    /// <summary>Solves s = (D²/4)(φ − sin φ·cos φ) after one of so many equal steps of area.</summary>
    /// <example>A 400 mm gate has travelled 89 mm after the first of six steps.</example>
    public static GatePosition At(double boreM, int step, int steps)
    {
        double open = 1 - InRange(step, 0, Positive(steps)) / steps;
        double depthShare = PartFull.DepthShareOfArea(open);
        return new(open * Physics.CircleAreaM2(Positive(boreM)), PartFull.AngleRad(depthShare) / 2, boreM * depthShare, boreM * (1 - depthShare));
    }

    /// <summary>The gate's mean speed during a step. It is fastest at the two ends of the stroke.</summary>
    public static double SpeedMPerS(double boreM, int step, int steps, double closureTimeS) =>
        (At(boreM, step, steps).TravelM - At(boreM, step - 1, steps).TravelM) * steps / Positive(closureTimeS);
}
