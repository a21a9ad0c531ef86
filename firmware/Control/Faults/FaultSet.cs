using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.FaultHandling;

/// <summary>Raises and ends the faults of the station or of one pump, as the fault table says.</summary>
internal sealed class FaultSet : ActiveFaults
{
    private const int HoldOffMs = 10_000;

    private readonly EventJournal _journal;
    private readonly Retained _retained;
    private readonly Latches _latches;
    private readonly int _pump;
    private readonly int _retryMs;
    private readonly long _latching;
    private readonly long _stopping = ~FaultTable.With(Effect.Alarm);
    private readonly long[] _endsAtMs = new long[FaultTable.Size];
    private long _nextEndMs;

    /// <param name="pump">The pump's index, or -1 for the station.</param>
    public FaultSet(StationSettings settings, int pump, EventJournal journal, Retained retained)
    {
        long chosen = pump < 0 ? settings.StationLatches : (long)settings.PumpLatches << Faults.FirstPumpBit;
        _journal = journal;
        _retained = retained;
        _latches = pump < 0 ? retained.Latches : retained.Pumps[pump].Latches;
        _pump = pump;
        _retryMs = settings.RetryMs;
        _latching = chosen | FaultTable.With(Ending.Reset) | FaultTable.With(Ending.ResetOnSite);
        Active = _latches.Mask;
        First = _latches.First;

        // A fault that was latched under other settings counts as gone since the boot.
        ScheduleEnds(Active, 0);
    }

    /// <summary>Takes the faults whose cause is present, and returns those that this raises.</summary>
    /// <param name="reset">The faults that are to end now if their cause has gone.</param>
    public long Update(long present, long reset)
    {
        long raised = present & ~Active;
        long gone = Present & ~present;
        long ending = Active & ~present & ~_latching;
        Present = present;
        if (gone != 0)
        {
            ScheduleEnds(gone, _journal.UptimeMs);
        }

        if ((raised | reset) != 0 || ending != 0 && _journal.UptimeMs >= _nextEndMs)
        {
            Raise(raised);
            Clear(Due(ending) | Active & ~present & reset);
        }

        return raised;
    }

    /// <summary>How long a fault whose cause has gone will still stand, or 0 if time does not end it.</summary>
    public int LeftMs(Reason fault) =>
        (Faults.Bit(fault) & Active & ~Present & ~_latching) == 0
            ? 0
            : (int)(_endsAtMs[(int)fault] - _journal.UptimeMs);

    /// <summary>Clears every fault that is not held in flash.</summary>
    public void Retire() => Clear(Active & ~_latches.Mask);

    private void ScheduleEnds(long faults, long goneAtMs)
    {
        for (int bit = 1; faults >> bit != 0; bit++)
        {
            if ((faults >> bit & 1) != 0)
            {
                bool retried = FaultTable.Endings[bit] is Ending.Retry or Ending.ResetOrRetry;
                _endsAtMs[bit] = goneAtMs + (retried ? _retryMs : HoldOffMs);
            }
        }

        _nextEndMs = 0;
    }

    // Also finds when the next is due, so that the scans until then need not look.
    private long Due(long ending)
    {
        long due = 0;
        _nextEndMs = long.MaxValue;
        for (int bit = 1; ending >> bit != 0; bit++)
        {
            if ((ending >> bit & 1) == 0)
            {
                continue;
            }

            if (_journal.UptimeMs >= _endsAtMs[bit])
            {
                due |= 1L << bit;
            }
            else if (_endsAtMs[bit] < _nextEndMs)
            {
                _nextEndMs = _endsAtMs[bit];
            }
        }

        return due;
    }

    private void Raise(long faults)
    {
        for (int bit = 1; faults >> bit != 0; bit++)
        {
            if ((faults >> bit & 1) != 0)
            {
                bool first = First == Reason.None && (_stopping >> bit & 1) != 0;
                First = first ? (Reason)bit : First;
                _journal.Add(EventKind.FaultRaised, (Reason)bit, _pump, first ? 1 : 0);
            }
        }

        Active |= faults;
    }

    private void Clear(long faults)
    {
        for (int bit = 1; faults >> bit != 0; bit++)
        {
            if ((faults >> bit & 1) != 0)
            {
                _journal.Add(EventKind.FaultCleared, (Reason)bit, _pump, 0);
            }
        }

        Active &= ~faults;
        First = (Active & _stopping) == 0 ? Reason.None : First;
        long latched = Active & _latching;
        if (latched != _latches.Mask)
        {
            _latches.Mask = latched;
            _latches.First = (latched & _stopping) == 0 ? Reason.None : First;
            _retained.Changed();
        }
    }
}
