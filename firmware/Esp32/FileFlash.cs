using System.IO;
using PumpController.Control.Storage;

namespace PumpController.Esp32;

/// <summary>Files on the internal littlefs drive, which commits a file only when it is closed.</summary>
internal sealed class FileFlash : IFlash
{
    private const string Drive = "I:\\";

    public byte[]? Read(string name) => File.Exists(Drive + name) ? File.ReadAllBytes(Drive + name) : null;

    public void Write(string name, byte[] bytes)
    {
        using var file = new FileStream(Drive + name, FileMode.Create, FileAccess.Write);
        file.Write(bytes, 0, bytes.Length);
    }
}
