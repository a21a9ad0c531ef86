using System.Diagnostics;
using System.IO.Ports;
using System.Text;
using System.Text.RegularExpressions;
using PumpController.Protocol;

namespace PumpController.Bench.Flashing;

/// <summary>Listens to a board's serial port, where the application says every few seconds what it has loaded.</summary>
internal static partial class BoardConsole
{
    private const int Baud = 921_600;
    private const int KeptChars = 4096;
    private const int PingEveryMs = 200;
    private const string PacketMarker = "NFPKTV1";

    public static bool Exists(string port) =>
        OperatingSystem.IsWindows() ? SerialPort.GetPortNames().Contains(port, StringComparer.OrdinalIgnoreCase) : File.Exists(port);

    /// <summary>Whether a runtime is on the board. nanoff cannot tell a blank chip from one of its own lost connections.</summary>
    public static bool AnswersPing(string port, TimeSpan patience, CancellationToken cancellation)
    {
        using SerialPort serial = Open(port);
        byte[] ping = Ping();
        string text = "";
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience;)
        {
            serial.Write(ping, 0, ping.Length);
            cancellation.WaitHandle.WaitOne(PingEveryMs);
            cancellation.ThrowIfCancellationRequested();
            text = text[Math.Max(0, text.Length - KeptChars)..] + serial.ReadExisting();
            if (text.Contains(PacketMarker, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Returns the wanted report as soon as it is heard, or else the last that was heard in that time, or null.</summary>
    public static string? Listen(string port, string wanted, TimeSpan patience, CancellationToken cancellation)
    {
        // After a tool has connected, the line comes inside the debugger's packets, so it is looked for among any bytes.
        using SerialPort serial = Open(port);
        string text = "";
        string? heard = null;
        for (var clock = Stopwatch.StartNew(); heard != wanted && clock.Elapsed < patience; cancellation.WaitHandle.WaitOne(50))
        {
            cancellation.ThrowIfCancellationRequested();
            text = text[Math.Max(0, text.Length - KeptChars)..] + serial.ReadExisting();
            heard = Report().Matches(text).LastOrDefault()?.Value ?? heard;
        }

        return heard;
    }

    private static SerialPort Open(string port)
    {
        var serial = new SerialPort(port, Baud) { Encoding = Encoding.Latin1 };
        serial.Open();
        return serial;
    }

    // The debugger's command 0: a header of 32 bytes, then who asks, and no flags.
    private static byte[] Ping()
    {
        const int HeaderBytes = 32, HeaderCrcAt = 8, PayloadCrcAt = 12, SizeAt = 28, FromHost = 2;
        byte[] payload = [FromHost, 0, 0, 0, 0, 0, 0, 0];
        byte[] header = Encoding.ASCII.GetBytes(PacketMarker.PadRight(HeaderBytes, '\0'));
        Bytes.PutInt(header, SizeAt, payload.Length);
        Bytes.PutInt(header, PayloadCrcAt, ApplicationImage.Crc(payload));
        Bytes.PutInt(header, HeaderCrcAt, ApplicationImage.Crc(header));
        return [.. header, .. payload];
    }

    [GeneratedRegex(@"PumpController [0-9.]+ settings [0-9a-f]{8} board [0-9a-f]{8}\.")]
    private static partial Regex Report();
}
