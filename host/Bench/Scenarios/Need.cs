namespace PumpController.Bench;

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
