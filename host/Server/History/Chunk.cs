using System.Text;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.History;

/// <summary>What a metric was over a stretch of time. For a single value, all three are the same.</summary>
internal readonly record struct Stretch(long StartMs, long EndMs, long Min, long Mean, long Max);

/// <summary>
/// Some seconds, or an hour, of all one station's metrics, as one database row. A row for each value would cost fifty times the
/// writes. A chunk needs no other to be read, and time that it does not cover is unknown.
/// </summary>
/// <remarks>Format 1: a format byte, a byte that says whether ranges are held, then for each metric the CRC-32 of its name, a length and its
/// stretches as varints.</remarks>
internal sealed record Chunk(long StartMs, byte[] Data)
{
    private const byte Format = 1;

    /// <summary>Names outlast releases and metric numbers need not, so stored history goes by name.</summary>
    public static readonly int[] Keys = [.. Metrics.Names.Select(Encoding.UTF8.GetBytes).Select(name => Bytes.Crc32(name, name.Length))];

    public static Chunk Encode(long startMs, bool ranges, IEnumerable<(int Key, IEnumerable<Stretch> Stretches)> series)
    {
        using MemoryStream whole = new(), part = new();
        using BinaryWriter writer = new(whole), partWriter = new(part);
        writer.Write(Format);
        writer.Write(ranges);
        foreach ((int key, IEnumerable<Stretch> stretches) in series)
        {
            part.SetLength(0);
            (long endMs, long mean) = (startMs, 0);
            foreach (Stretch stretch in stretches)
            {
                long change = stretch.Mean - mean;
                partWriter.Write7BitEncodedInt64(stretch.StartMs - endMs);
                partWriter.Write7BitEncodedInt64(stretch.EndMs - stretch.StartMs);
                partWriter.Write7BitEncodedInt64(change << 1 ^ change >> 63);
                if (ranges)
                {
                    partWriter.Write7BitEncodedInt64(stretch.Mean - stretch.Min);
                    partWriter.Write7BitEncodedInt64(stretch.Max - stretch.Mean);
                }

                (endMs, mean) = (stretch.EndMs, stretch.Mean);
            }

            if (part.Length > 0)
            {
                writer.Write(key);
                writer.Write7BitEncodedInt((int)part.Length);
                part.WriteTo(whole);
            }
        }

        return new Chunk(startMs, whole.ToArray());
    }

    /// <summary>Adds each metric's stretches to the buckets that its key gives, if it gives any.</summary>
    public void AddTo(Func<int, Buckets?> bucketsOf)
    {
        using var stream = new MemoryStream(Data);
        using var reader = new BinaryReader(stream);
        bool ranges = reader.ReadByte() == Format ? reader.ReadBoolean() : throw new InvalidDataException("The history is of a newer format.");
        while (stream.Position < stream.Length)
        {
            Buckets? buckets = bucketsOf(reader.ReadInt32());
            long end = reader.Read7BitEncodedInt() + stream.Position;
            (long endMs, long mean) = (StartMs, 0);
            while (buckets is not null && stream.Position < end)
            {
                long startMs = endMs + reader.Read7BitEncodedInt64();
                endMs = startMs + reader.Read7BitEncodedInt64();
                long change = reader.Read7BitEncodedInt64();
                mean += change >>> 1 ^ -(change & 1);
                buckets.Add(new Stretch(
                    startMs, endMs, mean - (ranges ? reader.Read7BitEncodedInt64() : 0), mean, mean + (ranges ? reader.Read7BitEncodedInt64() : 0)));
            }

            stream.Position = end;
        }
    }
}
