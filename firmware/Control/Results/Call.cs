using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>How much water is wanted. Demand writes it.</summary>
internal sealed class Call
{
    /// <summary>How many pumps are called for, before any limit.</summary>
    public int Pumps;

    /// <summary>Whether a jockey pump would do in place of the one that is called for.</summary>
    public bool Jockey { get; set; }

    /// <summary>Who calls them.</summary>
    public Reason Why;

    /// <summary>Why none is called, when none is.</summary>
    public Reason WhyIdle;

    /// <summary>How the flow should change to reach a set point, as a <see cref="Results.Trim"/>.</summary>
    public int Trim = Results.Trim.Raise;

    /// <summary>The flow that would hold a closed zone's head. Below zero, the check valves are to be shut.</summary>
    public int FlowMlPerS;

    /// <summary>The rise against which that flow is to pass.</summary>
    public int LiftMm;

    /// <summary>Whether the pumps are to turn fast enough for their currents to show that they are not dry.</summary>
    public bool Proving;

    /// <summary>Whether hands may be in the plant, so that nothing may start by itself.</summary>
    public bool HandsInPlant;

    /// <summary>The plan that is being followed, or 0.</summary>
    public int PlanId;

    /// <summary>While there is one, the levels that stand in for the settings' own.</summary>
    public int[]? PlannedStartsMm;

    public int[]? PlannedStopsMm;
}
