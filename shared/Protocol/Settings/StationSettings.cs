namespace PumpController.Protocol;

/// <summary>
/// Everything that a station needs to know, in integers. The host derives it from the system file.
/// Heads are above datum, and levels are depths of water.
/// </summary>
public sealed partial class StationSettings
{
    /// <summary>Pumps installed; 0 at a site with only an inlet valve.</summary>
    public int PumpCount;

    /// <summary>The most that run together.</summary>
    public int DutyCount;

    /// <summary>Whether the controller sets the pumps' speed.</summary>
    public bool HasDrive;

    /// <summary>How long a motor takes to reach speed or leave it: a soft starter's or drive's ramp.</summary>
    public int RunUpMs = 2000;

    /// <summary>How long after the run-up a pump has to prove its pressure.</summary>
    public int ProveMs = 5000;

    /// <summary>The rise across a pump, at rated speed, that proves it.</summary>
    public int ProveRiseMm;

    /// <summary>A pump's minimum flow at rated speed.</summary>
    public int MinFlowMlPerS;

    /// <summary>How long a pump may stay below its minimum flow.</summary>
    public int MinFlowMs = 120_000;

    /// <summary>The most that one pump may pass, by its curve, motor and NPSH.</summary>
    public int MaxPumpFlowMlPerS;

    /// <summary>The most that the station may pass, such as a borehole's yield; 0 for no limit.</summary>
    public int MaxFlowMlPerS;

    /// <summary>The share of rated current below which a pump at full speed is doing no work.</summary>
    public int DryCurrentPermille;

    /// <summary>The starts allowed to each motor in any hour.</summary>
    public int StartsPerHour = 6;

    /// <summary>The least run before the automatic control stops a pump.</summary>
    public int MinRunMs;

    /// <summary>The least rest before a pump restarts, which covers its run-down and back-spin.</summary>
    public int MinRestMs;

    /// <summary>How long a pump holds pressure after its motor is cut.</summary>
    public int CoastMs = 10_000;

    /// <summary>Which pump starts next: 0 each in turn, 1 the one with fewest hours.</summary>
    public Rotation Rotation;

    /// <summary>The longest run before a rested pump takes over; 0 for never.</summary>
    public int ChangeoverS;

    /// <summary>The idle time after which a pump gets an exercise run; 0 for never.</summary>
    public int ExerciseAfterS;

    /// <summary>How long an exercise run delivers.</summary>
    public int ExerciseMs = 60_000;

    /// <summary>The rest of all pumps that raises an alarm; 0 for none.</summary>
    public int NoPumpingS;

    /// <summary>The least speed (of 10,000) at which a drive holds its motor; 0 for no limit of the motor's.</summary>
    public int MinSpeed;

    /// <summary>The flows of the NPSH table, rising.</summary>
    public int[] NpshFlowsMlPerS = new int[0];

    /// <summary>The NPSH required at those flows and rated speed.</summary>
    public int[] NpshRequiredMm = new int[0];

    /// <summary>Atmosphere less vapour pressure less the pumps' level: added to the suction's total head, it gives the NPSH available.</summary>
    public int NpshBaseMm;

    /// <summary>The suction tank's floor above datum.</summary>
    public int SuctionFloorMm;

    /// <summary>The suction pipe's loss at full-duty flow.</summary>
    public int SuctionLossMm;

    /// <summary>The velocity head at the suction transducer at full-duty flow.</summary>
    public int SuctionVelocityHeadMm;

    /// <summary>The margin at which pumps stop in order, and below which none starts.</summary>
    public int NpshMarginMm = 600;

    /// <summary>The margin below which the flow is eased.</summary>
    public int NpshEaseMm = 900;

    /// <summary>The predicted margin needed to restart after an NPSH stop.</summary>
    public int NpshRestartMm = 1200;

    /// <summary>How long a pump may be short of NPSH before it trips.</summary>
    public int NpshTripMs = 7000;

    /// <summary>The pump flow below which easing gives up, and the pump stops instead.</summary>
    public int EaseFloorMlPerS;

    /// <summary>The suction level at which pumps stop in order.</summary>
    public int SuctionStopMm;

    /// <summary>The suction level at which they may start again.</summary>
    public int SuctionRestartMm;

    /// <summary>What both those levels are raised by, unless the fire reserve is released.</summary>
    public int FireReserveMm;

    /// <summary>The level of the low float; -1 without one.</summary>
    public int SuctionFloatMm = -1;

    /// <summary>The suction level above which the station tells the one upstream to stop.</summary>
    public int SuctionHighMm;

    /// <summary>The suction level at which the pumps would draw air, and trip.</summary>
    public int SuctionDryMm;

    /// <summary>The suction level that raises an alarm; 0 for none.</summary>
    public int SuctionAlarmMm;

    /// <summary>The plan area of a wet well; 0 at any other kind of station.</summary>
    public int WellAreaCm2;

    /// <summary>The level of its high float; -1 without one.</summary>
    public int HighFloatMm = -1;

    /// <summary>The level at which it is taken to spill; 0 for never.</summary>
    public int SpillMm;

    /// <summary>How far below its start level the first pump may be called.</summary>
    public int StartSpreadMm;

    /// <summary>The rest after which the well is pumped down; 0 for never.</summary>
    public int LongestRestS;

    /// <summary>What shapes a start or stop: 0 nothing, 1 the valve, 2 the speed.</summary>
    public Shaping Shaping;

    /// <summary>For the first, second... running pump, 21 values of travel or speed (of 10,000) that raise its flow in even steps.</summary>
    public int[] StrokeShape = new int[0];

    /// <summary>The station's flow with one, two... pumps fully open.</summary>
    public int[] StageFlowsMlPerS = new int[0];

    /// <summary>The time over which the first, second... pump's flow is raised.</summary>
    public int[] OpenMs = new int[0];

    /// <summary>The time over which it is lowered.</summary>
    public int[] CloseMs = new int[0];

    /// <summary>The least stroke time while the vessel lacks air or the main is filling.</summary>
    public int CautiousMs;

    /// <summary>The pause between one pump's start or stop and the next.</summary>
    public int StaggerMs = 5000;

    /// <summary>The pause before a stroke turns round.</summary>
    public int TurnMs = 1000;

    /// <summary>The period of the main's slowest swing.</summary>
    public int PeriodMs = 10_000;

    /// <summary>The swing, over one period, below which the main counts as calm.</summary>
    public int CalmSwingMm;

    /// <summary>The least wait after a trip or a reset, however calm the main looks.</summary>
    public int MinLockoutMs = 30_000;

    /// <summary>The wait after a trip or a reset when the pressure cannot prove calm.</summary>
    public int LockoutMs = 600_000;

    /// <summary>The pump valves' travel time; 0 without valves.</summary>
    public int ValveStrokeMs;

    /// <summary>Their shortest pulse.</summary>
    public int ValvePulseMs = 300;

    /// <summary>Their shortest rest.</summary>
    public int ValveRestMs = 500;

    /// <summary>The part of a pulse that passes before they move.</summary>
    public int ValveDeadMs = 100;

    /// <summary>The pulses allowed to each in any hour.</summary>
    public int ValveStartsPerHour = 1200;

    /// <summary>The pulses that one stroke needs; so many are always kept in hand for closing.</summary>
    public int StrokePulses = 1;

    /// <summary>The inlet valve's travel time; 0 without one.</summary>
    public int InletStrokeMs;

    /// <summary>Its shortest pulse.</summary>
    public int InletPulseMs = 300;

    /// <summary>Its shortest rest.</summary>
    public int InletRestMs = 500;

    /// <summary>The part of a pulse that passes before it moves.</summary>
    public int InletDeadMs = 100;

    /// <summary>The pulses allowed to it in any hour.</summary>
    public int InletStartsPerHour = 1200;

    /// <summary>The pulses that one of its strokes needs.</summary>
    public int InletPulses = 1;

    /// <summary>21 values of its travel (of 10,000) that raise the inflow in even steps.</summary>
    public int[] InletShape = new int[0];

    /// <summary>The time over which the inflow is raised or lowered.</summary>
    public int InletMoveMs = 60_000;

    /// <summary>The level below which it opens.</summary>
    public int InletOpenMm;

    /// <summary>The level above which it closes.</summary>
    public int InletShutMm;

    /// <summary>The head at the station, at rest, with the far tank empty.</summary>
    public int StaticLowMm;

    /// <summary>The same with the far tank full.</summary>
    public int StaticHighMm;

    /// <summary>The main's loss at full-duty flow.</summary>
    public int FrictionMm;

    /// <summary>The most that other stations or a network add to the main's head. The highest static head includes it.</summary>
    public int BackgroundMm;

    /// <summary>How long a call waits on a calm main before the first pump starts, so that other stations go first.</summary>
    public int StartDelayMs;

    /// <summary>How far below static head an orderly stop may take the main.</summary>
    public int SurgeBelowMm;

    /// <summary>How far above full-duty head an orderly start may take it.</summary>
    public int SurgeAboveMm;

    /// <summary>How far a steady head may stray from the system curve before it means a burst, a shut outlet or a drained main.</summary>
    public int HeadToleranceMm;

    /// <summary>The head that means a shut outlet when the flow is not known.</summary>
    public int FullHeadMm;

    /// <summary>The head above which the pumps stop.</summary>
    public int HighHeadMm;

    /// <summary>The flow that fills a drained main.</summary>
    public int FillFlowMlPerS;

    /// <summary>How long filling goes on once the pressure is back.</summary>
    public int FillTailS;

    /// <summary>How long filling may take.</summary>
    public int FillTimeoutS;

    /// <summary>The heads of the vessel table, rising; empty without a vessel probe.</summary>
    public int[] VesselHeadsMm = new int[0];

    /// <summary>The share of the shell that the air should fill at those heads.</summary>
    public int[] VesselAirPermille = new int[0];

    /// <summary>Whether the vessel has a compressor.</summary>
    public bool HasCompressor;

    /// <summary>The flow whose trip the main can bear without the vessel's air.</summary>
    public int NoAirFlowMlPerS;

    /// <summary>What the control follows: 0 far level, 1 suction level, 2 pressure, 3 flow.</summary>
    public ControlMode Mode;

    /// <summary>How the far tank is known: 0 probe, 1 floats, 2 relayed, 3 low flow, 4 high pressure, 5 an outfall.</summary>
    public FarLevelSource FarSource;

    /// <summary>When it is lost: 0 stop, 1 timed trials.</summary>
    public FarLevelLostRule FarLostRule;

    /// <summary>The levels that call the first, second... pump.</summary>
    public int[] StartLevelsMm = new int[0];

    /// <summary>The levels that release them.</summary>
    public int[] StopLevelsMm = new int[0];

    /// <summary>The far level that stops every pump, whoever asked for it.</summary>
    public int FarHighMm;

    /// <summary>The far level below which they may run again.</summary>
    public int FarResumeMm;

    /// <summary>The far level that raises an alarm, and overrides the tariff.</summary>
    public int FarLowMm;

    /// <summary>The level of the far tank's high float; -1 without floats.</summary>
    public int FarHighFloatMm = -1;

    /// <summary>The level of its low float.</summary>
    public int FarLowFloatMm = -1;

    /// <summary>The head in mm above datum, or the flow in mL/s, to hold.</summary>
    public int SetPoint;

    /// <summary>The wait before a trial run, and before a self-resetting pump fault is tried again.</summary>
    public int RetryMs = 900_000;

    /// <summary>The next station's permission: 0 none, 1 contact, 2 relayed.</summary>
    public InterlockSource Interlock;

    /// <summary>The age at which a relayed value counts as lost.</summary>
    public int RelayMaxAgeMs = 60_000;

    /// <summary>The start and end of each dear period, in minutes of the local day.</summary>
    public int[] TariffMinutes = new int[0];

    /// <summary>Local time less UTC.</summary>
    public int UtcOffsetMinutes;

    /// <summary>The far level that calls every duty pump, whatever a plan says; 0 to take no plan.</summary>
    public int PlanFloorMm;

    /// <summary>Each channel's value at 4 mA.</summary>
    public int[] SensorLow = new int[0];

    /// <summary>Each channel's value at 20 mA; the same as at 4 mA where none is fitted.</summary>
    public int[] SensorHigh = new int[0];

    /// <summary>The volume of one pulse of the flow meter; 0 without pulses.</summary>
    public int FlowPulseMl;

    /// <summary>How long a signal may stay exactly the same while water moves; 0 for ever.</summary>
    public int FrozenMs = 30_000;

    /// <summary>The station faults that wait for a reset, one bit each.</summary>
    public int StationLatches = (int)(Faults.DefaultLatching & Faults.StationStops);

    /// <summary>The pump faults that wait for a reset, one bit each.</summary>
    public int PumpLatches = (int)(Faults.DefaultLatching >> Faults.FirstPumpBit & 0xFFFF);

    /// <summary>How far a sound transmitter may be out, as a share of its span.</summary>
    public int SensorErrorPermille = UsualSensorErrorPermille;

    /// <summary>The flows of one pump's curve, rising from 0; empty to assume a parabola.</summary>
    public int[] CurveFlowsMlPerS = new int[0];

    /// <summary>The rise from the suction to the pump's transducer at those flows and rated speed.</summary>
    public int[] CurveRisesMm = new int[0];

    /// <summary>The motor's share of its rated current at those flows, as far as it is known.</summary>
    public int[] CurveCurrentsPermille = new int[0];

    /// <summary>What a wide-open valve loses at a pump's full-duty flow.</summary>
    public int OpenValveLossMm;

    /// <summary>A stroke is held while the head is foreseen past this share of the band; 0 for never.</summary>
    public int HoldPercent;

    /// <summary>With a vessel, the period of the main's swing over 2π; otherwise 0.</summary>
    public int SwingLeadMs;

    /// <summary>The group of each pump, counted from 0; empty where all pumps are alike.</summary>
    public int[] PumpGroups = new int[0];

    /// <summary>A pump's flow in each set of running pumps, by the set's number: P1 counts 1, P2 2, P3 4, and so on.</summary>
    public int[] SetFlowsMlPerS = new int[0];

    /// <summary>The energy that each such set takes for 1,000 m³; 0 where its pumps may not run together.</summary>
    public int[] SetEnergiesWh = new int[0];

    /// <summary>The number of the set that holds the jockey pumps; 0 without any.</summary>
    public int JockeyPumps;
}
