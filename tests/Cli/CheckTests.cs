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

        // The borehole's curve has only two points, on purpose.
        Assert.Matches(name == "village-borehole" ? @"^.*warning.*parabola.*\s+Fix.*\s*\z" : @"^\z", run.Error);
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
        Assert.Contains("write '3400 m' or '3.4 m'", run.Error);
        Assert.Equal(3, run.Error.Split("Fix:").Length - 1);
    }

    [Theory]
    [InlineData("tests/Project/samples/0.1/scenario.yaml", "Scenarios: 1")]
    [InlineData("tests/Project/samples/0.1/rig.yaml", "Modules: 7")]
    public async Task Scenario_and_rig_files_are_checked_too(string path, string count) =>
        Assert.Contains($"no errors. {count}", (await CliRun.Of("check", Repository.PathTo(path))).Output);

    [Fact]
    public async Task A_guess_at_the_code_page_is_told_once_on_standard_error_and_in_the_document()
    {
        using var folder = new ScratchFolder();
        await File.WriteAllBytesAsync(folder.PathTo("x.yaml"), [.. "name: "u8, 0xD3, 0xCF]);

        CliRun run = await CliRun.Of("check", folder.PathTo("x.yaml"), "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith($"{folder.PathTo("x.yaml")}:1: warning: ", run.Error);
        Assert.Contains("'سد'", Assert.Single(run.Json.GetProperty("warnings").EnumerateArray()).GetProperty("cause").GetString());
    }

    [Theory]
    [InlineData("bench", "--trace")]
    [InlineData("network", "--csv")]
    [InlineData("surge", "--report")]
    public async Task No_command_writes_over_the_file_that_it_reads(string command, string option)
    {
        using var folder = new ScratchFolder();
        string text = await File.ReadAllTextAsync(Repository.Example("bouira-ra"));
        string path = folder.Write("system.yaml", text);

        CliRun run = await CliRun.Of(command, path, option, path);

        Assert.Contains("would overwrite", run.Error);
        Assert.Equal((2, text), (run.ExitCode, await File.ReadAllTextAsync(path)));
    }

    [Theory]
    [InlineData("Required argument missing", "check")]
    [InlineData("no such file", "check", "absent.yaml")]
    [InlineData("did you mean 'check'", "chekc", "file.yaml")]
    [InlineData("did you mean '--report'", "design", "file.yaml", "--raport", "out.html")]
    public async Task Bad_usage_exits_2_and_says_why(string why, params string[] args)
    {
        CliRun run = await CliRun.Of(args);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(why, run.Error);
    }
}
