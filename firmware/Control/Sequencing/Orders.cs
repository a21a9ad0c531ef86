using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>What the sequencer tells all its pumps in this scan.</summary>
internal sealed class Orders
{
    public const int UsualPace = 1000;

    /// <summary>The fault that cuts every motor at once, or None.</summary>
    public Reason Trip;

    /// <summary>Whether every pump is to close now, without waiting its turn.</summary>
    public bool Together;

    /// <summary>Whether a stop is not to wait for the wave of the move before it.</summary>
    public bool SkipStagger;

    /// <summary>Whether the actuators have power and may move.</summary>
    public bool ValvesFree;

    /// <summary>Whether strokes are to be slow, because the vessel lacks air or the main is filling.</summary>
    public bool Cautious;

    /// <summary>How many pumps delivered as the scan began.</summary>
    public int Delivering;

    /// <summary>A closing pump that is throttled more than this waits for a running one to be throttled too.</summary>
    public int PauseBelowProgress;

    /// <summary>The pace, in ‰ of the usual, at which a pump that cannot be stopped opens and the others close.</summary>
    public int RunawayPace = UsualPace;

    /// <summary>Whether the station's flow may rise no further.</summary>
    public bool FlowReached;
}
