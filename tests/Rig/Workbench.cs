using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using PumpController.Cli.Tests;
using PumpController.Server;
using PumpController.Server.Mqtt;

namespace PumpController.Rig.Tests;

/// <summary>Two libmodbus modules, one on loopback TCP and one on a pseudo-terminal, and a controller, each in its own process.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<Process> _processes = [];
    private readonly int _mqttPort = FreePort();

    public Workbench(string maxLatency)
    {
        Compile("module");
        File.WriteAllBytes(TerminalsPath, new byte[1024]);
        string port = Start(_folder.PathTo("module"), TerminalsPath, "tcp").StandardOutput.ReadLine()!;
        string terminal = Start(_folder.PathTo("module"), TerminalsPath, "rtu").StandardOutput.ReadLine()!;
        RigPath = _folder.Write("rig.yaml", $$"""
            max_latency: {{maxLatency}}
            modules:
              analogue:
                tcp: 127.0.0.1:{{port}}
                currents: {first: 3, signals: [suction_level, suction_pressure, main_pressure, flow, far_level,
                  p1_pump_pressure, p1_motor_current, p1_valve_position, p2_pump_pressure, p2_motor_current, p2_valve_position]}
                relays: {first: 5, signals: [line_contactor, healthy, p1_run, p1_valve_open, p1_valve_close, p2_run, p2_valve_open, p2_valve_close]}
              digital:
                serial: {{terminal}}
                unit: 2
                contacts: {first: 2, signals: [controller_power, emergency_stop_healthy, power_healthy, reset_button, remote,
                  suction_above_float, far_below_high_float, far_below_low_float,
                  p1_hand, p1_auto, p1_running, p1_overload_healthy, p1_valve_open, p1_valve_shut,
                  p2_hand, p2_auto, p2_running, p2_overload_healthy, p2_valve_open, p2_valve_shut]}
                pulse_timers: {first: 1, signals: [p1_valve_open, p1_valve_close, p2_valve_open, p2_valve_close]}
            """);

        // Bouira without its vessel and with a quick valve, so that a start takes little real time. The stand-in board keeps time no
        // better than a busy computer does, so this station asks for no fine timing; the simulated bench holds the firmware to that.
        string bouira = File.ReadAllText(Repository.Example("bouira-ra"))
            .Replace("stroke: 40 s", "stroke: 20 s, min_pulse: 50 ms, min_rest: 0 s")
            .Replace("format: 1", "format: 1\nsurge_band: 100 %")
            .Replace("    air_vessel:", "    control: {min_rest: 1 s}\n    sensors: {without: [valve_position]}\n    air_vessel:");
        SystemPath = _folder.Write("station.yaml", bouira[..bouira.IndexOf("    air_vessel:", StringComparison.Ordinal)].Replace("inertia: 0.9", "inertia: 0.2")
            + bouira[bouira.IndexOf("mains:", StringComparison.Ordinal)..]);
    }

    public string RigPath { get; }

    public string SystemPath { get; }

    /// <summary>Every coil and holding register, as the modules hold them.</summary>
    public IEnumerable<byte> RigOutputs => File.ReadAllBytes(TerminalsPath).Where((_, at) => at is < 256 or >= 512 and < 768);

    public string TerminalsPath => _folder.PathTo("terminals");

    /// <summary>Builds one of this folder's libmodbus programs, and gives its path.</summary>
    public string Compile(string name)
    {
        string compiler = Needs.Program("gcc");
        Needs.That(File.Exists("/usr/include/modbus/modbus.h"), "libmodbus-dev");
        using var build =
            Process.Start(compiler, [Repository.PathTo($"tests/Rig/{name}.c"), "-o", _folder.PathTo(name), "-lmodbus"]);
        build.WaitForExit();
        Assert.Equal(0, build.ExitCode);
        return _folder.PathTo(name);
    }

    public async Task StartControllerAsync()
    {
        await CliRun.Of("settings", SystemPath, "--out", _folder.PathTo("settings"));
        StationCredentials.For(HostFile.Read(_folder.PathTo("data")), "booster");
        Start(Path.Combine(AppContext.BaseDirectory, "PumpController.RigBoard"),
            TerminalsPath, RigPath, _folder.PathTo("settings"), StationCredentials.PathOf(_folder.PathTo("data"), "booster"), $"{_mqttPort}");
    }

    public Task<CliRun> BenchAsync(string steps) => CliRun.Of(
        "bench", SystemPath, "--rig", RigPath, "--data", _folder.PathTo("data"), "--mqtt-port", $"{_mqttPort}", "--json",
        "--scenario", _folder.Write("story.yaml", $"scenarios:\n  story:\n    exempt: [emergency_stop]\n    steps: [{steps}]\n"));

    public void Dispose()
    {
        foreach (Process process in _processes)
        {
            process.StandardInput.Close();
            if (!process.WaitForExit(10_000))
            {
                process.Kill();
            }

            process.Dispose();
        }

        _folder.Dispose();
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private Process Start(string program, params string[] arguments)
    {
        _processes.Add(Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!);
        return _processes[^1];
    }
}
