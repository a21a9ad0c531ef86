using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>
/// The head at which the controller stops the pumps. The hard-wired pressure switch is set above it, and the main's
/// rating lies above both.
/// </summary>
internal static class HighPressureRules
{
    private const double StopShareOfRating = 0.9;

    // A pressure switch repeats to about 2 % of its setting, and needs that on either side.
    private const double LeastRoomShare = 0.04;

    /// <param name="workingM">The highest head of an orderly start, with a transducer's error.</param>
    public static void Derive(Derivation work, double workingM)
    {
        StationSite site = work.Site;
        PumpingHydraulics hydraulics = site.Hydraulics!;
        double limitM = RatedHeadM(site, StopShareOfRating)
            ?? hydraulics.ShutoffHeadM + site.Tank.DepthM + hydraulics.JoukowskyM / 2;
        double rangeM = site.Has(Instrument.MainPressure)
            ? SensorRanges.Of(site).High[Channel.MainHead] / 1000.0
            : limitM;
        double? statedM = site.Main.Profile.At(0) + site.Control.HighPressureM;
        work.Set(ref work.Settings.HighHeadMm, Mm(statedM ?? Math.Max(workingM, Math.Min(limitM, rangeM))),
            $"From the file, or 90 % of the main's rating, or else shut-off head plus half the Joukowsky head; within the transducer's range, and above any orderly start.");
    }

    /// <summary>Says where to set the hard-wired switch, or that there is no room for it.</summary>
    public static void Check(Derivation work)
    {
        (StationSite site, StationSettings s) = (work.Site, work.Settings);
        if (RatedHeadM(site, 1) is not { } ratedM)
        {
            return;
        }

        double Bar(double headM) => (headM - site.Main.Profile.At(0)) / site.System.Water.HeadM(1e5);
        (double stopBar, double ratedBar) = (Bar(s.HighHeadMm / 1000.0), Bar(ratedM));
        if (ratedBar - stopBar >= LeastRoomShare * ratedBar)
        {
            double switchBar = Bar(SwitchHeadM(site, s)!.Value);
            work.Check(Verdict.Pass, "Pressure switch",
                $"The pumps stop at {stopBar:0.0#} bar, and the main bears {ratedBar:0.0#} bar. Set the hard-wired switch to {switchBar:0.0#} bar.");
            return;
        }

        work.Check(Verdict.Warn, "Pressure switch",
            $"The pumps stop at {stopBar:0.0#} bar, and the main bears {ratedBar:0.0#} bar, so a hard-wired switch has no room between them.",
            "Lower high_pressure if it is given, soften the start, or lay a stronger pipe.");
    }

    /// <summary>Where to set the hard-wired switch, above datum, or null if no main has a rating.</summary>
    public static double? SwitchHeadM(StationSite site, StationSettings s) =>
        (RatedHeadM(site, 1) + s.HighHeadMm / 1000.0) / 2;

    // Against a shut outlet the head is level, so the lowest point of each main counts.
    private static double? RatedHeadM(StationSite site, double share) => site.Hydraulics!.Path
        .Min(main => main.AllowablePressurePa is { } allowablePa
            ? main.Profile.Y.Min() + share * site.System.Water.HeadM(allowablePa)
            : (double?)null);
}
