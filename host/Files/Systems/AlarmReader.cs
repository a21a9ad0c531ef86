using PumpController.Design;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the limits at which every kind of station raises an alarm, or stops for its pressure.</summary>
internal static class AlarmReader
{
    public static StationControl Read(Section section, StationControl control) => control with
    {
        HighLevelM = section.Optional("high_level", Dimension.Length, new(0, 2000),
            "The suction depth that raises an alarm; 0 for none. Default: between its usual top and the overflow."),
        NoPumpingS = section.Optional("no_pumping_after", Dimension.Time, new(0, 365 * 86_400),
            "The rest of all pumps that raises an alarm; 0 for none. Default: five usual rests, and at least 12 h."),
        HighPressureM = section.Optional("high_pressure", Dimension.Head, Bounds.Above(0, 3000),
            "The gauge pressure at the start of the main that stops the pumps. Default: 90 % of the main's rating."),
    };
}
