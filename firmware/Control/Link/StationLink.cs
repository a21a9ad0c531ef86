using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>
/// A station as a Sparkplug B edge node. Poll it from a thread of its own, about every 100 ms: connecting blocks, and the scan
/// must never wait for it. It holds nothing that grows, however long the broker is away.
/// </summary>
public sealed class StationLink
{
    private const int BirthGapMs = 1000;
    private const int ClockWaitMs = 2000;

    // A STATE older than the last is not believed. One that stands this long is from a host whose clock was set back.
    private const int OlderStateMs = 60_000;

    /// <summary>The board's own wall clock, or 0 if it is not set. Give it before each poll.</summary>
    public long OwnUtcMs;

    private readonly IStation _station;
    private readonly ILinkTransport _transport;
    private readonly LinkOptions _options;
    private readonly Inbox _inbox = new();
    private readonly StationStatus _status = new();
    private readonly Outbox _outbox;
    private readonly Reporter _reporter;
    private readonly Forwarder _forwarder;
    private readonly CommandDesk _desk;
    private readonly HmacSha256? _key;
    private readonly string _deathTopic;
    private readonly string[] _topics = new string[2];
    private bool _connected;
    private bool _hostOnline;
    private HostState? _olderState;
    private long _olderStateDueMs;
    private int _birthDeathSequence;
    private int _retryMs;
    private long _jitter;
    private long _connectedAtMs;
    private long _connectDueMs;
    private long _birthDueMs;
    private long _reportDueMs;
    private long _forwardFromMs;

    /// <param name="token">A random number, drawn afresh at every boot. It is what stops a command from being replayed after a reset.</param>
    public StationLink(IStation station, ILinkTransport transport, LinkOptions options, long token)
    {
        _station = station;
        _transport = transport;
        _options = options;
        _outbox = new Outbox(transport, options);
        _reporter = new Reporter(_outbox, options.Simulated);
        _forwarder = new Forwarder(station, _outbox, options);
        _key = options.Key == null ? null : new HmacSha256(options.Key);
        _desk = new CommandDesk(station, _outbox, _forwarder, token, _key);
        _deathTopic = Topics.Node(options.Group, Topics.Death, options.Node);
        _topics[0] = Topics.Node(options.Group, Topics.Command, options.Node);
        _topics[1] = Topics.State(options.Host);
        _retryMs = options.MinRetryMs;
        _jitter = token & int.MaxValue;

        // The will of the connection that a reset cut off may arrive late, and should not match the new birth.
        _birthDeathSequence = (int)(_jitter % 127);
    }

    /// <summary>Whether the host is being kept up to date.</summary>
    public bool Online => _outbox.Born;

    /// <summary>The wall clock as the host gave it, at the last poll, or 0 if it has not.</summary>
    public long UtcMs => _outbox.ClockOffsetMs == 0 ? 0 : _outbox.ClockOffsetMs + _outbox.NowMs;

    /// <param name="elapsedMs">The time since the last poll began.</param>
    public void Poll(int elapsedMs)
    {
        _outbox.NowMs += elapsedMs > 0 ? elapsedMs : 0;
        _outbox.OwnUtcMs = OwnUtcMs;
        if (_connected && !_transport.IsConnected)
        {
            Drop();
        }

        if (!_connected)
        {
            // Nothing more is done in this poll: connecting may take long, and the clock that expires commands must catch up first.
            ConnectIfDue();
            return;
        }

        for (int i = 0; i < Inbox.Capacity && _connected; i++)
        {
            InboxMessage? message = _inbox.Take();
            if (message == null)
            {
                break;
            }

            if (message.Topic == _topics[1])
            {
                FollowHost(HostState.Decode(message.Payload));
            }
            else if (message.Topic == _topics[0])
            {
                _desk.Receive(message.Payload, message.Retained);
                _reportDueMs = 0;
            }
        }

        if (_olderState != null && _outbox.NowMs >= _olderStateDueMs)
        {
            Believe(_olderState);
        }

        if (_hostOnline || _connected && !_options.WaitsForHost)
        {
            Speak();
        }
    }

    /// <summary>Says goodbye and disconnects. Polling on connects again.</summary>
    public void Close()
    {
        if (_connected)
        {
            _transport.Publish(_deathTopic, Ascii.BytesOf(PayloadWriter.Will(_birthDeathSequence)));
            Drop();
        }
    }

    private void Speak()
    {
        long nowMs = _outbox.NowMs;
        if ((!_outbox.Born || _outbox.BirthMisdated) && nowMs >= _birthDueMs)
        {
            _birthDueMs = nowMs + BirthGapMs;
            _forwardFromMs = nowMs + ClockWaitMs;
            _station.Describe(_status);
            _reporter.SendBirth(_status, _birthDeathSequence, _desk.Token, _desk.LastNumber, _key);
            _forwarder.Restart();
        }
        else if (_outbox.Born && nowMs >= _reportDueMs)
        {
            _reportDueMs = nowMs + _options.ReportMs;
            _station.Describe(_status);
            _reporter.SendChanges(_status);

            // The host answers a birth with the time, which dates the events that were journalled without it.
            if (_outbox.Born && (_outbox.ClockOffsetMs != 0 || nowMs >= _forwardFromMs))
            {
                _forwarder.Send(_status.UptimeMs);
            }
        }
    }

    private void FollowHost(HostState? state)
    {
        if (state == null)
        {
            return;
        }

        if (state.UtcMs >= _outbox.HostUtcMs)
        {
            Believe(state);
        }
        else if (!_hostOnline)
        {
            _olderState = state.Online ? state : null;
            _olderStateDueMs = _outbox.NowMs + OlderStateMs;
        }
    }

    private void Believe(HostState state)
    {
        // A host that has connected anew has not seen the birth.
        _outbox.Born &= !state.Online || state.UtcMs == _outbox.HostUtcMs;
        _outbox.HostUtcMs = state.UtcMs;
        _olderState = null;
        if (_hostOnline && !state.Online && _options.WaitsForHost)
        {
            Close();
        }

        _hostOnline = state.Online;
    }

    private void ConnectIfDue()
    {
        if (_outbox.NowMs < _connectDueMs)
        {
            return;
        }

        for (int i = 0; i < Inbox.Capacity; i++)
        {
            _inbox.Take();
        }

        _birthDeathSequence = _birthDeathSequence % 127 + 1;
        _connectedAtMs = _outbox.NowMs;
        _connected = _transport.Connect(_deathTopic, PayloadWriter.Will(_birthDeathSequence), _topics, _inbox);
        if (!_connected)
        {
            Drop();
        }
    }

    private void Drop()
    {
        _transport.Close();

        // Only a connection that lasted earns a quick retry: one that is accepted and thrown out at once must back off too.
        if (_connected && _outbox.NowMs - _connectedAtMs >= 10L * _options.MinRetryMs)
        {
            _retryMs = _options.MinRetryMs;
        }

        _connected = _hostOnline = _outbox.Born = false;
        _olderState = null;

        // From half to all of the wait, so that a fleet does not come back in step.
        _jitter = _jitter * 1_103_515_245 + 12_345 & int.MaxValue;
        _connectDueMs = _outbox.NowMs + _retryMs - (_jitter >> 8) % (_retryMs / 2 + 1);
        _retryMs = _retryMs < _options.MaxRetryMs / 2 ? 2 * _retryMs : _options.MaxRetryMs;
    }
}
