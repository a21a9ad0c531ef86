using System.CommandLine;
using PumpController.Server;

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

    /// <summary>Ctrl-C and SIGTERM are how a server is meant to end, so they exit 0.</summary>
    public static async Task<int> UntilStoppedAsync(CancellationToken cancellation)
    {
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Acceptable;
    }
}
