using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.FaultHandling;

/// <summary>What follows from the conditions? The fault table and the limits on the flow say.</summary>
internal sealed class FaultStage
{
    public readonly Permits Permits;

    private readonly StationModel _model;
    private readonly EventJournal _journal;
    private readonly TripRecorder _recorder;
    private readonly FaultSet _station;
    private readonly FaultSet[] _pumps;
    private readonly FlowLimiter _limiter;
    private readonly long _enabled;
    private readonly long _usualStops = ~FaultTable.With(Effect.Alarm);
    private readonly long _stopsTogether = FaultTable.With(Effect.StopTogether);
    private readonly long _trips = FaultTable.With(Effect.Trip) | FaultTable.With(Effect.TripAndOpenLine);
    private readonly long _opensLine = FaultTable.With(Effect.TripAndOpenLine);
    private readonly long _opensLineAfterStop = FaultTable.With(Effect.StopThenOpenLine);
    private readonly long _onSiteOnly = FaultTable.With(Ending.ResetOnSite);
    private long _stops = ~FaultTable.With(Effect.Alarm);

    /// <param name="disabledFaults">Faults that are never raised, so that the bench can show that it misses them.</param>
    public FaultStage(
        StationModel model, EventJournal journal, TripRecorder recorder, Retained retained, long disabledFaults)
    {
        StationSettings settings = model.Settings;
        _model = model;
        _journal = journal;
        _recorder = recorder;
        _enabled = ~disabledFaults;
        _station = new FaultSet(settings, -1, journal, retained);
        _pumps = new FaultSet[settings.PumpCount];
        var permits = new PumpPermit[settings.PumpCount];
        for (int i = 0; i < permits.Length; i++)
        {
            _pumps[i] = new FaultSet(settings, i, journal, retained);
            permits[i] = new PumpPermit(_pumps[i]);
        }

        _limiter = new FlowLimiter(model);
        Permits = new Permits(_station, permits);
    }

    /// <summary>Journals the end of the faults that the next controller does not inherit.</summary>
    public void Retire()
    {
        _station.Retire();
        foreach (FaultSet pump in _pumps)
        {
            pump.Retire();
        }
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Requests requests,
        Motion previousMotion)
    {
        if (estimate.Well != null)
        {
            _stops = estimate.Well.OnFloats && !requests.Testing ? _usualStops & ~FaultTable.Doubts : _usualStops;
        }

        long reset = requests.ResetOnSite ? -1 : requests.Reset ? ~_onSiteOnly : 0;
        Permits.Healthy = true;
        Permits.AnyOutOfService = false;
        Permits.TrippedPumps = 0;
        for (int i = 0; i < _pumps.Length; i++)
        {
            long present = conditions.Pumps[i].Present;
            if ((present | _pumps[i].Active) != 0)
            {
                _pumps[i].Update(present & _enabled, reset);
                PermitPump(i);
            }
        }

        long raised = _station.Update(conditions.Present & _enabled, reset);
        if ((raised & _stopsTogether) != 0)
        {
            _recorder.Trigger(_journal, Faults.Gravest(raised & _stopsTogether), estimate.Flow.Delivering);
        }

        PermitStation(estimate.Suction.MarginMm, conditions.FarRefusal);
        Permits.EmergencyRun = requests.EmergencyLeftMs > 0;
        if (Permits.EmergencyRun)
        {
            PermitEmergencyRun(conditions);
        }

        if (_pumps.Length > 0)
        {
            _limiter.Scan(elapsedMs, readings, estimate, conditions, previousMotion, Permits);
        }
    }

    private void PermitStation(int npshMarginMm, Reason farRefusal)
    {
        Permits permits = Permits;
        long active = _station.Active;
        permits.Healthy &= active == 0;
        permits.Trip = (active & _trips) != 0 ? Faults.Gravest(active & _trips) : Reason.None;
        permits.OpenLine = (active & _opensLine) != 0;
        permits.OpenLineAfterStop = (active & _opensLineAfterStop) != 0;

        // A float valve that has shut is no fault, but it holds the pumps back as a shut outlet does.
        permits.StopTogether = (active & _stopsTogether) != 0 || farRefusal == Reason.WaitingForTrial;
        permits.SkipStagger = npshMarginMm < _model.Settings.NpshMarginMm / 2 && _model.Throttles
            && _station.Has(Reason.NpshLow);
        permits.Refusal = (active & _stops) == 0 ? farRefusal
            : _station.Has(_station.First) ? _station.First
            : Faults.Gravest(active & _stops);
    }

    private void PermitEmergencyRun(Conditions conditions)
    {
        for (int i = 0; i < _pumps.Length; i++)
        {
            long standing = (_station.Active | _pumps[i].Active) & _stops & ~conditions.Passable;
            Permits.Pumps[i].EmergencyRefusal = standing != 0 ? Faults.Gravest(standing) : conditions.SoundFarRefusal;
        }
    }

    private void PermitPump(int index)
    {
        PumpPermit permit = Permits.Pumps[index];
        long active = _pumps[index].Active;
        permit.Trip = Faults.Gravest(active & _trips);
        permit.OutOfService = (active & _stops) != 0;
        Permits.TrippedPumps |= permit.Trip != Reason.None ? 1 << index : 0;
        Permits.AnyOutOfService |= permit.OutOfService;
        Permits.Healthy &= active == 0;
    }
}
