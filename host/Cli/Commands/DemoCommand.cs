using System.CommandLine;
using System.Net.Sockets;
using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Server.Demo;

namespace PumpController.Cli.Commands;

internal sealed class DemoCommand : ICliCommand
{
    private const int UsualPort = 8080;

    public IReadOnlyList<string> Examples => ["pumpctl demo", "pumpctl demo --speed 10 --port 8090"];

    public Command Build()
    {
        Option<int?> port = HostArguments.Port("--port", $"The pages' port. Default {UsualPort}, or any free one if that is taken.");
        var speed = new Option<string>("--speed")
        {
            Description = "Simulated seconds to each real one, from 0.1 to 1000.",
            HelpName = "X",
            DefaultValueFactory = _ => "1",
        };
        var command = new Command("demo", "Run a simulated station with its host, on loopback and with no login.") { port, speed };
        command.SetAction(async (parsed, cancellation) =>
        {
            Terminal terminal = Terminal.Of(parsed);
            ParsedQuantity given = Quantity.Parse(parsed.GetRequiredValue(speed), Dimension.Number);
            double pace = given is { IsValid: true, Value: >= DemoHost.MinSpeed and <= DemoHost.MaxSpeed }
                ? given.Value
                : throw new UsageException("--speed must be a number from 0.1 to 1000");
            terminal.Line("Deriving the Bouira booster's settings, by running its firmware against a water-hammer model...");
            await using DemoHost demo = await DemoHost.StartAsync(
                parsed.GetValue(port) ?? (IsFree(UsualPort) ? UsualPort : 0),
                pace,
                site => terminal.WithProgress("Settings", progress => StationPlan.Derive(site, progress, cancellation)));
            terminal.Line($"A pump is starting. Open {demo.Url} and press Ctrl-C to stop.");
            terminal.Result(new { demo.Url }, () => { });
            terminal.Output.Flush();
            return await HostArguments.UntilStoppedAsync(cancellation);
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
