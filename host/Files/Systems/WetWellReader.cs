using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads outfalls, and the control of a station that empties its tank.</summary>
internal static class WetWellReader
{
    public static Tank ReadOutfall(string name, Section section) =>
        Tank.Outfall(name, section.Required("level", Dimension.Length, Bounds.Level, "The open end, above datum."));

    /// <summary>Reports a key that takes water from an outfall.</summary>
    public static void RefuseOutfall(Section section, string key, WaterSystem system, string place)
    {
        if (system.Tanks.Any(tank => tank.IsOutfall && tank.Name == place))
        {
            section.Error(key, $"'{place}' is an outfall, and gives no water", "name a tank, or make it one");
        }
    }

    public static StationControl Read(Section section, StationControl control, WaterSystem system, string station)
    {
        control = control with
        {
            StartSpreadM = section.Optional("start_spread", Dimension.Length, new(0, 100),
                "How far below its level a wet well's start may come, against fat. Default: up to a fifth of its band."),
            LongestRestS = section.Optional("longest_rest", Dimension.Time, new(0, 365 * 86_400),
                "The rest after which a wet well is pumped down, against odour; 0 for never. Default 2 h."),
        };
        if (EndsInOutfall(system, station, control.FarTank))
        {
            control = OfOutfall(section, control);
        }
        else if (control.FarSource == FarLevelSource.Outfall)
        {
            section.Error("far_level", "the main does not end at an outfall", "remove far_level, or add the outfall");
        }

        // A least run would draw a small well below its stop level.
        bool empties = control.Mode == ControlMode.SuctionLevel;
        return empties && !section.Has("min_run") ? control with { MinRunS = 0 } : control;
    }

    private static StationControl OfOutfall(Section section, StationControl control)
    {
        if (section.Has("mode") && control.Mode != ControlMode.SuctionLevel)
        {
            section.Error("mode", "the main ends at an outfall, which has no level to call the pumps",
                "write mode: suction_level");
        }

        if (section.Has("far_level") && control.FarSource != FarLevelSource.Outfall)
        {
            section.Error("far_level", "the main ends at an outfall, which has no level", "remove far_level");
        }

        return control with
        {
            Mode = ControlMode.SuctionLevel,
            FarSource = FarLevelSource.Outfall,
            FarLostRule = FarLevelLostRule.Stop,
        };
    }

    // Where the file names no far tank, it is the nearest along the mains.
    private static bool EndsInOutfall(WaterSystem system, string station, string? farTank)
    {
        string? source = system.Stations.FirstOrDefault(candidate => candidate.Name == station)?.SuctionTank;
        List<string> places = [station];
        for (int i = 0; i < places.Count && farTank is null; i++)
        {
            string[] next = [.. system.Mains.Where(main => main.From == places[i] || main.To == places[i])
                .Select(main => main.From == places[i] ? main.To : main.From).Except([source ?? "", .. places])];
            farTank = next.FirstOrDefault(place => system.Tanks.Any(tank => tank.Name == place));
            places.AddRange(next);
        }

        return system.Tanks.Any(tank => tank.IsOutfall && tank.Name == farTank);
    }
}
