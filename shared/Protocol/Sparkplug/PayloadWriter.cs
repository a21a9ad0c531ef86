using System;

namespace PumpController.Protocol.Sparkplug;

/// <summary>Builds Sparkplug B payloads in one buffer. A birth names each metric; other payloads go by its alias.</summary>
public sealed class PayloadWriter
{
    /// <summary>No payload, in either direction, is longer. A birth with six pumps takes about half of it.</summary>
    public const int MaxBytes = 16_384;

    private readonly byte[] _buffer;
    private int _length;
    private int _stampLength;
    private bool _birth;

    public PayloadWriter(int capacity) => _buffer = new byte[capacity];

    /// <summary>The metrics added since <see cref="Begin"/>.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// An NDEATH, as a string. M2Mqtt sends its will as UTF-8 and stops at a zero, so every byte must lie from 1 to 127:
    /// that is why bdSeq cycles through those values and not through 0 to 255.
    /// </summary>
    public static string Will(int birthDeathSequence) => "\u0012\u000B\u000A\u0005bdSeq\u0020\u0004\u0058" + new string((char)birthDeathSequence, 1);

    public void Begin(long utcMs, bool birth)
    {
        _birth = birth;
        _length = 0;
        Count = 0;
        _buffer[_length++] = Tag.PayloadTimestamp;
        PutVarint(utcMs);
        _stampLength = _length - 1;
    }

    public void Add(int metric, long value) => Add(metric, value, Quality.Good);

    /// <summary>Adds a number or a flag. An absent one is sent as null.</summary>
    public void Add(int metric, long value, Quality quality)
    {
        int start = Open(metric);
        int type = Metrics.Types[metric];
        if (quality == Quality.Held || quality == Quality.Bad)
        {
            PutQuality(quality == Quality.Held ? QualityCode.Stale : QualityCode.Bad);
        }

        if (quality == Quality.Absent)
        {
            _buffer[_length++] = Tag.IsNull;
            _buffer[_length++] = 1;
        }
        else
        {
            _buffer[_length++] = (byte)(type == DataType.Integer32 ? Tag.IntValue : type == DataType.Boolean ? Tag.BooleanValue : Tag.LongValue);
            PutVarint(type == DataType.Integer32 ? value & 0xFFFFFFFFL : value);
        }

        Close(start);
    }

    /// <summary>Adds a short ASCII text.</summary>
    public void AddText(int metric, string text)
    {
        int start = Open(metric);
        PutText(Tag.StringValue, text);
        Close(start);
    }

    /// <summary>Adds a block. One that was stored and is forwarded later is marked as historical.</summary>
    public void AddBytes(int metric, byte[] bytes, bool historical)
    {
        int start = Open(metric);
        if (historical)
        {
            _buffer[_length++] = Tag.IsHistorical;
            _buffer[_length++] = 1;
        }

        PutVarint(Tag.BytesValue);
        PutVarint(bytes.Length);
        Array.Copy(bytes, 0, _buffer, _length, bytes.Length);
        _length += bytes.Length;
        Close(start);
    }

    /// <summary>The finished payload. A negative sequence number is left out, as a command's must be.</summary>
    public byte[] End(int sequence)
    {
        if (sequence >= 0)
        {
            _buffer[_length++] = Tag.PayloadSequence;
            PutVarint(sequence);
        }

        byte[] payload = new byte[_length];
        Array.Copy(_buffer, payload, _length);
        return payload;
    }

    private int Open(int metric)
    {
        Count++;
        _buffer[_length] = Tag.PayloadMetric;
        _length += 2;
        int start = _length;
        bool aliased = metric > Metrics.Rebirth;
        if (_birth || !aliased)
        {
            PutText(Tag.Name, Metrics.Names[metric]);
        }

        if (aliased)
        {
            _buffer[_length++] = Tag.Alias;
            PutVarint(metric);
        }

        // Every metric bears the payload's time. Copying it is far cheaper, on an interpreter, than encoding it again.
        _buffer[_length++] = Tag.Timestamp;
        Array.Copy(_buffer, 1, _buffer, _length, _stampLength);
        _length += _stampLength;

        // The specification would leave the type to the birth, but Eclipse Tahu's JavaScript decoder drops a value that comes without one.
        _buffer[_length++] = Tag.Type;
        _buffer[_length++] = (byte)Metrics.Types[metric];
        return start;
    }

    // One byte was left for the metric's length. A long metric moves up to make room for a second.
    private void Close(int start)
    {
        int size = _length - start;
        if (size < 128)
        {
            _buffer[start - 1] = (byte)size;
            return;
        }

        byte[] body = new byte[size];
        Array.Copy(_buffer, start, body, 0, size);
        _length = start - 1;
        PutVarint(size);
        Array.Copy(body, 0, _buffer, _length, size);
        _length += size;
    }

    private void PutQuality(int code)
    {
        int codeLength = code < 128 ? 1 : 2;
        _buffer[_length++] = Tag.Properties;
        _buffer[_length++] = (byte)(QualityCode.Key.Length + 7 + codeLength);
        PutText(Tag.PropertyKey, QualityCode.Key);
        _buffer[_length++] = Tag.PropertyValue;
        _buffer[_length++] = (byte)(3 + codeLength);
        _buffer[_length++] = Tag.PropertyType;
        _buffer[_length++] = DataType.Integer32;
        _buffer[_length++] = Tag.PropertyInt;
        PutVarint(code);
    }

    private void PutText(int tag, string ascii)
    {
        int count = ascii.Length;
        _buffer[_length++] = (byte)tag;
        _buffer[_length++] = (byte)count;
        for (int i = 0; i < count; i++)
        {
            _buffer[_length++] = (byte)ascii[i];
        }
    }

    private void PutVarint(long value)
    {
        while ((value & ~0x7FL) != 0)
        {
            _buffer[_length++] = (byte)(value & 0x7F | 0x80);
            value = value >> 7 & 0x01FFFFFFFFFFFFFFL;
        }

        _buffer[_length++] = (byte)value;
    }
}
