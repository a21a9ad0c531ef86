using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>What the other instruments say of one.</summary>
internal enum Verdict
{
    /// <summary>They cannot tell just now.</summary>
    Open,

    Agrees,
    Contradicted,
}

/// <summary>
/// Sets aside a transmitter that the others go on contradicting. It counts again once it has moved, which a stuck one
/// never does, and has then agreed with them for some time.
/// </summary>
internal sealed class Ballot
{
    private const int ContradictedMs = 3000;
    private const int AgreedMs = 10_000;

    /// <summary>A bit for each channel.</summary>
    public int SetAside;

    /// <summary>
    /// The channels that are set aside, or on their way to it. The others need no vote unless contradicted.
    /// </summary>
    public int Pending;

    /// <summary>While it is, no more transmitters are set aside.</summary>
    public bool Suspended;

    private readonly int[] _forMs = new int[Channel.Count];
    private readonly int[] _setAsideAt = new int[Channel.Count];
    private int _moved;

    /// <param name="elapsedMs">The time since the last vote on that channel.</param>
    public void Vote(int channel, Reading reading, Verdict verdict, int elapsedMs)
    {
        int bit = 1 << channel;
        if ((SetAside & bit) == 0)
        {
            _forMs[channel] = verdict == Verdict.Contradicted && reading.Live ? _forMs[channel] + elapsedMs : 0;
            Pending = _forMs[channel] > 0 ? Pending | bit : Pending & ~bit;
            if (_forMs[channel] >= ContradictedMs)
            {
                Condemn(channel, reading);
            }

            return;
        }

        int movedBy = reading.Value - _setAsideAt[channel];
        _moved |= movedBy > reading.Error / 4 || movedBy < -reading.Error / 4 ? bit : 0;
        _forMs[channel] = verdict == Verdict.Agrees && reading.Live ? _forMs[channel] + elapsedMs : 0;
        if (_forMs[channel] >= AgreedMs && (_moved & bit) != 0)
        {
            SetAside &= ~bit;
            _forMs[channel] = 0;
        }
    }

    /// <summary>Sets a transmitter aside at once, for something that cannot happen.</summary>
    public void Condemn(int channel, Reading reading)
    {
        if (Suspended)
        {
            _forMs[channel] = 0;
            return;
        }

        int bit = 1 << channel;
        SetAside |= bit;
        Pending |= bit;
        _moved &= ~bit;
        _setAsideAt[channel] = reading.Value;
        _forMs[channel] = 0;
    }

    /// <summary>After a reset, a transmitter that agrees need not also have moved.</summary>
    public void Reset() => _moved = SetAside;
}
