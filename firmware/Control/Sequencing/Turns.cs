using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Lets one pump start or stop at a time, stops before starts, and journals why a start must wait.</summary>
internal sealed class Turns
{
    private const int RepeatAfterMs = 600_000;

    private readonly PumpSequence[] _sequences;
    private readonly Orders _orders;
    private readonly EventJournal _journal;
    private long _journalled;
    private long _journalledAtMs;

    public Turns(PumpSequence[] sequences, Orders orders, EventJournal journal)
    {
        _sequences = sequences;
        _orders = orders;
        _journal = journal;
    }

    /// <param name="moving">Whether a pump was starting or stopping as the scan began.</param>
    /// <param name="staggered">Whether the wave of the last move has had its time.</param>
    /// <param name="fillingLiftMm">While the main is filling, its head over the suction; otherwise -1.</param>
    public void Give(Roster roster, Conditions conditions, Motion motion, bool moving, bool staggered, int fillingLiftMm)
    {
        bool busy = moving;
        bool mayStop = !moving && (staggered || _orders.SkipStagger);
        for (int i = 0; i < _sequences.Length; i++)
        {
            if (motion.Pumps[i].Step != PumpStep.Running || roster.Pumps[i].Wanted)
            {
                continue;
            }

            busy = true;
            if (mayStop || _orders.Together || Runaways.MustCloseWithAnother(i, conditions, motion))
            {
                _sequences[i].Close(roster.Pumps[i].Why, 0);
                mayStop = false;
            }
        }

        for (int i = 0; i < _sequences.Length; i++)
        {
            PumpMotion pump = motion.Pumps[i];
            PumpRequest request = roster.Pumps[i];
            if (!request.Wanted || pump.MotorOn || pump.Step == PumpStep.Starting)
            {
                continue;
            }

            Reason refusal = busy ? Reason.OtherPumpMoving : motion.Cut ? Reason.SurgeLockout : request.StartRefusal;
            if (refusal == Reason.None)
            {
                _sequences[i].Start(request.Why, fillingLiftMm);
                busy = true;
            }
            else if (refusal != pump.Refusal)
            {
                pump.Refusal = refusal;
                Journal(i, refusal);
            }
        }
    }

    // The same refusal is not journalled over and over.
    private void Journal(int index, Reason refusal)
    {
        long nowMs = _journal.UptimeMs;
        long bit = 1L << ((int)refusal & 63);
        _journalled = nowMs - _journalledAtMs > RepeatAfterMs ? 0 : _journalled;
        if (refusal != Reason.OtherPumpMoving && (_journalled & bit) == 0)
        {
            _journalled |= bit;
            _journalledAtMs = nowMs;
            _journal.Add(EventKind.StartRefused, refusal, index, 0);
        }
    }
}
