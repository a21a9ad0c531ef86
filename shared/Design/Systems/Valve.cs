namespace PumpController.Design.Systems;

/// <summary>The shape of a valve, which sets how its loss follows its travel.</summary>
public enum ValveKind
{
    /// <summary>A disc that turns through 90°.</summary>
    Butterfly,

    /// <summary>A gate that slides across a round bore.</summary>
    Gate,

    /// <summary>A plug that lifts off a seat.</summary>
    Globe,

    /// <summary>Flow area in proportion to travel.</summary>
    Linear,

    /// <summary>A full-bore ball that turns through 90°.</summary>
    Ball,
}

/// <summary>A motorised valve.</summary>
/// <param name="LossOpen">Its loss coefficient when fully open, on the velocity in its bore.</param>
/// <param name="StrokeS">Its travel time at full speed.</param>
public sealed record Valve(ValveKind Kind, double BoreM, double LossOpen, double StrokeS)
{
    /// <summary>The shortest pulse that its actuator takes.</summary>
    public double MinPulseS { get; init; } = 0.3;

    /// <summary>The shortest rest between pulses.</summary>
    public double MinRestS { get; init; } = 0.5;

    /// <summary>The part of each pulse that passes before it moves.</summary>
    public double DeadTimeS { get; init; } = 0.1;

    /// <summary>The pulses that its actuator may take in an hour.</summary>
    public int StartsPerHour { get; init; } = 1200;
}
