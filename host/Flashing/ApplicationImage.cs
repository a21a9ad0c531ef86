using System.Buffers.Binary;
using System.Text;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench.Flashing;

/// <summary>One .pe assembly of an image.</summary>
/// <param name="Name">Null for a name that the runtime holds in its own table, and this reader does not know.</param>
/// <param name="NativeChecksum">That of the native code that it needs in the runtime, or 0.</param>
internal sealed record ImageAssembly(string? Name, Version Version, uint NativeChecksum)
{
    public bool IsListedAs(string line) => Name is null ? line.EndsWith($" {Version}", StringComparison.Ordinal) : line == ToString();

    public override string ToString() => $"{Name ?? "a system assembly"} {Version}";
}

/// <summary>Reads an application image: assemblies end to end, each padded to four bytes. The board would skip a damaged one in silence.</summary>
internal static class ApplicationImage
{
    public const string Application = "PumpController.Esp32";

    /// <summary>Where the build leaves the image, from the root of the sources.</summary>
    public const string BuildFolder = "firmware/Esp32/bin/Release/";

    public const string HowToGet =
        $"take the sources of PumpController {Limits.FirmwareVersion}, and build firmware/Esp32/Board.sln in Release "
        + "with the .NET nanoFramework extension of Visual Studio or VS Code (docs/flashing.md has the steps). "
        + $"The image is then {BuildFolder}{Application}.bin";

    // The deployment partition of a 4 MB board.
    private const int MaxBytes = 1792 * 1024;

    // Offsets in an assembly's header.
    private const int HeaderCrcAt = 8;
    private const int BodyCrcAt = 12;
    private const int NativeChecksumAt = 20;
    private const int VersionAt = 28;
    private const int NameAt = 36;
    private const int StringsAt = 84;
    private const int SizeAt = 100;
    private const int HeaderBytes = 124;

    // An assembly does not spell out a name that is in the runtime's own table.
    private static readonly Dictionary<int, string> BuiltInNames = new() { [0xFCD2] = "mscorlib", [0xFE28] = "System.Threading" };

    public static IReadOnlyList<ImageAssembly> Read(string path)
    {
        InputException Refusal(string cause) => new(path, 1, cause, HowToGet);
        byte[] bytes = new FileInfo(path).Length <= MaxBytes ? File.ReadAllBytes(path) : throw Refusal("the image is too large for the board");
        List<ImageAssembly> assemblies = [];
        for (int at = 0; at < bytes.Length; at += (Word(bytes, at + SizeAt) + 3) / 4 * 4)
        {
            assemblies.Add(Parse(bytes.AsSpan(at))
                ?? throw Refusal(at == 0 ? "this is not a nanoFramework application image" : $"the image is damaged at byte {at}"));
        }

        Version version = assemblies.Find(assembly => assembly.Name == Application)?.Version ?? throw Refusal($"the image does not hold {Application}");
        return version.ToString(3) == Limits.FirmwareVersion
            ? assemblies
            : throw Refusal($"the image is of version {version.ToString(3)}, and this tool of {Limits.FirmwareVersion}");
    }

    private static ImageAssembly? Parse(ReadOnlySpan<byte> pe)
    {
        if (pe.Length < HeaderBytes || !pe.StartsWith("NFMRK1"u8))
        {
            return null;
        }

        byte[] header = pe[..HeaderBytes].ToArray();
        header.AsSpan(HeaderCrcAt, 4).Clear();
        int size = Word(pe, SizeAt);
        if (Crc(header) != Word(pe, HeaderCrcAt) || size < HeaderBytes || size > pe.Length || Crc(pe[HeaderBytes..size]) != Word(pe, BodyCrcAt))
        {
            return null;
        }

        int Half(int at) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(at));
        long nameAt = (long)(uint)Word(pe, StringsAt) + Half(NameAt);
        ReadOnlySpan<byte> name = nameAt < Math.Min(size, Word(pe, StringsAt + 4)) ? pe[(int)nameAt..size] : [];
        return new ImageAssembly(
            name.IndexOf((byte)0) is > 0 and int length ? Encoding.UTF8.GetString(name[..length]) : BuiltInNames.GetValueOrDefault(Half(NameAt)),
            new Version(Half(VersionAt), Half(VersionAt + 2), Half(VersionAt + 4), Half(VersionAt + 6)),
            (uint)Word(pe, NativeChecksumAt));
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    // The runtime's CRC-32 is not zip's: it takes the high bit first, starts at zero and is not inverted.
    public static int Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = crc < 0 ? crc << 1 ^ 0x04C11DB7 : crc << 1;
            }
        }

        return crc;
    }
}
