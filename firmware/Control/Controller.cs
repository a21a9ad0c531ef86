using PumpController.Control.Demand;
using PumpController.Control.Detection;
using PumpController.Control.Dispatch;
using PumpController.Control.Estimation;
using PumpController.Control.FaultHandling;
using PumpController.Control.Fieldbus;
using PumpController.Control.Journal;
using PumpController.Control.Operation;
using PumpController.Control.Results;
using PumpController.Control.Safety;
using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>
/// The scan of a station under one set of settings. Each stage writes one result, and reads only those that it is
/// given. A result that a later stage writes is the previous scan's.
/// </summary>
internal sealed class Controller
{
    public readonly StationSettings Settings;
    public readonly StationModel Model;
    public readonly OperatorDesk Desk;
    public readonly Readings Readings;
    public readonly Estimate Estimate;
    public readonly Conditions Conditions;
    public readonly Permits Permits;
    public readonly Call Call;
    public readonly Roster Roster;
    public readonly Motion Motion;
    public readonly BusReadings? Bus;

    private readonly SensingStage _sensing;
    private readonly EstimationStage _estimation;
    private readonly DetectionStage _detection;
    private readonly FaultStage _faults;
    private readonly DemandStage _demand;
    private readonly DispatchStage _dispatch;
    private readonly SequencingStage _sequencing;
    private readonly OutputGuard _guard;
    private readonly Clearance _clearance = new();
    private readonly Counters _counters;
    private readonly TripRecorder _recorder;

    /// <param name="contacts">The station's contacts as they last stood, if they are known.</param>
    /// <param name="disabledFaults">Faults that are never raised, so that the bench can show that it misses them.</param>
    public Controller(
        StationSettings settings, EventJournal journal, TripRecorder recorder, Retained retained, int contacts,
        long disabledFaults)
    {
        var model = new StationModel(settings);
        Settings = settings;
        Model = model;
        Bus = settings.BusPoints.Length > 0 ? new BusReadings(settings) : null;
        Desk = new OperatorDesk(model, journal, recorder, retained);
        _sensing = new SensingStage(settings, journal, contacts);
        _estimation = new EstimationStage(model);
        _detection = new DetectionStage(model, journal);
        _faults = new FaultStage(model, journal, recorder, retained, disabledFaults);
        _demand = new DemandStage(model);
        _demand.Plan = settings.PlanFloorMm > 0 ? new PlanFollower(settings, journal) : null;
        _dispatch = new DispatchStage(model, retained);
        _sequencing = new SequencingStage(model, _estimation.Estimate, journal, recorder, retained);
        _guard = new OutputGuard(settings.PumpCount);
        _counters = new Counters(retained);
        _recorder = recorder;
        recorder.Span(settings.PeriodMs);
        Readings = _sensing.Readings;
        Estimate = _estimation.Estimate;
        Conditions = _detection.Conditions;
        Permits = _faults.Permits;
        Call = _demand.Call;
        Roster = _dispatch.Roster;
        Motion = _sequencing.Motion;
    }

    /// <param name="alarms">The station's alarms that no detector finds, as a <see cref="Faults"/> mask.</param>
    /// <param name="settingsPending">Whether new settings are about to be applied.</param>
    public void Scan(StationInputs inputs, int elapsedMs, long alarms, bool settingsPending, StationOutputs outputs)
    {
        Requests requests = Desk.Requests;
        _sensing.Scan(inputs, elapsedMs, previousEstimate: Estimate, previousMotion: Motion);
        PassTime(inputs, elapsedMs);
        alarms |= _guard.Acted ? Faults.Bit(Reason.OutputWithheld) : 0;
        Desk.Scan(elapsedMs, alarms, settingsPending, this);
        _estimation.Scan(
            elapsedMs, Readings, requests, previousConditions: Conditions, previousPermits: Permits,
            previousMotion: Motion);
        _detection.Scan(
            elapsedMs, Readings, Estimate, requests, previousPermits: Permits, previousRoster: Roster,
            previousMotion: Motion);
        _faults.Scan(elapsedMs, Readings, Estimate, Conditions, requests, previousMotion: Motion);
        if (Settings.PumpCount > 0)
        {
            _demand.Scan(
                elapsedMs, inputs.UtcMs, Readings, Estimate, Conditions, Permits, requests, previousMotion: Motion);
            _dispatch.Scan(Readings, Estimate, Conditions, Permits, Call, requests, previousMotion: Motion);
        }

        _sequencing.Scan(elapsedMs, Readings, Estimate, Conditions, Permits, Call, Roster, requests);
        Guard(outputs);
    }

    /// <summary>Whether nothing turns or moves, so that the settings may change.</summary>
    public bool AtRest() => Estimate.Flow.MotorsOn == 0 && !Stroking();

    /// <summary>Whether a stroke is under way, which a write to flash could stall.</summary>
    public bool Stroking()
    {
        bool stroking = Estimate.Flow.Moving || Motion.InletMoving;
        foreach (PumpMotion pump in Motion.Pumps)
        {
            stroking |= pump.Valve is { Direction: not 0 };
        }

        return stroking;
    }

    /// <summary>Takes a value from another station, which was measured that long ago.</summary>
    public void Relay(RelayKind kind, int value, int ageMs) => _sensing.Relay(kind, value, ageMs);

    /// <summary>Takes the host's plan. Returns None, or why it is refused.</summary>
    public Reason TakePlan(DayPlan plan, int id, long utcMs) =>
        _demand.Plan == null ? Reason.CommandMalformed : _demand.Plan.Take(plan, id, utcMs);

    /// <summary>Lowers one running pump's flow at once, for a test.</summary>
    public void StepDown(int pump, int progress) => _sequencing.StepDown(pump, progress);

    /// <summary>Journals the end of the faults that the next controller does not inherit.</summary>
    public void Retire() => _faults.Retire();

    private void PassTime(StationInputs inputs, int elapsedMs)
    {
        int seconds = _counters.Count(elapsedMs, Estimate.Flow.MotorsOn > 0 ? Readings.VolumeMl : 0, Motion);
        _sequencing.PassTime(elapsedMs, seconds, previousConditions: Conditions);
        if (_recorder.IsDue(elapsedMs))
        {
            int flowMlPerS = Readings.FlowByPulses ? Readings.Flow.Value : _sensing.Unfiltered(inputs, Channel.Flow);
            int headMm = _sensing.Unfiltered(inputs, Channel.MainHead);
            _recorder.Add(headMm, inputs.MainHeadAgeMs, flowMlPerS, inputs.FlowAgeMs);
        }
    }

    private void Guard(StationOutputs outputs)
    {
        Clearance clearance = _clearance;
        clearance.Booted = Readings.Settled;
        clearance.Contacts = Readings.Contacts;
        clearance.LockedOut = !Estimate.Surge.Calm;
        clearance.Tripped = Permits.Trip != Reason.None;
        clearance.TrippedPumps = Permits.TrippedPumps;
        clearance.LineMustOpen = Permits.OpenLine;
        clearance.PermittedPumps = Roster.StartPermits;
        clearance.StartingPumps = Motion.StartingPumps;
        clearance.MovingPumps = Motion.MovingPumps;
        StationOutputs proposed = Motion.Proposed;
        outputs.Relays = _guard.Pass(
            clearance, proposed.Relays, proposed.PumpRelays, proposed.Speeds, outputs.PumpRelays, outputs.Speeds);
    }
}
