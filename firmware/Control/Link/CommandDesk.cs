using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>
/// Reads what the host writes. A command must quote this boot's token, bear a number higher than the last, and expire on the
/// link's own clock. So none can be replayed, before or after a reset, and no wall clock has a say in it.
/// </summary>
internal sealed class CommandDesk
{
    public readonly long Token;
    public long LastNumber;

    // A flood of bad commands must not push real events out of the journal, so only a few in a row are written there.
    private const int RefusalCostMs = 10_000;
    private const int RefusalBurst = 8;

    private readonly IStation _station;
    private readonly Outbox _outbox;
    private readonly Forwarder _forwarder;
    private readonly PayloadReader _reader = new();
    private readonly long[] _values = new long[Metrics.FirstReadOnly];
    private readonly long[] _relayedAtMs = new long[(int)RelayKind.DownstreamReady + 1];
    private int _written;
    private byte[]? _settings;
    private long _refusalsPaidMs;

    public CommandDesk(IStation station, Outbox outbox, Forwarder forwarder, long token)
    {
        _station = station;
        _outbox = outbox;
        _forwarder = forwarder;
        Token = token;
        for (int i = 0; i < _relayedAtMs.Length; i++)
        {
            _relayedAtMs[i] = long.MinValue;
        }
    }

    public void Receive(byte[] payload, bool retained)
    {
        bool readable = Read(payload);
        if (!readable || Has(Metrics.CommandNumber) || Has(Metrics.CommandKind) || Has(Metrics.Settings))
        {
            Answer(readable ? Judge(retained) : Reason.CommandMalformed);
            return;
        }

        if (retained)
        {
            return;
        }

        if (Has(Metrics.Rebirth) && _values[Metrics.Rebirth] != 0)
        {
            _outbox.Born = false;
        }

        if (Has(Metrics.EventStored))
        {
            _forwarder.EventStored(_values[Metrics.EventStored]);
        }

        if (Has(Metrics.RecordingStored))
        {
            _forwarder.RecordingStored(_values[Metrics.RecordingStored]);
        }

        if (Has(Metrics.Token) && _values[Metrics.Token] == Token)
        {
            _outbox.ClockOffsetMs = Has(Metrics.ClockOffset) ? _values[Metrics.ClockOffset] : _outbox.ClockOffsetMs;
            TakeRelayed();
        }
    }

    // False if the payload is damaged or empty, or writes something twice, with the wrong type, or that cannot be written.
    private bool Read(byte[] payload)
    {
        _written = 0;
        _settings = null;
        bool readable = _reader.Open(payload);
        while (_reader.Next())
        {
            int metric = Identify();
            if (metric < 0 || Has(metric) || (metric == Metrics.Settings ? _reader.BytesLength < 0 : !_reader.IsNumber)
                || Metrics.Types[metric] == DataType.Integer32 && (_reader.Value < int.MinValue || _reader.Value > int.MaxValue))
            {
                readable = false;
                continue;
            }

            _written |= 1 << metric;
            _values[metric] = _reader.Value;
            _settings = metric == Metrics.Settings ? _reader.CopyBytes() : _settings;
        }

        return readable && _written != 0;
    }

    private int Identify()
    {
        if (_reader.NameLength == 0)
        {
            return _reader.Alias > Metrics.Rebirth && _reader.Alias < Metrics.FirstReadOnly ? (int)_reader.Alias : -1;
        }

        for (int metric = Metrics.Rebirth; metric < Metrics.FirstReadOnly; metric++)
        {
            if (_reader.NameIs(Metrics.Names[metric]))
            {
                return metric;
            }
        }

        return -1;
    }

    private Reason Judge(bool retained)
    {
        // The pump is never assumed: a command that lost it would act on the whole station.
        bool complete = Has(Metrics.Token) && Has(Metrics.CommandNumber) && Has(Metrics.CommandExpires)
            && (Has(Metrics.Settings) ? !Has(Metrics.CommandKind) : Has(Metrics.CommandKind) && Has(Metrics.CommandPump));
        long expiresMs = _values[Metrics.CommandExpires];
        return !complete ? Reason.CommandMalformed
            : retained ? Reason.CommandRepeated
            : _values[Metrics.Token] != Token ? Reason.CommandExpired
            : _values[Metrics.CommandNumber] <= LastNumber ? Reason.CommandRepeated
            : expiresMs < _outbox.NowMs ? Reason.CommandExpired
            : expiresMs > _outbox.NowMs + LinkOptions.MaxCommandLifeMs ? Reason.CommandMalformed
            : Reason.None;
    }

    private void Answer(Reason verdict)
    {
        var kind = (CommandKind)(int)ValueOrZero(Metrics.CommandKind);
        if (verdict == Reason.None)
        {
            LastNumber = _values[Metrics.CommandNumber];
            verdict = _settings != null
                ? _station.OfferSettings(_settings)
                : _station.Execute(kind, (int)_values[Metrics.CommandPump], (int)ValueOrZero(Metrics.CommandValue));
        }
        else if (_refusalsPaidMs < _outbox.NowMs + RefusalBurst * RefusalCostMs)
        {
            _refusalsPaidMs = (_refusalsPaidMs > _outbox.NowMs ? _refusalsPaidMs : _outbox.NowMs) + RefusalCostMs;
            _station.Refuse(kind, verdict);
        }

        _settings = null;
        _outbox.Begin(false);
        _outbox.Writer.Add(Metrics.AnswerNumber, ValueOrZero(Metrics.CommandNumber));
        _outbox.Writer.Add(Metrics.AnswerReason, (int)verdict);
        _outbox.SendData();
    }

    private void TakeRelayed()
    {
        long kind = _values[Metrics.RelayKind];
        long measuredMs = _values[Metrics.RelayMeasured];
        if (!Has(Metrics.RelayKind) || !Has(Metrics.RelayValue) || !Has(Metrics.RelayMeasured) || kind < 0 || kind >= _relayedAtMs.Length
            || measuredMs < _outbox.NowMs - int.MaxValue || measuredMs > _outbox.NowMs + LinkOptions.HeartbeatMs)
        {
            return;
        }

        // The host's reckoning of this clock can run a little ahead. An older value never replaces a newer one.
        measuredMs = measuredMs < _outbox.NowMs ? measuredMs : _outbox.NowMs;
        if (measuredMs >= _relayedAtMs[(int)kind])
        {
            _relayedAtMs[(int)kind] = measuredMs;
            _station.Relay((RelayKind)(int)kind, (int)_values[Metrics.RelayValue], (int)(_outbox.NowMs - measuredMs));
        }
    }

    private bool Has(int metric) => (_written & 1 << metric) != 0;

    private long ValueOrZero(int metric) => Has(metric) ? _values[metric] : 0;
}
