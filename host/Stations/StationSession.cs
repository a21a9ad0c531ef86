using System.Text;
using PumpController.Control.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Bench.Link;

/// <summary>One value of one of the <see cref="Metrics"/>. A live value bears the host's time, since a station's clock may be wrong.</summary>
public readonly record struct MetricSample(int Metric, long Value, Quality Quality, long UtcMs, bool Historical);

/// <summary>
/// The host's side of Sparkplug B for one station. It has no thread and no socket: give it what arrives, and poll it, in real or
/// simulated time. Every member is thread-safe. Its events are raised under its lock, so their handlers must not block.
/// </summary>
/// <param name="send">Publishes a payload on the station's NCMD topic, without blocking.</param>
public sealed partial class StationSession(string name, Action<byte[]> send, TimeProvider time)
{
    /// <summary>Three missed heartbeats, and some slack.</summary>
    public const int SilentAfterMs = 3 * LinkOptions.HeartbeatMs + 5000;

    public const int ReorderMs = 2000;
    private const int RebirthGapMs = 5000;
    private const int MaxEarly = 32;
    private const int MaxAliases = 2048;

    private static readonly Dictionary<string, int> MetricByName = Metrics.Names.Index().ToDictionary(metric => metric.Item, metric => metric.Index);

    private readonly Lock _lock = new();
    private readonly PayloadReader _reader = new();
    private readonly Dictionary<long, int> _metricByAlias = [];
    private readonly Dictionary<int, byte[]> _early = [];
    private readonly long _origin = time.GetTimestamp();
    private MetricValues _values = new(Quality.Absent);
    private long _birthDeathSequence = -1;
    private int _expected;
    private long _heardAtMs;
    private long _gapSinceMs;
    private long _rebirthDueMs;

    public event Action<MetricSample>? Sampled;

    /// <summary>Raised after each birth, data message and loss of the station.</summary>
    public event Action? Updated;

    /// <summary>Store them, then call <see cref="Acknowledge(EventRecord)"/> with the last. Until then the station sends them again.</summary>
    public event Action<IReadOnlyList<EventRecord>>? EventsReceived;

    /// <summary>Store it, then call <see cref="Acknowledge(Recording)"/>.</summary>
    public event Action<Recording>? RecordingReceived;

    /// <summary>Raised with the bdSeq of a station that has fallen silent, and so has sent no death.</summary>
    internal event Action<long>? FellSilent;

    public string Name => name;

    /// <summary>While this is false, every value is stale.</summary>
    public bool Online { get; private set; }

    /// <summary>When the values were last known to be true, or 0 if the station has never been heard.</summary>
    public long HeardUtcMs { get; private set; }

    public string Firmware { get; private set; } = "";

    /// <summary>Whether the station, when last heard, said that it is a simulated one.</summary>
    internal bool Simulated => Firmware.EndsWith(LinkOptions.SimulatedMark, StringComparison.Ordinal);

    /// <summary>Whether the station, when last heard, ran a release before 0.3.0.</summary>
    internal bool HasFirstFirmware =>
        Version.TryParse(Firmware.Split(' ')[0], out Version? version) && version < new Version(0, 3, 0);

    internal long UptimeMs => _values.Values[Metrics.UptimeMs];

    /// <summary>The messages that could not be read.</summary>
    public long Malformed { get; private set; }

    public long RebirthsAsked { get; private set; }

    /// <summary>How long ago the station was last heard.</summary>
    public long AgeMs => NowMs - Interlocked.Read(ref _heardAtMs);

    /// <summary>A copy of the last known status.</summary>
    public StationStatus Status
    {
        get
        {
            lock (_lock)
            {
                return _values.ToStatus();
            }
        }
    }

    private long NowMs => (long)time.GetElapsedTime(_origin).TotalMilliseconds;

    private long UtcNowMs => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <param name="type">The topic's message type, one of <see cref="Topics"/>.</param>
    public void Receive(string type, byte[] payload)
    {
        lock (_lock)
        {
            if (!_reader.Open(payload) || type != Topics.Death && _reader.Sequence < 0)
            {
                Malformed++;
            }
            else if (type == Topics.Birth)
            {
                TakeBirth(payload);
            }
            else if (type == Topics.Death)
            {
                TakeDeath(payload);
            }
            else if (Online)
            {
                TakeInOrder(payload);
            }
            else
            {
                AskForRebirth();
            }
        }
    }

    /// <summary>Runs the time-outs. Call it at least once a second.</summary>
    public void Poll()
    {
        lock (_lock)
        {
            if (Online && (_early.Count > 0 && NowMs - _gapSinceMs >= ReorderMs || AgeMs > SilentAfterMs))
            {
                Lose();
                if (AgeMs > SilentAfterMs)
                {
                    FellSilent?.Invoke(_birthDeathSequence);
                }

                AskForRebirth();
            }

            PollCommands();
        }
    }

    /// <summary>Marks the station offline, as when the host has lost the broker.</summary>
    public void Lose()
    {
        lock (_lock)
        {
            _early.Clear();
            if (Online)
            {
                Online = false;
                Updated?.Invoke();
            }
        }
    }

    private void TakeBirth(byte[] payload)
    {
        _metricByAlias.Clear();
        _early.Clear();
        _values = new MetricValues(Quality.Absent);
        while (_reader.Next())
        {
            if (Named(payload) is >= 0 and var metric && _reader.Alias >= 0 && _metricByAlias.Count < MaxAliases)
            {
                _metricByAlias[_reader.Alias] = metric;
            }
        }

        Online = true;
        _rebirthDueMs = 0;
        Apply(payload);
        _birthDeathSequence = _values.Values[Metrics.BirthDeathSequence];
        _lastNumber = Math.Max(_lastNumber, _values.Values[Metrics.CommandNumber]);
        SendClock();
    }

    // The will of an earlier connection can arrive after the next birth, and must not end it.
    private void TakeDeath(byte[] payload)
    {
        while (_reader.Next())
        {
            if (Named(payload) == Metrics.BirthDeathSequence && _reader.Value == _birthDeathSequence)
            {
                Lose();
            }
        }
    }

    private void TakeInOrder(byte[] payload)
    {
        if (_reader.Sequence != _expected)
        {
            _gapSinceMs = _early.Count == 0 ? NowMs : _gapSinceMs;
            _early[_reader.Sequence] = payload;
            if (_early.Count > MaxEarly)
            {
                Lose();
                AskForRebirth();
            }

            return;
        }

        for (byte[]? next = payload; next is not null; _early.Remove(_expected, out next))
        {
            Apply(next);
        }
    }

    private void Apply(byte[] payload)
    {
        _reader.Open(payload);
        _expected = (_reader.Sequence + 1) % 256;
        Interlocked.Exchange(ref _heardAtMs, NowMs);
        HeardUtcMs = UtcNowMs;
        List<EventRecord>? events = null;
        bool eventsWhole = true;
        while (_reader.Next())
        {
            int metric = _reader.NameLength > 0 ? Named(payload) : _metricByAlias.GetValueOrDefault(_reader.Alias, -1);
            if (metric == Metrics.Event && _reader.CopyBytes() is { } block)
            {
                // Acknowledging an event drops all before it, so none after an unreadable one is taken.
                EventRecord? record = JournalCodec.DecodeEvent(block);
                eventsWhole &= record is not null;
                if (eventsWhole)
                {
                    (events ??= []).Add(record!);
                }
            }
            else if (metric >= 0)
            {
                TakeMetric(metric);
            }
        }

        Malformed += eventsWhole ? 0 : 1;
        Updated?.Invoke();
        if (events is not null)
        {
            EventsReceived?.Invoke(events);
        }
    }

    private void TakeMetric(int metric)
    {
        if (_reader.CopyBytes() is { } block)
        {
            TakeBlock(metric, block);
            return;
        }

        Quality quality = _reader.IsNumber || _reader.Quality == Quality.Absent ? _reader.Quality : Quality.Bad;
        if (!_reader.IsHistorical)
        {
            _values.Values[metric] = _reader.Value;
            _values.Qualities[metric] = (int)quality;
            if (!Metrics.InStatus[metric] && _reader.IsNumber)
            {
                TakeLinkMetric(metric);
            }
        }

        if (Metrics.InStatus[metric])
        {
            Sampled?.Invoke(new MetricSample(metric, _reader.Value, quality, _reader.IsHistorical ? _reader.UtcMs : HeardUtcMs, _reader.IsHistorical));
        }
    }

    private void TakeBlock(int metric, byte[] block)
    {
        if (metric == Metrics.Firmware)
        {
            Firmware = Encoding.UTF8.GetString(block, 0, Math.Min(block.Length, 40));
        }
        else if (metric == Metrics.Recording && JournalCodec.DecodeRecording(block) is { } recording)
        {
            RecordingReceived?.Invoke(recording);
        }
        else
        {
            Malformed++;
        }
    }

    private int Named(byte[] payload) =>
        MetricByName.GetValueOrDefault(Encoding.UTF8.GetString(payload, _reader.NameLength > 0 ? _reader.NameOffset : 0, _reader.NameLength), -1);

    private void AskForRebirth()
    {
        if (NowMs >= _rebirthDueMs)
        {
            _rebirthDueMs = NowMs + RebirthGapMs;
            RebirthsAsked++;
            send(Compose(null, [(Metrics.Rebirth, 1)]).End(-1));
        }
    }
}
