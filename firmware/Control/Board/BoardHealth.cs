using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>
/// How well the board keeps time: the worst figures of the present or last run of the pumps, and before the first,
/// since the first feed. Once pumps have run, rest does not count, since that is when the board stalls on purpose.
/// </summary>
internal sealed class BoardHealth
{
    /// <summary>After the last collection, or 0 where nothing collects.</summary>
    public int FreeHeapBytes;

    private long _longestScanMs;
    private long _longestFeedGapMs;
    private long _oldestSampleMs;
    private long _fedMs = -1;
    private bool _wasAtRest = true;
    private bool _hasRun;

    /// <param name="sampleAgeMs">The greatest age that a fast sample has reached since the last call.</param>
    public void NoteScan(long beganMs, long endedMs, bool fed, bool atRest, long sampleAgeMs)
    {
        if (_wasAtRest && !atRest)
        {
            _longestScanMs = _longestFeedGapMs = _oldestSampleMs = 0;
            _hasRun = true;
        }
        else if (_fedMs >= 0 && (!_wasAtRest || !_hasRun))
        {
            long scanMs = endedMs - beganMs;
            long feedGapMs = endedMs - _fedMs;
            _longestScanMs = scanMs > _longestScanMs ? scanMs : _longestScanMs;
            _longestFeedGapMs = feedGapMs > _longestFeedGapMs ? feedGapMs : _longestFeedGapMs;
            _oldestSampleMs = sampleAgeMs > _oldestSampleMs ? sampleAgeMs : _oldestSampleMs;
        }

        _wasAtRest = atRest;
        _fedMs = fed ? endedMs : _fedMs;
    }

    public void Describe(StationStatus status)
    {
        status.LongestScanMs = Bounded(_longestScanMs);
        status.LongestFeedGapMs = Bounded(_longestFeedGapMs);
        status.OldestSampleMs = Bounded(_oldestSampleMs);
        status.FreeHeapBytes = FreeHeapBytes;
    }

    private static int Bounded(long ms) => ms < int.MaxValue ? (int)ms : int.MaxValue;
}
