using System.Diagnostics;
using System.Globalization;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using PumpController.Networks.Benchmark;
using PumpController.Networks.Tests;
using PumpController.Tests;

// Times the hydraulics against epanet-js (run `npm ci --prefix tests/npm` first).
//   FILE.inp ...   those files; without any, the three large reference networks beside the checkout
//   scaling        generated networks of 10,000 and 100,000 nodes
//   schedules      the search for the cheapest day of pumping, with each result replayed
const int Rounds = 3;
if (args is ["schedules"])
{
    await Schedules.Run();
    return;
}

if (args is ["scaling"])
{
    Console.WriteLine("| Generated network, 24 h | What | 10,000 nodes | 100,000 nodes | Time ratio | Memory ratio |\n|---|---|---|---|---|---|");
    Scale("Town, 1.2 pipes a node", 0.2);
    Scale("Full mesh, 2 pipes a node", 1);
    return;
}

string[] files = args.Length > 0
    ? args
    : [.. "Net6 L-Town C-Town".Split(' ').Select(name => Repository.PathTo($"../shared/networks/{name}.inp")).Where(File.Exists)];

Console.WriteLine("| Network | Accuracy | Ours, ms | epanet-js, ms | Ratio |\n|---|---|---|---|---|");
foreach (string file in files)
{
    Network stated = InpFile.Read(file).Network;
    foreach (double accuracy in new[] { 0, 1e-6 })
    {
        Network network = accuracy > 0 ? stated.WithAccuracy(accuracy) : stated;
        (Cost ours, Cost theirs) = InTurns(Rounds, () => BestSolve(network, 4), () => Epanet(file, accuracy, 4));
        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(file)} | {network.Options.Accuracy:0e0} | {ours.Ms:0.0} | {theirs.Ms:0.0} | {ours.Ms / theirs.Ms:0.00} |");
    }
}

static void Scale(string name, double crossShare)
{
    void Print(string what, (Cost Small, Cost Large) costs) => Console.WriteLine(
        $"| {name} | {what} | {costs.Small} | {costs.Large} | {costs.Large.Ms / costs.Small.Ms:0.0} | {costs.Large.Mb / costs.Small.Mb:0.0} |");

    (Network small, Network large) = (StreetGrid.Of(10_000, crossShare, 24), StreetGrid.Of(100_000, crossShare, 24));
    Print("Hydraulics", InTurns(Rounds, () => BestSolve(small, 5), () => BestSolve(large, 5)));

    DirectoryInfo folder = Directory.CreateTempSubdirectory("pumpctl-benchmark-");
    (string smallFile, string largeFile) = (Path.Combine(folder.FullName, "small.inp"), Path.Combine(folder.FullName, "large.inp"));
    File.WriteAllText(smallFile, new InpFile(small).ToText());
    File.WriteAllText(largeFile, new InpFile(large).ToText());
    Print("`network --json`", InTurns(Rounds, () => Command(smallFile), () => Command(largeFile)));
    folder.Delete(recursive: true);
}

// The best run of each. The two take turns, so that a busy spell on the machine falls on both.
static (Cost, Cost) InTurns(int rounds, Func<Cost> first, Func<Cost> second)
{
    (Cost First, Cost Second)[] costs = [.. Enumerable.Range(0, rounds).Select(_ => (first(), second()))];
    return (costs.MinBy(pair => pair.First.Ms).First, costs.MinBy(pair => pair.Second.Ms).Second);
}

static Cost BestSolve(Network network, int repeats) => Enumerable.Range(0, repeats).Select(_ => Solve(network)).MinBy(cost => cost.Ms);

// Processor time, and all the memory that the run allocates, results included.
static Cost Solve(Network network)
{
    GC.Collect();
    (long bytes, TimeSpan start) = (GC.GetAllocatedBytesForCurrentThread(), Environment.CpuUsage.TotalTime);
    return NetworkSolver.Run(network, withQuality: false).Completed
        ? new Cost((Environment.CpuUsage.TotalTime - start).TotalMilliseconds, (GC.GetAllocatedBytesForCurrentThread() - bytes) / 1e6)
        : throw new InvalidOperationException("The run did not converge, so its time means nothing.");
}

// From start to exit, and the most memory that the process held while it wrote its results.
static Cost Command(string file)
{
    long start = Stopwatch.GetTimestamp();
    using Process pumpctl = Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "pumpctl.dll"), "network", file, "--json"]) { RedirectStandardOutput = true })!;
    (byte[] buffer, long peakBytes) = (new byte[1 << 20], 0);
    while (pumpctl.StandardOutput.BaseStream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) == buffer.Length)
    {
        pumpctl.Refresh();
        try
        {
            peakBytes = Math.Max(peakBytes, pumpctl.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
        }
    }

    pumpctl.WaitForExit();
    return pumpctl.ExitCode == 0
        ? new Cost(Stopwatch.GetElapsedTime(start).TotalMilliseconds, peakBytes / 1e6)
        : throw new InvalidOperationException("The command failed, so its time means nothing.");
}

static Cost Epanet(string file, double accuracy, int repeats)
{
    string[] arguments = [Repository.PathTo("tests/npm/epanet.cjs"), "time", $"{accuracy}", $"{repeats}", file];
    using Process node = Process.Start(new ProcessStartInfo("node", arguments) { RedirectStandardOutput = true })!;
    return new Cost(double.Parse(node.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture), 0);
}

internal readonly record struct Cost(double Ms, double Mb)
{
    public override string ToString() => $"{Ms:N0} ms, {Mb:N0} MB";
}
