using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The alarms that every station has: a high suction level, and no pumping for longer than usual.</summary>
internal static class AlarmRules
{
    // Night demand is about a fifth of the mean, so a rest can rightly be five times as long as usual.
    private const double UsualRests = 5;
    private const double LeastRestS = 12 * 3600;
    private const double LeastRestOnTariffS = 24 * 3600;
    private const double LongestRestS = 7 * 86_400;
    private const double UnknownRestS = 48 * 3600;

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        if (site.IsWetWell)
        {
            WetWellRules.Derive(work);
        }

        if (site.Control.IsPlanned)
        {
            Planning.PlanRules.Derive(work);
        }

        double highM = site.Control.HighLevelM ?? UsualHighLevelM(site, s);
        work.Set(ref s.SuctionAlarmMm, Mm(highM),
            $"From the file, or between the tank's highest working level and its overflow; 0 for none.");
        work.Set(ref s.NoPumpingS, (int)(site.Control.NoPumpingS ?? LongestUsualRestS(site, s)),
            $"From the file, or {UsualRests} usual rests and at least 12 h; 24 h with dear hours.");
        if (highM > site.Tank.DepthM)
        {
            work.Check(Verdict.Warn, "High level",
                $"The alarm at {highM:0.00} m is above the top of {site.Tank.Name}, so it is never raised.",
                "Give high_level as a depth of water.");
        }
    }

    private static double UsualHighLevelM(StationSite site, StationSettings s)
    {
        Tank tank = site.Tank;
        if (tank is not { Aquifer: null, Supply: null }
            || s.SensorLow[Channel.SuctionLevel] == s.SensorHigh[Channel.SuctionLevel])
        {
            return 0;
        }

        if (site.IsWetWell)
        {
            return WetWellRules.HighLevelM(site, s);
        }

        // A tank that the file shows full is a source that overflows by design.
        double workingM = Math.Max(s.SuctionHighMm, s.InletShutMm) / 1000.0;
        double alarmM = (workingM + tank.DepthM) / 2;
        return tank.LevelM < alarmM ? alarmM : 0;
    }

    private static double LongestUsualRestS(StationSite site, StationSettings s)
    {
        bool onSuction = s.Mode == ControlMode.SuctionLevel;
        Tank? followed = onSuction ? site.Tank : site.FarTank;
        double movingM3PerS = (followed?.InflowM3PerS - followed?.OutflowM3PerS ?? 0) * (onSuction ? 1 : -1);
        if (followed is null || movingM3PerS <= 0)
        {
            return UnknownRestS;
        }

        double cycleM3 = Math.Abs(s.StopLevelsMm[0] - s.StartLevelsMm[0]) / 1000.0 * followed.AreaM2;
        double leastS = s.TariffMinutes.Length > 0 || site.Control.IsPlanned ? LeastRestOnTariffS : LeastRestS;
        return Math.Clamp(UsualRests * cycleM3 / movingM3PerS, leastS, LongestRestS);
    }
}
