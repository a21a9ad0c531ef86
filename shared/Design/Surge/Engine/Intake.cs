using PumpController.Design.Pumps;

namespace PumpController.Design.Surge.Engine;

/// <summary>The suction side that a station's pumps share.</summary>
/// <remarks>
/// Each pump is solved as though all that are flowing changed their flow with it. That is exact when they do, is stable when they
/// do not, and is put right by the next step; it saves solving for the suction head.
/// </remarks>
/// <param name="npshAtRestBelowM">The surface level at which the NPSH available would be zero with no flow.</param>
internal sealed class Intake(Node tank, LossLaw pipe, double inertia, double npshAtRestBelowM)
{
    // The head is whole down to the NPSH required, and gone at this share of it.
    private const double BreakdownShare = 0.5;

    private double _flowM3PerS;
    private int _sharing = 1;

    /// <summary>A blockage's loss per square of the flow.</summary>
    public double ExtraResistance { get; set; }

    /// <summary>Whether a lack of NPSH costs head.</summary>
    public bool Cavitates { get; init; }

    /// <summary>From 1 while the inlet is well under water to 0 when it draws only air.</summary>
    public double Submergence { get; set; } = 1;

    public bool IsShut => ExtraResistance >= LossLaw.Shut;

    public bool IsDry => Submergence <= 0;

    public double FlowM3PerS => _flowM3PerS;

    private LossLaw Law => new(pipe.Linear, pipe.Quadratic + double.MinNative(ExtraResistance, LossLaw.Shut));

    /// <summary>Notes the flow that a step ended with, and how many pumps carry it.</summary>
    public void Carry(double flowM3PerS, int pumps) => (_flowM3PerS, _sharing) = (flowM3PerS, Math.Max(1, pumps));

    /// <summary>The head lost on the way to a pump that changes its flow by so much.</summary>
    public double LossM(double changeM3PerS, out double slope)
    {
        double totalM3PerS = _flowM3PerS + _sharing * changeM3PerS;
        slope = _sharing * (Law.Slope(totalM3PerS) + inertia);
        return Law.LossM(totalM3PerS) + inertia * _sharing * changeM3PerS;
    }

    public double NpshAvailableM(double totalM3PerS) => tank.HeadM - npshAtRestBelowM - Law.LossM(totalM3PerS);

    /// <summary>The share of its head that a pump still makes.</summary>
    public double Priming(PumpCurve curve, double flowM3PerS, double changeM3PerS, double speed)
    {
        if (!Cavitates || speed < 1e-3)
        {
            return Submergence;
        }

        double availableM = IsShut ? 0 : NpshAvailableM(_flowM3PerS + _sharing * changeM3PerS);
        double requiredM = curve.NpshRequiredM(double.MaxNative(0, flowM3PerS), speed) + 1e-3;
        double lack = availableM >= requiredM ? 0 : Math.Min(1, (1 - availableM / requiredM) / (1 - BreakdownShare));
        return Submergence * (1 - lack * lack);
    }
}
