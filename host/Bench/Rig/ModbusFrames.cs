using System.Buffers.Binary;

namespace PumpController.Bench.Rig;

/// <summary>The four Modbus functions that the rig uses, and their framing for RTU and for TCP.</summary>
internal static class ModbusFrames
{
    public const int TcpHeaderBytes = 7;
    private const byte ReadInputs = 2;
    private const byte ReadInputRegisters = 4;
    private const byte WriteCoils = 15;
    private const byte WriteRegisters = 16;

    public static byte[] ReadBitsRequest(int first, int count) => [ReadInputs, .. Word(first), .. Word(count)];

    public static byte[] ReadWordsRequest(int first, int count) => [ReadInputRegisters, .. Word(first), .. Word(count)];

    public static byte[] WriteBitsRequest(int first, bool[] bits)
    {
        byte[] packed = [.. bits.Chunk(8).Select(eight => (byte)eight.Select((on, i) => on ? 1 << i : 0).Sum())];
        return [WriteCoils, .. Word(first), .. Word(bits.Length), (byte)packed.Length, .. packed];
    }

    public static byte[] WriteWordsRequest(int first, ushort[] words) =>
        [WriteRegisters, .. Word(first), .. Word(words.Length), (byte)(2 * words.Length), .. words.SelectMany(word => Word(word))];

    /// <summary>The length of the answer to a request, unless that answer is an exception.</summary>
    public static int AnswerBytes(byte[] request) => request[0] switch
    {
        ReadInputs => 2 + (CountOf(request) + 7) / 8,
        ReadInputRegisters => 2 + 2 * CountOf(request),
        _ => 5,
    };

    public static bool IsException(byte function) => function >= 0x80;

    /// <summary>The data of an answer, once it is known to be the answer to that request.</summary>
    public static byte[] DataOf(byte[] request, byte[] answer)
    {
        if (answer is [var function, var code] && function == (request[0] | 0x80))
        {
            string why =
                code switch { 1 => "it lacks that function", 2 => "it has no such address", 3 => "the value or count is wrong", _ => $"exception {code}" };
            throw new RigException($"it refuses function {request[0]} at address {BinaryPrimitives.ReadUInt16BigEndian(request.AsSpan(1))}: {why}");
        }

        // A read's answer counts its bytes, and a write's repeats the address and the count.
        bool Matches() => request[0] is ReadInputs or ReadInputRegisters ? answer[1] == answer.Length - 2 : answer.AsSpan().SequenceEqual(request.AsSpan(0, 5));
        return answer.Length == AnswerBytes(request) && answer[0] == request[0] && Matches()
            ? answer[2..]
            : throw new RigException("its answer does not fit the request");
    }

    public static bool[] Bits(byte[] data, int count) => [.. Enumerable.Range(0, count).Select(i => (data[i / 8] >> i % 8 & 1) != 0)];

    public static ushort[] Words(byte[] data) => [.. data.Chunk(2).Select(pair => BinaryPrimitives.ReadUInt16BigEndian(pair))];

    public static byte[] ToRtu(byte unit, byte[] request)
    {
        int crc = Crc16([unit, .. request]);
        return [unit, .. request, (byte)crc, (byte)(crc >> 8)];
    }

    // The checksum of a frame that ends in its own checksum is zero.
    public static byte[] FromRtu(byte unit, byte[] frame) =>
        frame.Length >= 5 && Crc16(frame) == 0 && frame[0] == unit ? frame[1..^2] : throw new RigException("its answer is damaged, or comes from another unit");

    public static byte[] ToTcp(ushort transaction, byte unit, byte[] request) => [.. Word(transaction), 0, 0, .. Word(request.Length + 1), unit, .. request];

    /// <summary>How many bytes follow a TCP answer's header.</summary>
    public static int TcpBodyBytes(ushort transaction, byte unit, byte[] header) =>
        Words(header[..6]) is [var answered, 0, >= 3 and <= 254 and var length] && answered == transaction && header[6] == unit
            ? length - 1
            : throw new RigException("its answer is not Modbus TCP, or belongs to another request");

    private static int CountOf(byte[] request) => BinaryPrimitives.ReadUInt16BigEndian(request.AsSpan(3));

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    private static int Crc16(byte[] bytes) =>
        bytes.Aggregate(0xFFFF, (crc, next) => Enumerable.Range(0, 8).Aggregate(crc ^ next, (shifted, _) => shifted >> 1 ^ ((shifted & 1) != 0 ? 0xA001 : 0)));
}
