using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can take the choice of a gentle stop away from the controller, and so excuses it from the surge band.</summary>
public enum Exemption
{
    Power,
    Reset,
    Watchdog,
    EmergencyStop,
    Burst,
    Motor,
    Suction,
    Valve,
}

/// <summary>What a site must have for a scenario to apply to it.</summary>
public enum Need
{
    /// <summary>Pumps or an inlet valve: any site will do.</summary>
    Anything,
    Pumps,
    Standby,
    SeveralDuty,
    Valve,
    Throttling,
    NoThrottling,
    Vessel,
    Compressor,
    NoCompressor,
    Tank,
    Borehole,

    /// <summary>A suction whose blockage can leave one pump its margin, and not two.</summary>
    SharedSuction,
    SuctionPressure,
    MainPressure,
    Flow,
    MotorCurrent,
    PumpPressure,
    ValvePosition,
    FarProbe,
    FarFloats,
    FarLevel,
    RelayedLevel,
    FloatValve,
    NoFloatValve,
    Interlock,
    Tariff,
    LevelControl,
    Regulation,
    FireReserve,
    InletValve,
}

/// <summary>Where a tank's level stands as a scenario begins.</summary>
public enum StartLevel
{
    /// <summary>So that every duty pump is called for, and can run.</summary>
    Easy,

    /// <summary>As in the system file, unless no pump could run there.</summary>
    File,

    /// <summary>A few minutes' pumping short of stopping the pumps.</summary>
    NearLimit,

    /// <summary>For the far tank: so that no pump is called for.</summary>
    Satisfied,
}

/// <summary>A story told to a station, with what must be seen. The "always true" list is checked all through it.</summary>
public sealed record Scenario(string Name, string About, IReadOnlyList<ScenarioStep> Steps)
{
    public IReadOnlyList<Need> Needs { get; init; } = [Need.Pumps];

    public IReadOnlyList<Exemption> Exemptions { get; init; } = [];

    /// <summary>The seed that made it, if it is a random one.</summary>
    public int? Seed { get; init; }

    public StartLevel SuctionLevel { get; init; }

    public StartLevel FarLevel { get; init; }

    /// <summary>The story is told once for each of these, which its go_to_step then leads to.</summary>
    public IReadOnlyList<PumpStep> AtEachStep { get; init; } = [];
}

/// <summary>One line of a scenario: something done, something awaited, something that must last, or a wait.</summary>
public sealed record ScenarioStep
{
    public Act? Do { get; init; }

    public Sign? Expect { get; init; }

    public Sign? Keep { get; init; }

    /// <summary>How long a wait, a keep or an action lasts, or how soon what is expected must come.</summary>
    public double? Seconds { get; init; }

    /// <summary>A pump's index from 0, or null for the lead pump: the one that was first to run when a step first needed one.</summary>
    public int? Pump { get; init; }

    public Sensor? Sensor { get; init; }

    public LoopFault? Fault { get; init; }

    /// <summary>Any one of these will do.</summary>
    public IReadOnlyList<Reason> Reasons { get; init; } = [];

    public EventKind? Event { get; init; }

    public double? Value { get; init; }

    public override string ToString() => string.Join(' ', new object?[]
    {
        Do is not null ? "do" : Expect is not null ? "expect" : Keep is not null ? "keep" : "wait",
        Do, Expect, Keep, Pump is null ? null : $"P{Pump + 1}", Sensor, Fault, Event,
        Reasons.Count == 0 ? null : string.Join(" or ", Reasons.Select(reason => Files.Input.Spelling.SnakeCase(reason.ToString()))),
        Value is null ? null : FormattableString.Invariant($"{Value:0.###}"),
        Seconds is null ? null : FormattableString.Invariant($"{Seconds:0.#} s"),
    }.OfType<object>().Select(part => part is Enum ? Files.Input.Spelling.SnakeCase(part.ToString()!) : part));
}

/// <summary>A loop that a scenario can break. The last three are a pump's.</summary>
public enum Sensor
{
    SuctionLevel = Channel.SuctionLevel,
    SuctionPressure = Channel.SuctionHead,
    MainPressure = Channel.MainHead,
    Flow = Channel.Flow,
    FarLevel = Channel.FarLevel,
    VesselLevel = Channel.VesselAir,
    PumpPressure = Channel.PumpHead,
    MotorCurrent = Channel.MotorCurrent,
    ValvePosition = Channel.ValvePosition,
}

/// <summary>What a scenario can do. docs/bench.md says what each means.</summary>
public enum Act
{
    Start,
    Stop,
    Auto,
    Reset,
    ReleaseFireReserve,
    PressReset,
    SelectHand,
    SelectOff,
    SelectAuto,
    SelectLocal,
    SelectRemote,
    GoToStep,
    Settle,
    Mend,
    Recover,
    CutPower,
    RestorePower,
    ResetController,
    PressEmergencyStop,
    ReleaseEmergencyStop,
    LoseInflow,
    ClogStrainer,
    WeakenSuction,
    ShutSuction,
    LosePrime,
    ReverseRotation,
    WearPump,
    TripOverload,
    FailStarter,
    BindMotor,
    WeldContactor,
    RunUncommanded,
    StickValve,
    LieShutSwitch,
    LieOpenSwitch,
    FailCheckValve,
    Burst,
    ShutOutlet,
    ShowOverpressure,
    DrainMain,
    LoseAir,
    FailSensor,
    DriftSensor,
    LoseConverters,
    BreakPilotWire,
    LoseRelay,
    StopOutflow,
    DrawFarTank,
    StopDownstream,
    FillTank,
    DrawTank,
    Blackout,
    StallScan,
    StepClock,
    EnterDearHours,
    AgeController,
    TearFlashWrite,
    BreakFlash,
    CorruptSettings,
    LoseBroker,
    SilenceBroker,
    RestoreBroker,
    RestartBroker,
    SendOldCommand,
    SendRepeatedCommand,
    SendRetainedCommand,
    SendMalformedCommand,
    SendSettings,
    SendCorruptSettings,
    SendInvalidSettings,
    SendUnworkableSettings,
}

/// <summary>What a scenario can look for. docs/bench.md says what each means.</summary>
public enum Sign
{
    FullDuty,
    Delivering,
    Stopped,
    MotorsOff,
    Tripped,
    PumpStopped,
    PumpDelivering,
    OtherDelivering,
    OnePump,
    LineOpen,
    Fault,
    NoFault,
    FirstCause,
    OneAlarm,
    Says,
    Answer,
    SteadyOutputs,
    PumpsInRange,
    AtSetPoint,
    FlowBearable,
    MainFull,
    AirRestored,
    InletOpen,
    InletShut,
    CountersKept,
    Event,
    Recording,
    EventsAccountedFor,
    OldSettings,
    NewSettings,
    EitherSettings,
}
