namespace PumpController.Design.Catalogue;

/// <summary>
/// The unit in which engineers like to read a quantity. Values themselves are always held in the unit that <see cref="Design.Dimension"/> names.
/// </summary>
public sealed class Unit
{
    private readonly string? _suffix;

    private Unit(string symbol, Dimension dimension, double size, string? french = null, string? suffix = null) =>
        (Symbol, FrenchSymbol, Dimension, Size, _suffix) = (symbol, french ?? symbol, dimension, size, suffix);

    /// <summary>A pure number.</summary>
    public static Unit None { get; } = new("", Dimension.Number, 1);

    /// <summary>Yes as 1 and no as 0.</summary>
    public static Unit Flag { get; } = new("", Dimension.Number, 1);

    /// <summary>Any one currency.</summary>
    public static Unit Money { get; } = new("", Dimension.Number, 1);

    /// <summary>Years.</summary>
    public static Unit Year { get; } = new("years", Dimension.Number, 1, "ans", suffix: "_years");

    /// <summary>Head for each square of flow.</summary>
    public static Unit Resistance { get; } = new("s²/m⁵", Dimension.Number, 1, suffix: "_s2m5");

    /// <summary>Head for each unit of flow.</summary>
    public static Unit SPerM2 { get; } = new("s/m²", Dimension.Number, 1, suffix: "_sm2");

    /// <summary>A count on each hectare.</summary>
    public static Unit PerHa { get; } = new("/ha", Dimension.Number, 1, suffix: "_per_ha");

    /// <summary>Stiffness.</summary>
    public static Unit NPerM { get; } = new("N/m", Dimension.Number, 1, suffix: "_n_per_m");

    /// <summary>Energy for each cubic metre.</summary>
    public static Unit KWhPerM3 { get; } = new("kWh/m³", Dimension.Number, 1, suffix: "_kwh_per_m3");

    /// <summary>Per cent.</summary>
    public static Unit Percent { get; } = new("%", Dimension.Fraction, 0.01);

    /// <summary>A slope.</summary>
    public static Unit MPerKm { get; } = new("m/km", Dimension.Fraction, 0.001);

    /// <summary>Metres.</summary>
    public static Unit M { get; } = new("m", Dimension.Length, 1);

    /// <summary>Millimetres.</summary>
    public static Unit Mm { get; } = new("mm", Dimension.Length, 0.001);

    /// <summary>Metres of water.</summary>
    public static Unit Head { get; } = new("m", Dimension.Head, 1);

    /// <summary>Square metres.</summary>
    public static Unit M2 { get; } = new("m²", Dimension.Area, 1);

    /// <summary>Hectares.</summary>
    public static Unit Ha { get; } = new("ha", Dimension.Area, 1e4);

    /// <summary>Cubic metres.</summary>
    public static Unit M3 { get; } = new("m³", Dimension.Volume, 1);

    /// <summary>Millions of cubic metres.</summary>
    public static Unit Hm3 { get; } = new("hm³", Dimension.Volume, 1e6);

    /// <summary>Litres a second.</summary>
    public static Unit LPerS { get; } = new("l/s", Dimension.Flow, 0.001);

    /// <summary>Cubic metres a second.</summary>
    public static Unit M3PerS { get; } = new("m³/s", Dimension.Flow, 1);

    /// <summary>Cubic metres a day.</summary>
    public static Unit M3PerDay { get; } = new("m³/d", Dimension.Flow, 1.0 / 86_400, "m³/j");

    /// <summary>Litres a day.</summary>
    public static Unit LPerDay { get; } = new("l/d", Dimension.Flow, 0.001 / 86_400, "l/j");

    /// <summary>Metres a second.</summary>
    public static Unit MPerS { get; } = new("m/s", Dimension.Velocity, 1);

    /// <summary>Seconds.</summary>
    public static Unit S { get; } = new("s", Dimension.Time, 1);

    /// <summary>Minutes.</summary>
    public static Unit Minute { get; } = new("min", Dimension.Time, 60);

    /// <summary>Hours.</summary>
    public static Unit Hour { get; } = new("h", Dimension.Time, 3600);

    /// <summary>Bars.</summary>
    public static Unit Bar { get; } = new("bar", Dimension.Pressure, 1e5);

    /// <summary>Pascals.</summary>
    public static Unit Pa { get; } = new("Pa", Dimension.Pressure, 1);

    /// <summary>Megapascals.</summary>
    public static Unit MPa { get; } = new("MPa", Dimension.Pressure, 1e6);

    /// <summary>Degrees Celsius.</summary>
    public static Unit Celsius { get; } = new("°C", Dimension.Temperature, 1);

    /// <summary>Revolutions a minute.</summary>
    public static Unit Rpm { get; } = new("rpm", Dimension.RotationalSpeed, 1, "tr/min");

    /// <summary>Kilowatts.</summary>
    public static Unit KW { get; } = new("kW", Dimension.Power, 1000);

    /// <summary>Kilowatt-hours.</summary>
    public static Unit KWh { get; } = new("kWh", Dimension.Energy, 3.6e6);

    /// <summary>Amperes.</summary>
    public static Unit Ampere { get; } = new("A", Dimension.Current, 1);

    /// <summary>Kilograms.</summary>
    public static Unit Kg { get; } = new("kg", Dimension.Mass, 1);

    /// <summary>Density.</summary>
    public static Unit KgPerM3 { get; } = new("kg/m³", Dimension.Density, 1);

    /// <summary>Kinematic viscosity.</summary>
    public static Unit M2PerS { get; } = new("m²/s", Dimension.Viscosity, 1);

    /// <summary>Acceleration.</summary>
    public static Unit MPerS2 { get; } = new("m/s²", Dimension.Acceleration, 1);

    /// <summary>Degrees of angle.</summary>
    public static Unit Degree { get; } = new("°", Dimension.Angle, Math.PI / 180);

    /// <summary>Kilonewtons.</summary>
    public static Unit KN { get; } = new("kN", Dimension.Force, 1000);

    /// <summary>Litres a second on each hectare.</summary>
    public static Unit LPerSHa { get; } = new("l/s/ha", Dimension.Intensity, 1e-7);

    /// <summary>Cubic metres a day on each hectare.</summary>
    public static Unit M3PerHaDay { get; } = new("m³/ha/d", Dimension.Intensity, 1e-4 / 86_400, "m³/ha/j");

    /// <summary>Rain.</summary>
    public static Unit MmPerMin { get; } = new("mm/min", Dimension.Intensity, 0.001 / 60);

    /// <summary>Current density.</summary>
    public static Unit MilliampPerM2 { get; } = new("mA/m²", Dimension.CurrentDensity, 0.001);

    /// <summary>How it is written.</summary>
    public string Symbol { get; }

    /// <summary>How it is written in French.</summary>
    public string FrenchSymbol { get; }

    /// <summary>What it measures.</summary>
    public Dimension Dimension { get; }

    /// <summary>One of it, in the library's unit.</summary>
    public double Size { get; }

    /// <summary>The library's unit as the end of a JSON key, such as "_m3s".</summary>
    public string KeySuffix => _suffix ?? Dimension switch
    {
        Dimension.Length or Dimension.Head => "_m",
        Dimension.Area => "_m2",
        Dimension.Volume => "_m3",
        Dimension.Flow => "_m3s",
        Dimension.Velocity or Dimension.Intensity => "_ms",
        Dimension.Time => "_s",
        Dimension.Pressure => "_pa",
        Dimension.Temperature => "_c",
        Dimension.RotationalSpeed => "_rpm",
        Dimension.Power => "_w",
        Dimension.Energy => "_j",
        Dimension.Current => "_a",
        Dimension.Mass => "_kg",
        Dimension.Density => "_kgm3",
        Dimension.Viscosity => "_m2s",
        Dimension.Acceleration => "_ms2",
        Dimension.Angle => "_rad",
        Dimension.Force => "_n",
        Dimension.CurrentDensity => "_am2",
        _ => "",
    };
}
