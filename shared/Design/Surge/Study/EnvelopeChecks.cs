using PumpController.Design.Numerics;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>Checks a main's envelope against its allowable pressure and vapour pressure.</summary>
internal static class EnvelopeChecks
{
    public static IEnumerable<SurgeCheck> Of(MainEnvelope main, Polyline profile)
    {
        // A summit or a dip may lie between two computed points.
        double[] places = [.. main.ChainageM.Concat(profile.X.Where(chainageM => chainageM > 0 && chainageM < main.ChainageM[^1])).Order()];
        (double ChainageM, double GaugeM)[] Pressures(IReadOnlyList<double> headsM)
        {
            var line = new Polyline(main.ChainageM.Zip(headsM));
            return Array.ConvertAll(places, chainageM => (chainageM, line.At(chainageM) - profile.At(chainageM)));
        }

        if (main.AllowableGaugeM is { } allowableM)
        {
            (double chainageM, double highestM) = Pressures(main.HeadMaxM).MaxBy(place => place.GaugeM);
            bool holds = highestM <= allowableM;
            yield return new SurgeCheck(SurgeLimit.AllowablePressure, main.Name, holds, chainageM, highestM, allowableM,
                Invariant($"the pressure reaches {highestM:0.0} m at chainage {chainageM:0} m, {(holds ? "within" : "above")} the allowable {allowableM:0.0} m"));
        }

        (double ChainageM, double GaugeM)[] lows = Pressures(main.HeadMinM);
        (double ChainageM, double GaugeM)[] boiling = Array.FindAll(lows, place => place.GaugeM <= main.VapourGaugeM + 1e-6);
        (double atM, double lowestM) = lows.MinBy(place => place.GaugeM);
        if (main.MinGaugeM is { } leastM)
        {
            bool holds = lowestM >= leastM - 1e-6;
            yield return new SurgeCheck(SurgeLimit.MinimumPressure, main.Name, holds, atM, lowestM, leastM,
                Invariant($"the pressure falls to {lowestM:0.0} m at chainage {atM:0} m, {(holds ? "not " : "")}below the least allowed, {leastM:0.0} m"));
        }

        (int worst, double cavityM3) = main.CavityMaxM3.Index().MaxBy(point => point.Item);
        if (boiling.Length == 0 && cavityM3 == 0)
        {
            yield return new SurgeCheck(SurgeLimit.VapourPressure, main.Name, true, atM, lowestM, main.VapourGaugeM,
                Invariant($"the pressure falls to {lowestM:0.0} m at chainage {atM:0} m, above vapour pressure ({main.VapourGaugeM:0.0} m)"));
            yield break;
        }

        atM = cavityM3 > 0 ? main.ChainageM[worst] : atM;
        string where = boiling.Length > 1
            ? Invariant($"between chainages {boiling[0].ChainageM:0} and {boiling[^1].ChainageM:0} m") : Invariant($"at chainage {atM:0} m");
        string cavity = cavityM3 > 0 ? Invariant($"; the largest cavity is {cavityM3 * 1000:0.###} l, at {atM:0} m") : "";
        yield return new SurgeCheck(SurgeLimit.VapourPressure, main.Name, false, atM, lowestM, main.VapourGaugeM,
            Invariant($"the pressure falls to vapour pressure ({main.VapourGaugeM:0.0} m) {where}, and the column parts{cavity}"));
    }
}
