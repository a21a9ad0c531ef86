using PumpController.Design;
using PumpController.Design.Demand;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads towns, estates, fires and monthly demands.</summary>
internal static class DemandReader
{
    private static readonly Bounds Rate = new(-0.2, 0.2);

    public static DemandBrief Read(Section section, WaterSystem system)
    {
        string[] junctions = [.. system.Junctions.Select(junction => junction.Name)];
        string[] places = [.. system.Tanks.Where(tank => tank is { Aquifer: null, IsOutfall: false }).Select(tank => tank.Name), .. junctions];
        string? At(Section row) => StudyReader.Reference(
            row, "at", "The tank or junction that serves it. Without one, it counts only in the total.", places, "the tanks and junctions");

        int? census = section.Count("census", 1800, 2300, "The year of the towns' populations.");
        int? horizon = section.Count("horizon", 1800, 2500, "The year that the design is for. Default: the census year.");
        double? growth = section.Optional("growth", Dimension.Fraction, Rate, "The natural growth of each year. Default none.");
        double? migration = section.Optional("migration", Dimension.Fraction, Rate, "The growth by migration, which is added to it. Default none.");
        if (section.IsSound && (horizon is not null || growth is not null || migration is not null) && horizon - census is not (>= 0 and <= 200))
        {
            section.Error("horizon", "growth needs a census year, and a horizon up to 200 years after it", "give both census and horizon as years");
        }

        IReadOnlyList<Section> towns =
            section.Table("towns", "Towns, or a CSV file of them.", "name", "population", "at", "production", "pattern", "allocation");
        IReadOnlyList<Section> estates = section.Table("estates", "Areas that draw by the hectare, or a CSV file of them.", "name", "area", "allowance", "at");
        return new(
            horizon - census ?? 0, growth ?? 0, migration ?? 0,
            section.Optional("allowance", Dimension.Flow, new(1e-3 / 86_400, 5.0 / 86_400), "The net allowance of each person. Default 150 l/d.")
                ?? new DemandBrief().AllowanceM3PerS,
            section.Optional("losses", Dimension.Fraction, new(0, 3), "Network losses, added to the allowances. Default none.") ?? 0,
            section.Optional("margin", Dimension.Fraction, new(0, 3), "A margin, added likewise. Default none.") ?? 0,
            section.Optional("peak_day", Dimension.Number, new(1, 5), "The peak day over the mean day. Default 1.") ?? 1,
            section.Optional("low_day", Dimension.Number, new(0, 1), "The lowest day over the mean day. Default 1.") ?? 1,
            section.Optional("peak_hour", Dimension.Number, new(1, 24), "The peak hour over the peak day's mean. Default: the pattern's own."),
            ReadPattern(section, "The hourly pattern of consumers that have none. Default: by the size of each town, and constant for the rest."))
        {
            Towns = [.. towns.Zip(StudyReader.Names(towns), (row, name) => new Town(
                name, ReadPopulation(row), At(row),
                row.Optional("production", Dimension.Flow, Bounds.Flow, "What its own sources give. Default none.") ?? 0,
                ReadPattern(row, "Its hourly pattern."),
                row.Optional("allocation", Dimension.Flow, Bounds.Flow,
                    "A flow granted to it, which replaces the computed one and is checked against the allowance.")))],
            Estates = [.. estates.Zip(StudyReader.Names(estates), (row, name) => new Estate(
                name, row.Required("area", Dimension.Area, Bounds.Positive, "Its area."),
                row.Required("allowance", Dimension.Intensity, Bounds.Above(0, 1e-4), "Its net allowance, such as 30 m3/ha/d."), At(row)))],
            Fires = [.. section.Table("fires", "Fires that coincide with the peak hour.", "at", "flow").Select(row => (
                StudyReader.Reference(row, "at", "The junction where it burns.", junctions, "the junctions", required: true) ?? "",
                row.Optional("flow", Dimension.Flow, new(0, 10), "What it draws. Default 17 l/s.") ?? 0.017))],
            Seasonal = [.. section.Named("monthly", "Irrigation and transfers, known month by month.")
                .Select(item => new SeasonalDemand(item.Name, ReadMonths(item.Section), At(item.Section)))],
        };
    }

    /// <summary>Reads the key "pattern": a standard one's name, or 24 weights.</summary>
    public static HourlyPattern? ReadPattern(Section section, string meaning)
    {
        string names = string.Join(", ", HourlyPattern.Standard.Keys);
        switch (section.Texts("pattern", $"{meaning} One of {names}; or 24 weights from midnight."))
        {
            case null:
                return null;
            case [string name] when HourlyPattern.Standard.TryGetValue(Spelling.Fold(name), out HourlyPattern? standard):
                return standard;
            case [string name]:
                section.Error("pattern", $"'{name}' is not a standard pattern", Spelling.Offer(name, HourlyPattern.Standard.Keys));
                return null;
            case { } texts:
                ParsedQuantity[] weights = [.. texts.Select(text => Quantity.Parse(text.TrimEnd('%', ' '), Dimension.Number))];
                if (weights.Length == 24 && weights.All(weight => weight is { IsValid: true, Value: >= 0 }) && weights.Any(weight => weight.Value > 0))
                {
                    return HourlyPattern.Weighted([.. weights.Select(weight => weight.Value)]);
                }

                section.Error("pattern", $"a pattern needs 24 numbers, none negative and not all zero, and this has {weights.Length} values",
                    "give one for each hour from midnight");
                return null;
        }
    }

    private static double ReadPopulation(Section row)
    {
        const string Meaning = "Its people at the census.";
        double people = row.Required("population", Dimension.Number, new(1, 1e8), Meaning);
        if (row.IsSound && row.Text("population", Meaning) is { } text && DecimalMarks.CouldBeThousands(text.Replace(DecimalMarks.Certain, '.')))
        {
            row.Error("population", $"population: '{text}' would be read with decimals", $"write {string.Concat(text.Where(char.IsAsciiDigit))}");
        }

        return people;
    }

    private static IReadOnlyList<double> ReadMonths(Section section)
    {
        IReadOnlyList<double> volumes = section.Quantities("volumes", Dimension.Volume, Bounds.NotNegative, "Twelve volumes, from January.") ?? [];
        if (section.IsSound && volumes.Count != 12)
        {
            section.Error("volumes", $"there are {volumes.Count} volumes", "give twelve, from January");
        }

        return volumes;
    }
}
