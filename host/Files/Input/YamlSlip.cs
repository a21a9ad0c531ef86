using System.Text.RegularExpressions;
using YamlDotNet.Core;

namespace PumpController.Files.Input;

/// <summary>Puts the YAML parser's complaint in the words of someone who has never written YAML.</summary>
internal static partial class YamlSlip
{
    public static InputError Explain(string file, string text, int line, Exception complaint)
    {
        string[] lines = text.Split('\n');

        // The parser blames the start of whatever a tab has broken.
        int tabbed = Array.FindIndex(lines, row => row.TrimStart(' ').StartsWith('\t'));
        if (tabbed >= 0 && complaint.Message.Contains(" tab", StringComparison.Ordinal))
        {
            return new(file, tabbed + 1, "this is not valid YAML: the line is indented with a tab", "indent with spaces, not tabs");
        }

        string blamed = (lines.ElementAtOrDefault(line - 1) ?? "").Split(" #")[0];
        (string cause, string fix) = blamed switch
        {
            _ when complaint.Message.Contains("escape", StringComparison.Ordinal) || complaint.Message.Contains("hexadecimal", StringComparison.Ordinal) =>
                ("a backslash in double quotes has a meaning of its own", "write the path with / instead, or in single quotes"),
            _ when NoSpace().Match(blamed) is { Success: true } key => ($"there is no space after '{key.Groups[1]}:'", "put one after the colon"),
            _ when EqualsSign().Match(blamed) is { Success: true } key => ($"'{key.Groups[1]}' is followed by =", $"write it as {key.Groups[1]}: value"),
            _ when Semicolon().IsMatch(blamed) => ("a semicolon stands between two keys", "separate them with a comma and a space"),
            _ when SecondColon().IsMatch(blamed) => ("the value has a colon in it", "put the value in double quotes, or give each key its own line"),
            _ => (complaint is YamlException ? complaint.Message.TrimEnd('.') : "a bracket or a quote is not closed",
                "line it up with the keys beside it, and check its brackets and quotes"),
        };
        return new(file, line, $"this is not valid YAML: {cause}", fix);
    }

    [GeneratedRegex(@"^[ -]*(\w{1,40}):\S")]
    private static partial Regex NoSpace();

    [GeneratedRegex(@"^[ -]*(\w{1,40}) *=")]
    private static partial Regex EqualsSign();

    [GeneratedRegex(@"; *\w{1,40} ?: ")]
    private static partial Regex Semicolon();

    [GeneratedRegex(@"^[^:{\[]+: [^:{\['""]+: ")]
    private static partial Regex SecondColon();
}
