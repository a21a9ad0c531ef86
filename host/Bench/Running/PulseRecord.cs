using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>Holds an actuator's relays to its limits.</summary>
internal sealed class PulseRecord(Valve valve, string name)
{
    private const double ToleranceS = 1e-6;

    private readonly Queue<double> _startsS = [];
    private int _direction;
    private double _sinceS = double.MinValue;

    /// <param name="cut">Whether something other than the controller's choice can have ended a pulse.</param>
    public void Check(int relays, int open, int close, double nowS, bool cut)
    {
        if ((relays & open) != 0 && (relays & close) != 0)
        {
            throw new BenchFailure($"{name} is told to open and to close at once");
        }

        int direction = PumpUnit.Direction(relays, open, close);
        if (direction == _direction)
        {
            return;
        }

        double lastedS = nowS - _sinceS;
        if (_direction != 0 && !cut && lastedS < valve.MinPulseS - ToleranceS)
        {
            throw new BenchFailure($"{name} gets a pulse of {lastedS:0.0} s, below its {valve.MinPulseS:0.0#} s");
        }

        if (direction != 0)
        {
            Start(_direction == 0 ? lastedS : 0, nowS);
        }

        (_direction, _sinceS) = (direction, nowS);
    }

    private void Start(double restS, double nowS)
    {
        if (restS < valve.MinRestS - ToleranceS)
        {
            throw new BenchFailure($"{name} gets a rest of {restS:0.0} s, below its {valve.MinRestS:0.0#} s");
        }

        _startsS.Enqueue(nowS);
        while (nowS - _startsS.Peek() >= 3600)
        {
            _startsS.Dequeue();
        }

        if (_startsS.Count > valve.StartsPerHour)
        {
            throw new BenchFailure($"{name} is started more than {valve.StartsPerHour} times in an hour");
        }
    }
}
