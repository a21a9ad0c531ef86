using PumpController.Design.Drainage;

namespace PumpController.Design.Studies;

/// <summary>Storm ditches, the channel that they feed, and foul sewers.</summary>
public sealed record DrainageBrief(StormBrief? Storm = null, ChannelBrief? Channel = null, SewerBrief? Sewers = null);

/// <summary>The design storm, and the ditches that carry it.</summary>
/// <param name="RainMPerS">The a of Montana's law, i = a·t^b with t in minutes.</param>
public sealed record StormBrief(
    double RainMPerS, double RainExponent, double DurationS, double Runoff, Trapezoid Section, double Strickler, double MaxVelocityMPerS,
    IReadOnlyList<Ditch> Ditches);

/// <summary>A ditch.</summary>
/// <param name="AreaM2">The land that drains straight into it.</param>
/// <param name="DrainsTo">The next ditch, or a reach of the channel.</param>
/// <param name="DepthM">The depth that it is built for, if stated.</param>
public sealed record Ditch(string Name, double AreaM2, double Slope, string? DrainsTo = null, double? DepthM = null);

/// <summary>A lined channel, with its reaches from upstream.</summary>
/// <param name="InflowM3PerS">What enters at its head in the design storm.</param>
/// <param name="FloodM3PerS">The flood that it must pass, if known.</param>
public sealed record ChannelBrief(Trapezoid Section, double Strickler, double InflowM3PerS, double? FloodM3PerS, IReadOnlyList<ChannelReach> Reaches);

/// <summary>A reach of a channel.</summary>
/// <param name="FlowM3PerS">The flow that it is built for, if stated.</param>
/// <param name="DepthM">The depth of its lining, if stated.</param>
/// <param name="PlateM">The height of its regulating plates, if it has any.</param>
public sealed record ChannelReach(string Name, double LengthM, double FallM, double? FlowM3PerS = null, double? DepthM = null, double? PlateM = null);

/// <summary>A separate foul sewer network.</summary>
/// <param name="AllowanceMPerS">The water supplied on each square metre.</param>
public sealed record SewerBrief(
    double AllowanceMPerS, double PeakFactor, double ReturnShare, double Strickler, double MinBoreM, double MinSlope, double MinVelocityMPerS,
    IReadOnlyList<SewerReach> Reaches);

/// <summary>A length of sewer.</summary>
/// <param name="BoreM">Its bore, or null for the study to size it.</param>
/// <param name="InflowM3PerS">What enters it from outside the area.</param>
public sealed record SewerReach(string Name, double? BoreM, double Slope, double AreaM2 = 0, double InflowM3PerS = 0, string? DrainsTo = null);
