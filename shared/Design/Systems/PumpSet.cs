using PumpController.Design.Pumps;

namespace PumpController.Design.Systems;

/// <summary>How a motor is started.</summary>
public enum Starter
{
    /// <summary>Direct on line.</summary>
    Direct,

    /// <summary>A soft starter, which ramps up and down in a set time.</summary>
    Soft,

    /// <summary>A variable-speed drive.</summary>
    Variable,
}

/// <summary>What a group of pumps is for.</summary>
public enum PumpRole
{
    /// <summary>It carries the station's duty, or stands by for it.</summary>
    Duty,

    /// <summary>A small pump for times of little demand. It runs alone, and is no part of full duty.</summary>
    Jockey,
}

/// <summary>Pumps of one model.</summary>
public sealed record PumpSet
{
    /// <summary>What they are for.</summary>
    public PumpRole Role { get; init; }

    /// <summary>How many run together at full duty.</summary>
    public int Duty { get; init; } = 1;

    /// <summary>How many more are installed.</summary>
    public int Standby { get; init; }

    /// <summary>Their rated speed.</summary>
    public double SpeedRpm { get; init; } = 2900;

    /// <summary>Their curve, or null if the design is to choose the pump.</summary>
    public PumpCurve? StatedCurve { get; init; }

    /// <summary>The inertia of pump and motor, if known. Zero stops the pump at once.</summary>
    public double? StatedInertiaKgM2 { get; init; }

    /// <summary>The inertia of an added flywheel.</summary>
    public double FlywheelKgM2 { get; init; }

    /// <summary>How long a check valve stays open after the flow turns, before it slams. Zero is an ideal one.</summary>
    public double CheckValveClosingS { get; init; }

    /// <summary>How their motors start.</summary>
    public Starter Starter { get; init; }

    /// <summary>The longest ramp that a soft starter can be set to.</summary>
    public double MaxSoftRampS { get; init; } = 30;

    /// <summary>The longest that a motor may take to reach speed or to leave it, if it has such a limit.</summary>
    public double? MotorRampS { get; init; }

    /// <summary>The least share of rated speed at which a motor may be held; zero if it has no such limit.</summary>
    public double MinSpeed { get; init; }

    /// <summary>The motors' rated output, if known.</summary>
    public double? MotorPowerW { get; init; }

    /// <summary>The least flow that the maker allows, if known.</summary>
    public double? StatedMinFlowM3PerS { get; init; }

    /// <summary>How long a pump may run below its minimum flow.</summary>
    public double MinFlowTimeS { get; init; } = 120;

    /// <summary>The margin to keep over the NPSH required.</summary>
    public double NpshMarginM { get; init; } = 0.6;

    /// <summary>The starts that each motor may make in an hour.</summary>
    public int StartsPerHour { get; init; } = 6;

    /// <summary>Duty and standby together.</summary>
    public int Count => Duty + Standby;

    /// <summary>Their curve.</summary>
    public PumpCurve Curve => StatedCurve ?? throw new DesignException("the pump has no curve yet: give one, or have the design choose it");

    /// <summary>The stated minimum flow, or 30 % of the best-efficiency flow.</summary>
    public double MinFlowM3PerS => StatedMinFlowM3PerS ?? 0.3 * Curve.BestFlowM3PerS;

    /// <summary>All that turns. An unknown inertia is estimated from power and speed by Thorley's correlations for pump and motor.</summary>
    public double InertiaKgM2
    {
        get
        {
            if (StatedInertiaKgM2 is { } stated)
            {
                return stated + FlywheelKgM2;
            }

            double powerKW = Curve.PowerW(Curve.BestFlowM3PerS) / 1000;
            double thousandsRpm = SpeedRpm / 1000;
            double estimateKgM2 = 0.03768 * Math.Pow(powerKW / Math.Pow(thousandsRpm, 3), 0.9556) + 0.0043 * Math.Pow(powerKW / thousandsRpm, 1.48);
            return EstimateShare * estimateKgM2 + FlywheelKgM2;
        }
    }

    /// <summary>How much of an estimated inertia is believed.</summary>
    internal double EstimateShare { get; init; } = 1;
}
