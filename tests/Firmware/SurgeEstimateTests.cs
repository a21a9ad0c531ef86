using PumpController.Control.Estimation;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>When the main counts as calm. Its period is 10 s, and its lock-out from 30 s to 600 s.</summary>
public sealed class SurgeEstimateTests
{
    private readonly Scene _scene = new();
    private readonly SurgeEstimate _surge = new();
    private readonly SurgeEstimator _estimator;

    public SurgeEstimateTests() => _estimator = new SurgeEstimator(_scene.Model);

    [Theory]
    [InlineData(29_900, false)]
    [InlineData(30_000, true)]
    public void After_a_boot_a_still_main_is_calm_at_the_least_lock_out(int forMs, bool calm) =>
        Assert.Equal(calm, Swing(0, forMs).Calm);

    [Theory]
    [InlineData(500, true)]
    [InlineData(510, false)]
    public void A_swing_is_calm_only_inside_its_limit(int amplitudeMm, bool calm) =>
        Assert.Equal(calm, Swing(amplitudeMm, 100_000).Calm);

    [Theory]
    [InlineData(599_900, false)]
    [InlineData(600_000, true)]
    public void With_no_transducer_the_whole_lock_out_runs(int forMs, bool calm)
    {
        _scene.Readings.MainHead.Quality = Quality.Bad;

        Assert.Equal(calm, Swing(0, forMs).Calm);
    }

    [Theory]
    [InlineData(3_599_900, false)]
    [InlineData(3_600_000, true)]
    public void An_endless_swing_holds_the_pumps_for_six_lock_outs(int forMs, bool calm) =>
        Assert.Equal(calm, Swing(5000, forMs).Calm);

    [Theory]
    [InlineData(400, true)]
    [InlineData(0, false)]
    public void A_reading_that_stops_dead_in_a_swing_proves_nothing(int leftMm, bool calm)
    {
        Swing(20_000, 40_000);

        Assert.Equal(calm, Swing(leftMm, 100_000).Calm);
        Assert.True(Swing(leftMm, 500_000).Calm);
    }

    [Fact]
    public void A_head_that_lies_at_vapour_pressure_between_slams_is_not_taken_for_a_dead_transducer()
    {
        for (int slams = 0; slams < 60; slams++)
        {
            Swing(20_000, 5000);

            Assert.False(Swing(0, 15_000, aboutMm: 95_000).Calm);
        }
    }

    // The band reaches 10 m below static, and a sound main's head may seem 5 m lower still.
    [Theory]
    [InlineData(163_000, true)]
    [InlineData(162_999, false)]
    public void A_trip_must_show_in_the_head_unless_the_main_has_already_lost_it(int headMm, bool mustShow)
    {
        FlowEstimate flow = _scene.Running(1).Estimate.Flow;
        Swing(0, 100, headMm);
        (flow.MotorsOn, flow.ExpectedMlPerS, _scene.Motion.Cut) = (0, 0, true);

        Assert.Equal(mustShow, Swing(0, 100, headMm).UnseenSwingMm > 0);
    }

    // Static head is from 178 to 182 m. The transducer may be out by 3.2 m, and a sound main's head by 5 m.
    [Theory]
    [InlineData(185_200, true)]
    [InlineData(185_201, false)]
    [InlineData(173_000, true)]
    [InlineData(172_999, false)]
    public void Nor_does_one_that_rests_away_from_static_head(int headMm, bool calm) =>
        Assert.Equal(calm, Swing(0, 100_000, headMm).Calm);

    private SurgeEstimate Swing(int amplitudeMm, int forMs, int aboutMm = Scene.StaticMm)
    {
        Reading head = _scene.Readings.MainHead;
        _scene.Repeat(forMs, () =>
        {
            head.Value = aboutMm + (int)(amplitudeMm * Math.Sin(2 * Math.PI * _scene.Journal.UptimeMs / 10_000));
            _estimator.Scan(Limits.ScanMs, head, _scene.Motion, _scene.Estimate.Flow, _surge);
        });
        return _surge;
    }
}
