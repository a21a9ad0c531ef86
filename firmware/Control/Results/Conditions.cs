using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>What is wrong just now. Detection writes it; what follows from it is for the fault table to say.</summary>
internal sealed class Conditions
{
    public readonly PumpConditions[] Pumps;

    /// <summary>The station's faults and alarms whose cause is present, as a <see cref="Faults"/> mask.</summary>
    public long Present;

    /// <summary>Whether the actuators have power and may move.</summary>
    public bool ActuatorsFree;

    /// <summary>The most pumps that the suction can feed.</summary>
    public int PumpsFed = Limits.MaxPumps;

    /// <summary>Whether the NPSH margin has run out lately, so that a start needs margin to spare.</summary>
    public bool NpshWasShort;

    /// <summary>Whether the main's head is above the system curve.</summary>
    public bool HeadHigh;

    /// <summary>Whether the main is shut at its far end. With a float valve there, that is a full tank.</summary>
    public bool OutletShut;

    /// <summary>Whether the main has drained, and is not full again.</summary>
    public bool Filling;

    /// <summary>Whether the head at rest is low, but has not been for long enough to show a drained main.</summary>
    public bool MayBeDrained;

    /// <summary>Whether the air vessel cannot be counted on.</summary>
    public bool AirLost;

    /// <summary>Whether the vessel is short of air, and it is safe to add some.</summary>
    public bool AirWanted;

    public bool FarTankFull;

    /// <summary>Whether nothing shows the far tank's level, so that only a trial run can tell if it is full.</summary>
    public bool OnTrials;

    /// <summary>The wait before the next trial run.</summary>
    public int TrialInMs;

    /// <summary>Why the far end can take no water, or None.</summary>
    public Reason FarRefusal;

    /// <summary>During an emergency run: the faults that only a failed instrument is behind, as a mask.</summary>
    public long Passable;

    /// <summary>During an emergency run: why sound instruments say that the far end can take no water.</summary>
    public Reason SoundFarRefusal;

    /// <summary>A bit for each spare contact that is active, by its point.</summary>
    public int ActiveContacts;

    /// <summary>A bit for each pump whose start a spare contact holds off.</summary>
    public int HeldPumps;

    public Conditions(int pumpCount)
    {
        Pumps = new PumpConditions[pumpCount];
        for (int i = 0; i < pumpCount; i++)
        {
            Pumps[i] = new PumpConditions();
        }
    }

    public void Report(Reason fault) => Present |= 1L << (int)fault;
}

/// <summary>What is wrong with one pump.</summary>
internal sealed class PumpConditions
{
    /// <summary>Its faults and alarms whose cause is present, as a <see cref="Faults"/> mask.</summary>
    public long Present;

    /// <summary>Whether an instrument shows that it makes its pressure.</summary>
    public bool Proved;

    /// <summary>Whether it makes nearly its shut-off head, or nothing shows that it does not.</summary>
    public bool NearShutoff;

    /// <summary>Whether its motor draws more than a dry pump's would at full speed.</summary>
    public bool HoldsWater;

    /// <summary>Whether it should deliver but seems to move no water, confirmed or not.</summary>
    public bool MayBeDry;

    /// <summary>How long it has been near or below its minimum flow.</summary>
    public int LowFlowMs;

    /// <summary>Whether it has had all the time below minimum flow that it may.</summary>
    public bool LowFlowSpent;

    /// <summary>Whether it has had that time against a high head, so that the outlet is to blame.</summary>
    public bool HeldByOutlet;

    /// <summary>Whether water runs back through it.</summary>
    public bool Reversed;

    /// <summary>Whether there is any sign of that, confirmed or not.</summary>
    public bool MayBeReversed;

    /// <summary>Whether its starter or its current shows its motor turning while it is told to rest.</summary>
    public bool StillTurning;

    /// <summary>Whether that has lasted for longer than a run-down.</summary>
    public bool Uncommanded;

    /// <summary>True in the scan in which such a motor is found with water moving, and needs an orderly stop.</summary>
    public bool RunsAway;

    /// <summary>Whether its starter opened by itself while it delivered. This stands until the next try.</summary>
    public bool DroppedOut;

    public void Report(Reason fault) => Present |= 1L << (int)fault;
}
