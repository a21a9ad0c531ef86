using PumpController.Design.Systems;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench.Planning;

/// <summary>The level below which no plan can hold a station's pumps back.</summary>
internal static class PlanRules
{
    private const double ShareAboveAlarm = 0.1;

    public static void Derive(Derivation work)
    {
        (StationSite site, Tank far) = (work.Site, work.Site.FarTank!);
        double alarmM = work.Settings.FarLowMm / 1000.0;
        double floorM = site.Control.PlanFloorM ?? alarmM + ShareAboveAlarm * far.DepthM;
        work.Set(ref work.Settings.PlanFloorMm, Math.Max(1, Mm(floorM)),
            $"From the file, or 10 % of the depth above the low level alarm.");
    }
}
