namespace PumpController.Control.Board;

/// <summary>The registers of an ADS1115, as the loops use them.</summary>
internal static class Ads1115Words
{
    public const byte ConversionRegister = 0;
    public const byte ConfigRegister = 1;

    /// <summary>Start, or when read, finished; the first single-ended input; ±4.096 V; single-shot.</summary>
    public const int ConfigHigh = 0x80 | 4 << InputShift | 1 << 1 | 1;

    /// <summary>860 samples a second, with the comparator off.</summary>
    public const byte ConfigLow = 7 << 5 | 3;

    public const int InputShift = 4;

    /// <summary>125 µV a count, across 100 Ω. An open loop reads a count or two below zero.</summary>
    public static int MicroA(int counts) => counts < 0 ? 0 : (5 * counts + 2) / 4;
}
