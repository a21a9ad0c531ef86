using PumpController.Control.Storage;

namespace PumpController.Simulation;

/// <summary>A simulated board's flash, as the files of a folder, so that it outlasts the simulation.</summary>
internal sealed class FolderFlash(string folder) : IFlash
{
    public byte[]? Read(string name) => File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : null;

    public void Write(string name, byte[] bytes) => File.WriteAllBytes(PathOf(name), bytes);

    private string PathOf(string name) => Path.Combine(folder, name);
}
