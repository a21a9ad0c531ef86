using PumpController.Design.Pumps;

namespace PumpController.Design.Surge.Engine;

/// <summary>A pump's catalogue curve wherever that applies, joined without a step to <see cref="SuterCurves"/> everywhere else.</summary>
internal sealed class FourQuadrantPump
{
    private readonly double _bestFlowM3PerS;
    private readonly double _bestHeadM;
    private readonly double _bestPowerW;
    private readonly double _runoutM3PerS;
    private readonly double _shutoffHeadExcessM;
    private readonly double _shutoffTorqueExcess;
    private readonly double _endTorqueExcess;

    public FourQuadrantPump(PumpCurve curve)
    {
        Curve = curve;
        _bestFlowM3PerS = curve.BestFlowM3PerS;
        _bestHeadM = curve.HeadM(_bestFlowM3PerS);
        _bestPowerW = curve.PowerW(_bestFlowM3PerS);
        double endM3PerS = curve.MaxFlowM3PerS;
        _runoutM3PerS = endM3PerS - curve.Head.Extended(endM3PerS, out double endSlope) / endSlope;
        _shutoffHeadExcessM = curve.ShutoffHeadM - _bestHeadM * SuterCurves.Head(0, 1, out _);
        _shutoffTorqueExcess = curve.PowerW(0) / _bestPowerW - SuterCurves.Torque(0, 1);
        _endTorqueExcess = curve.PowerW(endM3PerS) / _bestPowerW - SuterCurves.Torque(endM3PerS / _bestFlowM3PerS, 1);
        StoppedResistance = -SuterCurves.Head(1, 0, out _) * _bestHeadM / (_bestFlowM3PerS * _bestFlowM3PerS);
        double rise = Enumerable.Range(1, curve.Head.X.Count - 1).Max(i => (curve.Head.Y[i] - curve.Head.Y[i - 1]) / (curve.Head.X[i] - curve.Head.X[i - 1]));
        Damping = 1.2 * Math.Max(0, rise) + 0.01 * _bestHeadM / _bestFlowM3PerS;
        ReverseDamping = Math.Max(Damping, 0.15 * _bestHeadM / _bestFlowM3PerS);
    }

    public PumpCurve Curve { get; }

    /// <summary>The loss per square of a forward flow through the pump at rest.</summary>
    public double StoppedResistance { get; }

    /// <summary>A head per change of flow in one step that outweighs any rising part of the curve. It vanishes in steady flow.</summary>
    public double Damping { get; }

    /// <summary>The same where flow may reverse, since the head rises a little on the way to shut-off from that side.</summary>
    public double ReverseDamping { get; }

    public double BestFlowM3PerS => _bestFlowM3PerS;

    /// <summary>The time in which the best-efficiency torque would stop an inertia from rated speed.</summary>
    public double RundownS(double inertiaKgM2, double speedRpm, Water water) =>
        inertiaKgM2 * Math.Pow(speedRpm * Math.PI / 30, 2) / PowerW(1, 1, water.DensityKgPerM3);

    public double PowerW(double torque, double speed, double densityKgPerM3) => torque * speed * _bestPowerW * densityKgPerM3 / 1000;

    public double HeadM(double flowM3PerS, double speed, out double slope)
    {
        if (flowM3PerS < 0 || speed < 0)
        {
            double headM = _bestHeadM * SuterCurves.Head(flowM3PerS / _bestFlowM3PerS, speed, out slope);
            slope *= _bestHeadM / _bestFlowM3PerS;
            return speed > 0 ? headM + _shutoffHeadExcessM * speed * speed : headM;
        }

        slope = 0;
        double catalogueM = speed > 1e-9 ? speed * speed * Curve.Head.Extended(flowM3PerS / speed, out slope) : 0;

        // Past the flow of zero head the pump is an obstacle, and at rest it is nothing else.
        double beyondM3PerS = double.MaxNative(0, flowM3PerS - speed * _runoutM3PerS);
        slope = speed * slope - 2 * StoppedResistance * beyondM3PerS;
        return catalogueM - StoppedResistance * beyondM3PerS * beyondM3PerS;
    }

    /// <summary>The torque that the water takes, as a fraction of that at best efficiency.</summary>
    public double Torque(double flowM3PerS, double speed)
    {
        if (IsOnCatalogue(flowM3PerS, speed))
        {
            return Curve.PowerW(flowM3PerS, speed) / (speed * _bestPowerW);
        }

        double excess = speed <= 0 ? 0 : flowM3PerS < 0 ? _shutoffTorqueExcess : _endTorqueExcess;
        return SuterCurves.Torque(flowM3PerS / _bestFlowM3PerS, speed) + excess * speed * speed;
    }

    public bool IsOnCatalogue(double flowM3PerS, double speed) => speed > 1e-9 && flowM3PerS >= 0 && flowM3PerS <= speed * Curve.MaxFlowM3PerS;
}
