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

    /// <summary>Enter commissioning mode, which needs the panel's key. The pumps stop in order.</summary>
    BeginCommissioning = 16,

    /// <summary>Say that the host is still there. Any test ends 30 s after the last command.</summary>
    KeepCommissioning = 17,

    /// <summary>Leave the mode. The station stays stopped until it is told Auto.</summary>
    EndCommissioning = 18,

    /// <summary>Run that pump up to the value's share of its stroke, in ‰: 0 is shut-off. Stop ends it.</summary>
    TestRun = 19,

    /// <summary>Lower that pump's flow at once by the value, in ‰ of its stroke and at most 150.</summary>
    TestStep = 20,

    /// <summary>With that pump at rest, open its valve at full speed for value 1, and shut it for 0.</summary>
    TestValve = 21,

    /// <summary>With the pumps at rest, turn the StationRelay bits of the value the other way for 3 s.</summary>
    TestRelay = 22,

    /// <summary>With the pumps at rest, stop feeding the watchdog.</summary>
    TestWatchdog = 23,

    /// <summary>Raise the fault whose Reason is the value, for 3 s, on that pump or on the station.</summary>
    TestFault = 24,

    /// <summary>Take the value, in mm, off the NPSH available.</summary>
    TestNpsh = 25,

    /// <summary>Make a recording, with the value as its interval in ms; 0 is every scan.</summary>
    Record = 26,
}

/// <summary>What a host passes on from another station.</summary>
public enum RelayKind
{
    /// <summary>The depth of water in the far tank.</summary>
    FarLevelMm = 0,

    /// <summary>1 if the next station can take water, else 0.</summary>
    DownstreamReady = 1,
}
