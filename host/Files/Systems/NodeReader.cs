using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads tanks, boreholes and junctions.</summary>
internal static class NodeReader
{
    public static WaterSystem Read(Section root, WaterSystem system, Places places, List<InputError> unsized)
    {
        List<T> All<T>(string key, string meaning, Func<string, Section, T> read) => [.. root.Named(key, meaning).Select(item =>
        {
            places.Add(item.Name, item.Section);
            return read(item.Name, item.Section);
        })];

        return system with
        {
            Tanks =
            [
                .. All("tanks", "Tanks and sumps.", (name, tank) => ReadTank(name, tank, unsized)),
                .. All("boreholes", "Boreholes.", ReadBorehole),
                .. All("supplies", "Pressurised mains to draw from.", ZoneReader.ReadSupply),
                .. All("outfalls", "Ends of mains that are open to the air.", WetWellReader.ReadOutfall),
            ],
            Junctions = All("junctions", "Points where mains meet.", (name, junction) => new Junction(
                name,
                junction.Required("level", Dimension.Length, Bounds.Level, "The pipe's level there, above datum."),
                junction.Optional("demand", Dimension.Flow, Bounds.Flow,
                    "Water drawn off there; with a pattern, the day's mean. Default none.") ?? 0)
            {
                Pattern = DemandReader.ReadPattern(junction, "How that demand varies over a day. Default constant."),
                MinPressureM = junction.Optional("min_pressure", Dimension.Head, new(0, 1000),
                    "The least gauge pressure that its consumers need. Default: the design's."),
            }),
        };
    }

    private static Tank ReadTank(string name, Section section, List<InputError> unsized)
    {
        double floorM = section.Required("floor", Dimension.Length, Bounds.Level, "Its floor, above datum.");
        double depthM = section.Required("depth", Dimension.Length, new(0.1, 300), "Its depth from floor to overflow.");
        var tank = new Tank(
            name, floorM, depthM,
            section.Optional("volume", Dimension.Volume, new(0.01, 1e11), "Its volume when full. Leave it out for the design to size.") ?? 0,
            section.Optional("level", Dimension.Length, Bounds.NotNegative, "The depth of water in it. Default 2/3 full.") ?? depthM * 2 / 3)
        {
            InflowM3PerS = section.Optional("inflow", Dimension.Flow, Bounds.Flow, "What enters from outside this file's system. Default none.") ?? 0,
            OutflowM3PerS = section.Optional("outflow", Dimension.Flow, Bounds.Flow, "What leaves to outside this file's system. Default none.") ?? 0,
            Pattern = DemandReader.ReadPattern(section, "How that outflow, and the towns served here, vary over a day; for the design study and the schedule."),
            FireReserveM3 = section.Optional("fire_reserve", Dimension.Volume, Bounds.NotNegative, "The volume kept for fire fighting. Default none.") ?? 0,
        };
        Places.NoteUnsized(section, "volume", unsized);
        if (section.IsSound && tank.LevelM > depthM)
        {
            section.Error("level", "level is above the tank's depth", "give the depth of water in the tank, not a height above datum");
        }

        if (section.IsSound && tank.VolumeM3 > 0 && tank.FireReserveM3 >= tank.VolumeM3)
        {
            section.Error("fire_reserve", "the fire reserve fills the whole tank", "make it less than the volume");
        }

        return tank;
    }

    private static Tank ReadBorehole(string name, Section section)
    {
        var aquifer = new Aquifer(
            section.Required("static_level", Dimension.Length, Bounds.Level, "The water surface at rest, above datum."),
            section.Required("dynamic_level", Dimension.Length, Bounds.Level, "The water surface while the yield is drawn, above datum."),
            section.Required("yield", Dimension.Flow, Bounds.Above(0, 10), "The most that may be drawn."),
            section.Optional("submergence", Dimension.Length, new(0, 100), "The water that must stand above the pump. Default 2 m.") ?? 2);
        double bottomM = section.Optional("bottom", Dimension.Length, new(-2000, 9000), "Its bottom, above datum. Default 30 m below the dynamic level.")
            ?? aquifer.DynamicLevelM - 30;
        double boreM = section.Optional("bore", Dimension.Length, new(0.05, 15), "Its casing's bore. Default 400 mm.") ?? 0.4;
        if (section.IsSound && !(aquifer.StaticLevelM > aquifer.DynamicLevelM && aquifer.DynamicLevelM > bottomM))
        {
            section.Error("dynamic_level", "dynamic_level must lie below static_level and above bottom",
                "give all three as heights above datum, not as depths");
        }

        double depthM = aquifer.StaticLevelM - bottomM + 1;
        return new Tank(name, bottomM, depthM, depthM * Physics.CircleAreaM2(boreM), aquifer.DynamicLevelM - bottomM) { Aquifer = aquifer };
    }
}
