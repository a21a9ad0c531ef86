using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>Which kinds of protection are worth studying for a rising main.</summary>
/// <param name="Slenderness">Its length over its static head.</param>
/// <param name="SurgeTankNeedless">The main is shorter than five times its lift.</param>
/// <param name="Flywheel">The main is at most 500 m long, so that a run-down can outlast the return time.</param>
/// <param name="SurgeTower">The lift is at most 30 m, so that an open tower is of a height that can be built.</param>
/// <param name="Bypass">The down-surge would reach the suction level, so that a check valve round the pump would open.</param>
/// <remarks>Rules of thumb from Dib (2016), VI.3.4, and Belaib (2009), I.10. An air vessel suits any main.</remarks>
public readonly record struct DeviceChoice(double Slenderness, bool SurgeTankNeedless, bool Flywheel, bool SurgeTower, bool Bypass)
{
    /// <summary>Applies the rules.</summary>
    /// <example>22,343 m with a lift of 152 m is 147 times as long as it is high: too long for a flywheel and too high for a tower.</example>
    public static DeviceChoice Screen(double lengthM, double staticHeadM, double surgeM = 0) =>
        new(Positive(lengthM) / Positive(staticHeadM), lengthM < 5 * staticHeadM, lengthM <= 500, staticHeadM <= 30, NotNegative(surgeM) > staticHeadM);

    /// <summary>The relief valves that pass the return flow, and one spare.</summary>
    public static double ReliefValves(double returnFlowM3PerS, double valveFlowM3PerS) =>
        Sizes.RoundUp(Positive(returnFlowM3PerS) / Positive(valveFlowM3PerS)) + 1;
}
