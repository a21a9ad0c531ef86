using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the valves and vessels that stations and mains carry.</summary>
internal static class EquipmentReader
{
    private static readonly Dictionary<string, ValveKind> FrenchValves = new()
    {
        ["papillon"] = ValveKind.Butterfly,
        ["opercule"] = ValveKind.Gate,
        ["soupape"] = ValveKind.Globe,
        ["boisseau"] = ValveKind.Ball,
        ["linéaire"] = ValveKind.Linear,
    };

    public static Valve? ReadValve(Section? section)
    {
        if (section is null)
        {
            return null;
        }

        (ValveKind kind, double strokeS) = ReadClosing(section);
        var valve = new Valve(
            kind,
            section.Required("bore", Dimension.Length, Bounds.Bore, "Its bore."),
            section.Optional("loss_open", Dimension.Number, Bounds.Above(0, 1e6),
                "K when fully open. Default 0.1 for a ball, 0.2 for a gate, 6 for a globe, else 0.4.")
                ?? kind switch { ValveKind.Ball => 0.1, ValveKind.Gate => 0.2, ValveKind.Globe => 6, _ => 0.4 },
            strokeS);
        valve = valve with
        {
            MinPulseS = section.Optional("min_pulse", Dimension.Time, new(0.05, 60), "The shortest pulse that its actuator takes. Default 0.3 s.")
                ?? valve.MinPulseS,
            MinRestS = section.Optional("min_rest", Dimension.Time, new(0, 60), "The shortest rest between pulses. Default 0.5 s.") ?? valve.MinRestS,
            DeadTimeS = section.Optional("dead_time", Dimension.Time, new(0, 10), "The part of each pulse before it moves. Default 0.1 s.") ?? valve.DeadTimeS,
            StartsPerHour = section.Count("starts_per_hour", 2, 10_000, "The pulses that its actuator may take in an hour. Default 1200.")
                ?? valve.StartsPerHour,
        };
        return valve;
    }

    public static (ValveKind Kind, double StrokeS) ReadClosing(Section valve) => (
        valve.Choice("kind", "Its shape, which sets how its loss follows its travel.", required: true, FrenchValves) ?? default,
        valve.Required("stroke", Dimension.Time, new(0.001, 7200), "Its travel time at full speed."));

    /// <param name="baseM">The level that the vessel stands on.</param>
    public static AirVessel? ReadVessel(Section? section, double baseM, List<InputError> unsized)
    {
        if (section is null)
        {
            return null;
        }

        double volumeM3 = section.Optional("volume", Dimension.Volume, new(0.001, 1e4), "Its shell. Leave it out for the design to size.") ?? 0;
        double airM3 = section.Optional("air", Dimension.Volume, new(1e-4, 1e4), "The air in it with the duty pumps running. Default half.") ?? volumeM3 / 2;
        var vessel = new AirVessel(
            volumeM3, airM3,
            section.Optional("surface", Dimension.Length, Bounds.Level,
                "Its water surface at that time, above datum. Default 1 m above the pumps, or above the pipe at a borehole or along a main.") ?? baseM + 1,
            section.Optional("diameter", Dimension.Length, new(0.05, 1000), "Its diameter. Default: half its height.") ?? Math.Cbrt(2 * volumeM3 / Math.PI))
        {
            Exponent = section.Optional("exponent", Dimension.Number, new(1, 1.4), "The air's polytropic exponent. Default 1.2.") ?? 1.2,
            Nozzle = ReadNozzle(section),
            HasBladder = section.Flag("bladder", "Whether a bladder holds the air. Default no.") ?? false,
            CompressorM3PerS = section.Optional("compressor", Dimension.Flow, new(0, 10),
                "The free air that its compressor delivers. Default: no compressor.") ?? 0,
        };
        Places.NoteUnsized(section, "volume", unsized);
        if (section.IsSound && volumeM3 > 0 && airM3 >= volumeM3)
        {
            section.Error("air", "the air fills the whole vessel", "make air less than volume");
        }

        return vessel;
    }

    /// <summary>Reads a station's vessel, whose air may be given by its precharge.</summary>
    public static AirVessel? ReadStationVessel(Section? section, double baseM, List<InputError> unsized)
    {
        AirVessel? vessel = ReadVessel(section, baseM, unsized);
        double? prechargePa = section?.Optional("precharge", Dimension.Pressure, new(0, 1e8),
            "The gauge pressure of its bladder's gas with no water in it. It sets the air, unless that is given.");
        if (prechargePa is null)
        {
            return vessel;
        }

        if (section!.Has("bladder") && !vessel!.HasBladder)
        {
            section.Error("precharge", "only a bladder keeps a precharge", "write bladder: yes, or give the air");
        }

        return vessel! with { HasBladder = true, PrechargePa = section.Has("air") ? null : prechargePa };
    }

    public static Nozzle? ReadNozzle(Section owner) => owner.Child("nozzle", "What throttles its connection. Default none.") is { } nozzle
        ? new Nozzle(
            nozzle.Required("bore", Dimension.Length, Bounds.Bore, "Its bore."),
            nozzle.Required("loss_out", Dimension.Number, new(0, 1e6), "K for flow out into the main, on the velocity in the nozzle."),
            nozzle.Required("loss_in", Dimension.Number, new(0, 1e6), "K for flow in from the main."))
        : null;
}
