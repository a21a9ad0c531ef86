namespace PumpController.Control.Board;

/// <summary>The scale of the ESP32's own converter, behind the same 100 Ω input as every other loop.</summary>
public static class InternalAdc
{
    /// <summary>It is noisy, so this many readings are added up for one sample.</summary>
    public const int Readings = 4;

    // Espressif's line for the top attenuation and a nominal reference: 142 mV, and 0.8056 mV a count.
    private const int OffsetMicroA = 1420;
    private const int NanoAPerCount = 8056;

    public static int MicroA(int sumOfCounts, BoardConfig config)
    {
        // It is blind below its offset, where only an open loop lies. No correction may lift that into the live range.
        if (sumOfCounts < Readings)
        {
            return 0;
        }

        int readMicroA = OffsetMicroA + IntMath.Scale(sumOfCounts, NanoAPerCount, 1000 * Readings);
        return IntMath.Max(0, 4000 + IntMath.Scale(readMicroA - config.AdcAt4MicroA, 16_000, config.AdcAt20MicroA - config.AdcAt4MicroA));
    }
}
