using PumpController.Design.Networks;
using PumpController.Design.Systems;

namespace PumpController.Design.Scheduling;

/// <summary>How a station is run without a schedule. Levels are depths of water.</summary>
public sealed record StationDuty
{
    // As shares of a tank's depth, the set points that are usual where none is given.
    private const double TopStop = 0.92, BottomStop = 0.25, Cycle = 0.15, Stagger = 0.05, LowLevel = 0.15, Dry = 0.02;

    /// <summary>How far a tank that fell to a low level must rise again to count as recovered.</summary>
    private const double Recovery = 0.12;

    /// <summary>Whether it follows the tank that it empties, not the one that it fills.</summary>
    public bool FollowsSuction { get; init; }

    /// <summary>The tank that it fills. By default the nearest.</summary>
    public string? FarTank { get; init; }

    /// <summary>The levels that call the first, second... duty pump.</summary>
    public IReadOnlyList<double>? StartLevelsM { get; init; }

    /// <summary>The levels that release them.</summary>
    public IReadOnlyList<double>? StopLevelsM { get; init; }

    /// <summary>The flow that its drives hold, if they do.</summary>
    public double? SetFlowM3PerS { get; init; }

    /// <summary>The most that it may pass. A schedule keeps this too.</summary>
    public double? MaxFlowM3PerS { get; init; }

    /// <summary>The water to leave above the suction tank's fire reserve. A schedule keeps this too.</summary>
    public double SuctionStopM { get; init; }

    /// <summary>The times of day in which it pumps only for a low tank, in seconds from midnight.</summary>
    public IReadOnlyList<(long FromS, long ToS)> DearHours { get; init; } = [];

    internal static double FireDepthM(Tank tank) => tank.FireReserveM3 / tank.AreaM2;

    /// <summary>The control of one duty pump as rules, and whether it runs at the start.</summary>
    /// <param name="stage">Its place among the duty pumps, from zero.</param>
    internal (List<Rule> Rules, bool Runs) Control(WaterSystem system, Station station, int stage, LinkAction start)
    {
        List<Rule> rules = [];
        LinkAction stop = new(start.Link, LinkStatus.Closed);
        void Add(string name, LinkAction action, params Premise[] premises) =>
            rules.Add(new Rule($"{start.Link}.{name}", premises, [action], [], Priority: action == stop ? 2 : 1));

        Tank suction = system.Tank(station.SuctionTank);
        Tank? far = FarTank is null ? NearestTank(system, station) : system.Tank(FarTank);
        Tank? followed = FollowsSuction ? suction : far;
        if (followed is not { Aquifer: null })
        {
            return (rules, true);
        }

        int towardsStart = FollowsSuction ? 1 : -1;
        double firstStopM =
            FollowsSuction ? FireDepthM(suction) + BottomStop * suction.DepthM : TopStop * followed.DepthM;
        double stopM = StopLevelsM?[stage] ?? firstStopM + towardsStart * stage * Stagger * followed.DepthM;
        double startM = StartLevelsM?[stage] ?? stopM + towardsStart * Cycle * followed.DepthM;
        Add("start", start, Level(followed, FollowsSuction ? Relation.Above : Relation.Below, startM));
        Add("stop", stop, Level(followed, FollowsSuction ? Relation.Below : Relation.Above, stopM));
        if (FollowsSuction)
        {
            return (rules, followed.LevelM >= startM);
        }

        var stopped = new Premise(RuleVariable.Status, start.Link, Relation.Equal, (int)LinkStatus.Closed);
        if (suction is { Aquifer: null, Supply: null })
        {
            double dryM = FireDepthM(suction) + Math.Max(SuctionStopM, Dry * suction.DepthM);
            Add("dry", stop, Level(suction, Relation.Below, dryM));
            Add("refill", stop, stopped, Level(suction, Relation.Below, dryM + Recovery * suction.DepthM));
        }

        foreach ((int period, (long fromS, long toS)) in DearHours.Index())
        {
            Premise from = new(RuleVariable.ClockTime, null, Relation.AtLeast, fromS);
            Premise to = new(RuleVariable.ClockTime, null, Relation.Below, toS, IsAlternative: toS < fromS);
            double lowM = Math.Max(FireDepthM(followed), LowLevel * followed.DepthM);
            Add($"dear{period}", stop, from, to, Level(followed, Relation.Above, lowM + Recovery * followed.DepthM));
            Add($"wait{period}", stop, from, to, stopped, Level(followed, Relation.Above, lowM));
        }

        return (rules, followed.LevelM <= startM);
    }

    private static Premise Level(Tank tank, Relation relation, double levelM) =>
        new(RuleVariable.Level, tank.Name, relation, levelM);

    private static Tank? NearestTank(WaterSystem system, Station station)
    {
        HashSet<string> seen = [station.Name, station.SuctionTank];
        for (Queue<string> open = new([station.Name]); open.TryDequeue(out string? place);)
        {
            foreach (Main main in system.Mains.Where(main => main.From == place && seen.Add(main.To)))
            {
                if (system.Tanks.FirstOrDefault(tank => tank.Name == main.To) is { } tank)
                {
                    return tank;
                }

                open.Enqueue(main.To);
            }
        }

        return null;
    }
}
