using PumpController.Design;
using PumpController.Design.Storage;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>A wet well's high float, its spill level, and what keeps it clean.</summary>
internal static class WetWellRules
{
    private const double HighShareOfDepth = 0.15;
    private const double SpreadShareOfBand = 0.2;
    private const double UsualLongestRestS = 2 * 3600;

    /// <summary>Where the high float hangs, and the alarm is raised.</summary>
    public static double HighLevelM(StationSite site, StationSettings s)
    {
        double startM = s.StartLevelsMm.Max() / 1000.0;
        double usualM = startM + Math.Min(HighShareOfDepth * site.Tank.DepthM, (site.Tank.DepthM - startM) / 2);
        return site.Control.HighLevelM is > 0 and double statedM ? statedM : usualM;
    }

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site, Tank well) = (work.Settings, work.Site, work.Site.Tank);
        work.Set(ref s.WellAreaCm2, (int)Math.Min(int.MaxValue, Math.Round(well.AreaM2 * 1e4)),
            $"{well.VolumeM3:0.#} m³ over a depth of {well.DepthM:0.##} m.");
        work.Set(ref s.SpillMm, Mm(well.DepthM) - Control.StationModel.ErrorOf(s, Channel.SuctionLevel),
            $"The overflow, less what the probe may be out by.");
        work.Set(ref s.LongestRestS, (int)(site.Control.LongestRestS ?? UsualLongestRestS), $"From the file, or 2 h.");
        DeriveSpread(work);
        CheckCapacity(work);
        if (!site.Has(Instrument.SuctionHighFloat))
        {
            work.Check(Verdict.Warn, "Float backup", $"With its probe lost, nothing calls the pumps of {well.Name}.",
                "Fit a low float and a high float.");
            return;
        }

        // One that is stated too low is failed by its limit, but must still be a level that the station can run on.
        int floatMm = Math.Max(Mm(HighLevelM(site, s)), s.StopLevelsMm[0] + 1);
        work.Set(ref s.HighFloatMm, floatMm,
            $"Hang it there. It opens as the water reaches it, so a broken wire runs the pumps.");
    }

    // An early start shortens the cycle, so it takes only what the starts per hour and the shortest run can spare.
    private static void DeriveSpread(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        PumpSet pumps = site.Station!.Pumps;
        double bandM = (s.StartLevelsMm[0] - s.StopLevelsMm[0]) / 1000.0;
        double cyclingM3 = Reservoir.CyclingM3(site.Hydraulics!.StageFlowsM3PerS[0], pumps.StartsPerHour);
        double shortestRunM3 = site.Hydraulics.StageFlowsM3PerS[0] * (s.RunUpMs + s.StaggerMs) / 1000;
        double spareM = Math.Max(0, bandM - Math.Max(cyclingM3, shortestRunM3) / site.Tank.AreaM2);
        double spreadM = site.Control.StartSpreadM ?? Math.Min(SpreadShareOfBand * bandM, spareM);
        work.Set(ref s.StartSpreadMm, Mm(Math.Min(spreadM, 0.9 * bandM)),
            $"From the file, or a fifth of the band, as far as the cycle can spare it.");
        if (spreadM > spareM)
        {
            work.Check(spreadM < bandM ? Verdict.Warn : Verdict.Fail, "Start spread",
                $"The start may come {spreadM:0.00} m early, and the cycle can spare {spareM:0.00} m.",
                "Lower start_spread, or move the start and stop levels apart.");
        }
    }

    private static void CheckCapacity(Derivation work)
    {
        (StationSite site, Tank well) = (work.Site, work.Site.Tank);
        double inflowM3PerS = well.InflowM3PerS - well.OutflowM3PerS;
        if (inflowM3PerS <= 0)
        {
            return;
        }

        double dutyM3PerS = site.Hydraulics!.DutyFlowM3PerS;
        double minutes = (well.DepthM - HighLevelM(site, work.Settings)) * well.AreaM2 / inflowM3PerS / 60;
        work.Check(dutyM3PerS > inflowM3PerS ? Verdict.Pass : Verdict.Fail, "Inflow",
            $"The pumps pass {dutyM3PerS * 1000:0.#} l/s, and {inflowM3PerS * 1000:0.#} l/s comes in. With no pump, {well.Name} spills {minutes:0} min after its alarm.",
            "Fit larger pumps.");
    }
}
