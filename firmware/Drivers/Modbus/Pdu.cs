namespace PumpController.Drivers.Modbus;

/// <summary>What a request and its answer hold, whether they travel on a serial line or over TCP.</summary>
internal static class Pdu
{
    public const byte ReadInputs = 2;
    public const byte ReadHoldingRegisters = 3;
    public const byte ReadInputRegisters = 4;
    public const byte WriteCoils = 15;
    public const byte WriteRegisters = 16;

    /// <summary>An answer's function has this bit if the request is refused.</summary>
    public const byte ExceptionFlag = 0x80;

    public const byte NoSuchFunction = 1;
    public const byte NoSuchAddress = 2;
    public const byte WrongValue = 3;

    public const int MostBytes = 253;
    public const int MostRegisters = 125;

    /// <summary>A function, an address and a count: a whole read, or the whole answer to a write.</summary>
    public const int HeadBytes = 5;

    public const int ExceptionBytes = 2;

    /// <summary>The data of a read's answer follows its function and its count of bytes.</summary>
    public const int DataAt = 2;

    public static int Word(byte[] bytes, int at) => bytes[at] << 8 | bytes[at + 1];

    public static void PutWord(byte[] bytes, int at, int value)
    {
        bytes[at] = (byte)(value >> 8);
        bytes[at + 1] = (byte)value;
    }

    public static void PutHead(byte[] request, byte function, int first, int count)
    {
        request[0] = function;
        PutWord(request, 1, first);
        PutWord(request, 3, count);
    }

    /// <summary>The length of the answer to a request, unless that answer is an exception.</summary>
    public static int AnswerBytes(byte[] request) => request[0] switch
    {
        ReadInputs => DataAt + (Word(request, 3) + 7) / 8,
        ReadHoldingRegisters or ReadInputRegisters => DataAt + 2 * Word(request, 3),
        _ => HeadBytes,
    };

    public static bool Refuses(byte[] request, byte[] bytes, int at, int length) =>
        length == ExceptionBytes && bytes[at] == (request[0] | ExceptionFlag);

    /// <summary>A read's answer counts its bytes, and a write's repeats the address and the count.</summary>
    public static bool Answers(byte[] request, byte[] bytes, int at, int length)
    {
        if (length != AnswerBytes(request) || bytes[at] != request[0])
        {
            return false;
        }

        return request[0] <= ReadInputRegisters
            ? bytes[at + 1] == length - DataAt
            : Word(bytes, at + 1) == Word(request, 1) && Word(bytes, at + 3) == Word(request, 3);
    }
}
