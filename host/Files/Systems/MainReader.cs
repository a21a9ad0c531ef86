using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads mains, and checks that they connect the stations.</summary>
internal static class MainReader
{
    private static readonly Dictionary<string, PipeMaterial> OtherNames = new()
    {
        ["acier"] = PipeMaterial.Steel,
        ["fonte_ductile"] = PipeMaterial.DuctileIron,
        ["fonte"] = PipeMaterial.CastIron,
        ["béton"] = PipeMaterial.Concrete,
        ["beton"] = PipeMaterial.Concrete,
        ["amiante_ciment"] = PipeMaterial.AsbestosCement,
        ["pehd"] = PipeMaterial.Hdpe,
        ["pe"] = PipeMaterial.Hdpe,
        ["polyethylene"] = PipeMaterial.Hdpe,
        ["prv"] = PipeMaterial.Grp,
        ["cuivre"] = PipeMaterial.Copper,
    };

    public static WaterSystem Read(Section root, WaterSystem system, Places places, List<InputError> unsized)
    {
        Dictionary<string, double> levelsM = system.Tanks.Select(tank => (tank.Name, tank.FloorM))
            .Concat(system.Junctions.Select(junction => (junction.Name, junction.LevelM)))
            .Concat(system.Stations.Select(station => (station.Name, station.AxisM)))
            .Concat(system.ImportedNetwork?.Nodes.Select(node => (Name: node.Id, node.ElevationM)) ?? [])
            .DistinctBy(place => place.Name).ToDictionary();
        system = system with { Mains = [.. root.Named("mains", "Pipes.").Select(item => ReadMain(item.Name, item.Section, system, levelsM, places, unsized))] };
        system = NetworkSection.WithNodesNamed(system);
        if (system.Mains.Any(main => main.From == "" || main.To == ""))
        {
            return system;
        }

        ILookup<string, string> onward = system.Mains.ToLookup(main => main.From, main => main.To);
        ILookup<string, string> back = system.Mains.ToLookup(main => main.To, main => main.From);
        foreach (Station station in system.Stations.Where(station => onward[station.Name].Count() != 1))
        {
            places[station.Name].Error(
                "", $"{onward[station.Name].Count()} mains leave this station", $"give it one main with 'from: {station.Name}', and branch at a junction");
        }

        // What a station alone feeds is a closed zone, which is checked with its control.
        HashSet<string> reachesTank =
            [.. system.Tanks.Select(tank => tank.Name), .. system.Stations.Select(station => station.Name)];
        reachesTank.UnionWith(places.Imported);
        for (var waiting = new Queue<string>(reachesTank); waiting.TryDequeue(out string? place);)
        {
            foreach (string next in onward[place].Concat(back[place]).Where(reachesTank.Add))
            {
                waiting.Enqueue(next);
            }
        }

        foreach (Junction junction in system.Junctions.Where(junction => !reachesTank.Contains(junction.Name)))
        {
            places[junction.Name].Error("", "no main leads from this junction to a tank", "connect it, or remove it");
        }

        return system;
    }

    public static PipeRating ReadRating(Section section, string defaultWaveSpeed) => new(
        section.Optional("wave_speed", Dimension.Velocity, new(20, 1e5), defaultWaveSpeed),
        section.Optional("allowable_pressure", Dimension.Pressure, new(1e3, 1e8),
            "The highest gauge pressure, surge included. Without it, that check is not made."),
        section.Optional("min_pressure", Dimension.Head, new(-10, 1000),
            "The lowest gauge pressure that a surge may leave, such as 0 m. Default: vapour pressure."));

    private static Main ReadMain(string name, Section section, WaterSystem system, Dictionary<string, double> levelsM, Places places, List<InputError> unsized)
    {
        string from = places.Resolve(section, "from", section.Text("from", "The tank, junction or station at chainage zero.", required: true));
        string to = places.Resolve(section, "to", section.Text("to", "The tank or junction at the far end.", required: true));
        if (to != "" && to == from)
        {
            section.Error("to", "the main ends where it begins", "name another tank or junction");
        }
        else if (system.Stations.FirstOrDefault(station => station.Name == to) is { } fed)
        {
            section.Error("to", $"'{to}' is a station, and stations draw from tanks", $"end the main at '{fed.SuctionTank}'");
        }

        WetWellReader.RefuseOutfall(section, "from", system, from);
        double lengthM = section.Required("length", Dimension.Length, new(0.1, 1e6), "Its length.");
        PipeMaterial material = section.Choice("material", "What it is made of. Default steel.", synonyms: OtherNames) ?? PipeMaterial.Steel;
        PipeRating rating = ReadRating(section, "Default: from the wall and material.");
        var main = new Main
        {
            Name = name,
            From = from,
            To = to,
            LengthM = lengthM,
            BoreM = section.Optional("bore", Dimension.Length, Bounds.Bore, "Its inside diameter. Leave it out for the design to size.") ?? 0,
            WallM = section.Optional("wall", Dimension.Length, new(2e-4, 1), "Its wall thickness. Default 1/50 of the bore in metal, else 1/11."),
            Material = material,
            RoughnessM = section.Optional("roughness", Dimension.Length, new(0, 0.05), "Its absolute roughness. Default: typical of the material in service.")
                ?? material.RoughnessM(),
            FittingsFraction = section.Optional("fittings", Dimension.Fraction, new(0, 10), "Minor losses, added to friction. Default none.") ?? 0,
            StatedWaveSpeedMPerS = rating.WaveSpeedMPerS,
            AllowablePressurePa = rating.AllowablePressurePa,
            MinPressureM = rating.MinPressureM,
            DesignFlowM3PerS = section.Optional("flow", Dimension.Flow, Bounds.Above(0, 1000), "The flow that it is designed for."),
            Profile = ReadProfile(section, lengthM) ?? new Polyline([(0, levelsM.GetValueOrDefault(from)), (lengthM, levelsM.GetValueOrDefault(to))]),
            Valve = EquipmentReader.ReadValve(section.Child("valve", "A motorised valve at its far end. Default none.")),
        };
        if (section.Optional("hazen_williams", Dimension.Number, new(20, 200), "Its Hazen-Williams C, in place of a roughness.") is { } c)
        {
            main = main.WithHazenWilliams(c, system.Water);
            if (section.Has("roughness"))
            {
                section.Error("hazen_williams", "roughness and hazen_williams are both given", "keep one");
            }
        }

        Places.NoteUnsized(section, "bore", unsized);
        if (section.IsSound && main.BoreM > 0 && main.RoughnessM > 0.1 * main.BoreM)
        {
            section.Error("roughness", "the roughness is more than a tenth of the bore", "check its unit: it is usually in mm");
        }

        if (section.IsSound && main.BoreM > 0 && main.WallM >= main.BoreM)
        {
            section.Warn("wall", "the wall is as thick as the bore is wide", "check the units of both: they are usually in mm");
        }

        List<(double ChainageM, SurgeDevice Device)> devices = SurgeDeviceReader.Read(section, row => Locate(row, main));
        return main with { Devices = [.. devices.Select(found => found.Device with { ChainageM = found.ChainageM })] };
    }

    private static (double ChainageM, double LevelM) Locate(Section device, Main main)
    {
        double chainageM = device.Required("chainage", Dimension.Length, new(0, 1e6), "Its distance from the main's start.");
        if (device.IsSound && main.LengthM > 0.1 && chainageM > main.LengthM)
        {
            device.Error("chainage", FormattableString.Invariant($"this is beyond the main's end, at {main.LengthM} m"),
                "give the distance from the main's start");
        }

        return (chainageM, main.Profile.At(chainageM));
    }

    private static Polyline? ReadProfile(Section section, double lengthM)
    {
        IReadOnlyList<Section> rows = section.Table("profile", "The pipe's level along it, or a CSV file of that. Default: a straight line between its ends.",
            "chainage", "level");
        (double ChainageM, double LevelM)[] points = [.. rows.Select(row => (
            row.Required("chainage", Dimension.Length, new(0, 1e6), "The distance from its start."),
            row.Required("level", Dimension.Length, Bounds.Level, "The level of its axis, above datum.")))];
        if (points.Length == 0 || !rows.All(row => row.IsSound))
        {
            return null;
        }

        if (Enumerable.Range(0, points.Length).Skip(1).FirstOrDefault(i => points[i].ChainageM <= points[i - 1].ChainageM) is > 0 and int wrong)
        {
            rows[wrong].Error("chainage", "this chainage is not beyond the one before it", "list the points in order from the main's start");
            return null;
        }

        if (section.IsSound && (points[0].ChainageM > 0.01 * lengthM || Math.Abs(points[^1].ChainageM - lengthM) > 0.01 * lengthM))
        {
            section.Error("profile",
                FormattableString.Invariant($"the profile runs from {points[0].ChainageM} m to {points[^1].ChainageM} m, but the main is {lengthM} m long"),
                "make it run from 0 m to the main's length");
        }

        return new Polyline(points);
    }
}
