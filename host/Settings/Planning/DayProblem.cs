using PumpController.Design;
using PumpController.Design.Demand;
using PumpController.Design.Scheduling;
using PumpController.Design.Storage;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using static PumpController.Bench.Derivation;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Bench.Planning;

/// <summary>One tank as a day is planned. Levels are depths of water.</summary>
/// <param name="FloorM">The level that the stations must keep.</param>
/// <param name="TopM">The level to which they may fill it.</param>
/// <param name="DrawsM3PerS">The forecast for each hour from midnight.</param>
internal sealed record TankNow(Tank Tank, double LevelM, double FloorM, double TopM, IReadOnlyList<double> DrawsM3PerS);

/// <summary>A day to plan, with all that was measured for it. It turns the cheapest schedule into set points.</summary>
internal sealed record DayProblem(
    PlannedSystem Planned, IReadOnlyList<TankNow> Tanks, IReadOnlyList<double> PricesFromMidnight, long FromUtcMs,
    int FromHour)
{
    /// <summary>A plan outlasts its day, so that the next has time to arrive.</summary>
    public const int LifeHours = 26;

    // The search leaves this share of a tank's depth above its floor, for the forecast's error.
    private const double SlackShare = 0.05;
    private const double LeastBandShare = 0.025;

    // A waiting station starts in time to keep its floor, even if demand is this much of the forecast.
    private const double DemandBorne = 1.1;

    // A day is planned again as soon as it strays, so a short search serves.
    private const double Effort = 0.05;

    private double[] Prices => [.. Hours.Select(hour => PricesFromMidnight[(FromHour + hour) % DayPlan.Hours])];

    private static IEnumerable<int> Hours => Enumerable.Range(0, DayPlan.Hours);

    public Outlook Solve(CancellationToken cancellation)
    {
        Outlook None(Phrase why) => new(FromUtcMs, Prices, new Dictionary<string, StationDay>(), why);
        try
        {
            PumpSchedule schedule = Scheduler.Find(Problem(), new SearchOptions { Effort = Effort }, cancellation);
            return schedule.Planned.Breaches is [var gravest, ..]
                ? None(new(Language.English.Say(gravest.Words), Language.French.Say(gravest.Words)))
                : new(FromUtcMs, Prices, Planned.Sites.ToDictionary(site => site.Name, site => DayOf(site, schedule)),
                    null);
        }
        catch (DesignException refusal)
        {
            return None(new(refusal.Message, refusal.Message));
        }
    }

    private ScheduleProblem Problem()
    {
        WaterSystem system = Tanks.Select(AsPlanned).Aggregate(Planned.System, (all, tank) => all.With(tank));
        var duties = Planned.Sites.ToDictionary(
            site =>
                site.Name, site => new StationDuty { FarTank = site.FarTank!.Name, MaxFlowM3PerS = LimitM3PerS(site) });
        ScheduleProblem day = SystemDay.Of(system, duties, FromHour).WithPrices(PricesFromMidnight);
        return day with
        {
            Groups = [.. day.Groups.Where(group => Planned.Sites.Any(site => IsOf(site, group.Pumps[0])))],
            TanksMayFill = true,
            ReservesM = Tanks.ToDictionary(tank => tank.Tank.Name, ReserveM),
            EndLevelsM = Tanks.ToDictionary(tank => tank.Tank.Name, EndM),
        };
    }

    private static bool IsOf(StationSite site, string pump) => pump[..pump.LastIndexOf('.')] == site.Name;

    private static double? LimitM3PerS(StationSite site) =>
        site.Control.Mode == ControlMode.Flow ? site.Control.SetFlowM3PerS : site.Control.MaxFlowM3PerS;

    // A tank that is already low may sink a little further, since its pumps may not keep up with the peak hour.
    private static double ReserveM(TankNow now)
    {
        double slackM = SlackShare * now.Tank.DepthM;
        return Math.Clamp(now.LevelM - slackM, 0, now.FloorM + slackM);
    }

    // A day ends as the cheapest hours begin, or is planned again then. Either way, tanks need be no fuller.
    private static double EndM(TankNow now) => Math.Min(now.FloorM + SlackShare * now.Tank.DepthM, now.TopM);

    private static Tank AsPlanned(TankNow now)
    {
        const double BelowTopM = 0.01;
        double inflowM3PerS = Math.Max(0, -now.DrawsM3PerS.Min());
        double[] outflows = [.. now.DrawsM3PerS.Select(draw => draw + inflowM3PerS)];
        return now.Tank with
        {
            DepthM = now.TopM,
            VolumeM3 = now.TopM * now.Tank.AreaM2,
            LevelM = Math.Clamp(now.LevelM, 0, now.TopM - BelowTopM),
            InflowM3PerS = inflowM3PerS,
            OutflowM3PerS = outflows.Average(),
            Pattern = outflows.Max() > 0 ? HourlyPattern.Weighted(outflows) : null,
        };
    }

    // The search runs pumps for whole hours, and set points can do better. A stage that is planned to run is released a
    // little above the expected level, and one that is planned to wait is called only by a level that cannot wait.
    // But every stage waits so in the dearest hours, and every stage fills the tank where that saves dearer pumping.
    private StationDay DayOf(StationSite site, PumpSchedule schedule)
    {
        TankNow far = Tanks.Single(now => now.Tank.Name == site.FarTank!.Name);
        IReadOnlyList<double> levelsM = schedule.Planned.Tanks.Single(tank => tank.Id == far.Tank.Name).LevelsM;
        (int[] pumps, double[] lastM, double[] prices) = (PumpsOf(site, schedule), LastLevelsM(far, schedule), Prices);
        double cyclingM3 = Reservoir.CyclingM3(FlowM3PerS(site, int.MaxValue), site.Station!.Pumps.StartsPerHour);
        double bandM = Math.Min(Math.Max(LeastBandShare * far.Tank.DepthM, cyclingM3 / far.Tank.AreaM2), far.TopM / 2);
        bool IsShort(int hour) => pumps[hour] > 0 || levelsM[hour + 1] < far.FloorM + 2 * SlackShare * far.Tank.DepthM;
        bool SavesByFilling(int hour) => Hours.Skip(hour + 1).TakeWhile(later => prices[later] >= prices[hour])
            .Any(later => prices[later] > prices[hour] && IsShort(later));
        bool IsDearest(int hour) => prices[hour] == prices.Max() && prices[hour] > prices.Min();
        double StopM(int hour, int stage) => Math.Min(far.TopM,
            SavesByFilling(hour) ? Math.Max(lastM[hour] + bandM, far.TopM - stage * bandM)
            : stage >= pumps[hour] || IsDearest(hour) ? lastM[hour] + bandM
            : Math.Max(lastM[hour], Math.Max(levelsM[hour], levelsM[hour + 1])) + 2 * bandM);

        int stages = site.Hydraulics!.StageFlowsM3PerS.Count;
        double[] stopsM = [.. from hour in Hours from stage in Enumerable.Range(0, stages) select StopM(hour, stage)];
        var plan = new DayPlan
        {
            FromUtcMs = FromUtcMs,
            ExpiresUtcMs = FromUtcMs + LifeHours * DayPlan.HourMs,
            Stages = stages,
            StartLevelsMm = [.. stopsM.Select(stopM => Mm(stopM - bandM))],
            StopLevelsMm = [.. stopsM.Select(Mm)],
        };
        return new(
            plan, pumps, levelsM, schedule.Planned.Pumps.Where(pump => IsOf(site, pump.Id)).Sum(pump => pump.Cost));
    }

    // For each hour, the lowest level from which all duty pumps still keep the floor through the hours that follow.
    private double[] LastLevelsM(TankNow now, PumpSchedule schedule)
    {
        double fullM3PerS = Planned.Sites.Where(site => site.FarTank!.Name == now.Tank.Name)
            .Sum(site => FlowM3PerS(site, int.MaxValue));
        double[] drawsM3PerS =
            [.. Hours.Select(hour => DemandBorne * now.DrawsM3PerS[(FromHour + hour) % DayPlan.Hours])];
        foreach (StationSite next in Planned.Sites.Where(site => site.Tank.Name == now.Tank.Name))
        {
            drawsM3PerS =
                [.. drawsM3PerS.Zip(PumpsOf(next, schedule), (draw, pumps) => draw + FlowM3PerS(next, pumps))];
        }

        double[] neededM = new double[DayPlan.Hours + 1];
        foreach (int hour in Hours.Reverse())
        {
            neededM[hour] = Math.Max(0, neededM[hour + 1] + (drawsM3PerS[hour] - fullM3PerS) * 3600 / now.Tank.AreaM2);
        }

        return [.. Hours.Select(hour => now.FloorM + Math.Max(neededM[hour], neededM[hour + 1]))];
    }

    private static int[] PumpsOf(StationSite site, PumpSchedule schedule) =>
        [.. Hours.Select(hour => schedule.On.Count(pump => IsOf(site, pump.Key) && pump.Value[hour]))];

    private static double FlowM3PerS(StationSite site, int pumps)
    {
        IReadOnlyList<double> stages = site.Hydraulics!.StageFlowsM3PerS;
        return pumps == 0
            ? 0
            : Math.Min(stages[Math.Min(pumps, stages.Count) - 1], LimitM3PerS(site) ?? double.MaxValue);
    }
}
