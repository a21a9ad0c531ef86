using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads a motor's limits on ramps and speed. A borehole's thrust bearing needs speed for its film.</summary>
internal static class MotorReader
{
    // Makers ask for 30 Hz of 50 within 1 to 4 s. A drive can meet the strictest; a soft starter is given longer.
    private const double SubmersibleMinSpeed = 0.6;
    private const double SubmersibleDriveRampS = 1;
    private const double SubmersibleSoftRampS = 3;

    public static PumpSet Read(Section section, PumpSet pumps, bool inBorehole)
    {
        bool soft = pumps.Starter == Starter.Soft;
        double? usualRampS = !inBorehole ? null : soft ? SubmersibleSoftRampS : SubmersibleDriveRampS;
        double? rampS = section.Optional("motor_ramp", Dimension.Time, new(1, 300),
            "The longest run-up and run-down that the motor allows. Default none; "
            + "in a borehole, 3 s on a soft starter and 1 s on a drive.") ?? usualRampS;
        double? minSpeed = section.Optional("min_speed", Dimension.Fraction, new(0, 0.95),
            "The least speed at which a drive may hold the motor. Default none; in a borehole, 60 %.");
        return pumps with
        {
            MotorRampS = rampS,
            MaxSoftRampS = soft ? Math.Min(pumps.MaxSoftRampS, rampS ?? double.MaxValue) : pumps.MaxSoftRampS,
            MinSpeed = minSpeed ?? (inBorehole ? SubmersibleMinSpeed : 0),
        };
    }
}
