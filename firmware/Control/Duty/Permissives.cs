using PumpController.Control.Protection;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Duty;

/// <summary>What must hold for a pump to run and to start, whoever asks: the control, the panel or the host.</summary>
internal sealed class Permissives
{
    private const int RepeatAfterMs = 600_000;

    /// <summary>Why no pump may run, or None.</summary>
    public Reason StationRefusal;

    /// <summary>The most pumps that may run, and why no more.</summary>
    public int PumpsAllowed;

    public Reason LimitReason;

    /// <summary>Whether new settings are about to be applied.</summary>
    public bool SettingsPending;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private readonly Suction _suction;
    private readonly FlowLimiter _limiter;
    private readonly MainWatch _main;
    private long _journalledMask;
    private long _journalledAtMs;

    public Permissives(Context context, Suction suction, FlowLimiter limiter, MainWatch main)
    {
        _context = context;
        _settings = context.Settings;
        _suction = suction;
        _limiter = limiter;
        _main = main;
    }

    public void Scan(Reason farRefusal)
    {
        FaultSet faults = _context.Faults;
        long stopping = faults.Active & Faults.Station;
        StationRefusal = stopping == 0 ? farRefusal : faults.Has(faults.First) ? faults.First : Faults.Gravest(stopping);
        bool bySuction = _suction.PumpsAllowed < _limiter.PumpsAllowed;
        PumpsAllowed = bySuction ? _suction.PumpsAllowed : _limiter.PumpsAllowed;
        LimitReason = bySuction ? Reason.NpshLow : PumpsAllowed < _settings.DutyCount ? _limiter.LimitReason() : Reason.Standby;
    }

    /// <summary>Why a pump may not run at all, or None.</summary>
    public Reason RefusesRun(Pump pump) =>
        (pump.Faults.Active & Faults.Pump) != 0 ? pump.Faults.First
        : StationRefusal != Reason.None ? StationRefusal
        : pump.Mode == PumpMode.Off ? Reason.SelectorOff
        : pump.Mode == PumpMode.RemoteStop ? Reason.RemoteStop
        : Reason.None;

    /// <summary>Why this pump is not ready to start, though another might be, or None.</summary>
    public Reason NotReady(Pump pump) =>
        pump.Step != PumpStep.Stopped || pump.Valve is { IsShut: false } ? Reason.ValveNotShut
        : pump.RestMs < _settings.MinRestMs || pump.Watch.MayBeReversed ? Reason.MinimumRest
        : !pump.Retained.MayStart(_context.Retained.ClockS, _settings.StartsPerHour) ? Reason.StartsPerHour
        : pump.Valve != null && pump.Valve.Budget.Left <= 2 * _settings.StrokePulses ? Reason.ValveStartsPerHour
        : Reason.None;

    /// <summary>Why a wanted pump may not start now, or None.</summary>
    public Reason RefusesStart(Pump pump)
    {
        int running = _context.Flows.MotorsOn;
        Reason refusal = !_context.Lockout.Calm || _main.Undecided ? Reason.SurgeLockout
            : running >= PumpsAllowed ? LimitReason
            : SettingsPending && running == 0 ? Reason.SettingsPending
            : NotReady(pump);
        return refusal != Reason.None ? refusal : _suction.RefusesStart(running + 1, _limiter.LimitMlPerS);
    }

    /// <summary>Journals a refusal, but not the same one over and over.</summary>
    public void Journal(Pump pump, Reason refusal)
    {
        long nowMs = _context.Journal.UptimeMs;
        long bit = 1L << ((int)refusal & 63);
        _journalledMask = nowMs - _journalledAtMs > RepeatAfterMs ? 0 : _journalledMask;
        if (refusal != Reason.OtherPumpMoving && (_journalledMask & bit) == 0)
        {
            _journalledMask |= bit;
            _journalledAtMs = nowMs;
            _context.Journal.Add(EventKind.StartRefused, refusal, pump.Index, 0);
        }
    }
}
