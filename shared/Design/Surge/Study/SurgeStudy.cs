using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>Runs one event from the steady state, and checks the envelopes that it leaves.</summary>
public static partial class SurgeStudy
{
    /// <summary>Runs an event on a system. Tanks keep their levels, and a pump that lacks NPSH keeps its curve.</summary>
    public static SurgeResult Run(WaterSystem system, SurgeEvent surgeEvent, SurgeOptions? options = null)
    {
        options ??= new SurgeOptions();
        options.Check();
        Station[] stations = surgeEvent is SurgeEvent.Trip or SurgeEvent.Start ? options.Chosen(system.Stations, station => station.Name, "station") : [];
        Require.That(stations.Length > 0 || surgeEvent is not (SurgeEvent.Trip or SurgeEvent.Start), "this system has no pumps to trip or start: try closing a valve");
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
            SurgeEvent.Trip => [.. stations.Select(station => Trip(plant, station, system.Water, options))],
            SurgeEvent.Start => [.. stations.Select(station => Start(plant, station, options))],
            SurgeEvent.Close => Close(plant, system, options),
            SurgeEvent.Burst => [Burst(plant, system, options)],
            _ => [],
        };
        double durationS = options.DurationS ?? options.DelayS + acts.Select(act => act.TakesS).DefaultIfEmpty().Max() + SettlingS(system, plant);
        return Watch(plant, system).Run(durationS, timeS =>
        {
            foreach (Act act in acts)
            {
                act.Before(timeS);
            }

            plant.Advance(plant.StepS);
        }, options.Progress, options.Cancellation);
    }

    private static TransientPump[] DutyPumps(SystemTransient plant, Station station) => [.. plant.Station(station.Name).Pumps.Take(station.Pumps.Duty)];

    private static Act Trip(SystemTransient plant, Station station, Water water, SurgeOptions options)
    {
        double rundownS = new FourQuadrantPump(station.Pumps.Curve).RundownS(station.Pumps.InertiaKgM2, station.Pumps.SpeedRpm, water);
        return Trip([.. DutyPumps(plant, station).Select(pump => pump.Link)], rundownS, options);
    }

    private static Act Trip(PumpUnit[] pumps, double rundownS, SurgeOptions options)
    {
        double[] speeds = Array.ConvertAll(pumps, pump => pump.Speed);
        return new Act(options.OverS ?? 10 * rundownS, timeS =>
        {
            for (int i = 0; i < pumps.Length && options.HasBegun(timeS); i++)
            {
                (pumps[i].DriveSpeed, pumps[i].HasCheckValve, pumps[i].IsSpeedImposed) = (null, !options.CheckValvesFail, options.OverS is not null);
                pumps[i].Speed = pumps[i].IsSpeedImposed ? speeds[i] * (1 - options.Done(timeS, 0)) : pumps[i].Speed;
            }
        });
    }

    private static Act Start(SystemTransient plant, Station station, SurgeOptions options)
    {
        TransientPump[] pumps = DutyPumps(plant, station);
        double rampS = station.Pumps.Starter == Starter.Direct ? 0 : station.Pumps.MaxSoftRampS;
        return new Act(options.OverS ?? rampS, timeS =>
        {
            foreach (TransientPump pump in options.HasBegun(timeS) ? pumps : [])
            {
                (pump.ValveTravel, pump.DriveSpeed) = (1, options.Done(timeS, rampS));
            }
        });
    }

    private static Act[] Close(SystemTransient plant, WaterSystem system, SurgeOptions options)
    {
        (string Name, Valve Valve, ValveMotion[] Motions)[] onMains =
            [.. system.Mains.Where(main => main.Valve is not null).Select(main => (main.Name, main.Valve!, new[] { plant.Main(main.Name).EndValve }))];
        (string Name, Valve Valve, ValveMotion[] Motions)[] onPumps = [.. system.Stations.Where(station => station.Valve is not null)
            .Select(station => (station.Name, station.Valve!, Array.ConvertAll(DutyPumps(plant, station), pump => pump.Valve)))];
        Require.That(onMains.Length + onPumps.Length > 0, "this system has no valve to close: give a main a valve");
        return [.. options.Chosen(options.At.Count == 0 && onMains.Length > 0 ? onMains : [.. onMains, .. onPumps], valve => valve.Name, "main or station with a valve")
            .SelectMany(valve => valve.Motions.Select(motion =>
                new Act(options.StrokeEndS(valve.Valve.StrokeS), timeS => motion.Target = options.TravelAt(timeS, valve.Valve.StrokeS))))];
    }

    private static Act Burst(SystemTransient plant, WaterSystem system, SurgeOptions options)
    {
        Main[] mains = options.Chosen(system.Mains, main => main.Name, "main");
        Require.That(mains.Length == 1, "name the one main that bursts");
        double chainageM = Require.InRange(options.BurstChainageM ?? mains[0].LengthM / 2, 0, mains[0].LengthM, "the burst's chainage");
        double areaM2 = options.BurstAreaM2 ?? mains[0].AreaM2 / 10;
        TransientMain main = plant.Main(mains[0].Name);
        return new Act(options.OverS ?? 0, timeS => main.SetLeak(chainageM, areaM2 * options.Done(timeS, 0)));
    }

    // Ten wave periods, twice the time that the water takes to stop, and two swings of the softest vessel or tank.
    private static double SettlingS(WaterSystem system, SystemTransient plant)
    {
        double inertance = plant.Grid.Pipes.Sum(pipe => pipe.Layout.Inertance);
        double stoppingS = plant.Grid.Pipes.Max(pipe => pipe.Layout.Inertance * Math.Abs(pipe.StartFlowM3PerS)) / Math.Max(10, system.Tanks.Max(tank => tank.SurfaceM) - system.Tanks.Min(tank => tank.SurfaceM));
        double swingS = 2 * Math.PI * Math.Sqrt(inertance * plant.Grid.Links.Select(link => link.StorageM2).DefaultIfEmpty().Max());
        return Math.Max(40 * plant.Grid.Pipes.Sum(pipe => pipe.Layout.TravelS), 2 * stoppingS + 2.5 * swingS);
    }

    private static Recorder Watch(SystemTransient plant, WaterSystem system)
    {
        var recorder = new Recorder(plant.Grid, system.Water);
        foreach (Station station in system.Stations)
        {
            TransientStation moving = plant.Station(station.Name);
            recorder.Trace(station.Name, Traced.HeadM, () => moving.HeadM);
            recorder.Trace(station.Name, Traced.FlowM3PerS, () => moving.PumpedFlowM3PerS);
            recorder.Trace(station.Name, Traced.Speed, () => moving.Pumps[0].Speed);
            if (moving.Vessel is { } vessel)
            {
                recorder.Watch(station.Name, vessel);
            }

            if (station.Pumps.StatedInertiaKgM2 is null)
            {
                recorder.Notes.Add(Invariant($"{station.Name}: the inertia of pump and motor is estimated as {station.Pumps.InertiaKgM2:G3} kg m²; give the maker's figure"));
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
                recorder.Notes.Add($"{main.Name}: it has no allowable pressure, so its highest pressure is not checked");
            }
        }

        return recorder;
    }

    /// <summary>Part of an event: what to set before the step that ends at a time.</summary>
    private sealed record Act(double TakesS, Action<double> Before);
}
