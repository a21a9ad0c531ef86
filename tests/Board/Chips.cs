using PumpController.Control.Board;

namespace PumpController.Board.Tests;

/// <summary>A chip as the runtime shows it: a failed transfer changes nothing and throws nothing.</summary>
internal abstract class Chip : IChip
{
    public bool Present { get; set; } = true;

    /// <summary>The transfer, counted from now, that is lost.</summary>
    public int? LoseAfter { get; set; }

    public bool Write(byte[] bytes) => Transfer(() => Store(bytes));

    public bool Read(byte[] address, byte[] buffer) => Transfer(() => Load(address[0]).CopyTo(buffer, 0));

    protected abstract void Store(byte[] bytes);

    protected abstract byte[] Load(int address);

    private bool Transfer(Action act)
    {
        bool made = Present && LoseAfter-- != 0;
        if (made)
        {
            act();
        }

        return made;
    }
}

/// <summary>An MCP23017's registers. An undriven pin is pulled down.</summary>
internal sealed class Expander : Chip
{
    private int _inputsB = 0xFF;
    private int _latchB;

    public int Contacts { get; set; }

    public int Relays => _latchB & ~_inputsB;

    public void Reset() => (_inputsB, _latchB) = (0xFF, 0);

    protected override void Store(byte[] bytes) => (_inputsB, _latchB) = bytes switch
    {
        [0x01, var direction] => (direction, _latchB),
        [0x15, var latch] => (_inputsB, (int)latch),
        _ => throw new InvalidOperationException("Not a register of port B."),
    };

    protected override byte[] Load(int address) =>
        address == 0x12 ? [(byte)Contacts, (byte)(Contacts >> 8 & _inputsB | Relays)] : throw new InvalidOperationException("Not the pins.");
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

    protected override void Store(byte[] bytes) => (_config, _conversion) = (bytes[1..], (short)Math.Round(MicroA[bytes[1] >> 4 & 3] * 100e-6 / 4.096 * 32_768));

    protected override byte[] Load(int address) => address == 1 ? _config : [(byte)(_conversion >> 8), (byte)_conversion];
}

internal sealed class Processor : IBoard
{
    private bool _feed;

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

    public void WriteFeed(bool high) => (Feeds, _feed) = (Feeds + (high && !_feed ? 1 : 0), high);

    public void Reboot() => Rebooted = true;
}
