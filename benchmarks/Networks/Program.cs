using System.Diagnostics;
using System.Globalization;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using PumpController.Networks.Tests;
using PumpController.Tests;

// Times the hydraulics of .inp files against epanet-js (run `npm ci --prefix tests/npm` first), and of generated towns against their size.
// Without arguments, the files are the three large reference networks beside the checkout.
const int Rounds = 3;
string[] files = args.Length > 0
    ? args
    : [.. "Net6 L-Town C-Town".Split(' ').Select(name => Repository.PathTo($"../shared/networks/{name}.inp")).Where(File.Exists)];

Console.WriteLine("| Network | Accuracy | Ours, ms | epanet-js, ms | Ratio |\n|---|---|---|---|---|");
foreach (string file in files)
{
    Network stated = InpFile.Read(file).Network;
    foreach (double accuracy in new[] { 0, 1e-6 })
    {
        // The two take turns, so that a busy spell on the machine falls on both.
        Network network = accuracy > 0 ? stated.WithAccuracy(accuracy) : stated;
        (double oursMs, double theirsMs) = (double.MaxValue, double.MaxValue);
        for (int round = 0; round < Rounds; round++)
        {
            oursMs = Math.Min(oursMs, Measure(network, 4).Ms);
            theirsMs = Math.Min(theirsMs, EpanetMs(file, accuracy, 4));
        }

        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(file)} | {network.Options.Accuracy:0e0} | {oursMs:0.0} | {theirsMs:0.0} | {oursMs / theirsMs:0.00} |");
    }
}

Console.WriteLine("\n| Generated network, 24 h | 10,000 nodes | 100,000 nodes | Time ratio | Memory ratio |\n|---|---|---|---|---|");
foreach ((string name, double crossShare) in new[] { ("Town, 1.2 pipes a node", 0.2), ("Full mesh, 2 pipes a node", 1) })
{
    var small = Measure(StreetGrid.Of(10_000, crossShare, 24), 10);
    var large = Measure(StreetGrid.Of(100_000, crossShare, 24), Rounds);
    Console.WriteLine($"| {name} | {small.Ms:0} ms, {small.Mb:0} MB | {large.Ms:0} ms, {large.Mb:0} MB | {large.Ms / small.Ms:0.0} | {large.Mb / small.Mb:0.0} |");
}

// The least processor time of some runs, and all the memory that one run allocates, results included.
static (double Ms, double Mb) Measure(Network network, int repeats) => Enumerable.Range(0, repeats).Min(_ =>
{
    GC.Collect();
    (long bytes, TimeSpan start) = (GC.GetAllocatedBytesForCurrentThread(), Environment.CpuUsage.TotalTime);
    return NetworkSolver.Run(network, withQuality: false).Completed
        ? ((Environment.CpuUsage.TotalTime - start).TotalMilliseconds, (GC.GetAllocatedBytesForCurrentThread() - bytes) / 1e6)
        : throw new InvalidOperationException("The run did not converge, so its time means nothing.");
});

static double EpanetMs(string file, double accuracy, int repeats)
{
    using Process node = Process.Start(
        new ProcessStartInfo("node", [Repository.PathTo("tests/npm/epanet.cjs"), "time", $"{accuracy}", $"{repeats}", file]) { RedirectStandardOutput = true })!;
    return double.Parse(node.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
}
