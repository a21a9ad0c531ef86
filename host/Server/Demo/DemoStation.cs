using System.Diagnostics;
using PumpController.Bench;
using PumpController.Control.Link;
using PumpController.Protocol;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Demo;

/// <summary>What is being done to the demo's plant.</summary>
/// <param name="Speed">Simulated seconds to each real one.</param>
internal sealed record DemoControls(double Speed, bool PowerCut = false, bool StrainerBlocked = false, bool InflowCut = false);

/// <summary>The real firmware against the plant, paced by the clock. As on the board, the scan has one thread and the link another.</summary>
internal sealed class DemoStation : IDisposable
{
    private const int WakeMs = 20;

    // A machine that cannot keep up runs slow, and does not race to catch up afterwards.
    private const int LongestCatchUpMs = 500;

    private readonly SimulatedStation _station;
    private readonly ManualResetEventSlim _stop = new();
    private readonly List<Thread> _threads = [];
    private readonly double _inflowM3PerS;

    public DemoStation(StationPlan plan, double speed)
    {
        _station = new SimulatedStation(plan.Site, plan.Settings);
        (Controls, _inflowM3PerS) = (new DemoControls(speed), _station.Plant.Tank.InflowM3PerS);

        // The far tank is just low enough to call for water, and the wait that follows every boot is run through unseen.
        _station.Plant.FarTank!.LevelM = plan.Settings.StartLevelsMm[0] / 1000.0 - 0.05;
        _station.Plant.HoldLevels();
        while (_station.Plant.TimeS < plan.RecoveryS && !_station.Plant.Pumps.Any(pump => pump.Energised))
        {
            Step(utcMs: 0);
        }

        _station.Plant.HeldLevelM = _station.Plant.HeldFarLevelM = null;
    }

    public DemoControls Controls { get; set; }

    public void Start(BrokerAddress broker, StationCredentials credentials)
    {
        _threads.AddRange(new Thread(Scan) { IsBackground = true }, new Thread(() => Link(broker, credentials)) { IsBackground = true });
        _threads.ForEach(thread => thread.Start());
    }

    public void Dispose()
    {
        _stop.Set();
        _threads.ForEach(thread => thread.Join());
        _stop.Dispose();
    }

    private void Scan()
    {
        // A strainer clogs over a minute or two, and is cleaned at once.
        const double CloggingMPerS = 0.04;
        const double CloggedM = 12;
        var clock = Stopwatch.StartNew();
        double strainerM = 0;
        for (double doneMs = 0; !_stop.Wait(WakeMs);)
        {
            DemoControls controls = Controls;
            _station.Plant.PowerOn = !controls.PowerCut;
            _station.Plant.Tank.InflowM3PerS = controls.InflowCut ? 0 : _inflowM3PerS;
            double nowMs = clock.Elapsed.TotalMilliseconds;
            double scanMs = Limits.ScanMs / controls.Speed;
            for (doneMs = Math.Max(doneMs, nowMs - LongestCatchUpMs - scanMs); doneMs < nowMs && !_stop.IsSet; doneMs += scanMs)
            {
                strainerM = controls.StrainerBlocked ? Math.Min(CloggedM, strainerM + CloggingMPerS * Plant.ScanS) : 0;
                _station.Plant.BlockStrainer(strainerM);
                Step(TimeProvider.System.UtcMs());
            }
        }
    }

    private void Step(long utcMs)
    {
        _station.Board.UtcMs = utcMs - Limits.ScanMs;
        _station.Step();
    }

    private void Link(BrokerAddress broker, StationCredentials credentials)
    {
        LinkOptions options = credentials.ToLinkOptions();
        options.ReportMs = Limits.ScanMs;
        using var transport = new MqttTransport(broker, credentials);
        var link = new StationLink(_station.Board.Firmware, transport, options, Random.Shared.NextInt64());
        var clock = Stopwatch.StartNew();
        for (long polledMs = 0; !_stop.Wait(Limits.ScanMs / 2);)
        {
            long nowMs = clock.ElapsedMilliseconds;
            link.Poll((int)(nowMs - polledMs));
            polledMs = nowMs;
        }

        link.Close();
    }
}
