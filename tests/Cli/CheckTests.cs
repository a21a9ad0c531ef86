namespace PumpController.Cli.Tests;

public sealed class CheckTests
{
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathTo("examples"), "*.yaml").Select(Path.GetFileNameWithoutExtension).OfType<string>()];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_reads_without_error(string name)
    {
        CliRun run = await CliRun.Of("check", Repository.Example(name), "--json");

        Assert.Equal("", run.Error);
        Assert.True(run.Json.GetProperty("ok").GetBoolean());
    }

    [Fact]
    public async Task All_mistakes_come_in_one_run_each_with_its_line()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("typos.yaml", File.ReadAllText(Repository.Example("bouira-ra"))
            .Replace("level: 2.8 m", "level: 2,8 m").Replace("roughness:", "roughnes:").Replace("length: 3400 m", "length: 3,400 m"));

        CliRun run = await CliRun.Of("check", path);

        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"{path}:7: ", run.Error);
        Assert.Contains("write 2.8 m", run.Error);
        Assert.Contains("did you mean 'roughness'", run.Error);
        Assert.Contains("write '3400 m' or '3.400 m'", run.Error);
        Assert.Equal(3, run.Error.Split("Fix:").Length - 1);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("check", "absent.yaml")]
    [InlineData("chekc", "file.yaml")]
    public async Task Bad_usage_exits_2(params string[] args) => Assert.Equal(2, (await CliRun.Of(args)).ExitCode);
}
