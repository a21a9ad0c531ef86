using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The worst that some starts and stops did to a main.</summary>
/// <param name="Sound">Whether every manoeuvre ended as it should, with no fault and no pump too long below its minimum flow.</param>
internal readonly record struct TrialResult(double BelowM, double AboveM, bool KeepsPipeLimits, bool Sound)
{
    public TrialResult Worst(TrialResult other) =>
        new(Math.Max(BelowM, other.BelowM), Math.Max(AboveM, other.AboveM), KeepsPipeLimits && other.KeepsPipeLimits, Sound && other.Sound);

    public bool Keeps(Envelope envelope) =>
        Sound && BelowM <= envelope.BelowM && AboveM <= envelope.AboveM
            && (KeepsPipeLimits || !envelope.KeepsPipeLimits);
}

/// <summary>Runs the firmware against the plant through starts and stops, to see what some stroke settings do.</summary>
internal sealed class Trial
{
    private readonly SimulatedStation _station;
    private readonly StationSettings _settings;
    private readonly PumpingHydraulics _hydraulics;
    private readonly CancellationToken _cancellation;
    private readonly double _patienceS;
    private readonly double _dutyHeadM;
    private double _lowestM = double.MaxValue;
    private double _highestM = double.MinValue;
    private bool _sound = true;

    public Trial(StationSite design, StationSettings settings, CancellationToken cancellation, Departures? built = null)
    {
        StationSite site = built?.Build(design) ?? design;
        _dutyHeadM = Math.Max(site.Hydraulics!.DutyHeadM, design.Hydraulics!.DutyHeadM);
        (_settings, _hydraulics, _cancellation) = (Isolate(design, settings), site.Hydraulics!, cancellation);
        _station = new SimulatedStation(site.With(site.Control with { FarSource = FarLevelSource.Probe, FarLostRule = FarLevelLostRule.Stop }), _settings);
        _station.Plant.HoldLevels();
        _station.Plant.Loops.SampleAsBoard(site.PumpCount);
        built?.Fit(_station.Plant);
        int slowestMs = Math.Max(_settings.OpenMs.Max(), _settings.CloseMs.Max());
        _patienceS = _settings.DutyCount * (StationPlan.StageTimeS(_settings, 4 * slowestMs) + 2 * _settings.LockoutMs / 1000.0 + 120);
        _station.Run(1);
        Command(0);
    }

    private StationStatus Status => _station.Controller.Describe()!;

    /// <summary>From rest to full duty and back.</summary>
    public TrialResult StartAndStop()
    {
        int pumps = FullDutyPumps(_settings);
        Command(new Control.StationModel(_settings).PumpsFor(_settings.MaxFlowMlPerS));
        Until(() => Count(PumpStep.Running) == pumps);
        for (int waits = 0; waits < 8 && (waits == 0 || Status.Limit != Reason.None); waits++)
        {
            Pass(_settings.PeriodMs / 1000.0 + (waits == 0 ? 0 : 20 + _settings.OpenMs[0] / 4000.0));
        }

        Rest();
        return Result();
    }

    /// <summary>
    /// A start that is given up as its time for proof ends. With nothing to hold the water back, the wave of that stop
    /// adds to the start's.
    /// </summary>
    public static TrialResult AbandonedStart(StationSite site, StationSettings settings, CancellationToken cancellation)
    {
        StationSettings hasty = Derivation.Copy(settings);
        hasty.StaggerMs = 0;
        var trial = new Trial(site, hasty, cancellation);
        int plain = site.Hydraulics!.MainGroups.Where(group => settings.Of(group).Shaping == Shaping.None)
            .MaxBy(group => group.AloneM3PerS)!.FirstPump;
        trial._station.Controller.Command(CommandKind.Start, settings.Groups.Length == 0 ? -1 : plain, 1);
        trial.Until(() => trial._station.Plant.Pumps.Any(pump => pump.Energised), Plant.ScanS);
        trial.Pass((settings.RunUpMs + settings.ProveMs) / 1000.0);
        trial.Rest();
        return trial.Result() with { Sound = true };
    }

    /// <summary>Whether the pacing of strokes holds one back in a start and a stop.</summary>
    public bool HoldsAStroke()
    {
        StartAndStop();
        return _station.Board.Firmware.HasHeldAStroke;
    }

    /// <summary>Turning round at each part of a stroke, stopping just after a start, and restarting as soon as the main allows.</summary>
    public TrialResult Gauntlet()
    {
        foreach (GroupDuty group in _hydraulics.MainGroups)
        {
            TurnRound(group);
        }

        if (_settings.Groups.Length > 0)
        {
            JoinInReverse();
        }

        return StartAndStop();
    }

    /// <summary>How many pumps run when all are called for: the duty pumps, unless a limit on the flow leaves some with nothing to do.</summary>
    public static int FullDutyPumps(StationSettings settings)
    {
        var model = new Control.StationModel(settings);
        int stage = model.PumpsFor(settings.MaxFlowMlPerS);
        return model.Sets is { } sets
            ? sets.Counts[sets.Best(stage, settings.MaxFlowMlPerS, 0, sets.Counts.Length - 1)]
            : stage;
    }

    // Only the strokes are on trial. Levels, rests and counts of starts would add waits and tell nothing.
    private static StationSettings Isolate(StationSite site, StationSettings settings)
    {
        StationSettings s = Derivation.Copy(settings);
        SensorRanges ranges = SensorRanges.Of(site.With(site.Control with { FarSource = FarLevelSource.Probe }));
        (s.SensorLow, s.SensorHigh, s.FlowPulseMl) = (ranges.Low, ranges.High, Derivation.MlPerS(site.Control.FlowPulseM3));
        s.SuctionFloorMm = Derivation.Mm(site.Tank.FloorM);
        (s.StartLevelsMm, s.StopLevelsMm) = (new int[s.DutyCount], [.. Enumerable.Repeat(1, s.DutyCount)]);
        (s.FarHighMm, s.FarResumeMm, s.SuctionRestartMm) = (1_000_000, 999_999, 1);
        (s.MinRunMs, s.ExerciseAfterS, s.ChangeoverS) = (0, 0, 0);
        foreach (StationSettings own in s.AndGroups())
        {
            (own.StartsPerHour, own.ValveStartsPerHour, own.MinRestMs) = (Limits.MaxStartsPerHour, 100_000, 0);
        }

        (s.HighHeadMm, s.VesselHeadsMm, s.VesselAirPermille) = (12_000_000, [], []);

        // Pacing works to the band, so a trial with pacing keeps the band.
        s.SurgeBelowMm = s.HoldPercent > 0 ? s.SurgeBelowMm : 6_000_000;
        s.NpshBaseMm += 100_000;
        if (s.Mode == ControlMode.SuctionLevel)
        {
            (s.Mode, s.FarSource) = (ControlMode.FarLevel, FarLevelSource.Probe);
        }

        return s;
    }

    private void TurnRound(GroupDuty group)
    {
        StationSettings own = _settings.Of(group);
        int aloneMlPerS = _settings.Groups.Length == 0
            ? _settings.StageFlowsMlPerS[0]
            : own.SetFlowsMlPerS[1 << group.FirstPump];
        double aloneM3PerS = Math.Min(aloneMlPerS, own.MaxPumpFlowMlPerS) / 1e6;
        void Start() =>
            _station.Controller.Command(CommandKind.Start, _settings.Groups.Length == 0 ? -1 : group.FirstPump, 1);

        // With no vessel, the worst turn-round is an early one: the opening's wave comes back as a fall just as the
        // valve shuts.
        double[] early = _station.Plant.Site.Station!.AirVessel is null ? [0.1] : [];
        double[] shares = own.Shaping == Shaping.None ? [] : [.. early, 0.2, 0.45, 0.7, 0.9];
        foreach (double share in shares)
        {
            Start();
            Until(() => Count(PumpStep.Running) == 1 || _station.Plant.Header!.PumpedFlowM3PerS > share * aloneM3PerS && Count(PumpStep.Opening) == 1);
            Rest();
        }

        for (int quarter = 0; quarter < 4; quarter++)
        {
            Start();
            Until(() => Count(PumpStep.Running) == 1);
            Pass(quarter == 0 ? 0 : (_settings.StaggerMs + quarter * _settings.PeriodMs / 4.4) / 1000);
            if (own.Shaping != Shaping.None && quarter % 2 == 1)
            {
                int flowMlPerS = Status.Pumps.Max(pump => pump.FlowMlPerS);
                Command(0);
                Until(() => Status.Pumps.Max(pump => pump.FlowMlPerS) < flowMlPerS * (quarter == 1 ? 0.75 : 0.5));
                Start();
                Until(() => Count(PumpStep.Running) == 1);
            }

            Rest();
        }
    }

    // Called all at once, pumps start and stop in the order of their numbers. Unlike ones must bear the other order
    // too.
    private void JoinInReverse()
    {
        int[] pumps = [.. _hydraulics.StagePumps[^1].Reverse()];
        if (pumps.Length < 2 || FullDutyPumps(_settings) < pumps.Length)
        {
            return;
        }

        foreach ((int before, int pump) in pumps.Index())
        {
            _station.Controller.Command(CommandKind.Start, pump, 0);
            Until(() => Count(PumpStep.Running) == before + 1);
        }

        foreach (int pump in pumps)
        {
            _station.Controller.Command(CommandKind.Stop, pump, 0);
            Until(() => Status.Pumps[pump].Step == PumpStep.Stopped);
        }

        Rest();
    }

    private void Command(int pumps) => _station.Controller.Command(pumps > 0 ? CommandKind.Start : CommandKind.Stop, -1, pumps);

    private int Count(PumpStep step)
    {
        StationStatus status = Status;
        return status.Pumps.Take(status.PumpCount).Count(pump => pump.Step == step);
    }

    private void Rest()
    {
        Command(0);
        Until(() => Count(PumpStep.Stopped) == _settings.PumpCount);
        Pass(_settings.PeriodMs / 1000.0);
    }

    private void Until(Func<bool> done, double everyS = 1)
    {
        for (double endS = _station.Plant.TimeS + _patienceS; _sound && !done();)
        {
            Pass(everyS);
            _sound &= _station.Plant.TimeS < endS && Status.FirstCause == Reason.None;
        }
    }

    private void Pass(double seconds)
    {
        _cancellation.ThrowIfCancellationRequested();
        Plant plant = _station.Plant;
        for (double endS = plant.TimeS + seconds; plant.TimeS < endS;)
        {
            _station.Step();
            (_lowestM, _highestM) = (Math.Min(_lowestM, plant.HeadM), Math.Max(_highestM, plant.HeadM));
        }
    }

    private TrialResult Result()
    {
        // The guard on low flow cuts a stopping pump without any fault.
        _sound &= !_station.Board.Firmware.HasTripped;
        bool keepsPipeLimits = PipeLimits.Breach(_station.Plant, pumped: true) is null;
        return new TrialResult(_hydraulics.StaticHeadM - _lowestM, _highestM - _dutyHeadM, keepsPipeLimits, _sound);
    }
}
