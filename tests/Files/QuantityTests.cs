using System.Globalization;
using PumpController.Design;
using PumpController.Files.Input;

namespace PumpController.Files.Tests;

public sealed class QuantityTests
{
    [Theory]
    [InlineData("250mm", Dimension.Length, 0.25)]
    [InlineData("2,8 m", Dimension.Length, 2.8)]
    [InlineData("0,250 M", Dimension.Length, 0.25)]
    [InlineData("3 400 m", Dimension.Length, 3400)]
    [InlineData("3\u202F400,5\u00A0m", Dimension.Length, 3400.5)]
    [InlineData("1,250.5 m", Dimension.Length, 1250.5)]
    [InlineData("1.250,5 m", Dimension.Length, 1250.5)]
    [InlineData("1,250,000 l", Dimension.Volume, 1250)]
    [InlineData("−3.5 m", Dimension.Length, -3.5)]
    [InlineData("٢٥٠ mm", Dimension.Length, 0.25)]
    [InlineData("180 m³/h", Dimension.Flow, 0.05)]
    [InlineData("50 L/S", Dimension.Flow, 0.05)]
    [InlineData("20 °C", Dimension.Temperature, 20)]
    [InlineData("100 mCE", Dimension.Pressure, 980_665)]
    [InlineData("97 m.c.e.", Dimension.Head, 97)]
    [InlineData("0.9 kg·m²", Dimension.Inertia, 0.9)]
    [InlineData("2950 tr/min", Dimension.RotationalSpeed, 2950)]
    [InlineData("\u200F١٥٪", Dimension.Fraction, 0.15)]
    [InlineData("559,5 m NGA", Dimension.Length, 559.5)]
    [InlineData("15%", Dimension.Fraction, 0.15)]
    [InlineData("1e-6 m2/s", Dimension.Viscosity, 1e-6)]
    [InlineData("２５０ mm", Dimension.Length, 0.25)]
    [InlineData("0.5 MG", Dimension.Volume, 1892.705892)]
    [InlineData("1000 gal", Dimension.Volume, 3.785411784)]
    [InlineData("100 ft³", Dimension.Volume, 2.8316846592)]
    [InlineData("8.64 MGD", Dimension.Flow, 0.3785411784)]
    [InlineData("1 cfs", Dimension.Flow, 0.028316846592)]
    [InlineData("60 US gpm", Dimension.Flow, 0.003785411784)]
    [InlineData("59 °F", Dimension.Temperature, 15)]
    [InlineData("100 psig", Dimension.Pressure, 689_475.7)]
    [InlineData("1 lb·ft²", Dimension.Inertia, 0.04214011009380480)]
    [InlineData("3/32 in", Dimension.Length, 0.00238125)]
    [InlineData("1-1/2\"", Dimension.Length, 0.0381)]
    [InlineData("2½ in", Dimension.Length, 0.0635)]
    public void It_reads(string text, Dimension dimension, double expected)
    {
        ParsedQuantity quantity = Quantity.Parse(text, dimension);

        Assert.Null(quantity.Cause);
        Assert.Equal(expected, quantity.Value, Math.Abs(expected) * 1e-12);
    }

    [Theory]
    [InlineData("1,250 m", Dimension.Length, "decimal comma or a thousands separator")]
    [InlineData("3400", Dimension.Length, "has no unit")]
    [InlineData("15", Dimension.Fraction, "has no unit")]
    [InlineData("3 l/s", Dimension.Length, "not a unit of length")]
    [InlineData("34 00 m", Dimension.Length, "grouped")]
    [InlineData("1.2.3 m", Dimension.Length, "grouped")]
    [InlineData("NaN m", Dimension.Length, "not a number")]
    [InlineData("1e999 m", Dimension.Length, "too large")]
    [InlineData("4 m", Dimension.Number, "plain number")]
    [InlineData("11/2 in", Dimension.Length, "not a unit")]
    [InlineData("1/0 in", Dimension.Length, "not a unit")]
    [InlineData("30 psia", Dimension.Pressure, "not a unit")]
    public void It_refuses(string text, Dimension dimension, string cause)
    {
        ParsedQuantity quantity = Quantity.Parse(text, dimension);

        Assert.Contains(cause, quantity.Cause);
        Assert.NotEmpty(quantity.Fix);
    }

    [Fact]
    public void Any_number_comes_back_in_any_unit_with_either_decimal_mark()
    {
        var random = new Random(1);
        foreach (Dimension dimension in Enum.GetValues<Dimension>())
        {
            foreach (string unit in Units.Of(dimension))
            {
                double value = Math.Round(random.NextDouble() * 1e4, 2);
                string text = $"{value.ToString("0.00", CultureInfo.InvariantCulture).Replace('.', random.Next(2) == 0 ? ',' : '.')} {unit}";

                Assert.Equal(value * Units.Factor(unit, dimension) + Units.Zero(unit, dimension), Quantity.Parse(text, dimension).Value);
            }
        }
    }

    [Fact]
    public void Random_text_gives_a_finite_number_or_a_cause_and_a_fix()
    {
        var random = new Random(2);
        for (int i = 0; i < 30_000; i++)
        {
            string text = new(random.GetItems<char>("0123456789 ,.'-+eEm3/hl%°٣\u00A0\n", random.Next(12)));

            ParsedQuantity quantity = Quantity.Parse(text, (Dimension)random.Next(8));

            Assert.True(quantity.IsValid ? double.IsFinite(quantity.Value) : quantity.Fix != "", text);
        }
    }
}
