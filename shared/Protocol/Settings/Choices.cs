namespace PumpController.Protocol;

/// <summary>What the automatic control follows.</summary>
public enum ControlMode
{
    /// <summary>The level of the tank that it fills.</summary>
    FarLevel = 0,

    /// <summary>The level of the tank that it empties.</summary>
    SuctionLevel = 1,

    /// <summary>A head at the station, with variable speed.</summary>
    Pressure = 2,

    /// <summary>A flow, with variable speed.</summary>
    Flow = 3,
}

/// <summary>How the station knows that the far tank is full.</summary>
public enum FarLevelSource
{
    /// <summary>A level probe on a 4-20 mA loop.</summary>
    Probe = 0,

    /// <summary>Two floats on a pilot wire.</summary>
    Floats = 1,

    /// <summary>A value that the host relays.</summary>
    Relayed = 2,

    /// <summary>A float valve shuts the main and the flow falls. Restart is by timed trial.</summary>
    LowFlow = 3,

    /// <summary>A float valve shuts the main and the pressure rises. Restart is by timed trial.</summary>
    HighPressure = 4,

    /// <summary>The main ends in the open air, so it is never full.</summary>
    Outfall = 5,
}

/// <summary>What to do when the far level is lost and there are no floats.</summary>
public enum FarLevelLostRule
{
    /// <summary>Stop in order.</summary>
    Stop = 0,

    /// <summary>Run until the float valve shuts, and restart by timed trial.</summary>
    Trial = 1,
}

/// <summary>Which pump starts next.</summary>
public enum Rotation
{
    /// <summary>Each in turn.</summary>
    Turn = 0,

    /// <summary>The one with the fewest running hours.</summary>
    Hours = 1,
}

/// <summary>How the next station of a cascade says that it can take water.</summary>
public enum InterlockSource
{
    /// <summary>There is no interlock.</summary>
    None = 0,

    /// <summary>A wired contact.</summary>
    Contact = 1,

    /// <summary>A value that the host relays.</summary>
    Relayed = 2,
}

/// <summary>What the station moves to change the flow gently.</summary>
public enum Shaping
{
    /// <summary>Nothing: the starter alone.</summary>
    None = 0,

    /// <summary>The pump's valve.</summary>
    Valve = 1,

    /// <summary>The pump's speed.</summary>
    Speed = 2,
}
