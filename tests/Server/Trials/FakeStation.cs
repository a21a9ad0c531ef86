using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Server.Tests;

/// <summary>A station that decides nothing: it shows what it is told to, and notes what it is asked.</summary>
internal sealed class FakeStation : IStation
{
    private readonly Lock _lock = new();
    private readonly List<EventRecord> _journal = [];
    private readonly List<string> _asked = [];
    private readonly StationStatus _status = new() { PumpCount = 2, NpshKnown = true };
    private int _sequence;

    public FakeStation(int bootId = 7)
    {
        BootId = bootId;
        Array.Fill(_status.Qualities, (int)Quality.Good);
    }

    public int BootId { get; }

    public Reason Answer { get; set; }

    public Recording? Recording { get; set; }

    public (RelayKind Kind, int Value, int AgeMs)? Relayed { get; private set; }

    /// <summary>The commands and settings that got through to the controller.</summary>
    public IReadOnlyList<string> Asked => Locked(() => _asked.ToList());

    public int Unacknowledged => Locked(() => _journal.Count);

    public int Journalled => _sequence;

    public void Change(Action<StationStatus> change)
    {
        lock (_lock)
        {
            change(_status);
        }
    }

    public void Journal(EventKind kind = EventKind.PanelReset, Reason reason = Reason.None, int pump = -1,
        int value = 0, long utcMs = 0) => Change(status =>
        _journal.Add(new EventRecord
        {
            BootId = BootId,
            Sequence = ++_sequence,
            UptimeMs = status.UptimeMs,
            UtcMs = utcMs,
            Kind = kind,
            Reason = reason,
            Pump = pump,
            Value = value,
        }));

    public void Describe(StationStatus status) => Change(own =>
    {
        own.Values.CopyTo(status.Values, 0);
        own.Qualities.CopyTo(status.Qualities, 0);
        own.LoopsMicroA.CopyTo(status.LoopsMicroA, 0);
        own.Pumps.CopyTo(status.Pumps, 0);
        own.Panel.Qualities.CopyTo(status.Panel.Qualities, 0);
        status.Panel.Fitted = own.Panel.Fitted;
        (status.PumpCount, status.UptimeMs, status.SettingsHash, status.Relays) = (own.PumpCount, own.UptimeMs, own.SettingsHash, own.Relays);
        (status.Faults, status.FirstCause, status.Commissioning, status.VolumeL) = (own.Faults, own.FirstCause, own.Commissioning, own.VolumeL);
        (status.NpshMarginMm, status.NpshAvailableMm, status.NpshKnown) = (own.NpshMarginMm, own.NpshAvailableMm, own.NpshKnown);
        (status.BandLowMm, status.BandHighMm, status.EventsDropped) = (own.BandLowMm, own.BandHighMm, own.EventsDropped);
    });

    public Reason Execute(CommandKind kind, int pump, int value)
    {
        Change(_ => _asked.Add($"{kind} {pump} {value}"));
        return Answer;
    }

    public void Refuse(CommandKind kind, Reason reason) => Journal(EventKind.CommandRefused, reason, value: (int)kind);

    public Reason OfferSettings(byte[] encoded)
    {
        Change(status =>
        {
            _asked.Add($"settings {encoded.Length}");
            status.SettingsHash = Answer == Reason.None ? SettingsCodec.Hash(encoded) : status.SettingsHash;
        });
        return Answer;
    }

    public void Relay(RelayKind kind, int value, int ageMs) => Relayed = (kind, value, ageMs);

    public bool PeekEvent(int index, EventRecord into)
    {
        lock (_lock)
        {
            _journal.ElementAtOrDefault(index)?.CopyTo(into);
            return index < _journal.Count;
        }
    }

    public void AcknowledgeEvents(int bootId, int sequence) =>
        Change(_ => _journal.RemoveRange(0, _journal.FindIndex(record => record.BootId == bootId && record.Sequence == sequence) + 1));

    public Recording? PeekRecording() => Recording;

    public void AcknowledgeRecording(int bootId, int sequence) => Recording = Recording?.BootId == bootId && Recording.Sequence == sequence ? null : Recording;

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }
}
