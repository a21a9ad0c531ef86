namespace PumpController.Control.Sensing;

/// <summary>A value that the host passes on from another station. It ages on this station's own clock.</summary>
internal sealed class RelayedValue
{
    public int Value;
    public int AgeMs = IntMath.ForeverMs;

    /// <summary>Makes it older, and returns its age. Call it once in every scan.</summary>
    public int Age(int elapsedMs) => AgeMs = IntMath.Timed(AgeMs, true, elapsedMs);
}
