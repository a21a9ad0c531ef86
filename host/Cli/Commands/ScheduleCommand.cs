using System.CommandLine;
using System.Diagnostics;
using PumpController.Design.Scheduling;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

internal sealed class ScheduleCommand : ICliCommand
{
    private const int MostBreaches = 12;

    private static readonly TimeSpan ProgressEvery = TimeSpan.FromSeconds(5);

    private readonly ScheduleArguments _arguments = new();
    private readonly Argument<string> _file = new("FILE") { Description = "An EPANET file (.inp) or a system file." };

    private readonly Option<string> _report =
        new("--report") { Description = "Write a report with levels, prices and pumps.", HelpName = "OUT.html" };

    private readonly Option<string> _export =
        new("--export") { Description = "Write an EPANET file with the schedule in it.", HelpName = "OUT.inp" };

    private readonly Option<string> _language =
        new("--lang") { Description = "The language of the report: en or fr.", DefaultValueFactory = _ => "en" };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl schedule examples/hill-town.inp --max-starts 2 --min-pressure 5m --report day.html --export day.inp",
        "pumpctl schedule examples/tichy-haf-cascade.yaml --tariff 6:00=0.0981 17:00=0.4735 21:00=0.0981 22:30=0.0248",
    ];

    public Command Build()
    {
        var command = new Command("schedule", "Find the cheapest day of pumping that keeps every limit.") { _file };
        foreach (Option option in _arguments.All.Concat([_report, _export, _language]))
        {
            command.Add(option);
        }

        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, Terminal.Of(parsed), cancellation)));
        return command;
    }

    private static (InpFile File, ScheduleProblem Problem, string Currency) Read(string path, Terminal terminal)
    {
        if (InpFile.IsNamedBy(path))
        {
            InpFile file = InpFile.Read(path);
            NetworkCommand.PrintNotes(file.Notes.Concat(file.Islands), terminal.Error);
            return (file, ScheduleProblem.Of(file.Network), "");
        }

        SystemFile system = SystemFile.Read(path);
        if (system.System.Brief.Economics?.Tariff.Bands is [_, _, ..] bands && bands.All(band => band.FromHour is null))
        {
            terminal.Error.WriteLine(
                $"{path}: note: no band of the tariff has a 'from', so they are taken in order from midnight.");
        }

        ScheduleProblem problem = SystemSchedule.Problem(system);
        return (new InpFile(problem.Network), problem, system.System.Brief.Economics?.Currency ?? "");
    }

    private static Action<SearchProgress> ProgressLines(Terminal terminal)
    {
        var sinceLast = Stopwatch.StartNew();
        return progress =>
        {
            if (sinceLast.Elapsed >= ProgressEvery)
            {
                sinceLast.Restart();
                terminal.Error.WriteLine(progress.BestCost is { } cost
                    ? FormattableString.Invariant($"Searched {progress.Done:P0}. The best so far: {cost:0.0}.")
                    : FormattableString.Invariant($"Searched {progress.Done:P0}. No day keeps every limit yet."));
            }
        };
    }

    private static Dictionary<string, object?> Json(PumpingDay day, PumpSchedule? schedule = null) => new()
    {
        ["cost"] = day.Cost,
        ["energy_kwh"] = day.EnergyKWh,
        ["stored_m3"] = day.StoredM3,
        ["breaches"] = day.Breaches.Select(breach =>
            new { Limit = breach.Kind, breach.Element, breach.TimeS, Message = breach.Words.ToString() }),
        ["pumps"] =
            day.Pumps.ToDictionary(pump => pump.Id, pump => Json(pump, schedule?.On.GetValueOrDefault(pump.Id))),
        ["tanks"] = day.Tanks.ToDictionary(tank => tank.Id, tank => new { LevelM = tank.LevelsM }),
    };

    private static Dictionary<string, object> Json(PumpDay pump, IReadOnlyList<bool>? on) => new()
    {
        [on is null ? "run_share" : "on"] = on is null ? pump.RunShares : on.Select(runs => runs ? 1 : 0),
        ["starts"] = pump.Starts,
        ["price_per_kwh"] = pump.PricesPerKWh,
        ["volume_m3"] = pump.VolumeM3,
        ["energy_kwh"] = pump.EnergyKWh,
        ["cost"] = pump.Cost,
    };

    private static Dictionary<string, object?> Json(PumpSchedule schedule) => new(Json(schedule.Planned, schedule))
    {
        ["feasible"] = schedule.Feasible,
        ["start_clock_s"] = schedule.Network.Times.StartClockS,
        ["present"] = Json(schedule.Present),
        ["search"] = new { schedule.Passes, schedule.HoursSimulated, schedule.TimedOut },
    };

    private static void Print(ScheduleReport report, Terminal terminal)
    {
        foreach (NetworkTable table in new[] { report.Pumps(), report.Totals() })
        {
            terminal.Table(
                table.Headings, table.Rows.Select(row => row.Select(cell => cell.Show(Language.English)).ToArray()));
        }
    }

    private int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_file);
        Language language = Language.Named(parsed.GetRequiredValue(_language))
            ?? throw new UsageException("--lang must be en or fr");
        if (parsed.GetValue(_export) is { } export && Path.GetFullPath(export) == Path.GetFullPath(path))
        {
            throw new UsageException("--export would replace the file's own controls: give it a name of its own");
        }

        SearchOptions options = _arguments.Search(parsed) with { Progress = ProgressLines(terminal) };
        (InpFile file, ScheduleProblem problem, string currency) = Read(path, terminal);
        problem = _arguments.Apply(parsed, problem);
        if (!problem.HasPrices)
        {
            terminal.Error.WriteLine(
                $"{path}: note: energy has no price, so the day of least energy is sought. Fix: give --tariff.");
        }

        PumpSchedule schedule = Scheduler.Find(problem, options, cancellation);
        var english = new ScheduleReport(schedule, currency, Language.English);
        terminal.Result(Json(schedule), () => Print(english, terminal));
        terminal.Line(english.Conclusion);
        foreach (Breach breach in schedule.Planned.Breaches.Take(MostBreaches))
        {
            terminal.Line($"FAILED: {breach.Words}.");
        }

        if (schedule.Planned.Breaches.Any(breach => breach.Kind == LimitKind.TankTop))
        {
            terminal.Line("If a valve shuts the inlet of a full tank, give --tanks-may-fill.");
        }

        if (schedule.TimedOut)
        {
            terminal.Line($"The time limit ended the search. To repeat it, give --passes {schedule.Passes} instead.");
        }

        void Write(Option<string> option, Func<string> text)
        {
            if (parsed.GetValue(option) is { } output)
            {
                TextFile.Write(output, text());
                terminal.Line($"Wrote {output}.");
            }
        }

        Write(_export, (file with { Network = schedule.Network }).ToText);
        Write(_report, () => new ScheduleReport(schedule, currency, language).Build(Path.GetFileName(path)).ToHtml());
        return ExitCode.For(schedule.Feasible);
    }
}
