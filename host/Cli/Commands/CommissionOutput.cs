using PumpController.Bench.Wording;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;
using PumpController.Server.Commissioning;

namespace PumpController.Cli.Commands;

/// <summary>Writes commissioning's files, and prints what it found whether or not they could be written.</summary>
internal sealed class CommissionOutput(Terminal terminal, Language language, Papers papers)
{
    private readonly List<string> _unwritten = [];

    public int Finish(IReadOnlyList<Commissioned> results)
    {
        SystemFile? asBuilt = results.Select(result => result.File).LastOrDefault(file => file is not null);
        string? asBuiltPath = asBuilt is null ? null : Try(() => papers.WriteAsBuilt(asBuilt));
        string? Logbook(Commissioned result) => result.Options.Rehearsal ? Try(() => papers.WriteLogbook(result.Book)) : papers.LogbookPath(result.Design.Name);
        Dictionary<string, (string? Report, string? Logbook)> written =
            results.ToDictionary(result => result.Design.Name, result => (Try(() => papers.WriteReport(result, language)), Logbook(result)));
        bool accepted = results.All(result => result.Accepted);
        terminal.Result(
            new
            {
                Ok = accepted,
                results[0].Options.Rehearsal,
                AsBuiltFile = asBuiltPath,
                Mains =
                    results.SelectMany(result => (result.Found.Site.Hydraulics?.Path ?? [result.Found.Site.Main]).Select(main => (result.Found, Main: main)))
                    .DistinctBy(each => each.Main.Name).ToDictionary(each => each.Main.Name, each => Describe(each.Found, each.Main)),
                Stations = results.ToDictionary(result => result.Design.Name, result => Station(result, written[result.Design.Name])),
                Unwritten = _unwritten,
            },
            () =>
            {
                results.ToList().ForEach(result => Print(result, written[result.Design.Name].Report));
                terminal.Line(asBuiltPath is null ? "" : language.Pick("As-built file: ", "Fichier conforme à l’exécution : ") + asBuiltPath);
            });
        foreach (string path in _unwritten)
        {
            terminal.Error.WriteLine($"pumpctl: {path} could not be written. Name another folder with --out.");
        }

        return ExitCode.For(accepted);
    }

    // The mains of one path are scaled together, so they share their relative uncertainty.
    private static object Describe(AsBuilt found, Main main)
    {
        double lossM = Estimator.LossM(found.Site, main);
        static double? Share(Estimate estimate) => estimate.Value == 0 ? null : estimate.Uncertainty / estimate.Value;
        return new
        {
            WaveSpeedMs = main.WaveSpeedMPerS,
            WaveSpeedUncertaintyMs = main.WaveSpeedMPerS * Share(found.WaveSpeedMPerS),
            WaveSpeedMeasured = found.WaveSpeedMPerS.Measured,
            HeadLossM = lossM,
            HeadLossUncertaintyM = lossM * Share(found.HeadLossM),
            main.BoreM,
            BoreUncertaintyM = main.BoreM * Share(found.BoreM),
            main.RoughnessM,
        };
    }

    private Dictionary<string, object?> Station(Commissioned result, (string? Report, string? Logbook) written)
    {
        Dictionary<string, object?> station = new() { ["ok"] = result.Accepted };
        void Add(string name, string unit, Estimate? estimate) =>
            (station[$"{name}_{unit}"], station[$"{name}_uncertainty_{unit}"]) = (estimate?.Value, estimate?.Uncertainty);
        AsBuilt found = result.Found;
        Add("shutoff_head", "m", found.ShutoffHeadM);
        Add("air", "m3", found.AirM3);
        Add("duty_flow", "m3s", found.DutyFlowM3PerS);
        Add("valve_stroke", "s", found.ValveStrokeS);
        Add("valve_loss", "k", found.ValveLoss);
        station["pump_curve"] = found.Site.Station?.Pumps.Curve.Points.Select(point => new { FlowM3s = point.FlowM3PerS, point.HeadM });
        if (found.Site.Station is { HasUnlikePumps: true } unlike)
        {
            station["pumps"] = Enumerable.Range(0, unlike.Pumps.Count).ToDictionary(Words.PumpName, pump => new
            {
                ShutoffHeadM = found.Of(pump).ShutoffHeadM.Value,
                ValveStrokeS = found.Of(pump).ValveStrokeS?.Value,
                PumpCurve = unlike.GroupOf(pump).Pumps.Curve.Points.Select(point => new { FlowM3s = point.FlowM3PerS, point.HeadM }),
            });
        }

        station["firmware"] = result.Firmware;
        station["settings_hash"] = $"{result.SettingsHash:x8}";
        station["settings_installed"] = result.Installed;
        station["settings_changes"] = result.Changes;
        station["defects"] = result.Book.Findings.Select(finding => finding.Defect).Where(defect => defect != Defect.None).Distinct();
        station["checks"] = result.Book.Findings.Select(finding => new
        {
            Step = finding.Stage,
            finding.Verdict,
            Subject = finding.Subject.Text(language),
            Finding = finding.Text.Text(language),
            Remedy = finding.Remedy.Text(language),
        });
        (station["report"], station["logbook"]) = written;
        return station;
    }

    private void Print(Commissioned result, string? report)
    {
        terminal.Line();
        terminal.Line($"{result.Design.Name}: {AcceptanceReport.Conclusion(result).Text(language)}");
        terminal.Table(EstimateLine.Headings(language), EstimateLine.Of(result.Found).Select(line => line.Cells(language)));
        if (result.Options.Rehearsal && result.Changes.Count > 0)
        {
            TerminalTechnician.PrintChanges(terminal, language, result.Changes);
        }

        if (result.Accepted && !result.Options.Rehearsal)
        {
            terminal.Line(Procedure.BackInService.Text(language));
        }

        terminal.Line(report is null ? "" : language.Pick("Report: ", "Procès-verbal : ") + report);
    }

    private string? Try(Func<string> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            _unwritten.Add((error as InputException)?.Errors[0].File ?? error.Message);
            return null;
        }
    }
}
