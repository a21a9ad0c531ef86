namespace PumpController.Bench;

/// <summary>What the bench remembers of one pump's true state.</summary>
internal sealed class PumpRecord(PumpUnit unit, string name)
{
    public PumpUnit Unit => unit;

    public string Name => name;

    /// <summary>Whether nothing but its starter shapes its starts and stops.</summary>
    public bool Unshaped { get; init; }

    public PulseRecord? Pulses { get; } =
        unit.Valve is null ? null : new PulseRecord(unit.Valve.Valve, $"{name}'s valve");

    public List<double> StartsS { get; } = [];

    public bool WasEnergised { get; set; }

    /// <summary>Whether it was being kept running. A soft starter's stop ramp does not count.</summary>
    public bool WasDriven { get; set; }

    /// <summary>When it last ceased to be driven while it passed water.</summary>
    public double StoppedAtS { get; set; } = double.MinValue;

    /// <summary>When it last had less than its NPSH margin.</summary>
    public double NearNpshAtS { get; set; } = double.MinValue;

    public double LastFlowM3PerS { get; set; }

    public double LastDriveSpeed { get; set; }

    public double LowFlowS { get; set; }

    public double ShortS { get; set; }

    public double DryS { get; set; }

    public double FastFillS { get; set; }
}
