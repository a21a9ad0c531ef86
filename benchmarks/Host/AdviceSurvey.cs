using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Reports;
using PumpController.Server.Performance;
using PumpController.Server.Tests;

namespace PumpController.Benchmarks.Host;

/// <summary>Each defect must be named, or else be listed as one that the host cannot tell, and nothing else may be advised.</summary>
internal static class AdviceSurvey
{
    // A pump is told from its fellows only as rotation brings other groups, and the meter remembers three days.
    private const int WearHours = Meter.HoursKept;
    private const int DayHours = 26;

    /// <summary>Every third has floats in its far tank, and no probe.</summary>
    public static SystemFile Generated(int seed)
    {
        string control = seed % 3 == 0 ? "    control: {far_level: floats}\n" : "";
        return SystemFile.Parse($"generated-{seed}", StationGenerator.Yaml(seed).Replace("  booster:\n", "  booster:\n" + control));
    }

    public static bool Run(IEnumerable<SystemFile> systems, string? only, int healthyHours)
    {
        (string Name, Defects Defects, int Hours, Finding? Expected)[] trials =
        [
            ("5 % wear", new(Wear: 0.05), WearHours, Finding.Wear),
            ("20 % friction", new(Friction: 0.2), DayHours, Finding.Friction),
            ("5 % leak", new(Leak: 0.05), DayHours, Finding.Leak),
            ("healthy", new(), healthyHours, null),
            ("healthy, instruments 0.5 % off", new(InstrumentError: 0.005), DayHours, null),
        ];
        bool right = true;
        foreach (SystemFile system in systems)
        {
            foreach (StationSite site in StationSite.All(system).Where(site => site.Station is not null && site.Name == (only ?? site.Name)))
            {
                StationPlan plan = StationPlan.Derive(site);
                foreach ((string name, Defects defects, int hours, Finding? expected) in trials)
                {
                    (Assessment last, IReadOnlyList<Advice> raised) = AdviceTrial.Run(system, plan, defects, hours);
                    (bool fair, string verdict) = Judge(last, raised, expected);
                    Console.WriteLine($"{Path.GetFileNameWithoutExtension(system.Path)} {plan.Site.Name}, {name}: {verdict}");
                    right &= fair;
                }
            }
        }

        return right;
    }

    private static (bool Fair, string Verdict) Judge(Assessment last, IReadOnlyList<Advice> raised, Finding? expected)
    {
        Server.Performance.BlindSpot? blind = new Adviser(last, Language.English).BlindSpots
            .FirstOrDefault(spot => spot.Finding == expected && spot.Pumps is [] or ["P1", ..]);
        return raised.FirstOrDefault(advice => advice.Finding != expected || advice.Pump is not (null or "P1")) is { } wrong ? (false, $"FALSE. {wrong.Text}")
            : expected is null ? (true, "no advice")
            : raised is [.., var named] ? (true, $"named. {named.Text}")
            : blind is not null ? (true, $"cannot tell. {blind.Text}")
            : (false, $"MISSED. {last}");
    }
}
