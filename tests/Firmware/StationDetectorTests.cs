using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>
/// The detectors of the suction, the main and the tanks, each from both sides of its level and its time.
/// </summary>
public sealed class StationDetectorTests
{
    [Theory]
    [InlineData(StationContact.EmergencyStopHealthy, Reason.EmergencyStop)]
    [InlineData(StationContact.PowerHealthy, Reason.PowerFailed)]
    public void An_open_supply_contact_is_reported_at_once_and_holds_the_actuators(int contact, Reason fault)
    {
        var scene = new Scene();
        scene.Readings.Contacts &= ~contact;

        Conditions found = new Detecting(scene).For(100).Found;

        Assert.Equal((Faults.Bit(fault), false), (found.Present, found.ActuatorsFree));
    }

    [Theory]
    [InlineData(999, false, 2000, true)]
    [InlineData(999, false, 1900, false)]
    [InlineData(1000, false, 60_000, false)]
    [InlineData(1499, true, 2000, true)]
    [InlineData(1500, true, 60_000, false)]
    public void The_suction_level_is_low_below_its_stop_and_until_its_restart(
        int levelMm, bool stands, int forMs, bool found)
    {
        var scene = new Scene();
        scene.Estimate.Suction.LevelMm = levelMm;
        scene.Permits.Faults.Active = stands ? Faults.Bit(Reason.SuctionLevelLow) : 0;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.SuctionLevelLow));
    }

    [Theory]
    [InlineData(1799, false, true)]
    [InlineData(1800, false, false)]
    [InlineData(1000, true, false)]
    [InlineData(999, true, true)]
    public void A_fire_reserve_raises_that_level_until_it_is_released(int levelMm, bool released, bool found)
    {
        var scene = new Scene(settings => settings.FireReserveMm = 800);
        (scene.Estimate.Suction.LevelMm, scene.Requests.FireReserveReleased) = (levelMm, released);

        Assert.Equal(found, new Detecting(scene).For(2000).Reports(Reason.SuctionLevelLow));
    }

    [Theory]
    [InlineData(19_900, false)]
    [InlineData(20_000, true)]
    public void Suction_instruments_that_go_on_disagreeing_are_alarmed(int forMs, bool found)
    {
        var scene = new Scene();
        scene.Estimate.Suction.Disagrees = true;

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.SuctionDisagrees));
    }

    [Theory]
    [InlineData(1, 599, 2000, true, 6)]
    [InlineData(1, 599, 1900, false, 6)]
    [InlineData(1, 600, 60_000, false, 6)]
    [InlineData(2, 300, 2000, false, 1)]
    [InlineData(2, 299, 2000, true, 6)]
    public void A_used_up_margin_stops_one_pump_or_the_last(int running, int marginMm, int forMs, bool found, int fed)
    {
        Scene scene = new Scene().Running(running);
        scene.ShowMargin(marginMm);

        Detecting detecting = new Detecting(scene).For(forMs);

        Assert.Equal((found, fed), (detecting.Reports(Reason.NpshLow), detecting.Found.PumpsFed));
    }

    [Theory]
    [InlineData(1199, true)]
    [InlineData(1200, false)]
    public void That_fault_stands_until_there_is_margin_to_spare(int marginMm, bool found)
    {
        var scene = new Scene();
        scene.Permits.Faults.Active = Faults.Bit(Reason.NpshLow);
        scene.ShowMargin(marginMm);

        Assert.Equal(found, new Detecting(scene).For(100).Reports(Reason.NpshLow));
    }

    [Theory]
    [InlineData(99, 7000, true)]
    [InlineData(99, 6900, false)]
    [InlineData(100, 60_000, false)]
    [InlineData(-2001, 800, true)]
    [InlineData(-2001, 700, false)]
    [InlineData(-2000, 6900, false)]
    public void The_suction_is_lost_with_no_margin_or_with_half_the_NPSH(int marginMm, int forMs, bool found)
    {
        Scene scene = new Scene().Running(1);
        scene.ShowMargin(marginMm);

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.SuctionLost));
    }

    [Theory]
    [InlineData(4099, true)]
    [InlineData(4100, false)]
    public void One_instrument_that_shows_no_margin_stops_the_pumps_but_only_all_trip_them(int highMm, bool lost)
    {
        Scene scene = new Scene().Running(1);
        scene.ShowMargin(-3500);
        scene.Estimate.Suction.AvailableHighMm = highMm;

        Detecting detecting = new Detecting(scene).For(60_000);

        Assert.Equal((true, lost), (detecting.Reports(Reason.NpshLow), detecting.Reports(Reason.SuctionLost)));
    }

    [Theory]
    [InlineData(300, true)]
    [InlineData(301, false)]
    public void It_is_lost_too_where_the_pumps_would_draw_air(int levelMm, bool found)
    {
        Scene scene = new Scene().Running(1);
        (scene.Estimate.Suction.LevelMm, scene.Estimate.Suction.LevelHighMm) = (0, levelMm);

        Assert.Equal(found, new Detecting(scene).For(800).Reports(Reason.SuctionLost));
    }

    [Theory]
    [InlineData(true, 600, false)]
    [InlineData(true, 599, true)]
    [InlineData(false, 3000, true)]
    public void With_no_instrument_only_a_float_can_prove_the_margin(bool covered, int marginMm, bool found)
    {
        var scene = new Scene();
        (scene.Estimate.Suction.Known, scene.Estimate.Suction.Proved) = (false, covered);
        scene.ShowMargin(marginMm);

        Assert.Equal(found, new Detecting(scene).For(100).Reports(Reason.SuctionUnknown));
    }

    // The empty far tank, less the tolerance, plus half the friction.
    [Theory]
    [InlineData(177_999, 50_000, 10_000, true)]
    [InlineData(177_999, 50_000, 9900, false)]
    [InlineData(170_000, 45_000, 10_000, true)]
    [InlineData(170_000, 44_999, 60_000, false)]
    [InlineData(178_000, 50_000, 60_000, false)]
    public void A_low_head_at_full_flow_is_a_burst(int headMm, int eachMlPerS, int forMs, bool found)
    {
        Scene scene = new Scene().Running(2);
        scene.ShowFlow(eachMlPerS);
        scene.ShowHead(headMm);

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.Burst));
    }

    [Theory]
    [InlineData(52_501, Reason.Burst)]
    [InlineData(52_500, Reason.InstrumentsDisagree)]
    public void Without_a_pump_to_witness_it_a_burst_needs_more_flow_than_usual(int eachMlPerS, Reason fault)
    {
        Scene scene = new Scene().Running(2);
        scene.Estimate.Head.Witnessed = false;
        scene.ShowFlow(eachMlPerS);
        scene.ShowHead(150_000);

        Assert.Equal(Faults.Bit(fault), new Detecting(scene).For(10_000).Found.Present);
    }

    [Theory]
    [InlineData(240_001, true, 2000, Reason.HighPressure)]
    [InlineData(240_001, true, 1900, Reason.None)]
    [InlineData(240_000, true, 9000, Reason.None)]
    [InlineData(240_001, false, 2000, Reason.InstrumentsDisagree)]
    public void A_head_above_the_limit_is_high_pressure_if_something_bears_it_out(
        int headMm, bool witnessed, int forMs, Reason fault)
    {
        Scene scene = new Scene().Running(2);
        scene.Estimate.Head.Witnessed = witnessed;
        scene.ShowHead(headMm);

        Assert.Equal(Faults.Bit(fault), new Detecting(scene).For(forMs).Found.Present);
    }

    // With no flow, the top of the system curve is the full far tank plus the tolerance.
    [Theory]
    [InlineData(187_001, 0, 10_000, true)]
    [InlineData(187_001, 0, 9900, false)]
    [InlineData(187_000, 0, 20_000, false)]
    [InlineData(215_000, 29_999, 10_000, true)]
    [InlineData(215_000, 30_000, 20_000, false)]
    public void A_high_head_at_a_low_flow_is_a_shut_outlet(int headMm, int eachMlPerS, int forMs, bool found)
    {
        Scene scene = new Scene().Running(2);
        scene.ShowFlow(eachMlPerS);
        scene.ShowHead(headMm);

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.OutletShut));
    }

    // Each of the two transducers may be out by 3.2 m.
    [Theory]
    [InlineData(6400, true)]
    [InlineData(6401, false)]
    public void Head_that_is_lost_in_a_pumps_valve_shows_that_the_outlet_is_open(int lossMm, bool found)
    {
        Scene scene = new Scene().Running(1);
        scene.ShowFlow(0);
        scene.ShowHead(205_000);
        scene.Readings.Pumps[0].Head.Value = 205_000 + lossMm;

        Assert.Equal(found, new Detecting(scene).For(12_000).Reports(Reason.OutletShut));
    }

    [Theory]
    [InlineData(172_999, 30_100, true)]
    [InlineData(172_999, 30_000, false)]
    [InlineData(173_000, 90_000, false)]
    public void A_head_that_stays_low_at_rest_is_a_drained_main(int headMm, int forMs, bool filling)
    {
        var scene = new Scene();
        scene.ShowHead(headMm);

        Assert.Equal(filling, new Detecting(scene).For(forMs).Found.Filling);
    }

    [Theory]
    [InlineData(173_000, 100_000, true, false)]
    [InlineData(173_000, 100_100, false, false)]
    [InlineData(150_000, 1_000_000, true, false)]
    [InlineData(150_000, 1_000_100, true, true)]
    public void Filling_ends_some_time_after_the_pressure_is_back_or_else_fails(
        int headMm, int forMs, bool filling, bool failed)
    {
        var scene = new Scene();
        scene.ShowHead(150_000);
        Detecting detecting = new Detecting(scene).For(40_000);
        scene.Running(1).ShowHead(headMm);

        detecting.For(forMs);

        Assert.Equal((filling, failed), (detecting.Found.Filling, detecting.Reports(Reason.FillFailed)));
    }

    // The vessel should be half full of air.
    [Theory]
    [InlineData(425, 60_000, false, false)]
    [InlineData(424, 19_900, false, false)]
    [InlineData(424, 20_000, true, false)]
    [InlineData(325, 60_000, true, false)]
    [InlineData(324, 20_000, true, true)]
    public void A_vessel_wants_air_below_85_percent_and_has_lost_it_below_65(
        int airPermille, int forMs, bool wanted, bool lost)
    {
        var scene = new Scene();
        scene.Readings.VesselAir.Value = airPermille;

        Detecting detecting = new Detecting(scene).For(forMs);

        Assert.Equal((wanted, lost), (detecting.Found.AirWanted, detecting.Reports(Reason.VesselAirLow)));
    }

    [Theory]
    [InlineData(599_900, false)]
    [InlineData(600_000, true)]
    public void A_compressor_that_moves_no_level_has_no_effect(int forMs, bool found)
    {
        var scene = new Scene();
        (scene.Readings.VesselAir.Value, scene.Motion.CompressorOn) = (400, true);

        Assert.Equal(found, new Detecting(scene).For(forMs).Reports(Reason.CompressorNoEffect));
    }

    [Fact]
    public void The_far_tank_is_full_from_its_high_level_down_to_where_pumping_resumes()
    {
        var scene = new Scene();
        var detecting = new Detecting(scene);
        bool IsFullAt(int levelMm)
        {
            scene.Estimate.FarTank.LevelMm = levelMm;
            return detecting.For(100).Found.FarRefusal == Reason.FarTankFull;
        }

        Assert.Equal([false, true, true, false], new[] { 3799, 3800, 3600, 3599 }.Select(IsFullAt));
    }

    [Theory]
    [InlineData(800, true)]
    [InlineData(801, false)]
    public void The_far_tank_is_alarmed_at_its_reserve(int levelMm, bool found)
    {
        var scene = new Scene();
        scene.Estimate.FarTank.LevelMm = levelMm;

        Assert.Equal(found, new Detecting(scene).For(100).Reports(Reason.FarLevelLow));
    }

    [Theory]
    [InlineData(5000, false)]
    [InlineData(5100, true)]
    public void A_lost_far_level_refuses_pumping_at_once_and_is_a_fault_soon_after(int forMs, bool found)
    {
        var scene = new Scene();
        scene.Estimate.FarTank.LevelKnown = false;

        Detecting detecting = new Detecting(scene).For(forMs);

        Assert.Equal(
            (Reason.FarLevelLost, found), (detecting.Found.FarRefusal, detecting.Reports(Reason.FarLevelLost)));
    }

    // Half the tank's depth, and what may be left of a swing.
    [Theory]
    [InlineData(3000, 100, false)]
    [InlineData(3001, 100, true)]
    [InlineData(0, 71_999_900, false)]
    [InlineData(0, 72_000_000, true)]
    public void Floats_that_show_full_while_the_head_falls_or_for_twenty_hours_are_alarmed(
        int fallMm, int forMs, bool found)
    {
        var scene = new Scene(settings => settings.FarHighFloatMm = 3900);
        (scene.Estimate.FarTank.LevelKnown, scene.Estimate.FarTank.AboveHighFloat) = (false, true);
        scene.Estimate.Head.AtRest = true;
        Detecting detecting = new Detecting(scene).For(100);
        scene.ShowHead(Scene.StaticMm - fallMm);

        Assert.Equal(found, detecting.For(forMs).Reports(Reason.FarFloatsSilent));
    }
}
