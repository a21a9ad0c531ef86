using System.Diagnostics;

namespace PumpController.Cli.Tests;

public sealed class InterruptionTests
{
    // SIGTERM takes the same way as Ctrl-C, which a test that runs in the background may be set to ignore.
    [SkippableFact]
    public async Task A_signal_ends_a_calculation_in_order_and_leaves_no_file()
    {
        Skip.If(OperatingSystem.IsWindows(), "Signals are those of Unix.");
        using var folder = new ScratchFolder();

        // The point among decimal commas earns a warning, which shows that the command has begun.
        string file = folder.Write("x.yaml", File.ReadAllText(Repository.Example("bouira-ra")).Replace("0.4 mm", "0,4 mm").Replace("2.8 m", "2.800 m"));
        string[] arguments = [typeof(Pumpctl).Assembly.Location, "bench", file, "--seeds", "10000", "--report", folder.PathTo("bench.html")];
        using Process tool = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardError = true, RedirectStandardOutput = true })!;
        string? first = await tool.StandardError.ReadLineAsync();
        using Process signal = Process.Start("sh", ["-c", $"kill {tool.Id}"]);
        string rest = await tool.StandardError.ReadToEndAsync();
        await tool.WaitForExitAsync();

        Assert.Contains("warning", first);
        Assert.EndsWith("Interrupted.\n", rest);
        Assert.Equal(130, tool.ExitCode);
        Assert.Equal([file], Directory.GetFiles(folder.Root));
    }
}
