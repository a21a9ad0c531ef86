using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Benchmarks.Bench;

/// <summary>One of the controllers that the bench is measured on.</summary>
internal sealed record Member(string Name, string Text, StationSite Site)
{
    private const string KeptFolder = "benchmarks/Bench/obj/plans";

    /// <summary>
    /// Derives its settings. With <paramref name="kept"/>, takes those that were last derived from the same file.
    /// </summary>
    public StationPlan Plan(bool kept)
    {
        string path = $"{KeptFolder}/{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Name + Text)))}.json";
        if (kept && File.Exists(path) && JsonSerializer.Deserialize<Kept>(File.ReadAllText(path)) is { } old)
        {
            return new StationPlan(Site, SettingsCodec.Decode(old.Settings)!, new Dictionary<string, string>(),
                old.Checks)
            {
                Envelope = old.Envelope,
                InletEnvelope = old.InletEnvelope,
                ToleranceShare = old.ToleranceShare,
            };
        }

        StationPlan plan = StationPlan.Derive(Site);
        Directory.CreateDirectory(KeptFolder);
        File.WriteAllText(path, JsonSerializer.Serialize(
            new Kept(plan.Encoded, plan.Checks, plan.Envelope, plan.InletEnvelope, plan.ToleranceShare)));
        return plan;
    }

    private sealed record Kept(
        byte[] Settings, IReadOnlyList<PlanCheck> Checks, Envelope? Envelope, Envelope? InletEnvelope,
            double ToleranceShare);
}

/// <summary>The examples, the tests' stations, Bouira with fewer instruments, and generated stations.</summary>
internal static class Fleet
{
    private const int WellsOfEachKind = 6;
    private const int UnlikeStations = 8;
    private const int SharedMains = 2;
    private const int Boosters = 6;

    private static readonly string[] Examples =
        ["bouira-ra", "bouira-gravity", "bouira-f5", "tichy-haf-cascade", "chlef-sr4-sr5", "ain-kercha",
            "village-borehole", "us-transfer", "sewage-lift", "town-booster"];

    private static readonly (string Name, string Sensors)[] FewerSensors =
    [
        ("bouira-no-meter", "without: [flow]"),
        ("bouira-pulses", "without: [flow], flow_pulse: 10 l"),
        ("bouira-no-position", "without: [valve_position]"),
        ("bouira-no-main-pressure", "without: [main_pressure]"),
    ];

    public static Member[] Members(int generated)
    {
        string bouira = File.ReadAllText("examples/bouira-ra.yaml");
        string With(string sensors) =>
            bouira.Replace("    air_vessel:", $"    sensors: {{{sensors}}}\n    air_vessel:");
        IEnumerable<string> paths = Examples.Select(name => $"examples/{name}.yaml")
            .Concat(Directory.GetFiles("tests/Bench/Stations", "*.yaml").Order(StringComparer.Ordinal));
        return
        [
            .. paths.SelectMany(path => Of(Path.GetFileNameWithoutExtension(path), File.ReadAllText(path))),
            .. FewerSensors.SelectMany(fewer => Of(fewer.Name, With(fewer.Sensors))),
            .. Enumerable.Range(1,
                WellsOfEachKind).SelectMany(seed => Of($"borehole-{seed}", WellGenerator.Borehole(seed))),
            .. Enumerable.Range(1,
                WellsOfEachKind).SelectMany(seed => Of($"wet-well-{seed}", WellGenerator.WetWell(seed))),
            .. Enumerable.Range(1,
                UnlikeStations).SelectMany(seed => Of($"unlike-{seed}", UnlikeGenerator.Station(seed))),
            .. Enumerable.Range(1,
                SharedMains).SelectMany(seed => Of($"shared-{seed}", UnlikeGenerator.SharedMain(seed))),
            .. Enumerable.Range(1, Boosters).SelectMany(seed => Of($"booster-{seed}", BoosterGenerator.Yaml(seed))),
            .. Enumerable.Range(1, generated).SelectMany(seed => Of($"generated-{seed}", Generated(seed))),
        ];
    }

    /// <summary>Every sixth has a drive, every sixth a soft starter, and half of those no valve.</summary>
    public static string Generated(int seed) => StationGenerator.Yaml(
        seed, starter: (seed % 6) switch { 4 => Starter.Soft, 5 => Starter.Variable, _ => Starter.Direct },
            valve: seed % 12 < 10);

    private static IEnumerable<Member> Of(string name, string text)
    {
        IReadOnlyList<StationSite> sites = StationSite.All(SystemFile.Parse(name, text));
        return sites.Select(site => new Member(sites.Count == 1 ? name : $"{name}/{site.Name}", text, site));
    }
}
