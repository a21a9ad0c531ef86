using System.Globalization;
using System.Text;
using System.Xml.Linq;
using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench;

/// <summary>Bench results as a trace, as JUnit XML and as an HTML report.</summary>
public static class BenchReport
{
    private const int MostEventsShown = 60;

    /// <summary>A row for each sample of one run.</summary>
    public static string Trace(ScenarioResult result)
    {
        IEnumerable<string> pumps = Enumerable.Range(1, result.Plan.Settings.PumpCount).SelectMany(pump => new[] { $"P{pump}_speed", $"P{pump}_valve" });
        IEnumerable<string> inlet = result.Plan.Site.Inlet is null ? [] : ["inlet_valve"];
        var text = new StringBuilder().AppendJoin(',', ["time_s", "main_head_m", "main_flow_m3s", .. pumps, .. inlet]).Append('\n');
        foreach (Sample sample in result.Samples)
        {
            double[] values = [sample.TimeS, Math.Round(sample.HeadM, 4), sample.FlowM3PerS, .. sample.Pumps];
            text.AppendJoin(',', values.Select(value => (Math.Round(value, 7) + 0).ToString("0.#######", CultureInfo.InvariantCulture))).Append('\n');
        }

        return text.ToString();
    }

    public static string JUnit(IReadOnlyList<ScenarioResult> results)
    {
        static XAttribute[] Counts(IEnumerable<ScenarioResult> all) =>
        [
            new("tests", all.Count()),
            new("failures", all.Count(result => result.Outcome == Outcome.Failed)),
            new("skipped", all.Count(result => result.Outcome is Outcome.Skipped or Outcome.Unprotected)),
        ];
        static XElement? Why(ScenarioResult result) => result.Outcome == Outcome.Passed
            ? null
            : new XElement(result.Outcome == Outcome.Failed ? "failure" : "skipped", new XAttribute("message", result.Message));
        static XElement Case(ScenarioResult result) =>
            new("testcase", new XAttribute("classname", result.Plan.Site.Name), new XAttribute("name", result.Scenario.Name), Why(result));

        IEnumerable<XElement> suites = results.GroupBy(result => result.Plan.Site.Name)
            .Select(site => new XElement("testsuite", new XAttribute("name", site.Key), Counts(site), site.Select(Case)));
        return "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n" + new XElement("testsuites", Counts(results), suites);
    }

    public static string Html(string title, IReadOnlyList<ScenarioResult> results, bool simulated) =>
        Html(title, results, simulated, null);

    /// <summary>The same, with a first page that can be signed.</summary>
    public static string Html(string title, IReadOnlyList<ScenarioResult> results, Certificate certificate) =>
        Html(title, results, certificate.BoardFirmware is null, certificate);

    private static string Html(
        string title, IReadOnlyList<ScenarioResult> results, bool simulated, Certificate? certificate)
    {
        int failed = results.Count(result => result.Outcome == Outcome.Failed);
        int apart = results.Count(result => result.Outcome == Outcome.Unprotected);
        string notes = (apart == 0 ? "" : $" {apart} met what the instruments cannot show.")
            + $" The band was judged in {Coverage.Of(results)}.";
        Report report = new Report($"Bench: {title}", Language.English,
            simulated ? "The firmware against a simulated plant" : "A controller on the rig, against a simulated plant")
        {
            HasContents = false,
        }
            .Banner(failed == 0 ? Verdict.Pass : Verdict.Fail,
                $"{results.Count(result => result.Outcome == Outcome.Passed)} passed, {failed} failed.{notes}");
        certificate?.AddTo(report, results);
        report.Table("Scenarios", ["Station", "Scenario", "Result", "Simulated, min", "Pumping judged, %",
                "Exempt from the band after"], results.Select(result => new Cell[]
            {
                result.Plan.Site.Name, result.Scenario.Name, result.Outcome.ToString(), Cell.Number(result.SimulatedS / 60, 0),
                Cell.Number(100 * result.Coverage.BandShare, 0),
                string.Join(", ", result.Scenario.Exemptions.Select(exemption => Spelling.SnakeCase(exemption.ToString()))),
            }));
        foreach (ScenarioResult result in results.Where(result => result.Samples.Count > 0).OrderByDescending(result => result.Outcome == Outcome.Failed))
        {
            Add(report, result);
        }

        return report.ToHtml();
    }

    private static void Add(Report report, ScenarioResult result)
    {
        IReadOnlyList<Sample> samples = result.Samples;
        IEnumerable<Sample> aHundred = samples.Where((_, i) => i % (1 + samples.Count / 100) == 0 || i == samples.Count - 1);
        Verdict verdict = result.Outcome switch
        {
            Outcome.Failed => Verdict.Fail,
            Outcome.Unprotected => Verdict.Warn,
            _ => Verdict.Pass,
        };
        report.Heading($"{result.Plan.Site.Name}: {result.Scenario.Name}")
            .Check(verdict, result.Scenario.About, result.Message)
            .Chart(new Chart("Head and flow", "Time, s", "Head above datum, m") { Height = 260, RightTitle = "Flow, l/s" }
                .Band("Surge band", aHundred.Select(sample => (sample.TimeS, sample.BandLowM, sample.BandHighM)), Ink.Grey)
                .Line("Head", samples.Select(sample => (sample.TimeS, sample.HeadM)), Ink.Blue)
                .Line("Flow", samples.Select(sample => (sample.TimeS, 1000 * sample.FlowM3PerS)), Ink.Orange, onRight: true));
        if (result.Outcome == Outcome.Failed && result.Events.Count > 0)
        {
            static Cell[] Row(EventRecord entry) => [Cell.Number(entry.UptimeMs / 1000.0, 1), Words.Describe(entry, Language.English)];
            report.Table("The last of the journal", ["Uptime, s", "Event"], result.Events.TakeLast(MostEventsShown).Select(Row));
        }
    }
}
