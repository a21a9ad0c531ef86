using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Bench.Link;

// What the host writes to a station.
public sealed partial class StationSession
{
    /// <summary>A command that has not reached the station by then is refused there.</summary>
    public const int CommandLifeMs = 10_000;

    private const int AnswerSlackMs = 2000;
    private const int ClockGapMs = 600_000;

    private readonly Dictionary<long, (TaskCompletionSource<Reason?> Answer, long GiveUpMs)> _pending = [];
    private long _lastNumber;
    private long _linkClockLeadMs;
    private long _clockDueMs;

    private long Token => _values.Values[Metrics.Token];

    // The station's clock was read before its message set out, so this lags it: commands expire early, and relayed values look old.
    private long LinkClockMs => NowMs + _linkClockLeadMs;

    /// <summary>Sends a command, to a pump counted from 0 or to -1 for the station.</summary>
    /// <returns>None if it was carried out, why it was refused, or null if no answer came. Nothing is queued for an offline station.</returns>
    public Task<Reason?> SendAsync(CommandKind kind, int pump = -1, int value = 0) =>
        Ask(null, (Metrics.CommandKind, (int)kind), (Metrics.CommandPump, pump), (Metrics.CommandValue, value));

    /// <summary>Offers encoded settings, and answers as <see cref="SendAsync"/> does. The station applies them once its pumps rest.</summary>
    public Task<Reason?> SendSettingsAsync(byte[] encoded) => Ask((Metrics.Settings, encoded));

    /// <summary>Offers an encoded <see cref="DayPlan"/>, and answers as <see cref="SendAsync"/> does.</summary>
    public Task<Reason?> SendPlanAsync(byte[] encoded) => Ask((Metrics.Plan, encoded));

    /// <summary>
    /// The settings as this station's firmware can hold them: release 0.2.0 refuses any that came later.
    /// Spare contacts and Modbus may be protections, so settings with those are left whole, for it to refuse.
    /// </summary>
    internal StationSettings Fitted(StationSettings settings) =>
        // It must refuse those of unlike pumps too, rather than run them all on a summary.
        HasFirstFirmware && settings.Groups.Length + settings.SpareContacts.Length + settings.BusPoints.Length == 0
            ? SettingsCodec.Decode(SettingsCodec.EncodeForFirstFirmware(settings))!
            : settings;

    /// <summary>Passes on a value from another station, which was measured that long ago.</summary>
    public void Relay(RelayKind kind, int value, long ageMs)
    {
        lock (_lock)
        {
            if (Online)
            {
                Write((Metrics.Token, Token), (Metrics.RelayKind, (int)kind), (Metrics.RelayValue, value), (Metrics.RelayMeasured, LinkClockMs - ageMs));
            }
        }
    }

    /// <summary>Lets the station drop that event and all before it.</summary>
    public void Acknowledge(EventRecord last) => Write((Metrics.EventStored, JournalCodec.Identity(last.BootId, last.Sequence)));

    public void Acknowledge(Recording recording) => Write((Metrics.RecordingStored, JournalCodec.Identity(recording.BootId, recording.Sequence)));

    private Task<Reason?> Ask(
        (int Metric, byte[] Bytes)? carried, params ReadOnlySpan<(int Metric, long Value)> command)
    {
        lock (_lock)
        {
            if (!Online)
            {
                return Task.FromResult<Reason?>(null);
            }

            var answer = new TaskCompletionSource<Reason?>(TaskCreationOptions.RunContinuationsAsynchronously);
            _pending[++_lastNumber] = (answer, NowMs + CommandLifeMs + AnswerSlackMs);
            Write(carried, [(Metrics.Token, Token), (Metrics.CommandNumber, _lastNumber), (Metrics.CommandExpires, LinkClockMs + CommandLifeMs), .. command]);
            return answer.Task;
        }
    }

    private void TakeLinkMetric(int metric)
    {
        if (metric == Metrics.LinkClock)
        {
            _linkClockLeadMs = _reader.Value - NowMs;
        }
        else if (metric == Metrics.AnswerReason && _pending.Remove(_values.Values[Metrics.AnswerNumber], out var pending))
        {
            pending.Answer.SetResult((Reason)_reader.Value);
        }
    }

    private void PollCommands()
    {
        foreach ((long number, var pending) in _pending)
        {
            if (NowMs >= pending.GiveUpMs)
            {
                _pending.Remove(number);
                pending.Answer.SetResult(null);
            }
        }

        if (Online && NowMs >= _clockDueMs)
        {
            SendClock();
        }
    }

    private void SendClock()
    {
        _clockDueMs = NowMs + ClockGapMs;
        (int, long)[] clock = [(Metrics.Token, Token), (Metrics.ClockOffset, UtcNowMs - LinkClockMs)];
        Write(KeyInUse is null ? clock : [.. clock, (Metrics.CommandExpires, LinkClockMs + CommandLifeMs)]);
    }

    private void Write(params ReadOnlySpan<(int Metric, long Value)> values) => Write(null, values);

    private void Write((int Metric, byte[] Bytes)? carried, ReadOnlySpan<(int Metric, long Value)> values)
    {
        PayloadWriter writer = Compose(carried, values);
        send(KeyInUse is { } key ? Signed(writer, key) : writer.End(-1));
    }

    private PayloadWriter Compose((int Metric, byte[] Bytes)? carried, ReadOnlySpan<(int Metric, long Value)> values)
    {
        var writer = new PayloadWriter(384 + (carried?.Bytes.Length ?? 0));
        writer.Begin(UtcNowMs, birth: false);
        foreach ((int metric, long value) in values)
        {
            writer.Add(metric, value);
        }

        if (carried is var (carrier, bytes))
        {
            writer.AddBytes(carrier, bytes, historical: false);
        }

        return writer;
    }
}
