namespace PumpController.Protocol;

/// <summary>Little-endian integers and checksums, for what is stored and sent.</summary>
public static class Bytes
{
    public static void PutInt(byte[] bytes, int offset, int value)
    {
        bytes[offset] = (byte)value;
        bytes[offset + 1] = (byte)(value >> 8);
        bytes[offset + 2] = (byte)(value >> 16);
        bytes[offset + 3] = (byte)(value >> 24);
    }

    public static int GetInt(byte[] bytes, int offset) => bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 | bytes[offset + 3] << 24;

    public static void PutLong(byte[] bytes, int offset, long value)
    {
        PutInt(bytes, offset, (int)value);
        PutInt(bytes, offset + 4, (int)(value >> 32));
    }

    public static long GetLong(byte[] bytes, int offset) => (long)GetInt(bytes, offset + 4) << 32 | GetInt(bytes, offset) & 0xFFFFFFFFL;

    /// <summary>The CRC-32 of zip and Ethernet.</summary>
    public static int Crc32(byte[] bytes, int count)
    {
        uint[] table = CrcTable;
        uint crc = 0xFFFFFFFF;
        for (int i = 0; i < count; i++)
        {
            crc = table[(crc ^ bytes[i]) & 0xFF] ^ crc >> 8;
        }

        return (int)~crc;
    }

    /// <summary>Writes the checksum of all that precedes them into the last four bytes.</summary>
    public static void Seal(byte[] bytes) => PutInt(bytes, bytes.Length - 4, Crc32(bytes, bytes.Length - 4));

    public static bool IsSealed(byte[] bytes) => bytes.Length >= 8 && GetInt(bytes, bytes.Length - 4) == Crc32(bytes, bytes.Length - 4);

    private static readonly uint[] CrcTable = MakeCrcTable();

    private static uint[] MakeCrcTable()
    {
        uint[] table = new uint[256];
        for (uint i = 0; i < 256; i++)
        {
            uint crc = i;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) != 0 ? 0xEDB88320 ^ crc >> 1 : crc >> 1;
            }

            table[i] = crc;
        }

        return table;
    }
}
