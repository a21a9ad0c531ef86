using System.Xml.Linq;

namespace PumpController.Cli.Tests;

public sealed class BenchCommandTests
{
    [Fact]
    public async Task Start_stop_writes_a_row_per_scan_with_JUnit_and_a_report()
    {
        using var folder = new ScratchFolder();

        CliRun run = await CliRun.Of("bench", Repository.Example("bouira-ra"), "--scenario", "start-stop", "--json",
            "--trace", folder.PathTo("t.csv"), "--junit", folder.PathTo("j.xml"), "--report", folder.PathTo("r.html"));

        Assert.Equal((0, 1, 0), (run.ExitCode, run.Json.GetProperty("passed").GetInt32(), run.Json.GetProperty("failed").GetInt32()));
        string[] rows = await File.ReadAllLinesAsync(folder.PathTo("t.csv"));
        Assert.Equal("time_s,main_head_m,main_flow_m3s,P1_speed,P1_valve,P2_speed,P2_valve", rows[0]);
        Assert.Equal(["0.1,639.5,0,0,0,0,0", "0.2,639.5,0,0,0,0,0"], rows[1..3]);
        Assert.Equal("start-stop", XDocument.Load(folder.PathTo("j.xml")).Descendants("testcase").Single().Attribute("name")!.Value);
        Assert.Contains("<svg", await File.ReadAllTextAsync(folder.PathTo("r.html")));
    }

    [Fact]
    public async Task A_failed_scenario_exits_1_and_an_unknown_one_2()
    {
        using var folder = new ScratchFolder();
        string mine = folder.Write("mine.yaml", "scenarios:\n  never:\n    steps:\n      - {expect: delivering, within: 1 s, pump: 2}\n");

        CliRun failed = await CliRun.Of("bench", Repository.Example("bouira-ra"), "--scenario", mine);
        CliRun unknown = await CliRun.Of("bench", Repository.Example("bouira-ra"), "--scenario", "start-stap");

        Assert.Equal((1, 2), (failed.ExitCode, unknown.ExitCode));
        Assert.Contains($"{mine}:4: warning:", failed.Error);
        Assert.Contains("no use for 'pump'", failed.Error);
        Assert.Contains("'start-stop'", unknown.Error);
    }

    [Fact]
    public async Task A_bench_on_which_nothing_ran_has_not_passed()
    {
        CliRun run = await CliRun.Of("bench", Repository.Example("bouira-gravity"), "--scenario", "power-cut", "--json");

        Assert.Equal((1, 1), (run.ExitCode, run.Json.GetProperty("skipped").GetInt32()));
    }

    [Fact]
    public async Task Settings_come_with_reasons()
    {
        CliRun run = await CliRun.Of("settings", Repository.Example("bouira-ra"), "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("trip at full duty", run.Json.GetProperty("stations").GetProperty("booster").GetProperty("settings").GetProperty("lockout_ms").GetProperty("reason").GetString());
    }

    [Fact]
    public async Task With_a_plant_the_water_is_that_files_and_the_coverage_is_given()
    {
        using var folder = new ScratchFolder();
        string design = Repository.Example("bouira-ra");
        string built = folder.Write("built.yaml", File.ReadAllText(design).Replace("kind: butterfly", "kind: linear"));
        string[] start = ["bench", design, "--scenario", "start-stop", "--json", "--trace"];

        CliRun asDesigned = await CliRun.Of([.. start, folder.PathTo("design.csv")]);
        await CliRun.Of([.. start, folder.PathTo("built.csv"), "--plant", built]);

        Assert.Equal(1, asDesigned.Json.GetProperty("coverage").GetProperty("band_share").GetDouble());
        Assert.NotEqual(File.ReadAllText(folder.PathTo("design.csv")), File.ReadAllText(folder.PathTo("built.csv")));
    }
}
