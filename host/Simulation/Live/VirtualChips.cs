using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>A card's MCP23017: contacts on its input pins, relays on the output pins of port B.</summary>
internal sealed class VirtualExpander : IChip
{
    private const int DirectionA = 0x00;
    private const int DirectionB = 0x01;
    private const int PinsA = 0x12;
    private const int PinsB = 0x13;
    private const int LatchB = 0x15;

    private readonly byte[] _registers = new byte[LatchB + 1];

    public VirtualExpander() => _registers[DirectionA] = _registers[DirectionB] = 0xFF;

    /// <summary>Port A, with port B above it. A closed contact is a set bit.</summary>
    public int Contacts { get; set; }

    public int Relays => _registers[LatchB] & ~_registers[DirectionB];

    public bool Write(byte[] bytes)
    {
        bytes.AsSpan(1).CopyTo(_registers.AsSpan(bytes[0]));
        return true;
    }

    public bool Read(byte[] address, byte[] buffer)
    {
        _registers[PinsA] = (byte)Contacts;
        _registers[PinsB] = (byte)(Contacts >> 8 & _registers[DirectionB] | Relays);
        _registers.AsSpan(address[0], buffer.Length).CopyTo(buffer);
        return true;
    }
}

/// <summary>An MCP4728 and the amplifiers that give three drives their speed references.</summary>
internal sealed class VirtualSpeedChip : IChip
{
    public const int Drives = 3;

    private const int CountsAtRatedSpeed = 4000;
    private const int BytesPerOutput = 3;

    private readonly int[] _counts = new int[4];

    /// <summary>In the firmware's unit, in which rated speed is <see cref="Limits.FullTravel"/>.</summary>
    public int Speed(int drive) => _counts[drive] * Limits.FullTravel / CountsAtRatedSpeed;

    public bool Write(byte[] bytes)
    {
        for (int at = 0; at + BytesPerOutput <= bytes.Length; at += BytesPerOutput)
        {
            _counts[bytes[at] >> 1 & 3] = (bytes[at + 1] & 0x0F) << 8 | bytes[at + 2];
        }

        return true;
    }

    public bool Read(byte[] address, byte[] buffer) => false;
}
