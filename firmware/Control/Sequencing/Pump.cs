using PumpController.Control.Protection;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>The state of one pump, which duty, protection and sequence share.</summary>
internal sealed class Pump
{
    public readonly int Index;
    public readonly FaultSet Faults;
    public readonly PumpWatch Watch;
    public readonly RetainedPump Retained;
    public readonly ValveDriver? Valve;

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

    /// <summary>How far along its stroke it is, of <see cref="StrokeTable.Full"/>.</summary>
    public int Progress;

    /// <summary>The progress beyond which it is not to open.</summary>
    public int Cap = StrokeTable.Full;

    public int FlowMlPerS;

    /// <summary>What its own limits allow its flow to do; see <see cref="FlowLimiter"/>.</summary>
    public int Trim = FlowLimiter.Raise;

    public PumpMode Mode;
    public bool RemoteRun;
    public bool Exercising;

    /// <summary>Whether a commissioning test asks for it, and up to what progress.</summary>
    public bool Testing;
    public int TestCap;

    /// <summary>Whether a commissioning test holds its valve open while it rests.</summary>
    public bool TestingValve;

    /// <summary>Whether duty wants it to run, and protection lets it.</summary>
    public bool Wanted;

    /// <summary>Why it is wanted, or why not.</summary>
    public Reason Why = Reason.NoDemand;

    /// <summary>Why it has not started although it is wanted, or None.</summary>
    public Reason Refusal;

    /// <summary>Whether its motor runs on a welded contactor, and is being brought to a stop by other means.</summary>
    public bool Runaway;

    public bool ClosingOnReverseFlow;

    public Pump(Context context, int index, long disabledFaults)
    {
        StationSettings settings = context.Settings;
        Index = index;
        Retained = context.Retained.Pumps[index];
        Faults = new FaultSet(context, index, Retained.Latches, (long)settings.PumpLatches << Protocol.Faults.FirstPumpBit, disabledFaults);
        Watch = new PumpWatch(context, this);
        if (settings.ValveStrokeMs > 0)
        {
            Valve = new ValveDriver(
                settings.ValveStrokeMs, settings.ValvePulseMs, settings.ValveRestMs, settings.ValveDeadMs, settings.ValveStartsPerHour,
                context.Sensors.Loops[Channel.ValvePosition + index * Channel.PerPump], Limits.FullTravel);
        }
    }

    /// <summary>A flow of its rated curve, at the speed asked of it.</summary>
    public int AtItsSpeed(int ratedMlPerS) => Speed == Limits.FullTravel ? ratedMlPerS : IntMath.Scale(ratedMlPerS, Speed, Limits.FullTravel);

    /// <summary>Runs its timers and its hour counter.</summary>
    /// <param name="seconds">The whole seconds that the station's clock has just moved.</param>
    public void Count(int elapsedMs, int seconds, int clockS)
    {
        if (MotorOn)
        {
            OnMs = OnMs < IntMath.ForeverMs ? OnMs + elapsedMs : OnMs;
            OnS += seconds;
            OffMs = RestMs = 0;
            Retained.RunS += seconds;
            Retained.LastRunClockS = clockS;
        }
        else
        {
            OnMs = OnS = 0;
            OffMs = OffMs < IntMath.ForeverMs ? OffMs + elapsedMs : OffMs;
            RestMs = Watch.Reversed ? 0 : RestMs < IntMath.ForeverMs ? RestMs + elapsedMs : RestMs;
        }
    }
}
