using PumpController.Control.Board;
using PumpController.Drivers;
using PumpController.Drivers.I2c;

namespace PumpController.Board.Tests;

/// <summary>A bus's two lines. While one is held low, each transfer stops the processor for a second.</summary>
internal sealed class Wires(Processor processor)
{
    /// <summary>How many more transfers time out.</summary>
    public int Timeouts { get; set; }

    public bool TimesOut()
    {
        bool stuck = Timeouts > 0;
        Timeouts -= stuck ? 1 : 0;
        processor.NowMs += stuck ? 1000 : 0;
        return stuck;
    }
}

/// <summary>A chip as the runtime shows it: a failed transfer changes nothing and throws nothing.</summary>
internal abstract class Chip : IChip, II2cPort
{
    public bool Present { get; set; } = true;

    /// <summary>The transfer, counted from now, that is lost.</summary>
    public int? LoseAfter { get; set; }

    public Wires? Wires { get; set; }

    protected virtual bool Answers => Present;

    public bool Write(byte[] bytes) => Exchange(bytes, null) == Transfer.Done;

    public bool Read(byte[] address, byte[] buffer) => Exchange(address, buffer) == Transfer.Done;

    public Transfer Exchange(byte[] bytes, byte[]? buffer)
    {
        if (Wires?.TimesOut() == true)
        {
            return Transfer.TimedOut;
        }

        if (!Answers || LoseAfter-- == 0)
        {
            return Transfer.Refused;
        }

        if (buffer is null)
        {
            Store(bytes);
        }
        else
        {
            Load(bytes[0]).CopyTo(buffer, 0);
        }

        return Transfer.Done;
    }

    protected abstract void Store(byte[] bytes);

    protected abstract byte[] Load(int address);
}

/// <summary>An MCP23017's registers. An undriven pin is pulled down.</summary>
internal sealed class Expander : Chip
{
    private int _latchB;

    public int Contacts { get; set; }

    /// <summary>The pins that are inputs, with port B above port A.</summary>
    public int Inputs { get; private set; } = 0xFFFF;

    public bool InReset { get; set; }

    public int Relays => _latchB & ~Inputs >> 8;

    protected override bool Answers => Present && !InReset;

    public void Reset() => (Inputs, _latchB) = (0xFFFF, 0);

    protected override void Store(byte[] bytes) => (Inputs, _latchB) = bytes switch
    {
        [0x00, var portA, var portB] => (portA | portB << 8, _latchB),
        [0x15, var latch] => (Inputs, (int)latch),
        _ => throw new InvalidOperationException("Not the directions, nor port B's latch."),
    };

    protected override byte[] Load(int address) => address == 0x12
        ? [(byte)(Contacts & Inputs), (byte)((Contacts & Inputs) >> 8 | Relays)]
        : throw new InvalidOperationException("Not the pins.");
}

/// <summary>An MCP4728 and its amplifiers.</summary>
internal sealed class Dac : Chip
{
    public double[] Volts { get; } = new double[4];

    protected override void Store(byte[] bytes)
    {
        foreach (byte[] command in bytes.Chunk(3))
        {
            Assert.Equal((0x40, 0x80), (command[0] & 0xF9, command[1] & 0xF0));
            Volts[command[0] >> 1 & 3] = 5 * 2.048 * ((command[1] & 15) << 8 | command[2]) / 4096;
        }
    }

    protected override byte[] Load(int address) => throw new InvalidOperationException("It is never read.");
}

/// <summary>An ADS1115, read as the binding reads it: with no look at how a transfer went.</summary>
internal sealed class Adc(Processor clock) : Chip, IConverterChip
{
    private byte[] _config = [0x85, 0x83];
    private short _conversion;
    private int _looks;

    /// <summary>How often it shows itself busy after a start. Until then it holds the conversion before.</summary>
    public int BusyLooks { get; set; }

    public double[] MicroA { get; } = new double[4];

    public int Conversions { get; private set; }

    public int Convert(int input)
    {
        Conversions++;
        byte[] word = new byte[2];
        Write([1, (byte)(0xC3 | input << 4), 0xE3]);
        if (!Present || !Read([1], word) && !Read([1], word))
        {
            clock.NowMs += 50_000;
            throw new TimeoutException();
        }

        word = new byte[2];
        Read([0], word);
        return (short)(word[0] << 8 | word[1]);
    }

    protected override void Store(byte[] bytes) => (_config, _looks) = (bytes[1..], 0);

    protected override byte[] Load(int address)
    {
        if (address == 0)
        {
            return [(byte)(_conversion >> 8), (byte)_conversion];
        }

        if (_looks++ < BusyLooks)
        {
            return [(byte)(_config[0] & 0x7F), _config[1]];
        }

        _conversion = (short)Math.Round(MicroA[_config[0] >> 4 & 3] * 100e-6 / 4.096 * 32_768);
        return _config;
    }
}

internal sealed class Processor : IProcessor
{
    private bool _feed;
    private long _fedMs = -1;

    public Action OwnLoops { get; set; } = () => { };

    public Action Collecting { get; set; } = () => { };

    public IReadOnlyList<Expander> Cards { get; set; } = [];

    public long LongestFeedGapMs { get; private set; }

    public long NowMs { get; set; }

    public long SystemUtcMs { get; set; } = 1_893_499_200_000;

    public bool NetworkUp { get; set; } = true;

    public int FlowPulses { get; set; }

    public int Contacts { get; set; }

    public int Relays { get; private set; }

    public int Feeds { get; private set; }

    public bool Rebooted { get; private set; }

    public int ReadContacts() => Contacts;

    public void WriteRelays(int relays) => Relays = relays;

    public void WriteFeed(bool high)
    {
        if (high && !_feed)
        {
            Feeds++;
            LongestFeedGapMs = Math.Max(LongestFeedGapMs, _fedMs < 0 ? 0 : NowMs - _fedMs);
            _fedMs = NowMs;
        }

        _feed = high;
    }

    public void SampleOwnLoops() => OwnLoops();

    public void HoldCards(bool inReset)
    {
        foreach (Expander card in Cards)
        {
            card.InReset = inReset;
            card.Reset();
        }
    }

    public int Collect()
    {
        Collecting();
        return 3_000_000;
    }

    public void Reboot() => Rebooted = true;
}
