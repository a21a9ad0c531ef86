using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Files.Tests;

public sealed class SpreadsheetTests : IDisposable
{
    private const string Main = """
        tanks: {a: {floor: 640 m, depth: 3 m}, b: {floor: 560 m, depth: 3 m}}
        mains: {m: {from: a, to: b, length: 3400 m, profile: table.csv}}
        """;

    private const string Towns = "demand: {towns: table.csv}";

    private readonly ScratchFolder _folder = new();
    private readonly List<InputError> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("chainage (m),level (m)\n0,562\n1500,584.125\n3400,636\n")]
    [InlineData("Profil en long;;\n;;\nChainage [km];Level (m);\n0;562;\n\n1,5;584,125;\n3,4;636;\n;;\n")]
    [InlineData("level\tchainage\n562 m\t0 m\n\"584,1250 m\"\t1 500 m\n636 m\t3400 m")]
    [InlineData("chainage (m);level (m);Observations\nm;m;\n0;562;départ\n1500;584.125;\n3400;636;2,5 m de couverture\n")]
    [InlineData("sep=;\nchainage (m);level (m NGA)\n0,00;562,000\n1500,00;584,125\n3400,00;636,000\n")]
    [InlineData("# surveyed in May\nchainage;level\n(ml);(m)\n0;562,5\n# 700;1\n1500;\u200F584,125\n3400;636\n")]
    public void A_profile_can_come_from_a_spreadsheet(string csv)
    {
        Assert.Equal(584.125, Read(Main, csv).Mains[0].Profile.At(1500), 9);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("chainage (m),level (m)\n0,562\n1500,584,5\n3400,636\n", 3, "under no heading")]
    [InlineData("chainage (m);level (m)\n0;562\n1500;584,125\n3400;636\n", 3, "decimal comma or a thousands separator")]
    [InlineData("chainage (m);level (m)\n0;562,5\n1,500;584\n3400;636\n", 3, "decimal comma or a thousands separator")]
    [InlineData("chainage (m);level (m)\n0;562\n#REF!;584\n3400;636\n", 3, "'#REF!' is not a number")]
    [InlineData("chainage (m);level (m)\n0;562\n#N/A;584\n3400;636\n", 3, "'#N/A' is not a number")]
    [InlineData("Title\nchainage (m);levl (m)\n0;562\n3400;636\n", 2, "did you mean 'level'")]
    [InlineData("x;y\n0;562\n3400;636\n", 1, "no row of headings")]
    public void A_mistake_is_refused_at_its_line_of_the_table(string csv, int line, string words)
    {
        InputError error = Assert.Throws<InputException>(() => Read(Main, csv)).Errors[0];

        Assert.Equal((_folder.PathTo("table.csv"), line), (error.File, error.Line));
        Assert.Contains(words, error.ToString());
    }

    [Fact]
    public void A_row_of_totals_is_not_one_more_town()
    {
        Assert.Equal(["Akbou", "Seddouk"],
            Read(Towns, "name;population\nAkbou;53 282\nSeddouk;20 573\nTOTAL :;73 855\n").Brief.Demand.Towns.Select(town => town.Name));
        Assert.Equal(4, Assert.Single(_warnings).Line);
    }

    [Theory]
    [InlineData("Akbou;53.282;")]
    [InlineData("Akbou;53,282;453,5")]
    public void Thousands_of_people_are_never_taken_for_decimals(string row) =>
        Assert.Contains("write 53282", Assert.Throws<InputException>(() => Read(Towns, $"name;population;production (m3/d)\n{row}\n")).Message);

    [Fact]
    public void A_point_that_could_mark_thousands_is_warned_of_among_decimal_commas()
    {
        Read(Towns, "name;population;production (m3/d)\nAkbou;53282;10.200\nSeddouk;20573;453,5\n");

        Assert.Equal(2, Assert.Single(_warnings).Line);
        Assert.Contains("write 10200", _warnings[0].Fix);
    }

    [Fact]
    public void A_point_that_cannot_mark_thousands_is_not()
    {
        Read("pump_catalogue: table.csv", "model;speed (rpm);flow (l/s);head (m);efficiency (%)\nA;2900;22,5;90;70.312\n");

        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("'4,67 DA/kWh'", "price (DA/ml)\n200;2 812,17", 0)]
    [InlineData("4.67", "price\n200;2 812,17 DA", 0)]
    [InlineData("4.67 cDA/kWh", "price\n200;2812,17", 1)]
    [InlineData("4.67", "price (kDA/m)\n200;2812,17", 1)]
    public void A_price_may_name_its_money_and_another_money_is_warned_of(string energy, string csv, int warnings)
    {
        var prices = Read($"economics: {{interest: 8 %, life: 30 ans, energy_price: {energy}, pipe_prices: table.csv}}", $"bore (mm);{csv}").Brief.Economics!;

        Assert.Equal((4.67, 2812.17), (prices.Tariff.Bands[0].PricePerKWh, prices.Prices[0].PricePerM));
        Assert.Equal(warnings, _warnings.Count);
    }

    private WaterSystem Read(string system, string csv)
    {
        InputWarnings.Listen(_warnings.Add);
        _folder.Write("table.csv", csv);
        return SystemFile.Read(_folder.Write("x.yaml", system), allowUnsized: true).System;
    }
}
