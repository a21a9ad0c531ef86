namespace PumpController.Control.Board;

/// <summary>An MCP23017 with contacts and relays. Every write is read back from its pins, and a card that is missing has every contact open.</summary>
public sealed class Card
{
    private const byte DirectionB = 0x01;
    private const byte PinsA = 0x12;
    private const byte LatchB = 0x15;

    private readonly IChip _chip;
    private readonly int _relayMask;
    private readonly byte[] _direction;
    private readonly byte[] _latch = { LatchB, 0 };
    private readonly byte[] _pinsRegister = { PinsA };
    private readonly byte[] _pins = new byte[2];

    // The chip is held in reset with the processor, so it starts with every relay off.
    private bool _mayBeOn;

    /// <param name="relayMask">The pins of port B that drive relays. All others are inputs.</param>
    public Card(IChip chip, int relayMask)
    {
        _chip = chip;
        _relayMask = relayMask;
        _direction = new byte[] { DirectionB, (byte)~relayMask };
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
        if (!Answers && !_mayBeOn)
        {
            return true;
        }

        if (Answers && Shows(relays))
        {
            _mayBeOn = relays != 0;
            return true;
        }

        // The direction is sent each time, since a dip in the card's supply turns every pin back into an input.
        _latch[1] = (byte)relays;
        bool obeyed = _chip.Write(_latch) && _chip.Write(_direction) && _chip.Read(_pinsRegister, _pins) && Shows(relays);
        _mayBeOn = !obeyed || relays != 0;
        return obeyed;
    }

    private bool Shows(int relays) => (_pins[1] & _relayMask) == relays;
}
