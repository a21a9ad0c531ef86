namespace PumpController.Server.Performance;

/// <summary>A measured quantity and what the design gives for the same moments, each integrated over time.</summary>
internal readonly record struct Comparison(double Seconds, double Measured, double Design)
{
    public static Comparison Over(double seconds, double measured, double design) => new(seconds, measured * seconds, design * seconds);

    public static Comparison operator +(Comparison a, Comparison b) => new(a.Seconds + b.Seconds, a.Measured + b.Measured, a.Design + b.Design);
}

/// <summary>What one station did in one hour, against its design. It is stored as JSON.</summary>
internal sealed class HourTotals
{
    public int Format { get; init; } = 1;

    public long UtcMs { get; init; }

    /// <summary>The head across the pumps, by which of them ran: one bit each.</summary>
    public Dictionary<int, Comparison> PumpHeadM { get; init; } = [];

    public Comparison MainLossM { get; set; }

    /// <summary>How far the instruments may have put the main's loss off, in metre-seconds over the same moments.</summary>
    public double MainDoubtMS { get; set; }

    public Comparison SuctionLossM { get; set; }

    /// <summary>The flow that was pumped, and the flow that the far tank's level and its outflows account for.</summary>
    public Comparison BalanceM3PerS { get; set; }

    public double PumpedM3 { get; set; }

    public double EnergyKWh { get; set; }

    /// <summary>Null in an hour that release 0.2.0 stored.</summary>
    public Usage? Usage { get; set; }

    public double? LeastNpshMarginM { get; set; }

    /// <summary>The swing of head in the hour's last trip of all pumps.</summary>
    public Comparison TripSwingM { get; set; }
}
