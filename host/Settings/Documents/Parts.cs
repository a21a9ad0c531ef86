using PumpController.Design.Systems;
using PumpController.Esp32;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Documents;

/// <param name="Detail">The tags that it serves, or what it is made of.</param>
internal sealed record Part(int Quantity, string Name, string Detail = "");

/// <summary>
/// What the reference controller and its instruments come to for one station, counted from its I/O list.
/// </summary>
internal sealed class Parts(Subject subject)
{
    private const int CardPins = 16;

    private readonly IReadOnlyList<IoPoint> _points = new IoList(subject).Points();

    private StationSettings S => subject.Settings;

    public IEnumerable<Part> OfController()
    {
        int Chips(string kind) =>
            _points.Where(point => point.Pin.StartsWith(kind, StringComparison.Ordinal) && point.Kind != IoKind.Modbus)
            .DistinctBy(point => point.Pin.Split(' ')[1]).Count();
        int onCards = _points.Count(point => point.Kind is IoKind.Contact or IoKind.Relay && point.Pin != "ESP32");
        int cards = Chips("MCP23017");
        int displays = S.Display.Length > 0 ? 1 : 0;
        return Needed(
            new(1, Say("ESP32-DevKitC with an ESP32-WROVER-IE module", "ESP32-DevKitC à module ESP32-WROVER-IE"),
                Say("Antenna outside the cabinet", "Antenne hors de l’armoire")),
            new(Chips("ADS1115"), Say("ADS1115 converter module", "Module convertisseur ADS1115")),
            new(cards, Say("MCP23017 card", "Carte MCP23017"), displays > 0 || _points.Any(IsOnPanelCard)
                ? Say($"One is the panel card, at 0x{Pins.PanelCard:X2}",
                    $"Dont la carte d’armoire, en 0x{Pins.PanelCard:X2}") : ""),
            new(cards * CardPins - onCards, Say("10 kΩ resistor", "Résistance de 10 kΩ"),
                Say("From each spare card pin to ground", "De chaque broche libre à la masse")),
            new(Count(IoKind.Loop), Say("Loop input", "Entrée 4-20 mA"),
                "SMBJ33CA, 1N4004, BD139, BC547, BAV199, 100 Ω 0.1 %, 24 Ω, 2.2 kΩ, 10 kΩ, 2.2 µF, 50 mA"),
            new(Count(IoKind.Contact) + Count(IoKind.Pulse), Say("Contact input", "Entrée TOR"),
                "LTV-817, 1N4148, 4.7 kΩ 0.5 W, 10 kΩ, 1 kΩ, 100 nF"),
            new(Count(IoKind.Pulse), "74HC14", Say("For the pulse input", "Pour l’entrée à impulsions")),
            new(Count(IoKind.Relay),
                Say("Relay driver, with a 24 V interface relay of 6 A", "Commande de relais, avec relais 24 V de 6 A"),
                "BSS138, 1N4004, 220 Ω, 4.7 kΩ"),
            new(Chips("MCP4728"), Say("MCP4728 module, with an LM324", "Module MCP4728, avec un LM324")),
            new(Count(IoKind.Speed), Say("0-10 V signal isolator", "Isolateur de signal 0-10 V")),
            new(1, Say("Watchdog and valve gate", "Chien de garde et coupure des vannes"),
                "MCP6542, BSS138, BSS84, IRF9540, BAT54"),
            new(displays, Say("20 × 4 display", "Afficheur 20 × 4"), "HD44780, PCF8574, TCA4307"),
            new(S.BusPoints.Length > 0 ? 1 : 0, Say("Isolated RS-485 port", "Port RS-485 isolé"),
                "SM712, 2 × 120 Ω, 2 × 560 Ω"),
            new(1, Say("24 V 2.5 A supply, with a battery", "Alimentation 24 V 2,5 A, avec batterie")),
            new(1, Say("Converters from 24 V", "Convertisseurs depuis 24 V"),
                Say("5 V 2 A; 3.3 V 0.5 A; isolated 24 V 0.5 A", "5 V 2 A ; 3,3 V 0,5 A ; 24 V 0,5 A isolé")));
    }

    public IEnumerable<Part> OfPanel()
    {
        int valves = subject.Pumps.Count(pump => S.ForPump(pump).ValveStrokeMs > 0) + (S.InletStrokeMs > 0 ? 1 : 0);
        int pumping = Math.Min(1, S.PumpCount);
        string installed = subject.Show.Power(subject.Groups.Sum(group => group.Pumps.Count * MotorW(group.Like)));
        return Needed(
        [
            new(1, Say("Emergency stop, with its safety relay", "Arrêt d’urgence, avec son relais de sécurité"),
                "HS-001"),
            new(1, Say("Phase-failure relay", "Relais de défaut de phase"), "ES-001"),
            new(pumping, Say("Line contactor", "Contacteur de ligne"),
                Say($"Motors installed: {installed}", $"Moteurs installés : {installed}")),
            .. subject.Groups.Select(group => Starter(group.Pumps, group.Like)),
            new(Math.Min(1, valves), Say("Actuators' contactor", "Contacteur des servomoteurs")),
            new(valves, Say("Interlocked pair of contactors for an actuator", "Inverseur verrouillé de servomoteur")),
            new(S.PumpCount, Say("Hand-Off-Auto selector", "Sélecteur Manuel-Arrêt-Auto"),
                Subject.Names(subject.Pumps)),
            new(1, Say("Local/Remote selector", "Sélecteur Local/Distant"), "HS-003"),
            Tagged(Say("Push-button", "Bouton-poussoir"), "HS-002", "HS-006"),
            Tagged(Say("Key switch", "Commutateur à clé"), "HS-004", "HS-005"),
        ]);
    }

    public IEnumerable<Part> OfField()
    {
        IEnumerable<Part> transmitters = _points.Where(point => point.Kind is IoKind.Loop or IoKind.Pulse)
            .GroupBy(point => (Letters: point.Tag[..2], point.Signal))
            .Select(alike => new Part(alike.Count(), $"{Instrument(alike.Key.Letters)}, {alike.Key.Signal}",
                string.Join(", ", alike.Select(point => point.Tag))));
        IEnumerable<Part> contacts =
            subject.Panel.Contacts.GroupBy(named => named.Name).Select(alike => new Part(alike.Count(),
            Say($"Dry contact: {alike.Key}", $"Contact sec : {alike.Key}"),
            string.Join(", ", alike.Select(one => Wiring.TagOf(one.Contact)))));
        return Needed(
        [
            .. transmitters,
            Tagged(Say("Float switch", "Flotteur"), "LSL-001", "LSH-001", "LSH-002", "LSL-002"),
            Tagged(Say("Low-pressure switch", "Pressostat de manque d’eau"), "PSL-001"),
            new(Math.Min(1, S.PumpCount),
                Say("High-pressure switch, with a manual reset", "Pressostat haut, à réarmement manuel"),
                EquipmentSettings.PressureSwitchTag),
            new(Math.Min(1, S.PumpCount), Say("Dry-run switch, hard-wired", "Sécurité câblée de manque d’eau")),
            .. contacts,
            .. subject.Panel.Devices.Select(Device),
        ]);
    }

    private static IEnumerable<Part> Needed(params IEnumerable<Part> parts) => parts.Where(part => part.Quantity > 0);

    private static bool IsOnPanelCard(IoPoint point) =>
        point.Terminal.StartsWith(Wiring.PanelBlock, StringComparison.Ordinal);

    private static double MotorW(LikePumps like) => SensorRanges.MotorPowerW(like.Pumps);

    private string Say(string english, string french) => subject.Say(english, french);

    private int Count(IoKind kind) => _points.Count(point => point.Kind == kind);

    private Part Tagged(string name, params string[] tags)
    {
        string[] used = [.. tags.Intersect(_points.Select(point => point.Tag))];
        return new Part(used.Length, name, string.Join(", ", used));
    }

    private Part Device(BusDevice device) => new(1, device.Name, $"Modbus RTU {device.Profile}".TrimEnd());

    private Part Starter(IReadOnlyList<int> pumps, LikePumps like)
    {
        string kind = like.Pumps.Starter switch
        {
            Design.Systems.Starter.Soft => Say("Soft starter", "Démarreur progressif"),
            Design.Systems.Starter.Variable => Say("Variable-speed drive", "Variateur de vitesse"),
            _ => Say("Direct starter, with an overload relay", "Démarreur direct, avec relais thermique"),
        };
        string estimated = like.Pumps.MotorPowerW is null ? Say(" (estimated)", " (estimé)") : "";
        return new Part(pumps.Count, $"{kind}, {subject.Show.Power(MotorW(like))}{estimated}", Subject.Names(pumps));
    }

    private string Instrument(string letters) => letters switch
    {
        "LT" => Say("Level transmitter", "Transmetteur de niveau"),
        "PT" => Say("Pressure transmitter", "Transmetteur de pression"),
        "FT" => Say("Flow meter", "Débitmètre"),
        "FQ" => Say("Pulse meter", "Compteur à impulsions"),
        "IT" => Say("Current transducer", "Convertisseur d’intensité"),
        _ => Say("Position transmitter", "Transmetteur de position"),
    };
}
