using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Server.Performance;

internal enum Finding
{
    Wear,
    Friction,
    Leak,
    Suction,
    Surge,
}

internal sealed record Advice(Finding Finding, string? Pump, string Text);

/// <summary>A mean measured value beside the design's.</summary>
internal sealed record Measure(double Measured, double Design)
{
    public double Excess => Measured - Design;

    public double ExcessShare => Design > 0 ? Excess / Design : 0;
}

/// <param name="FlowM3s">Where it is now, at rated speed, or null unless it delivers steadily.</param>
/// <param name="HeadLostShare">The share of its curve's head that it no longer makes.</param>
internal sealed record PumpAssessment(string Name, double? FlowM3s, double? HeadM, double? HeadLostShare);

/// <summary>A station against its design. What there is too little to judge by is null.</summary>
/// <param name="BalanceM3">The last whole day's volume: pumped, and accounted for.</param>
internal sealed record Assessment(
    IReadOnlyList<PumpAssessment> Pumps, Measure? MainLossM, Measure? SuctionLossM, Measure? BalanceM3,
    Measure? EnergyKwhPerM3, Measure? TripSwingM, double? LeastNpshMarginM)
{
    // Each threshold lies above what instruments of class 0.5 can put there, and below the least that is worth a visit.
    private const double WearShare = 0.03;
    private const double FrictionShare = 0.10;
    private const double LeakShare = 0.03;
    private const double SurgeShare = 0.25;
    private const double LeastHeadM = 0.5;

    // A verdict rests on the latest two hours of steady pumping, and needs ten minutes.
    private const double EnoughS = 7200;
    private const double LeastS = 600;

    public static Assessment Of(StationSite site, Yardstick yardstick, IReadOnlyList<HourTotals> hours, long nowMs, StationStatus? live)
    {
        double?[] wear = Wear(hours, site.PumpCount);
        List<HourTotals> today = [.. hours.Where(hour => hour.UtcMs >= Clock.HourOf(nowMs) - Clock.DayMs)];

        // Only a whole day is compared with the stated outflow, since demand swings within it.
        Comparison day = today.Where(hour => hour.UtcMs < Clock.HourOf(nowMs)).Aggregate(default(Comparison), (sum, hour) => sum + hour.BalanceM3PerS);
        double pumpedM3 = today.Sum(hour => hour.PumpedM3);
        return new Assessment(
            [.. Enumerable.Range(0, site.PumpCount).Select(pump => (pump, point: live is null ? null : yardstick.Point(live, pump)))
                .Select(one => new PumpAssessment(Words.PumpName(one.pump), one.point?.FlowM3PerS, one.point?.HeadM, wear[one.pump]))],
            Latest(hours, hour => hour.MainLossM),
            Latest(hours, hour => hour.SuctionLossM),
            day.Seconds >= 0.95 * 86_400 ? new Measure(day.Measured, day.Design) : null,
            pumpedM3 > LeastS * site.Hydraulics!.StageFlowsM3PerS[0] && pumpedM3 > 0
                ? new Measure(today.Sum(hour => hour.EnergyKWh) / pumpedM3, yardstick.DesignKWhPerM3) : null,
            hours.LastOrDefault(hour => hour.TripSwingM.Seconds > 0)?.TripSwingM is { } trip ? new Measure(trip.Measured, trip.Design) : null,
            today.Min(hour => hour.LeastNpshMarginM));
    }

    public List<Advice> Advise(Language language)
    {
        List<Advice> advice = [.. Pumps.Where(pump => pump.HeadLostShare >= WearShare).Select(pump => new Advice(Finding.Wear, pump.Name, language.Say(
            $"{pump.Name} makes {100 * pump.HeadLostShare:0} % less head than its curve. Check the flow meter, then plan to inspect its impeller and wear rings.",
            $"{pump.Name} donne {100 * pump.HeadLostShare:0} % de hauteur de moins que sa courbe. Vérifiez le débitmètre, puis prévoyez d’inspecter sa roue et ses bagues d’usure.")))];
        if (MainLossM is { ExcessShare: >= FrictionShare, Excess: >= LeastHeadM } main)
        {
            advice.Add(new(Finding.Friction, null, language.Say(
                $"The main loses {main.Measured:0.0} m, {100 * main.ExcessShare:0} % more than designed. Check its air valves and line valves; if they are sound, clean it.",
                $"La conduite perd {main.Measured:0.0} m, soit {100 * main.ExcessShare:0} % de plus que prévu. Vérifiez ventouses et vannes ; sinon, elle est à curer.")));
        }

        if (BalanceM3 is { Measured: > 0 } day && day.Excess >= LeakShare * day.Measured)
        {
            advice.Add(new(Finding.Leak, null, language.Say(
                $"{day.Excess:0} m³ of the last day's pumping ({100 * day.Excess / day.Measured:0} %) is unaccounted for. Look for a leak along the main, unless more is drawn from the far tank than the system file states.",
                $"{day.Excess:0} m³ pompés en un jour ({100 * day.Excess / day.Measured:0} %) manquent au bilan. Cherchez une fuite sur la conduite, sauf si le réservoir d’arrivée débite plus que ne l’indique le fichier du système.")));
        }

        if (SuctionLossM is { Excess: >= LeastHeadM } suction)
        {
            advice.Add(new(Finding.Suction, null, language.Say(
                $"The suction loses {suction.Excess:0.0} m more than designed, and the NPSH margin is smaller by as much. Clean the strainer.",
                $"L’aspiration perd {suction.Excess:0.0} m de plus que prévu, et la marge de NPSH diminue d’autant. Nettoyez la crépine.")));
        }

        if (TripSwingM is { ExcessShare: >= SurgeShare, Excess: >= 4 * LeastHeadM } trip)
        {
            advice.Add(new(Finding.Surge, null, language.Say(
                $"The last trip swung the head by {trip.Measured:0} m, where {trip.Design:0} m was predicted. Check the surge protection and the check valves before the next one.",
                $"Le dernier déclenchement a fait osciller la charge de {trip.Measured:0} m, pour {trip.Design:0} m prévus. Vérifiez la protection anti-bélier et les clapets sans attendre le suivant.")));
        }

        return advice;
    }

    private static Measure? Latest(IReadOnlyList<HourTotals> hours, Func<HourTotals, Comparison> of)
    {
        Comparison sum = hours.Reverse().Aggregate(default(Comparison), (sum, hour) => sum.Seconds < EnoughS ? sum + of(hour) : sum);
        return sum.Seconds >= LeastS ? new Measure(sum.Measured / sum.Seconds, sum.Design / sum.Seconds) : null;
    }

    // Pumps that run together show only their mean wear. Rotation brings other groups, and Kaczmarz's method finds the pumps'
    // values that fit them all; pumps that have never run apart get the same value.
    private static double?[] Wear(IReadOnlyList<HourTotals> hours, int pumpCount)
    {
        List<(int[] Pumps, double Lost)> groups = [];
        foreach (int mask in hours.SelectMany(hour => hour.PumpHeadM.Keys).Distinct().Where(mask => mask < 1 << pumpCount).OrderByDescending(int.PopCount))
        {
            if (Latest(hours, hour => hour.PumpHeadM.GetValueOrDefault(mask)) is { } head)
            {
                groups.Add(([.. Enumerable.Range(0, pumpCount).Where(pump => (mask >> pump & 1) != 0)], -head.ExcessShare));
            }
        }

        var lost = new double?[pumpCount];
        for (int round = 0; round < (groups.Exists(group => group.Pumps.Length > 1) ? 50 : 1); round++)
        {
            foreach ((int[] pumps, double mean) in groups)
            {
                double miss = mean - pumps.Average(pump => lost[pump] ?? 0);
                Array.ForEach(pumps, pump => lost[pump] = (lost[pump] ?? 0) + miss);
            }
        }

        return lost;
    }
}
