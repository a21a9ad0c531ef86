using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Checks a valve's transmitter against its pulses and its limit switches. A valve can be slower or faster than it is
/// reckoned to be, or stuck. It cannot jump, move undriven, or stand anywhere else than at a switch that it has made.
/// </summary>
internal sealed class PositionWitness
{
    /// <summary>What <see cref="Take"/> gives when the transmitter does not bear on the reckoning.</summary>
    public const int Unknown = -1;

    // The transmitter follows if it shows between two thirds and one and a half times this much driven travel.
    private const int WindowTravel = 300;
    private const int JumpTravel = 200;
    private const int SamplesToJump = 2;

    /// <summary>Whether the latest sample raised no doubt.</summary>
    public bool Content;

    private readonly Ballot _ballot;
    private readonly int _channel;
    private int _zeroTravel;
    private int _fromMeasured;
    private int _fromDriven;
    private bool _begun;
    private int _jumps;

    public PositionWitness(Ballot ballot, int channel)
    {
        _ballot = ballot;
        _channel = channel;
    }

    /// <summary>Where the transmitter says that the valve is.</summary>
    public int TravelBy(Reading transmitter) => IntMath.Clamp(transmitter.Value - _zeroTravel, 0, Limits.FullTravel);

    /// <summary>
    /// Takes a new sample, and returns the valve's travel if the transmitter has just been seen to follow it.
    /// </summary>
    /// <param name="reckoned">The reckoned travel at the time that the value stands for.</param>
    /// <param name="driven">The sum of all the travel that the pulses should have made until then.</param>
    /// <param name="switches">The limit switches at that time, as <see cref="PumpContact"/> bits.</param>
    public int Take(int elapsedMs, Reading transmitter, int reckoned, int driven, int switches)
    {
        JudgeAtEnds(elapsedMs, transmitter, reckoned, switches);
        int measured = transmitter.Value;
        int shown = measured - _fromMeasured;
        int moved = unchecked(driven - _fromDriven);
        bool jumped = shown > IntMath.Max(0, moved * 3 / 2) + JumpTravel
            || shown < IntMath.Min(0, moved * 3 / 2) - JumpTravel;
        bool isRight = IntMath.Abs(measured - _zeroTravel - reckoned) < JumpTravel;
        _jumps = jumped && !isRight && _begun && transmitter.Usable ? _jumps + 1 : 0;
        Content = !jumped && (_ballot.Pending >> _channel & 1) == 0;
        if (_jumps >= SamplesToJump)
        {
            _ballot.Condemn(_channel, transmitter);
        }

        if (_jumps > 0 || _begun && IntMath.Abs(moved) < WindowTravel && !jumped)
        {
            return Unknown;
        }

        bool follows = _begun && !jumped && shown * 3L * moved >= 2L * moved * moved;
        _fromMeasured = measured;
        _fromDriven = driven;
        _begun = true;
        return follows && transmitter.Usable ? TravelBy(transmitter) : Unknown;
    }

    // A switch that the reckoning bears out is two witnesses. So is one that has opened as the valve was driven off it.
    private void JudgeAtEnds(int elapsedMs, Reading transmitter, int reckoned, int switches)
    {
        int errorTravel = transmitter.Error + JumpTravel / 2;
        bool shut = (switches & PumpContact.ValveShut) != 0;
        bool open = (switches & PumpContact.ValveOpen) != 0;
        Verdict verdict = Verdict.Open;
        if (reckoned == 0 && shut && !open || reckoned == Limits.FullTravel && open && !shut)
        {
            int offBy = transmitter.Value - reckoned;
            verdict = IntMath.Abs(offBy) <= errorTravel ? Verdict.Agrees : Verdict.Contradicted;
            _zeroTravel = verdict == Verdict.Agrees ? offBy : _zeroTravel;
        }
        else if (!shut && !open && reckoned is > 3 * WindowTravel and < Limits.FullTravel - 3 * WindowTravel)
        {
            int measured = TravelBy(transmitter);
            verdict = measured < JumpTravel / 4 || measured > Limits.FullTravel - JumpTravel / 4
                ? Verdict.Contradicted
                : verdict;
        }

        if (verdict == Verdict.Contradicted || _ballot.Pending != 0)
        {
            _ballot.Vote(_channel, transmitter, verdict, elapsedMs);
        }
    }
}
