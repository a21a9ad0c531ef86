namespace PumpController.Bench;

/// <summary>How much of some runs was held to the surge band, rather than exempt from it.</summary>
/// <param name="PumpingS">The time with a motor on.</param>
public sealed record Coverage(double PumpingS, double JudgedS, int Starts, int JudgedStarts, int Stops, int JudgedStops)
{
    public static Coverage None { get; } = new(0, 0, 0, 0, 0, 0);

    /// <summary>The share of the time with a motor on in which the band was judged; 1 if no motor ran.</summary>
    public double BandShare => Share(JudgedS, PumpingS);

    public double StartShare => Share(JudgedStarts, Starts);

    public double StopShare => Share(JudgedStops, Stops);

    public static Coverage Of(IEnumerable<ScenarioResult> results) =>
        results.Aggregate(None, (sum, result) => sum.Plus(result.Coverage));

    public override string ToString() => FormattableString.Invariant(
        $"{BandShare:0.0 %} of pumping time, {JudgedStarts} of {Starts} starts and {JudgedStops} of {Stops} stops");

    internal Coverage Plus(Coverage other) => new(
        PumpingS + other.PumpingS, JudgedS + other.JudgedS, Starts + other.Starts,
        JudgedStarts + other.JudgedStarts, Stops + other.Stops, JudgedStops + other.JudgedStops);

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 1;
}
