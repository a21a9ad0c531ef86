using PumpController.Control.Storage;

namespace PumpController.Bench;

/// <summary>Flash that can fail, or lose its power in the middle of a write.</summary>
public sealed class MemoryFlash : IFlash
{
    private readonly Dictionary<string, byte[]> _files = [];

    /// <summary>The writes made so far.</summary>
    public int Writes { get; private set; }

    public long BytesWritten { get; private set; }

    /// <summary>Whether every write fails.</summary>
    public bool Broken { get; set; }

    /// <summary>If set, the power fails in the middle of the write after so many more have been made whole.</summary>
    public int? TearAfter { get; set; }

    /// <summary>Whether a write has been torn, after which the controller is dead until it is reset.</summary>
    public bool Torn { get; set; }

    /// <summary>Flash as the flashing tool leaves it.</summary>
    public static MemoryFlash With(byte[] settings)
    {
        var flash = new MemoryFlash();
        flash._files[TwoSlotRecord.Settings + ".a"] = TwoSlotRecord.Wrap(1, settings);
        return flash;
    }

    public byte[]? Read(string name) => _files.GetValueOrDefault(name);

    public void Write(string name, byte[] bytes)
    {
        if (Broken || Torn)
        {
            throw new IOException("The flash cannot be written.");
        }

        Writes++;
        BytesWritten += bytes.Length;
        Torn = TearAfter-- == 0;
        _files[name] = Torn ? bytes[..(bytes.Length / 2)] : [.. bytes];
        if (Torn)
        {
            TearAfter = null;
            throw new IOException("The power failed.");
        }
    }

    /// <summary>Flips a bit in every file whose name begins so.</summary>
    public void Corrupt(string prefix)
    {
        foreach (byte[] bytes in _files.Where(file => file.Key.StartsWith(prefix, StringComparison.Ordinal) && file.Value.Length > 0)
            .Select(file => file.Value))
        {
            bytes[bytes.Length / 2] ^= 0x10;
        }
    }
}
