using System;
using PumpController.Control.Link;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>
/// Decides when a connection may be tried. A TLS handshake stops every thread, without limit if the peer falls silent, until the
/// watchdog resets the board. So one is tried only while the station is idle, is recorded in flash first, and backs off across resets.
/// </summary>
public sealed class GuardedTransport : ILinkTransport
{
    /// <summary>The record that counts the attempts since the last connection that lasted.</summary>
    public const string RecordName = "tls";

    public const int FirstWaitMs = 60_000;
    public const int LongestWaitMs = 6 * 3_600_000;

    // Long enough for a controller that has just booted to have found its demand.
    private const int SettleMs = 10_000;
    private const int LastingMs = 60_000;

    private readonly ILinkTransport _inner;
    private readonly IBoard _board;
    private readonly Activity _activity;
    private readonly TwoSlotRecord? _record;
    private int _attempts;
    private long _attemptMs;
    private long _busyMs;

    public GuardedTransport(ILinkTransport inner, bool tls, IBoard board, IStation station, IFlash flash)
    {
        _inner = inner;
        _board = board;
        _activity = new Activity(station);
        _attemptMs = _busyMs = board.NowMs;
        _record = tls ? new TwoSlotRecord(flash, RecordName) : null;
        byte[]? saved = _record?.Load();
        _attempts = saved is { Length: 4 } ? IntMath.Clamp(Bytes.GetInt(saved, 0), 0, 16) : 0;
    }

    public bool IsConnected => _inner.IsConnected;

    /// <summary>Call it before each poll of the link.</summary>
    public void Watch()
    {
        if (_record == null || _attempts == 0 && _inner.IsConnected)
        {
            _busyMs = _board.NowMs;
            return;
        }

        long nowMs = _board.NowMs;
        _busyMs = _activity.IsIdle() ? _busyMs : nowMs;

        // The write waits for rest too, since it would stall a stroke.
        if (_inner.IsConnected && nowMs - _attemptMs >= LastingMs && nowMs - _busyMs >= SettleMs)
        {
            Record(0);
        }
    }

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox) =>
        _board.NetworkUp && (_record == null || BeginHandshake()) && _inner.Connect(willTopic, will, topics, inbox);

    public bool Publish(string topic, byte[] payload) => _inner.Publish(topic, payload);

    public void Close() => _inner.Close();

    private bool BeginHandshake()
    {
        long nowMs = _board.NowMs;
        long waitMs = _attempts == 0 ? 0 : (long)FirstWaitMs << _attempts - 1;
        bool due = nowMs - _attemptMs >= (waitMs < LongestWaitMs ? waitMs : LongestWaitMs);

        // Without the date every certificate looks invalid.
        if (!due || nowMs - _busyMs < SettleMs || _board.SystemUtcMs < BoardRuntime.EarliestUtcMs)
        {
            return false;
        }

        _attemptMs = nowMs;
        return Record(IntMath.Min(_attempts + 1, 16)) && _activity.IsIdle();
    }

    private bool Record(int attempts)
    {
        _attempts = attempts;
        byte[] bytes = new byte[4];
        Bytes.PutInt(bytes, 0, attempts);
        try
        {
            _record!.Save(bytes);
            return true;
        }
        catch (Exception)
        {
            // An attempt that is not on record could reset the board for ever.
            return false;
        }
    }
}
