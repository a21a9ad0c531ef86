using PumpController.Design.Surge.Engine;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>Runs a grid for a time, and turns what happened into envelopes, traces and checks.</summary>
internal sealed class Recorder(Grid grid, Water water)
{
    private const int MaxSamples = 6000;
    private const int SamplesPerLook = 32;

    // Further past a limit than rounding could take it.
    private const double ClearlyM = 1e-3;
    private const double MaxWork = 2e11;
    private const double MaxSteps = 1e8;

    // A pipe's two ends cost as much as this many of its inner points.
    private const double PointsPerEnds = 30;

    private readonly List<(string Place, Traced Quantity, Func<double> Read, List<double> Values)> _traces = [];
    private readonly List<Func<MainEnvelope>> _mains = [];
    private readonly List<Func<VesselSwing>> _vessels = [];
    private readonly List<Func<(string Name, double VolumeM3, Phrase Finding)>> _devices = [];
    private readonly List<Func<SurgeCheck?>> _checks = [];
    private readonly List<Func<bool>> _breaches = [];
    private readonly List<Phrase> _notes = [];
    private readonly List<SurgeWarning> _doubts = [];
    private readonly Dictionary<string, Phrase> _titles = [];

    /// <summary>What a run costs, in steps of one inner point.</summary>
    public static double Work(double steps, IEnumerable<int> reaches) => steps * reaches.Sum(count => count + PointsPerEnds);

    public void Note(FormattableString english, FormattableString french) => _notes.Add(new Phrase(english, french));

    /// <summary>Checks any slam of these pumps' check valves, which stand beside a vessel.</summary>
    public void WatchSlam(SlamSite site, IReadOnlyList<PumpUnit> pumps) => _checks.Add(() =>
        site.Check(pumps.Where(pump => pump.HasSlammed).Select(pump => pump.CheckValve.SlamM3PerS).DefaultIfEmpty().Max(), water));

    public void Trace(string place, Traced quantity, Func<double> read) => _traces.Add((place, quantity, read, []));

    public void Watch(Pipe pipe, double? allowablePressurePa, double? minPressureM)
    {
        (double flowM3PerS, double[] initialM) = (pipe.StartFlowM3PerS, [.. pipe.Waves.HeadM]);
        double? allowableM = allowablePressurePa is { } pressurePa ? water.HeadM(pressurePa) : null;
        _breaches.Add(() => pipe.Waves.HasCavitated || IsOutside(pipe, minPressureM, allowableM));
        _mains.Add(() => new MainEnvelope
        {
            Name = pipe.Layout.Name,
            FlowInitialM3PerS = flowM3PerS + 0.0,
            WaveSpeedMPerS = pipe.Layout.WaveSpeedMPerS,
            WaveSpeedAdjustment = pipe.WaveSpeedMPerS / pipe.Layout.WaveSpeedMPerS - 1,
            Reaches = pipe.Reaches,
            ChainageM = pipe.ChainageM,
            LevelM = pipe.LevelM,
            HeadInitialM = initialM,
            HeadMaxM = pipe.Waves.HeadMaxM,
            HeadMinM = pipe.Waves.HeadMinM,
            CavityMaxM3 = [.. Enumerable.Range(0, initialM.Length).Select(pipe.CavityMaxM3)],
            VapourGaugeM = pipe.Layout.VapourGaugeM,
            AllowableGaugeM = allowableM,
            MinGaugeM = minPressureM,
            Profile = pipe.Layout.Profile,
        });
    }

    /// <param name="feedsZone">Whether it feeds a closed zone, which any long stop drains.</param>
    public void Watch(string name, Vessel vessel, double chainageM = 0, bool feedsZone = false)
    {
        double initialM3 = vessel.AirM3;
        Trace(name, Traced.AirM3, () => vessel.AirM3);
        _vessels.Add(() => new VesselSwing(name, vessel.VolumeM3, initialM3, vessel.AirMinM3, vessel.AirMaxM3));
        _checks.Add(() =>
        {
            bool passed = vessel.AirMaxM3 < vessel.VolumeM3 * (1 - 1e-9);
            if (feedsZone && !passed)
            {
                NoteDrained(name, vessel);
                return null;
            }

            string outcome = passed ? "keeps some water" : "runs out of water";
            return new SurgeCheck(SurgeLimit.Emptying, name, passed, chainageM, vessel.AirMaxM3, vessel.VolumeM3,
                Invariant($"the vessel {outcome}: its air reaches {vessel.AirMaxM3:0.###} m³ in a shell of {vessel.VolumeM3:0.###} m³"));
        });
    }

    public void Watch(FittedDevice device)
    {
        string name = device.Name;
        _titles[name] = device.Title;
        if (device.Warning is { } warning)
        {
            Note($"{device.Title}: {warning}", $"{device.Title} : {warning}");
            _doubts.Add(new(name, _notes[^1]));
        }

        switch (device.Link)
        {
            case Vessel vessel:
                Watch(name, vessel, device.ChainageM);
                break;
            case OpenTank tank:
                Trace(name, Traced.HeadM, () => tank.SurfaceM);
                _devices.Add(() => (name, tank.DrawnM3, new(
                    $"it gives up to {tank.DrawnM3:0.###} m³, falls to {tank.LowestM:0.00} m and spills {tank.SpilledM3:0.###} m³",
                    $"jusqu’à {tank.DrawnM3:0.###} m³ fournis, niveau le plus bas à {tank.LowestM:0.00} m, {tank.SpilledM3:0.###} m³ déversés")));
                _checks.Add(() =>
                {
                    bool passed = tank.DrawnM3 < tank.HeldM3 * (1 - 1e-9);
                    string outcome = passed ? "keeps some water" : "runs dry";
                    return new SurgeCheck(SurgeLimit.Emptying, name, passed, device.ChainageM, tank.DrawnM3, tank.HeldM3,
                        Invariant($"the tank {outcome}: it gives {tank.DrawnM3:0.###} m³ of the {tank.HeldM3:0.###} m³ that it holds"));
                });
                break;
            case AirPocket pocket:
                Trace(name, Traced.AirM3, () => pocket.AirM3);
                _devices.Add(() => (name, pocket.AirMaxM3, new(
                    $"it lets in up to {pocket.AirMaxM3:0.###} m³ of air, and {pocket.AirM3:0.###} m³ is left at the end",
                    $"elle admet jusqu’à {pocket.AirMaxM3:0.###} m³ d’air, et il en reste {pocket.AirM3:0.###} m³ à la fin")));
                break;
            case Relief relief:
                Trace(name, Traced.FlowM3PerS, () => relief.FlowM3PerS);
                _devices.Add(() => (name, relief.DischargedM3, new(
                    $"it discharges {relief.DischargedM3:0.###} m³", $"elle évacue {relief.DischargedM3:0.###} m³")));
                break;
        }
    }

    /// <param name="settlingS">How long to go on after the event, unless the options give a duration.</param>
    public SurgeResult Run(Act[] acts, double settlingS, Action takeStep, SurgeOptions options)
    {
        double durationS = options.DurationS ?? options.DelayS + acts.Select(act => act.TakesS).DefaultIfEmpty().Max() + settlingS;
        double count = Math.Ceiling(Require.Positive(durationS, "the duration") / grid.StepS - 1e-9);
        Require.That(count <= MaxSteps && Work(count, grid.Pipes.Select(pipe => pipe.Reaches)) <= MaxWork,
            Invariant($"{durationS:G4} s in steps of {grid.StepS:G3} s is too long a run: shorten the duration, or lengthen the step"));
        long steps = Math.Max(1, (long)count);
        long stride = (steps + MaxSamples - 1) / MaxSamples;
        List<double> timesS = [];
        for (long step = 0; step <= steps; step++)
        {
            if (step > 0)
            {
                foreach (Act act in acts)
                {
                    act.Before(step * grid.StepS);
                }

                takeStep();
            }

            if (step % stride == 0)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                options.Progress?.Invoke((double)step / steps);
                timesS.Add(step * grid.StepS);
                _traces.ForEach(trace => trace.Values.Add(trace.Read() + 0.0));
                if (options.StopsAtBreach && timesS.Count % SamplesPerLook == 0 && _breaches.Exists(isBreached => isBreached()))
                {
                    break;
                }
            }
        }

        return Result(timesS);
    }

    private void NoteDrained(string name, Vessel vessel)
    {
        if (vessel.HasBladder)
        {
            Note($"{name}: the vessel gives all its water, and its bladder keeps the air",
                $"{name} : le réservoir d’air donne toute son eau, et sa vessie garde l’air");
            return;
        }

        Note($"{name}: the vessel empties and loses its air into the zone; fit a bladder",
            $"{name} : le réservoir se vide et perd son air dans la zone ; prévoir une vessie");
        _doubts.Add(new(name, _notes[^1]));
    }

    private static bool IsOutside(Pipe pipe, double? leastM, double? mostM)
    {
        for (int point = 0; point < pipe.LevelM.Length; point++)
        {
            if (pipe.Waves.HeadMinM[point] - pipe.LevelM[point] < leastM - EnvelopeChecks.LeastPressureSlackM - ClearlyM
                || pipe.Waves.HeadMaxM[point] - pipe.LevelM[point] > mostM + ClearlyM)
            {
                return true;
            }
        }

        return false;
    }

    private SurgeResult Result(List<double> timesS)
    {
        MainEnvelope[] mains = [.. _mains.Select(main => main())];
        Require.That(mains.All(main => main.HeadMaxM.All(double.IsFinite)), "the transient did not stay finite: try a shorter time step");
        (string Name, double VolumeM3, Phrase Finding)[] duties = [.. _devices.Select(device => device())];
        return new SurgeResult(
            grid.TimeS,
            grid.StepS,
            mains,
            [.. _vessels.Select(vessel => vessel())],
            [.. duties.Select(duty => new DeviceDuty(duty.Name, duty.VolumeM3, duty.Finding.ToString()))],
            [.. mains.SelectMany(EnvelopeChecks.Of), .. _checks.Select(check => check()).OfType<SurgeCheck>()],
            timesS,
            [.. _traces.Select(trace => new SurgeTrace(trace.Place, trace.Quantity, trace.Values))],
            [.. _notes.Select(note => note.ToString())])
        {
            IsSettled = !grid.HasSlammed,
            Titles = _titles,
            Doubts = _doubts,
            Remarks = [.. duties.Select(duty => new Phrase($"{_titles[duty.Name]}: {duty.Finding}", $"{_titles[duty.Name]} : {duty.Finding}")), .. _notes],
        };
    }
}
