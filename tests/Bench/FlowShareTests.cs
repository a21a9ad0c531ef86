using PumpController.Design.Systems;

namespace PumpController.Bench.Tests;

/// <summary>A running pump's flow, beside one that does not pass its share of what the meter shows.</summary>
public sealed class FlowShareTests
{
    private static StationPlan SoftStarters => Plans.From(StationGenerator.Yaml(10, starter: Starter.Soft, valve: false));

    [Fact]
    public void A_dry_pump_is_credited_with_none_of_the_others_flow() => AssertFlowIsKnownAfter(unit => unit.Pump.HeadFactor = 0);

    [Fact]
    public void Water_that_runs_back_through_a_dry_pump_is_counted() =>
        AssertFlowIsKnownAfter(unit => (unit.Pump.HeadFactor, unit.Pump.CheckValveFailed) = (0, true));

    [Fact]
    public void Water_that_runs_back_through_a_tripped_pump_is_counted_while_it_may_still_be_coasting() =>
        AssertFlowIsKnownAfter(unit => (unit.OverloadTripped, unit.Pump.CheckValveFailed) = (true, true));

    [Fact]
    public void A_drive_that_is_eased_beside_a_failed_check_valve_keeps_its_NPSH() => Plans.AssertSeedPasses(Plans.Of("drives-on-pressure"), 43_439);

    [Fact]
    public void A_burst_while_the_next_pump_runs_up_leaves_none_short_of_NPSH() => Plans.AssertSeedPasses(SoftStarters, 100_281);

    [Fact]
    public void The_flow_of_a_pump_that_runs_up_does_not_renew_anothers_time_below_minimum_flow() => Plans.AssertSeedPasses(SoftStarters, 100_352);

    [Fact]
    public void Drives_that_are_held_at_a_flow_limit_are_evened_out() =>
        Plans.AssertSeedPasses(Plans.From(StationGenerator.Yaml(11, starter: Starter.Variable, valve: false)), 200_271);

    private static void AssertFlowIsKnownAfter(Action<PumpUnit> fail)
    {
        StationPlan plan = Plans.From(StationGenerator.Yaml(102, duty: 2, vessel: false));
        SimulatedStation station = Plans.Started(plan, 2, 900);
        (int Index, PumpUnit Unit)[] running = [.. station.Plant.Pumps.Index().Where(pump => pump.Item.Energised)];

        // Until just before the wave is back, when the filtered signals would lag.
        fail(running[1].Unit);
        station.Run(1.8);

        double shownM3PerS = station.Controller.Describe()!.Pumps[running[0].Index].FlowMlPerS / 1e6;
        Assert.InRange(shownM3PerS / running[0].Unit.Pump.FlowM3PerS, 0.9, 1.2);
    }
}
