using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>
/// Sends the journal and the recordings until the host says that they are stored. A batch always starts at the oldest event,
/// and only one is under way, so acknowledging its last event cannot drop one that the host has not seen.
/// </summary>
internal sealed class Forwarder
{
    private const int BatchSize = 32;

    private readonly IStation _station;
    private readonly Outbox _outbox;
    private readonly LinkOptions _options;
    private readonly EventRecord _record = new();
    private readonly byte[] _block = new byte[JournalCodec.EventBytes];
    private long _eventsDueMs;
    private long _recordingDueMs;
    private bool _bootKnown;
    private int _bootId;

    public Forwarder(IStation station, Outbox outbox, LinkOptions options)
    {
        _station = station;
        _outbox = outbox;
        _options = options;
    }

    /// <summary>Stops waiting for acknowledgements that a new host, or a new connection, will not bring.</summary>
    public void Restart() => _eventsDueMs = _recordingDueMs = 0;

    public void Send(long uptimeMs)
    {
        if (_outbox.NowMs >= _eventsDueMs && _station.PeekEvent(0, _record))
        {
            SendEvents(uptimeMs);
        }

        Recording? recording = _outbox.NowMs >= _recordingDueMs ? _station.PeekRecording() : null;
        if (recording != null)
        {
            _recordingDueMs = _outbox.NowMs + _options.ResendMs;
            _outbox.Begin(false);
            _outbox.Writer.AddBytes(Metrics.Recording, JournalCodec.EncodeRecording(recording), true);
            _outbox.SendData();
        }
    }

    public void EventStored(long identity)
    {
        _station.AcknowledgeEvents((int)(identity >> 32), (int)identity);
        _eventsDueMs = 0;
    }

    public void RecordingStored(long identity)
    {
        _station.AcknowledgeRecording((int)(identity >> 32), (int)identity);
        _recordingDueMs = 0;
    }

    private void SendEvents(long uptimeMs)
    {
        // Every boot is journalled, so the newest event is always of this boot.
        for (int i = 0; !_bootKnown && _station.PeekEvent(i, _record); i++)
        {
            _bootId = _record.BootId;
        }

        _bootKnown = true;
        _eventsDueMs = _outbox.NowMs + _options.ResendMs;
        _outbox.Begin(false);
        int lastBootId = 0;
        int lastSequence = 0;
        for (int i = 0; i < BatchSize && _station.PeekEvent(i, _record); i++)
        {
            // A full journal can drop its oldest between two peeks. The batch ends there, so that it leaves nothing out.
            if (i > 0 && _record.BootId == lastBootId && _record.Sequence != lastSequence + 1)
            {
                break;
            }

            lastBootId = _record.BootId;
            lastSequence = _record.Sequence;
            if (_record.UtcMs == 0 && _record.BootId == _bootId && _outbox.ClockOffsetMs != 0)
            {
                _record.UtcMs = _outbox.ClockOffsetMs + _outbox.NowMs - (uptimeMs - _record.UptimeMs);
            }

            JournalCodec.EncodeEvent(_record, _block);
            _outbox.Writer.AddBytes(Metrics.Event, _block, true);
        }

        _outbox.SendData();
    }
}
