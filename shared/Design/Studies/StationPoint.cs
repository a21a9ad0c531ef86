using PumpController.Design.Networks;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Where a station settles with some of its pumps running, and every other station at full duty.</summary>
/// <param name="FlowsM3PerS">The flow of each of its pumps.</param>
/// <param name="RiseM">The head from the pumps' inlets to their header.</param>
internal sealed record StationPoint(double[] FlowsM3PerS, double RiseM)
{
    public double FlowM3PerS => FlowsM3PerS.Sum();

    /// <param name="running">The first so many pumps of each group.</param>
    public static StationPoint Of(WaterSystem system, Station station, IReadOnlyList<int> running)
    {
        (double headerM, Func<int, double> flowOf) = system.JoinsImportedNetwork
            ? InNetwork(system, station, running)
            : InMains(system, station, running);
        double[] flows = [.. Enumerable.Range(0, station.Pumps.Count).Select(flowOf)];
        double lossM = station.Suction?.HeadLossM(flows.Sum(), system.Water) ?? 0;
        return new(flows, headerM - Zone.SuctionLevelM(system, station, flows.Sum()) + lossM);
    }

    private static (double, Func<int, double>) InMains(WaterSystem system, Station station, IReadOnlyList<int> running)
    {
        SteadyState state = SteadyState.Of(system, other => other.Name == station.Name ? running : other.DutyPumps);
        return (state.HeadM(station.Name), pump => state.PumpFlowM3PerS(station.Name, pump));
    }

    private static (
        double, Func<int, double>) InNetwork(WaterSystem system, Station station, IReadOnlyList<int> running)
    {
        NetworkResult result = NetworkSolver.Steady(SystemNetwork.Of(system.With(station.WithDuty(running))));
        NetworkState solved = result.States[0];
        return (solved.HeadM[result.NodeIndex(station.Name)],
            pump => Math.Max(0, solved.FlowM3PerS[result.LinkIndex($"{station.Name}.P{pump + 1}")]));
    }
}
