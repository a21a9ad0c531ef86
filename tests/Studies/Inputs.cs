using System.Text.Json;

namespace PumpController.Studies.Tests;

/// <summary>A case's inputs. Numbers come in the library's units, by the unit at the end of their key.</summary>
internal sealed class Inputs(JsonElement json)
{
    private const double DayS = 86_400;

    // Longer endings come before the shorter ones that they end in. Hours and kWh are the library's own units.
    private static readonly (string Ending, double Size)[] Units =
    [
        ("_m_per_m3h", 3600), ("_m3h", 1.0 / 3600), ("_m3d", 1 / DayS), ("_m3_ha_day", 1e-4 / DayS), ("_m3_day", 1 / DayS),
        ("_l_per_day", 1e-3 / DayS), ("_l_day", 1e-3 / DayS), ("_l_per_capita_day", 1e-3 / DayS), ("_l_per_person_day", 1e-3 / DayS),
        ("_l_s_ha", 1e-7), ("_per_ha", 1e-4), ("_ha", 1e4), ("_mm_min", 1e-3 / 60), ("_min", 60), ("_deg", Math.PI / 180), ("_pct", 0.01),
        ("_kw", 1e3), ("_mw", 1e6), ("_mwh", 1e3), ("_mda", 1e6), ("_hm3", 1e6), ("_bar", 1e5), ("_mpa", 1e6), ("_mm", 1e-3), ("_m_per_km", 1e-3), ("_dan", 10),
    ];

    public double this[string key] => json.GetProperty(key).GetDouble() * SizeOf(key);

    public static double SizeOf(string key) => Units.FirstOrDefault(unit => key.EndsWith(unit.Ending, StringComparison.Ordinal), ("", 1)).Item2;

    public bool Has(string key) => json.TryGetProperty(key, out _);

    public double Or(string key, double fallback) => Has(key) ? this[key] : fallback;

    public int Count(string key) => (int)this[key];

    public bool Flag(string key) => json.GetProperty(key).GetBoolean();

    public string Text(string key) => json.GetProperty(key).ToString();

    public double[] List(string key) => [.. json.GetProperty(key).EnumerateArray().Select(item => item.GetDouble() * SizeOf(key))];

    public Inputs[] Rows(string key) => [.. json.GetProperty(key).EnumerateArray().Select(item => new Inputs(item))];

    public Inputs Child(string key) => new(json.GetProperty(key));

    public string[] Keys => [.. json.EnumerateObject().Select(property => property.Name)];

    public Dictionary<string, double> Map(string key) =>
        json.GetProperty(key).EnumerateObject().ToDictionary(item => item.Name, item => item.Value.GetDouble() * SizeOf(key));
}

/// <summary>Maps one study's names onto the library: for each method, from its inputs to an object with its results under the study's keys.</summary>
internal sealed class Adapters : Dictionary<string, Func<Inputs, object>>;
