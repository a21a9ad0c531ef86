using System.CommandLine;
using System.Diagnostics;
using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

internal sealed class NetworkCommand : ICliCommand
{
    private const int MostRows = 30;

    private readonly Argument<string> _file = new("FILE") { Description = "An EPANET file (.inp) or a system file." };
    private readonly Option<string> _accuracy =
        new("--accuracy") { Description = "Solve to this accuracy, such as 1e-6, with at least 1,000 trials.", HelpName = "A" };
    private readonly Option<int> _repeat =
        new("--repeat") { Description = "Solve the hydraulics N times, and give the best time.", HelpName = "N", DefaultValueFactory = _ => 1 };
    private readonly Option<string> _duration =
        new("--duration") { Description = "Run for this long, such as 24h. 0 is steady. Default: as in the file.", HelpName = "TIME" };
    private readonly Option<string> _csv = new("--csv") { Description = "Write every node and link at every report time.", HelpName = "OUT.csv" };
    private readonly Option<string> _report = new("--report") { Description = "Write a report with a map and plots.", HelpName = "OUT.html" };
    private readonly Option<string> _export = new("--export") { Description = "Write the network as an EPANET file.", HelpName = "OUT.inp" };
    private readonly Option<string> _language =
        new("--lang") { Description = "The language of the report and the CSV file: en or fr.", DefaultValueFactory = _ => "en" };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl network examples/hill-town.inp --report hill-town.html",
        "pumpctl network examples/hill-town.inp --accuracy 1e-6 --json",
        "pumpctl network examples/bouira-ra.yaml --export bouira-ra.inp",
    ];

    public static void PrintNotes(IEnumerable<InputError> notes, TextWriter writer)
    {
        foreach (InputError note in notes)
        {
            writer.WriteLine($"{note.File}:{note.Line}: note: {note.Cause}. Fix: {note.Fix}.");
        }
    }

    public Command Build()
    {
        var command = new Command("network",
            "Solve a network: steady or over time, with energy and water quality.") { _file, _accuracy, _repeat, _duration, _csv, _report, _export, _language };
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, Terminal.Of(parsed), cancellation)));
        return command;
    }

    /// <summary>Compiling the solver takes longer than most runs, so a toy network has it done on another core while the file is read.</summary>
    private static void CompileSolver() => NetworkSolver.Run(new Network
    {
        Nodes = [new ReservoirNode("R", 0), new JunctionNode("A", 0), new JunctionNode("B", 0) { Demands = [new NodeDemand(0.01)] },
            new TankNode("T", 10, 1, 0, 2, 10)],
        Links = [new PumpLink("P", "R", "A") { PowerW = 2000 }, new PipeLink("1", "A", "T", 100, 0.2, 100),
            new ValveLink("V", "A", "B", 0.1, ValveFunction.PressureReducing, 5)],
        Controls = [new LinkControl(new LinkAction("P", LinkStatus.Closed), ControlTrigger.Above, 1.9, "T")],
        Times = new NetworkTimes { DurationS = 3600 },
    });

    /// <summary>The time is that of the hydraulics alone, so water quality takes a run of its own.</summary>
    private static (NetworkResult Result, double SolveMs) Solve(Network network, int repeat, Action<double> progress, CancellationToken cancellation)
    {
        int runs = repeat + (network.Quality.Kind == QualityKind.None ? 0 : 1);
        (NetworkResult? result, double bestMs) = (null, double.MaxValue);
        for (int run = 0; run < runs; run++)
        {
            // Only the last run's results are wanted, and the others' memory is better freed now than during a timed run.
            result = null;
            GC.Collect();
            long start = Stopwatch.GetTimestamp();
            result = NetworkSolver.Run(network, withQuality: run == repeat, done => progress((run + done) / runs), cancellation);
            bestMs = run < repeat ? Math.Min(bestMs, Stopwatch.GetElapsedTime(start).TotalMilliseconds) : bestMs;
        }

        return (result!, bestMs);
    }

    private static void Print(NetworkResult result, double solveMs, Terminal terminal)
    {
        var tables = new NetworkTables(result, Language.English);
        terminal.Line(FormattableString.Invariant($"{tables.Summary} Solved in {solveMs:0.0} ms."));
        foreach (NetworkTable table in new[] { tables.Nodes(), tables.Links(), tables.Energy() }.Where(table => table.Rows.Count > 0))
        {
            terminal.Line();
            terminal.Line(
                table.Caption + (table.Rows.Count > MostRows ? $" (the first {MostRows} of {table.Rows.Count}; --csv, --json and --report give all)" : ""));
            terminal.Table(table.Headings, table.Rows.Take(MostRows).Select(row => row.Select(cell => cell.Show(Language.English)).ToArray()));
        }

        foreach (NetworkWarning warning in result.Warnings.OrderByDescending(warning => warning.IsFailure).Take(MostRows))
        {
            terminal.Line($"{(warning.IsFailure ? "FAILED" : "Warning")} {warning.Message}.");
        }

        terminal.Line(result.Warnings.Count > MostRows
            ? $"... and {result.Warnings.Count - MostRows} more; --json lists all. {tables.Conclusion}"
            : tables.Conclusion);
    }

    private Network WithOptions(Network network, ParseResult parsed)
    {
        if (parsed.GetValue(_accuracy) is { } accuracy)
        {
            network = network.WithAccuracy(QuantityOption.Parse("--accuracy", accuracy, Dimension.Number));
        }

        if (parsed.GetValue(_duration) is { } duration)
        {
            double durationS = duration == "0" ? 0 : QuantityOption.Parse("--duration", duration, Dimension.Time);
            Require.InRange(durationS, 0, NetworkTimes.MaxDurationS, "--duration in seconds");
            network = network with { Times = network.Times with { DurationS = (long)Math.Round(durationS) } };
        }

        return network;
    }

    private int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_file);
        Language language = Language.Named(parsed.GetRequiredValue(_language)) ?? throw new UsageException("--lang must be en or fr");
        int repeat = (int)Require.InRange(parsed.GetValue(_repeat), 1, 100_000, "--repeat");
        string[] paths = [path, .. new[] { _csv, _report, _export }.Select(parsed.GetValue).OfType<string>()];
        if (Array.Exists(paths, string.IsNullOrWhiteSpace) || paths.DistinctBy(Path.GetFullPath).Count() < paths.Length)
        {
            throw new UsageException("the input and each output need a file name of their own");
        }

        Task compiled = Task.Run(CompileSolver, CancellationToken.None);
        WaterSystem? system = InpFile.IsNamedBy(path) ? null : SystemFile.Read(path).System;
        InpFile file = system is null ? InpFile.Read(path) : new InpFile(SystemNetwork.Of(system));
        PrintNotes(file.Notes.Concat(file.Islands), terminal.Error);
        Network network = WithOptions(file.Network, parsed);
        compiled.Wait(cancellation);
        (NetworkResult result, double solveMs) = terminal.WithProgress("Solving", progress => Solve(network, repeat, progress, cancellation));
        result = system is null ? result : SystemNetwork.Reviewed(system, result);
        void Write(Option<string> option, Func<string> text)
        {
            if (parsed.GetValue(option) is { } output)
            {
                TextFile.Write(output, text());
                terminal.Line($"Wrote {output}.");
            }
        }

        Write(_export, (file with { Network = network }).ToText);
        Write(_csv, () => new NetworkTables(result, language).ToCsv(cancellation));
        Write(_report, () => new NetworkReport(result, language).Build(Path.GetFileName(path)).ToHtml());
        if (terminal.Json)
        {
            new NetworkJson(terminal.Output, result).Write(solveMs, file.Notes, cancellation);
            foreach (NetworkWarning failure in result.Warnings.Where(warning => warning.IsFailure).Take(MostRows))
            {
                terminal.Line($"FAILED {failure.Message}.");
            }
        }
        else
        {
            Print(result, solveMs, terminal);
        }

        return ExitCode.For(result.Acceptable);
    }
}
