using System.Text.Json.Serialization;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Stations;

namespace PumpController.Server.Alarms;

/// <summary>How soon an alarm needs somebody.</summary>
public enum Priority
{
    /// <summary>Pumping goes on. See to it at the next visit.</summary>
    Low = 1,

    /// <summary>A pump is lost, or pumping has paused and will resume by itself.</summary>
    Medium = 2,

    /// <summary>The station has stopped, or cannot be seen.</summary>
    High = 3,

    /// <summary>People or plant are in danger.</summary>
    Critical = 4,
}

/// <summary>ISA-18.2's seven states. Numbers are stored, so they never change.</summary>
internal enum AlarmState
{
    Normal = 0,
    Unacknowledged = 1,
    Acknowledged = 2,
    ReturnedUnacknowledged = 3,
    Shelved = 4,
    Suppressed = 5,
    OutOfService = 6,
}

/// <summary>One condition of one station, or of the host, whose station is empty. Nothing done to an alarm reaches the station's trips.</summary>
/// <param name="Name">A Reason, after its pump if it has one, as in P1.NoPressure; or one of the host's own.</param>
internal sealed record Alarm(string Station, string Name)
{
    public const string Silent = "Silent";
    public const string EventsDropped = "EventsDropped";
    public const string MessagesRefused = "MessagesRefused";
    public const string KeyUnknown = "KeyUnknown";
    public const string BrokerLost = "BrokerLost";
    public const string StoreFailed = "StoreFailed";
    public const string ClockJumped = "ClockJumped";

    public const string CauseSeparator = ", ";

    public bool Active { get; init; }

    public bool Acknowledged { get; init; } = true;

    public bool FirstCause { get; init; }

    public bool Suppressed { get; init; }

    public bool OutOfService { get; init; }

    public long? ShelvedUntilMs { get; init; }

    /// <summary>Who shelved it or took it out of service.</summary>
    public string HiddenBy { get; init; } = "";

    /// <summary>The reason that they gave.</summary>
    public string HiddenFor { get; init; } = "";

    /// <summary>
    /// Whether commissioning provoked it. Nobody has to acknowledge it then, and no webhook is called.
    /// </summary>
    public bool Test { get; init; }

    public long RaisedMs { get; init; }

    public long ClearedMs { get; init; }

    /// <summary>For an overflowed journal, the station's count of dropped events at the time.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Count { get; init; }

    /// <summary>The spare contacts or Modbus devices that are behind it, by the system file's names.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    [JsonIgnore]
    public AlarmState State => OutOfService ? AlarmState.OutOfService
        : ShelvedUntilMs is not null ? AlarmState.Shelved
        : Suppressed ? AlarmState.Suppressed
        : Active ? (Acknowledged ? AlarmState.Acknowledged : AlarmState.Unacknowledged)
        : Acknowledged ? AlarmState.Normal : AlarmState.ReturnedUnacknowledged;

    /// <summary>Whether an operator is shown it as standing.</summary>
    [JsonIgnore]
    public bool Annunciated => State is AlarmState.Unacknowledged or AlarmState.Acknowledged or AlarmState.ReturnedUnacknowledged;

    /// <summary>The station's fault that it stands for, or None for one of the host's own.</summary>
    [JsonIgnore]
    public Reason Reason => Enum.TryParse(Name[(Name.IndexOf('.') + 1)..], out Reason reason) ? reason : Reason.None;

    /// <summary>Its pump's index, or -1.</summary>
    [JsonIgnore]
    public int Pump => Enumerable.Range(0, Limits.MaxPumps).FirstOrDefault(pump => Name == NameOf(pump, Reason), -1);

    [JsonIgnore]
    public bool StopsPumps => (Faults.Bit(Reason) & ~Faults.AllAlarms) != 0;

    [JsonIgnore]
    public Priority Priority => Reason switch
    {
        Reason.Burst or Reason.EmergencyStop or Reason.ContactorWelded or Reason.HighPressure => Priority.Critical,
        Reason.NpshLow or Reason.SuctionLevelLow or Reason.FarLevelLow or Reason.VesselAirLow or Reason.InletValveStuck or Reason.SettingsRolledBack
            or Reason.StarterDropped or Reason.CompressorNoEffect => Priority.Medium,
        Reason.EmergencyRun => Priority.High,
        Reason.ContactAlarm => Priority.Medium,
        Reason.StrokeOffDesign or Reason.FarFloatsSilent => Priority.Medium,
        Reason.SuctionLevelHigh or Reason.NoPumping => Priority.Medium,
        Reason.Spill => Priority.Critical,
        Reason.HighDraw or Reason.DeliveryPressureLow => Priority.High,
        Reason.CardBusStuck or Reason.LoopBusStuck or Reason.OutputWithheld => Priority.High,
        Reason.None => Name == EventsDropped ? Priority.Low : Priority.High,
        var reason => (Faults.Bit(reason) & Faults.StationStops) != 0 ? Priority.High
            : (Faults.Bit(reason) & Faults.Pump) != 0 ? Priority.Medium : Priority.Low,
    };

    [JsonIgnore]
    public Phrase Phrase => Name switch
    {
        _ when Cause is not null && (this with { Cause = null }).Phrase is var plain =>
            plain with { English = $"{plain.English}: {Cause}", French = $"{plain.French}\u00A0: {Cause}" },
        Silent => new("The station is silent", "La station ne répond plus",
            "It runs on by itself, unseen. Check its supply and its network.",
            "Elle continue seule, sans surveillance. Vérifiez son alimentation et son réseau."),
        EventsDropped => new("The station's journal overflowed", "Le journal de la station a débordé",
            "Its oldest events are lost. Find out why it could not reach the host.",
            "Ses plus anciens événements sont perdus. Cherchez pourquoi elle n’a pas joint le serveur."),
        MessagesRefused =>
            new("The station refused a forged or stale message", "La station a refusé un message falsifié ou périmé",
            "It moved nothing. See the Journal, and find who else can publish on the broker or the gateway.",
            "Rien n’a bougé. Consultez le journal, et cherchez qui d’autre publie sur le courtier ou la passerelle."),
        KeyUnknown => new("The host does not hold the station's key", "Le serveur n’a pas la clé de la station",
            "The station obeys nothing that the host sends. Restore its credentials, or flash it again.",
            "La station n’obéit plus au serveur. Restaurez ses identifiants, ou flashez-la de nouveau."),
        BrokerLost => new("The host cannot reach the broker", "Le serveur ne joint plus le courtier MQTT",
            "No station can be seen. Check the broker and the host's log.", "Aucune station n’est visible. Vérifiez le courtier et le journal du serveur."),
        StoreFailed => new("The database cannot be written", "La base de données n’accepte plus d’écriture",
            "Free some disk, or restart the database. Stations keep their events meanwhile.",
            "Libérez du disque ou redémarrez la base. Les stations gardent leurs événements d’ici là."),
        ClockJumped => new("The host's clock has jumped", "L’horloge du serveur a sauté",
            "No history is erased meanwhile. Set the clock. If it is right, as after days without the host, have an engineer confirm it.",
            "Aucun historique n’est effacé d’ici là. Réglez l’horloge. Si elle est juste, comme après des jours d’arrêt, faites-la confirmer par un ingénieur."),
        _ when Name.Split('.') is [var pump, _] && Words.Of(Reason) is var words =>
            words with { English = $"{pump} · {words.English}", French = $"{pump} · {words.French}" },
        _ => Words.Of(Reason),
    };

    /// <summary>Its text, for where its state is not shown beside it.</summary>
    public string Headline(Language language) => Phrase.Text(language)
        + (Test ? language.Pick(" (test)", " (essai)") : "")
        + (Active ? "" : language.Pick(" (cleared)", " (disparue)"));

    /// <summary>The faults and alarms that a status shows, the station's first.</summary>
    public static IEnumerable<Alarm> In(StationStatus status) => status.Pumps.Take(status.PumpCount)
        .Select(pump => pump.Faults).Prepend(status.Faults)
        .SelectMany((mask, i) => StatusReading.In(mask).Select(reason => new Alarm("", NameOf(i - 1, reason))));

    public static string NameOf(int pump, Reason reason) => pump < 0 ? $"{reason}" : $"{Words.PumpName(pump)}.{reason}";
}
