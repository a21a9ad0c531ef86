using System.Text.Json;
using System.Text.RegularExpressions;

namespace PumpController.Cli.Tests;

/// <summary>The five studies as printed. The figures are those of each study's recomputation.</summary>
public sealed class DesignStudiesTests
{
    [Fact]
    public async Task Tichy_Haf_has_undersized_motors_and_two_uneconomic_diameters()
    {
        JsonElement study = await Failing("tichy-haf", "Cost against diameter", "Mass curve", "NPSH at", "Pump and system curves", "Surge envelope");

        Assert.Equal(["Piton-1", "Piton-2", "SR1-pumps", "SR2-pumps"], Flagged(study, "motor", "fail"));
        Assert.Equal(["sp-sr2", "sr2-sidi-ali"], Flagged(study, "economic_diameter", "warn"));
        Assert.Equal(0.35, study.GetProperty("costs").GetProperty("sp-sr2").EnumerateArray().MinBy(row => row.GetProperty("total").GetDouble())
            .GetProperty("bore_m").GetDouble(), 6);
        Assert.Equal(1.255, study.GetProperty("towns").EnumerateObject().Sum(town => town.Value.GetProperty("supply_m3s").GetDouble()), 0.002);
        Assert.Equal(185, 3600 * Value(study, "stations", "Piton-1", "flow_m3s"), 4.0);
    }

    [Fact]
    public async Task Bouira_closes_both_gravity_mains_too_fast_and_has_economic_diameters()
    {
        JsonElement study = await Failing("bouira", "Bergeron", "Michaud");

        Assert.Equal(["BR_FSZ-R4", "RM-R1"], Flagged(study, "surge_close_low", "fail"));
        Assert.Equal(13, Flagged(study, "economic_diameter", "pass").Length);
        Assert.Equal(["P_RA"], Flagged(study, "pump_duty", "warn"));
        Assert.Equal(90_232, Value(study, "towns", "Bouira", "population"), 1.0);
        Assert.Equal(1080, Value(study, "tanks", "R7", "balancing_m3"), 0.1);
    }

    [Fact]
    public async Task Oued_Athmania_has_pumps_short_of_head_and_surge_above_the_rating()
    {
        JsonElement study = await Failing("oued-athmania", "Route variants", "Wall thickness");

        Assert.Equal(["Kercha-Koudiat", "Seguin-a", "Seguin-b"], Flagged(study, "pump_duty", "fail"));
        Assert.Contains("B-a", Flagged(study, "surge_start_high", "fail"));
        Assert.Contains("A2a-a", Flagged(study, "surge_unprotected", "warn"));
        Assert.Contains("B-a", Flagged(study, "max_pressure", "fail"));
        Assert.Equal(101.5, Value(study, "mains", "A1-a", "spare_head_m"), 0.1);
        Assert.Equal(994.75e6, Value(study, "variants", "Full flow throughout", "total"), 0.1e6);
    }

    [Fact]
    public async Task Chlef_has_excess_pressures_and_a_draining_head_tank()
    {
        JsonElement study = await Failing("chlef-tenes", "Long profile", "empties in 22.2 h");

        Assert.Superset(new HashSet<string> { "H", "T_BOUHALOU", "T_GUESSAB" }, Flagged(study, "max_pressure", "fail").ToHashSet());
        Assert.Equal(["R_CHLEF"], Flagged(study, "tank_balance", "fail"));
        Assert.Equal(["V_AEH1000"], Flagged(study, "network", "warn"));
        Assert.Equal(201.5, Value(study, "network_nodes", "H", "pressure_max_m"), 0.05);
    }

    [Fact]
    public async Task Blida_has_an_undersized_channel_and_surcharged_sewers()
    {
        JsonElement study = await Failing("blida", "Hardy Cross");

        Assert.Equal(["D-P", "P-Q", "Q-F"], Flagged(study, "channel_capacity", "fail"));
        Assert.Superset(new HashSet<string> { "S77-91", "S95-105", "S105-122", "S138-122" }, Flagged(study, "sewer_capacity", "fail").ToHashSet());
        Assert.Equal(1.60, Value(study, "channel", "D-P", "depth_required_m"), 0.005);
        Assert.Equal(4.88, Value(study, "channel", "Q-F", "storm_m3s"), 0.005);
        Assert.Equal(42.7, Value(study, "junctions", "N16", "pressure_m"), 0.2);
    }

    internal static string[] Flagged(JsonElement study, string rule, string verdict) =>
    [
        .. study.GetProperty("checks").EnumerateArray()
            .Where(check => check.GetProperty("rule").GetString() == rule && check.GetProperty("verdict").GetString() == verdict)
            .Select(check => check.GetProperty("subject").GetString()!).Order(StringComparer.Ordinal),
    ];

    internal static double Value(JsonElement study, string kind, string name, string key) =>
        study.GetProperty(kind).GetProperty(name).GetProperty(key).GetDouble();

    private static async Task<JsonElement> Failing(string name, params string[] inReport)
    {
        using var folder = new ScratchFolder();
        CliRun run = await CliRun.Of("design", Repository.Example($"study-{name}"), "--json", "--report", folder.PathTo("study.html"));
        Assert.True(run.ExitCode == 1, run.Error);
        string html = Regex.Replace(File.ReadAllText(folder.PathTo("study.html")), "href=\"data:[^\"]*\"", "");

        Assert.All(inReport, part => Assert.Contains(part, html));
        Assert.DoesNotMatch(@"NaN|∞|Exception|<script|src=|href=""[^#]", html);
        return run.Json;
    }
}
