using PumpController.Control.Sensing;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>
/// Pulses a one-speed actuator towards a target, within its limits. The position is reckoned from the pulses, which is
/// finer than any transmitter; a transmitter, where there is one, keeps that reckoning honest. Each scan calls
/// <see cref="Scan"/>, then one of the moves.
/// </summary>
internal sealed class ValveDriver
{
    private const int TransmitterTolerance = 200;
    private const int SwitchTolerance = 1500;
    private const int SwitchWrongMs = 3000;

    // With no transmitter to correct the reckoning, an actuator a quarter slower than its setting reaches its end this much late.
    private const int UnmeasuredPatiencePercent = 30;

    public readonly PulseBudget Budget;

    /// <summary>+1 while the open relay is on, -1 for the close relay, else 0. One number, so never both.</summary>
    public int Direction;

    /// <summary>Of <see cref="Limits.FullTravel"/>.</summary>
    public int Travel;

    public bool IsShut;
    public bool IsOpen;

    /// <summary>True for one whole scan each time that it is found not to follow.</summary>
    public bool Stuck;

    /// <summary>Whether a limit switch disagrees with both the reckoning and the transmitter.</summary>
    public bool SwitchWrong;

    /// <summary>For the one scan in which an unbroken run from one limit switch reaches the other: its time, negative when it shut.</summary>
    public int TimedMs;

    private readonly LoopSensor? _transmitter;
    private readonly int _strokeMs;
    private readonly int _pulseMs;
    private readonly int _restMs;
    private readonly int _deadMs;
    private int _positionMs;
    private int _onMs;
    private int _offMs;
    private int _lastDirection;
    private int _overrunMs;
    private int _slipMs;
    private int _wrongMs;
    private int _offScans;
    private bool _located;
    private bool _runFromEnd;
    private bool _measured;
    private bool _overdue;

    /// <param name="assumedTravel">Where to take it to be until something shows better.</param>
    public ValveDriver(int strokeMs, int pulseMs, int restMs, int deadMs, int startsPerHour, LoopSensor? transmitter, int assumedTravel)
    {
        _strokeMs = strokeMs;
        _pulseMs = pulseMs;
        _restMs = restMs;
        _deadMs = deadMs;
        _transmitter = transmitter;
        Budget = new PulseBudget(startsPerHour);
        Assume(assumedTravel);
    }

    public void Assume(int travel)
    {
        _positionMs = TravelMs(travel);
        Travel = travel;
    }

    /// <summary>Accounts for the time since the last scan, and compares the reckoning with the switches and the transmitter.</summary>
    public void Scan(int elapsedMs, long nowMs, bool openSwitch, bool shutSwitch)
    {
        Budget.Age(nowMs);
        Stuck = _overdue;
        _overdue = false;
        if (Direction != 0)
        {
            Reckon(elapsedMs);
        }
        else if (_offMs < IntMath.ForeverMs)
        {
            _offMs += elapsedMs;
        }

        bool arrived = _runFromEnd && (Direction > 0 ? openSwitch : Direction < 0 && shutSwitch);
        TimedMs = arrived ? Direction * _onMs : 0;
        _runFromEnd = Direction == 0 ? openSwitch != shutSwitch : _runFromEnd && !arrived;
        bool measured = _measured = _transmitter != null && _transmitter.Quality == Quality.Good;
        if (measured)
        {
            Compare(_transmitter!.Value);
        }

        // Without its switch, a valve is at the end once the transmitter says so and it has been driven a little further.
        bool seated = measured && _overrunMs * 25 >= _strokeMs;
        IsShut = _positionMs == 0 && (shutSwitch || seated);
        IsOpen = _positionMs == _strokeMs && (openSwitch || seated);
        bool wrong = shutSwitch ? Travel > SwitchTolerance : IsShut;
        wrong |= openSwitch ? Travel < Limits.FullTravel - SwitchTolerance : IsOpen;
        _wrongMs = !wrong ? 0 : _wrongMs < SwitchWrongMs ? _wrongMs + elapsedMs : _wrongMs;
        SwitchWrong = _wrongMs >= SwitchWrongMs && measured;

        // With no transmitter to outvote it, a switch that the valve should have left means that it has not.
        Stuck |= _wrongMs >= SwitchWrongMs && !measured && (Direction > 0 && shutSwitch || Direction < 0 && openSwitch);
    }

    /// <summary>Whether the valve is so far behind a target that the target should wait for it.</summary>
    public bool Lags(int targetTravel, int direction) => (TravelMs(targetTravel) - _positionMs) * direction > _pulseMs + _restMs;

    /// <summary>Follows a target in one direction only, so that it never hunts.</summary>
    /// <param name="reserve">The actuator starts that must be left afterwards.</param>
    public void Follow(int targetTravel, int direction, int reserve)
    {
        int behindMs = (TravelMs(targetTravel) - _positionMs) * direction;
        bool wanted = Direction == direction ? behindMs > Limits.ScanMs / 2 : behindMs * 2 > _pulseMs - _deadMs && Budget.Left > reserve;

        // The last start that the hour allows must get the valve shut.
        Pulse(wanted || Direction < 0 && direction < 0 && Budget.Left <= 0 && !IsShut ? direction : 0, _restMs);
    }

    /// <summary>Drives to one end. Beyond the reckoned end it goes in single pulses at that pace, or without a break for a pace of 0.</summary>
    /// <param name="patiencePercent">How much further than the reckoned end it may be driven before it counts as stuck.</param>
    public void Seat(int direction, int paceMs, int patiencePercent)
    {
        bool there = direction < 0 ? IsShut : IsOpen;
        bool beyond = _positionMs == (direction < 0 ? 0 : _strokeMs);
        patiencePercent = _measured ? patiencePercent : IntMath.Max(patiencePercent, UnmeasuredPatiencePercent);
        if (!there && beyond && _lastDirection == direction && _overrunMs > _strokeMs / 100 * patiencePercent + 1000)
        {
            _overdue = true;
            _overrunMs = 0;
        }

        bool pause = paceMs > 0 && beyond && Direction != 0 && Budget.Left > 0;
        Pulse(there || pause || Direction == 0 && Budget.Left <= 0 ? 0 : direction, beyond ? IntMath.Max(_restMs, paceMs - _pulseMs) : _restMs);
    }

    /// <summary>Lets a pulse finish, and starts no other.</summary>
    public void Rest()
    {
        if (Direction != 0)
        {
            Pulse(0, _restMs);
        }
    }

    /// <summary>Drops the relay at once: the actuator has no power, or must not move.</summary>
    public void Cut()
    {
        _offMs = Direction != 0 ? 0 : _offMs;
        Direction = 0;
    }

    /// <summary>The time between pulses at which a stroke covers that travel in that time.</summary>
    public int PaceMs(int travel, int timeMs) => IntMath.Scale(timeMs, _pulseMs - _deadMs, IntMath.Max(_pulseMs - _deadMs, TravelMs(travel)));

    private int TravelMs(int travel) => (int)((long)_strokeMs * travel / Limits.FullTravel);

    private void Pulse(int direction, int restMs)
    {
        if (Direction != 0)
        {
            if (direction != Direction && _onMs >= _pulseMs)
            {
                Cut();
            }
        }
        else if (direction != 0 && _offMs >= restMs)
        {
            if (direction != _lastDirection)
            {
                _slipMs = _overrunMs = 0;
            }

            Direction = _lastDirection = direction;
            _onMs = 0;
            Budget.Spend();
        }
    }

    private void Reckon(int elapsedMs)
    {
        int poweredMs = IntMath.Min(elapsedMs, Limits.ValveGateMs);
        int movedMs = IntMath.Max(0, IntMath.Min(poweredMs, _onMs + poweredMs - _deadMs));
        int reachedMs = _positionMs + Direction * movedMs;
        _onMs = IntMath.Min(_onMs + poweredMs, IntMath.ForeverMs);
        MoveTo(IntMath.Clamp(reachedMs, 0, _strokeMs));
        _overrunMs += (reachedMs - _positionMs) * Direction;

        // An actuator up to a quarter slower than its setting is not stuck.
        _slipMs = IntMath.Max(0, _slipMs - movedMs / 4);
        if (elapsedMs > Limits.ValveGateMs)
        {
            // The scan was late, and the hardware has ended the pulse.
            Direction = 0;
            _offMs = elapsedMs - Limits.ValveGateMs;
        }
    }

    private void Compare(int measuredTravel)
    {
        int offBy = measuredTravel - Travel;
        _offScans = offBy <= TransmitterTolerance && offBy >= -TransmitterTolerance ? 0 : IntMath.Min(_offScans + 1, 3);

        // Noise that has only just begun must not move the reckoning.
        if (_located && (_offScans < 3 || !_transmitter!.IsClean()))
        {
            return;
        }

        // A moving valve is ahead of its transmitter by the converter's delay.
        int measuredMs = TravelMs(measuredTravel);
        int toleranceMs = _strokeMs / (Limits.FullTravel / TransmitterTolerance) + (Direction != 0 || _offMs < 500 ? 300 : 0);
        int correctedMs = _located ? IntMath.Clamp(_positionMs, measuredMs - toleranceMs, measuredMs + toleranceMs)
            : measuredTravel <= TransmitterTolerance ? 0
            : measuredMs;
        correctedMs = IntMath.Clamp(correctedMs, 0, _strokeMs);
        _slipMs += _located ? IntMath.Max(0, (_positionMs - correctedMs) * _lastDirection) : 0;
        _overrunMs = correctedMs != _positionMs ? 0 : _overrunMs;
        _located = true;
        MoveTo(correctedMs);
        if (_slipMs > _strokeMs / 16 + 1000)
        {
            Stuck = Direction != 0 || _offMs < 1000;
            _slipMs = 0;
        }
    }

    private void MoveTo(int positionMs)
    {
        _positionMs = positionMs;
        Travel = (int)((long)positionMs * Limits.FullTravel / _strokeMs);
    }
}
