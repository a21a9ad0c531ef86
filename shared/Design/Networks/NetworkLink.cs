namespace PumpController.Design.Networks;

/// <summary>A pipe, pump or valve. Flow is positive from its first node to its second.</summary>
public abstract record NetworkLink(string Id, string From, string To)
{
    /// <summary>The bends of its line on the map.</summary>
    public IReadOnlyList<MapPoint> Vertices { get; init; } = [];
}

/// <summary>The state of a link.</summary>
public enum LinkStatus : byte
{
    /// <summary>Nothing passes.</summary>
    Closed,

    /// <summary>A pipe or valve is fully open, or a pump runs.</summary>
    Open,

    /// <summary>A valve works to its setting.</summary>
    Active,
}

/// <summary>A pipe.</summary>
/// <param name="Roughness">Hazen-Williams C, Manning's n, or the absolute roughness in metres, as the friction law asks.</param>
public sealed record PipeLink(string Id, string From, string To, double LengthM, double BoreM, double Roughness) : NetworkLink(Id, From, To)
{
    /// <summary>The sum of its fittings' loss coefficients.</summary>
    public double MinorLoss { get; init; }

    /// <summary>
    /// Whether it loses head as a system's main does, by <see cref="Pipes.Friction.Factor"/>, whatever the network's law. Its roughness
    /// is then in metres.
    /// </summary>
    public bool FollowsColebrook { get; init; }

    /// <summary>The C of a system's main that follows Hazen and Williams in place of Colebrook.</summary>
    internal double? OwnHazenWilliams { get; init; }

    /// <summary>Further minor losses, as a fraction added to friction.</summary>
    public double FittingsFraction { get; init; }

    /// <summary>Whether it lets water pass only forwards.</summary>
    public bool HasCheckValve { get; init; }

    /// <summary>Whether it starts closed.</summary>
    public bool Closed { get; init; }

    /// <summary>The area of its cracks at zero pressure, per metre of pipe.</summary>
    public double LeakAreaM2PerM { get; init; }

    /// <summary>How much that area grows for each metre of pressure.</summary>
    public double LeakGrowthM2PerM2 { get; init; }

    /// <summary>The coefficient of reaction in its water, per second. Decay is negative.</summary>
    public double BulkRatePerS { get; init; }

    /// <summary>The coefficient of reaction at its wall: m/s at first order, mass per m² and second at zero order.</summary>
    public double WallRate { get; init; }
}

/// <summary>A pump with a check valve. It has a head curve or a constant power.</summary>
public sealed record PumpLink(string Id, string From, string To) : NetworkLink(Id, From, To)
{
    /// <summary>Head in m against flow in m³/s. <see cref="PumpHead"/> says how its points are joined.</summary>
    public NetworkCurve? HeadCurve { get; init; }

    /// <summary>The power that it gives the water, if it has no curve.</summary>
    public double PowerW { get; init; }

    /// <summary>Its speed at the start, as a fraction of the rated one.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Whether it starts switched off.</summary>
    public bool Closed { get; init; }

    /// <summary>Its speed as time passes.</summary>
    public TimePattern? SpeedPattern { get; init; }

    /// <summary>Efficiency as a fraction against flow in m³/s, if it is not the network's.</summary>
    public NetworkCurve? EfficiencyCurve { get; init; }

    /// <summary>The price of its energy, or zero for the network's.</summary>
    public double PricePerKWh { get; init; }

    /// <summary>What that price is multiplied by, if not by the network's pattern.</summary>
    public TimePattern? PricePattern { get; init; }
}

/// <summary>A control valve.</summary>
/// <param name="Setting">What it works to, as its <see cref="ValveFunction"/> says.</param>
public sealed record ValveLink(string Id, string From, string To, double BoreM, ValveFunction Function, double Setting) : NetworkLink(Id, From, To)
{
    /// <summary>Its loss coefficient when fully open.</summary>
    public double MinorLoss { get; init; }

    /// <summary>Whether it starts at its setting, or held open or closed.</summary>
    public LinkStatus Status { get; init; } = LinkStatus.Active;

    /// <summary>Loss in m against flow in m³/s for a general valve; percent of full capacity against percent open for a positional one.</summary>
    public NetworkCurve? Curve { get; init; }
}

/// <summary>What a valve does, and so what its setting means.</summary>
public enum ValveFunction
{
    /// <summary>PRV: keeps the pressure after it down to the setting, in m.</summary>
    PressureReducing,

    /// <summary>PSV: keeps the pressure before it up to the setting, in m.</summary>
    PressureSustaining,

    /// <summary>PBV: loses the setting, in m.</summary>
    PressureBreaking,

    /// <summary>FCV: keeps the flow down to the setting, in m³/s.</summary>
    FlowControl,

    /// <summary>TCV: has the setting as its loss coefficient.</summary>
    Throttle,

    /// <summary>GPV: loses what its curve says, and has no setting.</summary>
    General,

    /// <summary>PCV: stands open by the setting, in percent.</summary>
    Positional,
}
