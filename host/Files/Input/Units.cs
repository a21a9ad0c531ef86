using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>The units that a quantity may be written in.</summary>
public static class Units
{
    private const double MetreOfWaterPa = 9806.65;
    private const double DayS = 86_400;
    private const double GallonM3 = 3.785411784e-3;
    private const double FootM = 0.3048;
    private const double CubicFootM3 = FootM * FootM * FootM;
    private const double AcreM2 = 43_560 * FootM * FootM;
    private const double PoundKg = 0.45359237;
    private const double FahrenheitC = 5.0 / 9;

    private static readonly (string Names, double Factor)[] Lengths =
    [
        // "ml" is the mètre linéaire, and NGA and NGF are the Algerian and French height datums.
        ("m|metre|metres|meter|meters|mètre|mètres|ml|m NGA|m NGF|m asl", 1), ("mm", 1e-3), ("cm", 0.01), ("km", 1000),
        ("ft|feet|foot", FootM), ("in|inch|inches|\"|″|”", 0.0254), ("mi|mile|miles", 5280 * FootM),
    ];

    private static readonly (string Names, double Factor)[] Pressures =
    [
        ("bar|bars|barg", 1e5), ("mbar", 100), ("Pa", 1), ("kPa", 1e3), ("MPa|N/mm2", 1e6), ("GPa", 1e9), ("psi|psig", 6894.757), ("atm", 101_325),
        ("kgf/cm2|kg/cm2", 98_066.5), ("mCE|mH2O|mWC|mca|m", MetreOfWaterPa), ("ft|feet|ftH2O", FootM * MetreOfWaterPa),
    ];

    // Each row: the unit's usual spelling, its other spellings, and its size in the library's unit.
    private static readonly Dictionary<Dimension, (string Names, double Factor)[]> Table = new()
    {
        [Dimension.Number] = [("", 1)],
        [Dimension.Fraction] = [("%", 0.01), ("‰", 0.001), ("m/km|mm/m", 0.001), ("m/m", 1)],
        [Dimension.Length] = Lengths,
        [Dimension.Head] = [.. Lengths, .. Pressures.Select(unit => (unit.Names, unit.Factor / MetreOfWaterPa))],
        [Dimension.Area] =
        [
            ("m2", 1), ("cm2", 1e-4), ("mm2", 1e-6), ("ha|hectare|hectares", 1e4), ("km2", 1e6),
            ("ft2|sq ft", FootM * FootM), ("in2|sq in", FootM * FootM / 144), ("acre|acres|ac", AcreM2),
        ],
        [Dimension.Volume] =
        [
            ("m3", 1), ("l|litre|litres|liter|liters", 1e-3), ("hm3", 1e6),
            ("gal|gallon|gallons|US gal", GallonM3), ("MG|Mgal", 1e6 * GallonM3), ("ft3|cu ft|cf", CubicFootM3),
            ("acre-ft|ac-ft", AcreM2 * FootM),
        ],
        [Dimension.Flow] =
        [
            ("l/s|l s-1|lps|l/sec|litres/s", 1e-3), ("m3/s|m3/sec", 1), ("m3/h|m3 h-1|m3/hr|m3/hour|m3/heure", 1.0 / 3600), ("m3/d|m3/day|m3/j|m3/jour", 1 / DayS),
            ("m3/min|m3/mn", 1.0 / 60), ("l/min|l/mn|lpm", 1e-3 / 60), ("l/h", 1e-3 / 3600),
            ("l/d|l/day|l/j|l/jour|l/d/person|l/person/day|l/j/hab|l/hab/j|lpcd", 1e-3 / DayS), ("hm3/year|hm3/an", 1e6 / (365 * DayS)),
            ("gpm|US gpm|gal/min|US gal/min", GallonM3 / 60), ("gpd|gal/d|gal/day|gpcd", GallonM3 / DayS),
            ("MGD", 1e6 * GallonM3 / DayS), ("cfs|ft3/s", CubicFootM3), ("cfm|ft3/min", CubicFootM3 / 60),
            ("Imp gpm|igpm|UK gpm", 4.54609e-3 / 60),
        ],
        [Dimension.Velocity] = [("m/s", 1), ("km/s", 1000), ("ft/s|fps", FootM), ("mm/h", 1e-3 / 3600)],
        [Dimension.Time] =
        [
            ("s|sec|second|seconds|seconde|secondes", 1), ("ms", 1e-3), ("min|mn|minute|minutes", 60), ("h|hr|hour|hours|heure|heures", 3600),
            ("d|day|days|j|jour|jours", DayS), ("year|years|an|ans", 365 * DayS),
        ],
        [Dimension.Pressure] = Pressures,
        [Dimension.Temperature] = [("°C|C|degC", 1), ("°F|F|degF", FahrenheitC)],
        [Dimension.RotationalSpeed] = [("rpm|tr/min|tr/mn|t/min|t/mn|tours/min|r/min|rev/min|1/min|min-1", 1)],
        [Dimension.Inertia] = [("kg m2|kg-m2", 1), ("lb ft2|lb-ft2|lbm ft2", PoundKg * FootM * FootM)],
        [Dimension.Power] = [("kW", 1e3), ("W", 1), ("MW", 1e6), ("hp", 745.7), ("ch|cv", 735.5)],
        [Dimension.Energy] = [("kWh", 3.6e6), ("MWh", 3.6e9), ("Wh", 3600), ("J", 1)],
        [Dimension.Current] = [("A", 1), ("mA", 1e-3)],
        [Dimension.Voltage] = [("V", 1), ("mV", 1e-3), ("kV", 1e3)],
        [Dimension.Mass] = [("kg", 1), ("g", 1e-3), ("t", 1000), ("lb|lbs", PoundKg)],
        [Dimension.Density] = [("kg/m3", 1), ("t/m3", 1000)],
        [Dimension.Viscosity] = [("m2/s", 1), ("mm2/s|cSt", 1e-6)],
        [Dimension.Acceleration] = [("m/s2", 1)],
        [Dimension.Angle] = [("°|deg", Math.PI / 180), ("rad", 1)],
        [Dimension.Force] = [("kN", 1e3), ("N", 1), ("daN", 10)],
        [Dimension.Intensity] =
        [
            ("l/s/ha", 1e-7), ("m3/ha/d|m3/ha/day|m3/ha/j|m3/d/ha|m3/j/ha", 1e-4 / DayS), ("m3/h/ha", 1e-4 / 3600), ("mm/h", 1e-3 / 3600),
            ("mm/min|mm/mn", 1e-3 / 60), ("m/s", 1),
        ],
        [Dimension.CurrentDensity] = [("mA/m2", 1e-3), ("A/m2", 1)],
    };

    private static readonly HashSet<string> AmericanUnits =
    [
        "ft", "feet", "foot", "in", "inch", "inches", "ft2", "sqft", "acre", "acres", "ac", "gal", "gallon", "gallons",
        "usgal", "mg", "ft3", "cuft", "cf", "acre-ft", "ac-ft", "gpm", "usgpm", "gal/min", "usgal/min", "gpd", "gal/d",
        "gal/day", "cfm", "ft/s", "fps", "psi", "psig", "lbft2", "lb-ft2", "lb", "lbs", "hp",
    ];

    // Where two rows share a spelling, the first has it.
    private static readonly Dictionary<Dimension, Dictionary<string, double>> Factors = Table.ToDictionary(
        units => units.Key,
        units => units.Value.SelectMany(unit => unit.Names.Split('|'), (unit, name) => (Name: Fold(name), unit.Factor)).DistinctBy(unit => unit.Name)
            .ToDictionary());

    /// <summary>The usual spelling of each unit of a dimension, commonest first.</summary>
    public static IReadOnlyList<string> Of(Dimension dimension) => [.. Table[dimension].Select(unit => unit.Names.Split('|')[0]).Distinct()];

    /// <summary>The size of a unit in the library's unit, or null if it does not measure that dimension.</summary>
    public static double? Factor(string unit, Dimension dimension) => Factors[dimension].TryGetValue(Fold(unit), out double factor) ? factor : null;

    /// <summary>Where a unit's zero lies in the library's unit. Only Fahrenheit's lies elsewhere than at zero.</summary>
    internal static double Zero(string unit, Dimension dimension) =>
        dimension == Dimension.Temperature && Factor(unit, dimension) == FahrenheitC ? -32 * FahrenheitC : 0;

    internal static bool IsKnown(string unit) => unit != "" && Factors.Values.Any(units => units.ContainsKey(Fold(unit)));

    /// <summary>Whether it is a unit of US practice, whose users write commas between thousands.</summary>
    internal static bool IsAmerican(string unit) => AmericanUnits.Contains(Fold(unit));

    private static string Fold(string unit) => string.Concat(unit.ToLowerInvariant()
        .Where(letter => !char.IsWhiteSpace(letter) && letter is not ('.' or '·' or '*' or '^'))
        .Select(letter => letter switch { '³' => '3', '²' or '₂' => '2', 'º' or '˚' => '°', 'ℓ' => 'l', '⁻' => '-', '¹' => '1', _ => letter }))
        .Replace("℃", "°c").Replace("℉", "°f");
}
