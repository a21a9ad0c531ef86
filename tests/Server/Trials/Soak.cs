using System.Net;
using PumpController.Bench;
using PumpController.Control;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Mqtt;
using PumpController.Server.Storage;

namespace PumpController.Server.Tests;

/// <param name="ScansDiffering">Scans in which the linked controller's outputs were not those of its twin, which has no link.</param>
internal sealed record SoakResult(int Kills, long Events, long Lost, long Doubled, long Scans, long ScansDiffering, int PumpStarts);

/// <summary>
/// Kills host, broker and database at random while stations journal without pause, and then counts what was stored.
/// One station is the real firmware on the plant.
/// </summary>
internal sealed class Soak : IDisposable
{
    private const long LargestDiskToFill = 1L << 30;
    private const int ScansPerPoll = 2;

    // A fleet's stations are all alike, so one derivation serves every soak.
    private static readonly Lazy<StationPlan> LikeStation =
        new(() => StationPlan.Derive(StationSite.All(SystemFile.Parse("fleet.yaml", Deployment.FleetText(1)))[0]));

    private readonly Deployment _deployment;
    private readonly FakeStation[] _fakes;
    private readonly SimulatedStation _real;
    private readonly SimulatedStation _twin;
    private readonly string? _smallDisk;
    private volatile bool _journalling = true;
    private long _differing;
    private int _realJournalled;

    /// <param name="smallDisk">A folder on a file system of its own, which holds the database and is filled at the end.</param>
    public Soak(Stack stack, int stations, string? smallDisk = null)
    {
        _smallDisk = smallDisk is null || new DriveInfo(smallDisk).TotalSize <= LargestDiskToFill
            ? smallDisk
            : throw new ArgumentException("The disk to fill must be a file system of its own, of 1 GB at most.");
        _deployment = new Deployment(stack, stations + 1, smallDisk);
        _fakes = [.. Enumerable.Range(0, stations).Select(i => new FakeStation(bootId: i - 3))];
        StationPlan plan = LikeStation.Value;
        (_real, _twin) = (new SimulatedStation(plan.Site, plan.Settings), new SimulatedStation(plan.Site, plan.Settings));
        _real.Run(plan.Settings.MinLockoutMs / 1000.0);
        _twin.Run(plan.Settings.MinLockoutMs / 1000.0);
    }

    public Deployment Deployment => _deployment;

    private long Acknowledged => _fakes.Sum(station => (long)station.Journalled - station.Unacknowledged);

    public async Task<SoakResult> RunAsync(int killsEach, int seed, Action<string> say)
    {
        await _deployment.StartAsync();
        IStation[] stations = [.. _fakes, _real.Board.Firmware];
        using var swarm = new Swarm(_deployment.BrokerAddress,
            [.. stations.Select((station, i) => (StationCredentials.For(_deployment.Options, $"S{i}"), station))], eager: true, Work);
        var random = new Random(seed);
        Service[] victims = [.. new[] { _deployment.Host, _deployment.Broker, _deployment.Database }.OfType<Service>()
            .SelectMany(service => Enumerable.Repeat(service, killsEach))];
        random.Shuffle(victims);
        foreach ((int done, Service victim) in victims.Index())
        {
            // Each kill falls at a random moment while events are being stored, mostly while a backlog is.
            long before = Acknowledged;
            await Wait.UntilAsync(() => Acknowledged > before + _fakes.Length, limitS: 300);
            await Task.Delay(random.Next(300));
            victim.Kill();
            await Task.Delay(random.Next(300));
            await victim.StartAsync();
            say($"{done + 1} of {victims.Length} kills, {Acknowledged} events acknowledged");
        }

        if (_smallDisk is not null)
        {
            await FillDiskAsync(Path.Combine(_smallDisk, $"ballast-{_deployment.Host.Port}"), say);
        }

        _journalling = false;
        await Wait.UntilAsync(() => _fakes.All(station => station.Unacknowledged == 0) && !_real.Board.Firmware.PeekEvent(0, new EventRecord()), limitS: 300);
        swarm.Dispose();
        return Count(victims.Length);
    }

    public void Dispose() => _deployment.Dispose();

    private void Work(int index, long poll)
    {
        if (index < _fakes.Length)
        {
            Swarm.Stir(_fakes[index], poll);

            // A station keeps only so many events. This one pauses when its journal is full, so that none is dropped at the source.
            if (_journalling && _fakes[index].Unacknowledged < Limits.JournalCapacity)
            {
                _fakes[index].Journal(value: _fakes[index].Journalled + 1);
            }

            return;
        }

        for (int scan = 0; scan < ScansPerPoll && _journalling; scan++)
        {
            _real.Step();
            _twin.Step();
            (StationOutputs ours, StationOutputs theirs) = (_real.Outputs, _twin.Outputs);
            _differing += ours.Relays == theirs.Relays && ours.PumpRelays.SequenceEqual(theirs.PumpRelays) && ours.Speeds.SequenceEqual(theirs.Speeds) ? 0 : 1;
        }

        var record = new EventRecord();
        for (int i = 0; _real.Board.Firmware.PeekEvent(i, record); i++)
        {
            _realJournalled = record.Sequence;
        }
    }

    private async Task FillDiskAsync(string ballastPath, Action<string> say)
    {
        using (var ballast = new FileStream(ballastPath, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose))
        {
            await Wait.UntilAsync(
                async () => Fill(ballast) && (await _deployment.Http.GetAsync("health")).StatusCode == HttpStatusCode.ServiceUnavailable, limitS: 300);
            await Wait.UntilAsync(async () =>
                Fill(ballast) && (await _deployment.Http.GetStringAsync("api/alarms")).Contains("StoreFailed", StringComparison.Ordinal), limitS: 300);
            await Task.Delay(10_000);
            say($"The disk is full: the host raised its alarm, and the stations hold {_fakes.Sum(station => station.Unacknowledged)} events");
        }

        await (_deployment.Database?.StartAsync() ?? Task.CompletedTask);
    }

    private static bool Fill(FileStream ballast)
    {
        try
        {
            for (byte[] page = new byte[4096]; ballast.Length < LargestDiskToFill;)
            {
                ballast.Write(page);
            }

            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }

    private SoakResult Count(int kills)
    {
        using Database database = Database.Open(_deployment.Options);
        ILookup<string, int> stored = database.Query<(string Station, int Sequence)>("SELECT station, sequence FROM events")
            .ToLookup(row => row.Station, row => row.Sequence);
        int[] journalled = [.. _fakes.Select(station => station.Journalled), _realJournalled];
        return new SoakResult(
            kills,
            journalled.Sum(),
            journalled.Select((count, i) => Enumerable.Range(1, count).Except(stored[$"S{i}"]).Count()).Sum(),
            stored.Sum(station => station.Count() - station.Distinct().Count()),
            _real.Scans,
            _differing,
            _real.Board.Describe()!.Pumps.Sum(pump => pump.Starts));
    }
}
