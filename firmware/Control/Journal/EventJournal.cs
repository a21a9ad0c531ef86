using System;
using PumpController.Protocol;

namespace PumpController.Control.Journal;

/// <summary>The events that the host has not stored yet, packed in a ring. When it is full the oldest is dropped, and counted.</summary>
internal sealed class EventJournal
{
    private const int Format = 1;
    private const int HeaderBytes = 8;
    private const int EntryBytes = 32;

    public readonly int BootId;
    public long UtcMs;
    public long UptimeMs;
    public int Count;
    public int Dropped;
    public int LastSequence;

    /// <summary>The uptime at which the oldest event that is neither saved nor acknowledged came, or -1.</summary>
    public long UnsavedSinceMs = -1;

    private readonly byte[] _ring = new byte[Limits.JournalCapacity * EntryBytes];
    private int _first;

    public EventJournal(int bootId) => BootId = bootId;

    public void Add(EventKind kind, Reason reason, int pump, int value)
    {
        if (Count == Limits.JournalCapacity)
        {
            Drop(1);
            Dropped++;
        }

        int at = Offset(Count++);
        Bytes.PutInt(_ring, at, BootId);
        Bytes.PutInt(_ring, at + 4, ++LastSequence);
        Bytes.PutLong(_ring, at + 8, UtcMs);
        Bytes.PutLong(_ring, at + 16, UptimeMs);
        Bytes.PutInt(_ring, at + 24, (int)kind | (int)reason << 8 | pump + 1 << 16);
        Bytes.PutInt(_ring, at + 28, value);
        UnsavedSinceMs = UnsavedSinceMs < 0 ? UptimeMs : UnsavedSinceMs;
    }

    public bool Peek(int index, EventRecord into)
    {
        if (index < 0 || index >= Count)
        {
            return false;
        }

        Copy(Offset(index), into);
        return true;
    }

    /// <summary>Counts back from the newest. The ring keeps an acknowledged event until it needs its place.</summary>
    public bool Recent(int back, EventRecord into)
    {
        Copy(Offset(Limits.JournalCapacity + Count - 1 - back), into);
        return back < Limits.JournalCapacity && into.Kind != 0;
    }

    private void Copy(int at, EventRecord into)
    {
        into.BootId = Bytes.GetInt(_ring, at);
        into.Sequence = Bytes.GetInt(_ring, at + 4);
        into.UtcMs = Bytes.GetLong(_ring, at + 8);
        into.UptimeMs = Bytes.GetLong(_ring, at + 16);
        into.Kind = (EventKind)_ring[at + 24];
        into.Reason = (Reason)_ring[at + 25];
        into.Pump = _ring[at + 26] - 1;
        into.Value = Bytes.GetInt(_ring, at + 28);
    }

    public void Acknowledge(int bootId, int sequence)
    {
        for (int i = 0; i < Count; i++)
        {
            if (Bytes.GetInt(_ring, Offset(i) + 4) == sequence && Bytes.GetInt(_ring, Offset(i)) == bootId)
            {
                Drop(i + 1);
                UnsavedSinceMs = Count == 0 ? -1 : UnsavedSinceMs;
                return;
            }
        }
    }

    /// <summary>The journal as it is stored: format, the count of dropped events, then each entry.</summary>
    public byte[] Save()
    {
        byte[] bytes = new byte[HeaderBytes + Count * EntryBytes];
        Bytes.PutInt(bytes, 0, Format);
        Bytes.PutInt(bytes, 4, Dropped);
        int beforeWrap = IntMath.Min(Count, Limits.JournalCapacity - _first) * EntryBytes;
        Array.Copy(_ring, _first * EntryBytes, bytes, HeaderBytes, beforeWrap);
        if (beforeWrap < Count * EntryBytes)
        {
            Array.Copy(_ring, 0, bytes, HeaderBytes + beforeWrap, Count * EntryBytes - beforeWrap);
        }

        UnsavedSinceMs = -1;
        return bytes;
    }

    public void Load(byte[]? bytes)
    {
        if (bytes != null && bytes.Length >= HeaderBytes && Bytes.GetInt(bytes, 0) == Format)
        {
            Dropped = Bytes.GetInt(bytes, 4);
            Count = IntMath.Min((bytes.Length - HeaderBytes) / EntryBytes, Limits.JournalCapacity);
            if (Count > 0)
            {
                Array.Copy(bytes, HeaderBytes, _ring, 0, Count * EntryBytes);
            }
        }
    }

    private int Offset(int index) => (_first + index) % Limits.JournalCapacity * EntryBytes;

    private void Drop(int count)
    {
        _first = (_first + count) % Limits.JournalCapacity;
        Count -= count;
    }
}
