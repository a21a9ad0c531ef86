namespace PumpController.Design.Surge.Engine;

/// <summary>A pipe too short for the step. It keeps its inertia and friction, and its elastic storage goes to its two nodes.</summary>
internal sealed class RigidColumn : Link
{
    private readonly Pipe _pipe;
    private readonly double _inertia;
    private double _lastFlowM3PerS;

    public RigidColumn(Pipe pipe, Node from, Node to)
        : base(from, to)
    {
        _pipe = pipe;
        _inertia = pipe.Layout.Inertance / pipe.StepS;
        double storageM2 = pipe.Layout.TravelS / pipe.Impedance;
        from.StorageM2 += storageM2 / 2;
        to.StorageM2 += storageM2 / 2;
    }

    public override void Prepare(double stepS) => _lastFlowM3PerS = FlowM3PerS;

    public override void Commit(double stepS)
    {
        double endM = _pipe.End.ValveResistance == 0 && !_pipe.End.IsOneWay
            ? To.HeadM
            : From.HeadM - _pipe.Layout.Loss.LossM(FlowM3PerS) - _inertia * (FlowM3PerS - _lastFlowM3PerS);
        Record(0, From.HeadM, From, stepS);
        Record(1, Math.Max(endM, _pipe.Waves.VapourM[1]), To, stepS);
    }

    protected override double Flow(double dropM, out double conductance)
    {
        double pushM = dropM + _inertia * _lastFlowM3PerS;
        double valve = (pushM > 0 ? From.IsDry : To.IsDry || _pipe.End.IsOneWay) ? LossLaw.Shut : _pipe.End.ValveResistance;
        return new LossLaw(_pipe.Layout.Loss.Linear + _inertia, _pipe.Layout.Loss.Quadratic + valve).FlowM3PerS(pushM, out conductance);
    }

    private void Record(int point, double headM, Node node, double stepS)
    {
        _pipe.Waves.Record(point, headM);
        if (node.CavityM3 > 0)
        {
            _pipe.Waves.RecordCavity(point, node.CavityM3 * _pipe.Impedance / (2 * stepS));
        }
    }
}
