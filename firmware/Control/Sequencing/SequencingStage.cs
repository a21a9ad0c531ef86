using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>How does each pump get to where it is wanted? Trips come first, then trims, then stops, then starts.</summary>
internal sealed class SequencingStage
{
    public readonly Motion Motion;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private readonly TripRecorder _recorder;
    private readonly Retained _retained;
    private readonly Orders _orders = new();
    private readonly PumpSequence[] _sequences;
    private readonly InletValve? _inlet;
    private readonly Trimmer _trimmer;
    private readonly Turns _turns;
    private readonly Relays _relays;
    private long _renewStartsAtMs = PulseBudget.BucketMs;

    /// <param name="estimate">Each valve's driver is wired to that valve's position in it.</param>
    public SequencingStage(
        StationModel model, Estimate estimate, EventJournal journal, TripRecorder recorder, Retained retained)
    {
        _model = model;
        _settings = model.Settings;
        _journal = journal;
        _recorder = recorder;
        _retained = retained;
        _sequences = new PumpSequence[_settings.PumpCount];
        var pumps = new PumpMotion[_settings.PumpCount];
        for (int i = 0; i < pumps.Length; i++)
        {
            _sequences[i] = new PumpSequence(model.Pumps[i], i, estimate.Pumps[i].Valve, _orders, journal, retained);
            pumps[i] = _sequences[i].Pump;
        }

        _inlet = estimate.Inlet == null ? null : new InletValve(_settings, estimate.Inlet, journal);
        _trimmer = new Trimmer(model, _sequences, _orders);
        _turns = new Turns(_sequences, _orders, journal);
        _relays = new Relays(_settings, journal);
        Motion = new Motion(pumps, _inlet?.Driver);
    }

    /// <summary>Runs the pumps' timers on to now, so that the stages read them as they are.</summary>
    /// <param name="seconds">The whole seconds that the station's clock has just moved.</param>
    public void PassTime(int elapsedMs, int seconds, Conditions previousConditions)
    {
        PumpMotion[] pumps = Motion.Pumps;
        for (int i = 0; i < pumps.Length; i++)
        {
            PumpMotion pump = pumps[i];
            if (pump.MotorOn)
            {
                pump.OnMs += pump.OnMs < IntMath.ForeverMs ? elapsedMs : 0;
                pump.OnS += seconds;
                pump.OffMs = pump.RestMs = 0;
            }
            else
            {
                pump.OnMs = pump.OnS = 0;
                pump.OffMs += pump.OffMs < IntMath.ForeverMs ? elapsedMs : 0;
                pump.RestMs = IntMath.Timed(pump.RestMs, !previousConditions.Pumps[i].Reversed, elapsedMs);
            }
        }

        for (; _journal.UptimeMs >= _renewStartsAtMs; _renewStartsAtMs += PulseBudget.BucketMs)
        {
            _inlet?.Driver.RenewStarts();
            foreach (PumpSequence sequence in _sequences)
            {
                sequence.Valve?.RenewStarts();
            }
        }
    }

    /// <summary>Lowers one running pump's flow at once, for a test.</summary>
    public void StepDown(int index, int progress)
    {
        _sequences[index].Shaper.Move(-progress);
        Motion.Stepped = true;
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits, Call call,
        Roster roster, Requests requests)
    {
        Motion motion = Motion;
        motion.Cut = motion.Stepped = _orders.HeldForLong = false;
        GiveOrders(estimate, conditions, permits);
        _orders.Metered = readings.FlowLoop.Usable;
        WorkAuxiliaries(elapsedMs, estimate.Suction, conditions, permits);
        bool anyOutOfPlace = TripAndTakeRequests(conditions, permits, roster);
        bool staggered = (motion.Cut ? 0 : estimate.Surge.SinceMoveMs) >= _settings.StaggerMs;
        if (_model.Zone == null)
        {
            TrimFlow(elapsedMs, staggered, estimate, permits, call, roster);
        }
        else
        {
            motion.CommandedMlPerS = ZoneDrives.Order(_sequences, call, _orders);
        }

        if (anyOutOfPlace)
        {
            int fillingLiftMm = conditions.Filling ? LiftMm(readings.MainHead, estimate.Suction) : -1;
            _turns.Give(roster, conditions, motion, estimate.Flow.Moving, staggered, fillingLiftMm);
        }

        for (int i = 0; i < _sequences.Length; i++)
        {
            PumpSequence sequence = _sequences[i];
            sequence.Scan(
                elapsedMs, roster.Pumps[i], permits.Pumps[i], conditions.Pumps[i], estimate.Pumps[i].FlowMlPerS,
                requests.Pumps[i].TestingValve);
            motion.Cut |= sequence.CutBy != Reason.None;
        }

        motion.HasHeld = _orders.Held;
        motion.HeldForLong = _orders.HeldForLong;
        _orders.OffDesign |= motion.HeldForLong;
        if (motion.Cut)
        {
            RecordCuts();
        }

        _relays.Propose(readings, estimate.Suction, permits, requests.InvertedRelays, motion);
    }

    private void GiveOrders(Estimate estimate, Conditions conditions, Permits permits)
    {
        Orders orders = _orders;

        // Once the line has been opened on a weld, every starter drops out, through no fault of its own.
        bool lineOpened = permits.OpenLineAfterStop && !Motion.LineClosed;
        orders.Trip = permits.Trip == Reason.None && lineOpened ? Reason.ContactorWelded : permits.Trip;
        orders.Together = permits.StopTogether;
        orders.SkipStagger = permits.SkipStagger;
        orders.ValvesFree = conditions.ActuatorsFree;
        orders.Cautious = conditions.AirLost || conditions.Filling;
        orders.Delivering = estimate.Flow.Delivering;

        // A stop that protects something does not wait for the head.
        HeadEstimate head = estimate.Head;
        bool paced = head.Paces && !permits.StopTogether && !permits.SkipStagger && !permits.OpenLineAfterStop;
        orders.Paced = paced;
        orders.FlowMlPerS = estimate.Flow.TotalMlPerS;
        orders.ExcessMlPerS = orders.FlowMlPerS - estimate.Flow.ExpectedMlPerS;
        orders.RisePercent = paced ? head.RisePercent : 0;
        orders.FallPercent = paced ? head.FallPercent : 0;
    }

    private void WorkAuxiliaries(int elapsedMs, SuctionEstimate tank, Conditions conditions, Permits permits)
    {
        if (_inlet != null)
        {
            bool stopped = _retained.RemoteStop && _sequences.Length == 0;
            _inlet.Scan(elapsedMs, tank, conditions.ActuatorsFree, stopped, permits.Faults.Has(Reason.InletValveStuck));
            Motion.InletMoving = !_inlet.AtRest();
        }

        bool compress = conditions.AirWanted && conditions.ActuatorsFree && _settings.HasCompressor;
        if (compress != Motion.CompressorOn)
        {
            Motion.CompressorOn = compress;
            _journal.Add(EventKind.CompressorChanged, Reason.None, -1, compress ? 1 : 0);
        }
    }

    // Returns whether any pump is left on that is not wanted, or off that is.
    private bool TripAndTakeRequests(Conditions conditions, Permits permits, Roster roster)
    {
        bool anyTrip = _orders.Trip != Reason.None || permits.TrippedPumps != 0;
        bool anyOutOfPlace = false;
        for (int i = 0; i < _sequences.Length; i++)
        {
            PumpSequence sequence = _sequences[i];
            PumpMotion pump = sequence.Pump;
            PumpRequest request = roster.Pumps[i];
            PumpConditions found = conditions.Pumps[i];
            if (found.RunsAway)
            {
                Runaways.TakeOver(_model.Pumps[i], sequence, _orders);
            }
            else if (!request.Wanted)
            {
                pump.Refusal = Reason.None;
            }
            else if (request.Cap != PumpRequest.SameCap)
            {
                pump.Cap = request.Cap;
            }

            if (anyTrip || found.DroppedOut || found.LowFlowSpent)
            {
                sequence.TripIfDue(request, permits.Pumps[i], found);
                Motion.Cut |= sequence.CutBy != Reason.None;
            }

            anyOutOfPlace |= request.Wanted != pump.MotorOn;
        }

        return anyOutOfPlace;
    }

    // The lower of what the set point asks for and what the limits allow counts.
    private void TrimFlow(int elapsedMs, bool staggered, Estimate estimate, Permits permits, Call call, Roster roster)
    {
        bool regulating = call.Trim < permits.Flow.Trim;
        int trim = regulating ? call.Trim : permits.Flow.Trim;
        _orders.FlowReached = trim < Trim.Hold;
        _orders.PauseBelowProgress = 0;
        if (_orders.Delivering > 0 && _model.AnyThrottles)
        {
            bool settled = staggered && !estimate.Flow.Moving && _orders.RisePercent <= _settings.HoldPercent;
            bool floored = !regulating && permits.Flow.FloorMlPerS > 0;
            _trimmer.Scan(elapsedMs, trim, floored, settled, estimate, permits, roster);
        }
    }

    private int LiftMm(Reading mainHead, SuctionEstimate suction) =>
        IntMath.Max(0, mainHead.Value - _settings.SuctionFloorMm - suction.LevelMm);

    private void RecordCuts()
    {
        foreach (PumpSequence sequence in _sequences)
        {
            if (sequence.CutBy != Reason.None)
            {
                _recorder.Trigger(_journal, sequence.CutBy, _orders.Delivering);
                sequence.CutBy = Reason.None;
            }
        }
    }
}
