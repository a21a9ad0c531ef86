using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What each of a site's loops reads at 4 mA and at 20 mA, in the firmware's units. The two are equal where none is fitted.</summary>
public sealed record SensorRanges(int[] Low, int[] High)
{
    // One bar, in metres of water, and the preferred numbers in which transmitters are sold.
    private const double BarM = 10.197;
    private static readonly double[] Series = [1, 1.6, 2.5, 4, 6];

    /// <summary>The ranges that the file states, and for the rest the standard range that covers what the sensor can see.</summary>
    public static SensorRanges Of(StationSite site)
    {
        var ranges = new SensorRanges(new int[Channel.Count], new int[Channel.Count]);
        void Fit(bool fitted, int channel, double at4, double at20, double datum = 0, double scale = 1000)
        {
            LoopRange range = site.Control.Ranges.GetValueOrDefault(channel, new LoopRange(at4, at20));
            ranges.Low[channel] = fitted ? (int)Math.Round((datum + range.At4MilliA) * scale) : 0;
            ranges.High[channel] = fitted ? (int)Math.Round((datum + range.At20MilliA) * scale) : 0;
        }

        Fit(site.Has(Instrument.SuctionLevel), Channel.SuctionLevel, 0, Standard(site.Tank.DepthM * 1.05));
        if (site is not { Station: { } station, Hydraulics: { } hydraulics })
        {
            return ranges;
        }

        double Gauge(double headM) => BarM * Standard(Math.Max(headM, 5) / BarM);
        double topM = site.Tank.FloorM + site.Tank.DepthM;
        double highestM = Math.Max(topM + station.Groups.Max(group => group.Pumps.Curve.ShutoffHeadM),
            hydraulics.DutyHeadM + hydraulics.JoukowskyM / 2);
        double mainLevelM = site.Main.Profile.At(0);
        double flowM3PerS = Standard(hydraulics.DutyFlowM3PerS * (site.Zone is null ? 2 : 1.25));
        if (site.Zone is not null)
        {
            // A vessel keeps the head near its set point, and a narrow range holds it more closely.
            highestM = Math.Max(hydraulics.DutyHeadM + 15, hydraulics.ShutoffHeadM);
        }

        Fit(site.Has(Instrument.SuctionPressure), Channel.SuctionHead, -BarM, Gauge(1.2 * (topM - station.AxisM)), station.AxisM);
        Fit(site.Has(Instrument.MainPressure), Channel.MainHead, -BarM, Gauge(1.15 * (highestM - mainLevelM)), mainLevelM);
        Fit(site.Has(Instrument.Flow), Channel.Flow, -flowM3PerS / 4, flowM3PerS, scale: 1e6);
        bool farProbe = site.FarTank is not null && site.Control.FarSource == FarLevelSource.Probe;
        Fit(farProbe, Channel.FarLevel, 0, Standard((site.FarTank?.DepthM ?? 0) * 1.05));
        Fit(site.Has(Instrument.VesselLevel), Channel.VesselAir, 1, 0);
        for (int offset = 0; offset < station.Pumps.Count * Channel.PerPump; offset += Channel.PerPump)
        {
            Fit(site.Has(Instrument.PumpPressure), Channel.PumpHead + offset, -BarM, Gauge(1.15 * (highestM - station.AxisM)), station.AxisM);
            Fit(site.Has(Instrument.MotorCurrent), Channel.MotorCurrent + offset, 0, 2);
            bool hasValve = station.GroupOf(offset / Channel.PerPump).Valve is not null;
            Fit(hasValve && site.Has(Instrument.ValvePosition), Channel.ValvePosition + offset, 0, 1,
                scale: Limits.FullTravel);
        }

        return ranges;
    }

    /// <summary>The ranges that the settings ask for, except where the site states a transmitter's own.</summary>
    public static SensorRanges AsInstalled(StationSite site, StationSettings settings)
    {
        SensorRanges stated = Of(site);
        int[] Pick(int[] own, int[] asked) => [.. asked.Select((value, channel) => site.Control.Ranges.ContainsKey(channel) ? own[channel] : value)];
        return new SensorRanges(Pick(stated.Low, settings.SensorLow), Pick(stated.High, settings.SensorHigh));
    }

    /// <summary>The most that a level, pressure or flow transmitter sees in ordinary running, in SI units and as a system file states its range.</summary>
    internal static double MustReach(StationSite site, int channel) => channel switch
    {
        Channel.SuctionLevel => site.Tank.Aquifer is { } aquifer ? aquifer.DynamicLevelM - site.Tank.FloorM : site.Tank.DepthM,
        Channel.SuctionHead => site.Tank.TopM - site.Station!.AxisM,
        Channel.MainHead when site.Zone is not null => site.Hydraulics!.DutyHeadM + 15 - site.Main.Profile.At(0),
        Channel.MainHead => site.Hydraulics!.DutyHeadM + site.Hydraulics.BandM - site.Main.Profile.At(0),
        Channel.Flow => 1.1 * site.Hydraulics!.DutyFlowM3PerS,
        Channel.FarLevel => site.FarTank?.DepthM ?? 0,
        _ => site.Hydraulics!.ShutoffHeadM - site.Station!.AxisM,
    };

    /// <summary>A motor's rated output: as stated, or 15 % over the most that its pump draws.</summary>
    public static double MotorPowerW(PumpSet pumps) =>
        pumps.MotorPowerW ?? 1.15 * pumps.Curve.Head.X.Max(flowM3PerS => pumps.Curve.PowerW(flowM3PerS));

    /// <summary>A motor's current over its rated current, at a share of its rated torque. It magnetises with 30 %.</summary>
    public static double CurrentShare(double torqueShare) => Math.Sqrt(0.09 + 0.91 * torqueShare * torqueShare);

    private static double Standard(double least)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(least, 1e-4))));
        return Series.Append(10).Select(step => step * decade).First(size => size >= least);
    }
}
