using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>What the station as a whole lets its pumps do in this scan.</summary>
internal sealed class Orders
{
    /// <summary>The fault that cuts every motor at once, or None.</summary>
    public Reason Trip;

    /// <summary>Whether every pump is to close now, without waiting its turn: there is no surge band left to keep.</summary>
    public bool Together;

    /// <summary>Whether a stop is not to wait out the stagger, because a trip would come first.</summary>
    public bool Hurry;

    /// <summary>Whether the actuators have power and may move.</summary>
    public bool ValvesFree;

    /// <summary>Whether strokes are to be slow, because the vessel lacks air or the main is filling.</summary>
    public bool Cautious;

    /// <summary>While the main is filling, the head that it stands at over the suction; otherwise -1.</summary>
    public int FillingLiftMm;

    /// <summary>A closing pump that is throttled more than this waits, because a running one is being throttled to protect it.</summary>
    public int PauseBelowProgress;

    /// <summary>The pace, over the usual one, at which a pump that cannot be stopped opens and the others close.</summary>
    public int HastePermille = 1000;

    /// <summary>Whether the station's flow may rise no further.</summary>
    public bool FlowReached;
}
