using PumpController.Design.Pumps;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

// A closed zone's demand is its station's flow, and the drives make its head. So each header is solved as a tank.
public sealed partial class SteadyState
{
    private readonly Dictionary<string, double> _speeds = [];

    /// <summary>
    /// The fraction of rated speed at which a station holds its zone's pressure, or null for any other.
    /// </summary>
    public double? HoldingSpeed(string station) => _speeds.TryGetValue(station, out double speed) ? speed : null;

    // With no pump running, a zone is taken at the moment at which its vessel stands at the set point.
    private static SteadyState OfClosedZones(
        WaterSystem system, Func<Station, IReadOnlyList<int>> pumpsRunning, double topSpeed)
    {
        var held = (
            from station in system.Stations
            where station.Holds is not null
            let zone = ClosedZone.Of(system, station)
                ?? throw new DesignException($"station '{station.Name}' holds the pressure of a zone that is not closed")
            let duty = new BoosterDuty(system, station)
            let pumps = topSpeed > 0 ? pumpsRunning(station) : []
            select (Station: station, Point: pumps.Count > 0
                ? duty.Run(pumps, zone.MeanM3PerS, topSpeed)
                : new BoosterPoint([], 0, station.Holds!.HeadAt(zone.MeanM3PerS), [], 0))).ToArray();
        WaterSystem open = system with
        {
            Stations = [.. system.Stations.Where(station => station.Holds is null)],
            Tanks = [.. system.Tanks, .. held.Select(one => new Tank(one.Station.Name, one.Point.HeadM, 1, 1, 0))],
        };

        SteadyState state = Of(open, pumpsRunning, topSpeed);
        foreach ((Station station, BoosterPoint point) in held)
        {
            double[] flows = new double[station.Pumps.Count];
            point.Pumps.Zip(point.FlowsM3PerS).ToList().ForEach(pump => flows[pump.First] = pump.Second);
            state._pumpM3PerS[station.Name] = flows;
            state._stationM3PerS[station.Name] = flows.Sum();
            state._bypassM3PerS[station.Name] = 0;
            state._speeds[station.Name] = point.Speed;
            if (system.Tank(station.SuctionTank).Aquifer is { } aquifer)
            {
                state._headM[station.SuctionTank] -= aquifer.StaticLevelM - aquifer.SurfaceM(flows.Sum());
            }
        }

        return state;
    }
}
