using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>The sensors that a station has unless its file says otherwise.</summary>
public enum Instrument
{
    SuctionLevel,
    SuctionPressure,
    SuctionFloat,
    MainPressure,
    Flow,
    FarFloats,
    VesselLevel,
    PumpPressure,
    MotorCurrent,
    ValvePosition,
    SuctionHighFloat,
}

/// <summary>What a transmitter reads at 4 mA and at 20 mA: a depth or a gauge head in m, or a flow in m³/s.</summary>
public readonly record struct LoopRange(double At4MilliA, double At20MilliA);

/// <summary>How a station is to be run, as far as its file says. What is null is derived.</summary>
public sealed record StationControl
{
    public ControlMode Mode { get; init; }

    public FarLevelSource FarSource { get; init; }

    public FarLevelLostRule FarLostRule { get; init; }

    public string? FarTank { get; init; }

    public InterlockSource Interlock { get; init; }

    public Rotation Rotation { get; init; }

    public IReadOnlyList<double>? StartLevelsM { get; init; }

    public IReadOnlyList<double>? StopLevelsM { get; init; }

    /// <summary>The gauge head to hold at the start of the main.</summary>
    public double? SetHeadM { get; init; }

    /// <summary>Whether that head falls with a closed zone's demand.</summary>
    public bool Proportional { get; init; }

    /// <summary>The gauge head that it then falls to with no demand.</summary>
    public double? NoFlowHeadM { get; init; }

    /// <summary>How far a closed zone's head falls below its set point before the pumps wake.</summary>
    public double? WakeM { get; init; }

    /// <summary>How far it is raised before they sleep.</summary>
    public double? BoostM { get; init; }

    /// <summary>The gauge head at the start of the main that raises an alarm; 0 for none.</summary>
    public double? LowPressureM { get; init; }

    public double? SetFlowM3PerS { get; init; }

    public double? MaxFlowM3PerS { get; init; }

    public double? SuctionStopM { get; init; }

    /// <summary>The suction depth that raises an alarm; zero for none.</summary>
    public double? HighLevelM { get; init; }

    /// <summary>The rest of all pumps that raises an alarm; zero for none.</summary>
    public double? NoPumpingS { get; init; }

    /// <summary>The gauge head at the start of the main that stops the pumps.</summary>
    public double? HighPressureM { get; init; }

    /// <summary>How far below its start level a wet well's first pump may be called.</summary>
    public double? StartSpreadM { get; init; }

    /// <summary>The rest after which a wet well is pumped down; zero for never.</summary>
    public double? LongestRestS { get; init; }

    public IReadOnlyList<CheckWaiver> Waivers { get; init; } = [];

    public double MinRunS { get; init; } = 120;

    public double? MinRestS { get; init; }

    public double RetryS { get; init; } = 900;

    public double ChangeoverS { get; init; }

    public double ExerciseAfterS { get; init; } = 7 * 86_400;

    public double ExerciseS { get; init; } = 60;

    /// <summary>The start and end of each dear period, in minutes of the local day.</summary>
    public IReadOnlyList<int> TariffMinutes { get; init; } = [];

    /// <summary>Whether the host plans each day's pumping by the tariff.</summary>
    public bool IsPlanned { get; init; }

    /// <summary>The far level that calls every duty pump, whatever a plan says.</summary>
    public double? PlanFloorM { get; init; }

    public double UtcOffsetS { get; init; }

    /// <summary>The faults that wait for a reset, as a <see cref="Faults"/> mask.</summary>
    public long Latching { get; init; } = Faults.DefaultLatching;

    public IReadOnlySet<Instrument> Without { get; init; } = new HashSet<Instrument>();

    /// <summary>Stated or calibrated ranges, by <see cref="Channel"/>.</summary>
    public IReadOnlyDictionary<int, LoopRange> Ranges { get; init; } = new Dictionary<int, LoopRange>();

    public double FlowPulseM3 { get; init; }

    public double FrozenS { get; init; } = 30;

    internal PanelSetup Panel { get; init; } = PanelSetup.None;
}
