using System.CommandLine;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Server;
using PumpController.Server.Simulated;

namespace PumpController.Cli.Commands;

internal sealed class SimulateCommand : ICliCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "The system file that the host was given." };
    private readonly Option<string> _data = HostArguments.Data();
    private readonly Option<int?> _mqttPort =
        HostArguments.Port("--mqtt-port", "The broker's port. Default: the one that the host uses.");
    private readonly Option<string> _speed = HostArguments.Speed();
    private readonly Option<string> _plant = new("--plant")
    {
        Description = "The water as it really is. FILE then gives only the settings.",
        HelpName = "TRUE.yaml",
    };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl simulate examples/bouira-ra.yaml",
        "pumpctl simulate examples/tichy-haf-cascade.yaml --data tichy-data --speed 20",
    ];

    public Command Build()
    {
        var command = new Command("simulate", "Run a file's stations, simulated, against a running host.")
        {
            _file, _data, _mqttPort, _speed, _plant,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Terminal terminal = Terminal.Of(parsed);
        double speed = HostArguments.SpeedOf(parsed.GetRequiredValue(_speed));
        int? port = parsed.GetValue(_mqttPort);
        SystemFile design = HostArguments.WithStations(SystemFile.Read(parsed.GetRequiredValue(_file)));
        SystemFile water = parsed.GetValue(_plant) is { } path ? SystemFile.Read(path) : design;
        StationSite[] sites = [.. StationSite.All(design).Select(site => CommissionCommand.Counterpart(water, site))];
        if (StationSite.Names(water.System).Except(StationSite.Names(design.System)).FirstOrDefault() is { } extra)
        {
            throw new UsageException(
                $"{water.Path} has a station '{extra}' that {design.Path} has not, so nothing could control it");
        }

        TextWriter news = TextWriter.Synchronized(terminal.Text);
        HostOptions host = HostFile.Read(parsed.GetRequiredValue(_data));
        using var simulator = new Simulator(host, port == 0 ? null : port, news.WriteLine);
        await simulator.AwaitHostAsync(sites, cancellation);
        using SimulatedSites running =
            simulator.Build(design, water.System, sites, HostArguments.Deriver(terminal, cancellation));
        running.System.Speed = speed;

        string[] names = [.. sites.Select(site => site.Name)];
        string flash = Path.GetFullPath(simulator.Folder);
        terminal.Line($"Simulating:    {string.Join(", ", names)}");
        terminal.Line($"Their flash:   {flash}");
        terminal.Line("Press Ctrl-C to stop.");
        var summary = new { Stations = names, MqttPort = simulator.Broker.Port, Speed = speed, Flash = flash };
        terminal.Result(summary, () => { });
        terminal.Output.Flush();
        running.System.Start();
        using var closing = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task panels = SitePipe.ServeAsync(host.DataFolder, running.Receive, closing.Token);
        try
        {
            return await HostArguments.UntilStoppedAsync(
                Task.WhenAny(running.System.Failure, panels).Unwrap(), cancellation);
        }
        finally
        {
            await closing.CancelAsync();
            await panels.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
