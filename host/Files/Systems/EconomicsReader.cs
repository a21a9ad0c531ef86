using PumpController.Design;
using PumpController.Design.Economics;
using PumpController.Design.Studies;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the tariff, the price list and the route variants. Money is in one currency, and is never converted.</summary>
internal static class EconomicsReader
{
    public static EconomicBrief? Read(Section? section)
    {
        if (section is null)
        {
            return null;
        }

        string currency = section.Text("currency", "The name of the money. Default DA.") ?? "DA";
        List<PipePrice> prices = [];
        foreach (Section row in section.Table("pipe_prices", "What a metre of each bore costs when laid, or a CSV file of that.", "bore", "price"))
        {
            var price = new PipePrice(
                row.Required("bore", Dimension.Length, Bounds.Bore, "The bore."), ReadPrice(row, "price", "The price of a metre.", currency, "m") ?? 0);
            if (row.IsSound && prices.Any(other => other.BoreM == price.BoreM))
            {
                row.Error("bore", "this bore is priced twice", "remove one row");
            }

            prices.Add(price);
        }

        bool pricesSound = section.IsSound;
        return new(
            currency,
            section.Required("interest", Dimension.Fraction, new(0, 1), "The yearly rate of interest."),
            section.Required("life", Dimension.Time, new(365 * 86_400, 200.0 * 365 * 86_400), "The time over which the works are paid for.") / (365 * 86_400),
            ReadTariff(section, currency), prices)
        {
            Variants = [.. section.Named("variants", "Routes to compare.").Select(item => new RouteVariant(
                item.Name,
                [.. item.Section.Table("reaches", "Its reaches, or a CSV file of them.", "length", "bore", "flow", "lift")
                    .Select(row => ReadReach(row, pricesSound ? prices : null))],
                item.Section.Optional("other_capital", Dimension.Number, Bounds.NotNegative,
                    "The price of its stations, tanks and crossings. Default none.") ?? 0))],
        };
    }

    // A price may name its money and what it buys, as in "12.5 DA/m". In a price list, that often comes from the heading.
    private static double? ReadPrice(Section section, string key, string meaning, string currency, string per, bool required = true)
    {
        if (section.Text(key, meaning, required) is not { } text)
        {
            return null;
        }

        string number = text[..(text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)];
        string[] unit = text[number.Length..].Split('/', 2, StringSplitOptions.TrimEntries);
        ParsedQuantity price = Quantity.Parse(number == "" ? text : number, Dimension.Number);
        bool isOwnMoney = unit[0] == "" || unit[0].Equals(currency, StringComparison.OrdinalIgnoreCase);
        if (!price.IsValid || price.Value < 0)
        {
            section.Error(key, $"{key}: {price.Cause ?? "a price cannot be negative"}", price.IsValid ? "check its sign" : price.Fix);
        }
        else if (unit is [_, string bought] ? Spelling.Fold(bought).Replace("ml", "m") != Spelling.Fold(per) : !isOwnMoney)
        {
            section.Error(key, $"'{string.Join('/', unit)}' is not a price for each {per}", $"write a plain number, or one such as 12.5 {currency}/{per}");
        }
        else if (!isOwnMoney)
        {
            section.Warn(key, $"'{unit[0]}' is taken to be the file's currency, {currency}, and is not converted",
                $"give it in {currency}, or set currency: {unit[0]}");
        }

        return Math.Max(0, price.Value);
    }

    private static Tariff ReadTariff(Section section, string currency)
    {
        double? flat = ReadPrice(section, "energy_price", "The price of a kWh, if it is the same all day.", currency, "kWh", required: false);
        TariffBand[] bands = [.. section.Table("tariff", "The price of a kWh in each band of the day, or a CSV file of that.", "hours", "price")
            .Select(row => new TariffBand(row.Required("hours", Dimension.Time, new(60, 86_400), "The band's hours in each day.") / 3600,
                ReadPrice(row, "price", "The price of a kWh.", currency, "kWh") ?? 0)
            { FromHour = ReadFromHour(row) })];
        if (section.Has("energy_price") == section.Has("tariff"))
        {
            section.Error("energy_price", "the price of energy must be given once", "give either energy_price or tariff");
        }
        else if (section.IsSound && flat is null && Math.Abs(bands.Sum(band => band.HoursPerDay) - 24) > 0.01)
        {
            section.Error("tariff", FormattableString.Invariant($"the bands cover {bands.Sum(band => band.HoursPerDay):0.##} hours"), "make them cover 24");
        }
        else if (section.IsSound && bands.Any(band => band.FromHour is not null) && !FitTheClock(bands))
        {
            section.Error("tariff", "the bands overlap", "begin each band where another ends");
        }

        return new(
            flat is { } price ? Tariff.Flat(price).Bands : bands,
            section.Optional("fixed_charge", Dimension.Number, Bounds.NotNegative, "Each station's charge for a month. Default none.") ?? 0,
            section.Optional("subscribed_charge", Dimension.Number, Bounds.NotNegative, "The monthly charge on each kW subscribed. Default none.") ?? 0,
            section.Optional("absorbed_charge", Dimension.Number, Bounds.NotNegative, "The monthly charge on each kW drawn. Default none.") ?? 0);
    }

    private static double? ReadFromHour(Section row)
    {
        int minute = ControlReader.ReadTime(row, "from",
            "When it begins, such as 17:00. Default: when the band before ends, or midnight.", required: false);
        return row.Has("from") ? minute / 60.0 : null;
    }

    private static bool FitTheClock(TariffBand[] bands)
    {
        try
        {
            return new Tariff(bands).HourlyPricesPerKWh().Count > 0;
        }
        catch (DesignException)
        {
            return false;
        }
    }

    private static RouteReach ReadReach(Section row, List<PipePrice>? prices)
    {
        var reach = new RouteReach(
            row.Required("length", Dimension.Length, new(0.1, 1e6), "Its length."),
            row.Required("bore", Dimension.Length, Bounds.Bore, "Its bore, which must be in the price list."),
            row.Required("flow", Dimension.Flow, Bounds.Above(0, 1000), "Its flow."),
            row.Optional("lift", Dimension.Head, new(0, 3000), "Its static lift. Without one it runs by gravity."),
            row.Optional("roughness", Dimension.Length, new(0, 0.01), "Default 0.4 mm.") ?? 0.4e-3,
            row.Optional("fittings", Dimension.Fraction, new(0, 10), "Default 10 %.") ?? 0.1);
        if (row.IsSound && prices?.Any(price => price.IsFor(reach.BoreM)) == false)
        {
            row.Error("bore", "this bore is not in the price list", "add it to pipe_prices");
        }

        return reach;
    }
}
