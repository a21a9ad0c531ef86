using System.Text.Json;

namespace PumpController.Cli.Tests;

public sealed class NetworkTests
{
    private static readonly string Town = Repository.PathTo("examples/hill-town.inp");

    [Fact]
    public async Task JSON_has_every_element_at_every_report_time()
    {
        CliRun run = await CliRun.Of("network", Town, "--accuracy", "1e-6", "--repeat", "2", "--json");

        JsonElement json = run.Json;
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(Enumerable.Range(0, 97).Select(i => 1800 * i), json.GetProperty("times_s").EnumerateArray().Select(time => time.GetInt32()));
        Assert.All(json.GetProperty("nodes").GetProperty("Below").GetProperty("head_m").EnumerateArray(), head => Assert.Equal(115, head.GetDouble(), 1e-6));
        Assert.Equal(0.4 * 0.003, json.GetProperty("links").GetProperty("9").GetProperty("flow_m3s")[0].GetDouble(), 1e-8);
        Assert.Equal(0.6, json.GetProperty("nodes").GetProperty("Wells").GetProperty("concentration_mgl")[96].GetDouble());
        Assert.Equal(JsonValueKind.Number, json.GetProperty("solve_ms").ValueKind);
    }

    [Fact]
    public async Task It_writes_a_table_a_report_and_a_file_that_it_reads_again()
    {
        using var folder = new ScratchFolder();
        string input = folder.Write("town.inp", File.ReadAllText(Town).Replace("Beach", "<b>Beach"));

        CliRun run = await CliRun.Of(
            "network", input, "--csv", folder.PathTo("out.csv"), "--report", folder.PathTo("out.html"), "--export", folder.PathTo("out.inp"));

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(1 + 97 * 22, File.ReadAllLines(folder.PathTo("out.csv")).Length);
        string report = File.ReadAllText(folder.PathTo("out.html"));
        Assert.All(["Lowest pressure", "Tank levels", "&lt;b&gt;Beach"], text => Assert.Contains(text, report));
        Assert.DoesNotContain("<b>Beach", report);
        Assert.Equal(0, (await CliRun.Of("check", folder.PathTo("out.inp"))).ExitCode);
    }

    [Fact]
    public async Task A_system_file_is_solved_the_same_way()
    {
        CliRun run = await CliRun.Of("network", Repository.Example("bouira-ra"), "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(0.0485, run.Json.GetProperty("links").GetProperty("RA-RM").GetProperty("flow_m3s")[0].GetDouble(), 1e-4);
    }

    [Fact]
    public async Task A_cut_off_district_fails_the_run_with_its_name_and_the_time()
    {
        using var folder = new ScratchFolder();

        CliRun run = await CliRun.Of("network", folder.Write("cut.inp", File.ReadAllText(Town).Replace("[ENERGY]", "LINK 9 CLOSED AT TIME 5:15\n[ENERGY]")));

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("FAILED at 5:15:00 .* junction 'Beach' is disconnected", run.Output);
    }

    [Fact]
    public async Task Check_gives_an_EPANET_files_mistakes_with_their_lines()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("typo.INP", File.ReadAllText(Town).Replace("Market   118", "Market   11B"));

        CliRun run = await CliRun.Of("check", path);

        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"{path}:8: ", run.Error);
    }

    [Theory]
    [InlineData("--accuracy", "0")]
    [InlineData("--accuracy", "tight")]
    [InlineData("--repeat", "0")]
    [InlineData("--duration", "24")]
    [InlineData("--export", "")]
    public async Task A_bad_option_is_refused(string option, string value) => Assert.Equal(2, (await CliRun.Of("network", Town, option, value)).ExitCode);
}
