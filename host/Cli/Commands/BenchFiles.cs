using PumpController.Bench;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

/// <summary>The files that bench is asked to write. Each is a path, or null.</summary>
internal sealed record BenchFiles(string? Trace, string? JUnit, string? Report)
{
    private const int MostRunsTraced = 10;
    private const int MostRunsPlotted = 300;
    private const int MostFailuresPlotted = 20;
    private const int ScansPerPlotted = 10;

    /// <summary>How often so many runs are sampled. Those that can be repeated are sampled less, and made again where a file needs more.</summary>
    public int SampleEveryScans(int runs, bool canRepeat) =>
        Trace is not null && (runs <= MostRunsTraced || !canRepeat) ? 1 : Report is not null && runs <= MostRunsPlotted ? ScansPerPlotted : 0;

    public void Write(IReadOnlyList<ScenarioResult> results, BenchOptions options, Certificate certificate)
    {
        ScenarioResult Sampled(ScenarioResult result, int everyScans) =>
            BenchRunner.Run(result.Plan, result.Scenario, options with { SampleEveryScans = everyScans });
        if (Trace is not null && results.FirstOrDefault(result => result.SimulatedS > 0) is { } first)
        {
            TextFile.Write(Trace, BenchReport.Trace(options.SampleEveryScans == 1 ? first : Sampled(first, 1)));
        }

        if (JUnit is not null)
        {
            TextFile.Write(JUnit, BenchReport.JUnit(results));
        }

        if (Report is not null)
        {
            bool simulated = options.Controller is null;
            int toPlot = simulated && options.SampleEveryScans == 0 ? MostFailuresPlotted : 0;
            ScenarioResult Plotted(ScenarioResult result) => result.Outcome == Outcome.Failed && toPlot-- > 0 ? Sampled(result, ScansPerPlotted) : result;
            ScenarioResult[] plotted = [.. results.Select(Plotted)];
            TextFile.Write(Report, BenchReport.Html(results[0].Plan.Site.System.Name, plotted, certificate));
        }
    }
}
