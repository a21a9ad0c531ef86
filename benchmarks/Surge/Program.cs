using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;
using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Tests;

// The engine against a plain vectorised C loop, on one pipe of 2,000 nodes whose valve shuts at once. It needs a C compiler (cc, or $CC).
// Runs are short and the two sides take turns, so the best of each is found even on a busy machine.
const int Nodes = 2000;
const int Steps = 12_000;
const int Rounds = 8;
const int Repeats = 8;
const double StepS = 0.001;

DirectoryInfo scratch = Directory.CreateTempSubdirectory("surge-benchmark-");
try
{
    string[] baselines =
        [Compile("native", "-march=native"), .. Avx512F.IsSupported ? new[] { Compile("wide", "-march=native -mprefer-vector-width=512") } : []];
    (WaterSystem full, WaterSystem parting) = (Pipeline(headM: 300), Pipeline(headM: 20));
    (double cS, double fullS, double partingS) = (double.MaxValue, double.MaxValue, double.MaxValue);
    double[] c = [];
    for (int round = 0; round < Rounds; round++)
    {
        foreach (string baseline in baselines)
        {
            c = RunBaseline(baseline, full);
            cS = Math.Min(cS, c[0]);
        }

        fullS = Math.Min(fullS, Best(() => Slam(full), plant => plant.Advance(Steps * StepS)));
        partingS = Math.Min(partingS, Best(() => Slam(parting), plant => plant.Advance(Steps * StepS)));
    }

    Console.WriteLine($"{Nodes} nodes, {Steps} steps, envelopes kept; best of {Rounds * Repeats}");
    Console.WriteLine($"{"",-24}{"Mnode-steps/s",15}{"of the C loop",15}{"target",8}");
    Row("C loop", cS, "");
    Row("engine", fullS, "0.50");
    Row("engine, with cavities", partingS, "0.20");
    void Row(string name, double seconds, string target) =>
        Console.WriteLine($"{name,-24}{1e-6 * Nodes * Steps / seconds,15:0}{cS / seconds,15:0.00}{target,8}");

    (TransientMain ours, TransientMain parted) = (Finished(full), Finished(parting));
    int boiled = parted.HeadMinM.ToArray().Count(headM => headM < Water.Standard.VapourGaugeHeadM(0) + 1e-6);
    Console.WriteLine($"Head at the valve: C {c[2]:0.00} to {c[1]:0.00} m, engine {ours.HeadMinM[^1]:0.00} to {ours.HeadMaxM[^1]:0.00} m.");
    Console.WriteLine($"Nodes that parted in the second run: {boiled}.");
    TimeBench();
    bool agree = Math.Abs(c[1] - ours.HeadMaxM[^1]) + Math.Abs(c[2] - ours.HeadMinM[^1]) < 0.5;
    return agree && ours.HeadM.Length == Nodes && !ours.HasCavitated && boiled > 0 ? 0 : 1;
}
catch (Win32Exception)
{
    Console.Error.WriteLine("This benchmark needs a C compiler: install cc, or name one in CC.");
    return 2;
}
finally
{
    scratch.Delete(recursive: true);
}

static WaterSystem Pipeline(double headM) => new()
{
    Tanks = [new Tank("up", headM - 1, 2, 1, 1), new Tank("down", headM - 13, 2, 1, 1)],
    Mains =
    [
        new Main
        {
            Name = "pipe", From = "up", To = "down", LengthM = Nodes - 1, BoreM = 0.5, RoughnessM = 0.005, StatedWaveSpeedMPerS = 1 / StepS,
            Profile = new Polyline([(0, 0)]), Valve = new Valve(ValveKind.Linear, 0.5, 80, 1),
        },
    ],
};

static SystemTransient Slam(WaterSystem system)
{
    var plant = new SystemTransient(system, new TransientOptions { MaxStepS = StepS });
    plant.Main("pipe").EndValveTravel = 0;
    plant.Advance(StepS);
    return plant;
}

static TransientMain Finished(WaterSystem system)
{
    SystemTransient plant = Slam(system);
    plant.Advance((Steps - 1) * StepS);
    return plant.Main("pipe");
}

static double Best(Func<SystemTransient> prepare, Action<SystemTransient> run, int repeats = Repeats) => Enumerable.Range(0, repeats).Min(_ =>
{
    SystemTransient plant = prepare();
    long start = Stopwatch.GetTimestamp();
    run(plant);
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
});

// The plant as the bench drives it: a start on a stroked valve, a spell at duty and a power cut, a scan at a time.
static void TimeBench()
{
    const int Scans = 6000;
    WaterSystem bouira = SystemFile.Read(Repository.Example("bouira-ra")).System;
    double seconds = Best(() => new SystemTransient(bouira, new TransientOptions { ScanS = 0.1, TanksMove = true, PumpsRunning = _ => 0 }), plant =>
    {
        TransientPump pump = plant.Station("booster").Pumps[0];
        for (int scan = 0; scan < Scans; scan++)
        {
            (pump.DriveSpeed, pump.ValveTravel) = (scan < 4000 ? 1 : null, scan / 600.0);
            plant.Advance(0.1);
        }
    }, repeats: 600);
    Console.WriteLine($"Bouira RA on the bench's 0.1 s step: {1e6 * seconds / Scans:0.00} µs a step, {0.1 * Scans / seconds:0} times real time.");
}

static double[] RunBaseline(string program, WaterSystem system)
{
    Main main = system.Mains[0];
    double flowM3PerS = SteadyState.AtDuty(system).MainFlowM3PerS(main.Name);
    double impedance = main.WaveSpeedMPerS / (Physics.GravityMPerS2 * main.AreaM2);
    double resistance = main.HeadLossM(flowM3PerS, system.Water) / (flowM3PerS * flowM3PerS * (Nodes - 1));
    string printed = Run(program, FormattableString.Invariant($"{Steps} {Repeats} {impedance} {resistance} {system.Tanks[0].SurfaceM} {flowM3PerS}"));
    return Array.ConvertAll(printed.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
}

static string Run(string program, string arguments)
{
    using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
    string printed = process.StandardOutput.ReadToEnd();
    process.WaitForExit();
    return process.ExitCode == 0 ? printed : throw new InvalidOperationException($"{program} failed.");
}

string Compile(string name, string flags)
{
    string program = Path.Combine(scratch.FullName, name);
    string compiler = Environment.GetEnvironmentVariable("CC") ?? "cc";
    Run(compiler, $"-std=c11 -O3 -ffast-math {flags} -o \"{program}\" \"{Path.Combine(AppContext.BaseDirectory, "baseline.c")}\" -lm");
    return program;
}
