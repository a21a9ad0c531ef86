using static PumpController.Design.Require;

namespace PumpController.Design.Economics;

/// <summary>Capital and energy, brought to a cost for each year.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. II; Chikh (2011), IV-8-2; Dib (2016), III.4.</remarks>
public static class Costs
{
    /// <summary>The share of a loan that is paid each year: i + i/((1 + i)^n − 1), or 1/n without interest.</summary>
    /// <example>8 % over 30 years gives 0.08883.</example>
    public static double Annuity(double interestRate, double years)
    {
        double growth = Math.Pow(1 + InRange(interestRate, 0, 1), InRange(years, 1, 200)) - 1;
        return growth < 1e-9 ? 1 / years : interestRate + interestRate / growth;
    }

    /// <summary>What some pipes cost to lay: Σ length × price.</summary>
    public static double Investment(IEnumerable<(double LengthM, double PricePerM)> pipes) =>
        pipes.Sum(pipe => NotNegative(pipe.LengthM, "length") * NotNegative(pipe.PricePerM, "price"));

    /// <summary>The hours worked in a year of 365 days.</summary>
    public static double HoursPerYear(double hoursPerDay) => 365 * InRange(hoursPerDay, 0, 24);

    /// <summary>The energy of a steady power.</summary>
    public static double EnergyKWh(double powerW, double hours) => NotNegative(powerW) / 1000 * NotNegative(hours);

    /// <summary>A year's repayment of a pipe, a year's energy, and their sum.</summary>
    /// <example>3,400 m at 267.22 with an annuity of 0.08883, and 576,580 kWh at 0.19, cost 80,704 + 109,550 = 190,254.</example>
    public static AnnualCost Annual(double lengthM, double pricePerM, double annuity, double energyKWh, double pricePerKWh) =>
        new(Investment([(lengthM, pricePerM)]) * NotNegative(annuity), NotNegative(energyKWh) * NotNegative(pricePerKWh));
}

/// <summary>What something costs in a year. Route variants are compared by the sum over their reaches.</summary>
public readonly record struct AnnualCost(double Capital, double Energy)
{
    /// <summary>Both together.</summary>
    public double Total => Capital + Energy;

    /// <summary>The cost of several reaches.</summary>
    public static AnnualCost Sum(IEnumerable<AnnualCost> parts) =>
        parts.Aggregate(default(AnnualCost), (sum, part) => new(sum.Capital + part.Capital, sum.Energy + part.Energy));
}
