using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Systems;

namespace PumpController.Server.Commissioning;

/// <summary>What commissioning found and did at one station.</summary>
/// <param name="File">The as-built file, or null if the original could not be rewritten.</param>
/// <param name="Plan">The new settings, or null if none suit the station.</param>
/// <param name="Changes">How those differ from the design's.</param>
internal sealed record Commissioned(StationSite Design, Logbook Book, AsBuilt Found, SystemFile? File, StationPlan? Plan, IReadOnlyList<SettingChange> Changes)
{
    public required bool Installed { get; init; }

    /// <summary>Of the settings in force at the end.</summary>
    public required int SettingsHash { get; init; }

    public required string Firmware { get; init; }

    public required DateTimeOffset Ended { get; init; }

    public required CommissioningOptions Options { get; init; }

    public bool Accepted => Book.Findings.All(finding => finding.Verdict != Verdict.Fail);
}
