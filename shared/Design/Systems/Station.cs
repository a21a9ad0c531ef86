using PumpController.Design.Pipes;

namespace PumpController.Design.Systems;

/// <summary>Pumps in parallel between one suction pipe and one delivery header. Each has a check valve.</summary>
/// <param name="SuctionTank">The tank or borehole that it draws from.</param>
/// <param name="AxisM">The level of the pumps' inlets.</param>
public sealed partial record Station(string Name, string SuctionTank, double AxisM, PumpSet Pumps)
{
    /// <summary>The suction pipe, which all pumps share. None for a submerged pump.</summary>
    public Pipework? Suction { get; init; }

    /// <summary>Each pump's own pipe up to its valve, such as a borehole's rising pipe.</summary>
    public Pipework? Riser { get; init; }

    /// <summary>A pipe with a check valve from the tank to the header, which feeds the main when its head falls below the tank's.</summary>
    public Pipework? Bypass { get; init; }

    /// <summary>The motorised valve after each pump's check valve, if any.</summary>
    public Valve? Valve { get; init; }

    /// <summary>The air vessel on the header, if any.</summary>
    public AirVessel? AirVessel { get; init; }

    /// <summary>The head that its drives hold, if it feeds a <see cref="ClosedZone"/>.</summary>
    public HeldPressure? Holds { get; init; }

    /// <summary>Whether a controller can raise, lower and limit the flow at will.</summary>
    internal bool CanEaseFlow => Groups.All(group => group.CanEaseFlow);
}

/// <summary>A pipe too short to matter as a wave path.</summary>
/// <param name="Loss">The sum of its fittings' coefficients.</param>
public sealed record Pipework(double BoreM, double LengthM, double Loss, double RoughnessM = 0.4e-3)
{
    /// <summary>Friction and fittings at a flow.</summary>
    public double HeadLossM(double flowM3PerS, Water water) =>
        Friction.HeadLossM(flowM3PerS, LengthM, BoreM, RoughnessM, water.ViscosityM2PerS)
        + Math.Sign(flowM3PerS) * Fittings.HeadLossM(Loss, flowM3PerS, BoreM);
}
