using PumpController.Control.Detection;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class ServiceDetectorTests
{
    [Theory]
    [InlineData(3900, 3899, true, false)]
    [InlineData(3900, 3900, true, true)]
    [InlineData(3900, 3900, false, false)]
    [InlineData(0, 3900, true, false)]
    public void A_high_suction_level_is_alarmed_from_a_probe_that_can_be_trusted(
        int alarmMm, int levelMm, bool usable, bool alarmed)
    {
        var scene = new Scene(settings => settings.SuctionAlarmMm = alarmMm);
        (scene.Readings.SuctionLevel.Value, scene.Readings.SuctionLevel.Usable) = (levelMm, usable);
        var detecting = new Detecting(scene);

        Assert.False(detecting.For(4000).Reports(Reason.SuctionLevelHigh));
        Assert.Equal(alarmed, detecting.For(3000).Reports(Reason.SuctionLevelHigh));
    }

    [Fact]
    public void The_high_level_alarm_stands_until_the_level_has_clearly_fallen()
    {
        var scene = new Scene(settings => settings.SuctionAlarmMm = 3900);
        scene.Readings.SuctionLevel.Value = 3950;
        Detecting detecting = new Detecting(scene).For(7000);

        scene.Readings.SuctionLevel.Value = 3800;
        Assert.True(detecting.For(2000).Reports(Reason.SuctionLevelHigh));
        scene.Readings.SuctionLevel.Value = 3750;
        Assert.False(detecting.For(2000).Reports(Reason.SuctionLevelHigh));
    }

    [Fact]
    public void A_rest_that_is_longer_than_usual_is_alarmed_until_a_pump_delivers()
    {
        var scene = new Scene(settings => settings.NoPumpingS = 60);
        var detecting = new Detecting(scene);

        Assert.False(detecting.For(59_000).Reports(Reason.NoPumping));
        Assert.True(detecting.For(3000).Reports(Reason.NoPumping));
        scene.Estimate.Flow.Delivering = 1;
        Assert.False(detecting.For(1000).Reports(Reason.NoPumping));
    }

    [Theory]
    [InlineData(170_000, false)]
    [InlineData(169_999, true)]
    public void A_low_delivery_pressure_is_alarmed_once_it_outlasts_a_downsurge(int headMm, bool alarmed)
    {
        var scene = new Scene(settings => settings.LowHeadMm = 170_000);
        scene.ShowHead(headMm);
        var detecting = new Detecting(scene);

        Assert.False(detecting.For(29_000 + scene.Model.Settings.PeriodMs).Reports(Reason.DeliveryPressureLow));
        Assert.Equal(alarmed, detecting.For(3000).Reports(Reason.DeliveryPressureLow));
    }

    [Theory]
    [InlineData(5000, false)]
    [InlineData(5001, true)]
    public void A_spill_counts_once_it_has_lasted_over_five_seconds(int lastsMs, bool counted)
    {
        var scene = new Scene();
        var detector = new SpillDetector(scene.Journal);
        var well = new WellEstimate { Spilling = true, InflowMlPerS = 20_000 };

        Assert.Equal(counted, detector.Look(lastsMs, well, scene.Estimate.Flow));
        well.Spilling = false;
        Assert.False(detector.Look(1000, well, scene.Estimate.Flow));
        Assert.Equal(counted, scene.Events().Contains((EventKind.SpillEstimated, Reason.None, -1, 100)));
    }
}
