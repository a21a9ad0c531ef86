namespace PumpController.Tests;

/// <summary>Finds files of the checkout from a running test.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathTo(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string Example(string name) => PathTo($"examples/{name}.yaml");

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "PumpController.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException("The tests must run from inside the checkout.");
    }
}
