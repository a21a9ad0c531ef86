using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Bench.Planning;

/// <summary>One station's part of a planned day.</summary>
/// <param name="Pumps">How many are to run in each hour.</param>
/// <param name="LevelsM">The far tank's level that is expected at the start of each hour, and at the end.</param>
internal sealed record StationDay(DayPlan Plan, IReadOnlyList<int> Pumps, IReadOnlyList<double> LevelsM, double Cost)
{
    public byte[] Encoded { get; } = Plan.Encode();

    public int Id => DayPlan.Id(Encoded);
}

/// <summary>The day that was last planned for stations that share water.</summary>
/// <param name="Days">
/// By station. It is empty if no day was found, and the stations are to keep their own levels.
/// </param>
/// <param name="Obstacle">Why none was found.</param>
internal sealed record Outlook(
    long FromUtcMs, IReadOnlyList<double> PricesPerKWh, IReadOnlyDictionary<string, StationDay> Days, Phrase? Obstacle)
{
    /// <summary>The hours from its start to that time.</summary>
    public double HoursTo(long utcMs) => (double)(utcMs - FromUtcMs) / DayPlan.HourMs;

    /// <summary>The far level that is expected at that time of day, or null if the station has no plan.</summary>
    public double? LevelM(string station, long utcMs)
    {
        double hours = Math.Max(0, HoursTo(utcMs)) % DayPlan.Hours;
        return Days.GetValueOrDefault(station)?.LevelsM is { } levelsM
            ? double.Lerp(levelsM[(int)hours], levelsM[(int)hours + 1], hours % 1)
            : null;
    }
}
