using PumpController.Design.Numerics;

namespace PumpController.Design.Pumps;

/// <summary>One catalogue point of a pump at its rated speed. Efficiency is a fraction.</summary>
public sealed record PumpPoint(double FlowM3PerS, double HeadM, double? Efficiency = null, double? NpshRequiredM = null);

/// <summary>A pump's catalogue curves: straight lines between its points, scaled to other speeds by the affinity laws.</summary>
public sealed class PumpCurve
{
    /// <summary>The efficiency taken at the best point when the catalogue gives none.</summary>
    public const double AssumedEfficiency = 0.75;

    // The NPSH required at the best point when the catalogue gives none.
    private const double AssumedNpshM = 3;

    private readonly Polyline _head;
    private readonly Polyline _powerPerWeight;
    private readonly Polyline? _npsh;

    /// <summary>
    /// Takes points of rising flow. One point alone becomes the parabola with 4/3 of its head at shut-off.
    /// A curve that starts above zero flow is continued to it along H = a - b·Q².
    /// </summary>
    public PumpCurve(IEnumerable<PumpPoint> points)
    {
        Points = [.. points];
        Require.That(Points.Count > 0 && Points[^1].FlowM3PerS > 0, "a pump curve needs a point above zero flow");
        Require.That(Points[0].FlowM3PerS >= 0 && Points[0].HeadM > 0, "a pump curve must start with some head, at zero flow or more");
        Require.That(Points.Count == 1 || Points[^1].HeadM < Points[^2].HeadM, "a pump's head must fall between its last two points");
        _head = new Polyline(HeadPoints(Points));

        PumpPoint[] rated = [.. Points.Where(point => point is { Efficiency: > 0, FlowM3PerS: > 0, HeadM: > 0 })];
        if (rated.Length == 0)
        {
            PumpPoint most = Points.MaxBy(point => point.FlowM3PerS * point.HeadM)!;
            rated = [most with { Efficiency = AssumedEfficiency }];
        }

        PumpPoint best = rated.MaxBy(point => point.Efficiency)!;
        BestFlowM3PerS = best.FlowM3PerS;
        BestEfficiency = Require.InRange(best.Efficiency!.Value, 0.01, 1, "pump efficiency");
        _powerPerWeight = PowerCurve(rated, best);

        (double, double)[] npsh = [.. Points.Where(point => point.NpshRequiredM is not null).Select(point => (point.FlowM3PerS, point.NpshRequiredM!.Value))];
        _npsh = npsh.Length > 0 ? new Polyline(npsh) : null;
    }

    /// <summary>The catalogue points as given.</summary>
    public IReadOnlyList<PumpPoint> Points { get; }

    /// <summary>Head against flow at rated speed, from zero flow on.</summary>
    public Polyline Head => _head;

    /// <summary>The flow of best efficiency.</summary>
    public double BestFlowM3PerS { get; }

    /// <summary>The best efficiency, as a fraction.</summary>
    public double BestEfficiency { get; }

    /// <summary>The head at zero flow.</summary>
    public double ShutoffHeadM => _head.Y[0];

    /// <summary>The last flow that the curve covers.</summary>
    public double MaxFlowM3PerS => _head.X[^1];

    /// <summary>Whether the catalogue gives the NPSH required.</summary>
    public bool HasNpsh => _npsh is not null;

    /// <summary>Whether it was drawn through a shut-off head and one duty point.</summary>
    public bool IsEstimated { get; private init; }

    /// <summary>The parabola through a shut-off head and a duty point, which is taken for the point of best efficiency.</summary>
    /// <remarks>It runs to 40 % beyond that flow, or as far as it has any head.</remarks>
    public static PumpCurve ThroughShutoffAndDuty(double shutoffHeadM, PumpPoint duty)
    {
        const int StepsToDuty = 10, Steps = 14;
        var parabola = PowerLawCurve.Through(0, shutoffHeadM, duty.FlowM3PerS, duty.HeadM);
        PumpPoint At(int step)
        {
            double flowM3PerS = duty.FlowM3PerS * step / StepsToDuty;
            return step == StepsToDuty
                ? duty with { Efficiency = duty.Efficiency ?? AssumedEfficiency }
                : new(flowM3PerS, parabola.HeadM(flowM3PerS));
        }

        return new(Enumerable.Range(0, Steps + 1).Select(At).Where(point => point.HeadM > 0)) { IsEstimated = true };
    }

    /// <summary>The head at a flow and a fraction of rated speed. Beyond the last point, the last segment continues.</summary>
    public double HeadM(double flowM3PerS, double speed = 1) =>
        speed * speed * _head.Extended(flowM3PerS / Require.Positive(speed, "speed"), out _);

    /// <summary>Shaft power.</summary>
    public double PowerW(double flowM3PerS, double speed = 1, double densityKgPerM3 = 1000) =>
        densityKgPerM3 * Physics.GravityMPerS2 * speed * speed * speed * _powerPerWeight.At(flowM3PerS / Require.Positive(speed, "speed"));

    /// <summary>Water power over shaft power.</summary>
    public double Efficiency(double flowM3PerS, double speed = 1) =>
        Math.Clamp(PumpPower.WaterWeightNPerM3 * flowM3PerS * HeadM(flowM3PerS, speed) / PowerW(flowM3PerS, speed), 0, BestEfficiency);

    /// <summary>
    /// The NPSH required. Below the first point it stays level, and beyond the last it rises at least as the square of the flow.
    /// With no catalogue values it is estimated as 3 m at best efficiency; <see cref="HasNpsh"/> tells.
    /// </summary>
    public double NpshRequiredM(double flowM3PerS, double speed = 1)
    {
        double ratedFlow = flowM3PerS / Require.Positive(speed, "speed");
        double lastFlow = _npsh is { X: [.., > 0 and var last] } ? last : BestFlowM3PerS;
        double ratedM = _npsh?.At(ratedFlow) ?? AssumedNpshM;
        if (ratedFlow > lastFlow)
        {
            ratedM = Math.Max(ratedM * ratedFlow * ratedFlow / (lastFlow * lastFlow), _npsh?.Extended(ratedFlow, out _) ?? 0);
        }

        return speed * speed * ratedM;
    }

    /// <summary>The same pump with every head multiplied, as by wear.</summary>
    public PumpCurve WithHeadScaled(double factor) => new(Points.Select(point => point with { HeadM = point.HeadM * factor }));

    private static IEnumerable<(double, double)> HeadPoints(IReadOnlyList<PumpPoint> points)
    {
        PumpPoint first = points[0];
        if (first.FlowM3PerS == 0)
        {
            return points.Select(point => (point.FlowM3PerS, point.HeadM));
        }

        // The parabola is drawn in fifths of the first flow: up to that flow, or for a lone point 40 % beyond it.
        double fallM = points.Count == 1
            ? PowerLawCurve.RatedRiseM(first.HeadM)
            : Math.Max(0, (first.HeadM - points[1].HeadM) / (Math.Pow(points[1].FlowM3PerS / first.FlowM3PerS, 2) - 1));
        IEnumerable<(double, double)> parabola = Enumerable.Range(0, points.Count == 1 ? 8 : 5)
            .Select(fifths => (first.FlowM3PerS * fifths / 5, first.HeadM + fallM * (1 - fifths * fifths / 25.0)));
        return points.Count == 1 ? parabola : parabola.Concat(points.Select(point => (point.FlowM3PerS, point.HeadM)));
    }

    // Efficiency is zero at shut-off, so power is what can be interpolated. It is carried back to zero flow within what radial pumps draw.
    private static Polyline PowerCurve(PumpPoint[] rated, PumpPoint best)
    {
        static double Power(PumpPoint point) => point.FlowM3PerS * point.HeadM / point.Efficiency!.Value;
        var known = new Polyline(rated.Select(point => (point.FlowM3PerS, Power(point))));
        double shutoff = rated.Length > 1 ? Math.Clamp(known.Extended(0, out _), 0.35 * Power(best), Power(best)) : 0.5 * Power(best);
        return new Polyline(known.X.Zip(known.Y).Prepend((0, shutoff)));
    }
}
