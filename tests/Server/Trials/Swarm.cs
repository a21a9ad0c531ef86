using System.Diagnostics;
using PumpController.Control;
using PumpController.Control.Link;
using PumpController.Protocol;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>Stations that each run the firmware's link over a TCP connection of their own.</summary>
internal sealed class Swarm : IDisposable
{
    private const int MaxThreads = 8;

    private readonly List<Thread> _threads;
    private volatile bool _stopping;

    /// <param name="eager">Shortens the waits before a retry, which a trial of many outages has no time for.</param>
    /// <param name="beforePoll">Given the station's index and the count of its polls, ten times a second.</param>
    public Swarm(BrokerAddress broker, IReadOnlyList<(StationCredentials Login, IStation Station)> stations, bool eager, Action<int, long>? beforePoll = null)
    {
        _threads = [.. stations.Index().GroupBy(one => one.Index % MaxThreads).Select(share => new Thread(() =>
        {
            var links = share.Select(one => (one.Index, Link: Link(broker, one.Item.Login, one.Item.Station, eager), PolledMs: new long[1])).ToList();
            var clock = Stopwatch.StartNew();
            for (long poll = 0; !_stopping; poll++)
            {
                foreach ((int index, StationLink link, long[] polledMs) in links)
                {
                    beforePoll?.Invoke(index, poll);

                    // Whole periods, so that a report falls in every fifth poll and no rounding makes it every sixth.
                    long nowMs = clock.ElapsedMilliseconds / Limits.ScanMs * Limits.ScanMs;
                    link.Poll((int)(nowMs - polledMs[0]));
                    polledMs[0] = nowMs;
                }

                Thread.Sleep(Limits.ScanMs + 1 - (int)(clock.ElapsedMilliseconds % Limits.ScanMs));
            }

            links.ForEach(one => one.Link.Close());
        })
        { IsBackground = true })];
        _threads.ForEach(thread => thread.Start());
    }

    /// <summary>Moves ten measurements beyond their dead bands. At two reports a second, that is twenty changed values a second.</summary>
    public static void Stir(FakeStation station, long poll) => station.Change(status => Array.Fill(status.Values, (int)(poll % 97 * 500), 0, 10));

    public void Dispose()
    {
        _stopping = true;
        _threads.ForEach(thread => thread.Join());
    }

    private static StationLink Link(BrokerAddress broker, StationCredentials login, IStation station, bool eager)
    {
        LinkOptions options = login.ToLinkOptions();
        if (eager)
        {
            (options.ReportMs, options.MinRetryMs, options.MaxRetryMs, options.ResendMs) = (100, 200, 800, 1000);
        }

        return new StationLink(station, new MqttTransport(broker, login), options, Random.Shared.NextInt64());
    }
}
