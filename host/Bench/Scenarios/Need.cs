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

    /// <summary>A probe in the site's own tank or borehole.</summary>
    SuctionLevel,

    /// <summary>A transducer or a current sensor on each pump.</summary>
    PumpProof,

    /// <summary>A suction whose blockage takes a pump's NPSH margin while the pump still has its flow.</summary>
    TightSuction,

    /// <summary>One whose blockage takes the flow first, as on a low lift.</summary>
    AmpleSuction,

    /// <summary>A main on which a burst shows in the head at rest.</summary>
    VisibleBurst,

    /// <summary>A burst that waits for a reset, as it does by default.</summary>
    LatchingBurst,

    /// <summary>A flow meter whose failure can be seen: a loop, or pulses beside each pump's transducer and current.</summary>
    WatchedFlow,

    /// <summary>A main whose water has nowhere to go but the far tank.</summary>
    OneOutlet,

    /// <summary>A far tank that always stands above the suction, so that water can run back.</summary>
    Lift,

    /// <summary>A main that rises enough for its draining to show in the head.</summary>
    VisibleDrain,

    /// <summary>Starts and stops that the valves shape.</summary>
    ValveStrokes,

    /// <summary>Two or more groups of pumps, jockeys apart.</summary>
    UnlikePumps,

    /// <summary>A main that ends in a tank, and not in the open air.</summary>
    FarTank,

    /// <summary>A wet well with both its floats.</summary>
    WetWell,

    EmergencyKey,

    /// <summary>The spare contact or relay that a step names.</summary>
    SparePoint,

    /// <summary>Meters or drives that are read over Modbus.</summary>
    Modbus,

    /// <summary>None of them in place of a loop.</summary>
    NoStandIn,

    /// <summary>Other stations on its main, or a network beyond it.</summary>
    SharedMain,

    /// <summary>A zone with no tank, whose pressure the station holds.</summary>
    ClosedZone,

    /// <summary>A suction from a pressurised main.</summary>
    Supply,

    /// <summary>A closed zone's jockey that can hold the pressure at a tenth of the mean demand.</summary>
    Jockey,

    /// <summary>
    /// A closed zone whose pumps can run without sleeping from its mean demand to half as much again.
    /// </summary>
    SteadyDemand,
}
