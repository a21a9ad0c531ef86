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
}
