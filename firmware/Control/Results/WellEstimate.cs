using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>The water in a wet well, by its floats and by how its level moves. Estimation writes it.</summary>
internal sealed class WellEstimate
{
    /// <summary>What each pump passes when it runs alone, or -1 until that is known.</summary>
    public readonly int[] CapacitiesMlPerS = new int[Limits.MaxPumps];

    /// <summary>Whether the high float is lifted, and has not been found wrong.</summary>
    public bool AboveHighFloat;

    /// <summary>
    /// Whether the floats show water to pump. That is so from when the high float lifts, until the pumps could have
    /// drawn the well down to its stop level with no inflow.
    /// </summary>
    public bool OnFloats;

    /// <summary>Whether the low float shows no water, against both the probe and the high float.</summary>
    public bool LowFloatWrong;

    /// <summary>Whether the floats contradict the probe, so that it is set aside.</summary>
    public bool ProbeOverruled;

    /// <summary>Whether any of the three contradicts another.</summary>
    public bool Disagrees;

    /// <summary>What enters the well, or -1 until that is known.</summary>
    public int InflowMlPerS = -1;

    public bool Spilling;

    public WellEstimate()
    {
        for (int i = 0; i < CapacitiesMlPerS.Length; i++)
        {
            CapacitiesMlPerS[i] = -1;
        }
    }
}
