using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads a station's hydraulic equipment.</summary>
internal static class StationReader
{
    public static Station Read(string name, Section section, WaterSystem system, Places places, List<InputError> unsized)
    {
        Section suction = section.ChildOrEmpty("suction", "Where it draws from, and the suction pipe that all pumps share.", required: true);
        string? supply = suction.Text("supply", "The pressurised main that it draws from, in place of a tank.");
        string? named = suction.Text("tank", "The tank or borehole that it draws from. Required without a supply.");
        if (named is null && supply is null && suction.IsSound)
        {
            suction.Error(
                "tank", "'tank' is missing", "add tank: and the name of what the pumps draw from, or supply:");
        }

        string key = supply is null ? "tank" : "supply";
        string source = places.Resolve(suction, key, supply ?? named);
        Tank? tank = system.Tanks.FirstOrDefault(candidate => candidate.Name == source);
        if (source != "" && tank is null)
        {
            suction.Error(key, $"'{source}' is not a {(supply is null ? "tank or a borehole" : "supply")}", "name the one that the pumps draw from");
        }
        else if (supply is not null && named is not null)
        {
            suction.Error("supply", "both a tank and a supply are given", "keep the one that the pumps draw from");
        }

        WetWellReader.RefuseOutfall(suction, "tank", system, source);
        places.Add(name, section);
        double axisM = section.Optional("axis", Dimension.Length, Bounds.Level,
            "The level of the pumps' inlets. Default: the tank's floor, or 3 m more than the submergence below a borehole's dynamic level.")
            ?? (tank?.Aquifer is { } aquifer ? aquifer.DynamicLevelM - aquifer.MinSubmergenceM - 3 : tank?.FloorM ?? 0);
        LikePumps[] groups = PumpGroupReader.Read(section, tank?.Aquifer is not null, unsized);
        var station = new Station(name, source, axisM, groups[0].Pumps)
        {
            Suction = ReadPipework(suction),
            Riser = section.Child("riser", "Each pump's own pipe up to its valve, such as a borehole's rising pipe.") is { } riser ? ReadPipework(riser) : null,
            Bypass = section.Child("bypass", "A pipe with a check valve from the tank to the header, past the pumps. Default none.") is { } bypass
                ? ReadBypass(bypass) : null,
            Valve = EquipmentReader.ReadValve(section.Child("valve", "The motorised valve after each pump's check valve. Default none.")),
            AirVessel = EquipmentReader.ReadStationVessel(section.Child("air_vessel", "The air vessel on the header. Default none."), axisM, unsized),
        };
        return station.WithGroups(groups.Select(group =>
            group with { Valve = group.Valve ?? station.Valve, Riser = group.Riser ?? station.Riser }));
    }

    public static PumpPoint ReadPoint(Section row)
    {
        var point = new PumpPoint(
            row.Required("flow", Dimension.Flow, Bounds.Flow, "The flow of one pump."),
            row.Required("head", Dimension.Head, new(0, 3000), "Its head at that flow."),
            row.Optional("efficiency", Dimension.Fraction, new(0, 1), "Its efficiency. With none at all, 75 % at best."),
            row.Optional("npshr", Dimension.Head, new(0, 200), "The NPSH required. With none at all, 3 m at best efficiency."));
        if (point is { FlowM3PerS: > 0, Efficiency: > 0 and < 0.01 })
        {
            row.Warn("efficiency", "this efficiency is below 1 %", "write it like 75 %, or like 0.75 with no unit");
        }

        return point;
    }

    /// <summary>Reads a table of catalogue points, or null if it is absent or wrong.</summary>
    public static PumpCurve? ReadCurve(Section section, string meaning)
    {
        IReadOnlyList<Section> rows = section.Table("curve", meaning, "flow", "head", "efficiency", "npshr");
        PumpPoint[] points = [.. rows.Select(ReadPoint)];
        if (!section.Has("curve") || !rows.All(row => row.IsSound) || rows.Count == 0 && !section.IsSound)
        {
            return null;
        }

        bool isFalling = points is [var first, .., var last] && first.FlowM3PerS > last.FlowM3PerS;
        if (isFalling)
        {
            (points, rows) = ([.. Enumerable.Reverse(points)], [.. rows.Reverse()]);
        }

        if (Enumerable.Range(0, points.Length).Skip(1).FirstOrDefault(i => points[i].FlowM3PerS <= points[i - 1].FlowM3PerS) is > 0 and int wrong)
        {
            rows[wrong].Error("flow", $"this flow is not above the one {(isFalling ? "after" : "before")} it",
                "list the points in order of rising or of falling flow");
            return null;
        }

        try
        {
            // A second point with less than half the shut-off head is the end of the curve, and no duty point.
            if (points is not [{ FlowM3PerS: 0 } shutoff, var duty] || duty.HeadM < shutoff.HeadM / 2)
            {
                return new PumpCurve(points);
            }

            section.Warn("curve", "the curve has only a shut-off head and a duty point, so a parabola is drawn through them",
                "add the maker's other points when you have them");
            return PumpCurve.ThroughShutoffAndDuty(shutoff.HeadM, duty);
        }
        catch (DesignException error)
        {
            section.Error("curve", error.Message, "check the points against the catalogue");
            return null;
        }
    }

    /// <summary>Reads what sets how a pump runs down.</summary>
    public static PumpSet ReadRotor(Section section) => new()
    {
        SpeedRpm = section.Optional("speed", Dimension.RotationalSpeed, new(50, 20_000), "Rated speed. Default 2900 rpm.") ?? new PumpSet().SpeedRpm,
        StatedInertiaKgM2 = section.Optional("inertia", Dimension.Inertia, new(0, 1e6), "Of pump and motor. Default: estimated from power and speed."),
        FlywheelKgM2 = section.Optional("flywheel", Dimension.Inertia, new(0, 1e6), "The inertia of an added flywheel. Default none.") ?? 0,
        CheckValveClosingS = section.Optional("check_valve_closing", Dimension.Time, new(0, 60),
            "How long a check valve stays open after the flow turns, before it slams. Default 0 s.") ?? 0,
    };

    public static Pipework? ReadPipework(Section section)
    {
        double? boreM = section.Optional("bore", Dimension.Length, Bounds.Bore, "The pipe's bore. Without it, the pipe loses nothing.");
        double lengthM = section.Optional("length", Dimension.Length, new(0, 5000), "Its length. Default 0.") ?? 0;
        double loss = section.Optional("loss", Dimension.Number, new(0, 1e5), "The sum of its fittings' K values. Default 0.") ?? 0;
        if (!section.Has("bore") && lengthM + loss > 0)
        {
            section.Error("bore", "a length or a loss needs a bore", "add bore");
        }

        return boreM is { } bore ? new Pipework(bore, lengthM, loss) : null;
    }

    private static Pipework ReadBypass(Section section) => new(
        section.Required("bore", Dimension.Length, Bounds.Bore, "Its bore."),
        section.Optional("length", Dimension.Length, new(0, 5000), "Its length. Default 0.") ?? 0,
        section.Optional("loss", Dimension.Number, new(0, 1e5), "The sum of its K values, check valve included. Default 3.") ?? 3);

    public static PumpSet ReadPumps(Section section, bool isListed, bool inBorehole, List<InputError> unsized)
    {
        PumpSet usual = ReadRotor(section);
        PumpSet pumps = usual with
        {
            Duty = section.Count("duty", isListed ? 0 : 1, 12,
                "How many run together at full duty. Default 1. In a list, 0 makes a standby group.")
                ?? usual.Duty,
            Standby = section.Count("standby", 0, 12, "How many more are installed. Default 0. A controller runs up to six in all.") ?? usual.Standby,
            Starter = section.Choice<Starter>("starter", "How the motors start. Default direct.") ?? usual.Starter,
            MaxSoftRampS = section.Optional("max_ramp", Dimension.Time, new(1, 300), "The longest ramp that a soft starter can be set to. Default 30 s.")
                ?? usual.MaxSoftRampS,
            MotorPowerW = section.Optional("motor", Dimension.Power, new(10, 1e8), "Each motor's rated output."),
            StatedMinFlowM3PerS = section.Optional("min_flow", Dimension.Flow, Bounds.Flow,
                "The least flow that the maker allows. Default 30 % of the best-efficiency flow."),
            MinFlowTimeS = section.Optional("min_flow_time", Dimension.Time, new(5, 7200), "How long a pump may run below it. Default 120 s.")
                ?? usual.MinFlowTimeS,
            NpshMarginM = section.Optional("npsh_margin", Dimension.Head, new(0, 50), "The margin to keep over the NPSH required. Default 0.6 m.")
                ?? usual.NpshMarginM,
            StartsPerHour = section.Count("starts_per_hour", 1, 300,
                "The starts that each motor may make in an hour. Default 6. A controller makes no more than 30.") ?? usual.StartsPerHour,
            StatedCurve = ReadCurve(section, "The catalogue curve at rated speed, or a CSV or .xlsx file of it. Leave it out for the design to choose a pump."),
        };
        Places.NoteUnsized(section, "curve", isListed ? [] : unsized);
        if (pumps.StatedMinFlowM3PerS >= pumps.StatedCurve?.MaxFlowM3PerS)
        {
            section.Warn("min_flow", "min_flow is beyond the end of the pump's curve", "give it for one pump, and check its unit");
        }

        return MotorReader.Read(section, pumps, inBorehole);
    }
}
