namespace PumpController.Design.Surge.Engine;

/// <summary>A partly empty main: one column of water from its start to a front at atmospheric pressure. The air ahead is taken to vent freely.</summary>
/// <remarks>The column's elasticity is lumped at its start, so that stopping it dead raises the Joukowsky head and no more.</remarks>
internal sealed class FillingFront
{
    // Even an empty main has the water of the station's own pipework to accelerate.
    private const double ShortestColumnM = 10;

    private readonly Pipe _pipe;

    // Over the step being taken, the column's flow is this conductance times the start's head above this one.
    private double _conductance;
    private double _stillHeadM;

    public FillingFront(Pipe pipe, double filledFraction)
    {
        (_pipe, FilledFraction) = (pipe, filledFraction);
        pipe.Waves.Record(0, FrontM);
        RecordHeads();
    }

    public double FilledFraction { get; private set; }

    public double FlowM3PerS { get; private set; }

    private double FrontM => _pipe.Layout.Profile.At(FilledFraction * _pipe.Layout.LengthM);

    /// <summary>Moves the front by the last step's flow and sets what the pipe's start meets next. False once the pipe is full.</summary>
    public bool Advance()
    {
        (PipeLayout layout, double stepS, double startM) = (_pipe.Layout, _pipe.StepS, _pipe.Waves.HeadM[0]);
        FlowM3PerS = _conductance * (startM - _stillHeadM);
        FilledFraction = Math.Clamp(FilledFraction + FlowM3PerS * stepS / (layout.AreaM2 * layout.LengthM), 0, 1);
        _pipe.Start.IsDry = FilledFraction == 0;
        if (FilledFraction >= 1)
        {
            return false;
        }

        FlowM3PerS = _pipe.Start.IsDry ? Math.Max(0, FlowM3PerS) : FlowM3PerS;
        double share = Math.Max(FilledFraction, ShortestColumnM / layout.LengthM);
        _conductance = 1 / (share * (layout.Inertance / stepS + layout.Loss.Slope(FlowM3PerS)));
        _stillHeadM = FrontM + share * layout.Loss.LossM(FlowM3PerS) - FlowM3PerS / _conductance;
        double storage = share * _pipe.Reaches / _pipe.Impedance;
        _pipe.Start.Impedance = 1 / (_conductance + storage);
        _pipe.Waves.Up(0) = _pipe.Start.Impedance * (_conductance * _stillHeadM + storage * startM);
        RecordHeads();
        return true;
    }

    private void RecordHeads()
    {
        (double startM, double frontM, double filledM) = (_pipe.Waves.HeadM[0], FrontM, FilledFraction * _pipe.Layout.LengthM);
        for (int point = 1; point < _pipe.LevelM.Length; point++)
        {
            double chainageM = _pipe.ChainageM[point];
            _pipe.Waves.Record(point, chainageM < filledM ? double.Lerp(startM, frontM, chainageM / filledM) : _pipe.LevelM[point]);
        }
    }
}
