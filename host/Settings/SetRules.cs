using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The tables by which a station chooses among its unlike pumps, and shares its flow out among them.</summary>
internal static class SetRules
{
    private const double JoulesPerWh = 3600;
    private const double PerM3 = 1000;

    public static void Derive(Derivation work)
    {
        if (work.Site is not { Sets: { } sets, Station: { } station } site)
        {
            return;
        }

        StationSettings s = work.Settings;
        int[] all = [.. Enumerable.Range(0, station.Pumps.Count)];
        int[][] members =
            [.. Enumerable.Range(0, 1 << all.Length).Select(set => all.Where(pump => (set >> pump & 1) != 0).ToArray())];
        SteadyState[] states = [.. members.Select(pumps => site.Hydraulics!.Solve(pumps))];
        work.ForEachGroup((group, own) =>
        {
            // A pump that is shut in may still be started by a welded contactor, and its flow is divided by.
            int FlowIn(int[] pumps, SteadyState state) => pumps.Intersect(station.PumpsOf(group.Index))
                .Select(pump => Math.Max(MlPerS(state.PumpFlowM3PerS(site.Name, pump)), own.MinFlowMlPerS / 4 + 1))
                .FirstOrDefault();
            work.Set(ref own.SetFlowsMlPerS, [.. members.Zip(states, FlowIn)],
                $"Where the pump and system curves meet, at the file's levels.");
        });
        int EnergyOf(int[] pumps) =>
            sets.Like(pumps) is { } set && (set.Obstacle == SetObstacle.None || sets.Stages.Contains(set))
            ? (int)Math.Clamp(Math.Round(set.EnergyJPerM3 * PerM3 / JoulesPerWh), 1, 1e9)
            : 0;
        string stages = string.Join(", then ", sets.Stages.Select(set => set.Name).Distinct());
        work.Set(ref s.PumpGroups, s.PumpGroups, $"From the file.");
        work.Set(ref s.SetEnergiesWh, [.. members.Select(EnergyOf)],
            $"At the shafts. With every pump ready, the stages are {stages}.");
        if (all.Where(pump => station.GroupOf(pump).IsJockey).Sum(pump => 1 << pump) is > 0 and int jockeys)
        {
            work.Set(ref s.JockeyPumps, jockeys, $"From the file.");
        }
    }
}
