using System.CommandLine;
using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Server;
using PumpController.Server.Demo;

namespace PumpController.Cli.Commands;

/// <summary>What the commands that run or look after a host share.</summary>
internal static class HostArguments
{
    public static Option<string> Data() => new("--data")
    {
        Description = $"The host's folder: its database, the stations' credentials and an optional {HostFile.Name}.",
        HelpName = "DIR",
        Recursive = true,
        DefaultValueFactory = _ => HostOptions.DefaultDataFolder,
        CustomParser = result =>
        {
            if (string.IsNullOrWhiteSpace(result.Tokens[0].Value))
            {
                result.AddError("--data needs a folder.");
            }

            return result.Tokens[0].Value;
        },
    };

    public static Option<int?> Port(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            if (!ushort.TryParse(result.Tokens[0].Value, System.Globalization.CultureInfo.InvariantCulture, out ushort port))
            {
                result.AddError($"{name} must be a number from 0 to 65535.");
            }

            return port;
        },
    };

    public static Option<string> Speed() => new("--speed")
    {
        Description = "Simulated seconds to each real one, from 0.1 to 1000.",
        HelpName = "X",
        DefaultValueFactory = _ => "1",
    };

    public static double SpeedOf(string text) => Quantity.Parse(text, Dimension.Number)
        is { IsValid: true, Value: >= DemoHost.MinSpeed and <= DemoHost.MaxSpeed } given
            ? given.Value
            : throw new UsageException("--speed must be a number from 0.1 to 1000");

    public static SystemFile WithStations(SystemFile file) => StationSite.Names(file.System).Count > 0
        ? file
        : throw new UsageException(
            $"{file.Path} has no station and no gravity main with a valve, so there is nothing to simulate");

    public static Func<StationSite, StationPlan> Deriver(Terminal terminal, CancellationToken cancellation) => site =>
    {
        terminal.Line($"Deriving the settings of {site.Name}, by running its firmware against a water-hammer model...");
        return terminal.WithProgress("Settings", progress => StationPlan.Derive(site, progress, cancellation));
    };

    /// <summary>As <see cref="UntilStoppedAsync(CancellationToken)"/>, unless a simulation fails first.</summary>
    public static async Task<int> UntilStoppedAsync(Task failure, CancellationToken cancellation)
    {
        await await Task.WhenAny(failure, UntilStoppedAsync(cancellation));
        return ExitCode.Acceptable;
    }

    /// <summary>Ctrl-C and SIGTERM are how a server is meant to end, so they exit 0.</summary>
    public static async Task<int> UntilStoppedAsync(CancellationToken cancellation)
    {
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Acceptable;
    }
}
