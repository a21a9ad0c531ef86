namespace PumpController.Protocol;

/// <summary>Where a pump is in its sequence.</summary>
public enum PumpStep
{
    /// <summary>At rest.</summary>
    Stopped = 0,

    /// <summary>The motor runs up against the shut valve, and pressure is proved.</summary>
    Starting = 1,

    /// <summary>The flow rises on the shaped stroke.</summary>
    Opening = 2,

    /// <summary>Delivering.</summary>
    Running = 3,

    /// <summary>The flow falls on the shaped stroke.</summary>
    Closing = 4,

    /// <summary>The motor runs down.</summary>
    Stopping = 5,

    /// <summary>The motor is off after a trip or a reset, and the valve is being shut.</summary>
    Securing = 6,
}

/// <summary>Who decides whether a pump runs.</summary>
public enum PumpMode
{
    /// <summary>Its selector is at Off.</summary>
    Off = 0,

    /// <summary>Its selector is at Hand.</summary>
    Hand = 1,

    /// <summary>The automatic control.</summary>
    Auto = 2,

    /// <summary>An operator started it from the host.</summary>
    RemoteRun = 3,

    /// <summary>An operator stopped it from the host.</summary>
    RemoteStop = 4,
}

/// <summary>How far a measurement can be trusted.</summary>
public enum Quality
{
    /// <summary>No such sensor is fitted.</summary>
    Absent = 0,

    /// <summary>It can be trusted.</summary>
    Good = 1,

    /// <summary>The signal has just failed, and the last good value stands in for a few seconds.</summary>
    Held = 2,

    /// <summary>It proves nothing.</summary>
    Bad = 3,
}
