using System.Collections.Concurrent;
using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Commissioning;

/// <summary>The station cannot be reached, or has left commissioning mode. It ends any test by itself.</summary>
internal sealed class LinkLostException() : Exception("the link to the station was lost, or the station left commissioning mode");

/// <summary>A station as commissioning sees it: its MQTT session and nothing else, in real or simulated time. Use it from one thread.</summary>
internal sealed class StationWire : IDisposable
{
    private const double TickS = 0.5;
    private const double KeepAliveS = 5;

    private readonly StationSession _session;
    private readonly TimeProvider _time;
    private readonly Action<double> _wait;
    private readonly long _origin;
    private readonly ConcurrentQueue<EventRecord> _arrived = [];
    private readonly ConcurrentQueue<(Recording Recording, double ArrivedS)> _recordings = [];
    private readonly HashSet<(int BootId, int Sequence)> _seen = [];
    private double _keepAliveDueS;

    /// <param name="wait">Lets so many seconds pass.</param>
    public StationWire(StationSession session, TimeProvider time, Action<double> wait)
    {
        (_session, _time, _wait, _origin, Status) = (session, time, wait, time.GetTimestamp(), session.Status);
        session.EventsReceived += Take;
        session.RecordingReceived += Take;
    }

    /// <summary>Raised twice a second, with a fresh status.</summary>
    public event Action? Ticked;

    public CancellationToken Cancellation { get; set; }

    public StationStatus Status { get; private set; }

    public bool Online => _session.Online;

    public string Firmware => _session.Firmware;

    public double NowS => _time.GetElapsedTime(_origin).TotalSeconds;

    public DateTimeOffset UtcNow => _time.GetUtcNow();

    /// <summary>While set, the station must stay in commissioning mode, and is kept there.</summary>
    public bool InMode { get; set; }

    /// <summary>While set, the station's faults are caused on purpose.</summary>
    public bool Provoking { get; set; }

    /// <summary>While set, no keep-alive is sent.</summary>
    public bool Silent { get; set; }

    /// <summary>Whether time goes on while the host calculates, as it does not in a rehearsal.</summary>
    public bool RealTime { get; init; }

    /// <summary>The journal since this wire was made, without the commands.</summary>
    public List<EventRecord> Events { get; } = [];

    public void Dispose()
    {
        _session.EventsReceived -= Take;
        _session.RecordingReceived -= Take;
    }

    /// <summary>A channel's filtered value in metres, cubic metres a second or as a share, or null unless it can be trusted.</summary>
    public double? Value(int channel) => Status.Good(channel) / Loop.Scale(channel);

    /// <summary>The same from its raw current, which is reported more finely and with no lag.</summary>
    public double? Unfiltered(int channel, StationSettings settings) => Value(channel) is null ? null
        : double.Lerp(settings.SensorLow[channel], settings.SensorHigh[channel], (Status.LoopsMicroA[channel] - 4000) / 16_000.0) / Loop.Scale(channel);

    public void Pass(double seconds) => Until(() => false, seconds);

    /// <summary>Whether it came true in time.</summary>
    public bool Until(Func<bool> done, double seconds)
    {
        for (double endS = NowS + seconds; !done(); Tick(TickS))
        {
            if (NowS >= endS)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Makes a calculation that may be long, and keeps the station in its mode meanwhile. Otherwise it would stop a pump on test after
    /// half a minute, and leave the mode before a large station's bench was over.
    /// </summary>
    public T Calculate<T>(Func<T> work)
    {
        TimeSpan first = TimeSpan.FromSeconds(Math.Max(0.1, _keepAliveDueS - NowS));
        using ITimer? keeper = RealTime && InMode && !Silent
            ? _time.CreateTimer(_ => Post(CommandKind.KeepCommissioning), null, first, TimeSpan.FromSeconds(KeepAliveS))
            : null;
        return work();
    }

    public Reason Send(CommandKind kind, int pump = -1, int value = 0) => Await(_session.SendAsync(kind, pump, value));

    /// <summary>The plan as this station's firmware can hold it.</summary>
    public Bench.StationPlan Fitted(Bench.StationPlan plan) => plan with { Settings = _session.Fitted(plan.Settings) };

    public Reason SendSettings(byte[] encoded) => Await(_session.SendSettingsAsync(encoded));

    /// <summary>Sends without waiting, as when the work is being abandoned.</summary>
    public void Post(CommandKind kind) => _ = _session.SendAsync(kind);

    /// <summary>Starts a recording, once the recorder is free, and gives what will fetch it: null until it has come.</summary>
    public Func<Recording?>? Record(int intervalMs)
    {
        // A trip's recording lasts three periods of the main, which can be many minutes.
        for (double endS = NowS + 1800; NowS < endS; Pass(2))
        {
            if (Send(CommandKind.Record, -1, intervalMs) == Reason.None)
            {
                return Fetcher(intervalMs);
            }
        }

        return null;
    }

    /// <summary>The same without waiting, so that it may be called from <see cref="Ticked"/>. What a busy recorder is making comes instead.</summary>
    public Func<Recording?> RecordNow(int intervalMs)
    {
        _ = _session.SendAsync(CommandKind.Record, -1, intervalMs);
        return Fetcher(0);
    }

    // One that was abandoned by an interruption may still be on its way, but comes too soon to be this one.
    private Func<Recording?> Fetcher(int intervalMs)
    {
        _recordings.Clear();
        double earliestS = NowS + Recording.Capacity * 0.75 * intervalMs / 1000;
        Recording? mine = null;
        return () =>
        {
            while (mine is null && _recordings.TryDequeue(out (Recording Recording, double ArrivedS) next))
            {
                mine = next.ArrivedS >= earliestS ? next.Recording : null;
            }

            return mine;
        };
    }

    private Reason Await(Task<Reason?> answer)
    {
        while (!answer.IsCompleted)
        {
            Tick(Limits.ScanMs / 1000.0);
        }

        return answer.Result is { } reason && !(InMode && reason == Reason.NotCommissioning) ? reason : throw new LinkLostException();
    }

    private void Tick(double seconds)
    {
        Cancellation.ThrowIfCancellationRequested();
        _wait(seconds);
        Status = _session.Status;
        while (_arrived.TryDequeue(out EventRecord? record))
        {
            if (_seen.Add((record.BootId, record.Sequence)))
            {
                Events.Add(record);
            }
        }

        if (InMode && !(Online && Status.Commissioning))
        {
            throw new LinkLostException();
        }

        if (InMode && !Silent && NowS >= _keepAliveDueS)
        {
            _keepAliveDueS = NowS + KeepAliveS;
            Post(CommandKind.KeepCommissioning);
        }

        Ticked?.Invoke();
    }

    private void Take(IReadOnlyList<EventRecord> events)
    {
        foreach (EventRecord record in events.Where(record => record.Kind != EventKind.CommandAccepted))
        {
            _arrived.Enqueue(record);
        }
    }

    private void Take(Recording recording)
    {
        if (recording.Cause == Reason.Commissioning)
        {
            _recordings.Enqueue((recording, NowS));
        }
    }
}
