using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>What sized protection must keep in hand.</summary>
public sealed record SizingOptions
{
    /// <summary>The head to keep clear of each pressure limit. Where the steady state has less than twice that, half of what it has.</summary>
    public double MarginM { get; init; } = 1;

    /// <summary>The share of a vessel's shell that must still hold water when its air is largest.</summary>
    public double WaterReserve { get; init; } = 0.15;

    /// <summary>
    /// The share by which the pumps' flow and inertia, the friction, the wave speeds, and a vessel's air, exponent and nozzle losses may all
    /// be out, with the sized vessel still keeping every limit. An estimated inertia is also taken as up to half too large. Zero trusts the data.
    /// </summary>
    public double DataError { get; init; } = 0.1;

    /// <summary>How each trial is run, and how progress is told. The event's place and timing are the sizing's own.</summary>
    public SurgeOptions Run { get; init; } = new();
}

/// <summary>The outcome of sizing a vessel.</summary>
/// <param name="Feasible">Whether the mains can be kept within their limits by a vessel at the station, or need none.</param>
/// <param name="Vessel">The smallest that does it; null if none is needed, or none is enough.</param>
/// <param name="Result">The power cut with that vessel, or with the largest one tried.</param>
/// <param name="Finding">All that as a sentence.</param>
public sealed record VesselDesign(bool Feasible, AirVessel? Vessel, SurgeResult Result, string Finding)
{
    internal VesselDesign(bool feasible, AirVessel? vessel, SurgeResult result, Phrase wording)
        : this(feasible, vessel, result, wording.ToString()) => Wording = wording;

    /// <summary>The finding in English and French.</summary>
    public Phrase Wording { get; private init; } = Phrase.Of(Finding, Finding);

    /// <summary>The <see cref="SizingOptions.DataError"/> that it withstands. Zero if no vessel withstands what was asked.</summary>
    public double DataError { get; init; }
}

/// <summary>The outcome of sizing a stroke.</summary>
/// <param name="StrokeS">The quickest even stroke that is safe; null if even the slowest is not.</param>
/// <param name="Result">The closure in that time, or in the longest time tried.</param>
/// <param name="Finding">All that as a sentence.</param>
public sealed record StrokeDesign(double? StrokeS, SurgeResult Result, string Finding)
{
    internal StrokeDesign(double? strokeS, SurgeResult result, Phrase wording)
        : this(strokeS, result, wording.ToString()) => Wording = wording;

    /// <summary>The finding in English and French.</summary>
    public Phrase Wording { get; private init; } = Phrase.Of(Finding, Finding);
}

/// <summary>Finds the least protection that keeps mains within their limits, by running the transient again and again.</summary>
/// <remarks>Only the mains that a wave from the event can reach are run and checked.</remarks>
public static class SurgeSizing
{
    private const double SlowestStrokeS = 7200;
    private const double QuickestStrokeS = 0.1;
    private const double UsualTrials = 25;

    /// <summary>The smallest air vessel, with its nozzle, that carries a station's mains through a power cut.</summary>
    /// <remarks>
    /// A vessel already at the station gives its exponent, its surface level and its nozzle's coefficients. Otherwise the nozzle is
    /// a re-entrant one, which loses one velocity head outwards and four inwards.
    /// In an imported network, the name may be a junction's, or a pump's for the junction that it delivers to. The power then fails at
    /// every pump that feeds that junction through open pipes and valves.
    /// </remarks>
    public static VesselDesign Vessel(WaterSystem system, string stationName, SizingOptions? options = null)
    {
        options = Checked(options);
        var site = VesselSite.Of(system, stationName);
        VesselDesign design = new VesselSearch(site, options).Run();
        return design.Feasible || options.DataError == 0 ? design : new VesselSearch(site, options with { DataError = 0 }).Run();
    }

    /// <summary>The quickest even stroke in which a main's valve, a station's pump valves or a network's valve may close at full duty.</summary>
    public static StrokeDesign Stroke(WaterSystem system, string name, SizingOptions? options = null)
    {
        options = Checked(options);
        if (system.ImportedNetwork?.Links.Any(link => link.Id == name) != true)
        {
            system = Reached(system, system.Stations.FirstOrDefault(station => station.Name == name) is { } found ? system.MainFrom(found) : system.Main(name));
        }

        var limits = new Clearance(system, options);
        if (!limits.Steady.Passed)
        {
            Phrase breach = limits.Breach(limits.Steady);
            return new StrokeDesign(null, limits.Steady, new Phrase(
                $"no stroke can help, since even in steady flow {breach}", $"aucun temps de fermeture n’y peut rien : même en régime permanent, {breach}"));
        }

        int trials = 0;
        SurgeResult Close(double strokeS, SurgeOptions run)
        {
            options.Run.Progress?.Invoke(Math.Min(1, trials++ / UsualTrials));
            return SurgeStudy.Run(system, SurgeEvent.Close, run with { At = [name], OverS = strokeS });
        }

        // Peaks do not fall quite steadily as a stroke lengthens, and an actuator may run slow, so slower strokes must be safe too.
        bool IsSafe(double strokeS) =>
            Array.TrueForAll([1, 1.1, 1.3], slower => limits.AreKept(Close(strokeS * slower, limits.Trial with { StopsAtBreach = true })));
        double roundTripS = 2 * system.Mains.Select(main => main.LengthM / main.WaveSpeedMPerS).DefaultIfEmpty(2).Sum();
        double? leastS = Least(IsSafe, Math.Clamp(4 * roundTripS, 1, SlowestStrokeS), QuickestStrokeS, SlowestStrokeS);

        // Finer steps may show a higher peak than the search saw, and the stroke is then slowed until they do not.
        for (double triedS = leastS ?? double.PositiveInfinity; triedS <= SlowestStrokeS; triedS *= 1.1)
        {
            double safeS = RoundUp(triedS, 3);
            if (Close(safeS, limits.Proof) is var result && limits.AreKept(result))
            {
                return new StrokeDesign(safeS, result, new Phrase(
                    $"the quickest safe stroke is {safeS:0.###} s", $"la fermeture sûre la plus rapide dure {safeS:0.###} s"));
            }
        }

        SurgeResult slowest = Close(SlowestStrokeS, limits.Trial);
        return new StrokeDesign(null, slowest, new Phrase(
            $"no stroke of up to {SlowestStrokeS} s is safe: {limits.Breach(slowest)}",
            $"aucune fermeture n’est sûre, même en {SlowestStrokeS} s : {limits.Breach(slowest)}"));
    }

    /// <summary>The least value that is enough, to 1 %, or null if the most is not.</summary>
    internal static double? Least(Func<double, bool> isEnough, double guess, double least, double most)
    {
        (double low, double high) = (0, guess);
        while (!isEnough(high))
        {
            if (high >= most)
            {
                return null;
            }

            (low, high) = (high, Math.Min(most, 3 * high));
        }

        while (high > 1.01 * Math.Max(low, least))
        {
            double middle = low == 0 ? Math.Max(least, high / 3) : Math.Sqrt(low * high);
            (low, high) = isEnough(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    internal static double RoundUp(double value, int digits)
    {
        decimal unit = (decimal)Math.Pow(10, Math.Floor(Math.Log10(value)) + 1 - digits);
        return (double)(Math.Ceiling((decimal)value / unit) * unit);
    }

    private static SizingOptions Checked(SizingOptions? options)
    {
        options ??= new SizingOptions();
        Require.NotNegative(options.MarginM, "the margin");
        Require.InRange(options.WaterReserve, 0.01, 0.9, "the water reserve");
        Require.InRange(options.DataError, 0, 0.5, "the error in the data, as a share,");
        return options;
    }

    // Tanks hold their head, so no wave passes one.
    internal static WaterSystem Reached(WaterSystem system, Main start)
    {
        if (system.JoinsImportedNetwork)
        {
            return system;
        }

        HashSet<string> tanks = [.. system.Tanks.Select(tank => tank.Name)];
        HashSet<string> places = [];
        List<Main> mains = [start];
        for (int i = 0; i < mains.Count; i++)
        {
            foreach (string place in new[] { mains[i].From, mains[i].To }.Where(place => !tanks.Contains(place) && places.Add(place)))
            {
                mains.AddRange([.. system.Mains.Where(main => main.From == place || main.To == place).Except(mains)]);
            }
        }

        return system with
        {
            ImportedNetwork = null,
            Mains = [.. system.Mains.Intersect(mains)],
            Stations = [.. system.Stations.Where(station => places.Contains(station.Name))],
            Junctions = [.. system.Junctions.Where(junction => places.Contains(junction.Name))],
        };
    }
}
