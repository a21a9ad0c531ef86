using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

public sealed partial class SteadyState
{
    /// <summary>A station's running pumps, as one branch for each group.</summary>
    private sealed class Pumping
    {
        private readonly Station _station;
        private readonly IReadOnlyList<int> _running;
        private readonly Dictionary<int, (Branch Branch, int Pumps)> _groups = [];

        public Pumping(Station station, IReadOnlyList<int> running, double speed, Water water)
        {
            (_station, _running) = (station, running);
            KeyValuePair<int, int>[] counts = [.. running.CountBy(station.GroupIndexOf)];

            // One group carries the suction pipe's loss itself. Several meet at the end of that pipe.
            Inlet = counts.Length > 1 && station.Suction is not null ? new($"\0{station.Name}", station.AxisM) : null;
            foreach ((int group, int pumps) in counts)
            {
                _groups[group] = (BranchOf(station.Groups[group], pumps, speed, water), pumps);
                Branches.Add(_groups[group].Branch);
            }

            if (Inlet is not null)
            {
                double mostM3PerS = Branches.Sum(branch => branch.ScaleM3PerS);
                Branches.Add(new Branch(
                    station.SuctionTank, Inlet.Name, mostM3PerS, flow => station.Suction!.HeadLossM(flow, water))
                {
                    LeastSlope = Throttle.LeastSlope,
                });
            }
        }

        /// <summary>The end of the suction pipe, where its head has to be solved for.</summary>
        public Junction? Inlet { get; }

        public List<Branch> Branches { get; } = [];

        public double FlowM3PerS => _groups.Values.Sum(group => Math.Max(0, group.Branch.FlowM3PerS));

        public double FlowOf(int pump) =>
            _running.Contains(pump) && _groups[_station.GroupIndexOf(pump)] is var (branch, pumps)
                ? Math.Max(0, branch.FlowM3PerS) / pumps
                : 0;

        private Branch BranchOf(LikePumps group, int pumps, double speed, Water water)
        {
            var pump = new FourQuadrantPump(group.Pumps.Curve);
            var valve = new LossLaw(0, ValveCharacteristic.Resistance(group.Valve, 1));
            Pipework? suction = Inlet is null ? _station.Suction : null;
            double LossM(double flow) => flow < 0
                ? LossM(0) + CheckValveSlope * flow
                : (suction?.HeadLossM(flow, water) ?? 0) + (group.Riser?.HeadLossM(flow / pumps, water) ?? 0)
                    + valve.LossM(flow / pumps) - pump.HeadM(flow / pumps, speed, out _);

            // Starting from the far end of the curve finds the stable duty point where a humped curve has two.
            double endM3PerS = pumps * speed * pump.Curve.MaxFlowM3PerS;
            return new Branch(Inlet?.Name ?? _station.SuctionTank, _station.Name, endM3PerS, LossM)
            {
                LeastSlope = pump.Damping / (20 * pumps),
            };
        }
    }
}
