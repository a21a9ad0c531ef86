using PumpController.Control.Detection;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class EmergencyDetectorTests
{
    private readonly Scene _scene = new();

    [Theory]
    [InlineData(1500, true, true)]
    [InlineData(1499, true, false)]
    [InlineData(1500, false, false)]
    public void The_low_float_is_passed_only_if_two_instruments_show_the_restart_level(
        int levelMm, bool probeUsable, bool passed)
    {
        _scene.Estimate.Suction.BelowFloat = true;
        _scene.Estimate.Suction.StillHeadMm = _scene.Model.Settings.SuctionFloorMm + levelMm;
        _scene.Readings.SuctionLevel.Usable = probeUsable;

        Assert.Equal(passed, (ScanWithTheKeyTurned().Passable & Faults.Bit(Reason.SuctionLevelLow)) != 0);
    }

    [Theory]
    [InlineData(3599, Reason.None)]
    [InlineData(3600, Reason.FarTankFull)]
    public void The_far_high_float_is_passed_only_if_the_probe_shows_room(int levelMm, Reason refusal)
    {
        FarTankEstimate tank = _scene.Estimate.FarTank;
        (tank.AboveHighFloat, tank.Disagrees, tank.LevelMm) = (true, true, levelMm);
        _scene.Conditions.FarRefusal = Reason.FarTankFull;

        Assert.Equal(refusal, ScanWithTheKeyTurned().SoundFarRefusal);
    }

    private Conditions ScanWithTheKeyTurned()
    {
        _scene.Requests.EmergencyLeftMs = 60_000;
        var detector = new EmergencyDetector(_scene.Model.Settings);
        detector.Scan(_scene.Readings, _scene.Estimate, _scene.Requests, _scene.Roster, _scene.Conditions);
        return _scene.Conditions;
    }
}
