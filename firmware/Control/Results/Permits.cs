using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>What the faults and limits leave the station free to do. The Faults stage writes it.</summary>
internal sealed class Permits
{
    public readonly ActiveFaults Faults;
    public readonly PumpPermit[] Pumps;
    public readonly FlowPermit Flow = new();

    /// <summary>The fault that cuts every motor at once, or None.</summary>
    public Reason Trip;

    /// <summary>A bit for each pump that a fault of its own trips.</summary>
    public int TrippedPumps;

    public bool AnyOutOfService;

    /// <summary>Why no pump may run, or None.</summary>
    public Reason Refusal;

    /// <summary>Whether an emergency run is on, so that a pump at Hand has a refusal of its own.</summary>
    public bool EmergencyRun;

    /// <summary>Whether every pump is to close now, without waiting its turn.</summary>
    public bool StopTogether;

    /// <summary>Whether a stop is not to wait out the stagger, because a trip would come first.</summary>
    public bool SkipStagger;

    /// <summary>Whether the line contactor must be open now.</summary>
    public bool OpenLine;

    /// <summary>Whether it must open as soon as the pumps have stopped.</summary>
    public bool OpenLineAfterStop;

    /// <summary>Whether there is no fault or alarm at all.</summary>
    public bool Healthy;

    /// <summary>The most pumps that may run.</summary>
    public int PumpsAllowed;

    /// <summary>Why no more may.</summary>
    public Reason PumpsLimit;

    public Permits(ActiveFaults faults, PumpPermit[] pumps)
    {
        Faults = faults;
        Pumps = pumps;
    }

    /// <summary>Why a pump in that mode may not run at all, or None.</summary>
    public Reason RefusesRun(PumpPermit pump, PumpMode mode)
    {
        if (EmergencyRun && mode == PumpMode.Hand)
        {
            return pump.EmergencyRefusal;
        }

        if (pump.OutOfService)
        {
            return pump.Faults.First;
        }

        if (Refusal != Reason.None)
        {
            return Refusal;
        }

        return mode == PumpMode.Off ? Reason.SelectorOff
            : mode == PumpMode.RemoteStop ? Reason.RemoteStop
            : Reason.None;
    }
}

/// <summary>What one pump's own faults and limits leave it free to do.</summary>
internal sealed class PumpPermit
{
    public readonly ActiveFaults Faults;

    /// <summary>Its own fault that cuts its motor at once, or None.</summary>
    public Reason Trip;

    public bool OutOfService;

    /// <summary>Why it may not run even in an emergency run, or None.</summary>
    public Reason EmergencyRefusal;

    /// <summary>What its flow may do, as a <see cref="Trim"/>.</summary>
    public int Trim = Results.Trim.Raise;

    public PumpPermit(ActiveFaults faults) => Faults = faults;
}

/// <summary>What the station's flow may do.</summary>
internal sealed class FlowPermit
{
    /// <summary>As a <see cref="Results.Trim"/>.</summary>
    public int Trim = Results.Trim.Raise;

    /// <summary>The pump flow below which <see cref="Trim"/> lowers no further.</summary>
    public int FloorMlPerS;

    /// <summary>The limit on the station's flow, or 0.</summary>
    public int LimitMlPerS;

    /// <summary>What sets that limit.</summary>
    public Reason LimitedBy;

    /// <summary>The pumps that the limit has use for.</summary>
    public int PumpsUseful;

    /// <summary>Why the flow is held down just now, or None.</summary>
    public Reason HeldDownBy;
}

/// <summary>How fast a flow is to change, on a scale from <see cref="Lower"/> to <see cref="Raise"/>.</summary>
internal static class Trim
{
    public const int Lower = -1000;
    public const int Hold = 0;
    public const int Raise = 1000;
}

/// <summary>The faults and alarms that stand, of the station or of one pump. Each mask is as in Faults.</summary>
internal class ActiveFaults
{
    public long Active;

    /// <summary>Those whose cause is still there.</summary>
    public long Present;

    /// <summary>The fault that came first of those that stop pumps, until all of them have gone.</summary>
    public Reason First;

    public bool Has(Reason fault) => (Active >> (int)fault & 1) != 0;
}
