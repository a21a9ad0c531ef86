using System;

namespace PumpController.Protocol.Sparkplug;

/// <summary>Steps through a Sparkplug B payload's metrics without allocating. No input makes it throw, or read outside the payload.</summary>
public sealed class PayloadReader
{
    /// <summary>The payload's time, or 0.</summary>
    public long PayloadUtcMs;

    /// <summary>The payload's sequence number, or -1.</summary>
    public int Sequence;

    /// <summary>The present metric's alias, or -1.</summary>
    public long Alias;

    /// <summary>Its time, or else the payload's.</summary>
    public long UtcMs;

    public bool IsHistorical;

    /// <summary>Absent for a null.</summary>
    public Quality Quality;

    /// <summary>Whether it holds an integer or a flag, which is then in <see cref="Value"/>.</summary>
    public bool IsNumber;

    public long Value;

    /// <summary>Where its name lies in the payload. The length is 0 without one.</summary>
    public int NameOffset;

    public int NameLength;

    /// <summary>Where its text or bytes lie. The length is -1 without them.</summary>
    public int BytesOffset;

    public int BytesLength;

    private byte[] _bytes = new byte[0];
    private int _at;
    private int _start;
    private long _number;
    private bool _broken;

    /// <summary>Checks the whole payload, so that nothing of a damaged one is acted on. Returns false if it is damaged or too long.</summary>
    public bool Open(byte[] payload)
    {
        _bytes = payload;
        _at = 0;
        _broken = payload.Length > PayloadWriter.MaxBytes;
        PayloadUtcMs = 0;
        Sequence = -1;
        while (Next())
        {
        }

        _at = 0;
        return !_broken;
    }

    /// <summary>Moves to the next metric. Returns false at the end.</summary>
    public bool Next()
    {
        while (!_broken && _at < _bytes.Length)
        {
            int tag = ReadField(_bytes.Length);
            if (tag == Tag.PayloadMetric)
            {
                ReadMetric(_at);
                return !_broken;
            }

            if (tag == Tag.PayloadTimestamp)
            {
                PayloadUtcMs = _number;
            }
            else if (tag == Tag.PayloadSequence)
            {
                _broken = _number < 0 || _number > 255;
                Sequence = (int)(_number & 0xFF);
            }
        }

        return false;
    }

    public bool NameIs(string ascii) => Matches(NameOffset, NameLength, ascii);

    /// <summary>A copy of the present metric's text or bytes, or null.</summary>
    public byte[]? CopyBytes()
    {
        if (BytesLength < 0)
        {
            return null;
        }

        byte[] copy = new byte[BytesLength];
        Array.Copy(_bytes, BytesOffset, copy, 0, BytesLength);
        return copy;
    }

    private void ReadMetric(int end)
    {
        Alias = -1;
        UtcMs = PayloadUtcMs;
        IsHistorical = IsNumber = false;
        Quality = Quality.Good;
        Value = 0;
        NameLength = 0;
        BytesLength = -1;
        bool isNull = false;
        _at = _start;
        while (!_broken && _at < end)
        {
            int tag = ReadField(end);
            if (tag == Tag.Alias)
            {
                Alias = _number;
            }
            else if (tag == Tag.Timestamp)
            {
                UtcMs = _number;
            }
            else if (tag == Tag.IntValue || tag == Tag.LongValue || tag == Tag.BooleanValue)
            {
                IsNumber = true;
                Value = tag == Tag.IntValue ? _number << 32 >> 32 : _number;
            }
            else if (tag == Tag.Name)
            {
                NameOffset = _start;
                NameLength = _at - _start;
            }
            else if (tag == Tag.BytesValue || tag == Tag.StringValue)
            {
                BytesOffset = _start;
                BytesLength = _at - _start;
            }
            else if (tag == Tag.IsHistorical)
            {
                IsHistorical = _number != 0;
            }
            else if (tag == Tag.IsNull)
            {
                isNull = _number != 0;
            }
            else if (tag == Tag.Properties)
            {
                ReadProperties(_at);
            }
        }

        if (isNull)
        {
            Quality = Quality.Absent;
            IsNumber = false;
            BytesLength = -1;
        }
    }

    // Keys and values are two lists, matched by position. Every encoder writes the keys first, as their field number is lower.
    private void ReadProperties(int end)
    {
        int keys = 0;
        int values = 0;
        int qualityAt = -1;
        _at = _start;
        while (!_broken && _at < end)
        {
            int tag = ReadField(end);
            if (tag == Tag.PropertyKey)
            {
                qualityAt = Matches(_start, _at - _start, QualityCode.Key) ? keys : qualityAt;
                keys++;
            }
            else if (tag == Tag.PropertyValue && values++ == qualityAt)
            {
                int valueEnd = _at;
                _at = _start;
                Quality = Quality.Bad;
                while (!_broken && _at < valueEnd)
                {
                    if (ReadField(valueEnd) == Tag.PropertyInt)
                    {
                        Quality = _number == QualityCode.Good ? Quality.Good : _number == QualityCode.Stale ? Quality.Held : Quality.Bad;
                    }
                }
            }
        }
    }

    // Steps over one field and returns its tag, or 0 if it is damaged. A varint is left in _number; other content lies from _start to _at.
    private int ReadField(int end)
    {
        long tag = ReadVarint(end);
        int wire = (int)(tag & 7);
        _number = wire == Tag.Varint || wire == Tag.Delimited ? ReadVarint(end) : 0;
        long size = wire == Tag.Varint ? 0 : wire == Tag.Delimited ? _number : wire == Tag.Fixed64 ? 8 : wire == Tag.Fixed32 ? 4 : -1;
        if (_broken || tag < 8 || tag > int.MaxValue || size < 0 || size > end - _at)
        {
            _broken = true;
            return 0;
        }

        _start = _at;
        _at += (int)size;
        return (int)tag;
    }

    private long ReadVarint(int end)
    {
        long value = 0;
        for (int shift = 0; shift < 64 && _at < end; shift += 7)
        {
            int next = _bytes[_at++];
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        _broken = true;
        return 0;
    }

    private bool Matches(int offset, int length, string ascii) => length == ascii.Length && Ascii.IsAt(_bytes, offset, ascii);
}
