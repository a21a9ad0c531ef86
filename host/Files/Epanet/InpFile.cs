using PumpController.Design.Networks;
using PumpController.Files.Input;

namespace PumpController.Files.Epanet;

/// <summary>An EPANET 2.2 or 2.3 input file, read and checked.</summary>
/// <param name="Notes">What the file says that has no effect here, or not the effect that its author may expect.</param>
/// <param name="Kept">Lines that change no result (tags, labels, unused curves), by section, so that writing the file again loses none.</param>
public sealed record InpFile(Network Network, IReadOnlyList<InputError> Notes, ILookup<string, string> Kept)
{
    /// <summary>The size limit: room for about a million nodes.</summary>
    public const int MaxBytes = 256 << 20;

    /// <summary>A file to be written for a network made elsewhere.</summary>
    public InpFile(Network network)
        : this(network, [], Array.Empty<string>().ToLookup(line => line))
    {
    }

    /// <summary>The junctions that no link joins to a tank or reservoir. EPANET refuses such a file; here the rest can still be solved.</summary>
    public IReadOnlyList<InputError> Islands { get; init; } = [];

    /// <summary>Whether a path names an EPANET file, going by its ending.</summary>
    public static bool IsNamedBy(string path) => Path.GetExtension(path).ToUpperInvariant() is ".INP" or ".NET";

    /// <summary>Reads a file, or throws an <see cref="InputException"/> with all its mistakes.</summary>
    public static InpFile Read(string path) => path.EndsWith(".net", StringComparison.OrdinalIgnoreCase)
        ? throw new InputException(path, 1, "this is EPANET's binary project format", "in EPANET choose File, Export, Network, and give the .inp file")
        : TextFile.WithinMemory(path, () => Parse(path, TextFile.Read(path, MaxBytes)));

    /// <summary>Reads text as if it were the file at that path.</summary>
    public static InpFile Parse(string path, string text) => new InpReader(new InpText(path, text)).Read();

    /// <summary>The file's text, in the network's own units. EPANET 2.2 reads it, unless the network uses something new in 2.3.</summary>
    public string ToText() => new InpWriter(this).Write();
}
