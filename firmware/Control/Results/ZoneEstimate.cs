namespace PumpController.Control.Results;

/// <summary>The pressure and the demand of a closed zone.</summary>
internal sealed class ZoneEstimate
{
    /// <summary>What each pump passes at full speed against the set point.</summary>
    public readonly int[] CapacityMlPerS;

    /// <summary>The least that each may pass for long against the set point.</summary>
    public readonly int[] LeastMlPerS;

    /// <summary>Whether a transducer shows <see cref="HeadMm"/>. If none does, that is the set point.</summary>
    public bool HeadKnown;

    public int HeadMm;

    /// <summary>The water that the vessel gives for each metre that the head falls.</summary>
    public int StorageMlPerM;

    /// <summary>What the zone draws: what the pumps pass, less what the vessel takes.</summary>
    public int DemandMlPerS;

    /// <summary>The part of that which the vessel gives.</summary>
    public int FromVesselMlPerS;

    /// <summary>The least that the running pumps pass by their curves, if they are sound.</summary>
    public int CurveLowMlPerS;

    /// <summary>Whether the pumps are to pass nothing for a moment, so that the head's fall shows the demand.</summary>
    public bool DropTesting;

    /// <summary>Whether the demand has been shown to be too small for the pumps that run.</summary>
    public bool DemandTooSmall;

    /// <summary>
    /// Whether the vessel holds so little water that the head must be low, whatever a transducer says.
    /// </summary>
    public bool VesselLow;

    /// <summary>A bit for each pump that lifts far less than its curve gives, while the head is low.</summary>
    public int WeakPumps;

    public ZoneEstimate(int pumpCount)
    {
        CapacityMlPerS = new int[pumpCount];
        LeastMlPerS = new int[pumpCount];
    }
}
