using System.Text;
using PumpController.Design.Surge;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Files.Tests;

public sealed class SystemFileTests
{
    private static readonly string Clean = File.ReadAllText(Repository.Example("bouira-ra"));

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
        string typed = Clean.Replace("Bouira booster RA", "Réservoir à Bouira").Replace("20 C", "20 °C").Replace("180 m3", "180 m³")
            .Replace("length: 3400 m", "Length: 3\u00A0400 m")
            .Replace("roughness: 0.4 mm", "ROUGHNESS: 0,4mm").Replace("material: steel", "material: Acier").Replace("to: RM", "to: rm").Replace("\n", lineEnd);
        File.WriteAllBytes(folder.PathTo("typed.yaml"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(typed)]);

        SystemFile file = SystemFile.Read(folder.PathTo("typed.yaml"));

        Assert.Equal("Réservoir à Bouira", file.System.Name);
        Assert.Equal(FlowOf(SystemFile.Parse("x.yaml", Clean)), FlowOf(file));
    }

    [Fact]
    public void Names_may_be_Arabic() =>
        Assert.Equal("الخزان", SystemFile.Parse("x.yaml", Clean.Replace("  RM: {", "  الخزان: {").Replace("to: RM", "to: الخزان")).System.Mains[0].To);

    [Theory]
    [InlineData("level: 2.8 m", "level: 2,8 m", 7, "splits '2,8 m' at the comma")]
    [InlineData("[1500 m, 584 m]", "[1500 m, 584,5 m]", 49, "splits '584,5 m' at the comma")]
    [InlineData("level: 2.8 m", "level: 561.8 m", 7, "above the tank's depth")]
    [InlineData("length: 3400 m", "length: 3400", 42, "has no unit")]
    [InlineData("length: 3400 m", "length: -3400 m", 42, "cannot be -3400 m")]
    [InlineData("length: 3400 m", "length: 5400 m", 49, "but the main is 5400 m long")]
    [InlineData("    wall: 5 mm", "    wall: 5 mm\n    Wall: 6 mm", 45, "given twice")]
    [InlineData("    bore: 250 mm\n", "    boer: 250 mm\n", 43, "'boer' is not a key")]
    [InlineData("to: RM", "to: RN", 41, "not in this file")]
    [InlineData("starter: direct", "starter: direkt", 19, "not a choice")]
    [InlineData("flow: 35 l/s", "flow: 15 l/s", 23, "not above the one before")]
    [InlineData("air: 3 m3", "air: 5 m3", 32, "fills the whole vessel")]
    [InlineData("duty: 1", "duty: 1.5", 15, "whole number")]
    [InlineData("format: 1", "format: 2", 2, "newer than this release")]
    [InlineData("    axis", "\taxis", 13, "indented with a tab")]
    [InlineData("length: 3400 m", "length:3400 m", 42, "no space after 'length:'")]
    [InlineData("wall: 5 mm", "wall = 5 mm", 44, "followed by =")]
    [InlineData("559 m, depth", "559 m; depth", 7, "a semicolon")]
    [InlineData("name: Bouira", "name: Projet : Bouira", 3, "has a colon in it")]
    [InlineData("name: Bouira booster RA", "network: \"C:\\plans\\town.inp\"", 3, "a backslash")]
    [InlineData("    air_vessel:", "    control: {start_levels: [2.5 m], stop_levels: [2 m]}\n    air_vessel:", 30, "would stop as it starts")]
    [InlineData("    air_vessel:", "    control: {mode: flow, flow: 40 l/s}\n    air_vessel:", 30, "speed can vary")]
    public void One_mistake_gives_one_error_at_its_line(string right, string wrong, int line, string cause)
    {
        InputError error = Assert.Single(ErrorsOf(Clean.Replace(right, wrong)));

        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("wall: 5 mm", "wall: 0.5 m", 44, "as thick as the bore")]
    [InlineData("duty: 1", "min_flow: 500 l/s", 15, "beyond the end of the pump's curve")]
    [InlineData("    air_vessel:", "    control: {start_levels: [1 m], stop_levels: [639.8 m]}\n    air_vessel:", 30, "above the tank's depth of 3 m")]
    [InlineData("    air_vessel:", "    control: {suction_stop: 560 m}\n    air_vessel:", 30, "above the tank's depth of 3 m")]
    public void A_figure_that_is_surely_a_slip_but_can_be_run_is_warned_of(string right, string wrong, int line, string cause)
    {
        List<InputError> warnings = [];
        InputWarnings.Listen(warnings.Add);

        SystemFile.Parse("x.yaml", Clean.Replace(right, wrong));

        Assert.Contains(cause, Assert.Single(warnings).Cause);
        Assert.Equal(line, warnings[0].Line);
    }

    [Fact]
    public void What_is_left_unsized_comes_in_the_same_run_as_the_other_mistakes() =>
        Assert.Equal([7, 39], ErrorsOf(Clean.Replace("level: 2.8 m", "level: 2.8").Replace("    bore: 250 mm\n", "")).Select(error => error.Line));

    [Fact]
    public void Each_row_of_a_table_is_checked_whatever_the_rows_before_it() => Assert.Equal([5, 6], ErrorsOf("""
        drainage:
          channel:
            <<: {bed: 3 m, side_slope: 1}
            reaches:
              - [a, 90 m, 200 m]
              - [b, 90 m, 190 m]
        """).Select(error => error.Line));

    [Fact]
    public void A_range_is_given_in_the_unit_that_was_typed() =>
        Assert.Contains("at most 50 mm", Assert.Single(ErrorsOf(Clean.Replace("roughness: 0.4 mm", "roughness: 130 mm"))).Fix);

    [Fact]
    public void A_name_is_found_in_any_case_and_beside_invisible_marks()
    {
        SystemFile file = SystemFile.Parse("x.yaml",
            Clean.Replace("to: RM", "to: \u200FRM\u200E").Replace("    air_vessel:", "    control: {far_tank: rm}\n    air_vessel:"));

        Assert.Equal(("RM", "RM"), (file.System.Mains[0].To, file.Controls["booster"].FarTank));
    }

    [Fact]
    public void Reading_stops_after_a_thousand_mistakes()
    {
        IReadOnlyList<InputError> errors = ErrorsOf(string.Concat(Enumerable.Range(0, 5000).Select(i => $"k{i}: 1\n")));

        Assert.Equal(1001, errors.Count);
        Assert.Contains("reading stops here", errors[^1].Cause);
    }

    [Fact]
    public void A_boreholes_vessel_stands_at_its_head_and_not_down_by_the_pump()
    {
        string text = File.ReadAllText(Repository.Example("bouira-f5")).Replace("      surface: 589.6 m\n", "");

        Assert.Equal(588, SystemFile.Parse("x.yaml", text).System.Stations[0].AirVessel!.SurfaceM);
    }

    [Fact]
    public void Deep_nesting_and_multiplying_aliases_are_refused()
    {
        string aliases = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + string.Concat(Enumerable.Range(1, 12)
            .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 8))}]\n"));

        Assert.Contains("nested more than", ErrorsOf("name: " + new string('[', 100_000))[0].Cause);
        Assert.Contains("more than 500000 values", ErrorsOf(aliases)[0].Cause);
        Assert.Contains("more than 500000 values",
            ErrorsOf($"a: &a {new string('x', 100_000)}\nb: [{string.Join(", ", Enumerable.Repeat("*a", 1000))}]")[0].Cause);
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

            Assert.True(thrown is null || thrown is InputException { Errors: var errors }
                && errors.All(error => error.Line >= 1 && error.Fix != ""), $"{thrown}\n{text}");
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 1499);
    }
}
