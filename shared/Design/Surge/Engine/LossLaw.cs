namespace PumpController.Design.Surge.Engine;

/// <summary>A head loss a·Q + b·Q·|Q|. Two terms follow a friction factor that varies with flow, at the cost of one that does not.</summary>
internal readonly record struct LossLaw(double Linear, double Quadratic)
{
    /// <summary>A resistance from here up passes nothing that matters, and is treated as shut before it can overflow.</summary>
    public const double Shut = 1e24;

    /// <summary>Fits a loss exactly at the initial flow, so that nothing drifts, and at a second flow in the working range.</summary>
    public static LossLaw Fit(Func<double, double> lossM, double initialM3PerS, double typicalM3PerS)
    {
        double first = Math.Abs(initialM3PerS) > 1e-6 * typicalM3PerS ? Math.Abs(initialM3PerS) : typicalM3PerS;
        double second = first > 0.7 * typicalM3PerS ? 0.4 * first : typicalM3PerS;
        double perFlow = lossM(first) / first;
        double quadratic = Math.Clamp((lossM(second) / second - perFlow) / (second - first), 0, Math.Max(0, perFlow / first));
        return new LossLaw(perFlow - quadratic * first, quadratic);
    }

    public double LossM(double flowM3PerS) => flowM3PerS * (Linear + Quadratic * Math.Abs(flowM3PerS));

    public double Slope(double flowM3PerS) => Linear + 2 * Quadratic * Math.Abs(flowM3PerS);

    /// <summary>The flow that a head drives, and its rate of change with that head. The linear term must be above zero.</summary>
    public double FlowM3PerS(double headM, out double conductance)
    {
        if (Quadratic >= Shut)
        {
            conductance = 0;
            return 0;
        }

        double root = Math.Sqrt(Linear * Linear + 4 * Quadratic * Math.Abs(headM));
        conductance = 1 / root;
        return 2 * headM / (Linear + root);
    }
}
