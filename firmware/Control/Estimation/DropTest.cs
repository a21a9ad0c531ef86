namespace PumpController.Control.Estimation;

/// <summary>
/// Measures a closed zone's demand with no meter. The pumps are slowed until their check valves shut. The vessel then
/// feeds the zone alone, and the head falls at the demand over the vessel's storage.
/// </summary>
internal sealed class DropTest
{
    // The head is timed from the first fall to the second. Before the first, the pumps' flow is still dying away.
    private const int FirstFallMm = 250;
    private const int LastFallMm = 700;
    private const int DyingMs = 1000;

    public bool Running;

    /// <summary>What the last test found. A large demand reads low, since the pumps had not yet stopped.</summary>
    public int DemandMlPerS;

    private int _fromMm;
    private int _testMs;
    private int _longestMs;
    private int _timedFromMs;
    private int _timedFromMm;

    /// <param name="leastMlPerS">The demand that is to be proved.</param>
    /// <param name="limitMs">The longest that the test may take.</param>
    public void Begin(int headMm, int storageMlPerM, int leastMlPerS, int limitMs)
    {
        long fallingMs = (long)LastFallMm * storageMlPerM / IntMath.Max(1, leastMlPerS);
        _longestMs = fallingMs + 2 * DyingMs < limitMs ? (int)fallingMs + 2 * DyingMs : limitMs;
        _fromMm = headMm;
        _testMs = _timedFromMs = 0;
        Running = true;
    }

    /// <summary>Returns whether the test has just ended.</summary>
    public bool Scan(int elapsedMs, int headMm, int storageMlPerM)
    {
        _testMs += elapsedMs;
        int fallMm = _fromMm - headMm;
        if (_timedFromMs == 0)
        {
            bool stopped = fallMm >= FirstFallMm || _testMs >= 3 * DyingMs / 2;
            _timedFromMs = stopped ? _testMs : 0;
            _timedFromMm = headMm;
            return false;
        }

        if (fallMm < LastFallMm && _testMs < _longestMs)
        {
            return false;
        }

        DemandMlPerS = IntMath.Scale(storageMlPerM, IntMath.Max(0, _timedFromMm - headMm), _testMs - _timedFromMs);
        Running = false;
        return true;
    }
}
