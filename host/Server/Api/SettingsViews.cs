using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Settings;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <summary>A setting in the station's own numbers, and as an engineer reads it.</summary>
/// <param name="Before">Null if the settings in force are not known here.</param>
internal sealed record ChangeView(
    string Name, IReadOnlyList<int>? Before, IReadOnlyList<int> After, string Reason, string Label, string? BeforeText,
    string AfterText);

/// <param name="Name">The name by which it is waived.</param>
internal sealed record CheckView(string Name, Verdict Verdict, string Finding, string Remedy, Waiver? Waiver);

/// <param name="Pending">The station has taken it, and applies it once its pumps rest.</param>
/// <param name="Findings">The scenarios that failed, and then the design checks that did not pass.</param>
/// <param name="Changes">What differs from the settings in force.</param>
/// <param name="BenchFindings">The scenarios that failed, or why the bench could not run.</param>
internal sealed record VersionView(
    int Version, long UtcMs, string Author, string Note, BenchState State, int? Hash, bool InForce, bool Pending,
    long? SentUtcMs, string? SentBy, IReadOnlyList<string> Findings, IReadOnlyList<ChangeView> Changes,
    IReadOnlyList<CheckView> Checks, bool BenchPassed, IReadOnlyList<string> BenchFindings, bool ByCommissioning,
    string? WithdrawnBy);

/// <param name="Bound">In the station's own numbers.</param>
internal sealed record LimitView(Side Side, int Bound, Breach Breach, string? Other, string Text);

/// <summary>One value that an engineer may set.</summary>
/// <param name="Scale">The station's whole numbers in one of the unit.</param>
/// <param name="Own">Whether an engineer chose it.</param>
internal sealed record FieldView(
    string Name, int Index, string Group, string Label, string Unit, double Scale, int Value, bool Own,
    IReadOnlyList<LimitView> Limits);

/// <param name="Hash">That of the settings in force.</param>
/// <param name="Values">Those settings, if the host has a copy of them.</param>
/// <param name="Own">Those of them that engineers chose.</param>
/// <param name="AsBuilt">Whether proposals go by the station as commissioning measured it.</param>
internal sealed record SettingsView(
    int Hash, IReadOnlyList<ChangeView> Values, IReadOnlyList<VersionView> Versions, IReadOnlyList<FieldView> Fields,
    IReadOnlyList<string> Own, bool AsBuilt)
{
    public static SettingsView Of(FleetStation station, SettingsDesk desk, Language language)
    {
        StationStatus status = station.Session.Status;
        List<SettingsVersion> versions = desk.Versions(station);
        SettingsVersion? inForce = SettingsStore.WithHash(versions, status.SettingsHash);
        SettingsVersion? pending = SettingsStore.WithHash(versions, status.PendingSettingsHash);
        (StationSite site, bool asBuilt) = SiteOf(station, desk);
        List<string> own = [.. inForce?.OwnValues().Values.Keys ?? []];
        return new SettingsView(
            status.SettingsHash,
            inForce is null ? [] : ChangesOf(inForce, null, language),
            versions.ConvertAll(version => View(version, inForce, version == pending, language)),
            inForce is null ? [] : FieldsOf(site, SettingsCodec.Decode(inForce.Encoded!)!, own, language),
            own,
            asBuilt);
    }

    // A file that is being edited may have mistakes. A proposal reports those.
    private static (StationSite Site, bool AsBuilt) SiteOf(FleetStation station, SettingsDesk desk)
    {
        try
        {
            Basis basis = desk.BasisOf(station);
            return (StationSite.Of(basis.File, station.Name), basis.AsBuilt is not null);
        }
        catch (Exception error) when (error is InputException or DesignException)
        {
            return (station.Site, false);
        }
    }

    private static VersionView View(SettingsVersion version, SettingsVersion? inForce, bool pending, Language language)
    {
        List<CheckView> checks = [.. (version.Checks ?? []).Select(check => new CheckView(
            check.Subject, check.Verdict, check.Finding, check.Remedy,
            version.Waivers.FirstOrDefault(waiver => waiver.Check == check.Subject && check.Verdict == Verdict.Fail)))];
        return new VersionView(
            version.Version, version.UtcMs, version.Author, version.Note, version.State,
            version.Encoded is null ? null : SettingsCodec.Hash(version.Encoded), version == inForce, pending,
            version.SentUtcMs, version.SentBy,
            [.. version.Findings, .. checks.Select(check => $"{check.Name}: {check.Finding} {check.Remedy}".Trim())],
            ChangesOf(version, inForce, language), checks, version.BenchPassed, version.Findings,
            version.ByCommissioning, version.WithdrawnBy);
    }

    private static List<ChangeView> ChangesOf(SettingsVersion version, SettingsVersion? from, Language language)
    {
        StationSettings? settings = version.Encoded is null ? null : SettingsCodec.Decode(version.Encoded);
        return version.ChangesFrom(from).ConvertAll(change =>
        {
            var field = SettingField.Named(change.Name, settings!);
            return new ChangeView(change.Name, change.Before, change.After, change.Reason, field.Label.Text(language),
                change.Before is null ? null : field.Show(change.Before, language), field.Show(change.After, language));
        });
    }

    private static List<FieldView> FieldsOf(
        StationSite site, StationSettings settings, List<string> own, Language language)
    {
        IReadOnlyList<SettingLimit> ofTheSite = SettingLimits.Of(site, settings);
        var limits = SettingRanges.Of(settings).Where(range => ofTheSite.All(limit => limit.Setting != range.Setting))
            .Concat(ofTheSite).ToLookup(limit => (limit.Setting, limit.Index));
        var values = StationPlan.List(settings).ToDictionary(line => line.Name, line => line.Values);
        return
        [
            .. from field in SettingField.Offered(settings)
               from index in Enumerable.Range(0, values[field.Name].Count)
               select new FieldView(
                   field.Name, index, field.Group.Text(language),
                   field.LabelOf(index, values[field.Name].Count, language),
                   field.Unit, field.Scale, values[field.Name][index], own.Contains(field.Name),
                   [.. limits[(field.Name, index)].Select(limit =>
                       new LimitView(
                           limit.Side, limit.Bound, limit.Breach, limit.Other, limit.Text(settings, language)))]),
        ];
    }
}
