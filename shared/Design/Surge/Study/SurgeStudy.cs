using PumpController.Design.Networks;
using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Runs one event from the steady state, and checks the envelopes that it leaves.</summary>
public static class SurgeStudy
{
    /// <summary>Runs an event on a network, from its steady solution at time zero. Each pipe's envelope is among the result's mains.</summary>
    public static SurgeResult Run(Network network, SurgeEvent surgeEvent, SurgeOptions? options = null, NetworkEquipment? equipment = null) =>
        Run(new WaterSystem { ImportedNetwork = network, NetworkEquipment = equipment ?? new() }, surgeEvent, options);

    /// <summary>Runs an event on a system, with any network that it imports. Tanks keep their levels, and a pump that lacks NPSH keeps its curve.</summary>
    public static SurgeResult Run(WaterSystem system, SurgeEvent surgeEvent, SurgeOptions? options = null)
    {
        options ??= new SurgeOptions();
        options.Check();
        return Refinement.Run(
            trial => system.ImportedNetwork is null ? RunMains(system, surgeEvent, trial) : NetworkStudy.Run(system, surgeEvent, trial), options);
    }

    private static SurgeResult RunMains(WaterSystem system, SurgeEvent surgeEvent, SurgeOptions options)
    {
        ClosedZone[] zones = [.. ClosedZone.AllHeld(system)];
        system = ClosedZone.AtPeak(system);
        Station[] stations = surgeEvent is SurgeEvent.Trip or SurgeEvent.Start ? options.Chosen(system.Stations, station => station.Name, "station") : [];
        Require.That(stations.Length > 0 || surgeEvent is not (SurgeEvent.Trip or SurgeEvent.Start),
            "this system has no pumps to trip or start: try closing a valve");
        var plant = new SystemTransient(system, new TransientOptions
        {
            PumpsRunning = station => surgeEvent == SurgeEvent.Start && stations.Contains(station) ? 0 : station.Pumps.Duty,
            MaxStepS = options.MaxStepS,
            PumpsCavitate = false,
            ColumnSeparation = options.ColumnSeparation,
            UnsteadyFriction = options.UnsteadyFriction,
        });
        Act[] acts = surgeEvent switch
        {
            SurgeEvent.Trip => [.. stations.Select(station => Trip(plant, station, options))],
            SurgeEvent.Start => [.. stations.SelectMany(station => Start(plant, station, options))],
            SurgeEvent.Close => Close(plant, system, options),
            SurgeEvent.Burst => [Burst(plant, system, options)],
            _ => [],
        };
        Recorder recorder = Watch(plant, system);
        foreach (ClosedZone zone in zones.Where(zone => surgeEvent == SurgeEvent.Trip && zone.Station.AirVessel is not null))
        {
            Phrase holds = zone.DescribeHolding();
            recorder.Note($"{zone.Station.Name}: a power cut drains its zone; {holds}",
                $"{zone.Station.Name} : une coupure vide sa zone ; {holds}");
        }

        // The last of a vessel's water leaves slowly, as the draw-offs lose their pressure.
        double drainingS =
            zones.Select(zone => 3 * zone.VesselGivesM3(double.MinValue) / zone.PeakM3PerS).DefaultIfEmpty().Max();
        Junction[] watched = options.Watch.Count > 0 ? (options with { At = options.Watch }).Chosen(system.Junctions, place => place.Name, "junction") : [];
        foreach (Junction junction in watched)
        {
            Node node = plant.Nodes[junction.Name];
            recorder.Trace(junction.Name, Traced.HeadM, () => node.HeadM);
        }

        return recorder.Run(acts, drainingS + SettlingS(system, plant), () => plant.Advance(plant.StepS), options);
    }

    private static TransientPump[] DutyPumps(SystemTransient plant, Station station) =>
        [.. station.DutyPumps.Select(pump => plant.Station(station.Name).Pumps[pump])];

    private static Act Trip(SystemTransient plant, Station station, SurgeOptions options) =>
        Act.Trip(Array.ConvertAll(DutyPumps(plant, station), pump => pump.Link), options);

    private static IEnumerable<Act> Start(SystemTransient plant, Station station, SurgeOptions options) =>
        from like in station.DutyPumps.GroupBy(station.GroupIndexOf)
        let pumps = like.Select(pump => plant.Station(station.Name).Pumps[pump]).ToArray()
        let set = station.Groups[like.Key].Pumps
        select Act.Start(Array.ConvertAll(pumps, pump => pump.Link), set, 1, options, () => Open(pumps));

    private static void Open(TransientPump[] pumps) => Array.ForEach(pumps, static pump => pump.ValveTravel = 1);

    private static Act[] Close(SystemTransient plant, WaterSystem system, SurgeOptions options)
    {
        (Valve, ValveMotion)[] ValvesOf(Station station) =>
        [
            .. from pump in station.DutyPumps
               where station.GroupOf(pump).Valve is not null
               select (station.GroupOf(pump).Valve!, plant.Station(station.Name).Pumps[pump].Valve),
        ];
        (string Name, (Valve Valve, ValveMotion Motion)[] Valves)[] onMains =
            [.. system.Mains.Where(main => main.Valve is not null)
            .Select(main => (main.Name, new[] { (main.Valve!, plant.Main(main.Name).EndValve) }))];
        (string Name, (Valve Valve, ValveMotion Motion)[] Valves)[] onPumps =
            [.. system.Stations.Select(station => (station.Name, Valves: ValvesOf(station))).Where(place => place.Valves.Length > 0)];
        Require.That(onMains.Length + onPumps.Length > 0, "this system has no valve to close: give a main a valve");
        (string Name, (Valve Valve, ValveMotion Motion)[] Valves)[] candidates =
            options.At.Count == 0 && onMains.Length > 0 ? onMains : [.. onMains, .. onPumps];
        return [.. options.Chosen(candidates, valve => valve.Name, "main or station with a valve")
            .SelectMany(place => place.Valves).Select(one => Act.Close(one.Valve, travel => one.Motion.Target = travel, options))];
    }

    private static Act Burst(SystemTransient plant, WaterSystem system, SurgeOptions options)
    {
        Main[] mains = options.Chosen(system.Mains, main => main.Name, "main");
        Require.That(mains.Length == 1, "name the one main that bursts");
        double chainageM = Require.InRange(options.BurstChainageM ?? mains[0].LengthM / 2, 0, mains[0].LengthM, "the burst's chainage");
        double areaM2 = options.BurstAreaM2 ?? mains[0].AreaM2 / 10;
        TransientMain main = plant.Main(mains[0].Name);
        return Act.Burst(share => main.SetLeak(chainageM, share * areaM2), options);
    }

    // Ten wave periods, twice the time that the water takes to stop, and two swings of the softest vessel or tank.
    private static double SettlingS(WaterSystem system, SystemTransient plant)
    {
        IReadOnlyList<Pipe> pipes = plant.Grid.Pipes;
        double liftM = Math.Max(10, system.Tanks.Max(tank => tank.SurfaceM) - system.Tanks.Min(tank => tank.SurfaceM));
        double stoppingS = pipes.Max(pipe => pipe.Layout.Inertance * Math.Abs(pipe.StartFlowM3PerS)) / liftM;
        return Math.Max(40 * pipes.Sum(pipe => pipe.Layout.TravelS), 2 * stoppingS + 2.5 * plant.Grid.SwingS(pipes.Sum(pipe => pipe.Layout.Inertance)));
    }

    private static Recorder Watch(SystemTransient plant, WaterSystem system)
    {
        var recorder = new Recorder(plant.Grid, system.Water);
        foreach (Station station in system.Stations)
        {
            TransientStation moving = plant.Station(station.Name);
            recorder.Trace(station.Name, Traced.HeadM, () => moving.HeadM);
            recorder.Trace(station.Name, Traced.FlowM3PerS, () => moving.PumpedFlowM3PerS);
            TransientPump lead = moving.Pumps[station.StartOrder[0]];
            recorder.Trace(station.Name, Traced.Speed, () => lead.Speed);
            if (moving.Vessel is { } vessel)
            {
                recorder.Watch(station.Name, vessel, feedsZone: station.Holds is not null);
                Main fed = system.MainFrom(station);
                foreach ((int index, LikePumps group) in station.Groups.Index())
                {
                    var site = new SlamSite(
                        station.TitleOf(index), SlamSite.BoreOf(group) ?? fed.BoreM, moving.HeadM - fed.Profile.At(
                            0), fed.AllowablePressurePa);
                    recorder.WatchSlam(site, [.. station.PumpsOf(index).Select(pump => moving.Pumps[pump].Link)]);
                }
            }

            foreach ((int index, LikePumps group) in station.Groups.Index().Where(item => item.Item.Pumps.StatedInertiaKgM2 is null))
            {
                (string name, double inertiaKgM2) = (station.TitleOf(index), group.Pumps.InertiaKgM2);
                recorder.Note(
                    $"{name}: the inertia of pump and motor is estimated as {inertiaKgM2:G3} kg m²; give the maker's figure",
                    $"{name} : l’inertie du groupe est estimée à {inertiaKgM2:G3} kg m² ; donner la valeur du constructeur");
            }
        }

        foreach (Main main in system.Mains)
        {
            TransientMain moving = plant.Main(main.Name);
            recorder.Watch(moving.Pipe, main.AllowablePressurePa, main.MinPressureM);
            foreach (FittedDevice device in moving.Devices)
            {
                recorder.Watch(device);
            }

            recorder.Trace(main.Name, Traced.HeadM, () => moving.EndHeadM);
            recorder.Trace(main.Name, Traced.FlowM3PerS, () => moving.EndFlowM3PerS);
            if (main.AllowablePressurePa is null)
            {
                recorder.Note(
                    $"{main.Name}: it has no allowable pressure, so its highest pressure is not checked",
                    $"{main.Name} : sans pression admissible, sa pression maximale n’est pas vérifiée");
            }
        }

        return recorder;
    }
}
