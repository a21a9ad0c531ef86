namespace PumpController.Protocol;

/// <summary>Unfiltered head and flow from before until after a trip. It shares its identity with the event that set it off.</summary>
public sealed class Recording
{
    public const int Capacity = 600;

    /// <summary>Stands for a sample that the sensor did not give.</summary>
    public const int Missing = int.MinValue;

    public readonly int[] MainHeadMm = new int[Capacity];
    public readonly int[] FlowMlPerS = new int[Capacity];

    /// <summary>How much later than its place in the series each sample was really taken; negative if earlier.</summary>
    public readonly short[] HeadLateMs = new short[Capacity];
    public readonly short[] FlowLateMs = new short[Capacity];

    public int BootId;
    public int Sequence;

    /// <summary>The wall clock at the trigger, or 0 if the station did not know it.</summary>
    public long UtcMs;

    public Reason Cause;

    /// <summary>How many pumps were delivering just before.</summary>
    public int PumpsRunning;

    public int IntervalMs;

    /// <summary>The index of the first sample after the trigger.</summary>
    public int TriggerIndex;

    public int Count;
}
