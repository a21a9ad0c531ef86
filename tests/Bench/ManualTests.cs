using System.Text.RegularExpressions;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

public sealed partial class ManualTests
{
    [Fact]
    public void The_manual_has_every_setting_with_its_meaning()
    {
        Dictionary<string, string> meanings = Directory
            .GetFiles(Repository.PathTo("shared/Protocol/Settings"), "StationSettings*.cs")
            .SelectMany(path => DocumentedField().Matches(File.ReadAllText(path)))
            .ToDictionary(match => Spelling.SnakeCase(match.Groups[2].Value), match => match.Groups[1].Value);

        Manual.AssertSection("docs/settings.md", "settings", "| Setting | Meaning |\n|---|---|\n"
            + string.Concat(StationPlan.List(new StationSettings()).Select(line => $"| `{line.Name}` | {meanings[line.Name]} |\n")));
    }

    [Fact]
    public void The_manual_has_every_word_of_a_scenario()
    {
        string page = File.ReadAllText(Repository.PathTo("docs/bench.md"));

        IEnumerable<string> words = new[] { typeof(Act), typeof(Sign), typeof(Exemption), typeof(Need) }.SelectMany(Enum.GetNames).Select(Spelling.SnakeCase);

        Assert.Equal("", string.Join(", ", words.Where(word => !page.Contains($"`{word}`"))));
    }

    [GeneratedRegex(@"<summary>(.+)</summary>\n    public \S+ (\w+)")]
    private static partial Regex DocumentedField();
}
