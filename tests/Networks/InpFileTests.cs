using System.Text;
using System.Text.RegularExpressions;
using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Networks.Tests;

public sealed class InpFileTests
{
    private static readonly string Town = File.ReadAllText(Repository.PathTo("examples/hill-town.inp"));

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void Any_encoding_and_line_ending_gives_the_same_network(string encoding, string ending)
    {
        using var folder = new ScratchFolder();
        string text = Town.Replace("Market", encoding == "latin1" ? "Marché" : "السوق");
        File.WriteAllText(folder.PathTo("town.inp"), text.Replace("\n", ending), Encoding.GetEncoding(encoding));

        Assert.Equal(Rewritten(text), InpFile.Read(folder.PathTo("town.inp")).ToText());
    }

    [Theory]
    [InlineData(@"(\d)\.(\d)", "$1,$2")]
    [InlineData(" +(?=\\S+ )(?!town|invented)(?<=\\d +)", "\t")]
    [InlineData("2300", "2\u202F300")]
    [InlineData(@"\[PIPES\]", "\n\n [pipes] ; mains")]
    [InlineData("Station  Market", "STATION  market")]
    [InlineData("Station  Market", "\"Station\" \"Market\"")]
    [InlineData("48:00", "2 days")]
    [InlineData(@"^", "Exported on Monday\n")]
    [InlineData(@"(?s)(\[JUNCTIONS\].*)(\[PIPES\].*)\[END\]", "$2$1")]
    public void Other_ways_of_typing_give_the_same_network(string pattern, string replacement)
    {
        string text = Regex.Replace(Town, pattern, replacement);

        Assert.NotEqual(Town, text);
        Assert.Equal(Rewritten(Town), Rewritten(text));
    }

    [Theory]
    [InlineData("900     250", "1,250   250", "write 1.250 or 1250")]
    [InlineData("900     250", "1 050   250", "one number with a space")]
    [InlineData("900     250", "900     250mm", "not a number")]
    [InlineData("900     250", "NaN     250", "cannot be NaN")]
    [InlineData("900     250", "900     1e14", "no loss can be computed")]
    [InlineData("900     250", "-900    250", "above zero")]
    [InlineData("900     250       0.1", "900", "too few")]
    [InlineData("Station  Market", "Station  Markte", "did you mean 'Market'")]
    [InlineData("Station  Market", "Market  Market", "starts and ends")]
    [InlineData("[ENERGY]", "[ENERGIE]", "did you mean 'ENERGY'")]
    [InlineData("Units     LPS", "Untis LPS", "did you mean 'UNITS'")]
    [InlineData("Units     LPS", "Units l/s", "not a unit of flow")]
    [InlineData(" 9   Harbour", " 8   Harbour", "already defined on line")]
    [InlineData("160        3 ", "160        7 ", "not between")]
    [InlineData("HEAD P1", "HEAD P2", "no curve 'P2'")]
    [InlineData("Gate   Below  100", "Gate   Tower  100", "cannot set the pressure")]
    [InlineData("Market   118", "Market;118;", "parted by spaces or tabs")]
    [InlineData("[ENERGY]", "[ENERGY]\nDemand Charge 1 200", "too many values", 1)]
    [InlineData("[ENERGY]", "[REACTIONS]\nGlobal Bulk -1 500\n[ENERGY]", "too many values", 1)]
    [InlineData("48:00", "48 weeks", "not a time")]
    [InlineData("48:00", "9999999", "limit of ten years")]
    [InlineData("Tower BELOW", "Tower UNDER", "ABOVE or BELOW")]
    [InlineData("[ENERGY]", "[RULES] \nRULE 1\nTHEN PUMP P1 STATUS IS OPEN\n[ENERGY]", "out of place", 2)]
    public void A_mistake_is_reported_once_on_its_line(string sound, string broken, string expected, int linesBelow = 0)
    {
        InputError error = Assert.Single(Assert.Throws<InputException>(() => Rewritten(Town.Replace(sound, broken))).Errors);

        Assert.Contains(expected, error.ToString());
        Assert.Equal(Town.AsSpan(0, Town.IndexOf(sound, StringComparison.Ordinal)).Count('\n') + 1 + linesBelow, error.Line);
    }

    [Fact]
    public void All_mistakes_come_in_one_reading_up_to_a_limit()
    {
        Assert.Equal(9, Assert.Throws<InputException>(() => Rewritten(Town.Replace("  0.1\n", "  x\n"))).Errors.Count);
        Assert.Equal(201, Assert.Throws<InputException>(() => Rewritten("[PIPES]\n" + string.Concat(Enumerable.Repeat("x\n", 5000)))).Errors.Count);
    }

    [Theory]
    [InlineData("[DEMANDS]\nTower 5", "not a junction")]
    [InlineData("[OPTIONS]\nHydraulics USE old.hyd", "solved afresh")]
    [InlineData("[OPTIONS]\nPattern Week", "stay constant")]
    [InlineData("[OPTIONS]\nHeadloss H-W", "unlikely")]
    [InlineData("[OPTIONS]\nDemand Multiplier;1,5", "keeps its default")]
    [InlineData("[OPTIONS]\nSpecific Viscosity 1", "read as the specific gravity")]
    [InlineData("[TANKS]\nLake 58", "so it is a reservoir")]
    [InlineData("[STATUS]\nPump 1 Closed", "range of names")]
    [InlineData("[PUMPS]\nP9 Wells Station HEAD P1 POWER 20", "only the last counts")]
    [InlineData("[TIMES]\nStatistic Average", "every report time")]
    [InlineData("[END]\n[PIPES]", "after [END]")]
    public void What_has_no_effect_gets_a_note(string addition, string expected)
    {
        Assert.Empty(InpFile.Parse("town.inp", Town).Notes);
        Assert.Contains(expected, InpFile.Parse("town.inp", Town.Replace("[END]", addition)).Notes[0].Cause);
    }

    [Fact]
    public void Writing_keeps_what_changes_no_result()
    {
        string written = Rewritten(Town.Replace("[END]", "[TAGS]\nNODE Mill old\n[LABELS]\n0 0 \"North gate\"\n[CURVES]\nSpare 1 2\n[PATTERNS]\nNight 0.3"));

        Assert.All(["NODE Mill old", "\"North gate\"", "Spare 1 2", "Night 0.3"], line => Assert.Contains(line, written));
        Assert.Equal(written, Rewritten(written));
    }

    [Fact]
    public void A_pump_with_a_curve_and_a_power_follows_the_last_as_in_EPANET()
    {
        PumpLink Pump(string words) => InpFile.Parse("town.inp", Town.Replace("HEAD P1", words)).Network.Links.OfType<PumpLink>().First();

        Assert.True(new PumpHead(Pump("HEAD P1 POWER 20")).IsConstantPower);
        Assert.False(new PumpHead(Pump("POWER 20 HEAD P1")).IsConstantPower);
    }

    [Fact]
    public void Writing_gives_unused_curves_a_decimal_point_and_keeps_a_default_pattern_that_no_demand_takes()
    {
        string written = Rewritten("[JUNCTIONS]\nJ 0\n[RESERVOIRS]\nR 9\n[PIPES]\nP R J 10 100 120\n[CURVES]\nSpare 1,5 2,5\n[PATTERNS]\n1 0,3");

        Assert.All(["Spare 1.5 2.5", "1 0.3"], line => Assert.Contains(line, written));
    }

    [Fact]
    public void A_mangled_file_is_refused_or_solved_but_never_crashes_or_gives_a_NaN()
    {
        string[] junk = ["", "0", "-1", "1e14", "1e-14", "1e999", "NaN", "*", "\"", "\"\"", ";", "[", "\n", "1,5",
            "25:99:1", "OPEN", "ACTIVE", "CV", "RULE", "AND", "J1", "T0", "U0", "Low", "é"];
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("NETWORK_SEEDS"), out int seeds) ? 10 * seeds : 1500, solved = 0;
        int first = int.TryParse(Environment.GetEnvironmentVariable("NETWORK_FIRST_SEED"), out int given) ? given : 0;
        for (int seed = first; seed < first + rounds; seed++)
        {
            var random = new Random(seed);
            List<string[]> lines = [.. RandomNetwork.Text(seed % 97).Split('\n').Select(line => line.Split(' '))];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                string[] line = lines[random.Next(lines.Count)], other = lines[random.Next(lines.Count)];
                line[random.Next(line.Length)] = random.Next(4) == 0 ? other[random.Next(other.Length)] : junk[random.Next(junk.Length)];
            }

            Exception? failure = Record.Exception(() =>
            {
                InpFile file = InpFile.Parse("fuzz.inp", string.Join('\n', lines.Select(line => string.Join(' ', line))));
                string written = file.ToText();
                Assert.Null(Record.Exception(() => InpFile.Parse("written.inp", written)));
                NetworkResult result = NetworkSolver.Run(file.Network with { Times = file.Network.Times with { DurationS = 3600 } });
                Assert.All(result.States, state =>
                    Assert.True(state.HeadM.Concat(state.FlowM3PerS).Concat(state.NodeQuality).Concat(state.LinkQuality).All(double.IsFinite)));
                solved++;
            });
            Assert.True(failure is null or InputException or DesignException, $"seed {seed}: {failure}");
        }

        Assert.InRange(solved, rounds / 20, rounds * 9 / 10);
    }

    private static string Rewritten(string text) => InpFile.Parse("town.inp", text).ToText();
}
