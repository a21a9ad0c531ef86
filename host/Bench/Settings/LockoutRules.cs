using PumpController.Design.Surge;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>How long the main takes to calm down after a trip, found by tripping it.</summary>
internal static class LockoutRules
{
    /// <summary>The share of the band that the swing left from before may take up when a pump starts.</summary>
    public const double CalmShare = 0.35;

    private const double LongestS = 4 * 3600;

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        PumpingHydraulics hydraulics = site.Hydraulics!;
        double periodS = Math.Max(2, 1.1 * hydraulics.PeriodS);

        // The transducer's own noise must never pass for a swing.
        SensorRanges ranges = SensorRanges.Of(site);
        double swingM = Math.Max(2 * CalmShare * hydraulics.BandM, (ranges.High[Channel.MainHead] - ranges.Low[Channel.MainHead]) / 1000.0 * 0.003);
        double calmS = TimeToCalmS(work, periodS, swingM);
        work.Set(ref s.PeriodMs, ScansMs(periodS), $"The main's slowest swing takes {hydraulics.PeriodS:0.#} s; its wave's round trip is {hydraulics.RoundTripS:0.#} s.");
        work.Set(ref s.CalmSwingMm, Mm(swingM), $"What is left of a swing then takes up {CalmShare:0 %} of the band, either way.");
        work.Set(ref s.MinLockoutMs, ScansMs(Math.Max(20, periodS)), $"One whole period, and at least 20 s.");
        work.Set(ref s.LockoutMs, ScansMs(Math.Max(Math.Max(20, periodS), 1.1 * calmS)), $"In the model, a trip at full duty takes {calmS:0} s to die down that far.");
    }

    private static double TimeToCalmS(Derivation work, double periodS, double swingM)
    {
        StationSite site = work.Site;
        var water = new SystemTransient(site.System, new TransientOptions { ScanS = Plant.ScanS, PumpsRunning = station => station.Name == site.Name ? station.Pumps.Duty : 0 });
        TransientStation station = water.Station(site.Name);
        foreach (TransientPump pump in station.Pumps)
        {
            pump.DriveSpeed = null;
        }

        while (water.TimeS < LongestS)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (double lowM, double highM) = (double.MaxValue, double.MinValue);
            for (double endS = water.TimeS + periodS; water.TimeS < endS;)
            {
                water.Advance(Plant.ScanS);
                (lowM, highM) = (Math.Min(lowM, station.HeadM), Math.Max(highM, station.HeadM));
            }

            if (highM - lowM <= swingM && Math.Abs(station.HeadM - site.Hydraulics!.StaticHeadM) <= swingM)
            {
                break;
            }
        }

        return water.TimeS;
    }
}
