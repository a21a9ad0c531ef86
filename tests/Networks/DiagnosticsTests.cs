using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;

namespace PumpController.Networks.Tests;

public sealed class DiagnosticsTests
{
    // The tank holds 36 m³, which is two hours of the demand.
    private const string Village = """
        [JUNCTIONS]
        Village 10 5
        [TANKS]
        Tower 40 1 0 2 6.770275
        [PIPES]
        Main Tower Village 500 150 120
        [OPTIONS]
        Units LPS
        [TIMES]
        Duration 4

        """;

    [Fact]
    public void A_tank_that_runs_dry_cuts_its_consumers_off_at_that_time()
    {
        NetworkResult result = Results.Solve(Village);

        NetworkWarning cut = Assert.Single(result.Warnings, warning => warning.IsFailure);
        Assert.Equal((WarningKind.Disconnected, "Village", 7200, 14_400), (cut.Kind, cut.Element, cut.TimeS, cut.LastTimeS));
        Assert.StartsWith("at 2:00:00", cut.Message);
        Assert.Equal(40, result.Head("Tower", 4), 1e-9);
    }

    [Fact]
    public void Water_that_an_empty_tank_gives_as_in_EPANET_is_reported()
    {
        NetworkResult result = Results.Solve(Village + "[RESERVOIRS]\nStandby 30\n[PIPES]\nSpare Standby Village 500 150 120 0 CV");

        Assert.Equal([(WarningKind.TankEmpty, 7200), (WarningKind.TankOverdrawn, 10_800)], result.Warnings.Select(warning => (warning.Kind, warning.TimeS)));
        Assert.Equal(18, result.Warnings[1].Worst, 0.01);
    }

    [Fact]
    public void Supply_returns_when_a_closed_pipe_opens_again()
    {
        NetworkResult result = Results.Solve(Village + "[CONTROLS]\nLINK Main CLOSED AT TIME 0:30\nLINK Main OPEN AT TIME 3");

        Assert.Equal(1800, Assert.Single(result.Warnings).TimeS);
        Assert.Equal([5, 0, 0, 5, 5], result.States.Select(state => Math.Round(1000 * state.FlowM3PerS[0], 3)));
        Assert.Equal(40.25, result.Head("Tower", 4), 1e-4);
    }

    [Fact]
    public void A_town_with_placeholder_pipes_stays_solvable_through_a_long_cut()
    {
        Network mesh = StreetGrid.Of(900, 1, 48);
        LinkControl Feed(LinkStatus status, int hour) =>
            new(new LinkAction(mesh.Links.Single(link => link.From[0] == 'R').Id, status), ControlTrigger.Time, 3600 * hour);

        NetworkResult result = NetworkSolver.Run(mesh.WithAccuracy(1e-6) with
        {
            Links = [.. mesh.Links.Select((link, k) => k % 7 == 3 && link.From[0] == 'J' && k % 59 > 2 ? (PipeLink)link with { BoreM = 2.5e-6 } : link)],
            Controls = [Feed(LinkStatus.Closed, 1), Feed(LinkStatus.Open, 48)],
        });

        Assert.DoesNotContain(result.Warnings, warning => warning.Kind == WarningKind.NotConverged);
        Assert.Equal(0, result.Flow("P0", 30), 1e-6);
        Assert.Equal(result.Head("J0"), result.Head("J0", 48), 1e-3);
    }

    [Fact]
    public void An_island_is_named_and_the_rest_is_solved()
    {
        string text = Village + "Duration 0\n[JUNCTIONS]\nFarm 5 1\nBarn 5\nLone 3 1\n[PIPES]\nLane Farm Barn 100 100 100";

        NetworkResult result = Results.Solve(text);

        Assert.Equal(["Farm", "Lone"], result.Warnings.Where(warning => warning.Kind == WarningKind.Disconnected).Select(warning => warning.Element));
        Assert.Equal(0.005, result.Flow("Main"), 1e-8);
        Assert.Equal(0, result.Flow("Lane"), 1e-6);
        Assert.Equal([13, 14, 15], InpFile.Parse("test.inp", text).Islands.Select(island => island.Line));
    }

    [Fact]
    public void A_consumer_above_the_head_is_reported_with_the_suction()
    {
        NetworkResult result = Results.Solve(Village.Replace("Village 10", "Village 50") + "Duration 0");

        NetworkWarning warning = Assert.Single(result.Warnings);
        Assert.Equal((WarningKind.NegativePressure, "Village"), (warning.Kind, warning.Element));
        Assert.Equal(50 - result.Head("Village"), warning.Worst, 1e-9);
    }

    [Theory]
    [InlineData("Stop", 1)]
    [InlineData("Continue 10", 5)]
    public void A_step_that_does_not_converge_is_reported_and_stops_the_run_unless_told_otherwise(string unbalanced, int states)
    {
        NetworkResult result = NetworkSolver.Run(InpFile.Parse("test.inp", Village + $"[OPTIONS]\nTrials 1\nUnbalanced {unbalanced}").Network);

        Assert.Equal((WarningKind.NotConverged, "Main", 0), (result.Warnings[0].Kind, result.Warnings[0].Element, result.Warnings[0].TimeS));
        Assert.Equal((states, states > 1, false), (result.States.Count, result.Completed, result.Acceptable));
    }

    [Fact]
    public void A_network_built_in_code_is_checked_before_it_is_solved()
    {
        var network = new Network { Nodes = [new ReservoirNode("R", 10)], Links = [new PipeLink("P", "R", "Nowhere", 10, 0.1, 100)] };

        Assert.Contains("no node 'Nowhere'", Assert.Throws<DesignException>(() => NetworkSolver.Run(network)).Message);
    }

    [Fact]
    public void A_run_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() =>
            NetworkSolver.Run(InpFile.Parse("test.inp", Village).Network, true, _ => cancellation.Cancel(), cancellation.Token));
    }

    [Theory]
    [InlineData("Age", 2.727)]
    [InlineData("Chlorine", 0.8926)]
    public void Water_ages_and_chlorine_decays_by_the_time_of_travel(string quality, double expected)
    {
        // 1,000 m of 250 mm hold 49.09 m³, which 5 l/s take 2.727 h to pass; exp(-2.727 / 24) is 0.8926.
        NetworkResult result = Results.Solve($"""
            [JUNCTIONS]
            End 0 5
            [RESERVOIRS]
            Works 50
            [PIPES]
            Main Works End 1000 250 120
            [QUALITY]
            Works {(quality == "Age" ? 0 : 1)}
            [REACTIONS]
            Global Bulk -1
            [TIMES]
            Duration 6
            Quality Timestep 0:01
            [OPTIONS]
            Units LPS
            Tolerance 0
            Quality {quality}
            """);

        Assert.Equal(expected, result.States[^1].NodeQuality[result.NodeIndex("End")], 0.001);
    }
}
