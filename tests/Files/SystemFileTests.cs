using System.Text;
using PumpController.Design.Surge;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Files.Tests;

public sealed class SystemFileTests
{
    private static readonly string Clean = File.ReadAllText(Repository.Example("bouira-ra"));
    private static readonly string Profile = Clean.Split('\n').Single(line => line.Contains("profile:"));

    private static double FlowOf(SystemFile file) => SteadyState.AtDuty(file.System).StationFlowM3PerS(file.System.Stations[0].Name);

    private static IReadOnlyList<InputError> ErrorsOf(string text) => Assert.Throws<InputException>(() => SystemFile.Parse("x.yaml", text)).Errors;

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void A_file_as_people_save_it_gives_the_clean_result(string encodingName, bool mark, string lineEnd)
    {
        using var folder = new ScratchFolder();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName) ?? Encoding.GetEncoding(encodingName);
        string typed = Clean.Replace("Bouira booster RA", "Réservoir à Bouira").Replace("20 C", "20 °C").Replace("180 m3", "180 m³").Replace("length: 3400 m", "Length: 3\u00A0400 m")
            .Replace("roughness: 0.4 mm", "ROUGHNESS: 0,4mm").Replace("material: steel", "material: Acier").Replace("to: RM", "to: rm").Replace("\n", lineEnd);
        File.WriteAllBytes(folder.PathTo("typed.yaml"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(typed)]);

        SystemFile file = SystemFile.Read(folder.PathTo("typed.yaml"));

        Assert.Equal("Réservoir à Bouira", file.System.Name);
        Assert.Equal(FlowOf(SystemFile.Parse("x.yaml", Clean)), FlowOf(file));
    }

    [Fact]
    public void Names_may_be_Arabic() => Assert.Equal("الخزان", SystemFile.Parse("x.yaml", Clean.Replace("  RM: {", "  الخزان: {").Replace("to: RM", "to: الخزان")).System.Mains[0].To);

    [Theory]
    [InlineData("chainage (m),level (m)\n0,562\n1500,584.5\n3400,636\n")]
    [InlineData("Profil en long;;\n;;\nChainage [km];Level (m);\n0;562;\n\n1,5;584,5;\n3,4;636;\n;;\n")]
    [InlineData("level\tchainage\n562 m\t0 m\n\"584,5 m\"\t1 500 m\n636 m\t3400 m")]
    public void A_profile_can_come_from_a_spreadsheet(string csv)
    {
        using var folder = new ScratchFolder();
        folder.Write("profile.csv", csv);

        SystemFile file = SystemFile.Read(folder.Write("x.yaml", Clean.Replace(Profile, "    profile: profile.csv")));

        Assert.Equal(584.5, file.System.Mains[0].Profile.At(1500));
    }

    [Fact]
    public void A_decimal_comma_that_splits_a_CSV_row_is_refused_in_that_file()
    {
        using var folder = new ScratchFolder();
        string csv = folder.Write("profile.csv", "chainage (m),level (m)\n0,562\n1500,584,5\n3400,636\n");

        InputError error = Assert.Single(Assert.Throws<InputException>(() => SystemFile.Read(folder.Write("x.yaml", Clean.Replace(Profile, "    profile: profile.csv")))).Errors);

        Assert.Equal((csv, 3), (error.File, error.Line));
    }

    [Theory]
    [InlineData("level: 2.8 m", "level: 2,8 m", 7, "splits '2,8 m' at the comma")]
    [InlineData("[1500 m, 584 m]", "[1500 m, 584,5 m]", 49, "splits '584,5 m' at the comma")]
    [InlineData("level: 2.8 m", "level: 561.8 m", 7, "above the tank's depth")]
    [InlineData("length: 3400 m", "length: 3400", 42, "has no unit")]
    [InlineData("length: 3400 m", "length: -3400 m", 42, "cannot be -3400 m")]
    [InlineData("length: 3400 m", "length: 5400 m", 49, "but the main is 5400 m long")]
    [InlineData("    wall: 5 mm", "    wall: 5 mm\n    Wall: 6 mm", 45, "given twice")]
    [InlineData("to: RM", "to: RN", 41, "not in this file")]
    [InlineData("starter: direct", "starter: direkt", 19, "not a choice")]
    [InlineData("flow: 35 l/s", "flow: 15 l/s", 23, "not above the one before")]
    [InlineData("air: 3 m3", "air: 5 m3", 32, "fills the whole vessel")]
    [InlineData("duty: 1", "duty: 1.5", 15, "whole number")]
    [InlineData("format: 1", "format: 2", 2, "newer than this release")]
    [InlineData("    axis", "\taxis", 13, "not valid YAML")]
    [InlineData("    air_vessel:", "    control: {start_levels: [2.5 m], stop_levels: [2 m]}\n    air_vessel:", 30, "would stop as it starts")]
    [InlineData("    air_vessel:", "    control: {mode: flow, flow: 40 l/s}\n    air_vessel:", 30, "speed can vary")]
    public void One_mistake_gives_one_error_at_its_line(string right, string wrong, int line, string cause)
    {
        InputError error = Assert.Single(ErrorsOf(Clean.Replace(right, wrong)));

        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void Deep_nesting_and_multiplying_aliases_are_refused()
    {
        string aliases = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + string.Concat(Enumerable.Range(1, 12).Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 8))}]\n"));

        Assert.Contains("nested more than", ErrorsOf("name: " + new string('[', 100_000))[0].Cause);
        Assert.Contains("more than 500000 values", ErrorsOf(aliases)[0].Cause);
    }

    [Fact]
    public void A_damaged_file_reads_or_gives_located_errors()
    {
        var random = new Random(3);
        string[] pieces = ["", ",", ":", "{", "}", "[", "]", "-", "0", " ", "\n", "\"", "&", "*", "?", "|", "!", "%", "1e9", "\u0007"];
        int refused = 0;
        for (int i = 0; i < 1500; i++)
        {
            int at = random.Next(Clean.Length - 30);
            string text = Clean[..at] + pieces[random.Next(pieces.Length)] + Clean[(at + random.Next(random.Next(30) + 1))..];

            Exception? thrown = Record.Exception(() => SystemFile.Parse("x.yaml", text));

            Assert.True(thrown is null || thrown is InputException { Errors: var errors } && errors.All(error => error.Line >= 1 && error.Fix != ""), $"{thrown}\n{text}");
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 1499);
    }

    [Fact]
    public void A_failed_write_leaves_nothing_behind()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.PathTo("taken"));

        Assert.Throws<InputException>(() => TextFile.Write(folder.PathTo("taken"), "text"));

        Assert.Empty(Directory.GetFiles(folder.Root));
    }
}
