using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>How long the main takes to calm down after a trip, found by tripping it.</summary>
internal static class LockoutRules
{
    /// <summary>The share of the band that the swing left from before may take up when a pump starts, unless the start itself needs more.</summary>
    public const double CalmShare = 0.35;

    private const double LongestS = 4 * 3600;
    private const double ShortestS = 20;

    // The transducer's own noise, as a share of its span, must never pass for a swing.
    private const double NoiseShare = 0.003;

    public static void Derive(Derivation work, double calmShare = CalmShare)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        PumpingHydraulics hydraulics = site.Hydraulics!;
        double periodS = DerivePeriod(work);
        SensorRanges ranges = SensorRanges.Of(site);
        double swingM = Math.Max(2 * calmShare * hydraulics.BandM, (ranges.High[Channel.MainHead] - ranges.Low[Channel.MainHead]) / 1000.0 * NoiseShare);
        double calmS = TimeToCalmS(work, periodS, swingM, allTrip: false);
        calmS = site.Neighbours.Any() ? Math.Max(calmS, TimeToCalmS(work, periodS, swingM, allTrip: true)) : calmS;
        double rampS = StopRampS(site, s);
        string afterRamp = rampS > 0 ? ", after the soft starter's stop ramp" : "";
        work.Set(ref s.CalmSwingMm, Mm(swingM), $"What is left of a swing then takes up {calmShare:0 %} of the band, either way.");
        work.Set(ref s.MinLockoutMs, ScansMs(rampS + Math.Max(ShortestS, periodS)), $"One whole period, and at least {ShortestS} s{afterRamp}.");
        work.Set(ref s.LockoutMs, Math.Max(s.MinLockoutMs, ScansMs(rampS + 1.1 * calmS)),
            $"In the model, a trip at full duty takes {calmS:0} s to die down that far.");
        if (hydraulics.RingsQuickly)
        {
            work.Set(ref s.MinLockoutMs, s.LockoutMs, $"The whole lock-out: this main swings too quickly for its filtered transducer to prove it calm.");
        }
    }

    /// <summary>How long a soft starter drives its motor on after the controller has tripped it against an open valve.</summary>
    public static double StopRampS(StationSite site, StationSettings settings) =>
        site.Station?.Groups.Any(group => group is { Pumps.Starter: Starter.Soft, Valve: not null }) ?? false
            ? settings.RunUpMs / 1000.0
            : 0;

    // The station takes a head that stays low for over two periods after a stop for a burst. On a low lift, a sound main's
    // water runs on through the stopped pumps for far longer than its waves take, and keeps the head low all that time.
    private static double DerivePeriod(Derivation work)
    {
        const double ConfirmS = 10;
        const double Margin = 1.3;
        PumpingHydraulics hydraulics = work.Site.Hydraulics!;
        double swingS = Math.Max(2, 1.1 * hydraulics.PeriodS);
        double lowS = LongestLowS(work, swingS);
        double periodS = Math.Max(swingS, (Margin * lowS - ConfirmS) / 2);
        string runOn = periodS > swingS ? FormattableString.Invariant($" After a trip, the water runs on and keeps the head low for {lowS:0} s.") : "";
        work.Set(ref work.Settings.PeriodMs, ScansMs(periodS),
            $"The main's slowest swing takes {hydraulics.PeriodS:0.#} s; its wave's round trip is {hydraulics.RoundTripS:0.#} s.{runOn}");
        return periodS;
    }

    // With the least lift, which slows the water least.
    private static double LongestLowS(Derivation work, double swingS)
    {
        (SystemTransient water, TransientStation station) = Tripped(work.Site.AtLevels(work.Site.Tank.DepthM, 0));
        double lowM = (work.Settings.StaticLowMm - work.Settings.HeadToleranceMm) / 1000.0;
        (double sinceS, double longestS) = (0, 0);
        while (water.TimeS < LongestS && (water.TimeS < swingS || station.HeadM < lowM || IsRunningOn(work, station)))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            water.Advance(Plant.ScanS);
            sinceS = station.HeadM < lowM ? sinceS : water.TimeS;
            longestS = Math.Max(longestS, water.TimeS - sinceS);
        }

        return longestS;
    }

    private static double TimeToCalmS(Derivation work, double periodS, double swingM, bool allTrip)
    {
        (SystemTransient water, TransientStation station) = Tripped(work.Site, allTrip);
        while (water.TimeS < LongestS)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (double lowM, double highM) = (double.MaxValue, double.MinValue);
            for (double endS = water.TimeS + periodS; water.TimeS < endS;)
            {
                water.Advance(Plant.ScanS);
                (lowM, highM) = (Math.Min(lowM, station.HeadM), Math.Max(highM, station.HeadM));
            }

            bool narrow = highM - lowM <= swingM && Math.Abs(station.HeadM - work.Site.Hydraulics!.StaticHeadM) <= swingM;
            if (narrow && !IsRunningOn(work, station))
            {
                break;
            }
        }

        return water.TimeS;
    }

    // Where there is no lift, the water never stops.
    private static bool IsRunningOn(Derivation work, TransientStation station) =>
        station.PumpedFlowM3PerS > 0.05 * work.Site.Hydraulics!.DutyFlowM3PerS && work.Settings.StaticLowMm / 1000.0 > work.Site.Tank.TopM;

    private static (SystemTransient Water, TransientStation Station) Tripped(StationSite site, bool all = false)
    {
        var water = new SystemTransient(site.System, new TransientOptions
        {
            ScanS = Plant.ScanS,
            UnsteadyFriction = site.Hydraulics!.RingsQuickly,
            PumpsRunning = station => all || station.Name == site.Name ? station.Pumps.Duty : 0,
        });
        TransientStation station = water.Station(site.Name);
        foreach (TransientPump pump in site.System.Stations.SelectMany(each => water.Station(each.Name).Pumps))
        {
            pump.DriveSpeed = null;
        }

        return (water, station);
    }
}
