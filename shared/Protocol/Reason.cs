namespace PumpController.Protocol;

/// <summary>The one catalogue of faults, alarms, waits and refusals. Numbers are stored and sent, so they never change.
/// Those below 64 are conditions that come and go, each with a bit in a fault mask (see <see cref="Faults"/>).</summary>
public enum Reason
{
    /// <summary>Nothing is in the way.</summary>
    None = 0,

    /// <summary>The emergency stop is or was pressed. Only the panel's button resets it.</summary>
    EmergencyStop = 1,

    /// <summary>The supply, or one of its phases, is gone.</summary>
    PowerFailed = 2,

    /// <summary>The station holds no valid settings.</summary>
    NoSettings = 3,

    /// <summary>The NPSH available fell below the NPSH required, so the pumps tripped.</summary>
    SuctionLost = 4,

    /// <summary>The NPSH margin ran out, so the pumps stop in order.</summary>
    NpshLow = 5,

    /// <summary>The suction level is at its limit: submergence, fire reserve or low float.</summary>
    SuctionLevelLow = 6,

    /// <summary>No sensor can prove that there is water to pump.</summary>
    SuctionUnknown = 7,

    /// <summary>The pressure is too low for the flow: the main has burst.</summary>
    Burst = 8,

    /// <summary>The main's pressure is above its limit.</summary>
    HighPressure = 9,

    /// <summary>Low flow with high pressure: the main is shut.</summary>
    OutletShut = 10,

    /// <summary>The far tank's level is not known.</summary>
    FarLevelLost = 11,

    /// <summary>The main did not come up to pressure in the time that filling should take.</summary>
    FillFailed = 12,

    /// <summary>A motor runs uncommanded. The other pumps stop, then the line contactor opens.</summary>
    ContactorWelded = 13,

    /// <summary>The main has drained, and this station cannot fill it slowly by itself.</summary>
    MainDrained = 14,

    /// <summary>Two instruments disagree on whether the main is in danger, and no third can decide.</summary>
    InstrumentsDisagree = 15,

    /// <summary>The pressure in the main that supplies the pumps is at its limit.</summary>
    SupplyPressureLow = 16,

    /// <summary>
    /// A closed zone draws far more than its peak: a fire or a burst. It is an alarm, and stops nothing.
    /// </summary>
    HighDraw = 17,

    /// <summary>A spare contact stops the station in order.</summary>
    ContactStop = 18,

    /// <summary>A spare contact trips the station.</summary>
    ContactTrip = 19,

    /// <summary>The pump makes no pressure: lost prime, shut suction, broken coupling or wrong rotation.</summary>
    NoPressure = 24,

    /// <summary>The pump has been below its minimum flow for as long as it may.</summary>
    LowFlow = 25,

    /// <summary>The motor's overload relay has opened.</summary>
    MotorOverload = 26,

    /// <summary>The motor is commanded, but its starter does not report it running.</summary>
    MotorFailed = 27,

    /// <summary>The motor draws too much current.</summary>
    Overcurrent = 28,

    /// <summary>The pump's valve does not follow its commands.</summary>
    ValveStuck = 29,

    /// <summary>Water runs back through the stopped pump: its check valve has failed.</summary>
    ReverseFlow = 30,

    /// <summary>The sensors that would prove this pump's pressure have failed.</summary>
    PumpUnproven = 31,

    /// <summary>A spare contact of this pump stops it in order.</summary>
    PumpContactStop = 32,

    /// <summary>A spare contact of this pump trips it.</summary>
    PumpContactTrip = 33,

    /// <summary>A sensor cannot be trusted.</summary>
    SensorFailed = 40,

    /// <summary>The suction level, pressure and float disagree: a blocked strainer or a drifting sensor.</summary>
    SuctionDisagrees = 41,

    /// <summary>The far tank's probe and floats disagree.</summary>
    FarLevelDisagrees = 42,

    /// <summary>The air vessel has lost its air, or its level is unknown, so the flow is limited.</summary>
    VesselAirLow = 43,

    /// <summary>A valve's limit switch disagrees with its position.</summary>
    ValveSwitchWrong = 44,

    /// <summary>The inlet valve does not follow its commands.</summary>
    InletValveStuck = 45,

    /// <summary>The far tank is down to its reserve.</summary>
    FarLevelLow = 46,

    /// <summary>The flash memory cannot be written.</summary>
    StorageFailed = 47,

    /// <summary>New settings did not work, and the earlier ones are back.</summary>
    SettingsRolledBack = 48,

    /// <summary>The starter of a delivering pump opened by itself, and the pump has not been tried since.</summary>
    StarterDropped = 49,

    /// <summary>The compressor has run without moving the vessel's level, and is stopped.</summary>
    CompressorNoEffect = 50,

    /// <summary>The I2C bus of the cards is stuck, so the cards are held in reset and their relays have dropped.</summary>
    CardBusStuck = 51,

    /// <summary>The I2C bus of the loops' converters is stuck, so their sensors count as failed.</summary>
    LoopBusStuck = 52,

    /// <summary>The output guard has had to withhold an output, which is a fault in the firmware.</summary>
    OutputWithheld = 53,

    /// <summary>
    /// A stroke had to be held for long, or left the surge band: the plant is not as its settings say.
    /// </summary>
    StrokeOffDesign = 54,

    /// <summary>The far tank's floats show it full, although it cannot still be.</summary>
    FarFloatsSilent = 55,

    /// <summary>The suction tank is near its overflow.</summary>
    SuctionLevelHigh = 56,

    /// <summary>The wet well is at its overflow.</summary>
    Spill = 57,

    /// <summary>The pressure in the main has been low for longer than a swing lasts.</summary>
    DeliveryPressureLow = 58,

    /// <summary>No pump has delivered for longer than is usual at this station.</summary>
    NoPumping = 59,

    /// <summary>The emergency key lets Hand run a pump past an instrument that has failed.</summary>
    EmergencyRun = 60,

    /// <summary>A spare contact that alarms, or that holds off starts, is active.</summary>
    ContactAlarm = 61,

    /// <summary>A meter, a drive or the panel's card does not answer, or a drive reports a fault.</summary>
    DeviceAlarm = 62,

    /// <summary>No more water is wanted.</summary>
    NoDemand = 64,

    /// <summary>The pump's selector is at Off.</summary>
    SelectorOff = 65,

    /// <summary>An operator stopped it from the host.</summary>
    RemoteStop = 66,

    /// <summary>The surge from the last trip, reset or stop has not died down.</summary>
    SurgeLockout = 67,

    /// <summary>Pumps start and stop one at a time.</summary>
    OtherPumpMoving = 68,

    /// <summary>The pump has not rested long enough, or may still be spinning backwards.</summary>
    MinimumRest = 69,

    /// <summary>The motor has used its starts for this hour.</summary>
    StartsPerHour = 70,

    /// <summary>The valve's actuator has used its starts for this hour.</summary>
    ValveStartsPerHour = 71,

    /// <summary>The valve must shut before the pump starts.</summary>
    ValveNotShut = 72,

    /// <summary>The NPSH margin would be too small at the flow after this start.</summary>
    NpshPredicted = 73,

    /// <summary>The far tank is full.</summary>
    FarTankFull = 74,

    /// <summary>The next station cannot take water, or has not been heard from.</summary>
    DownstreamNotReady = 75,

    /// <summary>Energy is dear now, and the far tank can wait.</summary>
    TariffWindow = 76,

    /// <summary>The duty pumps are enough.</summary>
    Standby = 77,

    /// <summary>The flow is held down by the pump's range, its motor or the source's yield.</summary>
    FlowLimited = 78,

    /// <summary>The main is being filled slowly.</summary>
    Filling = 79,

    /// <summary>The flow is eased because the NPSH margin is shrinking.</summary>
    NpshEasing = 80,

    /// <summary>The far tank was full; the next trial run is not due yet.</summary>
    WaitingForTrial = 81,

    /// <summary>New settings are applied as soon as the pumps are at rest.</summary>
    SettingsPending = 82,

    /// <summary>The station is in commissioning mode, where only test commands start a pump.</summary>
    Commissioning = 83,

    /// <summary>
    /// Beside the pumps that run, one of them could not open its check valve or keep its minimum flow.
    /// </summary>
    PumpsMismatched = 84,

    /// <summary>Other stations on the main have their turn to start first.</summary>
    OthersStartFirst = 85,

    /// <summary>The vessel feeds a closed zone until its pressure falls.</summary>
    Asleep = 86,

    /// <summary>The station's own levels would call a pump, but its plan waits for cheaper power.</summary>
    PlanWaits = 89,

    /// <summary>A spare contact holds off starts.</summary>
    HeldByContact = 92,

    /// <summary>The automatic control wants water.</summary>
    Demand = 96,

    /// <summary>The pump's selector is at Hand.</summary>
    Hand = 97,

    /// <summary>An operator started it from the host.</summary>
    RemoteStart = 98,

    /// <summary>The pump has stood idle for long, and gets a short run.</summary>
    Exercise = 99,

    /// <summary>Another pump takes over, to share the running hours.</summary>
    Changeover = 100,

    /// <summary>The pump charges the vessel of a closed zone before the station sleeps.</summary>
    Boosting = 102,

    /// <summary>The wet well has stood for as long as it may, and is pumped down.</summary>
    LongestRest = 104,

    /// <summary>The wet well's high float has lifted.</summary>
    HighFloat = 105,

    /// <summary>The panel's selector is at Local, so the host may not command.</summary>
    LocalControl = 112,

    /// <summary>The command cannot be read, or names something that does not exist.</summary>
    CommandMalformed = 113,

    /// <summary>The command is too old.</summary>
    CommandExpired = 114,

    /// <summary>The command has been received before, or was retained by the broker.</summary>
    CommandRepeated = 115,

    /// <summary>This fault is reset only at the panel.</summary>
    ResetOnSiteOnly = 116,

    /// <summary>The cause of the fault is still there.</summary>
    FaultStillPresent = 117,

    /// <summary>The settings fail their checksum, or are of a newer format.</summary>
    SettingsCorrupt = 118,

    /// <summary>A setting is out of range, or contradicts another.</summary>
    SettingsInvalid = 119,

    /// <summary>This needs commissioning mode, and that needs the panel's key.</summary>
    NotCommissioning = 120,

    /// <summary>This needs every pump at rest.</summary>
    PumpsNotAtRest = 121,

    /// <summary>A recording is being made, or two wait for the host.</summary>
    RecorderBusy = 122,

    /// <summary>The station has a key, and the message does not bear its signature.</summary>
    CommandNotSigned = 123,
}
