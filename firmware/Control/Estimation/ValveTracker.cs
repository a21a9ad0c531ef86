using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Reckons a valve's position from the pulses that it was given, which is finer than any transmitter. A transmitter,
/// where there is one, keeps that reckoning honest.
/// </summary>
internal sealed class ValveTracker : ValveEstimate
{
    private const int TransmitterTolerance = 200;
    private const int SwitchTolerance = 1500;
    private const int SwitchWrongMs = 3000;
    private const int ScansToCorrect = 3;

    // A moving valve is ahead of its transmitter by the converter's delay, until it has rested for a moment.
    private const int ConverterDelayMs = 300;
    private const int CatchUpMs = 500;

    // Without its switch, a valve is at its end once the transmitter says so and it has been driven this much further.
    private const int SeatingPercent = 4;

    private readonly int _strokeMs;
    private readonly int _deadMs;
    private int _slipMs;
    private int _wrongMs;
    private int _offScans;
    private bool _located;
    private bool _runFromEnd;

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

    public void Scan(int elapsedMs, ValveCommand previousCommand, bool openSwitch, bool shutSwitch, Reading? transmitter)
    {
        Stuck = previousCommand.Overdue;
        if (Stuck)
        {
            OverrunMs = 0;
        }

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

        bool arrived = _runFromEnd && (Direction > 0 ? openSwitch : Direction < 0 && shutSwitch);
        TimedMs = arrived ? Direction * OnMs : 0;
        _runFromEnd = Direction == 0 ? openSwitch != shutSwitch : _runFromEnd && !arrived;
        Measured = transmitter != null && transmitter.Quality == Quality.Good;
        if (Measured)
        {
            Compare(transmitter!);
        }

        ReadSwitches(elapsedMs, openSwitch, shutSwitch);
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
            _slipMs = OverrunMs = 0;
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

        // An actuator up to a quarter slower than its setting is not stuck.
        _slipMs = IntMath.Max(0, _slipMs - movedMs / 4);
        if (elapsedMs > Limits.ValveGateMs)
        {
            // The scan was late, and the hardware has ended the pulse.
            Direction = 0;
            OffMs = elapsedMs - Limits.ValveGateMs;
        }
    }

    private void Compare(Reading transmitter)
    {
        int offBy = transmitter.Value - Travel;
        bool agrees = offBy is <= TransmitterTolerance and >= -TransmitterTolerance;
        _offScans = agrees ? 0 : IntMath.Min(_offScans + 1, ScansToCorrect);
        if (!_located)
        {
            _located = true;
            Correct(transmitter.Value <= TransmitterTolerance ? 0 : TravelMs(transmitter.Value));
        }
        else if (_offScans == ScansToCorrect && transmitter.IsClean())
        {
            PullTowards(TravelMs(transmitter.Value));
        }
    }

    private void PullTowards(int measuredMs)
    {
        int delayMs = Direction != 0 || OffMs < CatchUpMs ? ConverterDelayMs : 0;
        int toleranceMs = _strokeMs / (Limits.FullTravel / TransmitterTolerance) + delayMs;
        int reckonedMs = PositionMs;
        Correct(IntMath.Clamp(PositionMs, measuredMs - toleranceMs, measuredMs + toleranceMs));
        _slipMs += IntMath.Max(0, (reckonedMs - PositionMs) * LastDirection);
        if (_slipMs > _strokeMs / 16 + 1000)
        {
            Stuck = Direction != 0 || OffMs < 2 * CatchUpMs;
            _slipMs = 0;
        }
    }

    private void Correct(int positionMs)
    {
        positionMs = IntMath.Clamp(positionMs, 0, _strokeMs);
        OverrunMs = positionMs != PositionMs ? 0 : OverrunMs;
        MoveTo(positionMs);
    }

    private void ReadSwitches(int elapsedMs, bool openSwitch, bool shutSwitch)
    {
        bool seated = Measured && OverrunMs * (100 / SeatingPercent) >= _strokeMs;
        IsShut = PositionMs == 0 && (shutSwitch || seated);
        IsOpen = PositionMs == _strokeMs && (openSwitch || seated);
        bool shutSwitchWrong = shutSwitch ? Travel > SwitchTolerance : IsShut;
        bool openSwitchWrong = openSwitch ? Travel < Limits.FullTravel - SwitchTolerance : IsOpen;
        if (!shutSwitchWrong && !openSwitchWrong)
        {
            _wrongMs = 0;
            SwitchWrong = false;
            return;
        }

        _wrongMs = IntMath.Min(_wrongMs + elapsedMs, SwitchWrongMs);
        SwitchWrong = _wrongMs == SwitchWrongMs && Measured;

        // With no transmitter to outvote it, a switch that the valve should have left means that it has not.
        bool stillOnSwitch = Direction > 0 && shutSwitch || Direction < 0 && openSwitch;
        Stuck |= _wrongMs == SwitchWrongMs && !Measured && stillOnSwitch;
    }

    private void MoveTo(int positionMs)
    {
        PositionMs = positionMs;
        Travel = (int)((long)positionMs * Limits.FullTravel / _strokeMs);
    }
}
