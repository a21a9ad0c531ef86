using PumpController.Design.Pumps;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>What a pump meets as it starts beside others of its station. It opens its check valve only above that head.</summary>
/// <param name="Pump">The pump that starts, counted from 0.</param>
/// <param name="Running">How many run already.</param>
/// <param name="HeadM">The head from the pumps' inlets to their header.</param>
/// <param name="EachM3PerS">The flow of each that runs.</param>
internal sealed record PumpStart(int Pump, int Running, double HeadM, double EachM3PerS)
{
    /// <summary>The first start that a drooping curve prevents, if any.</summary>
    /// <remarks>
    /// A curve that falls all the way is never at a duty point that it cannot reach from rest. Unlike pumps are tried
    /// beside each other by <see cref="PumpSets"/>.
    /// </remarks>
    public static PumpStart? FirstBlocked(WaterSystem system, Station station) => (
        from index in Enumerable.Range(0, station.Groups.Count)
        let curve = station.Groups[index].Pumps.Curve
        where Droops(curve)
        let pumps = station.PumpsOf(index)
        from running in Enumerable.Range(0, Math.Max(1, station.Groups[index].Duty))
        let point = StationPoint.Of(system, station, [.. pumps.Take(running)])
        where point.RiseM >= curve.ShutoffHeadM
        select new PumpStart(
            pumps[running], running, point.RiseM, point.FlowM3PerS / Math.Max(1, running))).FirstOrDefault();

    public static bool Droops(PumpCurve curve) => curve.Head.Y.Max() > curve.ShutoffHeadM;
}
