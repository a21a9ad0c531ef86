using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

public sealed class LoopTests
{
    private readonly Processor _clock = new();
    private readonly Samples _samples = new();
    private readonly Adc _chip;
    private readonly Converter _converter;

    public LoopTests()
    {
        _chip = new Adc(_clock) { MicroA = { [0] = 8000, [1] = 16_000 } };
        _converter = new Converter(_chip, [Channel.MainHead, Channel.Flow], _clock, _samples);
    }

    [Theory]
    [InlineData(-3, 0)]
    [InlineData(3600, 3600)]
    [InlineData(21_000, 21_000)]
    [InlineData(31_000, 31_000)]
    public void A_loop_reads_past_both_failure_currents(int microA, int read)
    {
        _chip.MicroA[0] = microA;

        Assert.Equal(read, After(0).LoopsMicroA[Channel.MainHead]);
    }

    [Fact]
    public void No_lost_transfer_gives_a_zero_or_the_other_inputs_value()
    {
        After(0);
        for (int lost = 0; lost < 14; lost++)
        {
            _chip.LoseAfter = lost;

            StationInputs inputs = After(Limits.ScanMs);

            Assert.Equal((8000, 16_000), (inputs.LoopsMicroA[Channel.MainHead], inputs.LoopsMicroA[Channel.Flow]));
        }
    }

    [Fact]
    public void A_dead_chip_is_kept_from_the_binding_and_its_samples_go_stale_until_it_is_back()
    {
        After(0);
        _chip.Present = false;

        StationInputs late = After(Limits.ScanMs + Samples.GraceMs - 1);
        Assert.Equal((8000, 1099), (late.LoopsMicroA[Channel.MainHead], late.MainHeadAgeMs));
        Assert.Equal(StationInputs.NoSample, After(1).LoopsMicroA[Channel.MainHead]);
        Assert.Equal(2, _chip.Conversions);

        _chip.Present = true;
        Assert.Equal(8000, After(1).LoopsMicroA[Channel.MainHead]);
    }

    [Fact]
    public void A_channel_that_was_never_converted_has_no_sample() => Assert.Equal(StationInputs.NoSample, After(0).LoopsMicroA[Channel.FarLevel]);

    [Theory]
    [InlineData(0.91)]
    [InlineData(1.09)]
    public void Calibration_corrects_the_processors_own_converter_and_an_open_loop_stays_open(double reference)
    {
        int Sum(int microA) => InternalAdc.Readings * (int)Math.Round((microA / 10.0 - 142) / 0.8056 / reference);
        var config = new BoardConfig { AdcAt4MicroA = InternalAdc.MicroA(Sum(4000), new()), AdcAt20MicroA = InternalAdc.MicroA(Sum(20_000), new()) };

        Assert.All([3600, 12_000, 21_000], microA => Assert.InRange(InternalAdc.MicroA(Sum(microA), config), microA - 12, microA + 12));
        Assert.Equal(0, InternalAdc.MicroA(0, config));
    }

    private StationInputs After(int elapsedMs)
    {
        _clock.NowMs += elapsedMs;
        _converter.Poll();
        _converter.Poll();
        var inputs = new StationInputs();
        _samples.CopyTo(inputs, _clock.NowMs);
        return inputs;
    }
}
