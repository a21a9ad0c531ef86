using PumpController.Design;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>
/// The pressures at which a station stops drawing from a pressurised main, and at which it alarms for its own.
/// </summary>
internal static class SupplyRules
{
    private const double LeastRecoveryM = 2;
    private const double LowZoneM = 10;

    public static void DeriveCutOff(Derivation work, Supply supply)
    {
        (StationSettings s, StationSite site, Tank source) = (work.Settings, work.Site, work.Site.Tank);
        double stopM = Math.Max(supply.MinPressureM, site.Control.SuctionStopM ?? 0);
        double spareM = Math.Max(0.2, source.LevelM - stopM);
        work.Set(ref s.FromSupply, true, $"The suction is a pressurised main, so its levels are pressures.");
        work.Set(ref s.SuctionStopMm, Mm(stopM), $"The least pressure to leave in {source.Name}.");
        work.Set(ref s.SuctionRestartMm, Mm(stopM + Math.Min(spareM / 2, Math.Max(LeastRecoveryM, spareM / 4))),
            $"A quarter of the way back to its usual pressure, since that recovers as soon as the pumps stop.");
        work.Set(ref s.SuctionFloatMm, site.Has(Instrument.SuctionFloat) ? Mm(0.85 * stopM) : -1,
            $"Set the low-pressure switch to it, as the transducers' backup. It is wired as a tank's low float.");
        work.Set(ref s.SuctionHighMm, Mm(source.DepthM), $"The supply's highest pressure.");
        Check check = ZoneChecks.OfSupply(site.System, site.Station!)!;
        work.Check(stopM < source.LevelM ? check.Verdict : Verdict.Fail, "Supply",
            $"{check.Finding}", "Lower the cut-off, or draw from a tank.");
    }

    /// <summary>For every kind of station.</summary>
    public static void DeriveLowPressureAlarm(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        double datumM = site.Main.Profile.At(0);
        double? lowM = site.Control.LowPressureM is { } statedM
            ? (statedM > 0 ? datumM + statedM : null) : UsualLowM(site, s);
        if (lowM is not { } alarmM || !site.Has(Instrument.MainPressure))
        {
            return;
        }

        string usual = site.Zone is null ? "clearly below the head of a full main at rest"
            : "where the worst draw-off loses its pressure: below any rightful dip, and within 10 m of the set point";
        work.Set(ref s.LowHeadMm, Mm(alarmM), $"From the file, or {usual}.");
        if (s.LowHeadMm >= s.StaticLowMm)
        {
            work.Check(Verdict.Warn, "Low pressure",
                $"The alarm is at {alarmM - datumM:0.0} m, and the main rightly falls to {s.StaticLowMm / 1000.0 - datumM:0.0} m.",
                "Lower low_pressure.");
        }
    }

    private static double? UsualLowM(StationSite site, StationSettings s)
    {
        if (site.Zone is { } zone)
        {
            double dipsToM = (s.StaticLowMm - s.SurgeBelowMm) / 1000.0;
            double lowM = (s.SetPoint - s.ZoneFallMm) / 1000.0 - LowZoneM;
            return Math.Min(dipsToM, Math.Max(lowM, zone.Critical(zone.PeakHour).HeadM));
        }

        // A main that rises too little stands at much the same head full or empty.
        double plainlyLowM = MainRules.PlainlyDrainedM(s);
        return plainlyLowM > site.Main.Profile.At(0) ? plainlyLowM : null;
    }
}
