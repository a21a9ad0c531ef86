using System.Text.RegularExpressions;
using NJsonSchema;
using PumpController.Cli.Tests;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using YamlDotNet.Serialization;

namespace PumpController.Project.Tests;

public sealed partial class SchemaTests
{
    [Theory]
    [InlineData("system", "examples", "*.yaml")]
    [InlineData("scenario", "host/Bench/Scenarios/Library", "*.yaml")]
    [InlineData("rig", "hardware", "rig.yaml")]
    public async Task The_schema_takes_the_projects_own_files_and_no_misspelt_key(string format, string folder, string pattern)
    {
        JsonSchema schema = await JsonSchema.FromJsonAsync((await CliRun.Of("schema", format)).Output);

        Assert.All(Directory.GetFiles(Repository.PathTo(folder), pattern),
            file => Assert.Equal("", string.Join('\n', schema.Validate(AsJson(File.ReadAllText(file))))));
        Assert.NotEmpty(schema.Validate(AsJson("formta: 1")));
    }

    [Theory]
    [InlineData("Mains: {m: {From: a, to: b, Length: 9 m, material: Fonte ductile}}", true)]
    [InlineData("mains: {m: {from: a, to: b, length: 9 m, material: Ductile-Iron}}", true)]
    [InlineData("mains: {m: {from: a, to: b, Length: 9 m, allowable pressure: 6 bar}}", true)]
    [InlineData("mains: {m: {from: a, to: b, length: 9 m, material: wood}}", false)]
    [InlineData("mains: {m: {from: a, to: b}}", false)]
    [InlineData("mains: {m: {from: a, to: b, length: 9 m, Wal: 5 mm}}", false)]
    public async Task The_schema_takes_the_spellings_that_the_reader_takes(string mains, bool valid)
    {
        string yaml = $"tanks: {{a: {{floor: 9 m, depth: 2 m}}, b: {{floor: 1 m, depth: 2 m}}}}\n{mains}";
        JsonSchema schema = await JsonSchema.FromJsonAsync(FormatSchema.Of("system", SystemFile.Keys));

        Assert.Equal(valid, Record.Exception(() => SystemFile.Parse("x.yaml", yaml, allowUnsized: true)) is null);
        Assert.Equal(valid, schema.Validate(AsJson(yaml)).Count == 0);
    }

    [Fact]
    public async Task The_tool_carries_every_example_that_its_help_names()
    {
        using var folder = new ScratchFolder();
        string mine = folder.Write("bouira-ra.yaml", "mine");
        string[] Names(string root) => [.. Directory.GetFiles(root, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(root, path)).Order()];

        Assert.Equal(0, (await CliRun.Of("init", "--examples", folder.Root)).ExitCode);

        Assert.Equal(Names(Repository.PathTo("examples")), Names(folder.Root));
        Assert.Equal("mine", await File.ReadAllTextAsync(mine));
    }

    [Fact]
    public async Task The_starter_file_passes_every_check_and_is_never_written_over_another()
    {
        using var folder = new ScratchFolder();
        string path = folder.PathTo("mine.yaml");

        Assert.Equal(0, (await CliRun.Of("init", path)).ExitCode);

        foreach (string command in new[] { "check", "design", "settings" })
        {
            CliRun run = await CliRun.Of(command, path);
            Assert.True(run.ExitCode == 0, run.Output + run.Error);
        }

        Assert.True(File.Exists(folder.PathTo("system.schema.json")));
        await File.WriteAllTextAsync(path, "mine");
        Assert.Equal((2, "mine"), ((await CliRun.Of("init", path)).ExitCode, await File.ReadAllTextAsync(path)));
    }

    [Fact]
    public void The_manual_has_every_key_and_unit()
    {
        Dictionary<string, string> seen = [];
        IEnumerable<string> Rows(IEnumerable<KeyInfo> keys, string path) => keys.SelectMany(key =>
        {
            string name = path + key.Name + (key.Shape == KeyShape.Named ? ".NAME" : "");
            string shape = string.Join('|', key.Children.Select(child => child.Name + child.Meaning));
            bool repeats = key.Children.Count > 0 && !seen.TryAdd(shape, name);
            string value = key switch
            {
                { Dimension: { } dimension } => InWords(dimension),
                { Shape: KeyShape.Table } => "rows",
                { Shape: KeyShape.Flag } => "yes, no",
                _ => string.Join(", ", key.Words),
            };
            string row = $"| `{name}`{(key.Required ? " *" : "")} | {value} | {key.Meaning}{(repeats ? $" Keys as for `{seen[shape]}`." : "")} |\n";
            return repeats ? [row] : Rows(key.Children, name + ".").Prepend(row).ToList();
        });

        Manual.AssertSection("docs/keys.md", "keys", "| Key | Value | Meaning |\n|---|---|---|\n" + string.Concat(Rows(SystemFile.Keys, "")));
        Manual.AssertSection("docs/keys.md", "units", "| Quantity | Units |\n|---|---|\n"
            + string.Concat(Enum.GetValues<Dimension>().Skip(1).Select(dimension => $"| {InWords(dimension)} | {string.Join(", ", Units.Of(dimension))} |\n")));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_somewhere()
    {
        string[] folders = ["docs", "hardware"];
        string[] pages = [Repository.PathTo("README.md"), .. folders.SelectMany(folder => Directory.GetFiles(Repository.PathTo(folder), "*.md"))];

        IEnumerable<string> broken = pages.SelectMany(page => LocalLink().Matches(File.ReadAllText(page))
            .Where(link => !Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)))
            .Select(link => $"{Path.GetFileName(page)}: {link.Groups[1].Value}"));

        Assert.Equal("", string.Join('\n', broken));
    }

    private static string InWords(Dimension dimension) => Spelling.SnakeCase($"{dimension}").Replace('_', ' ');

    private static string AsJson(string yaml) =>
        System.Text.Json.JsonSerializer.Serialize(Plain(new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize(yaml)));

    private static object? Plain(object? node) => node switch
    {
        Dictionary<object, object> map => map.Where(entry => !entry.Key.Equals("<<")).Concat(map.GetValueOrDefault("<<") as Dictionary<object, object> ?? [])
            .DistinctBy(entry => entry.Key).ToDictionary(entry => $"{entry.Key}", entry => Plain(entry.Value)),
        List<object> list => list.ConvertAll(Plain),
        _ => node,
    };

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)[^)]*\)")]
    private static partial Regex LocalLink();
}
