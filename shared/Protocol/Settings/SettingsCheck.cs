namespace PumpController.Protocol;

/// <summary>The check that a station makes before it runs on any settings. The host makes it too, before it sends them.</summary>
public sealed class SettingsCheck : ISettingVisitor
{
    private string? _wanted;

    private SettingsCheck()
    {
    }

    /// <summary>The name of the first setting that is out of range or contradicts another, or null if all is well.</summary>
    public string? Name { get; private set; }

    /// <summary>That setting's id, or 0.</summary>
    public int Id { get; private set; }

    public static SettingsCheck Of(StationSettings settings)
    {
        SettingsCheck check = Of(settings, InGroups(settings));
        for (int group = 0; group < settings.Groups.Length && check.Name == null; group++)
        {
            check = Of(settings.ForGroup(group), null);
        }

        return check;
    }

    private static SettingsCheck Of(StationSettings settings, string? contradiction)
    {
        var check = new SettingsCheck();
        settings.Visit(check);
        if (check.Name == null)
        {
            check._wanted = contradiction ?? Contradiction(settings);
            settings.Visit(check);
        }

        return check;
    }

    public int Value(int id, string name, int value, int min, int max)
    {
        if (Name == null && (value < min || value > max || name == _wanted))
        {
            Name = name;
            Id = id;
        }

        return value;
    }

    public int[] Table(int id, string name, int[] values, int min, int max)
    {
        Value(id, name, values.Length, 0, Limits.MaxTableLength);
        for (int i = 0; i < values.Length; i++)
        {
            Value(id, name, values[i], min, max);
        }

        return values;
    }

    private static string? Contradiction(StationSettings s) =>
        s.SensorLow.Length != Channel.Count ? "sensor_low"
        : s.SensorHigh.Length != Channel.Count ? "sensor_high"
        : s.InletStrokeMs > 0 && (s.InletShape.Length != Limits.StrokePoints || !Rises(s.InletShape, Limits.StrokePoints, 0)) ? "inlet_shape"
        : s.InletStrokeMs > 0 && s.InletPulseMs <= s.InletDeadMs ? "inlet_pulse_ms"
        : s.InletStrokeMs > 0 && s.InletOpenMm >= s.InletShutMm ? "inlet_open_mm"
        : PanelCheck.Contradiction(s) is { } ofPanel ? ofPanel
        : s.DutyCount > s.PumpCount || s.DutyCount == 0 && s.PumpCount > 0 ? "duty_count"
        : s.PumpCount == 0 ? (s.InletStrokeMs == 0 ? "pump_count" : null)
        : InPumping(s) ?? InDemand(s) ?? s.ZoneContradiction();

    private static string? InGroups(StationSettings s)
    {
        if (s.Groups.Length == 0)
        {
            return s.PumpGroups.Length > 0 || s.JockeyPumps != 0 ? "pump_groups" : null;
        }

        int sets = 1 << s.PumpCount;
        if (s.PumpGroups.Length != s.PumpCount || s.SetEnergiesWh.Length != sets || s.JockeyPumps >= sets)
        {
            return s.PumpGroups.Length != s.PumpCount ? "pump_groups" : "set_energies_wh";
        }

        int used = 0;
        for (int pump = 0; pump < s.PumpCount; pump++)
        {
            int group = s.PumpGroups[pump];
            if (group < 0 || group >= s.Groups.Length)
            {
                return "pump_groups";
            }

            used |= 1 << group;
            if (!HasFlowInEachSet(s.Groups[group].SetFlowsMlPerS, pump, sets))
            {
                return "set_flows_ml_per_s";
            }
        }

        return used == (1 << s.Groups.Length) - 1 ? null : "pump_groups";
    }

    private static bool HasFlowInEachSet(int[] flows, int pump, int sets)
    {
        bool has = flows.Length == sets;
        for (int set = 0; has && set < sets; set++)
        {
            has = (set >> pump & 1) == 0 || flows[set] > 0;
        }

        return has;
    }

    private static string? InPumping(StationSettings s) =>
        s.NpshFlowsMlPerS.Length == 0 || !Rises(s.NpshFlowsMlPerS, Limits.MaxTableLength, 1) ? "npsh_flows_ml_per_s"
        : s.NpshRequiredMm.Length != s.NpshFlowsMlPerS.Length ? "npsh_required_mm"
        : !IsCurve(s.CurveFlowsMlPerS) ? "curve_flows_ml_per_s"
        : s.CurveRisesMm.Length != s.CurveFlowsMlPerS.Length ? "curve_rises_mm"
        : s.CurveCurrentsPermille.Length > s.CurveFlowsMlPerS.Length ? "curve_currents_permille"
        : s.NpshEaseMm < s.NpshMarginMm ? "npsh_ease_mm"
        : s.NpshRestartMm <= s.NpshMarginMm ? "npsh_restart_mm"
        : s.SuctionRestartMm <= s.SuctionStopMm ? "suction_restart_mm"
        : s.MaxPumpFlowMlPerS <= s.MinFlowMlPerS ? "max_pump_flow_ml_per_s"
        : s.Groups.Length == 0 && !HasMeansToShape(s) ? "shaping"
        : s.StrokeShape.Length != s.DutyCount * Limits.StrokePoints || !Rises(s.StrokeShape, Limits.StrokePoints, 0) ? "stroke_shape"
        : s.StageFlowsMlPerS.Length != s.DutyCount || !Rises(s.StageFlowsMlPerS, Limits.MaxPumps, 0) ? "stage_flows_ml_per_s"
        : s.OpenMs.Length != s.DutyCount ? "open_ms"
        : s.CloseMs.Length != s.DutyCount ? "close_ms"
        : s.ValvePulseMs <= s.ValveDeadMs ? "valve_pulse_ms"
        : s.LockoutMs < s.MinLockoutMs ? "lockout_ms"
        : s.StaticHighMm < s.StaticLowMm ? "static_high_mm"
        : s.HighHeadMm <= s.StaticLowMm ? "high_head_mm"
        : s.VesselAirPermille.Length != s.VesselHeadsMm.Length || !Rises(s.VesselHeadsMm, Limits.MaxTableLength, 1) ? "vessel_heads_mm"
        : null;

    private static string? InDemand(StationSettings s)
    {
        if (s.StartLevelsMm.Length != s.DutyCount || s.StopLevelsMm.Length != s.DutyCount)
        {
            return "start_levels_mm";
        }

        for (int i = 0; i < s.DutyCount; i++)
        {
            if (s.Mode == ControlMode.SuctionLevel ? s.StartLevelsMm[i] <= s.StopLevelsMm[i] : s.StartLevelsMm[i] >= s.StopLevelsMm[i])
            {
                return "stop_levels_mm";
            }
        }

        return s.FarResumeMm >= s.FarHighMm ? "far_resume_mm"
            : s.FarSource == FarLevelSource.Floats && s.FarHighFloatMm < 0 ? "far_high_float_mm"
            : s.Mode >= ControlMode.Pressure && s.Shaping != Shaping.Speed && !IsJockeyGroup(s) ? "mode"
            : s.HighFloatMm >= 0 && !HasRoomForFloats(s) ? "high_float_mm"
            : s.StartSpreadMm > 0 && s.StartLevelsMm[0] - s.StartSpreadMm <= s.StopLevelsMm[0] ? "start_spread_mm"
            : s.TariffMinutes.Length % 2 != 0 ? "tariff_minutes"
            : null;
    }

    // A jockey may run at a fixed speed. The station's summary, which has no flows of its own, speaks for the others.
    private static bool IsJockeyGroup(StationSettings s) => s.JockeyPumps != 0 && s.SetFlowsMlPerS.Length > 0;

    private static bool HasRoomForFloats(StationSettings s) =>
        s.WellAreaCm2 > 0 && s.SuctionFloatMm >= 0 && s.HighFloatMm > s.StopLevelsMm[0];

    private static bool HasMeansToShape(StationSettings s) => s.Shaping switch
    {
        Shaping.Valve => s.ValveStrokeMs > 0,
        Shaping.Speed => s.HasDrive,
        _ => s.ValveStrokeMs == 0,
    };

    private static bool IsCurve(int[] flows) =>
        flows.Length == 0 || flows.Length > 1 && flows[0] == 0 && Rises(flows, Limits.MaxTableLength, 1);

    // Whether each run of that many values rises by at least the step.
    private static bool Rises(int[] values, int run, int step)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (i % run != 0 && values[i] - values[i - 1] < step)
            {
                return false;
            }
        }

        return true;
    }
}
