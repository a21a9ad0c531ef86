namespace PumpController.Board.Tests;

/// <summary>Files of the checkout that are made from other files.</summary>
internal static class Generated
{
    public const string Command = "UPDATE_BOARD=1 dotnet test tests/Board";

    public static bool Updating => Environment.GetEnvironmentVariable("UPDATE_BOARD") == "1";

    /// <summary>Fails unless the file holds that text, or writes it when updating.</summary>
    public static void Hold(string relative, string text)
    {
        string path = Repository.PathTo(relative);
        text = text.ReplaceLineEndings("\n");
        if (Updating)
        {
            File.WriteAllText(path, text);
        }

        Assert.True(File.ReadAllText(path).ReplaceLineEndings("\n") == text, $"{relative} is out of date. Run: {Command}");
    }
}
