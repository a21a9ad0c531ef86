namespace PumpController.Tests;

/// <summary>Holds the generated parts of the manual, and other generated files, to the code. UPDATE_DOCS=1 rewrites them.</summary>
internal static class Manual
{
    /// <summary>The text between a page's "begin NAME" and "end NAME" comments.</summary>
    public static void AssertSection(string page, string name, string expected)
    {
        string text = File.ReadAllText(Repository.PathTo(page));
        (string begin, string end) = ($"<!-- begin {name} -->\n", $"<!-- end {name} -->");
        int from = text.IndexOf(begin, StringComparison.Ordinal) + begin.Length;
        Assert.True(from >= begin.Length, $"{page} has no section '{name}'.");
        AssertFile(page, text[..from] + expected + text[text.IndexOf(end, from, StringComparison.Ordinal)..]);
    }

    public static void AssertFile(string relative, string expected)
    {
        string path = Repository.PathTo(relative);
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, expected);
        }

        Assert.True(File.Exists(path) && File.ReadAllText(path) == expected, $"{relative} is out of date. Run this test with UPDATE_DOCS=1.");
    }
}
