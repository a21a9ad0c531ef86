using PumpController.Design.Numerics;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>Checks a main's envelope against its allowable pressure and vapour pressure.</summary>
internal static class EnvelopeChecks
{
    /// <summary>Half the last digit shown. An air valve draws a little below zero as it opens, and must not fail a limit of 0 m.</summary>
    public const double LeastPressureSlackM = 0.05;

    // Rounding must not take a head that is held at a limit past it, or short of it.
    private const double SlackM = 1e-6;

    public static IEnumerable<SurgeCheck> Of(MainEnvelope main)
    {
        if (main.AllowableGaugeM is { } allowableM)
        {
            yield return Highest(main, allowableM);
        }

        Place[] lows = Pressures(main, main.HeadMinM);
        if (main.MinGaugeM is { } leastM)
        {
            (double atM, double lowestM) = lows.MinBy(place => place.GaugeM);
            bool holds = lowestM > leastM - LeastPressureSlackM;
            lowestM = holds ? Math.Max(lowestM, leastM) : lowestM;
            yield return new SurgeCheck(SurgeLimit.MinimumPressure, main.Name, holds, atM, lowestM, leastM,
                Invariant($"the pressure falls to {lowestM:0.0} m at chainage {atM:0} m, {(holds ? "not " : "")}below the least allowed, {leastM:0.0} m"));
        }

        yield return Vapour(main, lows);
    }

    // A summit or a dip may lie between two computed points.
    private static Place[] Pressures(MainEnvelope main, IReadOnlyList<double> headsM)
    {
        (Polyline heads, Polyline profile) = (new(main.ChainageM.Zip(headsM)), main.Profile!);
        return [.. main.ChainageM.Concat(profile.X.Where(chainageM => chainageM > 0 && chainageM < main.ChainageM[^1])).Order()
            .Select(chainageM => new Place(chainageM, heads.At(chainageM) - profile.At(chainageM)))];
    }

    private static SurgeCheck Highest(MainEnvelope main, double allowableM)
    {
        (double atM, double computedM) = Pressures(main, main.HeadMaxM).MaxBy(place => place.GaugeM);
        double highestM = computedM + main.PeakDoubtM;
        bool holds = highestM <= allowableM;
        string doubt = main.PeakDoubtM >= 0.05 ? Invariant($" (with {main.PeakDoubtM:0.0} m added for doubt)") : "";
        return new SurgeCheck(SurgeLimit.AllowablePressure, main.Name, holds, atM, highestM, allowableM,
            Invariant($"the pressure reaches {highestM:0.0} m{doubt} at chainage {atM:0} m, {(holds ? "within" : "above")} the allowable {allowableM:0.0} m"));
    }

    private static SurgeCheck Vapour(MainEnvelope main, Place[] lows)
    {
        Place steady = Pressures(main, main.HeadInitialM).MinBy(place => place.GaugeM);
        if (steady.GaugeM < main.VapourGaugeM)
        {
            string finding = Invariant($"the steady state is already at {steady.GaugeM:0.0} m at chainage {steady.ChainageM:0} m, ")
                + Invariant($"below vapour pressure ({main.VapourGaugeM:0.0} m), so the water cannot flow as modelled");
            return new SurgeCheck(SurgeLimit.VapourPressure, main.Name, false, steady.ChainageM, steady.GaugeM, main.VapourGaugeM, finding)
            {
                FailsBeforeEvent = true,
            };
        }

        Place[] boiling = Array.FindAll(lows, place => place.GaugeM <= main.VapourGaugeM + SlackM);
        (double atM, double lowestM) = lows.MinBy(place => place.GaugeM);
        (int worst, double cavityM3) = main.CavityMaxM3.Index().MaxBy(point => point.Item);
        if (boiling.Length == 0 && cavityM3 == 0)
        {
            return new SurgeCheck(SurgeLimit.VapourPressure, main.Name, true, atM, lowestM, main.VapourGaugeM,
                Invariant($"the pressure falls to {lowestM:0.0} m at chainage {atM:0} m, above vapour pressure ({main.VapourGaugeM:0.0} m)"));
        }

        atM = cavityM3 > 0 ? main.ChainageM[worst] : atM;
        string where = boiling.Length > 1
            ? Invariant($"between chainages {boiling[0].ChainageM:0} and {boiling[^1].ChainageM:0} m")
            : Invariant($"at chainage {atM:0} m");
        string cavity = cavityM3 > 0 ? Invariant($"; the largest cavity is {cavityM3 * 1000:0.###} l, at {atM:0} m") : "";
        return new SurgeCheck(SurgeLimit.VapourPressure, main.Name, false, atM, lowestM, main.VapourGaugeM,
            Invariant($"the pressure falls to vapour pressure ({main.VapourGaugeM:0.0} m) {where}, and the column parts{cavity}"));
    }

    private readonly record struct Place(double ChainageM, double GaugeM);
}
