using PumpController.Design.Pumps;
using PumpController.Design.Systems;

namespace PumpController.Design.Networks;

/// <summary>
/// Gives a system's network its junctions' daily patterns, and the regulation of its closed zones. A network has no
/// drive that holds a pressure. So each pump gets the speed that each hour's demand needs, with a little to spare, and
/// a pressure-reducing valve takes that off.
/// </summary>
internal static class HeldZones
{
    private const double SpareHeadM = 0.05;
    private const long HourS = 3600;
    private const long DayS = 24 * HourS;

    public static Network Regulated(WaterSystem system, Network network)
    {
        Junction[] varying =
            [.. system.Junctions.Where(junction => junction is { Pattern: not null, DemandM3PerS: not 0 })];
        if (varying.Length > 0 && system.ImportedNetwork is null)
        {
            network = network with { Times = network.Times with { DurationS = DayS } };
        }

        network = varying.Aggregate(network, WithPattern);
        return ClosedZone.AllHeld(system).Aggregate(network, WithDrives);
    }

    private static TimePattern Daily(NetworkTimes times, string id, Func<int, double> inHour) => new(id,
    [
        .. Enumerable.Range(0, (int)Math.Max(1, DayS / times.PatternStepS)).Select(period =>
            inHour((int)((period * times.PatternStepS - times.PatternStartS % DayS + times.StartClockS + DayS) % DayS / HourS))),
    ]);

    // The system's own demand is the last at its node.
    private static Network WithPattern(Network network, Junction junction)
    {
        TimePattern pattern =
            Daily(network.Times, $"{junction.Name}.demand", hour => junction.Pattern!.FlowM3PerS(1, hour));
        NetworkNode Patterned(NetworkNode node) =>
            node is JunctionNode { Demands: [.., var own] } drawn && node.Id == junction.Name
            ? drawn with { Demands = [.. drawn.Demands.SkipLast(1), own with { Pattern = pattern }] }
            : node;
        return network with { Nodes = [.. network.Nodes.Select(Patterned)] };
    }

    private static Network WithDrives(Network network, ClosedZone zone)
    {
        (Station station, HeldPressure held) = (zone.Station, zone.Station.Holds!);
        (string header, string valve) = ($"{station.Name}.header", $"{station.Name}.pressure");

        // A tank may be drawn down in the day, so the speeds are for an empty one.
        Tank source = zone.System.Tank(station.SuctionTank);
        bool moves = source is { Supply: null, Aquifer: null } && network.Times.DurationS > 0;
        WaterSystem lowest = moves ? zone.System.With(source with { LevelM = 0 }) : zone.System;
        var duty = new BoosterDuty(lowest, station with { Holds = held with { HeadM = held.HeadM + SpareHeadM } });
        Dictionary<double, BoosterPoint> points = zone.HourlyM3PerS.Distinct().ToDictionary(flow => flow, duty.Choose);
        double SettingM(int hour) => held.HeadAt(zone.HourlyM3PerS[hour]) - station.AxisM;

        NetworkLink Driven(NetworkLink link)
        {
            link = link.To == station.Name ? link with { To = header } : link;
            int pump =
                Enumerable.Range(0, station.Pumps.Count).FirstOrDefault(i => link.Id == $"{station.Name}.P{i + 1}", -1);
            double Speed(int hour) =>
                points[zone.HourlyM3PerS[hour]] is var point && point.Pumps.Contains(pump) ? point.Speed : 0;
            return link is PumpLink driven && pump >= 0
                ? driven with { Closed = false, SpeedPattern = Daily(network.Times, $"{link.Id}.speed", Speed) }
                : link;
        }

        int firstHour = (int)(network.Times.StartClockS % DayS / HourS);
        double boreM = zone.Mains[0].BoreM;
        IEnumerable<LinkControl> settings = Enumerable.Range(0, held.FallM > 0 ? 24 : 0).Select(hour =>
            new LinkControl(
                new LinkAction(valve, LinkStatus.Active, SettingM(hour)), ControlTrigger.ClockTime, hour * HourS));
        return network with
        {
            Nodes = [.. network.Nodes, new JunctionNode(header, station.AxisM)],
            Links =
            [
                .. network.Links.Select(Driven),
                new ValveLink(valve, header, station.Name, boreM, ValveFunction.PressureReducing, SettingM(firstHour)),
            ],
            Controls = [.. network.Controls, .. settings],
        };
    }
}
