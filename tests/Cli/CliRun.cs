using System.Text.Json;

namespace PumpController.Cli.Tests;

/// <summary>What one pumpctl command line printed and exited with.</summary>
internal sealed record CliRun(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static async Task<CliRun> Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int exitCode = await Pumpctl.RunAsync(args, output, error);
        return new CliRun(exitCode, output.ToString(), error.ToString());
    }
}
