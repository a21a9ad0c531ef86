using System;

namespace PumpController.Drivers.Modbus;

/// <summary>How an exchange ended.</summary>
internal enum Reply
{
    Answered,

    /// <summary>The device answered with an exception.</summary>
    Refused,

    Silent,

    /// <summary>Something came, and it was no answer of that unit to that request.</summary>
    Garbled,
}

/// <summary>Asks one device at a time on a serial line, and finds its answer among noise and echoes.</summary>
internal sealed class RtuMaster
{
    public const int BitsPerCharacter = 11;

    // The unit before a request or an answer, and the checksum after it.
    private const int FramingBytes = 3;
    private const int NoUnit = -1;

    private static readonly int[] CrcTable = MakeCrcTable();

    /// <summary>After an answer or an exception, it is in here from <see cref="AnswerAt"/> on.</summary>
    public readonly byte[] Received = new byte[3 * (Pdu.MostBytes + FramingBytes)];

    public int AnswerAt;
    public int AnswerBytes;

    private readonly ISerialLine _line;
    private readonly int _baud;
    private readonly int _timeoutMs;
    private readonly byte[] _frame = new byte[Pdu.MostBytes + FramingBytes];
    private int _lateUnit = NoUnit;

    /// <param name="timeoutMs">How long a device may think, besides the time that the frames take.</param>
    public RtuMaster(ISerialLine line, int baud, int timeoutMs)
    {
        _line = line;
        _baud = baud;
        _timeoutMs = timeoutMs;
    }

    /// <summary>The silence that parts two frames: three and a half characters, and at least 1.75 ms.</summary>
    public static int SilenceMicroS(int baud) => baud > 19_200 ? 1750 : 3_500_000 * BitsPerCharacter / baud;

    /// <summary>It is zero for a frame that ends in its own checksum.</summary>
    public static int Crc16(byte[] bytes, int at, int count)
    {
        int[] table = CrcTable;
        int crc = 0xFFFF;
        for (int end = at + count; at < end; at++)
        {
            crc = table[(crc ^ bytes[at]) & 0xFF] ^ crc >> 8;
        }

        return crc;
    }

    /// <summary>Ends a frame of that many bytes with its checksum, and returns its whole length.</summary>
    public static int Seal(byte[] frame, int count)
    {
        int crc = Crc16(frame, 0, count);
        frame[count] = (byte)crc;
        frame[count + 1] = (byte)(crc >> 8);
        return count + 2;
    }

    public Reply Ask(int unit, byte[] request, int retries)
    {
        // An answer does not say which request it is for, so a late one must have passed before its unit is asked more.
        if (unit == _lateUnit)
        {
            LetPass();
        }

        _frame[0] = (byte)unit;
        Array.Copy(request, 0, _frame, 1, request.Length);
        int length = Seal(_frame, 1 + request.Length);
        Reply reply = Reply.Silent;
        for (int attempt = 0; attempt <= retries && reply >= Reply.Silent; attempt++)
        {
            _line.Send(_frame, length);
            reply = Listen(unit, request);
            _lateUnit = reply >= Reply.Silent ? unit : _lateUnit;
        }

        return reply;
    }

    private static int[] MakeCrcTable()
    {
        int[] table = new int[256];
        for (int i = 0; i < table.Length; i++)
        {
            int crc = i;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) != 0 ? 0xA001 ^ crc >> 1 : crc >> 1;
            }

            table[i] = crc;
        }

        return table;
    }

    private void LetPass()
    {
        _lateUnit = NoUnit;
        long endMs = _line.NowMs + _timeoutMs;
        for (long leftMs = _timeoutMs; leftMs > 0; leftMs = endMs - _line.NowMs)
        {
            _line.Receive(Received, 0, Received.Length, (int)leftMs);
        }
    }

    private Reply Listen(int unit, byte[] request)
    {
        int answerBytes = Pdu.AnswerBytes(request);
        int framesMs = (request.Length + answerBytes + 2 * FramingBytes) * BitsPerCharacter * 1000 / _baud;
        long endMs = _line.NowMs + framesMs + _timeoutMs;
        int count = 0;
        for (long leftMs = framesMs + _timeoutMs; leftMs > 0 && count < Received.Length; leftMs = endMs - _line.NowMs)
        {
            int fresh = _line.Receive(Received, count, Received.Length - count, (int)leftMs);
            for (int end = count + 1; end <= count + fresh; end++)
            {
                if (IsFrame(unit, end, answerBytes) && Pdu.Answers(request, Received, AnswerAt, AnswerBytes))
                {
                    return Reply.Answered;
                }

                if (IsFrame(unit, end, Pdu.ExceptionBytes) && Pdu.Refuses(request, Received, AnswerAt, AnswerBytes))
                {
                    return Reply.Refused;
                }
            }

            count += fresh;
        }

        return count == 0 ? Reply.Silent : Reply.Garbled;
    }

    // Whether a sound frame of that unit, with a body of that length, ends there.
    private bool IsFrame(int unit, int end, int bodyBytes)
    {
        int start = end - bodyBytes - FramingBytes;
        AnswerAt = start + 1;
        AnswerBytes = bodyBytes;
        return start >= 0 && Received[start] == unit && Crc16(Received, start, end - start) == 0;
    }
}
