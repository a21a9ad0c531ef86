namespace PumpController.Tests;

/// <summary>A temporary folder that goes when the test ends.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("pumpctl-test-").FullName;

    public string PathTo(string name) => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathTo(name), text);
        return PathTo(name);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
