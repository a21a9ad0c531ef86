namespace PumpController.Drivers.Modbus;

/// <summary>What goes before a request or an answer over TCP: a transaction, a protocol, a length and a unit.</summary>
internal static class TcpHeader
{
    public const int Bytes = 7;
    public const int Malformed = -1;

    public static int Transaction(byte[] frame) => Pdu.Word(frame, 0);

    public static byte Unit(byte[] frame) => frame[6];

    /// <summary>How many bytes follow it, or <see cref="Malformed"/>.</summary>
    public static int BodyBytes(byte[] frame)
    {
        int length = Pdu.Word(frame, 4) - 1;
        return Pdu.Word(frame, 2) == 0 && length is >= 1 and <= Pdu.MostBytes ? length : Malformed;
    }

    public static void Put(byte[] frame, int transaction, byte unit, int bodyBytes)
    {
        Pdu.PutWord(frame, 0, transaction);
        Pdu.PutWord(frame, 2, 0);
        Pdu.PutWord(frame, 4, bodyBytes + 1);
        frame[6] = unit;
    }
}
