using System;

namespace PumpController.Protocol;

/// <summary>
/// Settings as they are sent and stored: "PCS", a format byte, entries, and a CRC-32. An entry is an id byte, a count byte
/// and that many little-endian 32-bit values. A setting that an older host did not write keeps its default. For the
/// sake of older firmware, a later setting is not written while it has its default, nor a later channel that is not fitted.
/// Each group of unlike pumps follows at the end, as an empty entry that marks its start and then its own settings.
/// </summary>
public static class SettingsCodec
{
    public const int Format = 1;

    /// <summary>The settings from this id on came after release 0.2.0, whose firmware refuses them.</summary>
    public const int FirstLaterId = 201;

    private const int GroupMarkId = 213;
    private const int SensorLowId = 181;
    private const int SensorHighId = 182;
    private const int Magic = 'P' | 'C' << 8 | 'S' << 16;

    public static byte[] Encode(StationSettings settings) => Encode(settings, byte.MaxValue);

    /// <summary>Only the settings that release 0.2.0 knows. Its firmware has no use for the rest.</summary>
    public static byte[] EncodeForFirstFirmware(StationSettings settings) => Encode(settings, FirstLaterId - 1);

    private static byte[] Encode(StationSettings settings, int lastId)
    {
        var defaults = new Defaults();
        new StationSettings().Visit(defaults);
        var writer = new Writer(defaults, lastId, ChannelsToWrite(settings));
        settings.Visit(writer);
        for (int group = 0; group < settings.Groups.Length && lastId >= GroupMarkId; group++)
        {
            writer.Buffer[writer.Length] = GroupMarkId;
            writer.Length += 2;
            settings.Groups[group].VisitOwn(writer);
        }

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
        if (bytes.Length > Limits.MaxGroupedSettingsBytes || !Bytes.IsSealed(bytes)
            || Bytes.GetInt(bytes, 0) != (Magic | Format << 24))
        {
            return null;
        }

        int end = bytes.Length - 4;
        var settings = new StationSettings();
        int at = ReadEntries(bytes, 4, settings, false);
        FitToChannels(settings);
        var groups = new StationSettings[Limits.MaxPumps];
        int count = 0;
        for (; at > 0 && at + 2 <= end && bytes[at] == GroupMarkId && bytes[at + 1] == 0 && count < groups.Length; count++)
        {
            groups[count] = new StationSettings();
            at = ReadEntries(bytes, at + 2, groups[count], true);
        }

        settings.Groups = new StationSettings[count];
        for (int group = 0; group < count; group++)
        {
            settings.Groups[group] = groups[group];
        }

        return at == end ? settings : null;
    }

    // Reads up to the next group or the end, and returns where that is, or -1.
    private static int ReadEntries(byte[] bytes, int from, StationSettings settings, bool isGroup)
    {
        var reader = new Reader(bytes);
        int end = bytes.Length - 4;
        int at = from;
        while (at + 2 <= end && reader.Offsets[bytes[at]] == 0 && bytes[at] != GroupMarkId)
        {
            reader.Offsets[bytes[at]] = at;
            reader.Unread++;
            at += 2 + 4 * bytes[at + 1];
        }

        if (at > end)
        {
            return -1;
        }

        if (isGroup)
        {
            settings.VisitOwn(reader);
        }
        else
        {
            settings.Visit(reader);
        }

        // An entry left unread could be a protection that the host believes to be in force.
        return reader.Unread == 0 ? at : -1;
    }

    private static int ChannelsToWrite(StationSettings settings)
    {
        int count = settings.SensorLow.Length;
        if (count != settings.SensorHigh.Length)
        {
            return Limits.MaxTableLength;
        }

        while (count > Channel.FirstLater && settings.SensorLow[count - 1] == settings.SensorHigh[count - 1])
        {
            count--;
        }

        return count;
    }

    // A channel that an older host did not know is not fitted. One that this firmware does not know must not be, and
    // is otherwise left in the tables for the check to refuse.
    private static void FitToChannels(StationSettings settings)
    {
        int count = settings.SensorLow.Length;
        bool matched = count > 0 && count == settings.SensorHigh.Length;
        if (matched && count != Channel.Count && ChannelsToWrite(settings) <= Channel.Count)
        {
            settings.SensorLow = Resized(settings.SensorLow, Channel.Count);
            settings.SensorHigh = Resized(settings.SensorHigh, Channel.Count);
        }
    }

    private static int[] Resized(int[] values, int length)
    {
        int[] resized = new int[length];
        Array.Copy(values, resized, values.Length < length ? values.Length : length);
        return resized;
    }

    // Keeps the default of each setting. That of every later table is empty.
    private sealed class Defaults : ISettingVisitor
    {
        public readonly int[] Values = new int[256];

        public int Value(int id, string name, int value, int min, int max) => Values[id] = value;

        public int[] Table(int id, string name, int[] values, int min, int max) => values;
    }

    private sealed class Writer : ISettingVisitor
    {
        public readonly byte[] Buffer = new byte[2 * Limits.MaxGroupedSettingsBytes];
        public int Length = 4;

        private readonly Defaults _defaults;
        private readonly int _lastId;
        private readonly int _channels;

        public Writer(Defaults defaults, int lastId, int channels)
        {
            _defaults = defaults;
            _lastId = lastId;
            _channels = channels;
        }

        public int Value(int id, string name, int value, int min, int max)
        {
            if (id >= FirstLaterId && value == _defaults.Values[id])
            {
                return value;
            }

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

            if (id > _lastId || id >= FirstLaterId && values.Length == 0)
            {
                return values;
            }

            int count = id is SensorLowId or SensorHighId && values.Length > _channels ? _channels : values.Length;
            Buffer[Length++] = (byte)id;
            Buffer[Length++] = (byte)count;
            for (int i = 0; i < count; i++, Length += 4)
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
