namespace PumpController.Protocol;

/// <summary>How a device lays a number out in its registers. Numbers are stored, so they never change.</summary>
public enum RegisterFormat
{
    Unsigned16 = 0,
    Signed16 = 1,
    Unsigned32 = 2,
    Signed32 = 3,
    Real32 = 4,
    Unsigned64 = 5,
    Real64 = 6,
}

/// <summary>One row of <see cref="StationSettings.BusPoints"/>: where a value is, and how to scale it.</summary>
public sealed class BusPoint
{
    public const int Columns = 4;
    public const int LastUnit = 247;

    /// <summary>No <see cref="Multiplier"/> has more bits than this.</summary>
    public const int MultiplierBits = 30;

    private const int ShiftOffset = 128;

    /// <summary>Its number, as <see cref="BusValue"/> has it.</summary>
    public int Value;

    public int Unit;

    /// <summary>Whether it is in input registers (function 4), and not in holding registers (function 3).</summary>
    public bool InputRegisters;

    /// <summary>Its first register, as sent on the wire.</summary>
    public int Address;

    public RegisterFormat Format;
    public bool LowWordFirst;

    /// <summary>The device's number is multiplied by this, and by two to the power <see cref="Shift"/>.</summary>
    public int Multiplier;

    public int Shift;

    /// <summary>Whether it takes the place of its loop, which is then not wired.</summary>
    public bool StandsIn;

    /// <summary>For a fault, the bits that count. For a motor's current, its rated current in mA.</summary>
    public int Operand;

    public int Registers => Format < RegisterFormat.Unsigned32 ? 1 : Format < RegisterFormat.Unsigned64 ? 2 : 4;

    /// <summary>How often it is read.</summary>
    public int PeriodMs => !StandsIn ? 2000 : Value == (int)BusQuantity.Flow ? 200 : 500;

    public static BusPoint[] In(StationSettings settings)
    {
        int[] table = settings.BusPoints;
        var points = new BusPoint[table.Length / Columns];
        for (int row = 0, at = 0; row < points.Length; row++, at += Columns)
        {
            int where = table[at];
            int what = table[at + 1];
            points[row] = new BusPoint
            {
                Address = where & 0xFFFF,
                Unit = where >> 16 & 0xFF,
                InputRegisters = (where >> 24 & 1) != 0,
                LowWordFirst = (where >> 25 & 1) != 0,
                Format = (RegisterFormat)(where >> 26 & 0xF),
                Value = what & 0xFF,
                Shift = (what >> 8 & 0xFF) - ShiftOffset,
                StandsIn = (what >> 16 & 1) != 0,
                Multiplier = table[at + 2],
                Operand = table[at + 3],
            };
        }

        return points;
    }

    public int[] ToRow() => new[]
    {
        Address | Unit << 16 | (InputRegisters ? 1 : 0) << 24 | (LowWordFirst ? 1 : 0) << 25 | (int)Format << 26,
        Value | Shift + ShiftOffset << 8 | (StandsIn ? 1 : 0) << 16,
        Multiplier,
        Operand,
    };
}

/// <summary>The places of the values in <see cref="StationSettings.BusLine"/>.</summary>
public static class BusLine
{
    public const int Baud = 0;

    /// <summary>0 none, 1 odd, 2 even.</summary>
    public const int Parity = 1;

    public const int StopBits = 2;
    public const int TimeoutMs = 3;
    public const int Retries = 4;
    public const int Length = 5;
}
