using PumpController.Files.Input;

namespace PumpController.Bench;

/// <summary>What an act is done to.</summary>
internal enum ActKind
{
    Operator,
    Supply,
    Suction,
    Pump,
    Main,
    Signal,
    Tank,
    Board,
    Link,
    Panel,
}

/// <summary>What is known of each word of a scenario, apart from what it does.</summary>
internal static class Vocabulary
{
    /// <summary>A member of an enum as a file spells it.</summary>
    public static string Word(Enum value) => Spelling.SnakeCase(value.ToString());

    public static ActKind KindOf(Act act) => act switch
    {
        Act.Start or Act.Stop or Act.Auto or Act.Reset or Act.ReleaseFireReserve or Act.PressReset or Act.SelectHand or Act.SelectOff or Act.SelectAuto
            or Act.SelectLocal or Act.SelectRemote or Act.GoToStep or Act.Settle or Act.Mend or Act.Recover => ActKind.Operator,
        Act.CutPower or Act.RestorePower or Act.ResetController or Act.PressEmergencyStop or Act.ReleaseEmergencyStop => ActKind.Supply,
        Act.LoseInflow or Act.ClogStrainer or Act.WeakenSuction or Act.ShutSuction => ActKind.Suction,
        Act.LosePrime or Act.ReverseRotation or Act.WearPump or Act.TripOverload or Act.FailStarter or Act.BindMotor or Act.WeldContactor
            or Act.RunUncommanded or Act.StickValve or Act.LieShutSwitch or Act.LieOpenSwitch or Act.FailCheckValve => ActKind.Pump,
        Act.StartOthers or Act.StopOthers => ActKind.Main,
        Act.Burst or Act.ShutOutlet or Act.ShowOverpressure or Act.DrainMain or Act.LoseAir => ActKind.Main,
        Act.FailSensor or Act.DriftSensor or Act.LoseConverters or Act.BreakPilotWire or Act.LoseRelay
            or Act.OffsetSensor or Act.Miscalibrate or Act.MiscalibrateApart => ActKind.Signal,
        Act.BreakHighFloat or Act.BreakLowFloat => ActKind.Signal,
        Act.StopOutflow or Act.DrawFarTank or Act.StopDownstream or Act.FillTank or Act.DrawTank => ActKind.Tank,
        Act.SetDemand or Act.FollowPattern => ActKind.Tank,
        Act.Blackout or Act.StallScan or Act.StepClock or Act.EnterDearHours or Act.AgeController or Act.TearFlashWrite or Act.BreakFlash
            or Act.CorruptSettings => ActKind.Board,
        Act.LoseBroker or Act.SilenceBroker or Act.RestoreBroker or Act.RestartBroker or Act.SendOldCommand or Act.SendRepeatedCommand
            or Act.SendRetainedCommand or Act.SendMalformedCommand or Act.SendSettings or Act.SendCorruptSettings or Act.SendInvalidSettings
            or Act.SendUnworkableSettings => ActKind.Link,
        Act.TurnEmergencyKey or Act.ReturnEmergencyKey or Act.WorkContact or Act.ReleaseContacts or Act.CutBus
            or Act.RestoreBus => ActKind.Panel,
        _ => throw new ArgumentOutOfRangeException(nameof(act)),
    };

    /// <summary>Whether an act is done to one pump, its valve or its selector.</summary>
    public static bool IsOnOnePump(Act act) => KindOf(act) == ActKind.Pump || act is Act.SelectHand or Act.SelectOff or Act.SelectAuto;

    /// <summary>Whether a step acts on one pump or looks at one: the lead pump, unless it names another.</summary>
    public static bool IsAboutOnePump(ScenarioStep step) => step.Do is { } act && IsOnOnePump(act)
        || IsAboutOneSensor(step) && step.Sensor >= Sensor.PumpPressure
        || step.Sought is Sign.PumpStopped or Sign.PumpDelivering or Sign.OtherDelivering;

    public static bool FailsOneSensor(ScenarioStep step) =>
        step.Do is Act.FailSensor or Act.DriftSensor or Act.OffsetSensor;

    public static bool IsAboutOneSensor(ScenarioStep step) => FailsOneSensor(step) || step.Sought is Sign.SensorNamed;

    public static bool SetsDemand(ScenarioStep step) => step.Do is Act.SetDemand or Act.FollowPattern;

    public static bool NeedsPumps(ScenarioStep step) => IsAboutOnePump(step)
        || step.Do is { } act && KindOf(act) is ActKind.Suction or ActKind.Main
        || step.Do is Act.GoToStep or Act.StopOutflow or Act.DrawFarTank or Act.StopDownstream
        || SetsDemand(step) || step.Sought is Sign.ZoneServed or Sign.JockeyAlone
        || step.Sought is Sign.MainFull or Sign.AirRestored or Sign.AtSetPoint;

    public static bool NeedsLink(ScenarioStep step) => step.Do is { } act && KindOf(act) == ActKind.Link;

    /// <summary>Whether a step does or reads something that only a simulated board allows.</summary>
    public static bool ReachesInside(ScenarioStep step) => step.Do is { } act
        ? KindOf(act) is ActKind.Board or ActKind.Link
        : step.Sought is Sign.Event or Sign.SensorNamed or Sign.Recording
            or Sign.EventsAccountedFor or Sign.OldSettings or Sign.NewSettings or Sign.EitherSettings;
}
