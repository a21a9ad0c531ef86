using PumpController.Bench.Link;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>One telling of a scenario: the station, the clock, and what has been seen and done so far.</summary>
internal sealed class BenchRun
{
    private const int ScansPerLook = 5;

    private readonly BenchOptions _options;
    private readonly EventRecord _event = new();
    private readonly List<EventRecord> _events = [];
    private int? _lead;
    private long? _heldUtcMs;
    private int _recordings;
    private int _outputsHash;
    private int _starts;

    public BenchRun(StationPlan plan, Scenario scenario, PumpStep? step, BenchOptions options)
    {
        (Plan, TargetStep, _options) = (plan, step, options);
        FullDutyPumps = plan.Settings.PumpCount == 0 ? 0 : Trial.FullDutyPumps(plan.Settings);
        StationSite site = Applicability.AtStart(plan, scenario);
        (Plant plant, Departures? drawn) = TruePlant.Build(plan, site, scenario, options);
        Drawn = drawn;
        ChargeM3 = plant.Header?.FreeAirM3 ?? 0;
        StationSettings flashed = Derivation.Copy(plan.Settings);
        options.Tamper?.Invoke(flashed);
        Station = new SimulatedStation(plant, options.Controller?.Invoke(plan) ?? new SimulatedBoard(flashed, 1, options.DisabledFaults));
        Rules = new AlwaysTrue(plan, site, plant, scenario.Exemptions);
        Zone = site.Zone is null ? null : new ZoneWatch(plan, plant, Rules.Band);
        if (scenario.Plant == PlantKind.WrongValve && Hazards.Unseen(plan, Hazard.WrongValve) is { } spot)
        {
            Unseen.Add(spot);
        }

        if (scenario.Steps.Any(Vocabulary.NeedsLink))
        {
            Link = new LoopbackLink(Station.Board.Firmware);
            Station.Board.Booted += Link.Attach;
        }

        HoldClock(dear: false);
        Pass(2);
        if (options.Controller is not null)
        {
            ClearWhatABoardRemembers();
        }
    }

    public StationPlan Plan { get; }

    /// <summary>How many pumps deliver at full duty.</summary>
    public int FullDutyPumps { get; }

    public SimulatedStation Station { get; }

    public Plant Plant => Station.Plant;

    public AlwaysTrue Rules { get; }

    public ZoneWatch? Zone { get; }

    public Excuses Excuses => Rules.Excuses;

    /// <summary>How the plant departs from its design, in a random run.</summary>
    public Departures? Drawn { get; }

    /// <summary>The hazards met so far that the site's instruments cannot show.</summary>
    public List<BlindSpot> Unseen { get; } = [];

    /// <summary>Which step is being taken, in words.</summary>
    public string Where { get; set; } = "at the start";

    /// <summary>The link to a host, in scenarios that do something to it.</summary>
    public LoopbackLink? Link { get; }

    /// <summary>The step that go_to_step leads to.</summary>
    public PumpStep? TargetStep { get; }

    /// <summary>What goes on being done to the plant, every scan, until it is mended.</summary>
    public List<Action> Ongoing { get; } = [];

    /// <summary>Whether a burst is being closed, and a shut outlet opened.</summary>
    public bool Mending { get; set; }

    /// <summary>The air that the vessel began with, measured at atmospheric pressure.</summary>
    public double ChargeM3 { get; }

    /// <summary>Whether the tanks are still being put back.</summary>
    public bool LevelsMoving { get; set; }

    /// <summary>The time that slow processes, such as a tank emptying, add to what is waited for.</summary>
    public double ExtraPatienceS { get; set; }

    /// <summary>What the controller showed when it was last heard.</summary>
    public StationStatus Status { get; private set; } = new();

    /// <summary>Whether it can be heard now.</summary>
    public bool Heard { get; private set; }

    public Reason? Answer { get; set; }

    /// <summary>Every fault and alarm that has been shown.</summary>
    public long FaultsSeen { get; private set; }

    /// <summary>Whether a count of starts has ever been shown lower than before.</summary>
    public bool CountersFell { get; private set; }

    /// <summary>When an output last changed.</summary>
    public double OutputsChangedS { get; private set; }

    /// <summary>The hash of the settings that were last sent and should be taken.</summary>
    public int? SentHash { get; set; }

    public IReadOnlyList<EventRecord> Events => Link?.Events ?? _events;

    public int Recordings => Link?.Recordings.Count ?? _recordings;

    public List<Sample> Samples { get; } = [];

    /// <summary>The time allowed for what a step expects, unless it says otherwise.</summary>
    public double PatienceS => Plan.RecoveryS * Math.Max(1, Plan.Settings.DutyCount) + ExtraPatienceS;

    /// <summary>What a real controller is allowed on top, for its report to come over the network.</summary>
    public double HearingS => _options.Controller is null ? 0 : 3;

    /// <summary>The pump that a step means.</summary>
    public int PumpOf(ScenarioStep step)
    {
        _lead ??= Enumerable.Range(0, Plant.Pumps.Count).MaxBy(i => Plant.Pumps[i].Energised);
        return step.Pump is not { } named ? _lead.Value : named < Plant.Pumps.Count ? named : throw new BenchFailure($"the station has no pump {named + 1}");
    }

    /// <summary>Holds the clock of a station with a tariff in its dear hours or outside them, however long the run lasts.</summary>
    public void HoldClock(bool dear)
    {
        StationSettings s = Plan.Settings;
        if (s.TariffMinutes.Length > 0 && Station.Controller is SimulatedBoard board)
        {
            int[][] periods = [.. s.TariffMinutes.Chunk(2)];
            int firstCheap = periods.Select(period => period[1]).FirstOrDefault(end => periods.All(period => period[0] != end));
            int minute = dear ? periods[0][0] : firstCheap;
            _heldUtcMs = board.UtcMs / 86_400_000 * 86_400_000 + (minute - s.UtcOffsetMinutes) * 60_000L + 1000;
        }
    }

    public void StepClock(long stepMs)
    {
        Station.Board.UtcMs += stepMs;
        _heldUtcMs += stepMs;
    }

    public void Lead(int pump) => _lead = pump;

    /// <summary>The channel of the sensor that a step means.</summary>
    public int ChannelOf(ScenarioStep step) =>
        (int)step.Sensor!.Value + (step.Sensor >= Sensor.PumpPressure ? PumpOf(step) * Channel.PerPump : 0);

    /// <summary>
    /// After a failure, lets its swing run its course unchecked, and says if a main then left its limits.
    /// </summary>
    public string? RunOut()
    {
        if (_options.Controller is null)
        {
            Station.Run(2 * (Plan.Settings.PeriodMs + Plan.Settings.InletMoveMs) / 1000.0);
        }

        return Rules.Band.Breach();
    }

    public void Pass(double seconds)
    {
        for (long end = Station.Scans + (long)Math.Round(seconds / Plant.ScanS); Station.Scans < end;)
        {
            Scan();
        }
    }

    public void Until(Func<bool> done, double withinS, string what)
    {
        // A pump that has used its starts is rightly held for the rest of the hour.
        double lastS = Plant.TimeS + withinS + (withinS >= Plan.RecoveryS ? 3900 : 0);
        for (double endS = Plant.TimeS + withinS; !done(); Pass(ScansPerLook * Plant.ScanS))
        {
            endS += Status.Pumps.Any(pump => pump.Reason is Reason.StartsPerHour or Reason.ValveStartsPerHour) ? ScansPerLook * Plant.ScanS : 0;
            if (Plant.TimeS > Math.Min(endS, lastS))
            {
                throw new BenchFailure($"'{what}' did not come within {withinS:0} s");
            }
        }
    }

    // A real board keeps its latches and an operator's Stop in flash. The panel clears both; its counts of starts remain.
    private void ClearWhatABoardRemembers()
    {
        (Plant.Remote, Plant.ResetPressed) = (false, true);
        Pass(1);
        (Plant.Remote, Plant.ResetPressed) = (true, false);
        Pass(12);
        FaultsSeen = 0;
    }

    private void Scan()
    {
        foreach (Action action in Ongoing)
        {
            action();
        }

        if (_heldUtcMs is { } utcMs)
        {
            Station.Board.UtcMs = utcMs;
        }

        Station.Step();
        if (_options.SampleEveryScans > 0 && Station.Scans % _options.SampleEveryScans == 0)
        {
            Samples.Add(Sample.Of(Plant, Rules.Band.LowM, Rules.Band.HighM));
        }

        int hash = Station.Outputs.Relays & ~StationRelay.Accepting;
        for (int i = 0; i < Plan.Settings.PumpCount; i++)
        {
            hash = hash * 31 + Station.Outputs.PumpRelays[i] + 8 * Station.Outputs.Speeds[i];
        }

        (OutputsChangedS, _outputsHash) = (hash == _outputsHash ? OutputsChangedS : Plant.TimeS, hash);
        _options.Watch?.Invoke(this);
        Rules.Check(Station);
        if (Station.Scans % ScansPerLook == 0)
        {
            Look();
        }
    }

    private void Look()
    {
        _options.Cancellation.ThrowIfCancellationRequested();
        StationStatus? status = Station.Controller.Describe();
        (Heard, Status) = (status is not null, status ?? Status);
        Zone?.Look(Status);
        int starts = Heard && Status.PumpCount > 0 ? StartsShown() : _starts;
        (CountersFell, _starts) = (CountersFell || starts < _starts, starts);
        FaultsSeen |= Heard ? Faults() : 0;
        if ((FaultsSeen & Protocol.Faults.Bit(Reason.OutputWithheld)) != 0)
        {
            throw new BenchFailure($"the output guard had to withhold an output");
        }

        if (Link is not null)
        {
            Link.Poll(ScansPerLook * Limits.ScanMs);
        }
        else if (Station.Controller is SimulatedBoard { Running: true } board)
        {
            Collect(board.Firmware);
        }
    }

    /// <summary>The faults and alarms of the station and all its pumps.</summary>
    public long Faults()
    {
        long faults = Status.Faults;
        for (int i = 0; i < Status.PumpCount; i++)
        {
            faults |= Status.Pumps[i].Faults;
        }

        return faults;
    }

    private int StartsShown()
    {
        int starts = 0;
        for (int i = 0; i < Plan.Settings.PumpCount; i++)
        {
            // A start that was counted but not yet made may rightly be lost.
            starts += Status.Pumps[i].Starts - (Status.Pumps[i].Step == PumpStep.Starting && (Status.Pumps[i].Relays & PumpRelay.Run) == 0 ? 1 : 0);
        }

        return starts;
    }

    // Without a link, the bench stands in for a host that stores everything at once.
    private void Collect(Control.Station firmware)
    {
        while (firmware.PeekEvent(0, _event))
        {
            _events.Add(new EventRecord());
            _event.CopyTo(_events[^1]);
            firmware.AcknowledgeEvents(_event.BootId, _event.Sequence);
        }

        if (firmware.PeekRecording() is { } recording)
        {
            _recordings++;
            firmware.AcknowledgeRecording(recording.BootId, recording.Sequence);
        }
    }
}
