using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Why some pumps may not run together.</summary>
public enum SetObstacle
{
    /// <summary>They may.</summary>
    None,

    /// <summary>One of them cannot open its check valve.</summary>
    CheckValve,

    /// <summary>One of them stays too near its minimum flow.</summary>
    MinimumFlow,

    /// <summary>They pass more than the full duty that the main is designed for.</summary>
    BeyondDuty,
}

/// <summary>Some of a station's pumps, running together at rated speed.</summary>
/// <param name="Pumps">Counted from 0. Any other pump of the same group may stand in for one.</param>
/// <param name="FlowsM3PerS">The flow of each of them.</param>
/// <param name="RiseM">The head from their inlets to their header.</param>
/// <param name="PowerW">What they take at their shafts, all together.</param>
public sealed record RunningSet(
    IReadOnlyList<int> Pumps, IReadOnlyList<double> FlowsM3PerS, double RiseM, double PowerW)
{
    /// <summary>Why it may not run.</summary>
    public SetObstacle Obstacle { get; init; }

    /// <summary>The pump that meets that obstacle, if one does.</summary>
    public int? HeldPump { get; init; }

    /// <summary>The station's flow.</summary>
    public double FlowM3PerS => FlowsM3PerS.Sum();

    /// <summary>The shaft energy for each cubic metre.</summary>
    public double EnergyJPerM3 => FlowM3PerS > 0 ? PowerW / FlowM3PerS : double.PositiveInfinity;

    /// <summary>Such as "P1 + P2".</summary>
    public string Name => Station.NameOf(Pumps);
}

/// <summary>The sets of a station's pumps that could run, and the one that answers each stage of a call.</summary>
/// <remarks>
/// Of n stages, stage k asks for k/n of the full-duty flow, from no more than k pumps. The first asks only for the
/// far tanks' own draw, where that is less. Each takes the set that gives this for the least energy.
/// </remarks>
public sealed class PumpSets
{
    /// <summary>The least flow that a pump is run at for any length of time, over its minimum flow.</summary>
    public const double FloorShare = 1.25;

    // Flows that differ by less than this count as the same.
    private const double SameFlowShare = 1.02;

    // The first stage must gain on the draw, or the tank would never refill.
    private const double RefillShare = 1.2;

    // A suction tank is drawn down to about this share of its depth.
    private const double LowestShare = 0.1;

    private readonly WaterSystem _system;
    private readonly Station _station;

    private PumpSets(WaterSystem system, Station station)
    {
        (_system, _station) = (system, station);
        RunningSet[] tried = [.. Candidates().Select(Try)];
        double dutyM3PerS = tried.Where(set => set.Obstacle == SetObstacle.None && IsDuty(set))
            .Select(set => set.FlowM3PerS).DefaultIfEmpty().Max();
        bool IsBeyond(RunningSet set) => set is { Obstacle: SetObstacle.None, Pumps.Count: > 1 }
            && set.FlowM3PerS > SameFlowShare * dutyM3PerS;
        All = [.. tried.Select(set => IsBeyond(set) ? set with { Obstacle = SetObstacle.BeyondDuty } : set)];
        Stages = ChooseStages(dutyM3PerS);
    }

    /// <summary>
    /// Each set of up to as many pumps as full duty has, fewest first. A jockey is in none but its own.
    /// </summary>
    public IReadOnlyList<RunningSet> All { get; }

    /// <summary>The set for the first, second... stage. There is a stage for each duty pump.</summary>
    public IReadOnlyList<RunningSet> Stages { get; }

    /// <summary>Tries them at the tanks' levels, with any other station at full duty.</summary>
    public static PumpSets Of(WaterSystem system, Station station) => new(system, station);

    /// <summary>The set that has as many pumps of each group as these, or null if there is none.</summary>
    public RunningSet? Like(IEnumerable<int> pumps)
    {
        int[] groups = [.. pumps.Select(_station.GroupIndexOf).Order()];
        return All.FirstOrDefault(set => set.Pumps.Select(_station.GroupIndexOf).SequenceEqual(groups));
    }

    private IEnumerable<int[]> Candidates()
    {
        List<int[]> sets = [[]];
        List<int[]> jockeys = [];
        foreach ((int index, LikePumps group) in _station.Groups.Index())
        {
            IReadOnlyList<int> pumps = _station.PumpsOf(index);
            if (group.IsJockey)
            {
                jockeys.Add([pumps[0]]);
                continue;
            }

            sets =
            [
                .. from count in Enumerable.Range(0, pumps.Count + 1)
                   from set in sets
                   where set.Length + count <= _station.Pumps.Duty
                   select set.Concat(pumps.Take(count)).ToArray(),
            ];
        }

        return sets.Skip(1).OrderBy(set => set.Length).Concat(jockeys);
    }

    private bool IsDuty(RunningSet set) => set.Pumps.All(_station.DutyPumps.Contains);

    private RunningSet Try(int[] pumps)
    {
        StationPoint point = StationPoint.Of(_system, _station, pumps);
        double densityKgPerM3 = _system.Water.DensityKgPerM3;
        double powerW = pumps.Sum(pump => ModelOf(pump).Curve.PowerW(point.FlowsM3PerS[pump], 1, densityKgPerM3));
        var set = new RunningSet(pumps, [.. pumps.Select(pump => point.FlowsM3PerS[pump])], point.RiseM, powerW);

        // Like pumps share a loss of flow evenly. Of unlike ones the weaker bears it, so they are tried at the most
        // lift.
        bool areAlike = pumps.DistinctBy(_station.GroupIndexOf).Count() == 1;
        WaterSystem hardest = areAlike ? _system : AtMostLift();
        StationPoint least = areAlike ? point : StationPoint.Of(hardest, _station, pumps);
        foreach (int pump in pumps.OrderBy(pump => least.FlowsM3PerS[pump] / ModelOf(pump).Curve.BestFlowM3PerS))
        {
            if (least.FlowsM3PerS[pump] <= 0 || !CanJoin(hardest, pumps, pump))
            {
                return set with { Obstacle = SetObstacle.CheckValve, HeldPump = pump };
            }

            if (least.FlowsM3PerS[pump] < FloorShare * ModelOf(pump).MinFlowM3PerS)
            {
                return set with { Obstacle = SetObstacle.MinimumFlow, HeldPump = pump };
            }
        }

        return set;
    }

    // A drooping curve may have a duty point that the pump cannot reach from rest.
    private bool CanJoin(WaterSystem system, int[] pumps, int pump)
    {
        int last = pumps.Last(other => _station.GroupIndexOf(other) == _station.GroupIndexOf(pump));
        return !PumpStart.Droops(ModelOf(pump).Curve)
            || StationPoint.Of(system, _station, [.. pumps.Except([last])]).RiseM < ModelOf(pump).Curve.ShutoffHeadM;
    }

    private PumpSet ModelOf(int pump) => _station.GroupOf(pump).Pumps;

    private WaterSystem AtMostLift()
    {
        double LevelM(Tank tank) =>
            tank.Name == _station.SuctionTank ? Math.Min(tank.LevelM, LowestShare * tank.DepthM)
            : _system.Stations.Any(other => other.SuctionTank == tank.Name) && !IsFed(tank) ? tank.LevelM
            : tank.DepthM;
        return _system with
        {
            Tanks =
                [.. _system.Tanks.Select(tank => tank.Aquifer is null ? tank with { LevelM = LevelM(tank) } : tank)],
        };
    }

    private bool IsFed(Tank tank)
    {
        Main rising = _system.MainFrom(_station);
        Zone zone = Zone.All(_system).First(one => one.Has(rising));
        return _system.Mains.Any(main => main.To == tank.Name && zone.Has(main));
    }

    private RunningSet[] ChooseStages(double dutyM3PerS)
    {
        RunningSet[] duty = [.. All.Where(IsDuty)];
        RunningSet[] workable = [.. duty.Where(set => set.Obstacle == SetObstacle.None)];
        var stages = new RunningSet[_station.Pumps.Duty];
        double drawM3PerS = _system.Tanks.Where(IsFed).Sum(tank => tank.OutflowM3PerS);
        for (int stage = 1; stage <= stages.Length; stage++)
        {
            // Where no pump is workable even alone, the checks say so, and the stages only have to exist.
            RunningSet[] choice =
                [.. (workable.Any(set => set.Pumps.Count == 1) ? workable : duty).Where(set => set.Pumps.Count <= stage)];
            double askedM3PerS = dutyM3PerS * stage / stages.Length;
            askedM3PerS = stage > 1 ? Math.Max(askedM3PerS, SameFlowShare * stages[stage - 2].FlowM3PerS)
                : drawM3PerS > 0 && stages.Length > 1 ? Math.Min(askedM3PerS, RefillShare * drawM3PerS)
                : askedM3PerS;
            stages[stage - 1] = choice.Where(set => set.FlowM3PerS >= askedM3PerS).MinBy(set => set.EnergyJPerM3)
                ?? choice.MaxBy(set => set.FlowM3PerS)!;
        }

        return stages;
    }
}
