using PumpController.Control.FaultHandling;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class FlowLimiterTests
{
    private FaultStage? _stage;

    [Theory]
    [InlineData(62_000, 1020, Trim.Raise)]
    [InlineData(62_001, 860, Trim.Hold)]
    [InlineData(64_000, 860, Trim.Hold)]
    [InlineData(64_001, 860, Trim.Lower)]
    [InlineData(50_000, 1021, Trim.Hold)]
    [InlineData(50_000, 1050, Trim.Hold)]
    [InlineData(50_000, 1051, Trim.Lower)]
    public void A_pump_is_kept_inside_its_flow_and_its_current(int flowMlPerS, int permille, int trim)
    {
        Scene scene = new Scene().Running(2);
        scene.Estimate.Pumps[0].FlowMlPerS = flowMlPerS;
        scene.Readings.Pumps[0].Current.Value = permille;

        Permits permits = Scan(scene, 100);

        Assert.Equal([trim, Trim.Raise], permits.Pumps.Select(pump => pump.Trim));
        Assert.Equal(
            trim == Trim.Lower ? (Trim.Hold, Reason.FlowLimited) : (Trim.Raise, Reason.None),
            (permits.Flow.Trim, permits.Flow.HeldDownBy));
    }

    [Theory]
    [InlineData(7000, true, true, Trim.Raise)]
    [InlineData(7100, true, true, Trim.Lower)]
    [InlineData(7100, false, true, Trim.Raise)]
    [InlineData(7100, true, false, Trim.Raise)]
    public void A_current_counts_only_if_it_is_sound_and_after_the_start(
        int onMs, bool usable, bool delivering, int trim)
    {
        Scene scene = new Scene().Running(2);
        (scene.Motion.Pumps[0].OnMs, scene.Motion.Pumps[0].Delivering) = (onMs, delivering);
        (scene.Readings.Pumps[0].Current.Value, scene.Readings.Pumps[0].Current.Usable) = (2000, usable);

        Assert.Equal(trim, Scan(scene, 100).Pumps[0].Trim);
    }

    [Theory]
    [InlineData(37_500, Trim.Raise, Reason.None)]
    [InlineData(37_501, Trim.Hold, Reason.None)]
    [InlineData(40_000, Trim.Hold, Reason.None)]
    [InlineData(40_001, Trim.Lower, Reason.FlowLimited)]
    public void The_station_is_kept_under_its_limit(int eachMlPerS, int trim, Reason reason)
    {
        Scene scene = new Scene(settings => settings.MaxFlowMlPerS = 80_000).Running(2);
        scene.ShowFlow(eachMlPerS);

        FlowPermit flow = Scan(scene, 100).Flow;

        Assert.Equal((trim, reason, 0), (flow.Trim, flow.HeldDownBy, flow.FloorMlPerS));
    }

    [Theory]
    [InlineData(1050, true, Trim.Raise)]
    [InlineData(1049, true, Trim.Hold)]
    [InlineData(900, true, Trim.Hold)]
    [InlineData(899, true, Trim.Lower)]
    [InlineData(0, false, Trim.Raise)]
    public void The_flow_is_eased_as_the_margin_shrinks(int marginMm, bool known, int trim)
    {
        Scene scene = new Scene().Running(2);
        scene.ShowMargin(marginMm);
        scene.Estimate.Suction.Known = known;

        FlowPermit flow = Scan(scene, 100).Flow;

        bool eased = trim == Trim.Lower;
        Assert.Equal((trim, eased ? Reason.NpshEasing : Reason.None), (flow.Trim, flow.HeldDownBy));
        Assert.Equal(eased ? 45_000 : 0, flow.FloorMlPerS);
    }

    [Fact]
    public void A_station_at_rest_is_not_eased_or_said_to_be_held_down()
    {
        var scene = new Scene();
        scene.ShowMargin(0);
        scene.Conditions.AirLost = true;

        Assert.Equal((Trim.Raise, Reason.None), (Scan(scene, 100).Flow.Trim, Scan(scene, 100).Flow.HeldDownBy));
    }

    [Theory]
    [InlineData(2, false, 0, 45_000)]
    [InlineData(1, false, 0, 0)]
    [InlineData(2, true, 0, 0)]
    [InlineData(2, false, 90_000, 0)]
    public void Easing_has_no_floor_once_a_pump_stops_for_it_or_a_limit_is_passed(
        int fed, bool stops, int limit, int floor)
    {
        Scene scene = new Scene(settings => settings.MaxFlowMlPerS = limit).Running(2);
        scene.ShowMargin(800);
        (scene.Conditions.PumpsFed, scene.Conditions.Present) = (fed, stops ? Faults.Bit(Reason.NpshLow) : 0);

        Assert.Equal(floor, Scan(scene, 100).Flow.FloorMlPerS);
    }

    [Theory]
    [InlineData(59_900, Trim.Hold)]
    [InlineData(60_000, Trim.Raise)]
    public void A_flow_that_had_to_come_down_stays_down_for_a_minute(int forMs, int trim)
    {
        Scene scene = new Scene().Running(2);
        scene.ShowFlow(65_000);
        Scan(scene, 100);
        scene.ShowFlow(50_000);

        Assert.Equal(trim, Scan(scene, forMs).Flow.Trim);
    }

    [Fact]
    public void So_does_a_flow_that_was_eased_and_two_throttled_pumps_go_on_saying_why()
    {
        Scene scene = new Scene().Running(2);
        scene.ShowMargin(800);
        scene.Motion.Pumps[0].Progress = scene.Motion.Pumps[1].Progress = 1000;
        Scan(scene, 100);
        scene.ShowMargin(3000);

        FlowPermit flow = Scan(scene, 100).Flow;

        Assert.Equal((Trim.Hold, Reason.NpshEasing), (flow.Trim, flow.HeldDownBy));
    }

    [Theory]
    [InlineData(PumpStep.Running, PumpMotion.FullProgress - 1, Reason.NpshEasing)]
    [InlineData(PumpStep.Running, PumpMotion.FullProgress, Reason.None)]
    [InlineData(PumpStep.Closing, 1000, Reason.None)]
    public void The_reason_stays_for_as_long_as_a_running_pump_is_throttled(PumpStep step, int progress, Reason reason)
    {
        Scene scene = new Scene().Running(2);
        scene.ShowMargin(800);
        scene.Motion.Pumps[0].Progress = 1000;
        Scan(scene, 100);
        scene.ShowMargin(3000);
        (scene.Motion.Pumps[0].Step, scene.Motion.Pumps[0].Progress) = (step, progress);

        Assert.Equal(reason, Scan(scene, 100).Flow.HeldDownBy);
    }

    [Theory]
    [InlineData(0, 40_000, false, false, 0, Reason.Standby, 2)]
    [InlineData(0, 40_000, true, false, 40_000, Reason.VesselAirLow, 1)]
    [InlineData(0, 0, true, false, 0, Reason.Standby, 2)]
    [InlineData(30_000, 0, true, false, 30_000, Reason.FlowLimited, 1)]
    [InlineData(40_000, 40_000, true, false, 40_000, Reason.FlowLimited, 1)]
    [InlineData(40_001, 40_000, true, false, 40_000, Reason.VesselAirLow, 1)]
    [InlineData(0, 40_000, true, true, 24_000, Reason.Filling, 1)]
    [InlineData(80_000, 40_000, false, false, 80_000, Reason.Standby, 2)]
    public void The_lowest_limit_counts_and_says_how_many_pumps_may_run(
        int mostMlPerS, int noAirMlPerS, bool airLost, bool filling, int limit, Reason why, int pumps)
    {
        Scene scene = new Scene(s => (s.MaxFlowMlPerS, s.NoAirFlowMlPerS) = (mostMlPerS, noAirMlPerS)).Running(1);
        (scene.Conditions.AirLost, scene.Conditions.Filling) = (airLost, filling);
        scene.ShowFlow(20_000);

        Permits permits = Scan(scene, 100);

        Assert.Equal((limit, why, pumps), (permits.Flow.LimitMlPerS, permits.PumpsLimit, permits.PumpsAllowed));
        Assert.Equal(pumps == 1 ? why : Reason.None, permits.Flow.HeldDownBy);
    }

    [Fact]
    public void A_main_is_filled_by_one_pump_however_large_the_filling_flow()
    {
        var scene = new Scene(settings => settings.FillFlowMlPerS = 90_000);
        scene.Conditions.Filling = true;

        Assert.Equal(1, Scan(scene, 100).PumpsAllowed);
    }

    [Theory]
    [InlineData(1, 1, Reason.NpshLow)]
    [InlineData(2, 2, Reason.Standby)]
    public void No_more_pumps_may_run_than_the_suction_feeds(int fed, int pumps, Reason why)
    {
        var scene = new Scene();
        scene.Conditions.PumpsFed = fed;

        Assert.Equal((pumps, why), (Scan(scene, 100).PumpsAllowed, Scan(scene, 100).PumpsLimit));
    }

    private Permits Scan(Scene scene, int ms)
    {
        _stage ??= new FaultStage(scene.Model, scene.Journal, scene.Recorder, scene.Retained, 0);
        scene.Repeat(ms, () => _stage.Scan(
            Limits.ScanMs, scene.Readings, scene.Estimate, scene.Conditions, scene.Requests, scene.Motion));
        return _stage.Permits;
    }
}
