using PumpController.Design.Surge.ByHand;
using PumpController.Design.Systems;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>The pipework between a pump's check valve and a vessel. It carries no waves in the model, so its surge is Joukowsky's.</summary>
/// <param name="SteadyM">Its gauge pressure head before the event.</param>
/// <param name="AllowablePa">The rating of the pipe that it feeds, which it is taken to share.</param>
internal sealed record SlamSite(string Name, double BoreM, double SteadyM, double? AllowablePa)
{
    private const double SteelWaveSpeedMPerS = 1200;

    // Valve makers call a slam on more than about 1 ft/s severe.
    private const double SevereMPerS = 0.3;

    /// <summary>The narrowest bore that a station gives for each pump's own pipework, if any.</summary>
    public static double? BoreOf(LikePumps? group) => new[] { group?.Riser?.BoreM, group?.Valve?.BoreM }.Min();

    /// <summary>The check of a slam on a backward flow, or null if there was none.</summary>
    public SurgeCheck? Check(double backM3PerS, Water water)
    {
        if (backM3PerS == 0)
        {
            return null;
        }

        double surgeM = Joukowsky.SurgeM(SteelWaveSpeedMPerS, backM3PerS / Physics.CircleAreaM2(BoreM));
        double boundM = AllowablePa is { } ratingPa
            ? water.HeadM(ratingPa)
            : SteadyM + Joukowsky.SurgeM(SteelWaveSpeedMPerS, SevereMPerS);
        (double peakM, bool holds) = (SteadyM + surgeM, SteadyM + surgeM <= boundM);
        string limit = AllowablePa is null
            ? Invariant($"the {boundM:0} m that is allowed where no rating is stated")
            : Invariant($"the allowable {boundM:0} m");
        return new SurgeCheck(SurgeLimit.Slam, Name, holds, 0, peakM, boundM,
            Invariant($"a check valve slams on {1000 * backM3PerS:0.0} l/s running back, which adds {surgeM:0} m ")
            + Invariant($"between it and the vessel; that makes {peakM:0} m, {(holds ? "within" : "above")} {limit}"));
    }
}
