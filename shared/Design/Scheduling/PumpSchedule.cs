using PumpController.Design.Networks;

namespace PumpController.Design.Scheduling;

/// <summary>The cheapest day that a search found, or the one that comes nearest to keeping the limits.</summary>
/// <param name="On">Whether each scheduled pump runs in each hour from the start.</param>
/// <param name="Network">The network with the schedule in place of those pumps' own controls.</param>
/// <param name="Planned">The day under the schedule.</param>
/// <param name="Present">The same day under the present control.</param>
public sealed record PumpSchedule(
    IReadOnlyDictionary<string, IReadOnlyList<bool>> On, Network Network, PumpingDay Planned, PumpingDay Present)
{
    /// <summary>Whether it keeps every limit.</summary>
    public bool Feasible => Planned.Breaches.Count == 0;

    /// <summary>Whether the limits that it breaks are all of one kind.</summary>
    public bool HasOneObstacle => Planned.Breaches.DistinctBy(breach => breach.Kind).Count() == 1;

    /// <summary>The passes that the search finished. <see cref="SearchOptions.Passes"/> repeats them.</summary>
    public int Passes { get; init; }

    /// <summary>The hours of pumping that it simulated.</summary>
    public long HoursSimulated { get; init; }

    /// <summary>Whether the time limit ended it.</summary>
    public bool TimedOut { get; init; }
}

/// <summary>What happens in a day.</summary>
/// <param name="Cost">Energy and the charge on the peak power, in the network's money.</param>
/// <param name="Breaches">The limits that are broken, the gravest first.</param>
public sealed record PumpingDay(
    double Cost, IReadOnlyList<PumpDay> Pumps, IReadOnlyList<TankDay> Tanks, IReadOnlyList<Breach> Breaches)
{
    /// <summary>What all pumps use.</summary>
    public double EnergyKWh => Pumps.Sum(pump => pump.EnergyKWh);

    /// <summary>How much more the tanks hold at the end than at the start.</summary>
    public double StoredM3 => Tanks.Sum(tank => tank.StoredM3);
}

/// <summary>One pump's day.</summary>
/// <param name="RunShares">The share of each hour for which it runs.</param>
/// <param name="PricesPerKWh">The mean price of its energy in each hour.</param>
/// <param name="Starts">Counted from the end of the day round to its start.</param>
public sealed record PumpDay(
    string Id, IReadOnlyList<double> RunShares, IReadOnlyList<double> PricesPerKWh, int Starts,
    double VolumeM3, double EnergyKWh, double Cost);

/// <summary>One tank's day. Levels are depths of water.</summary>
/// <param name="LevelsM">At the start of each hour, and at the end of the day: 25 values.</param>
/// <param name="LowestAllowedM">Its reserve, or its bottom.</param>
/// <param name="StoredM3">How much more it holds at the end than at the start.</param>
public sealed record TankDay(
    string Id, IReadOnlyList<double> LevelsM, double LowestAllowedM, double TopM, double StoredM3);

/// <summary>How long to search.</summary>
public sealed record SearchOptions
{
    /// <summary>A multiple of the usual work, which is counted in the solver's iterations, not in time.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Ends the search after so many passes. It repeats a search that a time limit ended.</summary>
    public int? Passes { get; init; }

    /// <summary>Ends the search early, with the best day of the passes that it has finished.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Is told how the search stands after each pass.</summary>
    public Action<SearchProgress>? Progress { get; init; }
}

/// <summary>How a search stands.</summary>
/// <param name="Done">The fraction of its work that is done.</param>
/// <param name="BestCost">That of the best day that keeps every limit, if any. In kWh if energy has no price.</param>
public readonly record struct SearchProgress(double Done, double? BestCost);
