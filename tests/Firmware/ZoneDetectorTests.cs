using PumpController.Control;
using PumpController.Control.Detection;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class ZoneDetectorTests
{
    private const int TopMm = 150_000;
    private const int BurstMm = 120_000;
    private const int PeakMlPerS = 95_000;
    private const int HighDrawMlPerS = 110_000;

    private readonly Scene _scene = new();
    private readonly ZoneEstimate _zone = new(2) { HeadKnown = true, HeadMm = Scene.DutyMm };
    private readonly ZoneDetector _detector;

    public ZoneDetectorTests()
    {
        StationSettings settings = _scene.Model.Settings;
        (settings.ZoneTopMm, settings.ZoneBurstMm, settings.LowHeadMm) = (TopMm, BurstMm, 170_000);
        (settings.ZonePeakMlPerS, settings.ZoneHighDrawMlPerS) = (PeakMlPerS, HighDrawMlPerS);
        settings.ZoneStorageMlPerM = 1000;
        _scene.Estimate.Zone = _zone;
        _detector = new ZoneDetector(new StationModel(settings), _scene.Journal);
    }

    [Theory]
    [InlineData(240_000, false)]
    [InlineData(240_001, true)]
    public void A_high_pressure_is_reported_after_two_seconds(int headMm, bool reported)
    {
        _scene.Running(1).ShowHead(headMm);

        Assert.False(ReportsAfter(1900, Reason.HighPressure));
        Assert.Equal(reported, ReportsAfter(100, Reason.HighPressure));
    }

    [Theory]
    [InlineData(170_000, HighDrawMlPerS, false)]
    [InlineData(170_000, HighDrawMlPerS + 1, true)]
    [InlineData(169_999, PeakMlPerS, false)]
    [InlineData(169_999, PeakMlPerS + 1, true)]
    public void A_high_draw_counts_from_the_peak_once_the_pressure_sags(int headMm, int drawMlPerS, bool reported)
    {
        _scene.Running(2);
        (_zone.HeadMm, _zone.DemandMlPerS) = (headMm, drawMlPerS);

        Assert.False(ReportsAfter(29_900, Reason.HighDraw));
        Assert.Equal(reported, ReportsAfter(100, Reason.HighDraw));
    }

    [Theory]
    [InlineData(BurstMm - 1, 25_001, true)]
    [InlineData(BurstMm, 25_001, false)]
    [InlineData(BurstMm - 1, 25_000, false)]
    public void A_burst_is_water_that_pours_out_while_nobody_is_served(int headMm, int flowMlPerS, bool reported)
    {
        _scene.Running(1).ShowFlow(flowMlPerS);
        _zone.HeadMm = headMm;

        Assert.False(ReportsAfter(59_900, Reason.Burst));
        Assert.Equal(reported, ReportsAfter(100, Reason.Burst));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_weak_pump_is_taken_out_only_while_another_stands_by(int running, bool reported)
    {
        _scene.Running(running);
        _zone.WeakPumps = 1;

        Assert.False(ReportsAfter(74_900, Reason.LowFlow));
        Assert.Equal(reported, ReportsAfter(100, Reason.LowFlow));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void A_zone_at_rest_below_its_top_is_filled(int belowSlackMm, bool filled)
    {
        _scene.ShowHead(TopMm - _scene.Model.HeadSlackMm - belowSlackMm);

        Assert.False(FillsAfter(10_000));
        Assert.Equal(filled, FillsAfter(100));
    }

    [Theory]
    [InlineData(164_001, 0)]
    [InlineData(164_000, 100_900)]
    [InlineData(100_000, 1_000_900)]
    public void Filling_ends_on_a_tight_zone_after_its_tail_or_at_its_timeout(int headMm, int lastsMs)
    {
        _scene.ShowHead(100_000);
        Assert.True(FillsAfter(10_100));
        _scene.Running(1).ShowHead(headMm);

        Assert.True(FillsAfter(lastsMs));
        Assert.False(FillsAfter(100));
    }

    private bool FillsAfter(int ms) => After(ms).Filling;

    private bool ReportsAfter(int ms, Reason fault)
    {
        Conditions found = After(ms);
        return ((found.Present | found.Pumps[0].Present) & Faults.Bit(fault)) != 0;
    }

    private Conditions After(int ms)
    {
        Conditions found = _scene.Conditions;
        _scene.Repeat(ms, () => _detector.Scan(Limits.ScanMs, _scene.Readings, _scene.Estimate, _scene.Permits, found));
        return found;
    }
}
