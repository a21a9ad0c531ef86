using System.Numerics;
using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Logarithms and powers of positive, normal numbers, to about 1e-13.</summary>
/// <remarks>The runtime's own vector functions handle every special case and are not inlined, which makes them several times slower here.</remarks>
internal static class VectorMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>Added to a small number, 1.5·2⁵² rounds it and leaves the whole number in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> value)
    {
        // value = m·2ᵉ with m between 1/√2 and √2, and ln m = 2 artanh((m - 1)/(m + 1)).
        Vector<long> bits = Vector.AsVectorInt64(value);
        Vector<long> exponent = Vector.ShiftRightLogical(bits + new Vector<long>(0x00095F619980C433), 52) - new Vector<long>(1023);
        Vector<double> mantissa = Vector.AsVectorDouble(bits - Vector.ShiftLeft(exponent, 52));
        Vector<double> whole = Vector.AsVectorDouble(exponent + Vector.AsVectorInt64(new Vector<double>(Rounder))) - new Vector<double>(Rounder);
        Vector<double> s = (mantissa - Vector<double>.One) / (mantissa + Vector<double>.One), s2 = s * s, s4 = s2 * s2;
        Vector<double> series =
            Join(Join(Line(2, 2.0 / 3, s2), Line(2.0 / 5, 2.0 / 7, s2), s4), Join(Line(2.0 / 9, 2.0 / 11, s2), Line(2.0 / 13, 2.0 / 15, s2), s4), s4 * s4);
        return Join(s * series, whole, new Vector<double>(Ln2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> value)
    {
        Vector<double> rounded = Join(new Vector<double>(Rounder), value, new Vector<double>(1 / Ln2));
        Vector<double> r = Join(value, rounded - new Vector<double>(Rounder), new Vector<double>(-Ln2)), r2 = r * r, r4 = r2 * r2;
        Vector<double> low = Join(Line(1, 1, r), Line(1.0 / 2, 1.0 / 6, r), r2);
        Vector<double> middle = Join(Line(1.0 / 24, 1.0 / 120, r), Line(1.0 / 720, 1.0 / 5040, r), r2);
        Vector<double> high = Join(Line(1.0 / 40_320, 1.0 / 362_880, r), Line(1.0 / 3_628_800, 1.0 / 39_916_800, r), r2);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(Join(low, Join(middle, high, r4), r4)) + Vector.ShiftLeft(Vector.AsVectorInt64(rounded), 52));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(double constant, double slope, Vector<double> x) => Join(new Vector<double>(constant), new Vector<double>(slope), x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Join(Vector<double> low, Vector<double> high, Vector<double> x) => Vector.MultiplyAddEstimate(high, x, low);
}
