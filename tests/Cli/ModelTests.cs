using System.Text.Json;
using PumpController.Design.Networks;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Cli.Tests;

/// <summary>A station taken from an EPANET model, and one that discharges into it.</summary>
public sealed class ModelTests : IDisposable
{
    private static readonly string HillTown = File.ReadAllText(Repository.PathTo("examples/hill-town.inp"));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_draft_takes_over_the_pump_its_pipe_and_its_levels_and_lists_what_it_assumed()
    {
        (CliRun run, SystemFile file) = await Draft(HillTown);

        Assert.Contains(
            run.Json.GetProperty("assumed").EnumerateArray(), line => line.GetString()!.Contains("butterfly valve"));
        Main main = Assert.Single(file.System.Mains);
        Assert.Equal(("Market", 900, 0.25), (main.To, main.LengthM, main.BoreM));
        StationControl control = file.Controls["station_P1"];
        Assert.Equal(("Tower", 2, 4.8), (control.FarTank, control.StartLevelsM![0], control.StopLevelsM![0]));
        Assert.DoesNotContain(file.System.ImportedNetwork!.Links, link => link.Id is "P1" or "1");
        Assert.Empty(file.System.ImportedNetwork.Controls);
    }

    [Fact]
    public async Task The_main_and_tank_that_stand_for_the_network_bracket_the_whole_networks_flow()
    {
        WaterSystem system = (await Draft(HillTown)).File.System;
        NetworkResult whole = NetworkSolver.Steady(SystemNetwork.Of(system));
        WaterSystem low = NetworkEquivalent.Applied(system);
        Tank tower = low.Tank("Tower");
        WaterSystem high = low.With(tower with { FloorM = tower.FloorM + tower.BackgroundM });

        (double least, double most) = (FlowOf(high), FlowOf(low));

        Assert.InRange(whole.States[0].FlowM3PerS[whole.LinkIndex("station_P1.P1")], 0.995 * least, 1.005 * most);
        Assert.InRange(least / most, 0.85, 0.999);

        static double FlowOf(WaterSystem one) => SteadyState.AtDuty(one).StationFlowM3PerS("station_P1");
    }

    [Fact]
    public async Task Pumps_side_by_side_become_one_station_with_a_group_for_each_curve()
    {
        string model =
            HillTown.Replace(" P1  Wells  Station  HEAD P1", " P1 Wells Station HEAD P1\n P2 Wells Station HEAD P2")
            .Replace(" P1  50  68", " P1 50 68\n P2 20 70");

        Station station = Assert.Single((await Draft(model, "--pump", "P2")).File.System.Stations);

        Assert.Equal([1, 1], station.Groups.Select(group => group.Duty));
    }

    [Fact]
    public async Task A_pump_that_is_not_there_is_refused_with_those_that_are()
    {
        CliRun run = await CliRun.Of(
            "init", _folder.PathTo("s.yaml"), "--from", _folder.Write("town.inp", HillTown), "--pump", "P9");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("one of P1", run.Error);
        Assert.False(File.Exists(_folder.PathTo("s.yaml")));
    }

    [Fact]
    public async Task Settings_on_a_model_points_to_init()
    {
        CliRun run = await CliRun.Of("settings", _folder.Write("town.inp", HillTown));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("pumpctl init FILE --from", run.Error);
    }

    [Theory]
    [InlineData("junctions: {School: {level: 124 m}}")]
    [InlineData("")]
    public async Task A_main_may_end_at_a_junction_of_the_network_whether_or_not_the_file_lists_it(string junctions)
    {
        _folder.Write("town.inp", HillTown);
        string path = _folder.Write("s.yaml", $$$"""
            network: town.inp
            tanks: {sump: {floor: 100 m, depth: 4 m, volume: 500 m3}}
            {{{junctions}}}
            stations: {new: {suction: {tank: sump}, pumps: {curve: [[0 l/s, 90 m], [20 l/s, 80 m], [40 l/s, 50 m]]} }}
            mains: {link: {from: new, to: School, length: 500 m, bore: 200 mm}}
            """);

        Assert.Equal(0, (await CliRun.Of("check", path)).ExitCode);
        Assert.Equal("Tower", NetworkEquivalent.Applied(SystemFile.Read(path).System).Mains[^1].To);
    }

    [Fact]
    public async Task A_draft_passes_settings_and_says_what_stands_for_the_network()
    {
        CliRun run = await CliRun.Of("settings", (await Draft(HillTown)).File.Path, "--json");

        Assert.Equal(0, run.ExitCode);
        JsonElement station = run.Json.GetProperty("stations").GetProperty("station_P1");
        Assert.Contains(station.GetProperty("checks").EnumerateArray(),
            check => check.GetProperty("subject").GetString() == "Network");
    }

    private async Task<(CliRun Run, SystemFile File)> Draft(string model, params string[] more)
    {
        string path = _folder.PathTo("station.yaml");
        CliRun run = await CliRun.Of(["init", path, "--from", _folder.Write("town.inp", model), "--json", .. more]);
        Assert.True(run.ExitCode == 0, run.Error);
        return (run, SystemFile.Read(path));
    }
}
