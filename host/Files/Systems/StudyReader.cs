using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the sections that only the design study uses.</summary>
internal static class StudyReader
{
    public static WaterSystem Read(Section root, WaterSystem system) => system with
    {
        Brief = new StudyBrief
        {
            Credit = root.Text("credit", "Whose study it is, for the head of the report.") ?? "",
            Rules = ReadRules(root.ChildOrEmpty("design", "The limits that the design study sizes to and checks against.")),
            Demand = DemandReader.Read(root.ChildOrEmpty("demand", "Who draws the water, for the design study."), system),
            Economics = EconomicsReader.Read(root.Child("economics", "Prices, for economic diameters and route variants.")),
            Pumps = ReadCatalogue(root),
            Laying = ReadLaying(root.ChildOrEmpty("laying", "How the mains are laid and protected.")),
            Drainage = DrainageReader.Read(root.ChildOrEmpty("drainage", "Storm ditches, a channel and foul sewers.")),
        },
    };

    /// <summary>Reads the name of each row of a table, and refuses one that is repeated.</summary>
    public static string[] Names(IReadOnlyList<Section> rows)
    {
        HashSet<string> seen = new(NameComparer.Instance);
        return [.. rows.Select(row =>
        {
            string name = row.Text("name", "Its name.", required: true) ?? "";
            if (name != "" && !seen.Add(name))
            {
                row.Error("name", $"the name '{name}' is used twice", "give each its own name");
            }

            return name;
        })];
    }

    /// <summary>The item that a key names, as its owner spells it.</summary>
    public static string? Reference(Section row, string key, string meaning, IReadOnlyCollection<string> known, string kind, bool required = false) =>
        row.Resolve(key, row.Text(key, meaning, required), known, kind);

    private static DesignRules ReadRules(Section section)
    {
        IReadOnlyList<double>? Sizes(string key, Dimension dimension, Bounds bounds, string meaning) =>
            section.Quantities(key, dimension, bounds, meaning) is [_, ..] listed ? listed : null;

        var usual = new DesignRules();
        var rules = new DesignRules(
            section.Optional("min_velocity", Dimension.Velocity, new(0, 5), "The slowest that a main should run. Default 0.5 m/s.") ?? usual.MinVelocityMPerS,
            section.Optional("max_velocity", Dimension.Velocity, new(0.1, 15), "The fastest. Default 2 m/s.") ?? usual.MaxVelocityMPerS,
            section.Optional("hours", Dimension.Time, new(3600, 86_400),
                "How long pumps and the mains that fill tanks work on the peak day, from midnight. Default 24 h.") / 3600 ?? usual.HoursPerDay,
            section.Optional("efficiency", Dimension.Fraction, new(0.1, 1), "Of a pump not yet chosen, and in the cost of energy. Default 75 %.")
                ?? usual.Efficiency,
            section.Optional("min_pressure", Dimension.Head, new(0, 500), "The least pressure at a junction that supplies water. Default 10 m.")
                ?? usual.MinPressureM,
            section.Optional("max_pressure", Dimension.Pressure, new(1e4, 1e8),
                "The highest running or static pressure anywhere. Default: each main's allowable pressure."),
            section.Optional("retention", Dimension.Time, new(60, 30 * 86_400), "The through-flow that a tank being sized must hold at least. Default 1 h.")
                ?? usual.RetentionS)
        {
            BoresM = Sizes("bores", Dimension.Length, Bounds.Bore, "The bores to choose from. Default DN 50 to DN 4000.") ?? usual.BoresM,
            TanksM3 = Sizes("tank_sizes", Dimension.Volume, Bounds.Positive, "The capacities to choose from. Default 5 to 20,000 m3.") ?? usual.TanksM3,
        };
        if (section.IsSound && rules.MinVelocityMPerS >= rules.MaxVelocityMPerS)
        {
            section.Error("min_velocity", "min_velocity is not below max_velocity", "lower it, or raise max_velocity");
        }

        return rules;
    }

    private static LayingBrief ReadLaying(Section section)
    {
        var usual = new LayingBrief();
        return new(
            section.Optional("cover", Dimension.Length, new(0, 20), "The fill over the pipe. Default 1 m.") ?? usual.CoverM,
            section.Optional("bedding", Dimension.Length, new(0, 2), "The bed under it. Default 0.15 m.") ?? usual.BeddingM,
            section.Optional("clearance", Dimension.Length, new(0, 5), "The room on each side. Default 0.3 m.") ?? usual.ClearanceM,
            section.Optional("wall_angle", Dimension.Angle, new(0.35, Math.PI / 2 + 1e-10), "The trench walls' angle from the horizontal. Default 90°.")
                ?? usual.WallAngleRad,
            section.Optional("test_factor", Dimension.Number, new(1, 3), "The test pressure over the highest pressure, surge included. Default 1.1.")
                ?? usual.TestFactor,
            section.Optional("allowable_stress", Dimension.Pressure, new(1e7, 2e9), "That of steel and iron walls. Without it, walls are not checked."),
            section.Optional("weld_factor", Dimension.Number, new(0.3, 1), "0.9 for X-rayed welds. Default 1.") ?? usual.WeldFactor,
            section.Optional("corrosion", Dimension.Length, new(0, 0.02), "The wall set aside for corrosion. Default none.") ?? usual.CorrosionM,
            section.Optional("pipe_length", Dimension.Length, new(0.5, 50), "The length of one pipe. Default 6 m.") ?? usual.PipeLengthM,
            section.Optional("joint_deflection", Dimension.Angle, new(0.001, Math.PI / 18), "What each joint allows. Without it, curves are not worked."),
            section.Optional("current_density", Dimension.CurrentDensity, new(1e-6, 1), "What the coated steel needs. Without it, anodes are not sized."),
            section.Optional("anode_current", Dimension.Current, new(1e-3, 100), "What one anode gives. Default 0.1 A.") ?? usual.AnodeCurrentA,
            section.Optional("anode_life", Dimension.Time, new(86_400, 4e9), "How long the anodes must last. Default 10 years.") / (365 * 86_400)
                ?? usual.AnodeYears);
    }

    private static List<PumpModel> ReadCatalogue(Section root)
    {
        var rows = root.Table("pump_catalogue", "The pumps to choose from, one row for each point of each curve, or a CSV file of them.", "model", "speed",
            "flow", "head", "efficiency", "npshr")
            .Select(row => (
                Row: row,
                Model: row.Text("model", "The pump's name.", required: true) ?? "",
                SpeedRpm: row.Required("speed", Dimension.RotationalSpeed, new(50, 20_000), "Its rated speed."),
                Point: StationReader.ReadPoint(row)))
            .ToList();
        List<PumpModel> models = [];
        foreach (var model in rows.All(item => item.Row.IsSound) ? rows.GroupBy(item => (item.Model, item.SpeedRpm)) : [])
        {
            try
            {
                models.Add(new(model.Key.Model, new PumpCurve(model.Select(item => item.Point).OrderBy(point => point.FlowM3PerS)), model.Key.SpeedRpm));
            }
            catch (DesignException error)
            {
                model.First().Row.Error("model", $"{model.Key.Model}: {error.Message}", "check its points against the catalogue");
            }
        }

        return models;
    }
}
