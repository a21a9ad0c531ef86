using System.Text.RegularExpressions;

namespace PumpController.Project.Tests;

/// <summary>Every command of a pumpctl and every flag, read from its own help.</summary>
internal static partial class CommandSurface
{
    /// <param name="run">Gives the output for some arguments.</param>
    public static async Task<List<string>> OfAsync(Func<string[], Task<string>> run, params string[] command)
    {
        string help = (await run([.. command, "--help"])).Split("Examples:")[0];
        string name = string.Join(' ', command.Prepend("pumpctl"));
        List<string> lines = [name, .. Flag().Matches(help).Select(match => $"{name} {match.Groups[1].Value}")];
        foreach (Match verb in CommandName().Matches(help.Split("Commands:").ElementAtOrDefault(1) ?? ""))
        {
            lines.AddRange(await OfAsync(run, [.. command, verb.Groups[1].Value]));
        }

        return lines;
    }

    [GeneratedRegex(@"^  ([a-z][a-z-]*)", RegexOptions.Multiline)]
    public static partial Regex CommandName();

    [GeneratedRegex(@"^  (?:-\S+, )*(--[a-z-]+)", RegexOptions.Multiline)]
    public static partial Regex Flag();
}
