using System.Text.Json.Serialization;
using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Server.Performance;

/// <summary>A mean measured value beside the design's.</summary>
internal sealed record Measure(double Measured, double Design)
{
    public double Excess => Measured - Design;

    public double ExcessShare => Design > 0 ? Excess / Design : 0;
}

/// <param name="FlowM3s">Where it is now, at rated speed, or null unless it delivers steadily.</param>
/// <param name="HeadLostShare">The share of its curve's head that it no longer makes.</param>
internal sealed record PumpAssessment(string Name, double? FlowM3s, double? HeadM, double? HeadLostShare, Condition Condition);

/// <summary>A station against its design. What there is too little to judge by is null.</summary>
/// <param name="BalanceM3">The last whole day's volume: pumped, and accounted for.</param>
internal sealed record Assessment(
    IReadOnlyList<PumpAssessment> Pumps, Measure? MainLossM, Measure? SuctionLossM, Measure? BalanceM3,
    Measure? EnergyKwhPerM3, Measure? TripSwingM, double? LeastNpshMarginM)
{
    // A verdict rests on the latest two hours of steady pumping, and needs ten minutes.
    private const double EnoughS = 7200;
    private const double LeastS = 600;

    // Only a whole day is compared with the stated outflow, since demand swings within it.
    private const double WholeDayS = 0.95 * 86_400;

    /// <summary>How far the instruments may have put the main's loss off.</summary>
    [JsonIgnore]
    public double MainDoubtM { get; private init; }

    [JsonIgnore]
    public IReadOnlyList<PumpGroup> Groups { get; private init; } = [];

    [JsonIgnore]
    public Yardstick? Yardstick { get; private init; }

    public static Assessment Of(Yardstick yardstick, IReadOnlyList<HourTotals> hours, long nowMs, StationStatus? live)
    {
        StationSite site = yardstick.Site;
        List<PumpGroup> groups = GroupsOf(hours, site.PumpCount);
        var wear = new WearFit(groups, site.PumpCount);
        PumpAssessment Pump(int pump)
        {
            var point = live is null ? null : yardstick.Point(live, pump);
            return new PumpAssessment(Words.PumpName(pump), point?.FlowM3PerS, point?.HeadM, wear.LostShare(pump), wear.ConditionOf(pump));
        }

        List<HourTotals> today = [.. hours.Where(hour => hour.UtcMs >= Clock.HourOf(nowMs) - Clock.DayMs)];
        Comparison day = today.Where(hour => hour.UtcMs < Clock.HourOf(nowMs)).Aggregate(default(Comparison), (sum, hour) => sum + hour.BalanceM3PerS);
        double pumpedM3 = today.Sum(hour => hour.PumpedM3);
        bool pumpedEnough = pumpedM3 > Math.Max(0, LeastS * site.Hydraulics!.StageFlowsM3PerS[0]);
        return new Assessment(
            [.. Enumerable.Range(0, site.PumpCount).Select(Pump)],
            Latest(hours, hour => hour.MainLossM),
            Latest(hours, hour => hour.SuctionLossM),
            day.Seconds >= WholeDayS ? new Measure(day.Measured, day.Design) : null,
            pumpedEnough ? new Measure(today.Sum(hour => hour.EnergyKWh) / pumpedM3, yardstick.DesignKWhPerM3) : null,
            hours.LastOrDefault(hour => hour.TripSwingM.Seconds > 0)?.TripSwingM is { } trip ? new Measure(trip.Measured, trip.Design) : null,
            today.Min(hour => hour.LeastNpshMarginM))
        {
            MainDoubtM = Latest(hours, hour => hour.MainLossM with { Measured = hour.MainDoubtMS })?.Measured ?? 0,
            Groups = groups,
            Yardstick = yardstick,
        };
    }

    private static Measure? Latest(IReadOnlyList<HourTotals> hours, Func<HourTotals, Comparison> of)
    {
        Comparison sum = hours.Reverse().Aggregate(default(Comparison), (sum, hour) => sum.Seconds < EnoughS ? sum + of(hour) : sum);
        return sum.Seconds >= LeastS ? new Measure(sum.Measured / sum.Seconds, sum.Design / sum.Seconds) : null;
    }

    private static List<PumpGroup> GroupsOf(IReadOnlyList<HourTotals> hours, int pumpCount) =>
    [
        .. from mask in hours.SelectMany(hour => hour.PumpHeadM.Keys).Distinct()
           where mask < 1 << pumpCount
           let head = Latest(hours, hour => hour.PumpHeadM.GetValueOrDefault(mask))
           where head is not null
           select new PumpGroup(mask, -head.ExcessShare),
    ];
}
