using PumpController.Design;
using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

/// <summary>Like pumps of an EPANET model, with what its day shows of them.</summary>
internal sealed class ModelledPumps
{
    private const int Steps = 8;

    // The curve is drawn to this multiple of the usual flow, or until only this share of the shut-off head is left.
    private const double FarthestShare = 1.5;
    private const double LeastHeadShare = 0.15;

    private readonly PumpLink _pump;
    private readonly double _efficiency;

    private ModelledPumps(PumpLink[] pumps, NetworkDay day, bool isFirstOfIdle)
    {
        (Links, _pump, _efficiency) = (pumps, pumps[0], day.Result.Network.Energy.Efficiency);
        double[][] flows = [.. pumps.Select(pump => day.FlowsM3PerS(pump.Id))];
        double[] running = [.. flows.SelectMany(hours => hours).Where(flow => flow > 0)];
        Head = new PumpHead(_pump);
        UsualM3PerS = running.Length > 0 ? running.Average() : Head.DesignFlowM3PerS;
        Duty = isFirstOfIdle
            ? 1
            : Enumerable.Range(0, flows[0].Length).Max(hour => flows.Count(hours => hours[hour] > 0));
    }

    public IReadOnlyList<PumpLink> Links { get; }

    public PumpHead Head { get; }

    /// <summary>The mean flow of one while it runs, or the middle of its curve if it never does.</summary>
    public double UsualM3PerS { get; }

    /// <summary>The most that run together.</summary>
    public int Duty { get; }

    public bool HasEfficiencies => _pump.EfficiencyCurve is { Points.X.Count: > 1 };

    public static ModelledPumps[] GroupsOf(IReadOnlyList<PumpLink> pumps, NetworkDay day)
    {
        bool idle = pumps.All(pump => day.FlowsM3PerS(pump.Id).All(flow => flow <= 0));
        static string Model(PumpLink pump) => pump.HeadCurve is { Points: var points }
            ? string.Join(' ', points.X.Concat(points.Y))
            : FormattableString.Invariant($"{pump.PowerW}");
        return [.. pumps.GroupBy(Model).Select((like, index) => new ModelledPumps([.. like], day, idle && index == 0))];
    }

    /// <summary>
    /// Points from shut-off onwards. A pump of constant power gets EPANET's curve through its usual point.
    /// </summary>
    public IEnumerable<(double FlowM3PerS, double HeadM, double Efficiency)> Points()
    {
        double HeadM(double flow) => Head.IsConstantPower
            ? Head.HeadM(UsualM3PerS) * (4 - Math.Pow(flow / UsualM3PerS, 2)) / 3
            : Head.HeadM(flow);
        double bestM3PerS = Math.Max(UsualM3PerS, Head.IsConstantPower ? 0 : Head.MaxFlowM3PerS / 4);
        double Efficiency(double flow) => HasEfficiencies
            ? _pump.EfficiencyCurve!.Points.At(flow)
            : _efficiency * flow / bestM3PerS * (2 - flow / bestM3PerS);
        double lastM3PerS = Math.Min(FarthestShare * bestM3PerS, Head.MaxFlowM3PerS);
        while (HeadM(lastM3PerS) < LeastHeadShare * HeadM(0))
        {
            lastM3PerS *= 0.98;
        }

        Require.Positive(lastM3PerS, $"the flow of pump '{_pump.Id}'");
        return Enumerable.Range(0, Steps + 1).Select(step => lastM3PerS * step / Steps)
            .Select(flow => (flow, HeadM(flow), Math.Clamp(Efficiency(flow), 0.05, 0.95)));
    }
}
