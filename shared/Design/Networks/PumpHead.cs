using System.Runtime.CompilerServices;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;

namespace PumpController.Design.Networks;

/// <summary>
/// The head of a network's pump, by EPANET's conventions: one point, or three that start at zero flow, stand for H = a - b·Qⁿ;
/// other points are joined by straight lines; and a pump without a curve gives the water a constant power.
/// </summary>
public sealed class PumpHead
{
    private readonly Polyline? _lines;
    private readonly double _fall;
    private readonly double _exponent;
    private readonly double _headTimesFlow;

    /// <summary>Fits the pump's curve, or throws if its points make none.</summary>
    public PumpHead(PumpLink pump)
    {
        if (pump.HeadCurve?.Points is not { X: var flows, Y: var heads } points)
        {
            _headTimesFlow = Require.Positive(pump.PowerW, "the power of a pump without a head curve") / NetworkUnits.WaterWeightNPerM3;
            (MaxHeadM, MaxFlowM3PerS, DesignFlowM3PerS) = (double.PositiveInfinity, double.PositiveInfinity, NetworkUnits.CubicFootM3);
        }
        else if (flows.Count == 1 || (flows.Count == 3 && flows[0] == 0))
        {
            (MaxHeadM, DesignFlowM3PerS, double designM, double lastFlow, double lastM) = flows.Count == 1
                ? (1.33334 * heads[0], flows[0], heads[0], 2 * flows[0], 0)
                : (heads[0], flows[1], heads[1], flows[2], heads[2]);
            (_, _fall, _exponent) = PowerLawCurve.ThroughThree(MaxHeadM, DesignFlowM3PerS, designM, lastFlow, lastM);
            MaxFlowM3PerS = Math.Pow(MaxHeadM / _fall, 1 / _exponent);
        }
        else
        {
            Require.That(heads[^1] < heads[^2], "its head must fall as its flow rises");
            (_lines, MaxHeadM, MaxFlowM3PerS, DesignFlowM3PerS) = (points, heads.Max(), flows[^1], (flows[0] + flows[^1]) / 2);
        }
    }

    /// <summary>The head above which it delivers nothing at rated speed. Infinite at constant power.</summary>
    public double MaxHeadM { get; }

    /// <summary>The flow at which its curve ends. Infinite at constant power.</summary>
    public double MaxFlowM3PerS { get; }

    /// <summary>A flow in the middle of its curve.</summary>
    public double DesignFlowM3PerS { get; }

    /// <summary>Whether it has a power in place of a curve.</summary>
    public bool IsConstantPower => _headTimesFlow > 0;

    /// <summary>The head at a flow and a fraction of rated speed.</summary>
    public double HeadM(double flowM3PerS, double speed = 1) => HeadM(flowM3PerS, Require.Positive(speed, "speed"), out _);

    /// <summary>The head, and how fast it falls with flow. Backward flow raises it, which leads the solver to shut the pump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double HeadM(double flowM3PerS, double speed, out double fallSPerM2)
    {
        double ratedFlow = Math.Max(Math.Abs(flowM3PerS), 1e-30) / speed;
        if (_lines is not null)
        {
            double interceptM = _lines.Extended(ratedFlow, out double slope) - slope * ratedFlow;
            fallSPerM2 = -slope * speed;
            return speed * speed * interceptM - fallSPerM2 * flowM3PerS;
        }

        if (IsConstantPower)
        {
            fallSPerM2 = speed * _headTimesFlow / (ratedFlow * ratedFlow);
            return fallSPerM2 * flowM3PerS;
        }

        fallSPerM2 = speed * _exponent * _fall * Math.Pow(ratedFlow, _exponent - 1);
        return speed * speed * MaxHeadM - fallSPerM2 * flowM3PerS / _exponent;
    }
}
