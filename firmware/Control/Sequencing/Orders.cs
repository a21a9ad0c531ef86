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

    /// <summary>Whether strokes wait for the water.</summary>
    public bool Paced;

    /// <summary>
    /// Whether a 4-20 mA meter gives <see cref="FlowMlPerS"/>, so that it is smooth enough to pace by.
    /// </summary>
    public bool Metered;

    /// <summary>The station's flow.</summary>
    public int FlowMlPerS;

    /// <summary>How much more that is than the strokes were shaped for.</summary>
    public int ExcessMlPerS;

    /// <summary>How much of the band the head would take up if a flow rose for another moment.</summary>
    public int RisePercent;

    /// <summary>The same if a flow fell.</summary>
    public int FallPercent;

    /// <summary>Whether any stroke has been held since the boot.</summary>
    public bool Held;

    /// <summary>Set by a pump whose stroke has been held for a good part of its time.</summary>
    public bool HeldForLong;

    /// <summary>Whether that has happened since the boot.</summary>
    public bool OffDesign;

    /// <summary>How many pumps delivered as the scan began.</summary>
    public int Delivering;

    /// <summary>A closing pump that is throttled more than this waits for a running one to be throttled too.</summary>
    public int PauseBelowProgress;

    /// <summary>The pace, in ‰ of the usual, at which a pump that cannot be stopped opens and the others close.</summary>
    public int RunawayPace = UsualPace;

    /// <summary>Whether the station's flow may rise no further.</summary>
    public bool FlowReached;

    /// <summary>The flow that the pumps of a closed zone are to pass together.</summary>
    public int ZoneFlowMlPerS;

    public int ZoneLiftMm;

    public int ZoneLeastSpeed;

    /// <summary>The sum of the delivering pumps' claims on that flow.</summary>
    public int ZoneWeights;
}
