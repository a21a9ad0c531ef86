using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Documents;

internal sealed record EquipmentSetting(string Tag, string Equipment, string Value);

/// <summary>
/// What must be set on the equipment itself for a station's settings to hold, in each device's own units.
/// </summary>
internal sealed class EquipmentSettings(Subject subject)
{
    public const string PressureSwitchTag = "PSH-001";

    private readonly IReadOnlyList<IoPoint> _points = new IoList(subject).Points();

    private StationSettings S => subject.Settings;

    private Figures Show => subject.Show;

    public IReadOnlyList<EquipmentSetting> All() => [.. Transmitters(), .. Switches(), .. Starters(), .. Devices()];

    private IEnumerable<EquipmentSetting> Transmitters() =>
        from point in _points
        where point.Kind is IoKind.Loop or IoKind.Pulse
        select new EquipmentSetting(point.Tag, point.Name,
            point.Kind == IoKind.Pulse ? point.Signal : subject.Say("4-20 mA for ", "4-20 mA pour ") + point.Signal);

    private IEnumerable<EquipmentSetting> Switches()
    {
        (int Contact, int LevelMm)[] floats =
        [
            (StationContact.SuctionAboveFloat, S.SuctionFloatMm), (StationContact.WellBelowHighFloat, S.HighFloatMm),
            (StationContact.FarBelowHighFloat, S.FarHighFloatMm), (StationContact.FarBelowLowFloat, S.FarLowFloatMm),
        ];
        foreach ((int contact, int levelMm) in floats.Where(one => one.LevelMm >= 0))
        {
            IoPoint point = _points.Single(one => one.Tag == subject.Tag(Wiring.TagOf(contact)));
            yield return new(point.Tag, point.Name,
                contact == StationContact.SuctionAboveFloat && subject.Site.Tank.Supply is not null
                    ? subject.Say($"Opens below {Show.Pressure(levelMm)}", $"S’ouvre sous {Show.Pressure(levelMm)}")
                    : subject.Say($"{Show.Level(levelMm)} above the floor",
                        $"{Show.Level(levelMm)} au-dessus du radier"));
        }

        if (S.PumpCount > 0)
        {
            string above = Show.MainPressure(S.HighHeadMm);
            yield return new(PressureSwitchTag, subject.Say("Hard-wired pressure switch", "Pressostat de sécurité"),
                HighPressureRules.SwitchHeadM(subject.Site, S) is { } headM && headM * 1000 > S.HighHeadMm
                    ? subject.Say($"Opens at {Show.MainPressure(headM * 1000)}",
                        $"S’ouvre à {Show.MainPressure(headM * 1000)}")
                    : subject.Say($"Above {above}, within the main's rating",
                        $"Au-dessus de {above}, sous la pression admissible"));
        }
    }

    private IEnumerable<EquipmentSetting> Starters()
    {
        foreach ((IReadOnlyList<int> pumps, LikePumps like, StationSettings own) in subject.Groups)
        {
            (string names, string ramp) = (Subject.Names(pumps), Show.Time(own.RunUpMs));
            if (like.Pumps.Starter == Starter.Soft)
            {
                yield return new(names, subject.Say("Soft starter", "Démarreur progressif"),
                    subject.Say($"Ramps up and down in {ramp}", $"Rampes de montée et de descente de {ramp}"));
            }
            else if (like.Pumps.Starter == Starter.Variable)
            {
                string least = Show.With(100.0 * own.MinSpeed / Limits.FullTravel, 0, "%");
                yield return new(names, subject.Say("Drive", "Variateur"), subject.Say(
                    $"0-10 V for 0 to {like.Pumps.SpeedRpm:0} rpm; ramps of {ramp} at most; "
                        + "stops when its run contact opens"
                        + (own.MinSpeed > 0 ? $"; least speed {least}" : ""),
                    $"0-10 V pour 0 à {like.Pumps.SpeedRpm:0} tr/min ; rampes de {ramp} au plus ; "
                        + "arrêt à l’ouverture du contact de marche"
                        + (own.MinSpeed > 0 ? $" ; vitesse minimale {least}" : "")));
            }

            if (own.ValveStrokeMs > 0)
            {
                yield return new(
                    names, subject.Say("Discharge valve", "Vanne de refoulement"), Travel(own.ValveStrokeMs));
            }
        }

        if (S.InletStrokeMs > 0)
        {
            yield return new("ZYO-001", subject.Say("Inlet valve", "Vanne d’entrée"), Travel(S.InletStrokeMs));
        }
    }

    private string Travel(int strokeMs) => subject.Say(
        $"Full travel in {Show.Time(strokeMs)}; moves only while driven",
        $"Course complète en {Show.Time(strokeMs)} ; commande sans auto-maintien");

    private IEnumerable<EquipmentSetting> Devices()
    {
        foreach (BusDevice device in subject.Panel.Devices)
        {
            BusSetup bus = subject.Panel.Bus!;
            string line = $"{bus.Baud} baud, 8{bus.Parity.ToString()[0]}{bus.StopBits}";
            yield return new(
                "X5", device.Name, subject.Say($"Unit {device.Unit}, {line}", $"Adresse {device.Unit}, {line}"));
        }
    }
}
