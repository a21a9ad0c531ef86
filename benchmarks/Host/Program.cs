using System.CommandLine;
using PumpController.Benchmarks.Host;
using PumpController.Files.Systems;
using PumpController.Server.Tests;
using PumpController.Tests;

var mosquitto = new Option<bool>("--mosquitto") { Description = "Start a Mosquitto, in place of the embedded broker.", Recursive = true };
var postgres = new Option<bool>("--postgres") { Description = "Start a PostgreSQL, in place of SQLite.", Recursive = true };
Option<int> stations = Bounded("--stations", 1000, 2000), seconds = Bounded("--seconds", 30, 3600),
    kills = Bounded("--kills", 100, 1000), seed = Bounded("--seed", 1, int.MaxValue);
var smallDisk = new Option<string>("--small-disk")
{
    Description = "A folder on a file system of 1 GB at most. It holds the database, and is filled after the kills.",
};

var load = new Command("load", "Stations that each send twenty changed values a second.") { stations, seconds };
load.SetAction(async (parsed, _) => await Load.RunAsync(StackOf(parsed), parsed.GetValue(stations), parsed.GetValue(seconds)) ? 0 : 1);

var soak = new Command("soak", "Kill each server at random, under load, and count the events stored.") { kills, seed, smallDisk };
soak.SetAction(async (parsed, _) =>
{
    using var trial = new Soak(StackOf(parsed), stations: 20, parsed.GetValue(smallDisk));
    SoakResult result = await trial.RunAsync(parsed.GetValue(kills), parsed.GetValue(seed), Console.Error.WriteLine);
    Console.WriteLine($"{StackOf(parsed)}: {result}; {Load.Machine()}");
    return result is { Lost: 0, Doubled: 0, ScansDiffering: 0 } ? 0 : 1;
});

var files = new Option<string[]>("--file") { Description = "System files, in place of Bouira.", AllowMultipleArgumentsPerToken = true };
var generated = new Option<int[]>("--generated") { Description = "The seeds of generated stations to try.", AllowMultipleArgumentsPerToken = true };
var only = new Option<string>("--station") { Description = "Try this station alone." };
Option<int> healthyHours = Bounded("--healthy-hours", 168, 8760);
var advice = new Command("advice", "Put one defect at a time into each plant, and run it healthy for a week.") { files, generated, only, healthyHours };
advice.SetAction(parsed =>
{
    List<SystemFile> systems =
        [.. parsed.GetValue(files)!.Select(path => SystemFile.Read(path)), .. parsed.GetValue(generated)!.Select(AdviceSurvey.Generated)];
    systems = systems.Count > 0 ? systems : [SystemFile.Read(Repository.Example("bouira-ra"))];
    return AdviceSurvey.Run(systems, parsed.GetValue(only), parsed.GetValue(healthyHours)) ? 0 : 1;
});

return await new RootCommand(
    "The host's trials. Every server is started here, on loopback. Exit 1 means that a target was missed.") { mosquitto, postgres, load, soak, advice }
    .Parse(args).InvokeAsync();

Stack StackOf(ParseResult parsed) =>
    new(parsed.GetValue(mosquitto) ? Find("mosquitto", ["/usr/sbin"]) : null, parsed.GetValue(postgres) ? Find("initdb", Postgres.Folders) : null);

static string Find(string program, string[] folders) => folders.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
    .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists) ?? throw new FileNotFoundException($"Install {program} first.");

static Option<int> Bounded(string name, int usual, int most)
{
    var option = new Option<int>(name) { DefaultValueFactory = _ => usual };
    option.Validators.Add(result =>
    {
        if (result.GetValueOrDefault<int>() is var value && (value < 1 || value > most))
        {
            result.AddError($"{name} must be from 1 to {most}.");
        }
    });
    return option;
}
