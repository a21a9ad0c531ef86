using PumpController.Design.Numerics;

namespace PumpController.Design.Surge.Engine;

/// <summary>What the engine needs to know of a pipe.</summary>
/// <param name="Loss">The loss over its whole length.</param>
/// <param name="VapourGaugeM">The gauge pressure head at which its water boils.</param>
internal sealed record PipeLayout(string Name, double LengthM, double BoreM, double WaveSpeedMPerS, Polyline Profile, LossLaw Loss, double VapourGaugeM)
{
    /// <summary>Whether the water parts at that pressure.</summary>
    public bool Separates { get; init; } = true;

    /// <summary>Whether, once it has parted, the ripple that its cavities shed is smoothed away.</summary>
    /// <remarks>
    /// The edge of a boiling zone jumps from point to point, and each jump sends out a spike that a finer grid makes shorter but no lower.
    /// Left alone, the spikes add to the peaks by chance. The smoothing acts over a few reaches, so it fades as the grid is refined.
    /// </remarks>
    public bool IsSmoothed { get; init; } = true;

    public double AreaM2 => Physics.CircleAreaM2(BoreM);

    public double TravelS => LengthM / WaveSpeedMPerS;

    /// <summary>The head that changes its flow by 1 m³/s in a second.</summary>
    public double Inertance => LengthM / (Physics.GravityMPerS2 * AreaM2);
}

/// <summary>A pipe on the grid: elastic, or a rigid column if a wave would cross it within a step.</summary>
internal sealed class Pipe
{
    // A long pipe's impedance follows its adjusted wave speed, which keeps its inertia exact. A short one may be adjusted by half, and
    // would then reflect waves and misstate the Joukowsky head by as much, so it keeps its true impedance and only its travel time is off.
    private const double MostImpedanceChange = 0.025;

    // Oftener blunts real pulses, and seldomer leaves enough ripple for a peak to depend on it.
    private const int StepsPerSmoothing = 16;

    private readonly Node _from;
    private readonly Node _to;
    private readonly int _last;
    private (int Point, Node Node)[] _taps = [];
    private FillingFront? _front;
    private int _stepsParted;

    public Pipe(PipeLayout layout, double stepS, Node from, Node to, double flowM3PerS)
    {
        (Layout, StepS, _from, _to) = (layout, stepS, from, to);
        Reaches = TimeStep.Reaches(layout.TravelS, stepS);
        _last = Math.Max(1, Reaches);
        WaveSpeedMPerS = Reaches == 0 ? layout.WaveSpeedMPerS : layout.LengthM / (Reaches * stepS);
        bool isStretched = Math.Abs(WaveSpeedMPerS / layout.WaveSpeedMPerS - 1) > MostImpedanceChange;
        Impedance = (isStretched ? layout.WaveSpeedMPerS : WaveSpeedMPerS) / (Physics.GravityMPerS2 * layout.AreaM2);
        ChainageM = [.. Enumerable.Range(0, _last + 1).Select(point => layout.LengthM * point / _last)];
        LevelM = Array.ConvertAll(ChainageM, layout.Profile.At);
        Waves = new Waves(
            Array.ConvertAll(LevelM, levelM => layout.Separates ? levelM + layout.VapourGaugeM : double.NegativeInfinity),
            new LossLaw(layout.Loss.Linear / (_last * Impedance), layout.Loss.Quadratic / (_last * Impedance * Impedance)));
        (Start, End) = (new PipeEnd(this, 0, isDownstream: false), new PipeEnd(this, _last, isDownstream: true));
        Column = Reaches == 0 ? new RigidColumn(this, from, to) { FlowM3PerS = flowM3PerS } : null;
        Fill(from.HeadM, from.HeadM - layout.Loss.LossM(flowM3PerS), flowM3PerS);
        Waves.ResetEnvelope();
        from.VapourHeadM = Math.Max(from.VapourHeadM, Waves.VapourM[0]);
        to.VapourHeadM = Math.Max(to.VapourHeadM, Waves.VapourM[_last]);
    }

    public PipeLayout Layout { get; }

    public double StepS { get; }

    public int Reaches { get; }

    /// <summary>The wave speed as adjusted to fit the step.</summary>
    public double WaveSpeedMPerS { get; }

    /// <summary>B = a/(g·A).</summary>
    public double Impedance { get; }

    public double[] ChainageM { get; }

    public double[] LevelM { get; }

    public Waves Waves { get; }

    public PipeEnd Start { get; }

    public PipeEnd End { get; }

    public RigidColumn? Column { get; }

    /// <summary>What adds unsteady friction, if anything.</summary>
    public UnsteadyFriction? Unsteady { get; set; }

    /// <summary>Whether it is partly empty, and so carries no waves.</summary>
    public bool IsFilling => _front is not null;

    public double FilledFraction => _front?.FilledFraction ?? 1;

    public double StartFlowM3PerS => Column?.FlowM3PerS ?? -Start.InflowM3PerS;

    public double EndFlowM3PerS => Column?.FlowM3PerS ?? End.InflowM3PerS;

    public double CavityMaxM3(int point) => Waves.CavityMaxM[point] * 2 * StepS / Impedance;

    public Node? NodeAt(int point) => point == 0 ? _from : point == _last ? _to : Array.Find(_taps, tap => tap.Point == point).Node;

    /// <summary>Hands an inner point over to a node.</summary>
    public (Node Node, PipeEnd Before, PipeEnd After) Split(int point)
    {
        var node = new Node(Waves.HeadM[point], Waves.VapourM[point]);
        _taps = [.. _taps.Append((Point: point, Node: node)).OrderBy(tap => tap.Point)];
        return (node, new PipeEnd(this, point, isDownstream: true), new PipeEnd(this, point, isDownstream: false));
    }

    /// <summary>Leaves water, at rest, in the first part only. A rigid column is too short for that to matter.</summary>
    public void Drain(double filledFraction)
    {
        if (Column is null && filledFraction < 1)
        {
            _front = new FillingFront(this, filledFraction);
            Start.InflowM3PerS = End.InflowM3PerS = 0;
        }
        else if (_front is not null)
        {
            Refill(_to.HeadM, _to.HeadM, 0);
        }
    }

    public void Step()
    {
        if (Column is not null)
        {
            return;
        }

        if (_front is not null)
        {
            if (_front.Advance())
            {
                return;
            }

            // The column arrives at speed, and from here on meets whatever is at the far end as a wave.
            Refill(Waves.HeadM[0], LevelM[_last], _front.FlowM3PerS);
        }

        if (Waves.HasCavitated && Layout.IsSmoothed && ++_stepsParted % StepsPerSmoothing == 0)
        {
            Smooth();
        }

        Unsteady?.Apply();
        Waves.Travel();
        int first = 1;
        foreach ((int point, _) in _taps)
        {
            Waves.Solve(first, point);
            first = point + 1;
        }

        Waves.Solve(first, _last);
    }

    private void Smooth()
    {
        int first = 1;
        foreach ((int point, _) in _taps)
        {
            Waves.Smooth(first, point);
            first = point + 1;
        }

        Waves.Smooth(first, _last);
    }

    private void Refill(double startHeadM, double endHeadM, double flowM3PerS)
    {
        Fill(startHeadM, endHeadM, flowM3PerS);
        (Start.Impedance, Start.IsDry, _front) = (Impedance, false, null);
    }

    private void Fill(double startHeadM, double endHeadM, double flowM3PerS)
    {
        for (int point = 0; point <= _last; point++)
        {
            Waves.Set(point, double.Lerp(startHeadM, endHeadM, (double)point / _last), Impedance * flowM3PerS);
        }

        (Start.InflowM3PerS, End.InflowM3PerS) = (-flowM3PerS, flowM3PerS);
    }
}
