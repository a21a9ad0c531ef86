using PumpController.Design.Numerics;
using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Networks;

/// <summary>
/// Replaces the network that stations discharge into by one main and one tank, as their pumps feel it.
/// </summary>
/// <remarks>
/// The network is solved in each hour of its first day, with the stations' flow and without it. The main and the tank
/// give the lowest of those heads, and the tank's background is how much higher they get.
/// </remarks>
public static class NetworkEquivalent
{
    // A reservoir has only a head, so it is given a depth and a volume.
    private const double ReservoirDepthM = 5;
    private const double ReservoirLevelM = 4;
    private const double ReservoirVolumeM3 = 5000;

    private const double ShortestM = 100;
    private const double LeastLossM = 0.05;

    // The share of the stations' flow that the tank's consumers are taken to draw.
    private const double DrawnShare = 0.6;

    /// <summary>The system without its network. One whose stations do not discharge into it is left as it is.</summary>
    public static WaterSystem Applied(WaterSystem system)
    {
        Zone[] zones = system.JoinsImportedNetwork
            ? [.. Zone.All(system).Where(zone => EndsInNetwork(system, zone))]
            : [];
        if (zones.Length == 0)
        {
            return system;
        }

        var day = new NetworkDay(system.ModelledNetwork ?? system.ImportedNetwork!);
        WaterSystem alone = system with { ImportedNetwork = null, ModelledNetwork = null, NetworkEquipment = new() };
        return zones.Aggregate(alone, (done, zone) => Replace(done, system, zone, day));
    }

    /// <summary>Whether any of these mains meets the network at a junction.</summary>
    public static bool Joins(WaterSystem system, IEnumerable<Main> mains) => system.ImportedNetwork is { } network
        && mains.SelectMany(main => new[] { main.From, main.To }).Except(system.Tanks.Select(tank => tank.Name))
            .Intersect(network.Nodes.Select(node => node.Id)).Any();

    /// <summary>A network's tank or reservoir as a system's tank.</summary>
    public static Tank TankOf(NetworkNode node)
    {
        if (node is not TankNode tank)
        {
            return new Tank(
                node.Id, node.ElevationM - ReservoirLevelM, ReservoirDepthM, ReservoirVolumeM3, ReservoirLevelM);
        }

        double VolumeM3(double levelM) =>
            tank.VolumeCurve?.Points.At(levelM) ?? Physics.CircleAreaM2(tank.DiameterM) * levelM;
        double areaM2 = (VolumeM3(tank.MaxLevelM) - VolumeM3(tank.MinLevelM)) / (tank.MaxLevelM - tank.MinLevelM);
        Require.That(areaM2 > 0, $"tank '{tank.Id}' of the network holds no water between its levels");
        return new Tank(tank.Id, tank.ElevationM, tank.MaxLevelM, areaM2 * tank.MaxLevelM, tank.LevelM);
    }

    /// <summary>A system that was replaced and then sized, with its network back in place.</summary>
    internal static WaterSystem Restored(WaterSystem sized, WaterSystem given)
    {
        Main[] standIns = [.. sized.Mains.Where(main => main.StandsForNetwork)];
        Tank AsSized(Tank tank) => standIns.Any(main => main.To == tank.Name) ? tank : sized.Tank(tank.Name);
        return standIns.Length == 0 ? sized : given with
        {
            Stations = sized.Stations,
            Mains = [.. sized.Mains.Except(standIns)],
            Tanks = [.. given.Tanks.Select(AsSized)],
        };
    }

    private static string[] Joints(WaterSystem system, WaterSystem part) =>
        [.. part.Junctions.Select(junction => junction.Name).Intersect(system.ImportedNetwork!.Nodes.Select(node => node.Id))];

    private static bool EndsInNetwork(WaterSystem system, Zone zone)
    {
        WaterSystem part = zone.Cut(system);
        bool hasTank = part.Tanks.Any(tank => part.Mains.Any(main => main.From == tank.Name || main.To == tank.Name));
        return zone.IsPumped && !hasTank && Joints(system, part).Length == 1;
    }

    private static WaterSystem Replace(WaterSystem done, WaterSystem system, Zone zone, NetworkDay day)
    {
        WaterSystem part = zone.Cut(system);
        string joint = Joints(system, part)[0];
        Network[] hours = Hours(system, zone, joint, day);
        bool sized = part.Mains.All(main => main.BoreM > 0)
            && part.Stations.All(station => station.Groups.All(group => group.Pumps.StatedCurve is not null));
        double flowM3PerS = part.Stations.Sum(station => part.MainFrom(station).DesignFlowM3PerS
            ?? station.Groups.Sum(group => group.Duty * (group.Pumps.StatedCurve?.BestFlowM3PerS ?? 0)));
        Require.That(flowM3PerS > 0,
            $"nothing says what station '{part.Stations[0].Name}' gives the network: give its main a flow");

        (Main main, Tank tank) = Fit(system, part, hours, joint, flowM3PerS);
        if (sized)
        {
            // A network's loss is no square of the flow, so it is fitted again at the flow that the pumps then give.
            string end = $"\0{tank.Name}";
            WaterSystem trial = part with
            {
                Mains = [.. part.Mains, main with { To = end }],
                Tanks = [.. part.Tanks, tank with { Name = end }]
            };
            double givenM3PerS = SteadyState.AtDuty(trial).MainFlowM3PerS(main.Name);
            (main, tank) = Fit(system, part, hours, joint, Math.Max(givenM3PerS, flowM3PerS / 4));
        }

        // Its floor is moved, so whatever else uses the tank keeps the true one.
        bool used = done.Mains.Any(other => other.From == tank.Name || other.To == tank.Name)
            || done.Stations.Any(station => station.SuctionTank == tank.Name);
        string name = used ? $"{tank.Name} from {joint}" : tank.Name;
        return done with
        {
            Mains = [.. done.Mains, main with { To = name }],
            Tanks = [.. done.Tanks.Where(other => other.Name != name), tank with { Name = name }],
        };
    }

    // The system's other stations run in every second hour.
    private static Network[] Hours(WaterSystem system, Zone zone, string joint, NetworkDay day)
    {
        WaterSystem part = zone.Cut(system);
        WaterSystem rest = system with
        {
            Stations = [.. system.Stations.Except(part.Stations)],
            Mains = [.. system.Mains.Where(main => !zone.Has(main))],
            Junctions = [.. system.Junctions.Except(part.Junctions)],
        };
        Network running = SystemNetwork.Of(rest);
        NetworkLink Stopped(NetworkLink link) =>
            link is PumpLink pump && SystemNetwork.OwnerOf(rest, pump.Id).Station is not null
                ? pump with { Closed = true }
                : link;
        Network resting = running with { Links = [.. running.Links.Select(Stopped)] };
        Require.That(running.Nodes.Any(node => node is JunctionNode && node.Id == joint),
            $"junction '{joint}' is a tank or reservoir of the network: list it under tanks");
        return [.. day.Result.States.Select((state, hour) => day.Frozen(hour % 2 == 0 ? resting : running, state))];
    }

    private static (Main Main, Tank Tank) Fit(WaterSystem system, WaterSystem part, Network[] hours, string joint,
        double flowM3PerS)
    {
        NetworkResponse[] responses =
            [.. hours.Select(hour => new NetworkResponse(hour, joint, flowM3PerS)).Where(hour => hour.IsSound)];
        Require.That(responses.Length > 0,
            $"no tank or reservoir of the network takes the water of station '{part.Stations[0].Name}': write its mains as a closed zone");

        Tank tank = FarTank(system, part, responses);
        (double RestM, double FlowingM)[] heads = [.. responses.Select(response => response.Above(tank.Name))];
        double lowestM = heads.Min(head => head.RestM);
        double lossM = Math.Max(LeastLossM, heads.Min(head => head.FlowingM) - lowestM);
        tank = tank with
        {
            FloorM = tank.FloorM + lowestM,
            BackgroundM = heads.Max(head => Math.Max(head.RestM, head.FlowingM - lossM)) - lowestM,
            OutflowM3PerS = tank.OutflowM3PerS > 0 ? tank.OutflowM3PerS : DrawnShare * flowM3PerS,
        };
        Main main =
            MainTo(tank, system, part.Mains.First(own => own.To == joint || own.From == joint), joint, responses);
        return (main with { FittingsFraction = lossM / main.HeadLossM(flowM3PerS, system.Water) - 1 }, tank);
    }

    // The one that is stated. Or else, of those that take a fair share of the flow, the one whose level tells the head
    // best.
    private static Tank FarTank(WaterSystem system, WaterSystem part, NetworkResponse[] responses)
    {
        NetworkNode[] nodes = [.. system.ImportedNetwork!.Nodes.Where(node => node is not JunctionNode)];
        string? stated = part.Stations.Select(
            station => system.FarTanks?.GetValueOrDefault(station.Name)).OfType<string>().FirstOrDefault();
        double Share(NetworkNode tank) => responses.Average(response => response.ShareTo(tank.Id));
        double StraysM(NetworkNode tank) => responses.Max(response => Math.Abs(response.Above(tank.Id).RestM));
        double fair = nodes.Max(Share) / 4;
        NetworkNode? node = stated is null
            ? nodes.Where(candidate => Share(candidate) >= fair).MinBy(StraysM)
            : nodes.FirstOrDefault(candidate => candidate.Id == stated);
        Require.That(node is not null,
            $"no main leads from station '{part.Stations[0].Name}' to tank '{stated}': name a tank of the network");
        return system.Tanks.FirstOrDefault(tank => tank.Name == node!.Id && tank.VolumeM3 > 0) ?? TankOf(node!);
    }

    private static Main MainTo(Tank tank, WaterSystem system, Main own, string joint, NetworkResponse[] responses)
    {
        (double LengthM, double InertiaPerM, double LevelM)[] paths =
            [.. responses.Select(response => response.Path())];
        (double wayM, double inertiaPerM) =
            (paths.Average(path => path.LengthM), paths.Average(path => path.InertiaPerM));
        double lengthM = Math.Max(ShortestM, Math.Round(wayM));
        double startM = own.Profile.At(own.To == joint ? own.LengthM : 0);
        double middleM = Math.Min(tank.FloorM, paths.Average(path => path.LevelM));
        PipeRating rating = system.NetworkEquipment.AllPipes;
        return new Main
        {
            Name = $"network from {joint}",
            From = joint,
            To = tank.Name,
            LengthM = lengthM,
            BoreM = inertiaPerM > 0 ? Math.Sqrt(4 / Math.PI * wayM / inertiaPerM) : own.BoreM,
            Profile = new Polyline([(0, startM), (0.9 * lengthM, middleM), (lengthM, tank.FloorM)]),
            StatedWaveSpeedMPerS = rating.WaveSpeedMPerS ?? NetworkEquipment.AssumedWaveSpeedMPerS,
            AllowablePressurePa = rating.AllowablePressurePa ?? own.AllowablePressurePa,
            MinPressureM = rating.MinPressureM,
            StandsForNetwork = true,
        };
    }
}
