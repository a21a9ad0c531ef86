using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>The shape of an impeller.</summary>
public enum ImpellerKind
{
    /// <summary>Specific speed below 40.</summary>
    Radial,

    /// <summary>From 40 to 140.</summary>
    MixedFlow,

    /// <summary>Above 140.</summary>
    Axial,
}

/// <summary>Power, efficiency and shape of rotodynamic pumps.</summary>
/// <remarks>Dib (2016), ch. IV.</remarks>
public static class PumpPower
{
    /// <summary>ρ·g of water, as studies round it.</summary>
    public const double WaterWeightNPerM3 = 1000 * Physics.GravityMPerS2;

    /// <summary>ρ·g, for another liquid or another rounding.</summary>
    public static double SpecificWeightNPerM3(double densityKgPerM3, double gravityMPerS2) => Positive(densityKgPerM3) * Positive(gravityMPerS2);

    /// <summary>P = ρ·g·Q·H/η.</summary>
    /// <example>2.09 m³/s at 163.91 m and 84.8 % takes 3,963 kW.</example>
    public static double ShaftW(double flowM3PerS, double headM, double efficiency, double specificWeightNPerM3 = WaterWeightNPerM3) =>
        Positive(specificWeightNPerM3) * NotNegative(flowM3PerS) * NotNegative(headM) / Share(efficiency);

    /// <summary>The energy for each cubic metre lifted.</summary>
    /// <example>160.2 m at 75 % takes 0.582 kWh/m³.</example>
    public static double SpecificEnergyKWhPerM3(double headM, double efficiency, double specificWeightNPerM3 = WaterWeightNPerM3) =>
        ShaftW(1, headM, efficiency, specificWeightNPerM3) / 3.6e6;

    /// <summary>Euler's head, (U₂·Cu₂ − U₁·Cu₁)/g; the net head after the losses in the pump; and their ratio, the hydraulic efficiency.</summary>
    /// <example>U₂ = 35.55 and Cu₂ = 24 m/s with no inlet swirl give 86.97 m; with 7 m lost, 79.97 m and 92 %.</example>
    public static (double EulerHeadM, double NetHeadM, double Efficiency) Euler(
        double inletBladeMPerS, double inletSwirlMPerS, double outletBladeMPerS, double outletSwirlMPerS, double vaneLossM = 0, double impellerLossM = 0)
    {
        double headM = (NotNegative(outletBladeMPerS) * Finite(outletSwirlMPerS) - NotNegative(inletBladeMPerS) * Finite(inletSwirlMPerS))
            / Physics.GravityMPerS2;
        double netM = Positive(headM - NotNegative(vaneLossM) - NotNegative(impellerLossM), "the net head");
        return (headM, netM, netM / headM);
    }

    /// <summary>η = ηh·ηv·ηm, where ηv = Q/(Q + leakage).</summary>
    public static double OverallEfficiency(double hydraulicEfficiency, double mechanicalEfficiency, double flowM3PerS, double leakageM3PerS) =>
        Share(hydraulicEfficiency) * Share(mechanicalEfficiency) * Positive(flowM3PerS) / (flowM3PerS + NotNegative(leakageM3PerS));

    /// <summary>Ns = N·√Q/H^0.75, at best efficiency and for one stage.</summary>
    /// <example>747 rpm, 2.09 m³/s and 163.91 m give 23.6.</example>
    public static double SpecificSpeed(double speedRpm, double flowM3PerS, double headM) =>
        Positive(speedRpm) * Math.Sqrt(Positive(flowM3PerS)) / Math.Pow(Positive(headM), 0.75);

    /// <summary>The impeller that a specific speed implies.</summary>
    public static ImpellerKind Kind(double specificSpeed) =>
        Positive(specificSpeed) switch { < 40 => ImpellerKind.Radial, <= 140 => ImpellerKind.MixedFlow, _ => ImpellerKind.Axial };
}
