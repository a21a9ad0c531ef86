using PumpController.Design;
using PumpController.Design.Drainage;
using PumpController.Design.Studies;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads ditches, the channel and sewers.</summary>
internal static class DrainageReader
{
    private static readonly Bounds Slope = new(1e-5, 0.9);
    private static readonly Bounds Strickler = new(5, 150);
    private static readonly Bounds Depth = new(0.01, 50);

    public static DrainageBrief Read(Section section)
    {
        ChannelBrief? channel = ReadChannel(section.Child("channel", "A lined trapezoidal channel."));
        return new(
            ReadStorm(section.Child("storm", "The design storm and its ditches."), channel?.Reaches.Select(reach => reach.Name) ?? []), channel,
            ReadSewers(section.Child("sewers", "A separate foul sewer network.")));
    }

    private static Trapezoid ReadSection(Section section)
    {
        var shape = new Trapezoid(
            section.Required("bed", Dimension.Length, new(0, 500), "The width of the bed."),
            section.Required("side_slope", Dimension.Number, new(0, 20), "The banks' run for each unit of height; 0 for vertical walls."));
        if (section.IsSound && shape is { BedM: 0, SideSlope: 0 })
        {
            section.Error("bed", "a section with no bed and vertical walls has no width", "give it a bed or a side_slope");
        }

        return shape;
    }

    private static void RefuseLoops(IReadOnlyList<Section> rows, string[] names, IEnumerable<string?> next)
    {
        Dictionary<string, string?> onward = names.Zip(next).DistinctBy(item => item.First).ToDictionary();
        HashSet<string> drained = [];
        foreach ((Section row, string name) in rows.Zip(names))
        {
            HashSet<string> path = [];
            for (string? at = name; at is not null && !drained.Contains(at); at = onward.GetValueOrDefault(at))
            {
                if (!path.Add(at))
                {
                    row.Error("drains_to", $"what leaves '{at}' comes back to it", "make each drain towards an outlet");
                    break;
                }
            }

            drained.UnionWith(path);
        }
    }

    private static StormBrief? ReadStorm(Section? section, IEnumerable<string> reaches)
    {
        if (section is null)
        {
            return null;
        }

        IReadOnlyList<Section> rows = section.Table("ditches", "The ditches, or a CSV file of them.", "name", "area", "slope", "drains_to", "depth");
        string[] names = StudyReader.Names(rows);
        string[] outlets = [.. names, .. reaches];
        Ditch[] ditches = [.. rows.Zip(names, (row, name) => new Ditch(
            name, row.Required("area", Dimension.Area, Bounds.NotNegative, "The land that drains straight into it."),
            row.Required("slope", Dimension.Fraction, Slope, "Its slope."),
            StudyReader.Reference(row, "drains_to", "The next ditch, or a reach of the channel. Default: an outlet.", outlets, "the ditches and reaches"),
            row.Optional("depth", Dimension.Length, Depth, "The depth of water that it is built for.")))];
        RefuseLoops(rows, names, ditches.Select(ditch => ditch.DrainsTo));
        return new(
            section.Required("rain", Dimension.Intensity, Bounds.Above(0, 1e-2), "The a of the rain law i = a·t^b, with t in minutes."),
            section.Required("rain_exponent", Dimension.Number, new(-1.5, 0), "Its b, which is negative."),
            section.Required("duration", Dimension.Time, new(60, 86_400), "The storm's duration."),
            section.Required("runoff", Dimension.Fraction, Bounds.Above(0, 1), "The share of the rain that runs off."),
            ReadSection(section),
            section.Optional("strickler", Dimension.Number, Strickler, "1/n. Default 60.") ?? 60,
            section.Optional("max_velocity", Dimension.Velocity, new(0.1, 20), "Default 5.5 m/s.") ?? 5.5,
            ditches);
    }

    private static ChannelBrief? ReadChannel(Section? section)
    {
        if (section is null)
        {
            return null;
        }

        IReadOnlyList<Section> rows =
            section.Table("reaches", "Its reaches from upstream, or a CSV file of them.", "name", "length", "fall", "flow", "plate", "depth");
        return new(
            ReadSection(section),
            section.Optional("strickler", Dimension.Number, Strickler, "1/n. Default 60.") ?? 60,
            section.Optional("inflow", Dimension.Flow, new(0, 1e5), "What enters at its head in the design storm. Default none.") ?? 0,
            section.Optional("flood", Dimension.Flow, Bounds.Above(0, 1e5), "The flood that it must pass. Default: only the storm."),
            [.. rows.Zip(StudyReader.Names(rows), ReadReach)]);
    }

    private static ChannelReach ReadReach(Section row, string name)
    {
        var reach = new ChannelReach(
            name, row.Required("length", Dimension.Length, new(1, 1e6), "Its length."),
            row.Required("fall", Dimension.Length, new(1e-3, 3000), "How far its bed falls."),
            row.Optional("flow", Dimension.Flow, Bounds.Above(0, 1e5), "The flow that it is built for. Default: the storm or the flood."),
            row.Optional("depth", Dimension.Length, Depth, "The depth of water that its lining holds. Default: the normal depth of that flow."),
            row.Optional("plate", Dimension.Length, new(0.11, 3), "The height of its regulating plates. Default none."));
        if (row.IsSound && reach.FallM >= reach.LengthM)
        {
            row.Error("fall", "the reach falls further than it is long", "give the difference between its two ends, not a level");
        }

        return reach;
    }

    private static SewerBrief? ReadSewers(Section? section)
    {
        if (section is null)
        {
            return null;
        }

        IReadOnlyList<Section> rows = section.Table("reaches", "The sewers, or a CSV file of them.", "name", "slope", "area", "bore", "drains_to", "inflow");
        string[] names = StudyReader.Names(rows);
        SewerReach[] reaches = [.. rows.Zip(names, (row, name) => new SewerReach(
            name, row.Optional("bore", Dimension.Length, Bounds.Bore, "Its bore. Leave it out for the design to size."),
            row.Required("slope", Dimension.Fraction, Slope, "Its slope."),
            row.Optional("area", Dimension.Area, Bounds.NotNegative, "The land that it serves itself. Default none.") ?? 0,
            row.Optional("inflow", Dimension.Flow, Bounds.Flow, "What enters it from outside. Default none.") ?? 0,
            StudyReader.Reference(row, "drains_to", "The next sewer. Default: the outfall.", names, "the sewers")))];
        RefuseLoops(rows, names, reaches.Select(reach => reach.DrainsTo));
        return new(
            section.Required("allowance", Dimension.Intensity, new(0, 1e-4), "The water supplied, such as 30 m3/ha/d."),
            section.Optional("peak_factor", Dimension.Number, new(1, 10), "Default 2.4.") ?? 2.4,
            section.Optional("returned", Dimension.Fraction, Bounds.Above(0, 1), "The share that reaches the sewers. Default 80 %.") ?? 0.8,
            section.Optional("strickler", Dimension.Number, Strickler, "1/n. Default 70.") ?? 70,
            section.Optional("min_bore", Dimension.Length, Bounds.Bore, "Default 250 mm.") ?? 0.25,
            section.Optional("min_slope", Dimension.Fraction, Slope, "Default 0.15 %.") ?? 0.0015,
            section.Optional("min_velocity", Dimension.Velocity, new(0, 3), "What keeps a sewer clean at a tenth of its full flow. Default 0.6 m/s.") ?? 0.6,
            reaches);
    }
}
