using static PumpController.Design.Require;

namespace PumpController.Design.Demand;

/// <summary>Flows from monthly volumes, as for irrigation and transfers between dams.</summary>
/// <remarks>Dib (2016), ch. III.1.</remarks>
public static class MonthlyDemand
{
    /// <summary>The days in each month of a common year.</summary>
    public static IReadOnlyList<double> Days { get; } = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

    /// <summary>The flow that moves a month's volume in the hours worked: Q = V/(days × hours × 3600).</summary>
    /// <example>24.08 hm³ in 31 days of 20 hours is 10.79 m³/s.</example>
    public static double FlowM3PerS(double volumeM3, double days, double hoursPerDay) =>
        NotNegative(volumeM3) / (Positive(days) * InRange(hoursPerDay, 0.01, 24) * 3600);

    /// <summary>The design flow, which is that of the highest month, and that month's index from zero.</summary>
    /// <example>A year that peaks at 37.35 hm³ in May, worked 20 hours a day, needs 16.73 m³/s.</example>
    public static (double FlowM3PerS, int Month) Peak(IReadOnlyList<double> volumesM3, double hoursPerDay, IReadOnlyList<double>? days = null)
    {
        IReadOnlyList<double> lengths = days ?? Days;
        That(volumesM3.Count == lengths.Count && lengths.Count > 0, "there must be one volume for each month");
        return volumesM3.Select((volumeM3, month) => (Flow: FlowM3PerS(volumeM3, lengths[month], hoursPerDay), month)).MaxBy(month => month.Flow);
    }
}
