using PumpController.Design.Networks;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>What a pump meets as it starts beside others of its station. It opens its check valve only above that head.</summary>
/// <param name="Running">How many run already.</param>
/// <param name="HeadM">The head from the pumps' inlets to their header.</param>
/// <param name="EachM3PerS">The flow of each that runs.</param>
internal sealed record PumpStart(int Running, double HeadM, double EachM3PerS)
{
    /// <summary>The first start that a drooping curve prevents, if any.</summary>
    /// <remarks>A curve that falls all the way is never at a duty point that it cannot reach from rest.</remarks>
    public static PumpStart? FirstBlocked(WaterSystem system, Station station)
    {
        PumpCurve curve = station.Pumps.Curve;
        return curve.Head.Y.Max() <= curve.ShutoffHeadM ? null : Enumerable.Range(0, station.Pumps.Duty)
            .Select(running => Beside(system, station, running))
            .FirstOrDefault(start => start.HeadM >= curve.ShutoffHeadM);
    }

    private static PumpStart Beside(WaterSystem system, Station station, int running)
    {
        (double headerM, double flowM3PerS) = Solve(system, station, running);
        double inletM = Zone.SuctionLevelM(system, station, flowM3PerS) - (station.Suction?.HeadLossM(flowM3PerS, system.Water) ?? 0);
        return new(running, headerM - inletM, flowM3PerS / Math.Max(1, running));
    }

    private static (double HeaderM, double FlowM3PerS) Solve(WaterSystem system, Station station, int running)
    {
        if (!system.JoinsImportedNetwork)
        {
            SteadyState state = SteadyState.Solve(system, other => other.Name == station.Name ? running : other.Pumps.Duty);
            return (state.HeadM(station.Name), state.StationFlowM3PerS(station.Name));
        }

        PumpSet some = station.Pumps with { Duty = running, Standby = station.Pumps.Count - running };
        NetworkResult result = NetworkSolver.Steady(SystemNetwork.Of(system.With(station with { Pumps = some })));
        NetworkState solved = result.States[0];
        return (solved.HeadM[result.NodeIndex(station.Name)], running * solved.FlowM3PerS[result.LinkIndex($"{station.Name}.P1")]);
    }
}
