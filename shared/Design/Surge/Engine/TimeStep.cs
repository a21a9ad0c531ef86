namespace PumpController.Design.Surge.Engine;

/// <summary>Chooses a step that the pipes' travel times are nearly whole multiples of, so that wave speeds need little adjusting.</summary>
internal static class TimeStep
{
    private const int MaxStepsPerScan = 50;
    private const double MaxPoints = 5e6;

    /// <summary>The reaches that a pipe gets. None means that it is too short to carry a wave, and moves as a rigid column.</summary>
    public static int Reaches(double travelS, double stepS) => travelS < 0.75 * stepS ? 0 : (int)Math.Round(travelS / stepS);

    /// <summary>The largest even part of a scan that keeps travel times within 2 %.</summary>
    public static double Dividing(double scanS, IReadOnlyList<double> travelS) =>
        FirstWithin(0.02, Enumerable.Range(1, MaxStepsPerScan).Select(parts => scanS / parts), travelS);

    /// <summary>The largest step, from a limit down to a quarter of it, that fits the longest pipe exactly and the others within a tolerance.</summary>
    public static double AtMost(double limitS, IReadOnlyList<double> travelS, double tolerance = 0.01)
    {
        double longestS = travelS.Max();
        double fewest = Math.Ceiling(longestS / Require.Positive(limitS, "the time step") - 1e-9);
        return FirstWithin(tolerance, Enumerable.Range(0, 151).Select(i => longestS / Math.Round(fewest * (1 + i / 50.0))).Distinct(), travelS);
    }

    private static double FirstWithin(double tolerance, IEnumerable<double> stepsS, IReadOnlyList<double> travelS)
    {
        (double bestS, double least) = (0, double.PositiveInfinity);
        foreach (double stepS in stepsS)
        {
            if (travelS.Sum() / stepS > MaxPoints)
            {
                Require.That(bestS > 0, "the pipes would need more than five million points: use a longer time step");
                break;
            }

            double misfit = Misfit(stepS, travelS);
            (bestS, least) = misfit < least ? (stepS, misfit) : (bestS, least);
            if (misfit <= tolerance)
            {
                break;
            }
        }

        return bestS;
    }

    // The error over all pipes together, or that of the worst long one: a short stub must not set the step for a whole system.
    private static double Misfit(double stepS, IReadOnlyList<double> travelS)
    {
        (double longS, double errorS, double worst) = (travelS.Max() / 4, 0, 0);
        foreach (double pipeS in travelS)
        {
            double offS = Math.Abs(Reaches(pipeS, stepS) * stepS - pipeS);
            errorS += offS;
            worst = pipeS >= longS ? Math.Max(worst, offS / pipeS) : worst;
        }

        return Math.Max(worst, errorS / travelS.Sum());
    }
}
