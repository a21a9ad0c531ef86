using System.CommandLine;
using PumpController.Files.Systems;
using PumpController.Server;
using PumpController.Server.Mqtt;

namespace PumpController.Cli.Commands;

internal sealed class ServeCommand : ICliCommand
{
    public IReadOnlyList<string> Examples =>
        ["pumpctl serve examples/bouira-ra.yaml", "pumpctl serve examples/chlef-sr4-sr5.yaml --data chlef-data --port 8090"];

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "The system file. Each of its stations may connect." };
        Option<int?> port = HostArguments.Port("--port", "The port of the pages and the API; 0 for any. Default 8080.");
        Option<int?> mqttPort = HostArguments.Port("--mqtt-port", "The embedded broker's port; 0 for any. Default 1883, or 8883 with TLS.");
        Option<string> data = HostArguments.Data();
        var command = new Command("serve", "Run the host: broker, history, alarms, API and pages.") { file, port, mqttPort, data };
        command.SetAction(async (parsed, cancellation) =>
        {
            SystemFile system = SystemFile.Read(parsed.GetRequiredValue(file));
            HostOptions options = HostFile.Read(parsed.GetRequiredValue(data));
            options = options with { Port = parsed.GetValue(port) ?? options.Port, MqttPort = parsed.GetValue(mqttPort) ?? options.MqttPort, Verbose = true };
            await using PumpHost host = await PumpHost.StartAsync(system, options);
            Announce(host, options, Terminal.Of(parsed));
            return await HostArguments.UntilStoppedAsync(cancellation);
        });
        return command;
    }

    private static void Announce(PumpHost host, HostOptions options, Terminal terminal)
    {
        string folder = Path.GetFullPath(options.DataFolder);
        terminal.Line($"Pages and API: {host.Url}");
        terminal.Line($"Broker:        {host.Broker}"
            + (options.Broker is null ? "" : $" (for Mosquitto, its password and access files are in {MosquittoFiles.FolderIn(folder)})"));
        terminal.Line($"Stations:      {host.StationCount}, each with its MQTT login in {StationCredentials.FolderIn(folder)}");
        if (!host.HasUsers)
        {
            terminal.Line();
            terminal.Line("There is no user yet, and no default password. In another terminal, run:");
            terminal.Line($"  pumpctl user add NAME --role engineer --data \"{folder}\"");
        }

        terminal.Line();
        terminal.Line("Press Ctrl-C to stop.");
        terminal.Result(new { host.Url, MqttPort = host.Broker.Port, Stations = host.StationCount, Data = folder, host.HasUsers }, () => { });
        terminal.Output.Flush();
    }
}
