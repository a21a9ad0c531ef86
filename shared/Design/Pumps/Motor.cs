using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>The motor that a pump needs.</summary>
/// <remarks>Chikh (2011), V-11.</remarks>
public static class Motor
{
    /// <summary>The reserve factor K against shaft power in W (Table V-10).</summary>
    public static Polyline Reserve { get; } = new([(2e3, 2), (10e3, 1.3), (50e3, 1.2), (100e3, 1.1), (200e3, 1.05)]);

    /// <summary>The reserve that pump makers allow, against shaft power in W. The design study uses this one.</summary>
    public static Polyline UsualReserve { get; } = new([(1e3, 1.3), (7.5e3, 1.2), (40e3, 1.15), (100e3, 1.1), (200e3, 1.05)]);

    /// <summary>P = K·shaft power/(η coupling·η motor). A nameplate gives output, so a motor efficiency below 1 only adds margin.</summary>
    /// <example>18.9 kW at the shaft, with 93 % and 94 %, has K = 1.278 and needs 27.6 kW.</example>
    public static (double Reserve, double PowerW) Size(double shaftPowerW, double couplingEfficiency = 1, double motorEfficiency = 1, Polyline? reserve = null)
    {
        double factor = (reserve ?? Reserve).At(Positive(shaftPowerW));
        return (factor, factor * shaftPowerW / (Share(couplingEfficiency) * Share(motorEfficiency)));
    }

    /// <summary>Whether a motor's speed is near enough to the pump's.</summary>
    public static bool SpeedSuits(double pumpSpeedRpm, double motorSpeedRpm, double toleranceRpm = 200) =>
        Math.Abs(Positive(pumpSpeedRpm) - Positive(motorSpeedRpm)) <= NotNegative(toleranceRpm);
}
