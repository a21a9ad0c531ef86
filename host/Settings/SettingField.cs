using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench;

/// <summary>A setting as an engineer knows it: by its name in the trade, and in the trade's unit.</summary>
/// <param name="Scale">The station's whole numbers in one of that unit.</param>
internal sealed record SettingField(string Name, Phrase Group, Phrase Label, string Unit, double Scale)
{
    private const double Metre = 1000;
    private const double LitrePerS = 1000;
    private const double Second = 1000;
    private const double Minute = 60_000;
    private const double HourInS = 3600;

    private static readonly Phrase Control = new("Control", "Conduite");
    private static readonly Phrase Far = new("Far tank", "Réservoir d’arrivée");
    private static readonly Phrase Suction = new("Suction", "Aspiration");
    private static readonly Phrase Pumps = new("Pumps and main", "Pompes et conduite de refoulement");
    private static readonly Phrase Inlet = new("Inlet valve", "Vanne d’entrée");

    private static readonly SettingField[] Catalogue =
    [
        new("start_levels_mm", Control, new("Start level", "Niveau de marche"), "m", Metre),
        new("stop_levels_mm", Control, new("Stop level", "Niveau d’arrêt"), "m", Metre),
        new("set_point", Control, new("Set point", "Consigne"), "m", Metre),
        new("wake_mm", Control, new("Fall that wakes the station", "Baisse de réveil"), "m", Metre),
        new("boost_mm", Control, new("Boost before sleep", "Surpression avant la veille"), "m", Metre),
        new("min_run_ms", Control, new("Minimum run", "Marche minimale"), "min", Minute),
        new("retry_ms", Control, new("Wait before another try", "Attente avant un nouvel essai"), "min", Minute),
        new("changeover_s", Control, new("Changeover after, or 0", "Permutation après, ou 0"), "h", HourInS),
        new("exercise_after_s", Control, new("Exercise after, or 0", "Dégommage après, ou 0"), "h", HourInS),
        new("exercise_ms", Control, new("Exercise run", "Durée du dégommage"), "s", Second),
        new("no_pumping_s", Control, new("No-pumping alarm, or 0", "Alarme sans pompage, ou 0"), "h", HourInS),
        new("start_spread_mm", Control, new("Spread of the start level", "Marnage variable"), "m", Metre),
        new("longest_rest_s", Control, new("Longest rest, or 0", "Repos maximal, ou 0"), "h", HourInS),
        new("far_high_mm", Far, new("High level", "Niveau haut"), "m", Metre),
        new("far_resume_mm", Far, new("Resume level", "Niveau de reprise"), "m", Metre),
        new("far_low_mm", Far, new("Low level alarm", "Alarme de niveau bas"), "m", Metre),
        new("plan_floor_mm", Far, new("Lowest level of a plan", "Niveau plancher du programme"), "m", Metre),
        new("suction_stop_mm", Suction, new("Suction stop level", "Niveau d’arrêt à l’aspiration"), "m", Metre),
        new("suction_restart_mm", Suction, new("Suction restart level", "Niveau de reprise à l’aspiration"), "m",
            Metre),
        new("fire_reserve_mm", Suction, new("Fire reserve", "Réserve incendie"), "m", Metre),
        new("suction_alarm_mm", Suction, new("High level alarm, or 0", "Alarme de niveau haut, ou 0"), "m", Metre),
        new("npsh_margin_mm", Suction, new("NPSH margin to stop", "Marge de NPSH d’arrêt"), "m", Metre),
        new("npsh_ease_mm", Suction, new("NPSH margin to ease the flow", "Marge de NPSH de réduction"), "m", Metre),
        new("npsh_restart_mm", Suction, new("NPSH margin to restart", "Marge de NPSH de reprise"), "m", Metre),
        new("starts_per_hour", Pumps, new("Starts per hour", "Démarrages par heure"), "", 1),
        new("min_rest_ms", Pumps, new("Minimum rest", "Repos minimal"), "s", Second),
        new("min_flow_ml_per_s", Pumps, new("Minimum flow of a pump", "Débit minimal d’une pompe"), "l/s", LitrePerS),
        new("min_flow_ms", Pumps, new("Time below minimum flow", "Durée sous le débit minimal"), "s", Second),
        new("max_flow_ml_per_s", Pumps, new("Flow limit, or 0", "Débit maximal, ou 0"), "l/s", LitrePerS),
        new("high_head_mm", Pumps, new("High pressure stop, above datum", "Arrêt haute pression, en cote"), "m", Metre),
        new("low_head_mm", Pumps, new("Low pressure alarm, above datum", "Alarme basse pression, en cote"), "m", Metre),
        new("inlet_open_mm", Inlet, new("Level to open", "Niveau d’ouverture"), "m", Metre),
        new("inlet_shut_mm", Inlet, new("Level to shut", "Niveau de fermeture"), "m", Metre),
    ];

    /// <summary>What an engineer sets at a station that has these settings.</summary>
    public static IEnumerable<SettingField> Offered(StationSettings settings) =>
        Catalogue.Where(field => field.Applies(settings)).Select(field => Named(field.Name, settings));

    /// <summary>One that is not offered keeps the station's own name and unit.</summary>
    public static SettingField Named(string name, StationSettings settings)
    {
        SettingField field = Array.Find(Catalogue, one => one.Name == name)
            ?? new SettingField(name, Pumps, new(name, name), "", 1);
        return name == "set_point" && settings.Mode == ControlMode.Flow ? field with { Unit = "l/s" } : field;
    }

    /// <summary>With the pump that it belongs to, where it has a value for each.</summary>
    public string LabelOf(int index, int count, Language language) => Label.Text(language) + (count == 1 ? ""
        : language.Pick($", duty pump {index + 1}", $", pompe de rang {index + 1}"));

    public string Show(IEnumerable<int> values, Language language)
    {
        string numbers = string.Join("; ", values.Select(value => (value / Scale).ToString("0.###", language.Numbers)));
        return numbers == "" ? language.Pick("none", "aucun") : $"{numbers} {Unit}".TrimEnd();
    }

    private bool Applies(StationSettings s) => Group == Inlet ? s.InletStrokeMs > 0 : s.PumpCount > 0 && Name switch
    {
        "set_point" => s.Mode >= ControlMode.Pressure,
        "wake_mm" or "boost_mm" => s.ZoneStorageMlPerM > 0,
        "min_run_ms" => s.ZoneStorageMlPerM == 0,
        "low_head_mm" => s.LowHeadMm != new StationSettings().LowHeadMm,
        "suction_alarm_mm" => !s.FromSupply,
        "fire_reserve_mm" => s.FireReserveMm > 0,
        "plan_floor_mm" => s.PlanFloorMm > 0,
        "min_flow_ml_per_s" => s.Groups.Length == 0,
        "start_spread_mm" or "longest_rest_s" => s.WellAreaCm2 > 0,
        "max_flow_ml_per_s" => s.Shaping != Shaping.None,
        "far_high_mm" or "far_resume_mm" or "far_low_mm" => SeesFarLevel(s),
        "start_levels_mm" or "stop_levels_mm" => s.Mode == ControlMode.SuctionLevel || SeesFarLevel(s),
        _ => true,
    };

    private static bool SeesFarLevel(StationSettings s) =>
        s.ZoneStorageMlPerM == 0 && s.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
}
