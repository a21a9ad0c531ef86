using PumpController.Reports;

namespace PumpController.Cli.Tests;

/// <summary>Results in US units.</summary>
public sealed class UsUnitsTests
{
    [Theory]
    [InlineData("It passes from 63.1 to 126.2 l/s.", "It passes from 1000 to 2000 gpm.")]
    [InlineData("30.48 m, or 6.90 bar, in 5 min", "100.00 ft, or 100.1 psi, in 5 min")]
    [InlineData("P2 holds 3.785 m³ at 2 m/s", "P2 holds 999.9 gal at 6.6 ft/s")]
    [InlineData("une conduite de 304,8 mm", "une conduite de 12,000 in")]
    [InlineData("R500 m and 3 mains", "R500 m and 3 mains")]
    public void A_sentence_has_its_figures_converted_and_nothing_else(string si, string us)
    {
        UsUnits.AreShown = true;
        string shown = UsUnits.Sentence(si);
        UsUnits.AreShown = false;

        Assert.Equal(us, shown);
        Assert.Equal(si, UsUnits.Sentence(si));
    }

    [Fact]
    public async Task Tables_and_reports_are_converted_and_json_is_not()
    {
        using var folder = new ScratchFolder();
        (string file, string report) = (Repository.Example("us-transfer"), folder.PathTo("surge.html"));

        CliRun printed = await CliRun.Of("surge", file, "--event", "trip", "--units", "us", "--report", report);
        CliRun json = await CliRun.Of("surge", file, "--event", "trip", "--units", "us", "--json");

        double flowM3PerS =
            json.Json.GetProperty("mains").GetProperty("rising").GetProperty("flow_initial_m3s").GetDouble();
        double gpm = double.Parse(printed.Output.Split('\n').First(line => line.Contains("rising")).Split(' ', StringSplitOptions.RemoveEmptyEntries)[1], null);
        Assert.Contains("Flow, gpm", printed.Output);
        Assert.Equal(flowM3PerS * 15_850.3, gpm, 2.0);
        Assert.DoesNotMatch(@"\(m\)|l/s|\d m\b", printed.Output + File.ReadAllText(report));
    }
}
