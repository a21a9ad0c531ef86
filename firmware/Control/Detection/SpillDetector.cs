using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Confirms a wet well's spill, and journals its time and volume when it ends.</summary>
internal sealed class SpillDetector
{
    private const int ConfirmMs = 5000;

    private readonly EventJournal _journal;
    private long _lastedMs;
    private long _spiltMl;

    public SpillDetector(EventJournal journal) => _journal = journal;

    /// <summary>Whether the well spills.</summary>
    public bool Look(int elapsedMs, WellEstimate well, FlowEstimate flow)
    {
        // A level that stands at the overflow shows no inflow, so the last that it showed is used. What the pumps take
        // beyond that counts against the volume: it is the water that stood between the alarm and the overflow.
        if (well.Spilling)
        {
            int pumpedMlPerS = flow.MotorsOn > 0 ? flow.TotalMlPerS : 0;
            _lastedMs += elapsedMs;
            _spiltMl += (long)(IntMath.Max(0, well.InflowMlPerS) - pumpedMlPerS) * elapsedMs / 1000;
            return _lastedMs > ConfirmMs;
        }

        if (_lastedMs > ConfirmMs)
        {
            _journal.Add(EventKind.SpillTimed, Reason.None, -1, Thousands(_lastedMs));
            _journal.Add(EventKind.SpillEstimated, Reason.None, -1, Thousands(_spiltMl));
        }

        _lastedMs = _spiltMl = 0;
        return false;
    }

    private static int Thousands(long value) =>
        value < 0 ? 0 : value / 1000 < int.MaxValue ? (int)(value / 1000) : int.MaxValue;
}
