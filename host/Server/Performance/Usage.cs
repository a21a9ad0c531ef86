using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Performance;

/// <summary>
/// What a station used in one hour, for the monthly report. Tariffs change on the quarter hour, so each has its own
/// sums. It is stored as JSON.
/// </summary>
internal sealed class Usage
{
    public const int Quarters = 4;
    public const long QuarterMs = Clock.HourMs / Quarters;

    /// <summary>For how long the station was heard.</summary>
    public double HeardS { get; set; }

    /// <summary>Of all its pumps together.</summary>
    public double RunS { get; set; }

    public double[] VolumesM3 { get; init; } = new double[Quarters];

    public double[] EnergiesKWh { get; init; } = new double[Quarters];

    /// <summary>The part of the volume that a flow meter measured. The rest is from the pumps' curves.</summary>
    public double MeteredM3 { get; set; }

    /// <summary>The part of the energy that a meter or a drive measured. The rest is from currents or curves.</summary>
    public double MeteredKWh { get; set; }

    /// <summary>That of an hour which release 0.2.0 stored, with its totals spread evenly.</summary>
    public static Usage Of(HourTotals hour) => hour.Usage ?? new Usage
    {
        HeardS = 3600,
        VolumesM3 = [.. Enumerable.Repeat(hour.PumpedM3 / Quarters, Quarters)],
        EnergiesKWh = [.. Enumerable.Repeat(hour.EnergyKWh / Quarters, Quarters)],
        MeteredM3 = hour.PumpedM3,
    };

    public void Add(long utcMs, double stepS, StationStatus status, double energyKWh, double meteredKWh)
    {
        long quarter = utcMs % Clock.HourMs / QuarterMs;
        HeardS += stepS;
        RunS += stepS * status.Pumps.Take(status.PumpCount).Count(pump => pump.SpeedPermille > 0);
        VolumesM3[quarter] += status.BestPumpedM3PerS() * stepS;
        MeteredM3 += status.PumpedM3PerS() * stepS ?? 0;
        EnergiesKWh[quarter] += energyKWh;
        MeteredKWh += meteredKWh;
    }
}
