using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using static PumpController.Design.Require;

namespace PumpController.Design.Economics;

/// <summary>A bore, and what a metre of it costs when laid.</summary>
public readonly record struct PipePrice(double BoreM, double PricePerM)
{
    /// <summary>Whether it is the price of a bore, to the nearest millimetre.</summary>
    public bool IsFor(double boreM) => Math.Abs(BoreM - boreM) < 0.5e-3;
}

/// <summary>One candidate bore of a rising main, costed.</summary>
public sealed record CostedBore(double BoreM, double VelocityMPerS, double HeadM, double PowerW, double EnergyKWh, AnnualCost Cost);

/// <summary>Finds the bore of a rising main for which pipe and energy together cost least. The pumps' own price is left out.</summary>
/// <param name="Pipe">The main. Its bore is replaced by each candidate's.</param>
/// <param name="Annuity">See <see cref="Costs.Annuity"/>.</param>
/// <remarks>Zerara and Mazouzi (1983), ch. II; Chikh (2011), IV-8-2; Dib (2016), III.4.</remarks>
/// <example>50 l/s up 80.7 m through 3,400 m of 250 mm costs 190,254 a year at the prices of Bouira in 1982.</example>
public sealed record EconomicDiameter(Reach Pipe, double FlowM3PerS, double StaticHeadM, double Efficiency, double HoursPerYear, double PricePerKWh,
    double Annuity)
{
    /// <summary>ρ·g.</summary>
    public double SpecificWeightNPerM3 { get; init; } = PumpPower.WaterWeightNPerM3;

    /// <summary>The first guesses of Bonnin, √Q, and Bresse, 1.5·√Q, between which the answer usually lies. For short mains of modest size.</summary>
    /// <example>43.4 l/s gives 208 to 312 mm.</example>
    public static (double BonninM, double BresseM) FirstGuess(double flowM3PerS) => (Math.Sqrt(Positive(flowM3PerS)), 1.5 * Math.Sqrt(flowM3PerS));

    /// <summary>The cost of one candidate.</summary>
    public CostedBore Cost(PipePrice candidate)
    {
        Reach pipe = Pipe with { BoreM = candidate.BoreM };
        double headM = Math.Max(0, pipe.HeadNeededM(Positive(FlowM3PerS), StaticHeadM));
        double powerW = PumpPower.ShaftW(FlowM3PerS, headM, Efficiency, SpecificWeightNPerM3);
        double energyKWh = Costs.EnergyKWh(powerW, InRange(HoursPerYear, 0, 8784));
        return new(pipe.BoreM, pipe.VelocityMPerS(FlowM3PerS), headM, powerW, energyKWh,
            Costs.Annual(pipe.LengthM, candidate.PricePerM, Annuity, energyKWh, PricePerKWh));
    }

    /// <summary>The cheapest candidate whose velocity lies in a band.</summary>
    public CostedBore Cheapest(IEnumerable<PipePrice> candidates, double minVelocityMPerS = 0, double maxVelocityMPerS = double.MaxValue) =>
        candidates.Select(Cost).Where(bore => bore.VelocityMPerS >= minVelocityMPerS && bore.VelocityMPerS <= maxVelocityMPerS).MinBy(bore => bore.Cost.Total)
        ?? throw new DesignException("no listed bore keeps the velocity within its limits");
}
