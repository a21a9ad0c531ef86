using PumpController.Control;
using PumpController.Control.Estimation;
using PumpController.Control.Results;
using PumpController.Control.Sensing;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class SensingTests
{
    private int _nowMs;

    private LoopSensor Settled(int microA, int low = 0, int high = 16_000)
    {
        StationSettings settings = Scene.Settings();
        (settings.SensorLow[Channel.MainHead], settings.SensorHigh[Channel.MainHead]) = (low, high);
        var sensor = new LoopSensor(settings, Channel.MainHead);
        Feed(sensor, 1, _ => microA);
        return sensor;
    }

    private void Feed(LoopSensor sensor, double seconds, Func<int, int> microA, bool waterMoving = false)
    {
        for (int scan = 0; scan < Math.Round(seconds * 10); scan++)
        {
            sensor.Take(microA(scan), _nowMs += Limits.ScanMs, waterMoving, surging: false);
        }
    }

    [Theory]
    [InlineData(3601, Quality.Good)]
    [InlineData(3800, Quality.Good)]
    [InlineData(20_500, Quality.Good)]
    [InlineData(20_999, Quality.Good)]
    [InlineData(3600, Quality.Bad)]
    [InlineData(0, Quality.Bad)]
    [InlineData(21_000, Quality.Bad)]
    [InlineData(StationInputs.NoSample, Quality.Bad)]
    public void NE43_limits_part_a_measurement_from_a_failure(int microA, Quality expected)
    {
        LoopSensor sensor = Settled(12_000);

        Feed(sensor, 4, _ => microA);

        Assert.Equal(expected, sensor.Quality);
    }

    [Fact]
    public void A_failure_current_is_never_scaled_while_it_is_confirmed()
    {
        LoopSensor sensor = Settled(12_000);

        Feed(sensor, 3.9, _ => 0);

        Assert.Equal((Quality.Held, 8000, true), (sensor.Quality, sensor.Value, sensor.Usable));
    }

    [Fact]
    public void A_loose_wire_is_confirmed_too_and_must_stay_clean_to_recover()
    {
        LoopSensor sensor = Settled(12_000);

        Feed(sensor, 15, scan => scan % 2 == 0 ? 0 : 12_000);
        Assert.Equal(Quality.Bad, sensor.Quality);
        Feed(sensor, 9, _ => 12_000);
        Assert.Equal(Quality.Bad, sensor.Quality);
        Feed(sensor, 2, _ => 12_000);
        Assert.Equal(Quality.Good, sensor.Quality);
    }

    [Fact]
    public void One_wild_sample_does_not_reach_the_value_but_a_step_does()
    {
        LoopSensor sensor = Settled(12_000);

        Feed(sensor, 0.3, scan => scan == 0 ? 19_000 : 12_000);
        Assert.Equal(8000, sensor.Value);
        Feed(sensor, 3, _ => 19_000);
        Assert.InRange(sensor.Value, 14_999, 15_000);
        Assert.Equal(Quality.Good, sensor.Quality);
    }

    [Theory]
    [InlineData(1, 2000)]
    [InlineData(2, 2400)]
    public void A_wild_sample_that_is_held_for_five_scans_is_still_one_sample(int wildSamples, int expectedMm)
    {
        var scene = new Scene();
        var sensing = new SensingStage(scene.Model.Settings, scene.Journal, 0);
        var inputs = new StationInputs();
        int highestMm = 0;

        for (int scan = 0; scan < 100; scan++)
        {
            int sample = inputs.SampleNumbers[Channel.SuctionLevel] = 1 + scan / 5;
            inputs.LoopsMicroA[Channel.SuctionLevel] = sample == 10 || sample == 12 && wildSamples == 2
                ? 19_900
                : 12_000;
            sensing.Scan(inputs, Limits.ScanMs, scene.Estimate, scene.Motion);
            highestMm = Math.Max(highestMm, sensing.Readings.SuctionLevel.Value);
        }

        Assert.Equal(expectedMm, highestMm);
    }

    [Fact]
    public void One_full_scale_sample_is_not_noise()
    {
        LoopSensor sensor = Settled(4000);

        Feed(sensor, 1, scan => scan == 0 ? 20_500 : 4000);

        Assert.Equal(Quality.Good, sensor.Quality);
    }

    [Fact]
    public void A_head_that_has_been_frozen_for_a_week_proves_no_calm()
    {
        LoopSensor head = Settled(20_500);
        var estimator = new SurgeEstimator(new StationModel(Scene.Settings()));
        var surge = new SurgeEstimate();
        head.UnchangedMs = 7 * 86_400_000;

        for (int scan = 0; scan < 1200; scan++)
        {
            estimator.Scan(Limits.ScanMs, head, new Motion([], null), new FlowEstimate(), surge);
        }

        Assert.False(surge.Calm);
    }

    [Theory]
    [InlineData(12_000, true, Quality.Bad)]
    [InlineData(12_000, false, Quality.Good)]
    [InlineData(20_500, true, Quality.Good)]
    public void A_signal_is_frozen_only_if_it_should_have_moved(int microA, bool waterMoving, Quality expected)
    {
        LoopSensor sensor = Settled(microA);

        Feed(sensor, 31, _ => microA, waterMoving);

        Assert.Equal(expected, sensor.Quality);
    }

    [Fact]
    public void Scaling_holds_at_the_largest_flows() =>
        Assert.Equal(32_500_000, Settled(16_000, -20_000_000, 50_000_000).Value);

    [Theory]
    [InlineData(1000, 48_500)]
    [InlineData(100_000, 48_500)]
    [InlineData(1_000_000, 16_730_000)]
    public void Pulses_give_the_flow_across_a_wrap_of_the_counter(int pulseMl, int flowMlPerS)
    {
        var meter = new PulseMeter(pulseMl);
        long volumeMl = 0;
        int count = 0;

        for (long scan = 0; scan <= 1200; scan++)
        {
            meter.Scan(count = unchecked(int.MaxValue - 20 + (int)(scan * flowMlPerS / 10 / pulseMl)), Limits.ScanMs);
            volumeMl += meter.VolumeMl;
        }

        Assert.InRange(meter.FlowMlPerS, 0.93 * flowMlPerS, 1.07 * flowMlPerS);
        Assert.InRange(volumeMl, 120L * flowMlPerS - pulseMl, 120L * flowMlPerS);
        for (int scan = 0; scan < 210; scan++)
        {
            meter.Scan(count, Limits.ScanMs);
        }

        Assert.Equal(0, meter.FlowMlPerS);
    }

    [Fact]
    public void Squares_do_not_overflow_at_the_largest_flows_and_heads() =>
        Assert.Equal(48_000_000, IntMath.ScaleBySquare(12_000_000, 33_460_000, 16_730_000));
}
