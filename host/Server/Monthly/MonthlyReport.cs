namespace PumpController.Server.Monthly;

/// <summary>What was pumped, used and paid in one period of the tariff.</summary>
/// <param name="Hours">Such as "17:00–21:00".</param>
internal sealed record PeriodTotals(string Hours, double? PricePerKwh, double VolumeM3, double EnergyKwh)
{
    public double? Cost => PricePerKwh * EnergyKwh;
}

/// <summary>A month of one station, or of the fleet.</summary>
/// <param name="Name">Null for the fleet.</param>
/// <param name="DesignEnergyKwh">What the design says that this volume takes.</param>
/// <param name="HeardShare">The share of the month so far for which the host heard it. The rest is not counted.</param>
/// <param name="SpiltM3">Always an estimate.</param>
internal sealed record MonthTotals(
    string? Name, IReadOnlyList<PeriodTotals> Periods, double MeteredM3, double MeteredKwh, double DesignEnergyKwh,
    double HeardShare, double RunS, int Starts, int Alarms, int Spills, double SpillS, double SpiltM3)
{
    // Less than this makes no figure for each m³.
    private const double LeastM3 = 1;

    public double VolumeM3 => Periods.Sum(period => period.VolumeM3);

    public double EnergyKwh => Periods.Sum(period => period.EnergyKwh);

    public double? Cost => Periods.Any(period => period.Cost is null) ? null : Periods.Sum(period => period.Cost);

    public double? KwhPerM3 => VolumeM3 < LeastM3 ? null : EnergyKwh / VolumeM3;

    public double? DesignKwhPerM3 => VolumeM3 < LeastM3 ? null : DesignEnergyKwh / VolumeM3;

    /// <summary>The share of the volume that was metered, or null if there was none.</summary>
    public double? VolumeMeteredShare => VolumeM3 > 0 ? Math.Clamp(MeteredM3 / VolumeM3, 0, 1) : null;

    public double? EnergyMeteredShare => EnergyKwh > 0 ? Math.Clamp(MeteredKwh / EnergyKwh, 0, 1) : null;

    public static MonthTotals OfFleet(IReadOnlyList<MonthTotals> all) => new(
        null,
        [
            .. all.SelectMany(one => one.Periods).GroupBy(period => period.Hours, (_, like) => like.First() with
            {
                VolumeM3 = like.Sum(period => period.VolumeM3),
                EnergyKwh = like.Sum(period => period.EnergyKwh),
            }),
        ],
        all.Sum(one => one.MeteredM3),
        all.Sum(one => one.MeteredKwh),
        all.Sum(one => one.DesignEnergyKwh),
        all.Select(one => one.HeardShare).DefaultIfEmpty().Average(),
        all.Sum(one => one.RunS),
        all.Sum(one => one.Starts),
        all.Sum(one => one.Alarms),
        all.Sum(one => one.Spills),
        all.Sum(one => one.SpillS),
        all.Sum(one => one.SpiltM3));
}

/// <param name="Month">Such as 2030-01, in each station's local time.</param>
/// <param name="Fleet">The sum of the stations that are listed.</param>
internal sealed record MonthlyReport(
    string Month, string? Currency, IReadOnlyList<MonthTotals> Stations, MonthTotals Fleet);
