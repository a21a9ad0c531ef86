using PumpController.Control;
using PumpController.Control.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Bench.Link;

/// <summary>What can be wrong with a command.</summary>
public enum CommandFlaw
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>It arrives after it has expired.</summary>
    Old,

    /// <summary>It bears the number of one that the station has already taken.</summary>
    Repeated,

    /// <summary>The broker kept it, and hands it over at every connection.</summary>
    Retained,

    /// <summary>It is cut short.</summary>
    Malformed,
}

/// <summary>The firmware's link, a broker and a minimal host, joined in memory and run in simulated time. Use it from one thread.</summary>
public sealed class LoopbackLink
{
    private readonly LoopbackBroker _broker;
    private readonly List<EventRecord> _events = [];
    private readonly List<Recording> _recordings = [];
    private readonly HashSet<long> _eventIdentities = [];
    private readonly Random _tokens = new(1);
    private readonly LinkOptions _options;
    private StationLink? _link;
    private Action<byte[]>? _intercept;

    public LoopbackLink(IStation station, string name = "station")
    {
        _options = new LinkOptions(name);
        _broker = new LoopbackBroker(Time, Deliver);
        Session = new StationSession(name, payload => (_intercept ?? SendRaw)(payload), Time);
        Session.EventsReceived += Store;
        Session.RecordingReceived += Store;
        Attach(station);
    }

    /// <summary>Raised with the type and payload of everything that the station publishes.</summary>
    public event Action<string, byte[]>? Published;

    public SimulatedTime Time { get; } = new();

    /// <summary>The host's view of the station. Its tasks complete as the link is polled.</summary>
    public StationSession Session { get; }

    /// <summary>The events stored, each once, in the order that they came.</summary>
    public IReadOnlyList<EventRecord> Events => _events;

    public IReadOnlyList<Recording> Recordings => _recordings;

    /// <summary>While false, the host stores and acknowledges nothing, as with a full disk.</summary>
    public bool CanStore { get; set; } = true;

    /// <summary>The wall clock that the station has from the host, or 0.</summary>
    public long StationUtcMs => _link?.UtcMs ?? 0;

    public int ConnectAttempts => _broker.ConnectAttempts;

    /// <summary>The last answer that the station gave to anything, asked for or not.</summary>
    public Reason? LastAnswer { get; private set; }

    public BrokerState Broker
    {
        get => _broker.State;
        set
        {
            _broker.State = value;
            if (value == BrokerState.Gone)
            {
                _broker.Close();
                Session.Lose();
            }
        }
    }

    /// <summary>Gives the link a controller that has just booted, or null while it has no power.</summary>
    public void Attach(IStation? station)
    {
        _broker.Close();
        _link = station is null ? null : new StationLink(station, _broker, _options, _tokens.NextInt64());
    }

    public void Poll(int elapsedMs)
    {
        Time.Advance(elapsedMs);
        _broker.Poll(elapsedMs);
        _link?.Poll(elapsedMs);
        Session.Poll();
    }

    public void RestartBroker()
    {
        Broker = BrokerState.Gone;
        Broker = BrokerState.Up;
    }

    /// <summary>Sends a command and gives the answer at once, with no time passing, or null if the station cannot be reached.</summary>
    public Reason? Command(CommandKind kind, int pump = -1, int value = 0, CommandFlaw flaw = CommandFlaw.None) =>
        Exchange(() => Session.SendAsync(kind, pump, value), flaw);

    /// <summary>Offers encoded settings, and answers as <see cref="Command"/> does.</summary>
    public Reason? SendSettings(byte[] encoded) => Exchange(() => Session.SendSettingsAsync(encoded), CommandFlaw.None);

    /// <summary>The station takes the value at the next poll.</summary>
    public void Relay(RelayKind kind, int value, int ageMs = 0) => Session.Relay(kind, value, ageMs);

    /// <summary>What the host would publish for a command, held back so that it can be sent later, or more than once.</summary>
    public byte[]? Hold(CommandKind kind, int pump = -1, int value = 0) => Hold(() => Session.SendAsync(kind, pump, value));

    /// <summary>Puts any bytes on the station's command topic.</summary>
    public void SendRaw(byte[] payload) => _broker.ToStation(payload);

    private byte[]? Hold(Action ask)
    {
        byte[]? held = null;
        _intercept = payload => held = payload;
        ask();
        _intercept = null;
        return held;
    }

    private Reason? Exchange(Action ask, CommandFlaw flaw)
    {
        if (Hold(ask) is not { } payload)
        {
            return null;
        }

        LastAnswer = null;
        _broker.RetainedCommand = flaw == CommandFlaw.Retained ? payload : _broker.RetainedCommand;
        _broker.ToStation(
            flaw switch
            {
                CommandFlaw.Old => Lowered(payload, Metrics.CommandExpires, 3_600_000),
                CommandFlaw.Repeated => Lowered(payload, Metrics.CommandNumber, int.MaxValue),
                CommandFlaw.Malformed => payload[..^1],
                _ => payload,
            },
            retained: flaw == CommandFlaw.Retained);
        _link?.Poll(0);
        return LastAnswer;
    }

    private static byte[] Lowered(byte[] payload, int metric, long by)
    {
        var reader = new PayloadReader();
        var writer = new PayloadWriter(256);
        reader.Open(payload);
        writer.Begin(reader.PayloadUtcMs, birth: false);
        while (reader.Next())
        {
            writer.Add((int)reader.Alias, reader.Alias == metric ? reader.Value - by : reader.Value);
        }

        return writer.End(-1);
    }

    private void Deliver(string type, byte[] payload)
    {
        Published?.Invoke(type, payload);
        Session.Receive(type, payload);

        // An answer is a message of two metrics, so longer ones need not be read a second time.
        var reader = new PayloadReader();
        if (type == Topics.Data && payload.Length < 80 && reader.Open(payload))
        {
            while (reader.Next())
            {
                LastAnswer = reader.Alias == Metrics.AnswerReason ? (Reason)reader.Value : LastAnswer;
            }
        }
    }

    private void Store(IReadOnlyList<EventRecord> events)
    {
        if (CanStore)
        {
            _events.AddRange(events.Where(record => _eventIdentities.Add(JournalCodec.Identity(record.BootId, record.Sequence))));
            Session.Acknowledge(events[^1]);
        }
    }

    private void Store(Recording recording)
    {
        if (CanStore)
        {
            _recordings.RemoveAll(old => old.BootId == recording.BootId && old.Sequence == recording.Sequence);
            _recordings.Add(recording);
            Session.Acknowledge(recording);
        }
    }
}
