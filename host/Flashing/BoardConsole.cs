using System.Diagnostics;
using System.IO.Ports;
using System.Text;
using System.Text.RegularExpressions;

namespace PumpController.Bench.Flashing;

/// <summary>Listens to a board's serial port, where the application says every few seconds what it has loaded.</summary>
internal static partial class BoardConsole
{
    private const int Baud = 921_600;
    private const int KeptChars = 4096;

    public static bool Exists(string port) =>
        OperatingSystem.IsWindows() ? SerialPort.GetPortNames().Contains(port, StringComparer.OrdinalIgnoreCase) : File.Exists(port);

    /// <summary>Returns the wanted report as soon as it is heard, or else the last that was heard in that time, or null.</summary>
    public static string? Listen(string port, string wanted, TimeSpan patience, CancellationToken cancellation)
    {
        // After a tool has connected, the line comes inside the debugger's packets, so it is looked for among any bytes.
        using var serial = new SerialPort(port, Baud) { Encoding = Encoding.Latin1 };
        serial.Open();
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

    [GeneratedRegex(@"PumpController [0-9.]+ settings [0-9a-f]{8} board [0-9a-f]{8}\.")]
    private static partial Regex Report();
}
