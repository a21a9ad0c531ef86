using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using PumpController.Bench;
using PumpController.Cli.Tests;
using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <summary>
/// A board on a desk: nanoff.cjs for the tool, a pseudo-terminal for its port, and the real firmware, which boots from the files that it is left.
/// </summary>
internal sealed class Workbench : IDisposable
{
    public const string WifiPassword = "a #secret = \"phrase\"";

    private const int ReadWriteNoBlockNoControl = 0x2 | 0x100 | 0x800;

    private readonly SafeFileHandle _master;
    private readonly Thread _console;
    private volatile bool _stopping;

    public Workbench(string fault = "")
    {
        Needs.Program("node");
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        File.Copy(Repository.PathTo("tests/Board/nanoff.cjs"), Folder.PathTo("nanoff"));
        if (OperatingSystem.IsLinux())
        {
            File.SetUnixFileMode(Folder.PathTo("nanoff"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        int master = posix_openpt(ReadWriteNoBlockNoControl);
        byte[] name = new byte[64];
        Assert.True(master >= 0 && unlockpt(master) == 0 && ptsname_r(master, name, name.Length) == 0);
        _master = new SafeFileHandle(master, ownsHandle: true);
        Folder.Write("fault.txt", fault);
        Folder.Write("application.txt", $"System.Threading, 1.1.52.0\nPumpController.Esp32, {Limits.FirmwareVersion}.0\n");
        Folder.Write("nf.secrets", $"wifi_password={WifiPassword}\r\n");
        Folder.Write("nf.config", $"""
            board: reference
            target: ESP32_PSRAM_REV3
            runtime: 1.16.0.563
            port: {Encoding.ASCII.GetString(name).TrimEnd('\0')}
            image: app.bin
            wifi:
              ssid: station
            broker:
              address: 127.0.0.1
            """);
        File.WriteAllBytes(Folder.PathTo("app.bin"), Image(Limits.FirmwareVersion));
        Directory.CreateDirectory(Folder.PathTo("drive"));
        _console = new Thread(() => Speak(master));
        _console.Start();
    }

    public ScratchFolder Folder { get; } = new();

    public string Calls => File.Exists(Folder.PathTo("calls.txt")) ? Read("calls.txt") : "";

    /// <summary>Headers like those of a real image: mscorlib and System.Threading, whose names are built into the runtime, and the application.</summary>
    public static byte[] Image(string version) =>
    [
        .. Assembly("", 0xFCD2, new Version(1, 17, 11, 0), 0x1549C856),
        .. Assembly("", 0xFE28, new Version(1, 1, 52, 0), 0),
        .. Assembly("PumpController.Esp32", 1, new Version(version + ".0"), 0),
    ];

    public string Read(string name) => File.ReadAllText(Folder.PathTo(name));

    public Task<CliRun> FlashAsync(params string[] options) => CliRun.Of(
        ["flash", Repository.Example("bouira-ra"), "--config", Folder.PathTo("nf.config"),
            "--nanoff", Folder.PathTo("nanoff"), "--data", Folder.PathTo("data"), .. options]);

    public MemoryFlash Drive()
    {
        var flash = new MemoryFlash();
        Directory.GetFiles(Folder.PathTo("drive")).ToList().ForEach(file => flash.Write(Path.GetFileName(file), File.ReadAllBytes(file)));
        return flash;
    }

    public void Dispose()
    {
        _stopping = true;
        _console.Join();
        _master.Dispose();
        Folder.Dispose();
    }

    private static byte[] Assembly(string name, int nameIndex, Version version, uint nativeChecksum)
    {
        byte[] pe = [.. "NFMRK1"u8, .. new byte[119], .. Encoding.ASCII.GetBytes(name), 0];
        int[] halves = [version.Major, version.Minor, version.Build, version.Revision, nameIndex];
        halves.Index().ToList().ForEach(half => BinaryPrimitives.WriteUInt16LittleEndian(pe.AsSpan(28 + 2 * half.Index), (ushort)half.Item));
        (int At, int Value)[] words = [(20, (int)nativeChecksum), (84, 124), (88, pe.Length), (100, pe.Length), (12, Crc(pe[124..]))];
        words.ToList().ForEach(word => Bytes.PutInt(pe, word.At, word.Value));
        Bytes.PutInt(pe, 8, Crc(pe[..124]));
        return [.. pe, .. new byte[-pe.Length & 3]];
    }

    // The remainder of a long division by the polynomial, a bit at a time.
    private static int Crc(byte[] bytes) => (int)bytes.Concat(new byte[4]).SelectMany(next => Enumerable.Range(0, 8).Select(bit => next >> 7 - bit & 1))
        .Aggregate(0L, (rest, bit) => (2 * rest + bit) ^ (rest >> 31) * 0x104C11DB7);

#pragma warning disable SYSLIB1054 // The generated kind of import needs unsafe code.
    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int master);

    [DllImport("libc")]
    private static extern int ptsname_r(int master, byte[] name, nint size);

    [DllImport("libc")]
    private static extern nint read(int file, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern nint write(int file, byte[] bytes, nint count);
#pragma warning restore SYSLIB1054

    private void Speak(int master)
    {
        BoardRuntime? runtime = null;
        for (; !_stopping; Thread.Sleep(50))
        {
            if (File.Exists(Folder.PathTo("restarted")))
            {
                File.Delete(Folder.PathTo("restarted"));
                MemoryFlash flash = Drive();
                runtime = new Cabinet(Plans.Bouira, BoardConfig.Load(flash), flash).Runtime;
            }

            // A blank chip says nothing, and a runtime answers a ping.
            byte[] heard = new byte[256];
            bool pinged = read(master, heard, heard.Length) > 0 && heard.AsSpan().StartsWith("NFPKTV1\0"u8);
            if (pinged && File.Exists(Folder.PathTo("runtime.txt")))
            {
                _ = write(master, heard, 32);
            }

            // As inside one of the debugger's packets. With nobody listening, the bytes are simply lost.
            byte[] line = runtime is null ? [] : [.. "NFPKTV1"u8, 0, 0xFF, 0xC3, .. Encoding.ASCII.GetBytes(runtime.Report() + "\r\n")];
            _ = write(master, line, line.Length);
        }
    }
}
