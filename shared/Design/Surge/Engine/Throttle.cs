using PumpController.Design.Systems;

namespace PumpController.Design.Surge.Engine;

/// <summary>A valve or a short pipe between two nodes, perhaps with a check valve.</summary>
internal sealed class Throttle(Node from, Node to) : Link(from, to)
{
    /// <summary>Keeps the conductance of a lossless valve finite. It costs a millimetre at 1 m³/s.</summary>
    public const double LeastSlope = 1e-3;

    private double _inertia;
    private double _lastFlowM3PerS;

    public double Resistance { get; set; }

    public double Inertance { get; init; }

    public bool IsOneWay { get; init; }

    public static Throttle Bypass(Node tank, Node header, Pipework pipe, Water water) =>
        new(tank, header) { Resistance = ResistanceOf(pipe, water), Inertance = InertanceOf(pipe), IsOneWay = true };

    /// <summary>A short pipe's loss per square of its flow, taken at 2 m/s.</summary>
    public static double ResistanceOf(Pipework pipe, Water water)
    {
        double flowM3PerS = 2 * Physics.CircleAreaM2(pipe.BoreM);
        return pipe.HeadLossM(flowM3PerS, water) / (flowM3PerS * flowM3PerS);
    }

    public static double InertanceOf(Pipework? pipe) => pipe is null ? 0 : pipe.LengthM / (Physics.GravityMPerS2 * Physics.CircleAreaM2(pipe.BoreM));

    public override void Prepare(double stepS) => (_inertia, _lastFlowM3PerS) = (Inertance / stepS, FlowM3PerS);

    protected override double Flow(double dropM, out double conductance)
    {
        double pushM = dropM + _inertia * _lastFlowM3PerS;
        bool blocked = pushM > 0 ? From.IsDry : IsOneWay;
        return new LossLaw(LeastSlope + _inertia, blocked ? LossLaw.Shut : Resistance).FlowM3PerS(pushM, out conductance);
    }
}
