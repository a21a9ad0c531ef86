namespace PumpController.Protocol;

/// <summary>Sees each setting in turn, and returns the value that it is to have.</summary>
public interface ISettingVisitor
{
    int Value(int id, string name, int value, int min, int max);

    int[] Table(int id, string name, int[] values, int min, int max);
}

// The one list of settings, from which they are encoded, decoded, checked and compared. An id is never reused.
public sealed partial class StationSettings
{
    private const int UsualSensorErrorPermille = 15;
    private const int Head = 12_000_000;
    private const int Flow = 1_000_000_000;
    private const int Day = 86_400_000;
    private const int Year = 31_536_000;

    public void Visit(ISettingVisitor visitor)
    {
        PumpCount = visitor.Value(1, "pump_count", PumpCount, 0, Limits.MaxPumps);
        DutyCount = visitor.Value(2, "duty_count", DutyCount, 0, Limits.MaxPumps);
        HasDrive = visitor.Value(3, "has_drive", HasDrive ? 1 : 0, 0, 1) != 0;
        RunUpMs = visitor.Value(4, "run_up_ms", RunUpMs, 100, 600_000);
        ProveMs = visitor.Value(5, "prove_ms", ProveMs, 500, 600_000);
        ProveRiseMm = visitor.Value(6, "prove_rise_mm", ProveRiseMm, 0, Head);
        MinFlowMlPerS = visitor.Value(7, "min_flow_ml_per_s", MinFlowMlPerS, 0, Flow);
        MinFlowMs = visitor.Value(8, "min_flow_ms", MinFlowMs, 1000, 7_200_000);
        MaxPumpFlowMlPerS = visitor.Value(9, "max_pump_flow_ml_per_s", MaxPumpFlowMlPerS, 0, Flow);
        MaxFlowMlPerS = visitor.Value(10, "max_flow_ml_per_s", MaxFlowMlPerS, 0, Flow);
        DryCurrentPermille = visitor.Value(11, "dry_current_permille", DryCurrentPermille, 0, 1000);
        StartsPerHour = visitor.Value(12, "starts_per_hour", StartsPerHour, 1, Limits.MaxStartsPerHour);
        MinRunMs = visitor.Value(13, "min_run_ms", MinRunMs, 0, Day);
        MinRestMs = visitor.Value(14, "min_rest_ms", MinRestMs, 0, Day);
        CoastMs = visitor.Value(15, "coast_ms", CoastMs, 100, 3_600_000);
        Rotation = (Rotation)visitor.Value(16, "rotation", (int)Rotation, 0, 1);
        ChangeoverS = visitor.Value(17, "changeover_s", ChangeoverS, 0, Year);
        ExerciseAfterS = visitor.Value(18, "exercise_after_s", ExerciseAfterS, 0, Year);
        ExerciseMs = visitor.Value(19, "exercise_ms", ExerciseMs, 0, Day);

        NpshFlowsMlPerS = visitor.Table(31, "npsh_flows_ml_per_s", NpshFlowsMlPerS, 0, Flow);
        NpshRequiredMm = visitor.Table(32, "npsh_required_mm", NpshRequiredMm, 0, Head);
        NpshBaseMm = visitor.Value(33, "npsh_base_mm", NpshBaseMm, -Head, Head);
        SuctionFloorMm = visitor.Value(34, "suction_floor_mm", SuctionFloorMm, -Head, Head);
        SuctionLossMm = visitor.Value(35, "suction_loss_mm", SuctionLossMm, 0, Head);
        SuctionVelocityHeadMm = visitor.Value(36, "suction_velocity_head_mm", SuctionVelocityHeadMm, 0, Head);
        NpshMarginMm = visitor.Value(37, "npsh_margin_mm", NpshMarginMm, 0, Head);
        NpshEaseMm = visitor.Value(38, "npsh_ease_mm", NpshEaseMm, 0, Head);
        NpshRestartMm = visitor.Value(39, "npsh_restart_mm", NpshRestartMm, 0, Head);
        NpshTripMs = visitor.Value(40, "npsh_trip_ms", NpshTripMs, 100, 600_000);
        EaseFloorMlPerS = visitor.Value(41, "ease_floor_ml_per_s", EaseFloorMlPerS, 0, Flow);
        SuctionStopMm = visitor.Value(42, "suction_stop_mm", SuctionStopMm, 0, Head);
        SuctionRestartMm = visitor.Value(43, "suction_restart_mm", SuctionRestartMm, 0, Head);
        FireReserveMm = visitor.Value(44, "fire_reserve_mm", FireReserveMm, 0, Head);
        SuctionFloatMm = visitor.Value(45, "suction_float_mm", SuctionFloatMm, -1, Head);
        SuctionHighMm = visitor.Value(46, "suction_high_mm", SuctionHighMm, 0, Head);
        SuctionDryMm = visitor.Value(47, "suction_dry_mm", SuctionDryMm, 0, Head);

        Shaping = (Shaping)visitor.Value(61, "shaping", (int)Shaping, 0, 2);
        StrokeShape = visitor.Table(62, "stroke_shape", StrokeShape, 0, Limits.FullTravel);
        StageFlowsMlPerS = visitor.Table(63, "stage_flows_ml_per_s", StageFlowsMlPerS, 1, Flow);
        OpenMs = visitor.Table(64, "open_ms", OpenMs, 100, Day);
        CloseMs = visitor.Table(65, "close_ms", CloseMs, 100, Day);
        CautiousMs = visitor.Value(66, "cautious_ms", CautiousMs, 0, Day);
        StaggerMs = visitor.Value(67, "stagger_ms", StaggerMs, 0, Day);
        TurnMs = visitor.Value(68, "turn_ms", TurnMs, 0, Day);
        PeriodMs = visitor.Value(69, "period_ms", PeriodMs, 100, Day);
        CalmSwingMm = visitor.Value(70, "calm_swing_mm", CalmSwingMm, 0, Head);
        MinLockoutMs = visitor.Value(71, "min_lockout_ms", MinLockoutMs, 0, Day);
        LockoutMs = visitor.Value(72, "lockout_ms", LockoutMs, 0, Day);

        ValveStrokeMs = visitor.Value(91, "valve_stroke_ms", ValveStrokeMs, 0, Day);
        ValvePulseMs = visitor.Value(92, "valve_pulse_ms", ValvePulseMs, Limits.ScanMs, Day);
        ValveRestMs = visitor.Value(93, "valve_rest_ms", ValveRestMs, Limits.ScanMs, Day);
        ValveDeadMs = visitor.Value(94, "valve_dead_ms", ValveDeadMs, 0, Day);
        ValveStartsPerHour = visitor.Value(95, "valve_starts_per_hour", ValveStartsPerHour, 2, 100_000);
        StrokePulses = visitor.Value(96, "stroke_pulses", StrokePulses, 1, 100_000);
        InletStrokeMs = visitor.Value(97, "inlet_stroke_ms", InletStrokeMs, 0, Day);
        InletPulseMs = visitor.Value(98, "inlet_pulse_ms", InletPulseMs, Limits.ScanMs, Day);
        InletRestMs = visitor.Value(99, "inlet_rest_ms", InletRestMs, Limits.ScanMs, Day);
        InletDeadMs = visitor.Value(100, "inlet_dead_ms", InletDeadMs, 0, Day);
        InletStartsPerHour = visitor.Value(101, "inlet_starts_per_hour", InletStartsPerHour, 2, 100_000);
        InletPulses = visitor.Value(102, "inlet_pulses", InletPulses, 1, 100_000);
        InletShape = visitor.Table(103, "inlet_shape", InletShape, 0, Limits.FullTravel);
        InletMoveMs = visitor.Value(104, "inlet_move_ms", InletMoveMs, 100, Day);
        InletOpenMm = visitor.Value(105, "inlet_open_mm", InletOpenMm, 0, Head);
        InletShutMm = visitor.Value(106, "inlet_shut_mm", InletShutMm, 0, Head);

        StaticLowMm = visitor.Value(121, "static_low_mm", StaticLowMm, -Head, Head);
        StaticHighMm = visitor.Value(122, "static_high_mm", StaticHighMm, -Head, Head);
        FrictionMm = visitor.Value(123, "friction_mm", FrictionMm, 0, Head);
        SurgeBelowMm = visitor.Value(124, "surge_below_mm", SurgeBelowMm, 0, Head);
        SurgeAboveMm = visitor.Value(125, "surge_above_mm", SurgeAboveMm, 0, Head);
        HeadToleranceMm = visitor.Value(126, "head_tolerance_mm", HeadToleranceMm, 0, Head);
        FullHeadMm = visitor.Value(127, "full_head_mm", FullHeadMm, -Head, Head);
        HighHeadMm = visitor.Value(128, "high_head_mm", HighHeadMm, -Head, Head);
        FillFlowMlPerS = visitor.Value(129, "fill_flow_ml_per_s", FillFlowMlPerS, 0, Flow);
        FillTailS = visitor.Value(130, "fill_tail_s", FillTailS, 0, Year);
        FillTimeoutS = visitor.Value(131, "fill_timeout_s", FillTimeoutS, 0, Year);
        VesselHeadsMm = visitor.Table(132, "vessel_heads_mm", VesselHeadsMm, -Head, Head);
        VesselAirPermille = visitor.Table(133, "vessel_air_permille", VesselAirPermille, 1, 1000);
        HasCompressor = visitor.Value(134, "has_compressor", HasCompressor ? 1 : 0, 0, 1) != 0;
        NoAirFlowMlPerS = visitor.Value(135, "no_air_flow_ml_per_s", NoAirFlowMlPerS, 0, Flow);

        Mode = (ControlMode)visitor.Value(151, "mode", (int)Mode, 0, 3);
        FarSource = (FarLevelSource)visitor.Value(152, "far_source", (int)FarSource, 0, 5);
        FarLostRule = (FarLevelLostRule)visitor.Value(153, "far_lost_rule", (int)FarLostRule, 0, 1);
        StartLevelsMm = visitor.Table(154, "start_levels_mm", StartLevelsMm, 0, Head);
        StopLevelsMm = visitor.Table(155, "stop_levels_mm", StopLevelsMm, 0, Head);
        FarHighMm = visitor.Value(156, "far_high_mm", FarHighMm, 0, Head);
        FarResumeMm = visitor.Value(157, "far_resume_mm", FarResumeMm, 0, Head);
        FarLowMm = visitor.Value(158, "far_low_mm", FarLowMm, 0, Head);
        FarHighFloatMm = visitor.Value(159, "far_high_float_mm", FarHighFloatMm, -1, Head);
        FarLowFloatMm = visitor.Value(160, "far_low_float_mm", FarLowFloatMm, -1, Head);
        SetPoint = visitor.Value(161, "set_point", SetPoint, -Head, Flow);
        RetryMs = visitor.Value(162, "retry_ms", RetryMs, 1000, Day);
        Interlock = (InterlockSource)visitor.Value(163, "interlock", (int)Interlock, 0, 2);
        RelayMaxAgeMs = visitor.Value(164, "relay_max_age_ms", RelayMaxAgeMs, 1000, Day);
        TariffMinutes = visitor.Table(165, "tariff_minutes", TariffMinutes, 0, 1440);
        UtcOffsetMinutes = visitor.Value(166, "utc_offset_minutes", UtcOffsetMinutes, -840, 840);

        SensorLow = visitor.Table(181, "sensor_low", SensorLow, -Flow, Flow);
        SensorHigh = visitor.Table(182, "sensor_high", SensorHigh, -Flow, Flow);
        FlowPulseMl = visitor.Value(183, "flow_pulse_ml", FlowPulseMl, 0, Flow);
        FrozenMs = visitor.Value(184, "frozen_ms", FrozenMs, 0, Day);
        StationLatches = visitor.Value(185, "station_latches", StationLatches, 0, int.MaxValue);
        PumpLatches = visitor.Value(186, "pump_latches", PumpLatches, 0, 0xFFFF);

        // From SettingsCodec.FirstLaterId on: the settings that release 0.2.0 does not know.
        SensorErrorPermille = visitor.Value(201, "sensor_error_permille", SensorErrorPermille, 1, 50);
        CurveFlowsMlPerS = visitor.Table(202, "curve_flows_ml_per_s", CurveFlowsMlPerS, 0, Flow);
        CurveRisesMm = visitor.Table(203, "curve_rises_mm", CurveRisesMm, -Head, Head);
        CurveCurrentsPermille = visitor.Table(204, "curve_currents_permille", CurveCurrentsPermille, 0, 10_000);
        OpenValveLossMm = visitor.Value(205, "open_valve_loss_mm", OpenValveLossMm, 0, Head);
        HoldPercent = visitor.Value(206, "hold_percent", HoldPercent, 0, 200);
        SwingLeadMs = visitor.Value(207, "swing_lead_ms", SwingLeadMs, 0, 3_600_000);
        VisitGroups(visitor);
        VisitSharedMain(visitor);
        VisitZone(visitor);
        MinSpeed = visitor.Value(232, "min_speed", MinSpeed, 0, Limits.FullTravel);
        SuctionAlarmMm = visitor.Value(233, "suction_alarm_mm", SuctionAlarmMm, 0, Head);
        NoPumpingS = visitor.Value(234, "no_pumping_s", NoPumpingS, 0, Year);
        WellAreaCm2 = visitor.Value(235, "well_area_cm2", WellAreaCm2, 0, int.MaxValue);
        HighFloatMm = visitor.Value(236, "high_float_mm", HighFloatMm, -1, Head);
        SpillMm = visitor.Value(237, "spill_mm", SpillMm, 0, Head);
        StartSpreadMm = visitor.Value(238, "start_spread_mm", StartSpreadMm, 0, Head);
        LongestRestS = visitor.Value(239, "longest_rest_s", LongestRestS, 0, Year);
        PlanFloorMm = visitor.Value(240, "plan_floor_mm", PlanFloorMm, 0, Head);
        VisitPanel(visitor);
    }
}
