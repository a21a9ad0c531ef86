using System.CommandLine;
using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

internal sealed class SurgeCommand : ICliCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A system file or an EPANET file." };
    private readonly Option<SurgeEvent?> _event = new("--event")
    {
        Description = "trip: the power fails at full duty. start: the pumps start with their valves open. close: a valve closes in one stroke.",
        HelpName = "trip|start|close|burst|none",
    };

    private readonly Option<Protection?> _size =
        new("--size")
        { Description = "Find the smallest air vessel or the quickest safe stroke.", HelpName = "vessel|stroke" };
    private readonly Option<string> _margin = SurgeArguments.Valued("--margin", "HEAD", "What --size keeps clear of each pressure limit. Default 1m.");
    private readonly Option<string> _dataError =
        SurgeArguments.Valued("--data-error", "SHARE", "How far the data may be out, with the sized vessel still safe. Default 10%.");
    private readonly Option<string> _report = SurgeArguments.Valued("--report", "OUT.html", "Write a report with plots.");
    private readonly Option<string> _trace = SurgeArguments.Valued("--trace", "OUT.csv", "Write heads, flows, speeds and air against time.");
    private readonly Option<string> _language = SurgeArguments.Valued("--lang", "en|fr", "The language of the report and the trace. Default en.");
    private readonly SurgeArguments _arguments = new();

    private enum Protection
    {
        Vessel,
        Stroke,
    }

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl surge examples/bouira-ra.yaml --event trip --report trip.html",
        "pumpctl surge examples/bouira-gravity.yaml --event close --over 60s",
        "pumpctl surge examples/bouira-ra.yaml --size vessel",
        "pumpctl surge examples/hill-town.inp --event burst --at Mill --wave-speed 1100m/s --allowable-pressure 16bar",
    ];

    public Command Build()
    {
        var command = new Command("surge", "Run a water-hammer transient and check its envelopes, or size the protection.")
        {
            _file, _event, _size, _margin, _dataError, _report, _trace, _language,
        };
        _arguments.Options.ToList().ForEach(command.Add);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, Terminal.Of(parsed), cancellation)));
        return command;
    }

    private static WaterSystem Read(string path, Protection? size, Terminal terminal)
    {
        if (InpFile.IsNamedBy(path))
        {
            InpFile inp = InpFile.Read(path);
            NetworkCommand.PrintNotes(inp.Notes, terminal.Error);
            return new WaterSystem { Name = Path.GetFileNameWithoutExtension(path), ImportedNetwork = inp.Network };
        }

        // The vessel that is to be sized need not have a volume yet.
        SystemFile file = SystemFile.Read(path, allowUnsized: true);
        InputException.ThrowIfAny([.. file.Unsized.Where(left => size != Protection.Vessel || !left.Cause.Contains(".air_vessel:", StringComparison.Ordinal))]);
        return file.System;
    }

    // A name typed on the command line may be in another Unicode form than the file's.
    private static string[] AsSpelt(IReadOnlyList<string> names, WaterSystem system)
    {
        IEnumerable<string> known = system.Stations.Select(station => station.Name)
            .Concat(system.Mains.Select(main => main.Name))
            .Concat(system.Junctions.Select(junction => junction.Name))
            .Concat(system.ImportedNetwork?.Nodes.Select(node => node.Id) ?? [])
            .Concat(system.ImportedNetwork?.Links.Select(link => link.Id) ?? []);
        return [.. names.Select(name => NameComparer.Find(name, known) ?? name)];
    }

    private static string TheOne(IEnumerable<string> candidates, IReadOnlyList<string> named, string kind)
    {
        string[] all = [.. candidates];
        return all.Where(name => named.Count == 0 || named.Contains(name, StringComparer.OrdinalIgnoreCase)).ToArray() is [var one] && named.Count <= 1
            ? one
            : throw new UsageException(all.Length == 0 ? $"there is no {kind} in this file" : $"name one {kind} with --at: {string.Join(", ", all)}");
    }

    // A network's pumps that deliver to one junction share a vessel. Any junction may be named, though none is offered.
    private static string VesselPlace(WaterSystem system, IReadOnlyList<string> named)
    {
        string[] stations = [.. system.Stations.Select(station => station.Name)];
        if (system.ImportedNetwork is not { } network || named.Count == 0 && stations.Length > 0)
        {
            return TheOne(stations, named, "station");
        }

        IEnumerable<PumpLink> pumps = network.Links.OfType<PumpLink>();
        string[] offered = [.. stations, .. (named.Count == 0 ? pumps.DistinctBy(pump => pump.To) : pumps).Select(pump => pump.Id)];
        return named is [var name] && !offered.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? network.Nodes.Select(node => node.Id).OrderBy(id => id != name).FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name
            : TheOne(offered, named, "station or pump");
    }

    private static SurgeOutcome Size(WaterSystem system, Protection size, SizingOptions options)
    {
        if (size == Protection.Vessel)
        {
            string station = VesselPlace(system, options.Run.At);
            VesselDesign design = SurgeSizing.Vessel(system, station, options);
            return SurgeOutcome.Of(station, design, SizingAdvice.Of(design, system, station, options));
        }

        string[] onMains = [.. system.Mains.Where(main => main.Valve is not null).Select(main => main.Name)];
        IEnumerable<string> onPumps =
            system.Stations.Where(station => station.DutyPumps.Any(pump => station.GroupOf(pump).Valve is not null)
            && (onMains.Length == 0 || options.Run.At.Count > 0))
            .Select(station => station.Name);
        IEnumerable<string> inNetwork = system.ImportedNetwork?.Links.OfType<ValveLink>().Select(valve => valve.Id) ?? [];
        string name = TheOne([.. onMains, .. onPumps, .. inNetwork], options.Run.At, "valve");
        return SurgeOutcome.Of(name, SurgeSizing.Stroke(system, name, options));
    }

    private int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        Protection? size = parsed.GetValue(_size);
        SurgeEvent surgeEvent = ChooseEvent(parsed, size);
        Language language = Language.Named(parsed.GetValue(_language) ?? "en") ?? throw new UsageException("--lang must be en or fr");
        SurgeOptions options = _arguments.ReadOptions(parsed, surgeEvent, size is not null) with { Cancellation = cancellation };
        SizingOptions sizing = ReadSizing(parsed, size);
        WaterSystem system = _arguments.Rate(Read(parsed.GetRequiredValue(_file), size, terminal), parsed);
        system = _arguments.SwitchOn(system, parsed, surgeEvent);
        options = options with { At = AsSpelt(options.At, system), Watch = AsSpelt(options.Watch, system) };
        SurgeOutcome outcome = terminal.WithProgress(size is null ? "Running" : "Sizing", progress => size is null
            ? new SurgeOutcome(SurgeStudy.Run(system, surgeEvent, options with { Progress = progress }))
            : Size(system, size.Value, sizing with { Run = options with { Progress = progress } }));
        if (parsed.GetValue(_report) is { } reportPath)
        {
            string? findings = size is null ? null : string.Join('\n', outcome.Findings.Select(language.Say));
            TextFile.Write(reportPath, SurgeReport.Write(system.Name, surgeEvent, outcome.Result, language, findings));
        }

        if (parsed.GetValue(_trace) is { } tracePath)
        {
            TextFile.Write(tracePath, SurgeReport.TraceCsv(outcome.Result, language));
        }

        terminal.Result(SurgeOutput.Document(outcome, surgeEvent, system.Stations.Select(station => station.Name)), () => SurgeOutput.Print(outcome, terminal));
        return ExitCode.For(outcome.IsAcceptable);
    }

    private SizingOptions ReadSizing(ParseResult parsed, Protection? size)
    {
        var usual = new SizingOptions();
        double? dataError = SurgeArguments.Read(parsed, _dataError, Dimension.Fraction);
        return dataError is not null && size != Protection.Vessel
            ? throw new UsageException("--data-error applies only with --size vessel")
            : usual with { MarginM = SurgeArguments.Read(parsed, _margin, Dimension.Head) ?? usual.MarginM, DataError = dataError ?? usual.DataError };
    }

    private SurgeEvent ChooseEvent(ParseResult parsed, Protection? size)
    {
        SurgeEvent? sized = size switch { Protection.Vessel => SurgeEvent.Trip, Protection.Stroke => SurgeEvent.Close, _ => null };
        return (parsed.GetValue(_event) ?? sized) switch
        {
            not { } => throw new UsageException("say what happens, with --event trip, start, close or burst, or what to size, with --size vessel or stroke"),
            { } chosen when !Enum.IsDefined(chosen) => throw new UsageException("--event must be trip, start, close, burst or none"),
            _ when size is not null && sized is null => throw new UsageException("--size must be vessel or stroke"),
            _ when size is null && parsed.GetValue(_margin) is not null => throw new UsageException("--margin applies only with --size"),
            { } chosen when (sized ?? chosen) != chosen =>
                throw new UsageException("a vessel is sized for a trip and a stroke for a close, so leave --event out"),
            { } chosen => chosen,
        };
    }
}
