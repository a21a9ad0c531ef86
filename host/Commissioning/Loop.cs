using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>What each analogue channel measures, in the terms of a system file and of a technician.</summary>
internal static class Loop
{
    /// <summary>The first pump's channel for any pump's, else the channel itself.</summary>
    public static int Kind(int channel) => channel < Channel.PumpHead ? channel : Channel.PumpHead + (channel - Channel.PumpHead) % Channel.PerPump;

    public static int Of(int kind, int pump) => kind + pump * Channel.PerPump;

    public static Phrase Name(int channel) => Words.OfChannel(channel);

    /// <summary>The firmware's units in one SI unit.</summary>
    public static double Scale(int channel) => Kind(channel) switch
    {
        Channel.Flow => 1e6,
        Channel.ValvePosition => Limits.FullTravel,
        _ => 1000,
    };

    /// <summary>The unit that a technician reads it in, and how many of those make one SI unit.</summary>
    public static (string Unit, double PerSI) Shown(int channel) => Kind(channel) switch
    {
        Channel.Flow => ("l/s", 1000),
        Channel.VesselAir or Channel.MotorCurrent or Channel.ValvePosition => ("%", 100),
        _ => ("m", 1),
    };

    public static bool IsPressure(int channel) => Kind(channel) is Channel.SuctionHead or Channel.MainHead or Channel.PumpHead;

    /// <summary>The level that its gauge pressure is counted from; zero for what is not a pressure.</summary>
    public static double DatumM(StationSite site, int channel) =>
        !IsPressure(channel) ? 0 : channel == Channel.MainHead ? site.Main.Profile.At(0) : site.Station!.AxisM;

    /// <summary>Its range as a system file would state it, or null if it is not fitted.</summary>
    public static LoopRange? Range(StationSite site, SensorRanges ranges, int channel) => ranges.Low[channel] == ranges.High[channel] ? null
        : new LoopRange(ranges.Low[channel] / Scale(channel) - DatumM(site, channel), ranges.High[channel] / Scale(channel) - DatumM(site, channel));

    /// <summary>Its key under sensors, or null where the range is fixed.</summary>
    public static string? Key(int channel) => Kind(channel) switch
    {
        Channel.SuctionLevel => "suction_level",
        Channel.SuctionHead => "suction_pressure",
        Channel.MainHead => "main_pressure",
        Channel.Flow => "flow",
        Channel.FarLevel => "far_level",
        Channel.PumpHead => $"p{(channel - Channel.PumpHead) / Channel.PerPump + 1}_pressure",
        _ => null,
    };
}
