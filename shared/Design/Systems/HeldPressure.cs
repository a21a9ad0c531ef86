namespace PumpController.Design.Systems;

/// <summary>The head that a station's drives hold in a closed zone.</summary>
/// <param name="HeadM">At the station's header and above datum, at the zone's peak demand.</param>
public sealed record HeldPressure(double HeadM)
{
    /// <summary>
    /// How much less is held with no demand. The fall goes with the square of the flow, as friction does.
    /// </summary>
    public double FallM { get; init; }

    /// <summary>The demand from which the whole head is held.</summary>
    public double PeakM3PerS { get; init; }

    /// <summary>How far the head falls below its set point before a sleeping station wakes.</summary>
    public double WakeM { get; init; } = 2;

    /// <summary>
    /// How far it is raised before the station sleeps, or null for as little as keeps the starts per hour.
    /// </summary>
    public double? BoostM { get; init; }

    /// <summary>The head that is held at a demand.</summary>
    public double HeadAt(double demandM3PerS) =>
        FallM > 0 ? HeadM - FallM * (1 - Math.Pow(Math.Clamp(demandM3PerS / PeakM3PerS, 0, 1), 2)) : HeadM;
}
