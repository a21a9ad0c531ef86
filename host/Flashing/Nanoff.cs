using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PumpController.Bench.Flashing;

/// <summary>A step of flashing that did not leave the board as it should.</summary>
internal sealed class FlashFailure(string message) : Exception(message);

/// <summary>What a board says of itself through nanoff.</summary>
internal sealed partial record DeviceDetails(string Target, string Runtime, IReadOnlyList<string> Assemblies, IReadOnlyList<uint> NativeChecksums)
{
    public static DeviceDetails? Parse(string text) => Heading().Match(text) is { Success: true } heading
        ? new DeviceDetails(
            heading.Groups[1].Value,
            heading.Groups[2].Value,
            [.. Assembly().Matches(text).Select(match => $"{match.Groups[1]} {match.Groups[2]}")],
            [.. Native().Matches(text).Select(match => uint.Parse(match.Groups[1].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture))])
        : null;

    [GeneratedRegex(@"Target: +(\S+).*?CLR Version: +(\S+).*Native Assemblies:", RegexOptions.Singleline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^ +(\S+), (\d+\.\d+\.\d+\.\d+)\s*$", RegexOptions.Multiline)]
    private static partial Regex Assembly();

    [GeneratedRegex("checksum 0x([0-9A-Fa-f]{8})")]
    private static partial Regex Native();
}

/// <summary>Runs the nanoFramework flasher. Its exit code may be 0 after a failure, so its words are read too.</summary>
internal sealed partial class Nanoff(string program, IReadOnlyList<string> secrets)
{
    /// <summary>The last that speaks the runtime's storage command. Later ones write files under wrong names, and print OK.</summary>
    public const string GoodVersion = "2.5.157";

    public const string Install = $"dotnet tool install -g nanoff --version {GoodVersion}";

    // A race in its debugger library loses most connections on a busy computer.
    private const int ConnectionTries = 20;
    private const int LoaderTries = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    /// <summary>How long to wait before trying again, as for a board that is restarting.</summary>
    public TimeSpan Pause { get; init; }

    /// <summary>The program's path: as given, or else on PATH or among the user's .NET tools. Null if there is none.</summary>
    public static string? Find(string? given) => given is not null
        ? File.Exists(given) ? Path.GetFullPath(given) : null
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools"))
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff"))
            .FirstOrDefault(File.Exists);

    /// <summary>Why this nanoff must not be used, with the fix, or null.</summary>
    public async Task<string?> FindFaultAsync(CancellationToken cancellation)
    {
        string said = VersionNumber().Match((await RunOnceAsync(["--version"], cancellation)).Text).Value;
        string fix = $"replace it with 'dotnet tool uninstall -g nanoff', then '{Install}'";
        return !Version.TryParse(said, out Version? version) ? $"{program} does not give its version: {fix}"
            : version > Version.Parse(GoodVersion) ? $"nanoff {version} would corrupt the board's files, and report success: {fix}"
            : null;
    }

    /// <summary>Runs it, and returns what it printed. Throws if it failed or said that something had.</summary>
    public async Task<string> RequireAsync(IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        (int exitCode, string text) = await RunAsync(arguments, cancellation);
        string[] complaints = [.. Complaint().Matches(text).Select(match => Explain(match.Value.Trim())).Take(5)];
        IEnumerable<string> said = complaints.Length > 0 ? complaints : text.Trim().Split('\n').TakeLast(3);
        return exitCode == 0 && complaints.Length == 0
            ? text
            : throw new FlashFailure($"nanoff exited with {exitCode}, saying: {Redact(string.Join(" ", said))}");
    }

    /// <summary>Runs it, and again for as long as it only fails to connect. Every job is safe to repeat.</summary>
    public async Task<(int ExitCode, string Text)> RunAsync(IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        for (int tries = 1; ; tries++)
        {
            (int exitCode, string text) = await RunOnceAsync(arguments, cancellation);
            int allowed = ErrorCode().Match(text).Value switch
            {
                "E2000" or "E2001" or "E2002" or "E6002" => ConnectionTries,
                "E4000" => LoaderTries,
                _ => 1,
            };
            if (exitCode == 0 || tries >= allowed)
            {
                return (exitCode, text);
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    // At the verbosity that installing the runtime needs, it gives a code and no words.
    private static string Explain(string complaint) => complaint switch
    {
        "E4000" or "E4005" => $"{complaint}, the chip's loader does not answer; take out JP1, and hold BOOT while it connects",
        "E9005" or "E9007" => $"{complaint}, that target and runtime cannot be downloaded; check both, and the internet connection",
        "E9015" => $"{complaint}, the archive does not hold that target and runtime",
        _ => complaint,
    };

    private async Task<(int ExitCode, string Text)> RunOnceAsync(IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        using Process process = Start(arguments);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        try
        {
            process.StandardInput.Close();
            string[] streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(limit.Token), process.StandardError.ReadToEndAsync(limit.Token));
            await process.WaitForExitAsync(limit.Token);
            return (process.ExitCode, Colour().Replace(string.Join('\n', streams).ReplaceLineEndings("\n"), ""));
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            cancellation.ThrowIfCancellationRequested();
            throw new FlashFailure($"nanoff did not finish in {Patience.TotalMinutes} minutes");
        }
    }

    private string Redact(string text) =>
        secrets.Where(secret => secret.Length > 0).Aggregate(text, (rest, secret) => rest.Replace(secret, "[secret]", StringComparison.Ordinal));

    private Process Start(IReadOnlyList<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove(NfConfig.PasswordVariable);
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new FlashFailure($"{program} cannot be run: {failure.Message}");
        }
    }

    [GeneratedRegex(@"^.*(\bError\b|\bException deploying|FAILED!|\bCannot find any|^E\d{4}\b).*$", RegexOptions.Multiline)]
    private static partial Regex Complaint();

    [GeneratedRegex(@"(?<=^(Error )?)E\d{4}\b", RegexOptions.Multiline)]
    private static partial Regex ErrorCode();

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex VersionNumber();

    [GeneratedRegex(@"\e\[[0-9;?]*[A-Za-z]")]
    private static partial Regex Colour();
}
