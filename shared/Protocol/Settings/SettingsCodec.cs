using System;

namespace PumpController.Protocol;

/// <summary>
/// Settings as they are sent and stored: "PCS", a format byte, entries, and a CRC-32. An entry is an id byte, a count byte
/// and that many little-endian 32-bit values. A setting that an older host did not write keeps its default.
/// </summary>
public static class SettingsCodec
{
    public const int Format = 1;
    private const int Magic = 'P' | 'C' << 8 | 'S' << 16;

    public static byte[] Encode(StationSettings settings)
    {
        var writer = new Writer();
        settings.Visit(writer);
        byte[] bytes = new byte[writer.Length + 4];
        Array.Copy(writer.Buffer, bytes, writer.Length);
        Bytes.PutInt(bytes, 0, Magic | Format << 24);
        Bytes.Seal(bytes);
        return bytes;
    }

    /// <summary>The checksum by which station and host name a set of settings.</summary>
    public static int Hash(byte[] encoded) => Bytes.GetInt(encoded, encoded.Length - 4);

    /// <summary>The settings, unchecked, or null if the bytes are damaged or hold something that this firmware does not know.</summary>
    public static StationSettings? Decode(byte[] bytes)
    {
        if (bytes.Length > Limits.MaxSettingsBytes || !Bytes.IsSealed(bytes) || Bytes.GetInt(bytes, 0) != (Magic | Format << 24))
        {
            return null;
        }

        var reader = new Reader(bytes);
        int end = bytes.Length - 4;
        int at = 4;
        while (at + 2 <= end && reader.Offsets[bytes[at]] == 0)
        {
            reader.Offsets[bytes[at]] = at;
            reader.Unread++;
            at += 2 + 4 * bytes[at + 1];
        }

        if (at != end)
        {
            return null;
        }

        // An entry left unread could be a protection that the host believes to be in force.
        var settings = new StationSettings();
        settings.Visit(reader);
        return reader.Unread == 0 ? settings : null;
    }

    private sealed class Writer : ISettingVisitor
    {
        public readonly byte[] Buffer = new byte[2 * Limits.MaxSettingsBytes];
        public int Length = 4;

        public int Value(int id, string name, int value, int min, int max)
        {
            int[] one = new int[1];
            one[0] = value;
            return Table(id, name, one, min, max)[0];
        }

        public int[] Table(int id, string name, int[] values, int min, int max)
        {
            if (values.Length > Limits.MaxTableLength)
            {
                throw new ArgumentException(name + " is too long");
            }

            Buffer[Length++] = (byte)id;
            Buffer[Length++] = (byte)values.Length;
            for (int i = 0; i < values.Length; i++, Length += 4)
            {
                Bytes.PutInt(Buffer, Length, values[i]);
            }

            return values;
        }
    }

    private sealed class Reader : ISettingVisitor
    {
        public readonly int[] Offsets = new int[256];
        public int Unread;
        private readonly byte[] _bytes;

        public Reader(byte[] bytes) => _bytes = bytes;

        public int Value(int id, string name, int value, int min, int max) =>
            Offsets[id] != 0 && _bytes[Offsets[id] + 1] == 1 ? Table(id, name, new int[0], min, max)[0] : value;

        public int[] Table(int id, string name, int[] values, int min, int max)
        {
            int at = Offsets[id];
            if (at == 0)
            {
                return values;
            }

            Unread--;
            int[] read = new int[_bytes[at + 1]];
            for (int i = 0; i < read.Length; i++)
            {
                read[i] = Bytes.GetInt(_bytes, at + 2 + 4 * i);
            }

            return read;
        }
    }
}
