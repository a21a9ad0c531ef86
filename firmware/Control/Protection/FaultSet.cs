using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>
/// The faults of the station or of one pump. Each scan the checks report what is present. A fault stays active until its
/// cause has gone and then, if it latches, until a reset, or otherwise until a hold-off has passed.
/// </summary>
internal sealed class FaultSet
{
    private const int HoldOffMs = 10_000;

    // These causes vanish as soon as the pump stops, so only another try can tell whether they have really gone.
    private const long RetriedLater = Faults.Pump & ~(1L << (int)Reason.PumpUnproven)
        | 1L << (int)Reason.SuctionLost | 1L << (int)Reason.Burst | 1L << (int)Reason.HighPressure | 1L << (int)Reason.OutletShut
        | 1L << (int)Reason.FillFailed | 1L << (int)Reason.InletValveStuck;

    public long Active;

    /// <summary>Those that became active in this scan.</summary>
    public long Raised;

    /// <summary>The fault that came first of those that stop pumps, until all of them have gone.</summary>
    public Reason First;

    /// <summary>What the checks found in the last scan.</summary>
    public long WasPresent;

    private readonly Context _context;
    private readonly Latches _latches;
    private readonly int _pump;
    private readonly long _latching;
    private readonly long _enabled;
    private readonly long[] _goneAtMs = new long[63];
    private long _present;
    private long _nextClearMs;

    public FaultSet(Context context, int pump, Latches latches, long latching, long disabled)
    {
        _context = context;
        _pump = pump;
        _latches = latches;
        _latching = latching | Faults.AlwaysLatching;
        _enabled = ~disabled;
        Active = latches.Mask;
        First = latches.First;
    }

    public void Report(Reason fault) => _present |= 1L << (int)fault;

    public bool Has(Reason fault) => (Active >> (int)fault & 1) != 0;

    /// <summary>Ends a scan's reports.</summary>
    public void Update()
    {
        long present = _present & _enabled;
        long gone = WasPresent & ~present;
        _present = 0;
        WasPresent = present;
        Raised = present & ~Active;
        long waiting = Active & ~present & ~_latching;
        if ((Raised | gone) != 0 || waiting != 0 && _context.Journal.UptimeMs >= _nextClearMs)
        {
            Change(gone, waiting);
        }
    }

    /// <summary>Clears, of the faults in a mask, every one whose cause has gone.</summary>
    public void Reset(long mask) => Clear(Active & mask & ~WasPresent);

    /// <summary>Clears every fault that is not held in flash.</summary>
    public void Retire() => Clear(Active & ~_latches.Mask);

    private void Change(long gone, long waiting)
    {
        long nowMs = _context.Journal.UptimeMs;
        long due = 0;
        _nextClearMs = long.MaxValue;
        for (int bit = 1; bit < 63 && (Raised | gone | waiting) >> bit != 0; bit++)
        {
            long fault = 1L << bit;
            _goneAtMs[bit] = (gone & fault) != 0 ? nowMs : _goneAtMs[bit];
            if ((Raised & fault) != 0)
            {
                bool first = First == Reason.None && (fault & Faults.Alarms) == 0;
                First = first ? (Reason)bit : First;
                _context.Journal.Add(EventKind.FaultRaised, (Reason)bit, _pump, first ? 1 : 0);
            }
            else if ((waiting & fault) != 0)
            {
                long clearMs = _goneAtMs[bit] + ((fault & RetriedLater) != 0 ? _context.Settings.RetryMs : HoldOffMs);
                due |= nowMs >= clearMs ? fault : 0;
                _nextClearMs = nowMs < clearMs && clearMs < _nextClearMs ? clearMs : _nextClearMs;
            }
        }

        Active |= Raised;
        Clear(due);
    }

    private void Clear(long faults)
    {
        for (int bit = 1; bit < 63 && faults >> bit != 0; bit++)
        {
            if ((faults >> bit & 1) != 0)
            {
                _context.Journal.Add(EventKind.FaultCleared, (Reason)bit, _pump, 0);
            }
        }

        Active &= ~faults;
        First = (Active & ~Faults.Alarms) == 0 ? Reason.None : First;
        if ((Active & _latching) != _latches.Mask)
        {
            _latches.Mask = Active & _latching;
            _latches.First = (_latches.Mask & ~Faults.Alarms) == 0 ? Reason.None : First;
            _context.Retained.Changed();
        }
    }
}
