using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>Compares head and flow with the system curve, to tell a burst, a shut outlet and a drained main apart.</summary>
internal sealed class MainWatch
{
    private const int ConfirmMs = 10_000;
    private const int HighConfirmMs = 2000;

    /// <summary>Whether the main is shut at its far end. The far tank decides whether that is a fault or a full tank.</summary>
    public bool OutletShut;

    /// <summary>Whether the head is above the system curve.</summary>
    public bool HeadHigh;

    public bool Filling;

    /// <summary>Whether the head at rest is low, and has not yet been so for long enough to tell.</summary>
    public bool Undecided;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private int _burstMs;
    private int _shutMs;
    private int _highMs;
    private int _lowAtRestMs;
    private int _fullAtRestMs;
    private int _sinceDeliveryMs = IntMath.ForeverMs;
    private long _fillingMs;
    private long _pressureBackMs;
    private bool _fillPermitted;
    private bool _heldLowFlow;

    public MainWatch(Context context)
    {
        _context = context;
        _settings = context.Settings;
    }

    /// <summary>A pump has used up its time below minimum flow against a high head.</summary>
    public void HeldLowFlow() => _heldLowFlow = true;

    /// <summary>A reset is the operator's word that a main which the station cannot throttle is throttled by hand.</summary>
    public void Reset()
    {
        _fillPermitted = Filling;
        _fillingMs = 0;
    }

    public void Scan(int elapsedMs)
    {
        LoopSensor head = _context.Sensors.MainHead;
        Flows flows = _context.Flows;
        if (flows.Delivering == 0)
        {
            _burstMs = _shutMs = _highMs = 0;
            HeadHigh = false;
        }
        else
        {
            WatchDelivery(head, flows, elapsedMs);
        }

        OutletShut = _shutMs == ConfirmMs || _heldLowFlow;
        _heldLowFlow = false;
        WatchFilling(head, flows, elapsedMs);
    }

    private void WatchDelivery(LoopSensor head, Flows flows, int elapsedMs)
    {
        SurgeLockout lockout = _context.Lockout;
        bool metered = _context.Sensors.FlowUsable;
        int frictionMm = IntMath.ScaleBySquare(_settings.FrictionMm, flows.TotalMlPerS, _context.DutyFlowMlPerS);
        bool pastTrip = lockout.SinceTripMs > 2 * _settings.PeriodMs;
        bool steady = lockout.SinceMoveMs > 2 * _settings.PeriodMs;

        // While a stroke's wave runs, only a head far outside the surge band means anything.
        int leastMm = _settings.StaticLowMm - _settings.HeadToleranceMm + (steady ? frictionMm / 2 : -_settings.SurgeBelowMm * 3 / 2);
        bool flowHigh = flows.TotalMlPerS >= flows.ExpectedMlPerS - flows.ExpectedMlPerS / 10;
        _burstMs = IntMath.Leaky(_burstMs, head.Usable && pastTrip && !Filling && flowHigh && head.Value < leastMm, elapsedMs, ConfirmMs);
        if (_burstMs == ConfirmMs)
        {
            _context.Faults.Report(Reason.Burst);
        }

        HeadHigh = head.Usable && head.Value > (metered ? _settings.StaticHighMm + frictionMm * 4 / 3 + _settings.HeadToleranceMm : _settings.FullHeadMm);
        bool belowMinimum = flows.TotalMlPerS < flows.Delivering * _settings.MinFlowMlPerS;
        bool flowLow = flows.TotalMlPerS < flows.ExpectedMlPerS * 6L / 10 || belowMinimum && _settings.Shaping != Shaping.Speed;
        bool wellOpen = metered && belowMinimum && _settings.Shaping != Shaping.None && flows.ExpectedMlPerS > 2L * flows.Delivering * _settings.MinFlowMlPerS;
        bool signs = metered ? flowLow && (HeadHigh || !head.Usable) : HeadHigh;
        _shutMs = IntMath.Leaky(_shutMs, signs && (steady || wellOpen && pastTrip) && AnyPumpPresses(), elapsedMs, ConfirmMs);

        _highMs = IntMath.Leaky(_highMs, head.Usable && pastTrip && head.Value > _settings.HighHeadMm, elapsedMs, HighConfirmMs);
        if (_highMs == HighConfirmMs)
        {
            _context.Faults.Report(Reason.HighPressure);
        }
    }

    // A low flow is the pump's fault, not the outlet's, unless a pump makes its pressure.
    private bool AnyPumpPresses()
    {
        foreach (Pump pump in _context.Pumps)
        {
            if (pump.Delivering && pump.Watch.Proved)
            {
                return true;
            }
        }

        return false;
    }

    private void WatchFilling(LoopSensor head, Flows flows, int elapsedMs)
    {
        bool low = head.Usable && head.Value < _settings.StaticLowMm - _settings.HeadToleranceMm;
        bool atRest = flows.MotorsOn == 0;
        _lowAtRestMs = IntMath.Timed(_lowAtRestMs, atRest && low, elapsedMs);
        Undecided = _lowAtRestMs > 0 && !Filling;
        if (!Filling)
        {
            // No swing stays low for this long.
            _sinceDeliveryMs = IntMath.Timed(_sinceDeliveryMs, flows.Delivering == 0, elapsedMs);
            if (_lowAtRestMs > 2 * _settings.PeriodMs + ConfirmMs)
            {
                // A main takes hours to drain through its leaks. One that is empty as soon as the pumps stop has burst.
                if (_sinceDeliveryMs < 2 * _lowAtRestMs && !_context.AnyPumpHas(Reason.ReverseFlow))
                {
                    _context.Faults.Report(Reason.Burst);
                }

                SetFilling(true);
            }

            return;
        }

        _fullAtRestMs = IntMath.Timed(_fullAtRestMs, atRest && head.Usable && head.Value >= _settings.StaticLowMm, elapsedMs);
        if (flows.Delivering > 0)
        {
            _fillingMs += elapsedMs;
            _pressureBackMs = low ? 0 : _pressureBackMs + elapsedMs;
        }

        if (_pressureBackMs > _settings.FillTailS * 1000L || _fullAtRestMs > _settings.PeriodMs + ConfirmMs)
        {
            SetFilling(false);
        }
        else if (_fillingMs > _settings.FillTimeoutS * 1000L)
        {
            _context.Faults.Report(Reason.FillFailed);
            _fillingMs = 0;
        }
        else if (_settings.Shaping == Shaping.None && !_fillPermitted)
        {
            _context.Faults.Report(Reason.MainDrained);
        }
    }

    private void SetFilling(bool filling)
    {
        Filling = filling;
        _fillPermitted = false;
        _fillingMs = _pressureBackMs = 0;
        _context.Journal.Add(EventKind.FillingChanged, Reason.Filling, -1, filling ? 1 : 0);
    }
}
