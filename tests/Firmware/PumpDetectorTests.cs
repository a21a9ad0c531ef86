using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>The detectors of one pump, each from both sides of its level and of its time.</summary>
public sealed class PumpDetectorTests
{
    [Fact]
    public void A_sound_station_shows_nothing_at_rest_or_running()
    {
        foreach (Scene scene in new[] { new Scene(), new Scene().Running(1), new Scene().Running(2) })
        {
            Conditions found = new Detecting(scene).For(200_000).Found;

            Assert.Equal([0, 0, 0], [found.Present, .. found.Pumps.Select(pump => pump.Present)]);
        }
    }

    [Theory]
    [InlineData(1151, 10_100, true)]
    [InlineData(1151, 10_000, false)]
    [InlineData(1150, 60_000, false)]
    public void Overcurrent_is_above_115_percent_for_ten_seconds(int permille, int forMs, bool found)
    {
        Scene scene = new Scene().Running(1);
        scene.Readings.Pumps[0].Current.Value = permille;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.Overcurrent));
    }

    [Fact]
    public void An_open_overload_relay_is_reported_at_once()
    {
        var scene = new Scene();
        scene.Readings.Pumps[1].Contacts &= ~PumpContact.OverloadHealthy;

        Assert.Equal(Faults.Bit(Reason.MotorOverload), new Detecting(scene).For(100).Found.Pumps[1].Present);
    }

    [Theory]
    [InlineData(1500, false)]
    [InlineData(1600, true)]
    public void A_starter_that_stays_open_has_failed(int forMs, bool found)
    {
        Scene scene = new Scene().Running(1);
        scene.Readings.Pumps[0].Contacts &= ~PumpContact.Running;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.MotorFailed));
    }

    [Theory]
    [InlineData(410, true)]
    [InlineData(411, false)]
    public void An_open_starter_has_dropped_out_at_once_if_the_current_agrees(int permille, bool found)
    {
        Scene scene = new Scene().Running(1);
        scene.Readings.Pumps[0].Contacts &= ~PumpContact.Running;
        scene.Readings.Pumps[0].Current.Latest = permille;

        Assert.Equal(found, new Detecting(scene).For(100).Found.Pumps[0].DroppedOut);
    }

    [Theory]
    [InlineData(2100, 1600, true)]
    [InlineData(2100, 1500, false)]
    [InlineData(2000, 9000, false)]
    public void A_starter_that_stays_closed_after_the_run_down_is_welded(int offMs, int forMs, bool found)
    {
        var scene = new Scene();
        scene.Motion.Pumps[0].OffMs = offMs;
        scene.Readings.Pumps[0].Contacts |= PumpContact.Running;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.ContactorWelded));
    }

    [Theory]
    [InlineData(151, 42_001, true)]
    [InlineData(150, 120_000, false)]
    [InlineData(2000, 42_000, false)]
    public void A_current_against_an_open_starter_needs_the_pressure_too(int permille, int riseMm, bool found)
    {
        var scene = new Scene();
        (scene.Readings.Pumps[0].Current.Value, scene.Estimate.Pumps[0].RiseMm) = (permille, riseMm);

        Assert.Equal(found, new Detecting(scene).For(5000).Reports(Reason.ContactorWelded));
    }

    [Theory]
    [InlineData(0, true, false)]
    [InlineData(1, true, true)]
    [InlineData(1, false, false)]
    public void A_welded_pump_is_stopped_in_order_only_if_water_moves(int running, bool lineClosed, bool runsAway)
    {
        Scene scene = new Scene().Running(running);
        scene.Readings.Pumps[1].Contacts |= PumpContact.Running;
        scene.Motion.LineClosed = lineClosed;

        Assert.Equal(runsAway, new Detecting(scene).For(1600).Found.Pumps[1].RunsAway);
    }

    [Theory]
    [InlineData(84_000, true)]
    [InlineData(83_999, false)]
    public void A_pump_is_proved_by_its_rise(int riseMm, bool proved)
    {
        Scene scene = new Scene().Running(1);
        scene.Estimate.Pumps[0].RiseMm = riseMm;

        Assert.Equal(proved, new Detecting(scene).For(100).Found.Pumps[0].Proved);
    }

    [Theory]
    [InlineData(41_999, 410, 3000, true)]
    [InlineData(41_999, 410, 2900, false)]
    [InlineData(0, 411, 60_000, false)]
    [InlineData(84_000, 300, 60_000, false)]
    public void A_pump_is_dry_if_its_rise_and_its_current_both_say_so(int riseMm, int permille, int forMs, bool found)
    {
        Scene scene = new Scene().Running(1);
        (scene.Estimate.Pumps[0].RiseMm, scene.Estimate.Pumps[0].LiftsCheckValve) = (riseMm, false);
        scene.Readings.Pumps[0].Current.Value = permille;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.NoPressure));
    }

    [Theory]
    [InlineData(41_999, 8000, true)]
    [InlineData(42_000, 8000, false)]
    [InlineData(0, 8001, false)]
    public void Its_rise_alone_is_believed_unless_the_meter_shows_it_at_work(int riseMm, int meteredMlPerS, bool found)
    {
        Scene scene = new Scene().Running(1);
        PumpEstimate pump = scene.Estimate.Pumps[0];
        (pump.RiseMm, pump.LiftsCheckValve, pump.MeteredMlPerS) = (riseMm, false, meteredMlPerS);
        scene.Readings.Pumps[0].Head.Value = Scene.SuctionMm + riseMm;
        scene.Readings.Pumps[0].Current.Usable = false;

        Assert.Equal(found, new Detecting(scene).For(3000).Reports(Reason.NoPressure));
    }

    [Theory]
    [InlineData(true, true, true)]
    [InlineData(true, false, false)]
    [InlineData(false, true, false)]
    public void A_pump_is_unproven_with_both_of_its_instruments_failed(bool headFailed, bool currentFailed, bool found)
    {
        var scene = new Scene();
        PumpReadings pump = scene.Readings.Pumps[0];
        (pump.Head.Usable, pump.Head.Quality) = (!headFailed, headFailed ? Quality.Bad : Quality.Good);
        (pump.Current.Usable, pump.Current.Quality) = (!currentFailed, currentFailed ? Quality.Bad : Quality.Good);

        Assert.Equal(found, new Detecting(scene).For(100).Reports(Reason.PumpUnproven));
    }

    [Theory]
    [InlineData(16_999, 116_000, true)]
    [InlineData(16_999, 115_900, false)]
    [InlineData(17_000, 300_000, false)]
    public void A_pump_near_its_minimum_flow_uses_up_its_time(int flowMlPerS, int forMs, bool spent)
    {
        Scene scene = new Scene().Running(1);
        scene.ShowFlow(flowMlPerS);

        Assert.Equal(spent, new Detecting(scene).For(forMs).Found.Pumps[0].LowFlowSpent);
    }

    // Of 116 s: 50 s for the stroke with its allowance, 2 s to run down, 5 s for its turn and 20 s for the valve.
    [Theory]
    [InlineData(38_900, false)]
    [InlineData(39_000, true)]
    public void It_is_told_to_stop_while_a_whole_stop_still_fits_in_that_time(int forMs, bool found)
    {
        Scene scene = new Scene().Running(1);
        scene.ShowFlow(10_000);
        scene.ShowHead(Scene.StaticMm);

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.LowFlow));
    }

    // A stroke at 70 % is shaped for 39 l/s, and takes 35 s to close with its allowance. At 60 % it is for 33.6 l/s.
    [Theory]
    [InlineData(700_000, 77_900, false)]
    [InlineData(700_000, 78_000, true)]
    [InlineData(600_000, 110_000, false)]
    public void A_weak_pump_turns_back_while_its_stop_still_fits_in_that_time(int progress, int forMs, bool found)
    {
        Scene scene = new Scene().Running(1);
        (scene.Motion.Pumps[0].Step, scene.Motion.Pumps[0].Progress) = (PumpStep.Opening, progress);
        scene.ShowFlow(10_000);
        scene.ShowHead(Scene.StaticMm);

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.LowFlow));
    }

    [Theory]
    [InlineData(324, true)]
    [InlineData(325, false)]
    public void With_nothing_else_to_go_by_a_large_motors_current_must_rise_as_its_valve_opens(int permille, bool dry)
    {
        Scene scene = new Scene(s => (s.DryCurrentPermille, s.CurveCurrentsPermille) = (310, [320, 350, 390, 420]));
        PumpReadings pump = scene.Running(1).Readings.Pumps[0];
        (pump.Head.Usable, scene.Readings.Flow.Usable) = (false, false);
        (pump.Current.Value, scene.Motion.Pumps[0].Progress) = (320, 0);
        Detecting detecting = new Detecting(scene).For(1000);
        (pump.Current.Value, scene.Motion.Pumps[0].Progress) = (permille, PumpMotion.FullProgress / 2);

        Assert.Equal(dry, detecting.For(4000).Reports(Reason.NoPressure));
    }

    [Fact]
    public void A_low_flow_that_one_instrument_disputes_stops_the_pump_but_never_cuts_it()
    {
        Scene scene = new Scene().Running(1);
        scene.ShowFlow(0);
        scene.ShowHead(Scene.StaticMm);
        scene.Estimate.Pumps[0].FlowHighMlPerS = 17_000;

        Detecting detecting = new Detecting(scene).For(300_000);

        Assert.Equal((true, false), (detecting.Reports(Reason.LowFlow), detecting.Found.Pumps[0].LowFlowSpent));
    }

    [Fact]
    public void If_either_of_two_pumps_may_be_starved_only_one_is_stopped_to_find_out()
    {
        Scene scene = new Scene().Running(2);
        scene.Estimate.Pumps[0].FlowLowMlPerS = scene.Estimate.Pumps[1].FlowLowMlPerS = 0;

        Conditions found = new Detecting(scene).For(39_000).Found;

        Assert.Equal([Faults.Bit(Reason.LowFlow), 0], found.Pumps.Select(pump => pump.Present));
    }

    // The two transducers may be out by 3,520 mm between them. A tenth of the lift is 7,500 mm.
    [Theory]
    [InlineData(3521, true, 2000, true)]
    [InlineData(3521, true, 1900, false)]
    [InlineData(3520, true, 60_000, false)]
    [InlineData(11_021, false, 2000, true)]
    [InlineData(11_020, false, 60_000, false)]
    public void A_stopped_pump_that_stands_above_the_suction_lets_water_back(
        int riseMm, bool backwards, int forMs, bool found)
    {
        var scene = new Scene(Scene.WithoutValves);
        (scene.Estimate.Pumps[0].RiseMm, scene.Estimate.Flow.Backwards) = (riseMm, backwards);
        scene.Estimate.Flow.TotalMlPerS = -1;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.ReverseFlow));
    }

    [Theory]
    [InlineData(10_000, false)]
    [InlineData(10_100, true)]
    public void A_pump_that_may_still_be_coasting_is_not_blamed_for_its_head(int offMs, bool found)
    {
        var scene = new Scene(Scene.WithoutValves);
        (scene.Estimate.Pumps[0].RiseMm, scene.Motion.Pumps[0].OffMs) = (70_000, offMs);
        scene.Readings.Flow.Usable = false;

        Assert.Equal(found, new Detecting(scene).For(2000).Reports(Reason.ReverseFlow));
    }
}
