using PumpController.Design.Pumps;
using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>One way in which a pump runs, fully open and at rated speed.</summary>
/// <param name="Beside">The other pumps that run.</param>
internal sealed record PumpRun(double OwnM3PerS, double TotalM3PerS, IReadOnlyList<int> Beside)
{
    public int Count => Beside.Count + 1;
}

/// <summary>How one of a group of like pumps runs at a site: alone, and in every set that it may be part of.</summary>
internal sealed class GroupDuty
{
    private readonly PumpingHydraulics _hydraulics;

    public GroupDuty(StationSite site, PumpingHydraulics hydraulics, int index)
    {
        Station station = site.Station!;
        (_hydraulics, Index, Group, FirstPump) = (hydraulics, index, station.Groups[index], station.PumpsOf(index)[0]);
        Name = station.HasUnlikePumps ? Station.NameOf(station.PumpsOf(index), ", ") : "";
        PumpRun Run(IReadOnlyList<int> pumps)
        {
            SteadyState state = hydraulics.Solve(pumps);
            return new(
                state.PumpFlowM3PerS(site.Name, FirstPump), state.StationFlowM3PerS(
                    site.Name), [.. pumps.Except([FirstPump])]);
        }

        Runs = site.Sets is not { } sets
            ? [.. hydraulics.StageFlowsM3PerS.Select((flow, others) =>
                new PumpRun(flow / (others + 1), flow, [.. Enumerable.Range(1, others)]))]
            : [.. from set in sets.All
                  where set.Pumps.Contains(FirstPump) && (set.Obstacle == SetObstacle.None || set.Pumps.Count == 1)
                  orderby set.Pumps.Count, !sets.Stages.Contains(set), -set.FlowM3PerS
                  select Run(set.Pumps)];
    }

    /// <summary>Its place among the station's groups.</summary>
    public int Index { get; }

    public LikePumps Group { get; }

    public PumpSet Pumps => Group.Pumps;

    public PumpCurve Curve => Group.Pumps.Curve;

    public int FirstPump { get; }

    /// <summary>Such as "P2, P3", or empty where the station has no other group.</summary>
    public string Name { get; }

    /// <summary>Fewest pumps first, and among as many, the usual one first.</summary>
    public IReadOnlyList<PumpRun> Runs { get; }

    public double AloneM3PerS => Runs[0].OwnM3PerS;

    /// <summary>The run in which it passes least: of like pumps, full duty.</summary>
    public PumpRun Fullest => Runs.Reverse().MinBy(run => run.OwnM3PerS)!;

    public double DutyEachM3PerS => Fullest.OwnM3PerS;

    /// <summary>Its usual run among so many pumps, or among as many as it ever runs with.</summary>
    public PumpRun Among(int count) => Runs.First(run => run.Count == Math.Min(count, Runs[^1].Count));

    /// <summary>The NPSH available less the NPSH required.</summary>
    public double NpshMarginM(double ownM3PerS, double totalM3PerS) => _hydraulics.SurfaceM(totalM3PerS)
        + _hydraulics.NpshBaseM - _hydraulics.SuctionLossM(totalM3PerS) - Curve.NpshRequiredM(ownM3PerS);
}
