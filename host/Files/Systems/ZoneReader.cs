using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads pressurised supplies, and how a station holds the pressure of a closed zone.</summary>
internal static class ZoneReader
{
    private static readonly Bounds Pressure = Bounds.Above(0, 2000);

    public static Tank ReadSupply(string name, Section section)
    {
        double levelM =
            section.Required("level", Dimension.Length, Bounds.Level, "Where its pressures are measured, above datum.");
        double pressureM = section.Required("pressure", Dimension.Head, new(1, 2000), "Its usual gauge pressure.");
        double leastM = section.Optional("min_pressure", Dimension.Head, Pressure,
            "The least gauge pressure to leave in it. The pumps stop there. Default 1 bar, or half its usual pressure.")
            ?? Math.Min(Water.Standard.HeadM(1e5), pressureM / 2);
        double mostM = section.Optional("max_pressure", Dimension.Head, Pressure,
            "Its highest gauge pressure. Default a quarter above the usual one.") ?? 1.25 * pressureM;
        if (section.IsSound && mostM < pressureM)
        {
            section.Error("max_pressure", "max_pressure is below the usual pressure", "give both as gauge pressures");
        }

        return new Supply(leastM).AsTank(name, levelM, pressureM, Math.Max(mostM, pressureM));
    }

    public static StationControl ReadControl(Section section, StationControl control) => control with
    {
        LowPressureM = section.Optional("low_pressure", Dimension.Head, new(0, 3000),
            "The gauge pressure at the start of the main that raises an alarm; 0 for none. Default: derived."),
        Proportional = section.Flag("proportional",
            "In a closed zone, whether the pressure falls with the demand, so that the far end's stays level. Default no.") ?? false,
        NoFlowHeadM = section.Optional("no_flow_pressure", Dimension.Head, Pressure,
            "What a proportional pressure falls to with no demand. Default: less by the zone's friction at its peak."),
        WakeM = section.Optional("wake_below", Dimension.Head, new(0.5, 50),
            "How far a closed zone's pressure falls below its set point before the pumps wake. Default 2 m."),
        BoostM = section.Optional("sleep_boost", Dimension.Head, new(0.5, 50),
            "How far it is raised before they sleep. Default: from 2 to 10 m, as the starts per hour need."),
    };

    /// <summary>The station with the pressure that it holds, if it feeds a closed zone.</summary>
    /// <param name="isSized">Whether the mains have their bores.</param>
    public static Station WithZone(
        Station station, Section section, StationControl control, WaterSystem system, bool isSized)
    {
        if (ClosedZone.Of(system, station) is not { } zone)
        {
            if (control is { Proportional: true } or { NoFlowHeadM: not null } or { WakeM: not null } or { BoostM: not null })
            {
                section.Warn("control",
                    "proportional pressure and sleep are for a closed zone, and this station fills a tank",
                    "remove those keys");
            }

            return station;
        }

        if (Mistake(zone, control) is var (key, cause, fix))
        {
            section.Error(key, cause, fix);
            return station;
        }

        bool fallsByFriction = control.Proportional && isSized;
        var held = new HeldPressure(zone.Mains[0].Profile.At(0) + control.SetHeadM!.Value)
        {
            PeakM3PerS = zone.PeakM3PerS,
            FallM = control.SetHeadM - control.NoFlowHeadM ?? (fallsByFriction ? FrictionFallM(zone) : 0),
            BoostM = control.BoostM,
        };
        return station with { Holds = held with { WakeM = control.WakeM ?? held.WakeM } };
    }

    // With no flow the highest draw-off may come first, and it keeps the margin that the worst one has at the peak.
    private static double FrictionFallM(ClosedZone zone) => Math.Max(0,
        zone.Critical(zone.PeakHour).HeadM - zone.DrawOffs.Max(
            junction => junction.LevelM + zone.MinPressureM(junction)));

    private static (string Key, string Cause, string Fix)? Mistake(ClosedZone zone, StationControl control)
    {
        if (zone.Stations.FirstOrDefault(other => other.Name != zone.Station.Name) is { } second)
        {
            return ("", $"station '{second.Name}' feeds the same closed zone, and two cannot hold one pressure",
                "put their pumps in one station, or give the zone a tank");
        }

        return zone switch
        {
            { MeanM3PerS: <= 0 } => ("", "its main leads to no tank, and to no junction with a demand",
                "end it at a tank, or give a junction its demand"),
            _ when control.Mode != ControlMode.Pressure || control.SetHeadM is null =>
                ("control", "its main leads to no tank, so only a pressure can be held",
                    "write control: {mode: pressure, pressure: 6 bar}, with your own pressure"),
            _ when zone.Station.Groups.Any(group => group.Pumps.Starter != Starter.Variable) =>
                ("pumps", "every pump of a closed zone needs a drive to hold its pressure",
                    "set each starter to variable"),
            _ when control.TariffMinutes.Count > 0 =>
                ("control", "a closed zone has no tank to carry it through dear hours", "remove dear_hours"),
            _ when control.NoFlowHeadM > control.SetHeadM =>
                ("control", "no_flow_pressure is above the pressure at the peak", "make it the lower of the two"),
            _ => null,
        };
    }
}
