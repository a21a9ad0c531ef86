using PumpController.Design;

namespace PumpController.Bench;

/// <summary>
/// Finds how much of the plant's tolerances some strokes can bear, and whether slower ones would bear all.
/// </summary>
internal static class ToleranceRules
{
    /// <summary>How many rungs slower than the design needs a stroke may be made.</summary>
    public const int MostSlower = 3;

    private static readonly double[] LesserShares = [0.5, 0.25];

    /// <param name="slowerRungs">How many slower strokes there are to try.</param>
    /// <param name="holds">Whether the main keeps its envelope on that plant, with strokes so many rungs
    /// slower.</param>
    /// <returns>How many rungs slower the strokes are to be.</returns>
    public static int Bear(Derivation work, string main, int slowerRungs, Func<int, Departures, bool> holds)
    {
        bool Bears(int slower, double share) =>
            Departures.Ends(work.Site.PumpCount, share).All(end => holds(slower, end));
        for (int slower = 0; slower <= slowerRungs; slower++)
        {
            if (Bears(slower, 1))
            {
                work.Check(Verdict.Pass, "Tolerances", $"Main {main} is held at both ends of: {Departures.Stated}.");
                return slower;
            }
        }

        double borne = LesserShares.FirstOrDefault(share => Bears(0, share));
        work.ToleranceShare = Math.Min(work.ToleranceShare, borne);
        work.Check(Verdict.Warn, "Tolerances", $"Main {main} is held across only {borne:0 %} of: {Departures.Stated}.",
            "Commission the station, so that its settings follow the plant as built.");
        return 0;
    }
}
