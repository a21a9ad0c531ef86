using PumpController.Design.Demand;
using static PumpController.Design.Require;

namespace PumpController.Design.Economics;

/// <summary>A price of electricity, and the hours of each day in which it applies.</summary>
public readonly record struct TariffBand(double HoursPerDay, double PricePerKWh)
{
    /// <summary>The hour of the day at which it begins. By default the band before it ends then, or it is midnight.</summary>
    public double? FromHour { get; init; }
}

/// <summary>What electricity costs. Money is in any one currency throughout the library.</summary>
/// <param name="FixedPerMonth">The standing charge.</param>
/// <param name="SubscribedPerKWMonth">The charge on each kW subscribed.</param>
/// <param name="AbsorbedPerKWMonth">The charge on each kW drawn.</param>
/// <remarks>Zerara and Mazouzi (1983), ch. II.</remarks>
/// <example>4 h at 0.4735, 12.5 h at 0.0981 and 7.5 h at 0.0248 average 0.1378 for each kWh.</example>
public sealed record Tariff(IReadOnlyList<TariffBand> Bands, double FixedPerMonth = 0, double SubscribedPerKWMonth = 0, double AbsorbedPerKWMonth = 0)
{
    /// <summary>One price all day.</summary>
    public static Tariff Flat(double pricePerKWh) => new([new TariffBand(24, NotNegative(pricePerKWh, "a price"))]);

    /// <summary>The time-weighted price of energy alone. A pump that runs less than all day takes the cheapest hours.</summary>
    public double EnergyPricePerKWh(double? hoursPerDay = null)
    {
        double allH = Positive(Bands.Sum(band => NotNegative(band.HoursPerDay, "a band's hours")), "the hours of the tariff's bands");
        double runH = Math.Min(Positive(hoursPerDay ?? allH, "the hours of pumping"), allH);
        (double leftH, double cost) = (runH, 0);
        foreach (TariffBand band in Bands.OrderBy(band => NotNegative(band.PricePerKWh, "a price")))
        {
            double usedH = Math.Min(leftH, band.HoursPerDay);
            (leftH, cost) = (leftH - usedH, cost + usedH * band.PricePerKWh);
        }

        return cost / runH;
    }

    /// <summary>The mean price in each hour from midnight. Throws if the bands overlap.</summary>
    public IReadOnlyList<double> HourlyPricesPerKWh()
    {
        const double SlackH = 0.02;
        (double[] costs, double[] coveredH, double fromH) = (new double[24], new double[24], 0);
        foreach (TariffBand band in Bands)
        {
            fromH = band.FromHour ?? fromH % 24;
            foreach ((int hour, double share) in HourlyPattern.Window(band.HoursPerDay, fromH).Shares.Index())
            {
                coveredH[hour] += share * band.HoursPerDay;
                costs[hour] += share * band.HoursPerDay * band.PricePerKWh;
            }

            fromH += band.HoursPerDay;
        }

        That(coveredH.All(hours => Math.Abs(hours - 1) < SlackH), "the tariff's bands overlap or leave a gap");
        return [.. costs.Zip(coveredH, (cost, hours) => Math.Round(cost / hours, 12))];
    }

    /// <summary>The hour of the day at which a band begins.</summary>
    public double FromHour(int band) =>
        Bands[band].FromHour ?? (band == 0 ? 0 : (FromHour(band - 1) + Bands[band - 1].HoursPerDay) % 24);

    /// <summary>The index of the band that holds so many hours after a midnight.</summary>
    public int BandAt(double hours)
    {
        // The one that began last.
        (int found, double leastH) = (0, double.MaxValue);
        for (int band = 0; band < Bands.Count; band++)
        {
            double sinceH = ((hours - FromHour(band)) % 24 + 24) % 24;
            (found, leastH) = sinceH < leastH ? (band, sinceH) : (found, leastH);
        }

        return found;
    }

    /// <summary>The price with the monthly charges spread over the energy: e + (fixed/P + subscribed + absorbed)/hours.</summary>
    public double MeanPricePerKWh(double powerW, double hoursPerMonth = 720, double? hoursPerDay = null) => EnergyPricePerKWh(hoursPerDay)
        + (NotNegative(FixedPerMonth) / (Positive(powerW) / 1000) + NotNegative(SubscribedPerKWMonth) + NotNegative(AbsorbedPerKWMonth))
            / Positive(hoursPerMonth);
}
