using System.Globalization;
using System.Security.Cryptography;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench;

/// <summary>
/// What makes a bench report a factory acceptance certificate: exactly what was tested, on what, and who saw it.
/// </summary>
/// <param name="ToolVersion">That of pumpctl.</param>
/// <param name="BoardFirmware">What a controller on the rig reported, or null for a simulated one.</param>
/// <param name="Inputs">The files that the run read, each with its name and its SHA-256.</param>
public sealed record Certificate(
    DateTimeOffset Time, string ToolVersion, string? BoardFirmware, IReadOnlyList<(string Name, string Sha256)> Inputs)
{
    public static (string Name, string Sha256) Fingerprint(string path) =>
        (Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))));

    internal void AddTo(Report report, IReadOnlyList<ScenarioResult> results)
    {
        Cell[][] rows =
        [
            ["Date", Time.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture)],
            ["pumpctl", ToolVersion],
            ["Firmware", BoardFirmware is null ? $"{Limits.FirmwareVersion}, simulated: no hardware was tested"
                : $"{BoardFirmware}, as the controller on the rig reported"],
            .. results.GroupBy(result => result.Plan.Site.Name).SelectMany(OfStation),
            .. Inputs.Select(input => new Cell[] { $"SHA-256 of {input.Name}", input.Sha256 }),
        ];
        report.Table("What was tested", ["Item", "Version or hash"], rows)
            .Signatures("Tested by", "Witnessed by", "Accepted for the owner");
    }

    // A certificate for three chosen scenarios must not pass for one of them all.
    private static Cell[][] OfStation(IGrouping<string, ScenarioResult> results)
    {
        StationPlan plan = results.First().Plan;
        Scenario[] builtIn = [.. Applicability.BuiltInFor(plan)];
        int run = builtIn.Intersect(
            results.Where(result => result.Outcome != Outcome.Skipped).Select(result => result.Scenario)).Count();
        string[] failed =
            [.. plan.Checks.Where(check => check.Verdict == Design.Verdict.Fail).Select(check => check.Subject)];
        return
        [
            [$"{results.Key}: settings' hash", $"{SettingsCodec.Hash(plan.Encoded):x8}"],
            [$"{results.Key}: design checks",
                failed.Length == 0 ? "None fails" : $"FAILED: {string.Join(", ", failed)}"],
            [$"{results.Key}: built-in scenarios", $"{run} run, of the {builtIn.Length} that apply"],
        ];
    }
}
