using System.Text.Json;
using PumpController.Design.Catalogue;

namespace PumpController.Cli.Tests;

public sealed class CalcTests
{
    [Fact]
    public async Task Every_method_explains_itself_and_its_example_runs_as_printed()
    {
        string list = (await CliRun.Of("calc")).Output;
        string manual = File.ReadAllText(Repository.PathTo("docs/design-methods.md"));
        foreach (Method method in Methods.All)
        {
            CliRun help = await CliRun.Of("calc", method.Name, "--help");
            string example = help.Output.Split('\n').Single(line => line.StartsWith("  pumpctl calc", StringComparison.Ordinal));
            CliRun run = await CliRun.Of([.. example.Replace("\"", "").Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Skip(1), "--json"]);

            Assert.Contains($"  {method.Name} ", list);
            Assert.Contains($"`{method.Name}`", manual);
            Assert.Contains(method.Formula, help.Output);
            Assert.True(run.ExitCode == 0, $"{example}: {run.Error}");
            JsonElement first = run.Json.GetProperty("results").EnumerateObject().First().Value;
            double found = first.ValueKind switch
            {
                JsonValueKind.Array => first[0].GetDouble(),
                JsonValueKind.Number => first.GetDouble(),
                _ => first.GetBoolean() ? 1 : 0
            };
            Assert.Equal(method.Example.Results[0].Values[0], found, 1e-6 * Math.Abs(found));
        }
    }

    [Theory]
    [InlineData("head_loss", "flow=53l/s", "bore=250mm", "length=2030m", "roughness=0.4mm", "fittings=15%")]
    [InlineData("Head-Loss", "Flow=190,8", "m³/h", "bore=0,25 m", "length=2.03km", "roughness=0,4mm", "fittings=0.15")]
    public async Task Units_are_read_as_people_write_them(params string[] args) =>
        Assert.Equal(12.69, (await CliRun.Of(["calc", .. args, "--json"])).Json.GetProperty("results").GetProperty("head_loss_m").GetDouble(), 0.01);

    [Fact]
    public async Task All_mistakes_come_in_one_run()
    {
        CliRun run = await CliRun.Of("calc", "head_loss", "flow=53", "bor=250mm", "length=1,250m");

        Assert.Equal(2, run.ExitCode);
        Assert.All(["has no unit", "did you mean 'bore'", "decimal comma", "'roughness' is missing"], part => Assert.Contains(part, run.Error));
    }

    [Theory]
    [InlineData("did you mean 'vibert'", "vibbert")]
    [InlineData("did you mean 'vibert'", "vibbert", "--help")]
    [InlineData("bore must be above zero", "velocity", "flow=1l/s", "bore=-3mm")]
    [InlineData("takes one value", "velocity", "flow=1l/s", "flow=2l/s", "bore=3mm")]
    [InlineData("surcharges", "sewer", "flow=500l/s", "bore=250mm", "slope=0.5%", "strickler=70")]
    public async Task What_cannot_be_computed_exits_2_with_its_reason(string reason, params string[] args)
    {
        CliRun run = await CliRun.Of(["calc", .. args]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(reason, run.Error);
    }

    [Fact]
    public async Task Its_own_help_is_the_usual_one() => Assert.Contains("Usage:", (await CliRun.Of("calc", "--help")).Output);
}
