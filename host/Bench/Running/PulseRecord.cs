using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>Holds an actuator's relays to its limits.</summary>
internal sealed class PulseRecord(Valve valve, string name)
{
    private readonly Queue<double> _startsS = [];
    private int _direction;
    private double _onS;
    private double _offS = double.MaxValue;
    private bool _wasCut;

    /// <param name="cut">Whether something other than the controller's choice can have ended a pulse.</param>
    public void Check(SimulatedStation station, int index, bool cut)
    {
        (int relays, int open, int close) = ValveTimes.RelaysOf(station.Outputs, index);
        if ((relays & open) != 0 && (relays & close) != 0)
        {
            throw new BenchFailure(FailureKind.ValveMisused, $"{name} is told to open and to close at once");
        }

        ValveTimes? measured = station.Controller.MeasuredValveTimes;
        double drivenS = ValveTimes.Of(measured, station.Outputs, index);
        int direction = Math.Sign(drivenS);
        double idleS = Math.Max(0, Plant.ScanS - Math.Abs(drivenS));
        if (direction != _direction)
        {
            double toleranceS = measured?.ToleranceS ?? 1e-6;
            if (_direction != 0 && !cut && !_wasCut && _onS < valve.MinPulseS - toleranceS)
            {
                throw new BenchFailure(FailureKind.ValveMisused,
                    $"{name} gets a pulse of {_onS:0.00} s, below its {valve.MinPulseS:0.00} s");
            }

            if (direction != 0)
            {
                Start(_offS + idleS + toleranceS, station.Plant.TimeS);
            }

            (_direction, _onS) = (direction, 0);
        }

        (_onS, _offS, _wasCut) = (_onS + Math.Abs(drivenS), direction == 0 ? _offS + idleS : idleS, cut);
    }

    private void Start(double restS, double nowS)
    {
        if (restS < valve.MinRestS)
        {
            throw new BenchFailure(FailureKind.ValveMisused,
                $"{name} gets a rest of {restS:0.00} s, below its {valve.MinRestS:0.00} s");
        }

        _startsS.Enqueue(nowS);
        while (nowS - _startsS.Peek() >= 3600)
        {
            _startsS.Dequeue();
        }

        if (_startsS.Count > valve.StartsPerHour)
        {
            throw new BenchFailure(FailureKind.ValveMisused,
                $"{name} is started more than {valve.StartsPerHour} times in an hour");
        }
    }
}
