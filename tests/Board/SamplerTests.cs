using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Drivers.Loops;
using PumpController.Esp32;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

public sealed class SamplerTests
{
    private static readonly int[] Wired = [.. Pins.ConverterChannels.SelectMany(channels => channels)];

    private readonly Processor _clock = new();
    private readonly Samples _samples = new();
    private readonly StationInputs _inputs = new();
    private readonly Adc[] _chips;
    private readonly LoopSampler _sampler;

    public SamplerTests()
    {
        _chips = [.. Pins.ConverterChannels.Select(_ => new Adc(_clock) { BusyLooks = 2 })];
        foreach ((Adc chip, int[] channels) in _chips.Zip(Pins.ConverterChannels))
        {
            channels.Select(channel => (double)MicroAOf(channel)).ToArray().CopyTo(chip.MicroA, 0);
        }

        _sampler = new LoopSampler(_chips, Pins.ConverterChannels, _clock, _samples);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void Each_loop_in_use_is_sampled_at_its_period_without_the_binding(int pumps)
    {
        Scan(10, pumps);

        Assert.All(Wired, channel => Assert.Equal(
            channel < Channel.PumpHead + pumps * Channel.PerPump
                ? (1000 / Samples.PeriodMs(channel), MicroAOf(channel))
                : (0, StationInputs.NoSample),
            (_inputs.SampleNumbers[channel], _inputs.LoopsMicroA[channel])));
        Assert.All(_chips, chip => Assert.Equal(0, chip.Conversions));
    }

    [Fact]
    public void No_lost_transfer_gives_a_zero_or_another_inputs_value()
    {
        Scan(5);
        for (int lost = 0; lost < 20; lost++)
        {
            _chips[0].LoseAfter = lost;

            Scan(1);

            Assert.All(Wired, channel => Assert.Equal(MicroAOf(channel), _inputs.LoopsMicroA[channel]));
        }
    }

    [Fact]
    public void A_chip_that_never_finishes_costs_only_its_own_loops()
    {
        Scan(5);
        _chips[0].BusyLooks = int.MaxValue;

        Scan(15);

        Assert.All(Wired, channel => Assert.Equal(
            Pins.ConverterChannels[0].Contains(channel) ? StationInputs.NoSample : MicroAOf(channel),
            _inputs.LoopsMicroA[channel]));
    }

    private static int MicroAOf(int channel) => 4000 + 500 * channel;

    private void Scan(int count, int pumps = Limits.MaxPumps)
    {
        for (int i = 0; i < count; i++)
        {
            _clock.NowMs += Limits.ScanMs;
            _sampler.Sample(pumps);
            _samples.CopyTo(_inputs, _clock.NowMs);
        }
    }
}
