using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>A 20 by 4 HD44780 behind a PCF8574. It shows only what has been strobed into it.</summary>
internal sealed class VirtualLcd : IChip
{
    private const int RegisterSelect = 1;
    private const int Enable = 4;

    private static readonly int[] RowAddresses = [0x00, 0x40, 0x14, 0x54];

    private readonly byte[] _cells = [.. Enumerable.Repeat((byte)' ', 128)];
    private int _pins;
    private bool _fourBits;
    private int? _highNibble;
    private bool _inGlyphs;
    private bool _on;
    private int _address;

    public IReadOnlyList<string> Rows => [.. RowAddresses.Select(at =>
        _on ? DisplayText.Read(_cells[at..(at + DisplayChoice.Columns)]) : new string(' ', DisplayChoice.Columns))];

    public bool Write(byte[] bytes)
    {
        foreach (byte pins in bytes)
        {
            if ((_pins & ~pins & Enable) != 0)
            {
                Strobe(_pins & 0xF0, (_pins & RegisterSelect) != 0);
            }

            _pins = pins;
        }

        return true;
    }

    public bool Read(byte[] address, byte[] buffer) => false;

    private void Strobe(int nibble, bool isData)
    {
        if (_fourBits && _highNibble is null)
        {
            _highNibble = nibble;
            return;
        }

        int value = _highNibble is { } high ? high | nibble >> 4 : nibble;
        _highNibble = null;
        if (!isData)
        {
            Obey(value);
        }
        else if (!_inGlyphs)
        {
            _cells[_address++ % _cells.Length] = (byte)value;
        }
    }

    // An instruction is known by its highest bit.
    private void Obey(int instruction)
    {
        switch (instruction)
        {
            case >= 0x40: (_inGlyphs, _address) = (instruction < 0x80, instruction & 0x7F); break;
            case >= 0x20: _fourBits = (instruction & 0x10) == 0; break;
            case >= 0x08 and < 0x10: _on = (instruction & 0x04) != 0; break;
        }
    }
}
