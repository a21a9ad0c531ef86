using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>Where each pump and valve is in its sequence, and the outputs proposed. Sequencing writes it.</summary>
internal sealed class Motion
{
    public readonly PumpMotion[] Pumps;
    public readonly ValveCommand? Inlet;

    /// <summary>What goes to the relays and drives, if the guard lets it.</summary>
    public readonly StationOutputs Proposed = new();

    /// <summary>A bit for each pump that is at the step Starting.</summary>
    public int StartingPumps;

    /// <summary>A bit for each pump that is starting, opening, closing or stopping.</summary>
    public int MovingPumps;

    /// <summary>The flow that the drives of a closed zone have been asked for.</summary>
    public int CommandedMlPerS;

    /// <summary>Whether a motor or the line was cut in this scan, so that the main surges.</summary>
    public bool Cut;

    /// <summary>Whether a test has stepped a pump's flow since this scan.</summary>
    public bool Stepped;

    /// <summary>Whether any stroke has been held for the water under these settings.</summary>
    public bool HasHeld;

    /// <summary>Whether a stroke has been held for so long that the settings cannot fit the plant.</summary>
    public bool HeldForLong;

    public bool LineClosed;
    public bool CompressorOn;

    /// <summary>Whether the inlet valve has yet to reach the end that it is going to.</summary>
    public bool InletMoving;

    public Motion(PumpMotion[] pumps, ValveCommand? inlet)
    {
        Pumps = pumps;
        Inlet = inlet;
        InletMoving = inlet != null;
    }
}

/// <summary>Where one pump is in its sequence.</summary>
internal sealed class PumpMotion
{
    /// <summary>The <see cref="Progress"/> at full flow.</summary>
    public const int FullProgress = 1_000_000;

    /// <summary>The progress from one point of a stroke's table to the next.</summary>
    public const int ProgressStep = FullProgress / (Limits.StrokePoints - 1);

    public readonly ValveCommand? Valve;

    /// <summary>A pump boots as if it had just tripped.</summary>
    public PumpStep Step = PumpStep.Securing;

    public int StepMs;

    /// <summary>Whether it is opening, running or closing.</summary>
    public bool Delivering;

    public bool MotorOn;
    public int OnMs;
    public int OnS;
    public int OffMs;

    /// <summary>The time since it last turned, either way.</summary>
    public int RestMs;

    /// <summary>The speed asked of it, of <see cref="Limits.FullTravel"/>.</summary>
    public int Speed;

    /// <summary>How far along its stroke it is. A stroke is shaped so that the flow follows this evenly.</summary>
    public int Progress;

    /// <summary>Whose stroke table it follows: that of the first, second... pump to deliver.</summary>
    public int Stage = 1;

    /// <summary>The progress beyond which it is not to open.</summary>
    public int Cap = FullProgress;

    /// <summary>Why it has not started although it is wanted, or None.</summary>
    public Reason Refusal;

    /// <summary>Whether its time to prove its pressure has run out.</summary>
    public bool FailedToProve;

    /// <summary>Whether its motor runs on a welded contactor, and is being brought to a stop by other means.</summary>
    public bool Runaway;

    public bool ClosingOnReverseFlow;

    public PumpMotion(ValveCommand? valve) => Valve = valve;

    /// <summary>A flow of its rated curve, at the speed asked of it.</summary>
    public int AtItsSpeed(int ratedMlPerS) =>
        Speed == Limits.FullTravel ? ratedMlPerS : (int)((long)ratedMlPerS * Speed / Limits.FullTravel);
}

/// <summary>What one valve's actuator is told to do.</summary>
internal class ValveCommand
{
    /// <summary>+1 for the open relay, -1 for the close relay, else 0.</summary>
    public int Direction;

    /// <summary>Whether it has been driven so far beyond its end, with no sign of arriving, that it is stuck.</summary>
    public bool Overdue;

    /// <summary>The actuator starts that are left for this hour.</summary>
    public int StartsLeft;
}
