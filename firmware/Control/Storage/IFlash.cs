namespace PumpController.Control.Storage;

/// <summary>Named files in flash. A write may be cut short by a power failure, and either call may throw.</summary>
public interface IFlash
{
    /// <summary>The file's bytes, or null if there is none.</summary>
    byte[]? Read(string name);

    /// <summary>Replaces the file, and closes it before returning.</summary>
    void Write(string name, byte[] bytes);
}
