namespace PumpController.Design.Systems;

/// <summary>Surge protection fitted on a main, at a distance from its start.</summary>
public abstract record SurgeDevice(double ChainageM);

/// <summary>An air vessel along a main.</summary>
public sealed record LineVessel(double ChainageM, AirVessel Vessel) : SurgeDevice(ChainageM);

/// <summary>An open shaft whose water stands at the head in the main. Its floor is the pipe.</summary>
public sealed record SurgeTank(double ChainageM, double DiameterM) : SurgeDevice(ChainageM)
{
    /// <summary>The level above datum at which it spills, if it has one.</summary>
    public double? TopM { get; init; }

    /// <summary>What throttles its connection, if anything.</summary>
    public Nozzle? Nozzle { get; init; }
}

/// <summary>A one-way tank, which feeds the main through a check valve when the head falls below its surface. It does not refill during an event.</summary>
/// <param name="SurfaceM">Its water surface when full, above datum.</param>
/// <param name="BoreM">The bore of its connection.</param>
/// <param name="Loss">The loss coefficient of that connection, check valve included.</param>
public sealed record FeedTank(double ChainageM, double SurfaceM, double VolumeM3, double DiameterM, double BoreM, double Loss = 3) : SurgeDevice(ChainageM);

/// <summary>An air valve, which lets air in below atmospheric pressure and out above it.</summary>
/// <param name="OutletBoreM">The orifice that air leaves by; zero for a vacuum breaker that lets none out.</param>
public sealed record AirValve(double ChainageM, double InletBoreM, double OutletBoreM, double DischargeCoefficient = 0.6) : SurgeDevice(ChainageM);

/// <summary>A relief valve that discharges to the air. It lifts at once, in proportion to the pressure above its setting.</summary>
/// <param name="SetPressurePa">The gauge pressure at which it starts to lift.</param>
public sealed record ReliefValve(double ChainageM, double BoreM, double SetPressurePa, double DischargeCoefficient = 0.6) : SurgeDevice(ChainageM)
{
    /// <summary>The further pressure that opens it fully, as a fraction of the setting.</summary>
    public double Overpressure { get; init; } = 0.1;

    /// <summary>The least time that it takes to close from fully open.</summary>
    public double ClosingS { get; init; }
}
