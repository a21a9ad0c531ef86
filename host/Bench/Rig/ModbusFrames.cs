using PumpController.Drivers.Modbus;

namespace PumpController.Bench.Rig;

/// <summary>The rig's requests, and the data of their answers. Framing and checking are the firmware's.</summary>
internal static class ModbusFrames
{
    public static byte[] ReadBitsRequest(int first, int count) => Head(Pdu.ReadInputs, first, count);

    public static byte[] ReadWordsRequest(int first, int count, bool holding = false) =>
        Head(holding ? Pdu.ReadHoldingRegisters : Pdu.ReadInputRegisters, first, count);

    public static byte[] WriteBitsRequest(int first, bool[] bits)
    {
        byte[] packed = [.. bits.Chunk(8).Select(eight => (byte)eight.Select((on, i) => on ? 1 << i : 0).Sum())];
        return [.. Head(Pdu.WriteCoils, first, bits.Length), (byte)packed.Length, .. packed];
    }

    public static byte[] WriteWordsRequest(int first, ushort[] words) =>
    [
        .. Head(Pdu.WriteRegisters, first, words.Length), (byte)(2 * words.Length),
        .. words.SelectMany(word => new[] { (byte)(word >> 8), (byte)word }),
    ];

    /// <summary>The data of an answer, once it is known to be the answer to that request.</summary>
    public static byte[] DataOf(byte[] request, byte[] answer)
    {
        if (Pdu.Refuses(request, answer, 0, answer.Length))
        {
            string why = answer[1] switch
            {
                Pdu.NoSuchFunction => "it lacks that function",
                Pdu.NoSuchAddress => "it has no such address",
                Pdu.WrongValue => "the value or count is wrong",
                var code => $"exception {code}",
            };
            throw new RigException($"it refuses function {request[0]} at address {Pdu.Word(request, 1)}: {why}");
        }

        return Pdu.Answers(request, answer, 0, answer.Length)
            ? answer[Pdu.DataAt..]
            : throw new RigException("its answer does not fit the request");
    }

    public static bool[] Bits(byte[] data, int count) =>
        [.. Enumerable.Range(0, count).Select(i => (data[i / 8] >> i % 8 & 1) != 0)];

    public static ushort[] Words(byte[] data) => [.. data.Chunk(2).Select(pair => (ushort)Pdu.Word(pair, 0))];

    private static byte[] Head(byte function, int first, int count)
    {
        byte[] head = new byte[Pdu.HeadBytes];
        Pdu.PutHead(head, function, first, count);
        return head;
    }
}
