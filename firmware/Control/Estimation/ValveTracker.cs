using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Reckons a valve's position from the pulses that it was given, which is finer than any transmitter. A transmitter,
/// where there is one, keeps that reckoning honest.
/// </summary>
internal sealed class ValveTracker : ValveEstimate
{
    private const int SwitchTolerance = 1500;
    private const int SwitchWrongMs = 3000;
    private const int Switches = PumpContact.ValveOpen | PumpContact.ValveShut;

    // The reckoning is finer than a transmitter, and is left alone while the two are this close.
    private const int TransmitterTolerance = 100;

    private const int SteadyTravel = 25;

    // A correction beyond this is a valve that had stuck, and not one that is a little slow or fast.
    private const int RelocationTravel = 500;

    // Without its switch, a valve is at its end once the transmitter says so and it has been driven this much further.
    private const int SeatingPercent = 4;

    private readonly int _strokeMs;
    private readonly int _deadMs;
    private PositionWitness? _witness;
    private int _wrongMs;
    private int _switches;
    private bool _located;
    private bool _runFromEnd;
    private bool _idle;
    private bool _agreed;
    private int _agreedValue;

    // The time for which it has been driven open less the time shut. It may wrap.
    private int _drivenMs;

    // As of the transmitter's previous sample, which is the one that its filtered value stands for.
    private int _samples;
    private int _sampledTravel;
    private int _sampledDrivenMs;
    private int _sampledSwitches;
    private int _sinceSampleMs;

    public ValveTracker(int strokeMs, int deadMs)
    {
        _strokeMs = strokeMs;
        _deadMs = deadMs;
    }

    /// <summary>Takes the valve to be there until something shows better.</summary>
    public void Assume(int travel)
    {
        PositionMs = TravelMs(travel);
        Travel = travel;
    }

    /// <summary>Lets a transmitter correct the reckoning, for as long as that witness trusts it.</summary>
    public void CheckBy(PositionWitness witness) => _witness = witness;

    /// <param name="contacts">Its limit switches, as <see cref="PumpContact"/> bits.</param>
    public void Scan(int elapsedMs, ValveCommand previousCommand, int contacts, Reading? transmitter)
    {
        int switches = contacts & Switches;
        _sinceSampleMs += _sinceSampleMs < IntMath.ForeverMs ? elapsedMs : 0;
        bool sampled = transmitter != null && transmitter.Samples != _samples;
        if (_idle && previousCommand.Direction == 0 && switches == _switches && (!sampled || IsSteady(transmitter!)))
        {
            OffMs += OffMs < IntMath.ForeverMs ? elapsedMs : 0;
            return;
        }

        bool openSwitch = (switches & PumpContact.ValveOpen) != 0;
        bool shutSwitch = (switches & PumpContact.ValveShut) != 0;
        Follow(elapsedMs, previousCommand);
        bool arrived = _runFromEnd && (Direction > 0 ? openSwitch : Direction < 0 && shutSwitch);
        TimedMs = arrived ? Direction * OnMs : 0;
        _runFromEnd = Direction == 0 ? openSwitch != shutSwitch : _runFromEnd && !arrived;
        Measured = transmitter != null && transmitter.Quality == Quality.Good;
        if (sampled)
        {
            Compare(transmitter!, switches);
        }

        ReadSwitches(elapsedMs, openSwitch, shutSwitch, Measured ? _witness!.TravelBy(transmitter!) : Travel);
        if (Stuck && Measured)
        {
            Relocate(_witness!.TravelBy(transmitter!));
        }

        _agreed &= sampled;
        _switches = switches;
        _idle = Direction == 0 && _wrongMs == 0 && !Stuck && TimedMs == 0;
    }

    // A resting valve's sample needs no check if the last one that was checked agreed, and this is much the same.
    private bool IsSteady(Reading transmitter)
    {
        int offBy = transmitter.Value - _agreedValue;
        if (!_agreed || offBy is > SteadyTravel or < -SteadyTravel || transmitter.Quality != Quality.Good)
        {
            return false;
        }

        _samples = transmitter.Samples;
        _sinceSampleMs = 0;
        return true;
    }

    private void Follow(int elapsedMs, ValveCommand previousCommand)
    {
        Stuck = previousCommand.Overdue;
        OverrunMs = Stuck ? 0 : OverrunMs;
        if (previousCommand.Direction != Direction)
        {
            FollowRelays(previousCommand.Direction);
        }

        if (Direction != 0)
        {
            Reckon(elapsedMs);
        }
        else if (OffMs < IntMath.ForeverMs)
        {
            OffMs += elapsedMs;
        }
    }

    private int TravelMs(int travel) => (int)((long)_strokeMs * travel / Limits.FullTravel);

    private void FollowRelays(int direction)
    {
        Direction = direction;
        if (direction == 0)
        {
            OffMs = 0;
            return;
        }

        if (direction != LastDirection)
        {
            OverrunMs = 0;
        }

        LastDirection = direction;
        OnMs = 0;
    }

    private void Reckon(int elapsedMs)
    {
        int poweredMs = IntMath.Min(elapsedMs, Limits.ValveGateMs);
        int movedMs = IntMath.Clamp(OnMs + poweredMs - _deadMs, 0, poweredMs);
        int reachedMs = PositionMs + Direction * movedMs;
        OnMs = IntMath.Min(OnMs + poweredMs, IntMath.ForeverMs);
        MoveTo(IntMath.Clamp(reachedMs, 0, _strokeMs));
        OverrunMs += (reachedMs - PositionMs) * Direction;
        _drivenMs = unchecked(_drivenMs + Direction * movedMs);
        if (elapsedMs > Limits.ValveGateMs)
        {
            // The scan was late, and the hardware has ended the pulse.
            Direction = 0;
            OffMs = elapsedMs - Limits.ValveGateMs;
        }
    }

    private void Compare(Reading transmitter, int switches)
    {
        if (!_located && transmitter.Usable)
        {
            Locate(transmitter.Value, switches);
        }

        int driven = (int)((long)_sampledDrivenMs * Limits.FullTravel / _strokeMs);
        int measured = _witness!.Take(_sinceSampleMs, transmitter, _sampledTravel, driven, _sampledSwitches & switches);
        int offBy = measured - _sampledTravel;
        if (measured != PositionWitness.Unknown && IntMath.Abs(offBy) > TransmitterTolerance)
        {
            Relocate(Travel + offBy);
        }

        _agreed = Measured && _witness.Content && _sampledDrivenMs == _drivenMs && _sampledSwitches == switches;
        _agreedValue = transmitter.Value;
        _samples = transmitter.Samples;
        _sampledTravel = Travel;
        _sampledDrivenMs = _drivenMs;
        _sampledSwitches = switches;
        _sinceSampleMs = 0;
    }

    // At the boot, a limit switch that is made says more than a transmitter that nothing has checked yet.
    private void Locate(int measuredTravel, int switches)
    {
        bool open = switches == PumpContact.ValveOpen && measuredTravel > SwitchTolerance;
        bool shut = switches == PumpContact.ValveShut && measuredTravel < SwitchTolerance;
        Relocate(open ? Limits.FullTravel : shut ? 0 : measuredTravel);
        _sampledTravel = Travel;
        _located = true;
    }

    private void Relocate(int travel)
    {
        int positionMs = TravelMs(IntMath.Clamp(travel, 0, Limits.FullTravel));
        Relocations += IntMath.Abs(travel - Travel) > RelocationTravel ? 1 : 0;
        OverrunMs = positionMs != PositionMs ? 0 : OverrunMs;
        MoveTo(positionMs);
    }

    /// <param name="shownTravel">Where the transmitter says that it is, or else the reckoning.</param>
    private void ReadSwitches(int elapsedMs, bool openSwitch, bool shutSwitch, int shownTravel)
    {
        bool seated = Measured && OverrunMs >= _strokeMs / 100 * (HasBeenShut ? SeatingPercent : FirstSeatingPercent)
            && IntMath.Abs(shownTravel - Travel) <= 2 * TransmitterTolerance;
        IsShut = PositionMs == 0 && (shutSwitch || seated);
        HasBeenShut |= IsShut;
        IsOpen = PositionMs == _strokeMs && (openSwitch || seated);
        bool shutSwitchWrong = shutSwitch ? Travel > SwitchTolerance : IsShut;
        bool openSwitchWrong = openSwitch ? Travel < Limits.FullTravel - SwitchTolerance : IsOpen;
        if (!shutSwitchWrong && !openSwitchWrong)
        {
            _wrongMs = 0;
            SwitchWrong = false;
            return;
        }

        // A switch that the valve should have left means that it has not, unless the transmitter outvotes it.
        _wrongMs = IntMath.Min(_wrongMs + elapsedMs, SwitchWrongMs);
        bool outvoted = Measured && IntMath.Abs(shownTravel - Travel) < SwitchTolerance / 2;
        bool stillOnSwitch = Direction > 0 && shutSwitch || Direction < 0 && openSwitch;
        SwitchWrong = _wrongMs == SwitchWrongMs && outvoted;
        Stuck |= _wrongMs == SwitchWrongMs && !outvoted && stillOnSwitch;
    }

    private void MoveTo(int positionMs)
    {
        PositionMs = positionMs;
        Travel = (int)((long)positionMs * Limits.FullTravel / _strokeMs);
    }
}
