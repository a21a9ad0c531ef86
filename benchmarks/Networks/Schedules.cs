using System.Diagnostics;
using System.Text.Json;
using PumpController.Cli;
using PumpController.Networks.Tests;
using PumpController.Tests;

namespace PumpController.Networks.Benchmark;

/// <summary>Times <c>pumpctl schedule</c> at its usual effort, and replays each result in epanet-js.</summary>
internal static class Schedules
{
    private const string Anytown = "../shared/schedules/anytown-modified.inp";
    private const string BouiraTariff = "--tariff 6:00=0.0981 17:00=0.4735 21:00=0.0981 22:30=0.0248";

    private static readonly Dictionary<string, double> AnytownPressuresM =
        new() { ["55"] = 42, ["90"] = 51, ["170"] = 30 };

    private static readonly (string File, int Starts, string Options, double? Published)[] Cases =
    [
        (Anytown, 1, "", 391_698),
        (Anytown, 2, "", 361_860),
        (Anytown, 3, "", 357_554),
        ("../shared/networks/Net1.inp", 3, BouiraTariff, null),
        ("../shared/networks/Net3.inp", 3, BouiraTariff, null),
        ("../shared/networks/C-Town.inp", 3, $"{BouiraTariff} --tanks-may-fill", null),
        ("examples/tichy-haf-cascade.yaml", 3, BouiraTariff, null),
    ];

    public static async Task Run()
    {
        Console.WriteLine(
            "| File | Starts | Cost | In epanet-js | Limits kept there | Published | Present | Time, s | CPU, s |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pumpctl-benchmark-");
        foreach ((string file, int starts, string options, double? published) in Cases)
        {
            if (File.Exists(Repository.PathTo(file)))
            {
                Console.WriteLine(await Row(file, starts, options, published, folder.FullName));
            }
        }

        folder.Delete(recursive: true);
    }

    private static async Task<string> Row(string file, int starts, string options, double? published, string folder)
    {
        (string input, string export) = (Repository.PathTo(file), Path.Combine(folder, "day.inp"));
        Dictionary<string, double> pressuresM = file == Anytown ? AnytownPressuresM : [];
        string[] args =
        [
            "schedule", input, "--json", "--export", export, "--max-starts", $"{starts}",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            .. pressuresM.SelectMany(least => new[] { "--min-pressure", $"{least.Key}={least.Value}m" }),
        ];
        using var output = new StringWriter();
        (long began, TimeSpan cpuBefore) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        await Pumpctl.RunAsync(args, output, TextWriter.Null);
        (TimeSpan took, TimeSpan cpu) = (Stopwatch.GetElapsedTime(began), Environment.CpuUsage.TotalTime - cpuBefore);

        // The published problem is replayed on its own file, so that the proof does not rest on the export.
        string jsonFile = Path.Combine(folder, "day.json");
        await File.WriteAllTextAsync(jsonFile, output.ToString());
        Replay replay = file == Anytown ? Replay.Of("node", input, jsonFile) : Replay.Of("node", export);
        bool mayFill = args.Contains("--tanks-may-fill");
        bool kept = replay.MostStarts <= starts
            && replay.KeepsTanks(mayFill)
            && pressuresM.All(least => replay.LeastPressureM(least.Key) >= least.Value);
        JsonElement json = JsonElement.Parse(output.ToString());
        double cost = json.GetProperty("cost").GetDouble();
        double present = json.GetProperty("present").GetProperty("cost").GetDouble();
        return $"| {Path.GetFileName(file)} | {starts} | {cost:N2} | {replay.Cost:N2} | {(kept ? "yes" : "NO")} "
            + $"| {published:N0} | {present:N2} | {took.TotalSeconds:0.0} | {cpu.TotalSeconds:0.0} |";
    }
}
