namespace PumpController.Control.Board;

/// <summary>The processor's own clocks and pins.</summary>
public interface IBoard
{
    /// <summary>Time since boot. It neither steps nor wraps.</summary>
    long NowMs { get; }

    /// <summary>The runtime's wall clock, which is far in the past until a time server has answered.</summary>
    long SystemUtcMs { get; }

    bool NetworkUp { get; }

    int FlowPulses { get; }

    /// <summary>Those of <see cref="Panel.DirectContacts"/> that are closed.</summary>
    int ReadContacts();

    /// <summary>Sets the pins of <see cref="Panel.DirectRelays"/>.</summary>
    void WriteRelays(int relays);

    /// <summary>Sets the watchdog's pin. Only its rising edge feeds the watchdog.</summary>
    void WriteFeed(bool high);

    void Reboot();
}

/// <summary>A chip on an I2C bus. A failed transfer does not throw and leaves the buffer as it was, so each call says how it went.</summary>
public interface IChip
{
    bool Write(byte[] bytes);

    /// <summary>Writes a register's address, then fills the buffer.</summary>
    bool Read(byte[] address, byte[] buffer);
}

/// <summary>An ADS1115, with the library's binding.</summary>
public interface IConverterChip : IChip
{
    /// <summary>
    /// One single-shot conversion of an input, at ±4.096 V and 860 samples a second. The binding ignores failed transfers, and
    /// spins for nearly a minute before it throws if the chip is missing.
    /// </summary>
    int Convert(int input);
}
