using System.CommandLine;
using System.Net.Sockets;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Server.Demo;

namespace PumpController.Cli.Commands;

internal sealed class DemoCommand : ICliCommand
{
    private const int UsualPort = 8080;

    public IReadOnlyList<string> Examples =>
        ["pumpctl demo", "pumpctl demo examples/tichy-haf-cascade.yaml --speed 10 --port 8090"];

    public Command Build()
    {
        Option<int?> port = HostArguments.Port("--port", $"The pages' port. Default {UsualPort}, or any free one if that is taken.");
        Option<string> speed = HostArguments.Speed();
        var file = new Argument<string?>("FILE")
        {
            Description = "A system file. Default: the Bouira booster.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("demo", "Run simulated stations with their host, on loopback and with no login.")
        {
            file, port, speed,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            Terminal terminal = Terminal.Of(parsed);
            double pace = HostArguments.SpeedOf(parsed.GetRequiredValue(speed));
            int webPort = parsed.GetValue(port) ?? (IsFree(UsualPort) ? UsualPort : 0);
            Func<StationSite, StationPlan> derive = HostArguments.Deriver(terminal, cancellation);
            await using DemoHost demo = parsed.GetValue(file) is { } path
                ? await DemoHost.StartAsync(HostArguments.WithStations(SystemFile.Read(path)), webPort, pace, derive)
                : await DemoHost.StartAsync(webPort, pace, derive);
            terminal.Line($"The simulation is running. Open {demo.Url} and press Ctrl-C to stop.");
            terminal.Result(new { demo.Url }, () => { });
            terminal.Output.Flush();
            return await HostArguments.UntilStoppedAsync(demo.Failure, cancellation);
        });
        return command;
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(System.Net.IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
