using PumpController.Protocol;

namespace PumpController.Drivers.Modbus;

/// <summary>Turns a device's registers into a whole number of the station's units, with no floating point.</summary>
internal static class RegisterValue
{
    /// <summary>Stands for a NaN, an infinity, or a value too large to be meant.</summary>
    public const long None = long.MinValue;

    // A number is cut to this many bits, so that its product with a multiplier fits in a long.
    private const int KeptBits = 62 - BusPoint.MultiplierBits;
    private const long Largest = 1L << 53;

    public static long Of(BusPoint point, byte[] bytes, int at)
    {
        long bits = 0;
        int registers = point.Registers;
        for (int i = 0; i < registers; i++)
        {
            bits = bits << 16 | (long)Pdu.Word(bytes, at + 2 * (point.LowWordFirst ? registers - 1 - i : i));
        }

        if (BusValue.QuantityOf(point.Value) == BusQuantity.Fault)
        {
            return bits & point.Operand & 0xFFFFFFFFL;
        }

        return point.Format switch
        {
            RegisterFormat.Signed16 => Scaled(point, bits << 48 >> 48, 0),
            RegisterFormat.Signed32 => Scaled(point, bits << 32 >> 32, 0),
            RegisterFormat.Real32 => OfReal(point, bits, 23, 8),
            RegisterFormat.Real64 => OfReal(point, bits, 52, 11),
            _ => bits < 0 ? None : Scaled(point, bits, 0),
        };
    }

    // IEEE 754: a sign, a biased exponent, and a fraction whose leading one is left out.
    private static long OfReal(BusPoint point, long bits, int fractionBits, int exponentBits)
    {
        int allOnes = (1 << exponentBits) - 1;
        int exponent = (int)(bits >> fractionBits) & allOnes;
        if (exponent == allOnes || exponent == 0)
        {
            return exponent == 0 ? 0 : None;
        }

        long leadingOne = 1L << fractionBits;
        long number = bits & leadingOne - 1 | leadingOne;
        bool negative = (bits >> fractionBits + exponentBits & 1) != 0;
        return Scaled(point, negative ? -number : number, exponent - allOnes / 2 - fractionBits);
    }

    private static long Scaled(BusPoint point, long number, int twos)
    {
        bool negative = number < 0 != point.Multiplier < 0;
        long size = number < 0 ? -number : number;
        for (; size >> KeptBits != 0; twos++)
        {
            size >>= 1;
        }

        size *= point.Multiplier < 0 ? -point.Multiplier : point.Multiplier;
        twos += point.Shift;
        if (twos < 0)
        {
            size = twos < -62 ? 0 : (size >> -twos - 1) + 1 >> 1;
        }
        else if (size != 0)
        {
            size = twos > 53 || size > Largest >> twos ? Largest : size << twos;
        }

        return size >= Largest ? None : negative ? -size : size;
    }
}
