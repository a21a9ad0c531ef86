namespace PumpController.Protocol;

/// <summary>What a host may ask of a station. A command names a pump, or -1 for the whole station, and may carry a value.</summary>
public enum CommandKind
{
    /// <summary>Run that pump; for the station, run as many as the value says, or full duty for 0.</summary>
    Start = 1,

    /// <summary>Stop in order, and stay stopped, through resets too.</summary>
    Stop = 2,

    /// <summary>Hand back to the automatic control.</summary>
    Auto = 3,

    /// <summary>Clear the latched faults whose cause has gone.</summary>
    Reset = 4,

    /// <summary>With value 1, let the pumps draw the suction tank's fire reserve; with 0, keep it again.</summary>
    ReleaseFireReserve = 5,
}

/// <summary>What a host passes on from another station.</summary>
public enum RelayKind
{
    /// <summary>The depth of water in the far tank.</summary>
    FarLevelMm = 0,

    /// <summary>1 if the next station can take water, else 0.</summary>
    DownstreamReady = 1,
}
