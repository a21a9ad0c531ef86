using PumpController.Design.Economics;
using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>A way to bring a pump that gives too much back to the flow required.</summary>
public enum RegulationMode
{
    /// <summary>A valve burns the spare head.</summary>
    Throttling,

    /// <summary>The pump runs for fewer hours. Only into a tank.</summary>
    ReducedTime,

    /// <summary>The impeller is turned down.</summary>
    ImpellerTrim,

    /// <summary>A drive slows the pump.</summary>
    Speed,
}

/// <summary>The head and the efficiency at which a mode moves the water.</summary>
public readonly record struct RegulationOption(RegulationMode Mode, double HeadM, double Efficiency);

/// <summary>Matching a pump to the point required.</summary>
/// <remarks>Chikh (2011), V-9; Zerara and Mazouzi (1983), ch. III.</remarks>
public static class Regulation
{
    /// <summary>The most that an impeller should lose of its diameter. Some makers allow 20 %.</summary>
    public const double MaxTrim = 0.15;

    /// <summary>The head that the valve burns, and the efficiency of pump and valve together, η·Hr/H'.</summary>
    /// <param name="pumpHeadM">H', the pump's head at the flow required.</param>
    /// <example>74.21 m where 64.53 m is needed burns 9.68 m, and 72.6 % becomes 63.1 %.</example>
    public static (double ValveLossM, double Efficiency) Throttle(double pumpHeadM, double requiredHeadM, double efficiency)
    {
        That(Positive(pumpHeadM) >= Positive(requiredHeadM), "the pump is short of head, so there is nothing to throttle");
        return (pumpHeadM - requiredHeadM, Share(efficiency) * requiredHeadM / pumpHeadM);
    }

    /// <summary>The hours in which the duty flow moves the volume required: t·Qr/Qd.</summary>
    /// <example>15 l/s all day is 21.6 hours at 16.67 l/s.</example>
    public static double RunningHours(double requiredFlowM3PerS, double dutyFlowM3PerS, double plannedHours = 24) =>
        Positive(plannedHours) * NotNegative(requiredFlowM3PerS) / Positive(dutyFlowM3PerS);

    /// <summary>
    /// The flow Q₁ on the full curve that trimming or slowing would carry to the point required,
    /// when flow goes as the ratio to the power a and head to the power b.
    /// Speed has a = 1 and b = 2. Texts trim radial impellers with the same, or with a = b = 2.
    /// </summary>
    public static double HomologousFlowM3PerS(Func<double, double> pump, DutyPoint required, double flowExponent = 1, double headExponent = 2) => PumpDuty.Find(
        pump, flow => Positive(required.HeadM, "the head required")
            * Math.Pow(flow / Positive(required.FlowM3PerS, "the flow required"), Positive(headExponent) / Positive(flowExponent))).FlowM3PerS;

    /// <summary>The new diameter or speed over the old, (Qr/Q₁)^(1/a); the share taken off; and whether that share is between zero and a limit.</summary>
    /// <example>156.1 m³/h against 157.23 m³/h, with a = 2, takes off 0.36 %.</example>
    public static (double Ratio, double Cut, bool Allowed) Reduction(double requiredFlowM3PerS, double homologousFlowM3PerS, double flowExponent = 1,
        double maxCut = MaxTrim)
    {
        double ratio = Math.Pow(Positive(requiredFlowM3PerS) / Positive(homologousFlowM3PerS), 1 / InRange(flowExponent, 0.5, 3));
        return (ratio, 1 - ratio, ratio <= 1 && 1 - ratio <= Share(maxCut));
    }

    /// <summary>The speed at which a pump passes through the point required.</summary>
    /// <example>H = 83.5 − 19,788·q² at 1,450 rpm gives 21.7 l/s at 64.53 m at 1,363 rpm.</example>
    public static double SpeedRpm(Func<double, double> pump, DutyPoint required, double ratedSpeedRpm) =>
        Positive(ratedSpeedRpm) * Reduction(required.FlowM3PerS, HomologousFlowM3PerS(pump, required)).Ratio;

    /// <summary>The diameter of the trimmed impeller, with flow and head both as its square.</summary>
    public static double TrimmedDiameterM(double impellerM, double requiredFlowM3PerS, double homologousFlowM3PerS) =>
        Positive(impellerM) * Reduction(requiredFlowM3PerS, homologousFlowM3PerS, 2).Ratio;

    /// <summary>The energy of each mode for the same daily volume, least first.</summary>
    /// <example>156.1 m³/h all day takes 1,044 kWh throttled at 74.21 m, and 915 kWh trimmed to 64.53 m.</example>
    public static IReadOnlyList<(RegulationMode Mode, double EnergyKWh)> Rank(double requiredFlowM3PerS, double plannedHours,
        params IEnumerable<RegulationOption> options) =>
        [.. options.Select(option =>
            (option.Mode, Energy: Costs.EnergyKWh(PumpPower.ShaftW(requiredFlowM3PerS, option.HeadM, option.Efficiency), plannedHours)))
            .OrderBy(mode => mode.Energy)];
}
