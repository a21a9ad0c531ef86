using System.Globalization;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads a station's control.</summary>
internal static class ControlReader
{
    private const int MaxDearPeriods = 12;

    private static readonly Bounds Day = new(0, 86_400);
    private static readonly Bounds Year = new(0, 365 * 86_400);
    private static readonly Bounds Depth = new(0, 2000);

    public static StationControl Read(Section station, WaterSystem system, string name, bool nodesAreSound)
    {
        Section section = station.ChildOrEmpty("control", "How it is run. By default on the far tank's level, with derived set points.");
        var usual = new StationControl();
        var control = new StationControl
        {
            Mode = section.Choice<ControlMode>("mode", "What the control follows. Pressure and flow need a variable starter. Default far_level.") ?? usual.Mode,
            FarTank = StudyReader.Reference(section, "far_tank", "The tank whose level counts, where the main branches. Default: the nearest.",
                NetworkSection.TankNames(system), "the tanks"),
            FarSource = section.Choice<FarLevelSource>("far_level", "How the far tank's level is known. Default probe.") ?? usual.FarSource,
            FarLostRule = section.Choice<FarLevelLostRule>("far_level_lost", "What to do without it. A trial needs a float valve at the tank. Default stop.")
                ?? usual.FarLostRule,
            StartLevelsM = section.Quantities("start_levels", Dimension.Length, Depth, "The depths that call the first, second... duty pump."),
            StopLevelsM = section.Quantities("stop_levels", Dimension.Length, Depth, "The depths that release them."),
            SetHeadM = section.Optional("pressure", Dimension.Head, Bounds.Above(0, 3000), "The gauge pressure to hold at the start of the main."),
            SetFlowM3PerS = section.Optional("flow", Dimension.Flow, Bounds.Above(0, 200), "The flow to hold."),
            MaxFlowM3PerS = section.Optional("max_flow", Dimension.Flow, Bounds.Above(0, 200),
                "The most that the station may pass. Default: a borehole's yield, else no limit."),
            SuctionStopM = section.Optional("suction_stop", Dimension.Length, Depth,
                "The suction depth that stops the pumps. Default: enough for an orderly stop."),
            Interlock = section.Choice<InterlockSource>("interlock", "How the next station of a cascade says that it can take water. Default none.")
                ?? usual.Interlock,
            Rotation = section.Choice<Rotation>("rotation", "Which pump starts next. Default turn.") ?? usual.Rotation,
            ChangeoverS = section.Optional("changeover", Dimension.Time, Year, "The longest run before a rested pump takes over. Default never.")
                ?? usual.ChangeoverS,
            MinRunS = section.Optional("min_run", Dimension.Time, Day,
                "The least automatic run. Default 2 min; none on the suction level.") ?? usual.MinRunS,
            MinRestS = section.Optional("min_rest", Dimension.Time, Day, "The least rest. Default: the run-down, and at least 1 min."),
            RetryS = section.Optional("retry", Dimension.Time, new(10, 86_400), "The wait before a trial run or a retry after a fault. Default 15 min.")
                ?? usual.RetryS,
            ExerciseAfterS = section.Optional("exercise_after", Dimension.Time, Year, "The idle time that earns a short run; 0 for never. Default 7 days.")
                ?? usual.ExerciseAfterS,
            ExerciseS = section.Optional("exercise_for", Dimension.Time, Day, "How long that run delivers. Default 1 min.") ?? usual.ExerciseS,
            TariffMinutes = [.. section.Table("dear_hours", "Times of day at which to pump only for a low tank.", "from", "to")
                .SelectMany(row => new[] { ReadTime(row, "from", "Its start, such as 17:00."), ReadTime(row, "to", "Its end.") })],
            UtcOffsetS = section.Optional("utc_offset", Dimension.Time, new(-50_400, 50_400),
                "Local time less UTC, for those hours, the tariff and the monthly report. Default 0.") ?? 0,
            Latching = (usual.Latching | ReadFaults(section, "latching", "Faults that are to wait for a reset, besides the usual ones."))
                & ~ReadFaults(section, "self_resetting", "Faults that are to clear by themselves, and be tried again."),
        };
        control = AlarmReader.Read(section, control) with { Waivers = CheckWaiver.ReadAll(station) };
        control = ZoneReader.ReadControl(section, control);
        control = WetWellReader.Read(section, control, system, name);
        control = PlanningReader.Read(section, control, system);
        if (station.IsSound && system.Stations.FirstOrDefault(candidate => candidate.Name == name) is { } read)
        {
            Check(section, control, read);
            if (nodesAreSound)
            {
                CheckDepths(section, control, system.Tank(read.SuctionTank), system);
            }
        }

        control = SensorReader.Read(station.ChildOrEmpty("sensors", "Its instruments. By default it has them all, with derived ranges."), control);
        int pumpCount = system.Stations.FirstOrDefault(candidate => candidate.Name == name)?.Pumps.Count ?? 0;
        return PanelReader.Read(station, pumpCount, control);
    }

    private static void Check(Section section, StationControl control, Station station)
    {
        if (control.Mode >= ControlMode.Pressure
            && station.Groups.Any(group => group.Pumps.Starter != Starter.Variable && !group.IsJockey))
        {
            section.Error("mode", "this mode needs pumps whose speed can vary", "set the pumps' starter to variable, or control on a level");
        }

        if (control.Mode == ControlMode.Pressure && control.SetHeadM is null || control.Mode == ControlMode.Flow && control.SetFlowM3PerS is null)
        {
            section.Error("mode", "this mode has no set point", $"add {Spelling.SnakeCase(control.Mode.ToString())}: with the value to hold");
        }

        if (control.TariffMinutes.Count > 2 * MaxDearPeriods)
        {
            section.Error("dear_hours", $"there are more than {MaxDearPeriods} periods", "join those that touch");
        }

        if (control.StartLevelsM is null && control.StopLevelsM is null)
        {
            return;
        }

        int sign = control.Mode == ControlMode.SuctionLevel ? -1 : 1;
        if (control.StartLevelsM?.Count != station.Pumps.Duty || control.StopLevelsM?.Count != station.Pumps.Duty)
        {
            section.Error(section.Has("start_levels") ? "start_levels" : "stop_levels",
                $"start_levels and stop_levels must each give {station.Pumps.Duty}, one for each duty pump", "give both lists in full, or neither");
        }
        else if (control.StartLevelsM.Zip(control.StopLevelsM).Any(pair => (pair.Second - pair.First) * sign < 0.01))
        {
            section.Error("stop_levels", $"a stop level is not {(sign > 0 ? "above" : "below")} its start level, so the pump would stop as it starts",
                "move them apart");
        }
    }

    // A set point above the overflow is never reached. Which tank is the far one is found later, so the deepest stands for it here.
    private static void CheckDepths(Section section, StationControl control, Tank suction, WaterSystem system)
    {
        IEnumerable<Tank> far = system.Tanks.Where(tank => control.FarTank is null ? tank != suction : tank.Name == control.FarTank);
        double followedM = control.Mode == ControlMode.SuctionLevel ? suction.DepthM : far.Select(tank => tank.DepthM).DefaultIfEmpty(Depth.Max).Max();
        (string Key, double? GivenM, double DepthM)[] setPoints =
        [
            ("start_levels", control.StartLevelsM?.DefaultIfEmpty().Max(), followedM),
            ("stop_levels", control.StopLevelsM?.DefaultIfEmpty().Max(), followedM),
            ("suction_stop", control.SuctionStopM, suction.DepthM),
        ];
        foreach ((string key, _, double depthM) in setPoints.Where(point => point.GivenM > point.DepthM))
        {
            section.Warn(key, FormattableString.Invariant($"{key} is above the tank's depth of {depthM:0.##} m"),
                "give the depth of water, not a height above datum");
        }
    }

    public static int ReadTime(Section row, string key, string meaning, bool required = true)
    {
        string? text = row.Text(key, meaning, required);
        string clock = text?.ToLowerInvariant().Replace(" ", "") ?? "0:00";
        clock = clock is "24:00" or "24:00:00" or "24h" or "24h00" ? "0:00" : clock;
        if (TimeOnly.TryParseExact(clock, ["H:mm", "H:mm:ss", "H'h'mm", "H'h'"], CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time))
        {
            return time.Hour * 60 + time.Minute;
        }

        row.Error(key, $"'{text}' is not a time of day", "write it like 17:30");
        return 0;
    }

    private static long ReadFaults(Section section, string key, string meaning) =>
        section.Choices(key, meaning, Enum.GetValues<Reason>().Where(MayLatchOrNot)).Aggregate(0L, (mask, fault) => mask | Faults.Bit(fault));

    private static bool MayLatchOrNot(Reason fault) =>
        (Faults.Bit(fault) & ~Faults.AllAlarms & ~Faults.AlwaysLatching) != 0 && fault != Reason.NoSettings;
}
