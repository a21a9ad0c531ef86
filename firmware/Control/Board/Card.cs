namespace PumpController.Control.Board;

/// <summary>An MCP23017 with contacts and relays. Every write is read back from its pins, and a card that is missing has every contact open.</summary>
public sealed class Card
{
    private const byte DirectionA = 0x00;
    private const byte PinsA = 0x12;
    private const byte LatchB = 0x15;

    // A changing level on A7 or B7, as inputs, can corrupt the bus's data line.
    private const int MayBeInputs = 0x7F7F;

    private readonly IChip _chip;
    private readonly byte[] _direction;
    private readonly byte[] _latch = { LatchB, 0 };
    private readonly byte[] _pinsRegister = { PinsA };
    private readonly byte[] _pins = new byte[2];
    private int _relayMask;

    // The chip is held in reset with the processor, so it starts with every relay off.
    private bool _mayBeOn;
    private bool _directionSent;

    /// <param name="relayMask">The pins of port B that drive relays. All others but A7 and B7 are inputs.</param>
    public Card(IChip chip, int relayMask)
        : this(chip, relayMask, MayBeInputs & ~(relayMask << 8))
    {
    }

    /// <param name="contactMask">The inputs, with port B above port A. Every spare pin is driven low, so none floats.</param>
    internal Card(IChip chip, int relayMask, int contactMask)
    {
        _chip = chip;
        _relayMask = relayMask;
        _direction = new byte[] { DirectionA, (byte)contactMask, (byte)(contactMask >> 8) };
    }

    /// <summary>Whether the last <see cref="Read"/> reached it.</summary>
    internal bool Answers { get; private set; }

    /// <summary>Port A, with port B above it. A closed contact is a set bit.</summary>
    public int Read()
    {
        Answers = _chip.Read(_pinsRegister, _pins) || _chip.Read(_pinsRegister, _pins);
        return Answers ? _pins[0] | _pins[1] << 8 : 0;
    }

    /// <summary>Sets the relays, after a <see cref="Read"/>. Returns false if one may be on and the card no longer obeys.</summary>
    public bool Write(int relays)
    {
        _directionSent &= Answers;
        if (!Answers && !_mayBeOn)
        {
            return true;
        }

        if (_directionSent && Shows(relays))
        {
            _mayBeOn = relays != 0;
            return true;
        }

        // The direction is sent each time, since a dip in the card's supply turns every pin back into an input.
        _latch[1] = (byte)relays;
        bool obeyed = _chip.Write(_latch) && _chip.Write(_direction) && _chip.Read(_pinsRegister, _pins) && Shows(relays);
        _directionSent = obeyed;
        _mayBeOn = !obeyed || relays != 0;
        return obeyed;
    }

    /// <summary>Gives pins other uses, from the next <see cref="Write"/> on.</summary>
    internal void Assign(int relayMask, int contactMask)
    {
        _relayMask = relayMask;
        _direction[1] = (byte)contactMask;
        _direction[2] = (byte)(contactMask >> 8);
        _directionSent = false;
    }

    internal void NoteReset() => _mayBeOn = false;

    private bool Shows(int relays) => (_pins[1] & _relayMask) == relays;
}
