using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using PumpController.Control;
using PumpController.Server.Mqtt;
using PumpController.Server.Tests;

namespace PumpController.Benchmarks.Host;

/// <summary>
/// A fleet that sends twenty changed values a second from each station, and an event every ten seconds. A probe changes a value
/// inside a station and asks the HTTP API until it shows, so the time includes the station's wait for its next report.
/// </summary>
internal static class Load
{
    private const int Probes = 8;

    public static async Task<bool> RunAsync(Stack stack, int count, int seconds)
    {
        using var deployment = new Deployment(stack, count);
        await deployment.StartAsync();
        FakeStation[] stations = [.. Enumerable.Range(0, count).Select(i => new FakeStation(i))];
        using var swarm = new Swarm(
            deployment.BrokerAddress,
            [.. stations.Select((station, i) => (StationCredentials.For(deployment.Options, $"S{i}"), (IStation)station))],
            eager: false,
            (index, poll) =>
            {
                Swarm.Stir(stations[index], poll);
                if ((poll + index) % 100 == 0)
                {
                    stations[index].Journal();
                }
            });
        await Wait.UntilAsync(async () => await deployment.MetricAsync("pumpctl_stations_online") == count, limitS: 300);
        await ProbeAsync(deployment, stations, seconds: 10);

        async Task<double[]> Counters() => [await deployment.MetricAsync("pumpctl_values_total"), await deployment.MetricAsync("process_cpu_seconds_total")];
        double[] before = await Counters();
        var clock = Stopwatch.StartNew();
        double[] delaysMs = await ProbeAsync(deployment, stations, seconds);
        double[] perS = [.. (await Counters()).Zip(before, (after, first) => (after - first) / clock.Elapsed.TotalSeconds)];
        deployment.Host.Process.Refresh();
        double peakMB = deployment.Host.Process.PeakWorkingSet64 / 1e6;
        double within = delaysMs.Count(delayMs => delayMs <= 1000) / (double)delaysMs.Length;
        double lost = await deployment.MetricAsync("pumpctl_writes_dropped_total") + await deployment.MetricAsync("pumpctl_messages_refused_total");
        Console.WriteLine($"{stack}, {count} stations: {perS[0]:0} values/s; {within:0.0%} of {delaysMs.Length} probes visible within 1 s "
            + $"(median {delaysMs[delaysMs.Length / 2]:0} ms, 99th percentile {delaysMs[delaysMs.Length * 99 / 100]:0} ms); "
            + $"host peak {peakMB:0} MB, {perS[1]:0.00} cores; {lost} dropped; {Machine()}");
        return within >= 0.99 && peakMB < 500 && perS[0] >= 19 * count && lost == 0;
    }

    public static string Machine() =>
        $"{Environment.ProcessorCount} cores" + (File.Exists("/proc/loadavg") ? $", load average {File.ReadAllText("/proc/loadavg").Split(' ')[0]}" : "");

    private static async Task<double[]> ProbeAsync(Deployment deployment, FakeStation[] stations, int seconds)
    {
        ConcurrentBag<double> delaysMs = [];
        var run = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Math.Min(Probes, stations.Length)).Select(async probe =>
        {
            var random = new Random(probe + seconds);
            int[] own = [.. Enumerable.Range(0, stations.Length).Where(index => index % Probes == probe)];
            while (run.Elapsed.TotalSeconds < seconds)
            {
                await Task.Delay(random.Next(500));
                int index = own[random.Next(own.Length)];
                int markM = 0;
                stations[index].Change(status => markM = (status.NpshMarginMm += 1000) / 1000);
                var delay = Stopwatch.StartNew();
                await Wait.UntilAsync(async () =>
                {
                    using var shown = JsonDocument.Parse(await deployment.Http.GetStringAsync($"api/stations/S{index}"));
                    return shown.RootElement.GetProperty("summary").GetProperty("npsh_margin_m").GetDouble() == markM;
                });
                delaysMs.Add(delay.Elapsed.TotalMilliseconds);
            }
        }));
        return [.. delaysMs.Order()];
    }
}
