using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Pulses a one-speed actuator within its limits. A scan calls <see cref="Begin"/>, then one move.</summary>
internal sealed class ValveDriver : ValveCommand
{
    public const int Open = 1;
    public const int Shut = -1;

    // With no transmitter to correct the reckoning, an actuator a quarter slower than its setting arrives this late.
    private const int UnmeasuredPatiencePercent = 30;

    /// <summary>The feedback that it drives by.</summary>
    public readonly ValveEstimate Position;

    private readonly PulseBudget _budget = new();
    private readonly int _strokeMs;
    private readonly int _pulseMs;
    private readonly int _restMs;
    private readonly int _deadMs;

    public ValveDriver(ValveEstimate position, int strokeMs, int pulseMs, int restMs, int deadMs, int startsPerHour)
    {
        Position = position;
        _strokeMs = strokeMs;
        _pulseMs = pulseMs;
        _restMs = restMs;
        _deadMs = deadMs;
        StartsLeft = startsPerHour;
    }

    /// <summary>Called once in each <see cref="PulseBudget.BucketMs"/>.</summary>
    public void RenewStarts() => StartsLeft += _budget.Turn();

    /// <summary>A pulse goes on from the previous scan, unless the hardware has ended it.</summary>
    public void Begin()
    {
        Direction = Position.Direction;
        Overdue = false;
    }

    /// <summary>Whether the valve is so far behind a target that the target should wait for it.</summary>
    public bool Lags(int targetTravel, int direction) => BehindMs(targetTravel, direction) > _pulseMs + _restMs;

    /// <summary>Follows a target in one direction only, so that it never hunts.</summary>
    /// <param name="reserve">The actuator starts that must be left afterwards.</param>
    public void Follow(int targetTravel, int direction, int reserve)
    {
        int behindMs = BehindMs(targetTravel, direction);
        bool wanted = Direction == direction
            ? behindMs > Limits.ScanMs / 2
            : behindMs * 2 > _pulseMs - _deadMs && StartsLeft > reserve;

        // The last start that the hour allows must get the valve shut.
        bool lastPulse = Direction == Shut && direction == Shut && StartsLeft <= 0 && !Position.IsShut;
        Pulse(wanted || lastPulse ? direction : 0, _restMs);
    }

    /// <summary>Drives to one end.</summary>
    /// <param name="paceMs">Beyond the reckoned end, the time from pulse to pulse; 0 to drive without a break.</param>
    /// <param name="patiencePercent">How far beyond that end it may be driven before it counts as stuck.</param>
    public void Seat(int direction, int paceMs, int patiencePercent)
    {
        bool there = direction == Shut ? Position.IsShut : Position.IsOpen;
        bool beyond = Position.PositionMs == (direction == Shut ? 0 : _strokeMs);
        int percent = Position.Measured ? patiencePercent : IntMath.Max(patiencePercent, UnmeasuredPatiencePercent);
        percent += Position.Measured && !Position.HasBeenShut ? ValveEstimate.FirstSeatingPercent : 0;
        Overdue = !there && beyond && Position.LastDirection == direction
            && Position.OverrunMs > _strokeMs / 100 * percent + 1000;

        bool endsPulse = Direction != 0 && paceMs > 0 && beyond && StartsLeft > 0;
        bool spent = Direction == 0 && StartsLeft <= 0;
        int restMs = beyond ? IntMath.Max(_restMs, paceMs - _pulseMs) : _restMs;
        Pulse(there || endsPulse || spent ? 0 : direction, restMs);
    }

    /// <summary>Lets a pulse finish, and starts no other.</summary>
    public void Rest() => Pulse(0, _restMs);

    /// <summary>Drops the relay at once: the actuator has no power, or must not move.</summary>
    public void Cut() => Direction = 0;

    /// <summary>The time between pulses at which a stroke covers that travel in that time.</summary>
    public int PaceMs(int travel, int timeMs)
    {
        int movesMs = _pulseMs - _deadMs;
        return IntMath.Scale(timeMs, movesMs, IntMath.Max(movesMs, TravelMs(travel)));
    }

    private int TravelMs(int travel) => (int)((long)_strokeMs * travel / Limits.FullTravel);

    private int BehindMs(int targetTravel, int direction) => (TravelMs(targetTravel) - Position.PositionMs) * direction;

    private void Pulse(int direction, int restMs)
    {
        if (Direction != 0)
        {
            Direction = direction != Direction && Position.OnMs >= _pulseMs ? 0 : Direction;
        }
        else if (direction != 0 && Position.OffMs >= restMs)
        {
            Direction = direction;
            _budget.Spend();
            StartsLeft--;
        }
    }
}
