using System.CommandLine;
using PumpController.Design;
using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

internal sealed class DesignCommand : ICliCommand
{
    // More passed checks than this would push the failed ones off the screen.
    private const int MostPassesShown = 25;

    private readonly Argument<string> _file =
        new("FILE") { Description = "A system file. A bore, tank volume, pump curve or vessel that it leaves out is sized." };
    private readonly Option<string> _report = new("--report") { Description = "Write the study as one HTML file.", HelpName = "OUT.html" };
    private readonly Option<string> _complete =
        new("--complete") { Description = "Write the system file again with all that was sized.", HelpName = "OUT.yaml" };
    private readonly Option<string> _language =
        new("--lang", "--language") { Description = "The language of the report and the findings. Default en.", HelpName = "en|fr" };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl design examples/study-tichy-haf.yaml --report study.html", "pumpctl design examples/study-blida.yaml --report etude.html --lang fr",
        "pumpctl design examples/new-scheme.yaml --complete sized.yaml",
    ];

    public Command Build()
    {
        var command = new Command("design", "Run the whole study, from demand to protection: size what is left out, and check the rest.")
        {
            _file, _report, _complete, _language,
        };
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command;
    }

    private static StudyResult Study(SystemFile file, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            StudyResult study = terminal.WithProgress("Designing", progress => DesignStudy.Run(file.System, progress, cancellation));
            return study with { Checks = [.. study.Checks, .. CheckSetPoints(file with { System = study.System })] };
        }
        catch (DesignException refusal)
        {
            throw file.Locate(refusal);
        }
    }

    // The study knows nothing of how a station is run, so the file's own levels are checked here, as 'settings' checks them.
    private static IEnumerable<Check> CheckSetPoints(SystemFile file) =>
        from station in file.System.Stations
        let control = file.Controls[station.Name]
        where control is { StartLevelsM: not null, Mode: < ControlMode.Pressure } && file.System.ImportedNetwork is null
        let tank = control.Mode == ControlMode.SuctionLevel ? station.SuctionTank : control.FarTank ?? file.System.MainFrom(station).To
        where file.System.Tanks.Any(known => known.Name == tank)
        let flows = station.HasUnlikePumps
            ? PumpSets.Of(file.System, station).Stages.Select(set => set.FlowM3PerS)
            : Enumerable.Range(1, station.Pumps.Duty).Select(count => SteadyState
                .Solve(file.System,
                    other => other.Name == station.Name ? count : other.Pumps.Duty).StationFlowM3PerS(station.Name))
        from check in StationChecks.OfSetPoints(station, file.System.Tank(tank), [.. flows], control.StartLevelsM!, control.StopLevelsM!)
        select check;

    private static bool IsPrinted(TableEntry table, StudyResult study) => study.Checks.Count == 0
        || table.Key is "towns" or "estates" or "mains" or "stations" or "pump_sets" or "tanks" or "variants" or "channel";

    private static void Print(StudyResult study, Language language, Terminal terminal)
    {
        var words = new StudyReport(language);
        terminal.Line(study.System.Name);
        foreach (TableEntry table in study.Chapters.SelectMany(chapter => chapter.Entries).OfType<TableEntry>()
            .Where(table => IsPrinted(table, study)).DistinctBy(table => table.Key))
        {
            terminal.Table([.. table.Columns.Select(words.Heading)],
                words.Cells(table).Select(row => (IReadOnlyList<string>)[.. row.Select(cell => cell.Show(language))]));
        }

        // Totals and monthly flows stand in no table.
        foreach (Entry entry in study.Chapters.Take(study.Checks.Count == 0 ? 1 : 0).SelectMany(chapter => chapter.Entries))
        {
            if (entry is NoteEntry note)
            {
                terminal.Line(language.Say(note.Text));
            }
            else if (entry is StepEntry { Calculation.Method.Name: "monthly_flow" } step)
            {
                terminal.Line($"{step.Subject}: {language.Number(1000 * step.Calculation["flow"])} l/s");
            }
        }

        foreach (SizedItem item in study.Sized)
        {
            terminal.Line($"{language.Pick("SIZED", "DIM. ")} {words.Kind(item.Kind)} {item.Name}: {language.Say(item.Summary)}");
        }

        bool showPasses = study.Checks.Count(check => check.Verdict == Verdict.Pass) <= MostPassesShown;
        foreach (Check check in study.Checks.Where(check => showPasses || check.Verdict != Verdict.Pass).OrderBy(check => check.Verdict))
        {
            string remedy = check.Remedy is null ? "" : $" {language.Say(check.Remedy)}";
            string mark = check.Verdict switch { Verdict.Pass => "ok", Verdict.Warn => "WARN", _ => "FAIL" };
            terminal.Line($"{mark,-5} {check.Subject}: {language.Say(check.Finding)}{remedy}");
        }

        terminal.Line(words.Conclusion(study));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = Terminal.Of(parsed);
        Language language = Language.Named(parsed.GetValue(_language) ?? "en") ?? throw new UsageException("--lang must be en or fr");
        (string path, string? reportPath, string? completePath) = (parsed.GetRequiredValue(_file), parsed.GetValue(_report), parsed.GetValue(_complete));
        if (InpFile.IsNamedBy(path))
        {
            throw new InputException(path, 1, "this is an EPANET file",
                $"solve it with 'pumpctl network', or write a system file with 'network: {Path.GetFileName(path)}'");
        }

        SystemFile file = SystemFile.Read(path, allowUnsized: true);
        StudyResult study = Study(file, terminal, cancellation);
        string? completed = completePath is null ? null : CompletedFile.TextOf(file, study, completePath);
        if (reportPath is not null)
        {
            TextFile.Write(reportPath, new StudyReport(language).Write(study));
        }

        if (completePath is not null)
        {
            TextFile.Write(completePath, completed!);
        }

        terminal.Result(DesignOutput.Document(study, language), () => Print(study, language, terminal));
        if (study.Sized.Count > 0 && completePath is null)
        {
            terminal.Line(language.Pick("Add --complete OUT.yaml to write the file with these sizes in it.",
                "Ajouter --complete SORTIE.yaml pour écrire le fichier avec ces dimensions."));
        }

        return ExitCode.For(study.Verdict != Verdict.Fail);
    }
}
