namespace PumpController.Design.Surge.Engine;

/// <summary>A surge tank, or with no way in a feed tank. Flow is positive out of it. When it is empty it gives nothing.</summary>
internal sealed class OpenTank(Node datum, Node node, double surfaceM, double floorM, double areaM2) : Link(datum, node)
{
    // Water over the top spreads as though the tank were this much wider.
    private const double SpillSpread = 1e3;

    private double _carriedM3;
    private double _weightS;

    public double TopM { get; init; } = double.PositiveInfinity;

    public double ResistanceOut { get; init; }

    public double ResistanceIn { get; init; }

    public double SurfaceM { get; private set; } = surfaceM;

    public double LowestM { get; private set; } = surfaceM;

    public double SpilledM3 { get; private set; }

    /// <summary>The water in it at the start.</summary>
    public double HeldM3 { get; } = (surfaceM - floorM) * areaM2;

    /// <summary>The most that it has lacked of that.</summary>
    public double DrawnM3 => HeldM3 - (LowestM - floorM) * areaM2;

    public override double StorageM2 => ResistanceIn >= LossLaw.Shut ? 0 : areaM2;

    public override void Prepare(double stepS)
    {
        _weightS = FlowM3PerS * stepS >= (SurfaceM - floorM) * areaM2 || SurfaceM >= TopM ? stepS : stepS / 2;
        _carriedM3 = (stepS - _weightS) * FlowM3PerS;
    }

    public override void Commit(double stepS)
    {
        double nextM = SurfaceM - (_carriedM3 + _weightS * FlowM3PerS) / areaM2;
        SpilledM3 += Math.Max(0, nextM - TopM) * areaM2;
        SurfaceM = Math.Min(nextM, TopM);
        LowestM = Math.Min(LowestM, SurfaceM);
    }

    protected override double Flow(double dropM, out double conductance)
    {
        double idleM = SurfaceM - _carriedM3 / areaM2;
        double flowM3PerS = Drive(idleM + dropM, _weightS / areaM2, out conductance);
        if (idleM - _weightS * flowM3PerS / areaM2 > TopM)
        {
            flowM3PerS = Drive(TopM + (idleM - TopM) / SpillSpread + dropM, _weightS / (areaM2 * SpillSpread), out conductance);
        }

        double mostM3PerS = (idleM - floorM) * areaM2 / _weightS;
        conductance = flowM3PerS > mostM3PerS ? 0 : conductance;
        return Math.Min(flowM3PerS, mostM3PerS);
    }

    private double Drive(double pushM, double fall, out double conductance) =>
        new LossLaw(fall, pushM > 0 ? ResistanceOut : ResistanceIn).FlowM3PerS(pushM, out conductance);
}
