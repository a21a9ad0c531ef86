using System.Reflection;
using PublicApiGenerator;
using PumpController.Cli.Tests;

namespace PumpController.Project.Tests;

/// <summary>What users can call today is recorded in api/, so that a review shows each change to it.</summary>
public sealed class PublicSurfaceTests
{
    [Theory]
    [InlineData("Protocol")]
    [InlineData("Control")]
    [InlineData("Design")]
    [InlineData("Files")]
    [InlineData("Reports")]
    [InlineData("Stations")]
    [InlineData("Simulation")]
    [InlineData("Settings")]
    [InlineData("Bench")]
    [InlineData("Flashing")]
    [InlineData("Server")]
    public void A_librarys_public_API_is_as_recorded(string project) => Manual.AssertFile(
        $"tests/Project/api/{project}.txt", Assembly.Load($"PumpController.{project}").GeneratePublicApi(new ApiGeneratorOptions { IncludeAssemblyAttributes = false }).ReplaceLineEndings("\n") + "\n");

    [Fact]
    public async Task The_commands_and_their_flags_are_as_recorded_and_each_has_an_example()
    {
        List<string> lines = [];
        foreach (string command in CommandSurface.CommandName()
            .Matches((await CliRun.Of("--help")).Output.Split("Commands:")[1].Split("Examples:")[0])
            .Select(match => match.Groups[1].Value))
        {
            string help = (await CliRun.Of(command, "--help")).Output;
            Assert.Contains($"  pumpctl {command}", help.Split("Examples:")[1]);
            lines.AddRange(CommandSurface.Flag().Matches(help.Split("Examples:")[0])
                .Select(match => $"{command} {match.Groups[1].Value}\n"));
        }

        Manual.AssertFile("tests/Project/api/pumpctl.txt", string.Concat(lines));
    }
}
