namespace PumpController.Design;

/// <summary>What a number measures. Each member names the unit that the library holds it in.</summary>
public enum Dimension
{
    /// <summary>A pure number.</summary>
    Number,

    /// <summary>A share, where 1 is 100 %.</summary>
    Fraction,

    /// <summary>m.</summary>
    Length,

    /// <summary>m of water.</summary>
    Head,

    /// <summary>m².</summary>
    Area,

    /// <summary>m³.</summary>
    Volume,

    /// <summary>m³/s.</summary>
    Flow,

    /// <summary>m/s.</summary>
    Velocity,

    /// <summary>s.</summary>
    Time,

    /// <summary>Pa.</summary>
    Pressure,

    /// <summary>°C.</summary>
    Temperature,

    /// <summary>rpm.</summary>
    RotationalSpeed,

    /// <summary>kg·m².</summary>
    Inertia,

    /// <summary>W.</summary>
    Power,

    /// <summary>J.</summary>
    Energy,

    /// <summary>A.</summary>
    Current,

    /// <summary>V.</summary>
    Voltage,

    /// <summary>kg.</summary>
    Mass,

    /// <summary>kg/m³.</summary>
    Density,

    /// <summary>m²/s.</summary>
    Viscosity,

    /// <summary>m/s².</summary>
    Acceleration,

    /// <summary>rad.</summary>
    Angle,

    /// <summary>N.</summary>
    Force,

    /// <summary>A flow on each unit of area, such as rain or an estate's allowance: m/s.</summary>
    Intensity,

    /// <summary>A/m².</summary>
    CurrentDensity,
}
