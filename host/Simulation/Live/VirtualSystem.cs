using System.Diagnostics;
using PumpController.Design.Networks;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>
/// Every station of a system, run together on shared water and paced by the clock. The scans have one thread, and
/// each station's link has another.
/// </summary>
internal sealed class VirtualSystem : IDisposable
{
    public const double MinSpeed = 0.1;
    public const double MaxSpeed = 1000;

    private const int WakeMs = 20;

    // A host takes 100 messages a second from a station, answers and events included.
    private const int ShortestPollMs = 16;

    // A machine that cannot keep up runs slow, and does not race to catch up afterwards.
    private const int LongestCatchUpMs = 500;

    private readonly Lock _lock = new();
    private readonly ManualResetEventSlim _stop = new();
    private readonly AutoResetEvent _polled = new(false);
    private readonly List<Thread> _threads = [];
    private readonly TaskCompletionSource _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public VirtualSystem(WaterSystem system, IReadOnlyList<VirtualStation> stations)
    {
        Stations = stations;
        Water = new SharedWater(NetworkEquivalent.Applied(system), [.. stations.Select(station => station.Plant)]);
        foreach (VirtualStation station in stations)
        {
            // Of several sites on one tank, the first looks after its inlet, and so speaks for it.
            station.Next =
                stations.FirstOrDefault(next => next.Plant.Site.Tank.Name == station.Plant.Site.FarTank?.Name);
        }
    }

    public IReadOnlyList<VirtualStation> Stations { get; }

    public SharedWater Water { get; }

    /// <summary>Simulated seconds to each real one, as far as the machine and the host keep up.</summary>
    public double Speed { get; set; } = 1;

    /// <summary>How often the stations report, in their own time. The default is a board's.</summary>
    public int ReportMs { get; set; } = new Control.Link.LinkOptions("").ReportMs;

    /// <summary>Fails if the simulation does, and otherwise never ends.</summary>
    public Task Failure => _failure.Task;

    public void Start()
    {
        Run(Pace);
        foreach (VirtualStation station in Stations)
        {
            Run(() => KeepLink(station));
        }
    }

    /// <summary>Lets one scan pass everywhere.</summary>
    public void Step()
    {
        lock (_lock)
        {
            foreach (VirtualStation station in Stations)
            {
                station.Step(Speed);
            }

            Water.Share();
        }
    }

    /// <summary>Reads or changes the plants between two scans.</summary>
    public T BetweenScans<T>(Func<T> work)
    {
        lock (_lock)
        {
            return work();
        }
    }

    public void Dispose()
    {
        _stop.Set();
        _threads.ForEach(thread => thread.Join());
        _stop.Dispose();
        _polled.Dispose();
    }

    private void Run(Action work)
    {
        _threads.Add(new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Stations that stayed online with their last values would look alive.
                _stop.Set();
                _failure.TrySetException(error);
            }
        })
        { IsBackground = true });
        _threads[^1].Start();
    }

    private void Pace()
    {
        var clock = Stopwatch.StartNew();
        double dueMs = 0;
        double scannedMs = 0;
        while (!_stop.IsSet)
        {
            double nowMs = clock.Elapsed.TotalMilliseconds;
            double gapMs = Limits.ScanMs / Speed;
            dueMs = Math.Clamp(dueMs, nowMs - LongestCatchUpMs, nowMs + gapMs);

            // Waiting for the host slows the water to real time, and never stops it.
            bool waits = nowMs - scannedMs < Limits.ScanMs && Stations.Any(station => station.IsAheadOfHost);
            if (nowMs < dueMs || waits)
            {
                _polled.WaitOne(WakeMs);
                continue;
            }

            Step();
            (dueMs, scannedMs) = (dueMs + gapMs, nowMs);
        }
    }

    private void KeepLink(VirtualStation station)
    {
        try
        {
            int pollMs;
            do
            {
                int reportMs = (int)(ReportMs / Math.Max(1, Speed));
                pollMs = Math.Clamp(reportMs, ShortestPollMs, Limits.ScanMs);
                station.PollLink(reportMs);
                _polled.Set();
            }
            while (!_stop.Wait(pollMs));
        }
        finally
        {
            station.CloseLink();
        }
    }
}
