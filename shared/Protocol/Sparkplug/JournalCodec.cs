namespace PumpController.Protocol.Sparkplug;

/// <summary>Events and recordings as they are sent: little-endian integers after a format number.</summary>
public static class JournalCodec
{
    public const int Format = 1;
    public const int EventBytes = 44;
    private const int RecordingHeaderBytes = 40;
    private const int SampleBytes = 12;

    /// <summary>The number by which an event or a recording is acknowledged.</summary>
    public static long Identity(int bootId, int sequence) => (long)bootId << 32 | sequence & 0xFFFFFFFFL;

    /// <summary>Writes an event into a block of <see cref="EventBytes"/>.</summary>
    public static void EncodeEvent(EventRecord record, byte[] into)
    {
        PutHeader(into, record.BootId, record.Sequence, record.UtcMs);
        Bytes.PutLong(into, 20, record.UptimeMs);
        Bytes.PutInt(into, 28, (int)record.Kind);
        Bytes.PutInt(into, 32, (int)record.Reason);
        Bytes.PutInt(into, 36, record.Pump);
        Bytes.PutInt(into, 40, record.Value);
    }

    /// <summary>The event, or null if the block is not one.</summary>
    public static EventRecord? DecodeEvent(byte[] bytes) => bytes.Length != EventBytes || Bytes.GetInt(bytes, 0) != Format ? null : new EventRecord
    {
        BootId = Bytes.GetInt(bytes, 4),
        Sequence = Bytes.GetInt(bytes, 8),
        UtcMs = Bytes.GetLong(bytes, 12),
        UptimeMs = Bytes.GetLong(bytes, 20),
        Kind = (EventKind)Bytes.GetInt(bytes, 28),
        Reason = (Reason)Bytes.GetInt(bytes, 32),
        Pump = Bytes.GetInt(bytes, 36),
        Value = Bytes.GetInt(bytes, 40),
    };

    public static byte[] EncodeRecording(Recording recording)
    {
        byte[] bytes = new byte[RecordingHeaderBytes + SampleBytes * recording.Count];
        PutHeader(bytes, recording.BootId, recording.Sequence, recording.UtcMs);
        Bytes.PutInt(bytes, 20, (int)recording.Cause);
        Bytes.PutInt(bytes, 24, recording.PumpsRunning);
        Bytes.PutInt(bytes, 28, recording.IntervalMs);
        Bytes.PutInt(bytes, 32, recording.TriggerIndex);
        Bytes.PutInt(bytes, 36, recording.Count);
        for (int i = 0; i < recording.Count; i++)
        {
            Bytes.PutInt(bytes, RecordingHeaderBytes + SampleBytes * i, recording.MainHeadMm[i]);
            Bytes.PutInt(bytes, RecordingHeaderBytes + SampleBytes * i + 4, recording.FlowMlPerS[i]);
            Bytes.PutInt(bytes, RecordingHeaderBytes + SampleBytes * i + 8, recording.HeadLateMs[i] & 0xFFFF | recording.FlowLateMs[i] << 16);
        }

        return bytes;
    }

    /// <summary>The recording, or null if the block is not one.</summary>
    public static Recording? DecodeRecording(byte[] bytes)
    {
        int count = bytes.Length < RecordingHeaderBytes ? -1 : Bytes.GetInt(bytes, 36);
        if (count < 0 || count > Recording.Capacity || bytes.Length != RecordingHeaderBytes + SampleBytes * count || Bytes.GetInt(bytes, 0) != Format)
        {
            return null;
        }

        var recording = new Recording
        {
            BootId = Bytes.GetInt(bytes, 4),
            Sequence = Bytes.GetInt(bytes, 8),
            UtcMs = Bytes.GetLong(bytes, 12),
            Cause = (Reason)Bytes.GetInt(bytes, 20),
            PumpsRunning = Bytes.GetInt(bytes, 24),
            IntervalMs = Bytes.GetInt(bytes, 28),
            TriggerIndex = Bytes.GetInt(bytes, 32),
            Count = count,
        };
        for (int i = 0; i < count; i++)
        {
            recording.MainHeadMm[i] = Bytes.GetInt(bytes, RecordingHeaderBytes + SampleBytes * i);
            recording.FlowMlPerS[i] = Bytes.GetInt(bytes, RecordingHeaderBytes + SampleBytes * i + 4);
            int lateMs = Bytes.GetInt(bytes, RecordingHeaderBytes + SampleBytes * i + 8);
            recording.HeadLateMs[i] = (short)lateMs;
            recording.FlowLateMs[i] = (short)(lateMs >> 16);
        }

        return recording.IntervalMs > 0 && recording.TriggerIndex >= 0 && recording.TriggerIndex <= count ? recording : null;
    }

    private static void PutHeader(byte[] bytes, int bootId, int sequence, long utcMs)
    {
        Bytes.PutInt(bytes, 0, Format);
        Bytes.PutInt(bytes, 4, bootId);
        Bytes.PutInt(bytes, 8, sequence);
        Bytes.PutLong(bytes, 12, utcMs);
    }
}
