using PumpController.Bench.Rig;
using PumpController.Files.Input;

namespace PumpController.Bench.Tests;

public sealed class OwnScenarioTests
{
    [Fact]
    public void A_users_own_scenario_runs_and_can_fail()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("mine.yaml", "scenarios:\n  mine:\n    steps:\n      - expect: delivering\n      - do: cut_power\n      - wait: 1 min\n");

        ScenarioResult result = BenchRunner.Run(Plans.Bouira, ScenarioFile.Read(path)[0], new BenchOptions());

        Assert.Contains("with nothing to excuse it", result.Message);
    }

    [Fact]
    public void A_users_mistakes_are_located()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("mine.yaml", "scenarios:\n  mine:\n    steps:\n      - do: cut_powr\n      - keep: stopped\n");

        IReadOnlyList<InputError> errors = Assert.Throws<InputException>(() => ScenarioFile.Read(path)).Errors;

        Assert.Equal([4, 5], errors.Select(error => error.Line));
        Assert.Contains("'cut_power'", errors[0].Fix);
    }

    [Theory]
    [InlineData("{do: wear_pump, value: 90}", "such as 0.9")]
    [InlineData("{do: burst, value: -1}", "such as 0.2")]
    [InlineData("{do: lose_air, value: 60}", "such as 0.6")]
    [InlineData("{do: start, value: 1.5}", "whole number")]
    public void An_impossible_value_is_refused(string step, string fix) =>
        Assert.Contains(fix, Assert.Throws<InputException>(() => Story(step)).Errors.Single().Fix);

    [Theory]
    [InlineData("bouira-gravity", "{expect: main_full}", "pumps")]
    [InlineData("bouira-gravity", "{expect: pump_stopped}", "pumps")]
    [InlineData("low-lift", "{expect: air_restored}", "vessel")]
    [InlineData("bouira-f5", "{do: stick_valve}", "valve")]
    [InlineData("bouira-f5", "{do: fail_sensor, sensor: suction_pressure, fault: open}", "suction_pressure")]
    [InlineData("bouira-ra", "{expect: inlet_open}", "inlet_valve")]
    public void A_story_about_equipment_that_the_site_lacks_is_skipped(string site, string step, string need)
    {
        ScenarioResult result = BenchRunner.Run(Plans.Of(site), Story(step), new BenchOptions());

        Assert.Equal((Outcome.Skipped, $"it needs {need}"), (result.Outcome, result.Message));
    }

    [Fact]
    public void An_event_can_be_counted()
    {
        const string Twice = "{expect: event, event: booted, value: 2, within: 10 s}";

        Assert.Equal(Outcome.Failed, BenchRunner.Run(Plans.Bouira, Story(Twice), new BenchOptions()).Outcome);
        Assert.Equal(Outcome.Passed, BenchRunner.Run(Plans.Bouira, Story($"{{do: reset_controller}}, {Twice}"), new BenchOptions()).Outcome);
    }

    [Fact]
    public void A_rig_that_fails_late_in_a_series_keeps_the_results_so_far()
    {
        int runs = 0;
        var options =
            new BenchOptions { Controller = plan => ++runs == 2 ? throw new RigException("module 'relays' is silent") : new SimulatedBoard(plan.Settings) };

        IReadOnlyList<ScenarioResult> results = BenchRunner.Run([.. Enumerable.Repeat((Plans.Bouira, Story("{wait: 1 s}")), 3)], options);

        Assert.Equal([Outcome.Passed, Outcome.Failed, Outcome.Skipped], results.Select(result => result.Outcome));
        Assert.Contains("module 'relays'", results[1].Message);
    }

    private static Scenario Story(string steps)
    {
        using var folder = new ScratchFolder();
        return ScenarioFile.Read(folder.Write("mine.yaml", $"scenarios:\n  mine:\n    needs: [anything]\n    steps: [{steps}]\n"))[0];
    }
}
