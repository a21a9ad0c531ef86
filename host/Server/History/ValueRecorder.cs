using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.History;

/// <summary>Gathers one station's values into chunks. A value holds until the next, as long as the station is heard and the value is good.</summary>
/// <param name="phaseMs">Shortens the first chunk, so that a fleet that came online together does not write together.</param>
internal sealed class ValueRecorder(Action<Chunk, long> store, long phaseMs)
{
    public const long ChunkMs = 30_000;

    private const long Unknown = long.MinValue;
    private const int MaxSamples = 8192;
    private const int MaxHistorical = 1000;

    private readonly Lock _lock = new();
    private readonly long[] _latest = [.. Enumerable.Repeat(Unknown, Metrics.Count)];
    private readonly List<(int Metric, int AfterMs, long Value)> _samples = [];
    private long _startMs;
    private long _lastMs;
    private long _closeAtMs;
    private int _historical;
    private Chunk? _lastClosed;

    public void Add(MetricSample sample)
    {
        long value = sample.Quality == Quality.Good ? sample.Value : Unknown;
        lock (_lock)
        {
            if (sample.Historical)
            {
                if (value != Unknown && _historical++ < MaxHistorical)
                {
                    Stretch moment = new(sample.UtcMs, sample.UtcMs, value, value, value);
                    store(Chunk.Encode(sample.UtcMs, ranges: false, [(Chunk.Keys[sample.Metric], [moment])]), sample.UtcMs);
                }

                return;
            }

            Hear(sample.UtcMs);
            _latest[sample.Metric] = value;
            _samples.Add((sample.Metric, (int)(sample.UtcMs - _startMs), value));
        }
    }

    /// <summary>Notes that the values still held at that time.</summary>
    public void Hear(long utcMs)
    {
        lock (_lock)
        {
            // After a step of the clock, the time between is not known to have passed.
            bool stepped = utcMs < _lastMs || utcMs > _lastMs + StationSession.SilentAfterMs;
            if (_startMs == 0 || stepped || utcMs >= _closeAtMs || _samples.Count >= MaxSamples)
            {
                Close(stepped ? _lastMs : utcMs);
                Open(utcMs);
            }

            _lastMs = utcMs;
        }
    }

    /// <summary>Ends the record at the moment that the station was last heard.</summary>
    public void Stop()
    {
        lock (_lock)
        {
            Close(_lastMs);
            Array.Fill(_latest, Unknown);
        }
    }

    /// <summary>What the database may not hold yet.</summary>
    public IEnumerable<Chunk> Recent(long nowMs)
    {
        lock (_lock)
        {
            Chunk? open = _startMs == 0 ? null : Encode(Math.Clamp(nowMs, _lastMs, _lastMs + StationSession.SilentAfterMs));
            return [.. new[] { _lastClosed, open }.OfType<Chunk>()];
        }
    }

    private void Open(long utcMs)
    {
        _closeAtMs = utcMs + ChunkMs - (_closeAtMs == 0 ? phaseMs % ChunkMs : 0);
        _startMs = utcMs;
        _historical = 0;
        for (int metric = 0; metric < _latest.Length; metric++)
        {
            if (_latest[metric] != Unknown)
            {
                _samples.Add((metric, 0, _latest[metric]));
            }
        }
    }

    private void Close(long endMs)
    {
        if (_startMs != 0)
        {
            store(_lastClosed = Encode(endMs), endMs);
            _samples.Clear();
            _startMs = 0;
        }
    }

    private Chunk Encode(long endMs) =>
        Chunk.Encode(_startMs, ranges: false, _samples.GroupBy(sample => sample.Metric).Select(series => (Chunk.Keys[series.Key], Stretches(series, endMs))));

    private IEnumerable<Stretch> Stretches(IEnumerable<(int Metric, int AfterMs, long Value)> series, long endMs)
    {
        (long sinceMs, long held) = (0, Unknown);
        foreach ((_, int afterMs, long value) in series.Append((0, (int)(endMs - _startMs), Unknown)))
        {
            if (held != Unknown)
            {
                yield return new Stretch(_startMs + sinceMs, _startMs + afterMs, held, held, held);
            }

            (sinceMs, held) = (afterMs, value);
        }
    }
}
