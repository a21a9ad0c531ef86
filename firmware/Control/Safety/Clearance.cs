namespace PumpController.Control.Safety;

/// <summary>What the output guard is told in one scan. In each set of pumps, bit 0 is the first pump.</summary>
internal sealed class Clearance
{
    /// <summary>Whether the inputs have settled since the boot.</summary>
    public bool Booted;

    /// <summary>The station's contacts. The guard reads the emergency stop and the supply from them itself.</summary>
    public int Contacts;

    /// <summary>Whether a fault trips every pump.</summary>
    public bool Tripped;

    /// <summary>Whether a fault needs the line contactor open.</summary>
    public bool LineMustOpen;

    /// <summary>Whether the main has yet to calm down.</summary>
    public bool LockedOut;

    /// <summary>The pumps that a fault of their own trips.</summary>
    public int TrippedPumps;

    /// <summary>The pumps whose start permissives all hold.</summary>
    public int PermittedPumps;

    /// <summary>The pumps that the sequencer is starting.</summary>
    public int StartingPumps;

    /// <summary>The pumps that are starting, opening, closing or stopping.</summary>
    public int MovingPumps;
}
