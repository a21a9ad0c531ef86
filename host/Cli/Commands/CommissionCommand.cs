using System.CommandLine;
using PumpController.Bench;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;
using PumpController.Server;
using PumpController.Server.Commissioning;

namespace PumpController.Cli.Commands;

internal sealed class CommissionCommand : ICliCommand
{
    private readonly SiteOptions _sites = new();
    private readonly Option<string> _plant = new("--plant")
    {
        Description = "Rehearse, unattended, on a simulated plant built as this system file says.",
        HelpName = "AS_BUILT.yaml",
    };
    private readonly Option<string[]> _mishaps = new("--fault")
    {
        Description = $"Also give the rehearsed plant a fault: {string.Join(", ", MishapNames.Keys)}.",
        HelpName = "NAME",
    };
    private readonly Option<int> _seed = new("--seed")
    {
        Description = "The seed of the rehearsal's sensor noise.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> _language = new("--lang")
    {
        Description = "The language of the questions and the report: en or fr.",
        HelpName = "en|fr",
        DefaultValueFactory = _ => "en",
    };
    private readonly Option<string> _tolerance = new("--tolerance")
    {
        Description = "By how much a pump's head may miss its catalogue curve, in percent.",
        HelpName = "PERCENT",
        DefaultValueFactory = _ => "5",
    };
    private readonly Option<string> _folder = new("--out")
    {
        Description = "The folder for the as-built file, the report and the logbook. Default: that of FILE.",
        HelpName = "DIR",
    };
    private readonly Option<bool> _restart = new("--restart") { Description = "Begin again instead of resuming. The old logbook is kept under another name." };
    private readonly Option<int?> _port = HostArguments.Port("--port", "The port of the host's pages meanwhile; 0 for any. Default 8080.");
    private readonly Option<int?> _mqttPort = HostArguments.Port("--mqtt-port", "The port that the station connects to. Default 1883, or 8883 with TLS.");
    private readonly Option<string> _data = HostArguments.Data();

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl commission examples/bouira-ra.yaml --plant examples/bouira-ra.yaml --out rehearsal",
        "pumpctl commission examples/bouira-ra.yaml --plant examples/bouira-ra.yaml --out rehearsal --fault reversed-motor --json",
        "pumpctl commission examples/chlef-sr4-sr5.yaml --station SR4 --lang fr",
    ];

    private static Dictionary<string, Mishap> MishapNames =>
        Enum.GetValues<Mishap>().ToDictionary(mishap => Spelling.SnakeCase(mishap.ToString()).Replace('_', '-'));

    public Command Build()
    {
        var command = new Command("commission", "Test a station in the field, measure it as built and correct its settings.")
        {
            _sites.File, _sites.Station, _plant, _mishaps, _seed, _language, _tolerance, _folder, _restart, _port, _mqttPort, _data,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static Mishap MishapNamed(string name) => MishapNames.TryGetValue(Spelling.Fold(name).Replace('_', '-'), out Mishap mishap)
        ? mishap
        : throw new UsageException($"there is no fault '{name}': {Spelling.Offer(name, MishapNames.Keys)}");

    internal static StationSite Counterpart(SystemFile plant, StationSite design)
    {
        StationSite? site = StationSite.Names(plant.System).Contains(design.Name) ? StationSite.Of(plant, design.Name) : null;
        static object Panel(StationSite site) => (site.Inlet is null, string.Concat(
            from pump in Enumerable.Range(0, site.PumpCount)
            let pumps = site.Station!.GroupOf(pump)
            select (pumps.Pumps.Starter, pumps.Valve is null)));
        return site is not null && Panel(site).Equals(Panel(design))
            ? site
            : throw new InputException(plant.Path, 1,
                $"this plant has no '{design.Name}' with the design's number of pumps, starters and valves, so the design's panel could not be wired to it",
                "copy the design, and change only values");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = Terminal.Of(parsed);
        Language language = Language.Named(parsed.GetRequiredValue(_language)) ?? throw new UsageException("--lang must be en or fr");
        var options = new CommissioningOptions
        {
            Rehearsal = parsed.GetValue(_plant) is not null,
            Tolerance = TerminalTechnician.Number(parsed.GetRequiredValue(_tolerance), "%") is > 0 and <= 50 and double percent
                ? percent / 100
                : throw new UsageException("--tolerance must be a percentage above 0 and at most 50"),
        };
        Mishap[] mishaps = [.. (parsed.GetValue(_mishaps) ?? []).Select(MishapNamed)];
        if (mishaps.Length > 0 && !options.Rehearsal)
        {
            throw new UsageException("--fault is for a rehearsal: add --plant");
        }

        SystemFile file = SystemFile.Read(parsed.GetRequiredValue(_sites.File));
        IReadOnlyList<string> names = parsed.GetValue(_sites.Station) is { } one ? [StationSite.Of(file, one).Name] : StationSite.Names(file.System);
        if (names.Count == 0 || names.Count > 1 && !options.Rehearsal)
        {
            throw new UsageException(names.Count == 0
                ? $"{file.Path} has no station to commission"
                : $"name the station with --station: {string.Join(", ", names)}");
        }

        string? folder = parsed.GetValue(_folder) switch
        {
            null => null,
            var named when named.Trim() == "" => throw new UsageException("--out needs a folder"),
            var named => Directory.CreateDirectory(named).FullName,
        };
        var papers = new Papers(file, folder, options.Rehearsal);
        var technician = new TerminalTechnician(terminal, language, Console.In);
        IReadOnlyList<Commissioned> results = options.Rehearsal
            ? Rehearse(file, SystemFile.Read(parsed.GetRequiredValue(_plant)), names, mishaps, parsed.GetValue(_seed), technician, options, cancellation)
            : [await VisitAsync(parsed, file, names[0], technician, papers, options, cancellation)];
        return new CommissionOutput(terminal, language, papers).Finish(results);
    }

    private static List<Commissioned> Rehearse(
        SystemFile file, SystemFile plant, IReadOnlyList<string> names, Mishap[] mishaps, int seed,
        TerminalTechnician onlooker, CommissioningOptions options, CancellationToken cancellation)
    {
        StationSite[] built = [.. names.Select(name => Counterpart(plant, StationSite.Of(file, name)))];
        bool IsImpossible(Mishap mishap) => mishaps.Contains(mishap) && !built.Any(site => Rehearsal.CanHave(site, mishap));
        if (MishapNames.FirstOrDefault(fault => IsImpossible(fault.Value)).Key is { } impossible)
        {
            throw new UsageException($"no station of {plant.Path} has the equipment for the fault '{impossible}'");
        }

        List<Commissioned> results = [];
        foreach (StationSite site in built)
        {
            // Each station starts from the file that the one before it left, so that one as-built file holds them all.
            onlooker.Station(site.Name);
            StationPlan designed = StationPlan.Derive(StationSite.Of(file, site.Name), cancellation: cancellation);
            var rehearsal = new Rehearsal(designed, site, mishaps, seed) { Technician = { Onlooker = onlooker } };
            results.Add(rehearsal.Commission(file, Logbook.Begin(file, site.Name), options, cancellation));
            file = results[^1].File ?? file;
        }

        return results;
    }

    private async Task<Commissioned> VisitAsync(
        ParseResult parsed, SystemFile file, string name, TerminalTechnician technician,
        Papers papers, CommissioningOptions options, CancellationToken cancellation)
    {
        Logbook book = papers.Open(name, parsed.GetValue(_restart));
        HostOptions hosting = HostFile.Read(parsed.GetRequiredValue(_data));
        hosting = hosting with { Port = parsed.GetValue(_port) ?? hosting.Port, MqttPort = parsed.GetValue(_mqttPort) ?? hosting.MqttPort };
        await using PumpHost host = await PumpHost.StartAsync(file, hosting);
        technician.Station(name);
        technician.Welcome(host.Broker.ToString(), papers.LogbookPath(name), book.Done.Count);
        try
        {
            Commissioned Work() => host.Core.Commissioning.Run(technician, papers, book, options, cancellation);
            return await Task.Factory.StartNew(Work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (OperationCanceledException)
        {
            // The order to stop needs a moment to leave before the broker closes.
            await Task.Delay(500, CancellationToken.None);
            technician.Farewell();
            throw;
        }
    }
}
