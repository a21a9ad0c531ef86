namespace PumpController.Design.Surge.Engine;

/// <summary>Where a stretch of pipe meets a node, perhaps through a valve. The arriving characteristic ties its flow to its head.</summary>
/// <param name="isDownstream">Whether the stretch lies before the node, in the sense of the chainage.</param>
internal sealed class PipeEnd(Pipe pipe, int point, bool isDownstream)
{
    private readonly Waves _waves = pipe.Waves;
    private readonly bool _isOuter = point == 0 || point == pipe.ChainageM.Length - 1;

    // A cavity on the pipe's side of the valve, as the head that would fill it in one step.
    private double _cavityM;

    // Kept from the trial, since the other end at an inner point overwrites its slot.
    private double _arrivingM;

    // Whether nothing stood between the pipe and the node at the trial.
    private bool _isJoined;

    public double Impedance
    {
        get;
        set => (field, Admittance) = (value, 1 / value);
    } = pipe.Impedance;

    public double Admittance { get; private set; } = 1 / pipe.Impedance;

    /// <summary>The valve's loss per square of the flow; zero without one.</summary>
    public double ValveResistance { get; set; }

    /// <summary>Whether a check valve stops water from leaving the node this way.</summary>
    public bool IsOneWay { get; set; }

    /// <summary>Whether the pipe has no water to give the node.</summary>
    public bool IsDry { get; set; }

    /// <summary>The flow into the node at the last trial.</summary>
    public double InflowM3PerS { get; set; }

    /// <summary>Whether this is the end of a full pipe, and opens straight into the node.</summary>
    public bool IsPlain => _isOuter && ValveResistance == 0 && !IsOneWay && _cavityM == 0 && !pipe.IsFilling;

    public double Arriving => isDownstream ? _waves.Down(point) : _waves.Up(point);

    // While a pipe fills, only its start has water that can push back.
    private bool IsIdle => point > 0 && pipe.IsFilling;

    public double Try(double nodeHeadM, out double conductance) => Try(nodeHeadM, ResistanceAt(nodeHeadM, IsOneWay), out conductance);

    /// <summary>Accepts a head that was found without a trial. Only a pipe's own two ends may do so, since the two at an inner point share slots.</summary>
    public void CommitPlain(double headM)
    {
        _arrivingM = Arriving;
        InflowM3PerS = (_arrivingM - headM) * Admittance;
        Leave(headM);
    }

    public void CommitAtTank(Node tank)
    {
        Try(tank.HeadM, ResistanceAt(tank.HeadM, IsOneWay || tank.IsDry), out _);
        Commit(tank.HeadM, 0);
    }

    private double ResistanceAt(double nodeHeadM, bool oneWay) =>
        (oneWay || IsDry) && (Arriving - _cavityM < nodeHeadM ? oneWay : IsDry) ? LossLaw.Shut : ValveResistance;

    private double Try(double nodeHeadM, double resistance, out double conductance)
    {
        if (IsIdle)
        {
            return InflowM3PerS = conductance = 0;
        }

        _arrivingM = Arriving;
        double pushM = _arrivingM - _cavityM;
        _isJoined = resistance == 0;
        if (_isJoined)
        {
            conductance = Admittance;
            return InflowM3PerS = (pushM - nodeHeadM) * conductance;
        }

        InflowM3PerS = new LossLaw(Impedance, resistance).FlowM3PerS(pushM - nodeHeadM, out conductance);
        if (pushM - Impedance * InflowM3PerS < _waves.VapourM[point])
        {
            InflowM3PerS = new LossLaw(1e-6 * Impedance, resistance).FlowM3PerS(_waves.VapourM[point] - nodeHeadM, out conductance);
        }

        return InflowM3PerS;
    }

    public void Commit(double nodeHeadM, double nodeCavityM3)
    {
        if (IsIdle)
        {
            return;
        }

        double filledM = _isJoined ? nodeHeadM : _arrivingM - _cavityM - Impedance * InflowM3PerS;
        double headM = _isJoined ? nodeHeadM : Math.Max(filledM, _waves.VapourM[point]);
        _cavityM = headM - filledM;
        if (_cavityM > 0 || nodeCavityM3 > 0)
        {
            _waves.RecordCavity(point, (_cavityM + nodeCavityM3 * Impedance / pipe.StepS) / 2);
        }

        Leave(headM);
    }

    private void Leave(double headM)
    {
        _waves.Record(point, headM);
        (isDownstream ? ref _waves.Up(point) : ref _waves.Down(point)) = _waves.Leaving(headM, headM - _arrivingM);
    }
}
