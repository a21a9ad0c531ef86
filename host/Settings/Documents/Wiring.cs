using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Bench.Documents;

/// <summary>One contact or relay of the reference controller.</summary>
/// <param name="Terminal">Its number in its block of terminals.</param>
/// <param name="Pin">On a card, 0 to 7 are A0 to A7, and 8 to 15 are B0 to B7. The processor's own have -1.</param>
/// <param name="Tag">In a pump's, # stands for the pump's number.</param>
/// <param name="Closed">When a contact is closed; empty for a relay.</param>
internal sealed record Wire(int Bit, int Terminal, int Pin, string Tag, Phrase Name, Phrase Closed)
{
    /// <summary>Whether a station, or a pump, with these settings has use for it.</summary>
    public Func<StationSettings, bool> IsUsed { get; init; } = _ => true;

    public string CardPin => $"{"AB"[Pin / 8]}{Pin % 8}";
}

/// <summary>
/// The reference controller's terminals. The documents and hardware/pins.md are written from these lists, and the tests
/// wire the firmware's drivers by them.
/// </summary>
internal static class Wiring
{
    public const string ContactBlock = "X1";
    public const string RelayBlock = "X2";
    public const string LoopBlock = "X3";
    public const string PanelBlock = "X4";
    public const int PulseTerminal = 3;
    public const int SpeedTerminal = 10;

    private static readonly Phrase None = new("", "");
    private static readonly Phrase Healthy = new("healthy", "sans défaut");
    private static readonly Phrase Pressed = new("pressed", "enfoncé");
    private static readonly Phrase Turned = new("turned", "tournée");
    private static readonly Phrase Below = new("water below it", "eau en dessous");
    private static readonly Phrase Open = new("fully open", "grande ouverte");
    private static readonly Phrase Shut = new("fully shut", "fermée");
    private static readonly Phrase Inlet = new("Inlet valve", "Vanne d’entrée");
    private static readonly Phrase Discharge = new("Discharge valve", "Vanne de refoulement");
    private static readonly Phrase Selector = new("Selector", "Sélecteur");

    public static readonly Wire[] DirectContacts =
    [
        new(StationContact.EmergencyStopHealthy, 1, -1, "HS-001",
            new("Emergency stop's safety relay", "Relais de sécurité de l’arrêt d’urgence"), Healthy),
        new(StationContact.PowerHealthy, 2, -1, "ES-001", new("Phase-failure relay", "Relais de défaut de phase"),
            Healthy),
    ];

    public static readonly Wire[] StationContacts =
    [
        new(StationContact.ResetButton, 4, 0, "HS-002", new("Reset button", "Bouton de réarmement"), Pressed),
        new(StationContact.Remote, 5, 1, "HS-003", new("Local/Remote selector", "Sélecteur Local/Distant"),
            new("at Remote", "sur Distant")),
        new(StationContact.CommissioningKey, 6, 2, "HS-004", new("Commissioning key", "Clé de mise en service"),
            Turned),
        new(StationContact.SuctionAboveFloat, 7, 3, "LSL-001",
            new("Suction tank's low float", "Flotteur bas d’aspiration"),
            new("water above it", "eau au-dessus")) { IsUsed = s => s.SuctionFloatMm >= 0 },
        new(StationContact.FarBelowHighFloat, 8, 4, "LSH-002",
            new("Far tank's high float", "Flotteur haut du réservoir d’arrivée"), Below) { IsUsed = HasFarFloats },
        new(StationContact.FarBelowLowFloat, 9, 5, "LSL-002",
            new("Far tank's low float", "Flotteur bas du réservoir d’arrivée"), Below) { IsUsed = HasFarFloats },
        new(StationContact.DownstreamReady, 10, 6, "XS-001", new("Next station", "Station suivante"),
            new("can take water", "peut recevoir l’eau")) { IsUsed = s => s.Interlock == InterlockSource.Contact },
        new(StationContact.InletOpen, 11, 8, "ZSO-001", Inlet, Open) { IsUsed = HasInlet },
        new(StationContact.InletShut, 12, 9, "ZSC-001", Inlet, Shut) { IsUsed = HasInlet },
        new(StationContact.WellBelowHighFloat, 13, 14, "LSH-001",
            new("Wet well's high float", "Flotteur haut du poste"), Below) { IsUsed = s => s.HighFloatMm >= 0 },
    ];

    public static readonly Wire[] DirectRelays =
    [
        new(StationRelay.LineContactor, 1, -1, "XY-001", new("Line contactor", "Contacteur de ligne"), None)
            { IsUsed = s => s.PumpCount > 0 },
        new(StationRelay.Healthy, 2, -1, "XY-002",
            new("Healthy: drops on any fault or alarm", "Bon fonctionnement : retombe sur défaut ou alarme"), None),
    ];

    public static readonly Wire[] StationRelays =
    [
        new(StationRelay.Compressor, 3, 10, "XY-003", new("Vessel's compressor", "Compresseur du ballon"), None)
            { IsUsed = s => s.HasCompressor },
        new(StationRelay.InletOpen, 4, 11, "ZYO-001", new("Inlet valve, open", "Vanne d’entrée, ouvrir"), None)
            { IsUsed = HasInlet },
        new(StationRelay.InletClose, 5, 12, "ZYC-001", new("Inlet valve, close", "Vanne d’entrée, fermer"), None)
            { IsUsed = HasInlet },
        new(StationRelay.Accepting, 6, 13, "XY-004",
            new("Tell the station upstream that this one can take water", "Autorise la station amont à refouler"), None)
            { IsUsed = s => s.SuctionHighMm > 0 },
    ];

    public static readonly Wire[] PanelContacts =
    [
        new(StationContact.EmergencyKey, 1, 0, "HS-005", new("Emergency key", "Clé de secours"), Turned)
            { IsUsed = s => s.EmergencyRunMs > 0 },
        new(StationContact.DisplayButton, 2, 1, "HS-006", new("Display's button", "Bouton de l’afficheur"), Pressed)
            { IsUsed = s => s.Display.Length > 0 },
        .. new[] { 2, 3, 4, 5, 6, 8 }.Select((pin, i) =>
            Spare(StationContact.Spare1 << i, 3 + i, pin, $"XS-01{i + 1}", i)),
    ];

    public static readonly Wire[] PanelRelays =
    [
        .. Enumerable.Range(0, SpareRelay.Outputs).Select(i => new Wire(
            StationRelay.Spare1 << i, 9 + i, 11 + i, $"XY-01{i + 1}",
            new($"Spare relay {i + 1}", $"Relais libre {i + 1}"), None)
            { IsUsed = _ => false }),
    ];

    public static readonly Wire[] PumpContacts =
    [
        new(PumpContact.Hand, 1, 0, "HS-#01", Selector, new("at Hand", "sur Manuel")),
        new(PumpContact.Auto, 2, 1, "HS-#02", Selector, new("at Auto", "sur Auto")),
        new(PumpContact.Running, 3, 2, "XS-#01",
            new("Contactor's auxiliary, or starter's run relay", "Auxiliaire du contacteur, ou relais de marche"),
            new("running", "en marche")),
        new(PumpContact.OverloadHealthy, 4, 3, "XS-#02",
            new("Overload relay, or starter's fault relay", "Relais thermique, ou relais de défaut"), Healthy),
        new(PumpContact.ValveOpen, 5, 4, "ZSO-#01", Discharge, Open) { IsUsed = HasValve },
        new(PumpContact.ValveShut, 6, 5, "ZSC-#01", Discharge, Shut) { IsUsed = HasValve },
    ];

    public static readonly Wire[] PumpRelays =
    [
        new(PumpRelay.Run, 7, 8, "XY-#01", new("Run", "Marche"), None),
        new(PumpRelay.ValveOpen, 8, 9, "ZYO-#01", new("Discharge valve, open", "Vanne de refoulement, ouvrir"), None)
            { IsUsed = HasValve },
        new(PumpRelay.ValveClose, 9, 10, "ZYC-#01", new("Discharge valve, close", "Vanne de refoulement, fermer"), None)
            { IsUsed = HasValve },
    ];

    public static readonly Wire[] PumpSpares =
        [Spare(PumpContact.Spare1, 11, 6, "XS-#11", 0), Spare(PumpContact.Spare2, 12, 11, "XS-#12", 1)];

    public static string PumpBlock(int pump) => $"X1{pump + 1}";

    public static string TagOf(Wire wire, int pump) => wire.Tag.Replace("#", $"{pump + 1}");

    public static string TagOf(int stationContact) =>
        DirectContacts.Concat(StationContacts).Concat(PanelContacts).Single(wire => wire.Bit == stationContact).Tag;

    public static string TagOf(SpareContact contact) =>
        TagOf((contact.Pump < 0 ? PanelContacts : PumpSpares).Single(wire => wire.Bit == contact.Bit), contact.Pump);

    private static bool HasFarFloats(StationSettings s) => s.FarHighFloatMm >= 0;

    private static bool HasInlet(StationSettings s) => s.InletStrokeMs > 0;

    private static bool HasValve(StationSettings s) => s.ValveStrokeMs > 0;

    // It is used only where the system file names it.
    private static Wire Spare(int bit, int terminal, int pin, string tag, int index) =>
        new(bit, terminal, pin, tag, new($"Spare contact {index + 1}", $"Contact libre {index + 1}"), None)
        {
            IsUsed = _ => false,
        };
}
