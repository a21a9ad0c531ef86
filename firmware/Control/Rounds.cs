namespace PumpController.Control;

/// <summary>Lets slow checks take turns, one in each scan.</summary>
internal sealed class Rounds
{
    /// <summary>
    /// The time since the present turn last came round. A late scan counts for no more than two on time.
    /// </summary>
    public int WaitedMs;

    private readonly int[] _lastAtMs;
    private int _nowMs;
    private int _turn;

    public Rounds(int turns) => _lastAtMs = new int[turns];

    /// <summary>Whose turn it is, from 0.</summary>
    public int Next(int elapsedMs)
    {
        const int MostMs = 2 * Protocol.Limits.ScanMs;
        _nowMs = unchecked(_nowMs + (elapsedMs < MostMs ? elapsedMs : MostMs));
        _turn = _turn + 1 == _lastAtMs.Length ? 0 : _turn + 1;
        WaitedMs = unchecked(_nowMs - _lastAtMs[_turn]);
        _lastAtMs[_turn] = _nowMs;
        return _turn;
    }
}
