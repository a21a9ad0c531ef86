namespace PumpController.Design.Systems;

/// <summary>An upright air vessel.</summary>
/// <param name="VolumeM3">Its shell, or zero if the design is to size it.</param>
/// <param name="AirM3">The air in it with the duty pumps running.</param>
/// <param name="SurfaceM">Its water surface at that time, above datum.</param>
public sealed record AirVessel(double VolumeM3, double AirM3, double SurfaceM, double DiameterM)
{
    /// <summary>The polytropic exponent of its air.</summary>
    public double Exponent { get; init; } = 1.2;

    /// <summary>What throttles its connection, if anything.</summary>
    public Nozzle? Nozzle { get; init; }

    /// <summary>Whether a bladder holds the air, so that none can escape into the main when the water runs out.</summary>
    public bool HasBladder { get; init; }

    /// <summary>The gauge pressure of its gas with no water in it, if that is what sets its air. See <see cref="Precharge"/>.</summary>
    public double? PrechargePa { get; init; }

    /// <summary>The free air that its compressor delivers, or zero without one.</summary>
    public double CompressorM3PerS { get; init; }
}

/// <summary>A vessel's throttle. Both losses are coefficients on the velocity in its bore; "out" is out of the vessel.</summary>
public sealed record Nozzle(double BoreM, double LossOut, double LossIn);
