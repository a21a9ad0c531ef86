using PumpController.Design.Systems;
using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>The nozzle under an air vessel, which lets water out easily and back in with a loss.</summary>
/// <param name="OutContraction">The jet's diameter over the nozzle's, on the way out.</param>
/// <param name="InContraction">The jet's area over the nozzle's, on the way in.</param>
/// <remarks>Zerara and Mazouzi (1983), ch. IV. The outward speed ratio should lie between 15 and 20.</remarks>
/// <example>40 mm on a 150 mm main has speed ratios of 16.6 out and 28.1 in.</example>
public sealed record VesselNozzle(double BoreM, double OutContraction = 0.92, double InContraction = 0.5)
{
    private double OutAreaShare => Share(OutContraction) * OutContraction;

    /// <summary>The loss coefficient on the jet's speed, by Borda's (1 − m)², which fits the study's chart within 0.025.</summary>
    public static double JetLoss(double areaRatio) => Math.Pow(1 - InRange(areaRatio, 0, 1), 2);

    /// <summary>A loss coefficient on the jet's speed, restated on the speed in the nozzle's bore.</summary>
    public static double LossOnBore(double jetLoss, double areaContraction) => NotNegative(jetLoss) / Math.Pow(Share(areaContraction), 2);

    /// <summary>k and k': the jet's speed over the speed in the main.</summary>
    public (double Out, double In) SpeedRatios(double mainBoreM) => (1 / AreaRatios(mainBoreM).Out, 1 / AreaRatios(mainBoreM).In);

    /// <summary>m and m': the jet's area over the branch's.</summary>
    public (double Out, double In) AreaRatios(double branchBoreM)
    {
        double ratio = Math.Pow(Share(Positive(BoreM) / Positive(branchBoreM), "the nozzle's bore over the pipe's"), 2);
        return (ratio * OutAreaShare, ratio * Share(InContraction));
    }

    /// <summary>The nozzle as the system model holds it, from the coefficients C and C' on the jets' speeds.</summary>
    public Nozzle WithLosses(double jetLossOut, double jetLossIn) => new(BoreM, LossOnBore(jetLossOut, OutAreaShare), LossOnBore(jetLossIn, InContraction));
}
