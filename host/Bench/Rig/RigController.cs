using System.Diagnostics;
using PumpController.Bench.Link;
using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench.Rig;

/// <summary>How long after they were due the rig's exchanges ended.</summary>
public sealed record RigLatency(int Exchanges, double MedianMs, double Percentile99Ms, double WorstMs, double LimitMs);

/// <summary>A physical controller, in real time: its terminals through Modbus modules, and its opinion through its MQTT session.</summary>
public sealed class RigController(RigFile file, StationSession session, CancellationToken cancellation) : IBenchController, IDisposable
{
    private const int PowerOffScans = 20;
    private static readonly TimeSpan Scan = TimeSpan.FromMilliseconds(Limits.ScanMs);
    private static readonly TimeSpan BootPatience = TimeSpan.FromSeconds(120);

    private readonly RigIo _io = new(file);
    private readonly List<double> _latenciesMs = [];
    private readonly Stopwatch _clock = new();
    private StationPlan? _booting;
    private TimeSpan _due;
    private int _offScans;

    /// <summary>The version that the controller last gave of itself.</summary>
    public string Firmware => session.Firmware;

    public bool Interrupted => _offScans > 0;

    public ValveTimes? MeasuredValveTimes { get; private set; }

    /// <summary>Over every run so far.</summary>
    public RigLatency Latency
    {
        get
        {
            double[] sorted = [.. _latenciesMs.Order().DefaultIfEmpty()];
            return new RigLatency(_latenciesMs.Count, sorted[sorted.Length / 2], sorted[sorted.Length * 99 / 100], sorted[^1], 1000 * file.MaxLatencyS);
        }
    }

    /// <summary>Readies it for a new run: the first exchange then restarts the controller, and waits until it is heard.</summary>
    public IBenchController Restarted(StationPlan plan)
    {
        file.CheckCovers(plan.Settings);
        _booting = plan;
        return this;
    }

    public StationOutputs Exchange(StationInputs inputs)
    {
        if (_booting is { } plan)
        {
            _booting = null;
            Boot(inputs, plan);
        }

        double latencyMs = Transfer(inputs);
        _latenciesMs.Add(latencyMs);

        // Each end of a rest is known only as well as the exchange that saw it kept time.
        MeasuredValveTimes = new ValveTimes(_io.ValveDrivenS, (Limits.ScanMs / 2 + 2 * _latenciesMs.TakeLast(20).Max()) / 1000);
        return latencyMs <= 1000 * file.MaxLatencyS ? _io.Outputs
            : throw new BenchFailure(
                $"the rig was too slow to be believed: an exchange ended {latencyMs:0} ms after it was due, and max_latency is {1000 * file.MaxLatencyS:0} ms");
    }

    public StationStatus? Describe() => session.Online && _offScans == 0 ? session.Status : null;

    public Task<Reason?> CommandAsync(CommandKind kind, int pump, int value) => session.SendAsync(kind, pump, value);

    public void Relay(RelayKind kind, int value) => session.Relay(kind, value, 0);

    public void Reset()
    {
        _offScans = PowerOffScans;
        session.Lose();
    }

    public void Dispose() => _io.Dispose();

    private void Boot(StationInputs inputs, StationPlan plan)
    {
        _clock.Restart();
        _due = TimeSpan.Zero;
        Reset();
        while (Describe() is not { UptimeMs: > 0 } heard || heard.UptimeMs > _clock.ElapsedMilliseconds)
        {
            Transfer(inputs);
            if (_clock.Elapsed > BootPatience)
            {
                throw new RigException(
                    $"station '{plan.Site.Name}' was not heard from within {BootPatience.TotalSeconds} s of a restart: "
                    + "check controller_power, its network, and that it was flashed with the same --data");
            }
        }

        if (session.Status.SettingsHash != SettingsCodec.Hash(plan.Encoded))
        {
            throw new RigException(
                $"the controller runs settings {session.Status.SettingsHash:x8}, and this file gives {SettingsCodec.Hash(plan.Encoded):x8}: flash it from this file first");
        }

        _due = _clock.Elapsed;
    }

    // The schedule never slips, so the plant keeps real time however late one exchange is.
    private double Transfer(StationInputs inputs)
    {
        _due += Scan;
        if (_due - _clock.Elapsed is { Ticks: > 0 } early)
        {
            cancellation.WaitHandle.WaitOne(early);
        }

        cancellation.ThrowIfCancellationRequested();
        _offScans = Math.Max(0, _offScans - 1);
        _io.Write(inputs, _offScans == 0);
        _io.Read();
        return Math.Max(0, (_clock.Elapsed - _due).TotalMilliseconds);
    }
}
