using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>
/// Acts on what the host writes. With a key, all but a request for a birth must be signed. A command must quote this
/// boot's token, bear a number higher than the last, and expire on the link's own clock. So none can be replayed,
/// before or after a reset, and no wall clock has a say in it.
/// </summary>
internal sealed class CommandDesk
{
    public readonly long Token;
    public long LastNumber;

    // A flood of bad commands must not push real events out of the journal, so only a few in a row are written there.
    private const int RefusalCostMs = 10_000;
    private const int RefusalBurst = 8;

    // Hashing is slow here, so it is not spent on what is too long to be a command.
    private const int LongestSignedBytes = Limits.MaxGroupedSettingsBytes + 512;

    private readonly IStation _station;
    private readonly Outbox _outbox;
    private readonly Forwarder _forwarder;
    private readonly HmacSha256? _key;
    private readonly HostMessage _message = new();
    private readonly long[] _relayedAtMs = new long[(int)RelayKind.DownstreamReady + 1];
    private long _refusalsPaidMs;
    private long _clockExpiresMs;

    public CommandDesk(IStation station, Outbox outbox, Forwarder forwarder, long token, HmacSha256? key)
    {
        _station = station;
        _outbox = outbox;
        _forwarder = forwarder;
        _key = key;
        Token = token;
        for (int i = 0; i < _relayedAtMs.Length; i++)
        {
            _relayedAtMs[i] = long.MinValue;
        }
    }

    public void Receive(byte[] payload, bool retained)
    {
        if (!_message.Read(payload))
        {
            Answer(Reason.CommandMalformed);
        }
        else if (!IsAuthentic(payload))
        {
            Answer(Reason.CommandNotSigned);
        }
        else if (Has(Metrics.CommandNumber) || Has(Metrics.CommandKind) || Has(Metrics.Settings) || Has(Metrics.Plan))
        {
            Answer(Judge(retained));
        }
        else if (!retained)
        {
            TakeNotices();
        }
    }

    // Any Sparkplug host may ask for a birth, which moves nothing.
    private bool IsAuthentic(byte[] payload) => _key == null
        || _message.Count == 1 && Has(Metrics.Rebirth)
        || Has(Metrics.Signature) && payload.Length <= LongestSignedBytes && _key.HasSigned(payload);

    private Reason Judge(bool retained)
    {
        int carried = (Has(Metrics.Settings) ? 1 : 0) + (Has(Metrics.Plan) ? 1 : 0);

        // The pump is never assumed: a command that lost it would act on the whole station.
        bool complete = Has(Metrics.Token) && Has(Metrics.CommandNumber) && Has(Metrics.CommandExpires)
            && (Has(Metrics.CommandKind) ? carried == 0 && Has(Metrics.CommandPump) : carried == 1);
        long expiresMs = Value(Metrics.CommandExpires);
        return !complete ? Reason.CommandMalformed
            : retained ? Reason.CommandRepeated
            : Value(Metrics.Token) != Token ? Reason.CommandExpired
            : Value(Metrics.CommandNumber) <= LastNumber ? Reason.CommandRepeated
            : expiresMs < _outbox.NowMs ? Reason.CommandExpired
            : expiresMs > _outbox.NowMs + LinkOptions.MaxCommandLifeMs ? Reason.CommandMalformed
            : Reason.None;
    }

    private void Answer(Reason verdict)
    {
        var kind = (CommandKind)(int)Value(Metrics.CommandKind);
        if (verdict == Reason.None)
        {
            LastNumber = Value(Metrics.CommandNumber);
            verdict = _message.Settings != null
                ? _station.OfferSettings(_message.Settings)
                : _message.Plan != null ? OfferPlan(_message.Plan)
                : _station.Execute(kind, (int)Value(Metrics.CommandPump), (int)Value(Metrics.CommandValue));
        }
        else
        {
            Refuse(kind, verdict);
        }

        _message.Settings = _message.Plan = null;
        _outbox.Begin(false);
        _outbox.Writer.Add(Metrics.AnswerNumber, Value(Metrics.CommandNumber));
        _outbox.Writer.Add(Metrics.AnswerReason, (int)verdict);
        _outbox.SendData();
    }

    private Reason OfferPlan(byte[] plan) =>
        _station is IPlannedStation planned ? planned.OfferPlan(plan) : Reason.CommandMalformed;

    private void Refuse(CommandKind kind, Reason verdict)
    {
        _outbox.Refused += verdict == Reason.CommandMalformed ? 0 : 1;
        if (_refusalsPaidMs < _outbox.NowMs + RefusalBurst * RefusalCostMs)
        {
            _refusalsPaidMs = (_refusalsPaidMs > _outbox.NowMs ? _refusalsPaidMs : _outbox.NowMs) + RefusalCostMs;
            _station.Refuse(kind, verdict);
        }
    }

    // An acknowledgement names what the host has stored, so one that is replayed drops nothing more.
    private void TakeNotices()
    {
        if (Value(Metrics.Rebirth) != 0)
        {
            _outbox.Born = false;
        }

        if (Has(Metrics.EventStored))
        {
            _forwarder.EventStored(Value(Metrics.EventStored));
        }

        if (Has(Metrics.RecordingStored))
        {
            _forwarder.RecordingStored(Value(Metrics.RecordingStored));
        }

        if (Has(Metrics.Token) && Value(Metrics.Token) == Token)
        {
            TakeClock();
            TakeRelayed();
        }
    }

    // The time opens and closes tariff windows. A signed one bears an expiry, so that an earlier one cannot come back.
    private void TakeClock()
    {
        long expiresMs = Value(Metrics.CommandExpires);
        bool latest = expiresMs > _clockExpiresMs && expiresMs <= _outbox.NowMs + LinkOptions.MaxCommandLifeMs;
        if (Has(Metrics.ClockOffset) && (_key == null || latest))
        {
            _clockExpiresMs = expiresMs;
            _outbox.SetClock(Value(Metrics.ClockOffset));
        }
    }

    private void TakeRelayed()
    {
        long kind = Value(Metrics.RelayKind);
        long measuredMs = Value(Metrics.RelayMeasured);
        if (!Has(Metrics.RelayKind) || !Has(Metrics.RelayValue) || !Has(Metrics.RelayMeasured)
            || kind < 0 || kind >= _relayedAtMs.Length
            || measuredMs < _outbox.NowMs - int.MaxValue || measuredMs > _outbox.NowMs + LinkOptions.HeartbeatMs)
        {
            return;
        }

        // The host's reckoning of this clock can run a little ahead. An older value never replaces a newer one.
        measuredMs = measuredMs < _outbox.NowMs ? measuredMs : _outbox.NowMs;
        if (measuredMs >= _relayedAtMs[(int)kind])
        {
            _relayedAtMs[(int)kind] = measuredMs;
            _station.Relay((RelayKind)(int)kind, (int)Value(Metrics.RelayValue), (int)(_outbox.NowMs - measuredMs));
        }
    }

    private bool Has(int metric) => _message.Has(metric);

    private long Value(int metric) => _message.Value(metric);
}
