namespace PumpController.Control.Sensing;

/// <summary>A value that the host passes on from another station. It ages on this station's own clock.</summary>
internal sealed class RelayedValue
{
    public int Value;
    public int AgeMs = IntMath.ForeverMs;

    public bool IsFresh(int elapsedMs, int maxAgeMs)
    {
        AgeMs = IntMath.Timed(AgeMs, true, elapsedMs);
        return AgeMs <= maxAgeMs;
    }
}
