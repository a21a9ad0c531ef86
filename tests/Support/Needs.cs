namespace PumpController.Tests;

/// <summary>What a [SkippableFact] needs beyond the SDK. Without it the test skips, or fails in CI.</summary>
internal static class Needs
{
    private static bool InCi => Environment.GetEnvironmentVariable("CI") == "true";

    public static void That(bool present, string what)
    {
        Assert.False(InCi && !present, $"CI must provide {what}.");
        Skip.IfNot(present, $"Needs {what}.");
    }

    /// <summary>The full path of a program on PATH, or in one of the other folders given.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        string? found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(otherFolders)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        That(found is not null, name);
        return found!;
    }

    /// <summary>A public test file from the reference folder beside the checkout. Its licence keeps it out of the project.</summary>
    public static string ReferenceFile(string relative)
    {
        string path = Repository.PathTo($"../shared/{relative}");
        Skip.IfNot(Path.Exists(path), $"Needs the reference file ../shared/{relative}.");
        return path;
    }

    /// <summary>The folder of an npm package listed in tests/npm/package.json and installed there.</summary>
    public static string NpmPackage(string name)
    {
        Program("node");
        string path = Repository.PathTo($"tests/npm/node_modules/{name}");
        That(Directory.Exists(path), $"the npm package {name} (run npm ci in tests/npm)");
        return path;
    }
}
