using System.Globalization;
using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.History;
using PumpController.Server.Storage;

namespace PumpController.Server.Tests;

public sealed class HistoryTests(PostgresFixture postgres) : IClassFixture<PostgresFixture>
{
    private const int Head = Metrics.FirstChannel + Channel.MainHead;

    private static readonly Page Everything = new(null, Clock.MaxUtcMs, 1000);

    public static TheoryData<string> Stores => ["SQLite", "PostgreSQL"];

    [SkippableTheory]
    [MemberData(nameof(Stores))]
    public async Task A_peak_and_a_gap_survive_rolling_up_and_each_tier_is_kept_for_its_time(string store)
    {
        await using SimulatedHost host = await HostAsync(store);
        FakeStation station = host.Link("S0", new FakeStation());
        long startMs = host.NowMs;
        void Hold(int headMm, Quality quality, double seconds, int stepMs)
        {
            station.Change(status => (status.Values[Channel.MainHead], status.Qualities[Channel.MainHead]) = (headMm, (int)quality));
            host.Run(seconds, stepMs);
        }

        // The station is born at 10 s, and each change is reported one step after it is made.
        Hold(-1000, Quality.Good, 1800, 5000);
        Hold(90_000, Quality.Good, 1, 500);
        Hold(3000, Quality.Good, 1799, 1000);
        Hold(77_000, Quality.Bad, 3600, 5000);
        Hold(5000, Quality.Good, 300, 5000);
        await host.Core.Writer.FlushAsync();
        void AssertHours()
        {
            Buckets hours = Read(host, startMs, startMs + 2 * Clock.HourMs, points: 2);
            Assert.Equal((-1000, 90_000), (hours[0]!.Value.Min, hours[0]!.Value.Max));
            Assert.Equal((-1000 * 1790.5 + 90_000 * 1.5 + 3000 * 1798) / 3590, hours[0]!.Value.Mean, 1.0);
            Assert.Empty(Read(host, startMs + 61 * Clock.MinuteMs, startMs + 119 * Clock.MinuteMs, points: 58).Known);
        }

        Assert.Equal(1500, Read(host, startMs + 1_795_000, startMs + 1_805_000, points: 100).Known.Count(step => step.Max == 90_000) * 100);
        AssertHours();
        await host.Core.Historian.RollUpAsync(default);
        AssertHours();
        Assert.Equal([2, 2], [Rows(host, tier: 1), Rows(host, tier: 2)]);

        host.Time.Advance(15 * Clock.DayMs);
        await host.Core.Historian.RollUpAsync(default);
        await host.Core.Historian.ForgetAsync(default);
        Assert.Equal([0, 3, 3], [Rows(host, tier: 0), Rows(host, tier: 1), Rows(host, tier: 2)]);
        Assert.Equal(90_000, Read(host, startMs, startMs + Clock.HourMs, points: 60)[30]!.Value.Max);

        host.Time.Advance(400 * Clock.DayMs);
        await host.Core.Historian.ForgetAsync(default);
        Assert.Equal([0, 3], [Rows(host, tier: 1), Rows(host, tier: 2)]);
        Assert.Equal(90_000, Read(host, startMs, startMs + Clock.HourMs, points: 60)[0]!.Value.Max);
    }

    [SkippableTheory]
    [MemberData(nameof(Stores))]
    public async Task A_clock_that_has_jumped_is_an_alarm_and_erases_nothing_until_it_is_confirmed(string store)
    {
        await using SimulatedHost host = await HostAsync(store);
        FakeStation station = host.Link("S0", new FakeStation());
        station.Journal(EventKind.CommandAccepted, value: (int)CommandKind.ReleaseFireReserve);
        await host.RunUntilAsync(() => station.Unacknowledged == 0);
        Assert.Null(host.Core.Journal.Releases("S0", host.Core.Journal.LastOnFireReserve("S0")!));
        DateTimeOffset right = host.Time.Start;
        async Task<(bool Alarmed, int Events)> AfterAsync(int yearsAhead, bool restart)
        {
            host.Time.Start = right.AddYears(yearsAhead);
            await (restart ? host.RestartAsync() : Task.CompletedTask);
            await host.Core.Historian.ForgetAsync(default);
            host.Run(1);
            return (host.Core.Alarms.Standing()
                .Exists(alarm => alarm is { Name: Alarms.Alarm.ClockJumped, Active: true }),
                host.Core.Journal.Events(Everything).Count);
        }

        Assert.Equal((true, 1), await AfterAsync(12, restart: true));
        Assert.Equal((true, 1), await AfterAsync(12, restart: true));
        Assert.Equal((false, 1), await AfterAsync(0, restart: true));
        Assert.Equal((true, 1), await AfterAsync(-1, restart: false));
        Assert.Equal((true, 1), await AfterAsync(12, restart: false));
        host.Core.ClockWatch.Confirm();
        Assert.Equal((false, 0), await AfterAsync(12, restart: false));
    }

    [Fact]
    public async Task A_silent_station_leaves_a_gap_and_a_historical_value_lands_at_its_own_time()
    {
        await using var host = new SimulatedHost();
        host.Link("S0", new FakeStation());
        long startMs = host.NowMs;
        host.Run(60);
        host.Unlink("S0");
        host.Run(240);
        host.Core.Fleet.All[0].Recorder.Add(new MetricSample(Head, 4242, Quality.Good, startMs + 190_000, Historical: true));
        await host.Core.Writer.FlushAsync();

        Buckets minutes = Read(host, startMs, startMs + 5 * Clock.MinuteMs, points: 5);
        Assert.Equal([0, null, null, 4242, null], Enumerable.Range(0, 5).Select(minute => minutes[minute]?.Mean));
    }

    [SkippableTheory]
    [MemberData(nameof(Stores))]
    public async Task An_event_is_acknowledged_only_once_it_is_durable_and_is_stored_once(string store)
    {
        await using SimulatedHost host = await HostAsync(store);
        FakeStation station = host.Link("S0", new FakeStation());
        host.Database.Transact(sql => sql.Execute("ALTER TABLE events RENAME TO away"));
        station.Journal(EventKind.FaultCleared, Reason.Burst);
        await host.RunUntilAsync(() => !host.Core.Writer.Healthy);
        host.Run(30);
        Assert.Equal(1, station.Unacknowledged);

        host.Database.Transact(sql => sql.Execute("ALTER TABLE away RENAME TO events"));
        station.Recording = new Recording { BootId = station.BootId, Sequence = 1, Count = 2, IntervalMs = 100, Cause = Reason.Burst };
        await host.RunUntilAsync(() => station is { Unacknowledged: 0, Recording: null });

        // A reset before the acknowledgement reaches flash brings the same event again.
        FakeStation again = host.Link("S0", new FakeStation());
        again.Journal(EventKind.FaultCleared, Reason.Burst);
        await host.RunUntilAsync(() => again.Unacknowledged == 0);
        Assert.Equal(Reason.Burst, Assert.Single(host.Core.Journal.Events(Everything)).Record.Reason);
        Assert.Equal(2, host.Core.Journal.Trip("S0", station.BootId, Assert.Single(host.Core.Journal.Trips(Everything)).Sequence)!.Count);
    }

    [SkippableTheory]
    [MemberData(nameof(Stores))]
    public async Task A_write_that_can_never_succeed_holds_up_no_other(string store)
    {
        await using SimulatedHost host = await HostAsync(store);
        host.Core.Writer.Keep(sql => sql.Execute("INSERT INTO users VALUES (NULL, NULL, NULL)"));
        host.Core.Journal.Store(new StoredCommand("a", "S0", host.NowMs, "someone", CommandKind.Stop, -1, 0, null));
        await host.Core.Writer.FlushAsync();

        Assert.Null(Assert.Single(host.Core.Journal.Commands(Everything)).Answer);
        Assert.True(host.Core.Writer.Healthy);
    }

    [SkippableTheory]
    [InlineData("SQLite", "SQLite")]
    [InlineData("SQLite", "PostgreSQL")]
    [InlineData("PostgreSQL", "SQLite")]
    public async Task A_backup_of_a_running_host_restores_into_either_database(string from, string to)
    {
        using var folder = new ScratchFolder();
        await using SimulatedHost source = await HostAsync(from), target = await HostAsync(to);
        FakeStation station = source.Link("S0", new FakeStation());
        station.Change(status => status.Values[Channel.MainHead] = 657_400);
        station.Journal();
        string token = source.Core.Accounts.AddToken("kept", Role.Viewer);
        string password = Mqtt.StationCredentials.For(source.Options, "S0").Password;
        source.Run(70);
        await source.RunUntilAsync(() => station.Unacknowledged == 0);
        await source.Core.Writer.FlushAsync();

        long rows = Backup.Create(source.Options, folder.PathTo("backup"));
        Directory.SetLastWriteTimeUtc(folder.PathTo("backup"), DateTime.UnixEpoch);
        Assert.Equal(rows, Backup.Restore(folder.PathTo("backup"), target.Options));

        // Nothing was written there, even for a moment, so a read-only disk would do.
        Assert.Equal(DateTime.UnixEpoch, Directory.GetLastWriteTimeUtc(folder.PathTo("backup")));
        Assert.Single(target.Core.Journal.Events(Everything));
        Assert.NotNull(target.Core.Accounts.FindToken(token));
        Assert.Equal(password, Mqtt.StationCredentials.For(target.Options, "S0").Password);
        Assert.Equal(657_400, Read(target, target.NowMs, target.NowMs + 60_000, points: 1)[0]!.Value.Mean);
        Assert.Contains("not empty", Assert.Throws<HostException>(() => Backup.Restore(folder.PathTo("backup"), target.Options)).Message);
    }

    [SkippableTheory]
    [MemberData(nameof(Stores))]
    public async Task A_migration_runs_once_and_whole_and_a_newer_database_is_refused(string store)
    {
        await using SimulatedHost host = await HostAsync(store);
        string[] released = [.. Enumerable.Repeat("already applied", Migrations.Version)];
        Assert.ThrowsAny<System.Data.Common.DbException>(() => Migrations.Apply(host.Database, [.. released, "CREATE TABLE later (x BLOB); nonsense"]));
        Migrations.Apply(host.Database, [.. released, "CREATE TABLE later (x BLOB)"]);
        Migrations.Apply(host.Database, [.. released, "CREATE TABLE later (x BLOB)"]);

        Assert.Contains("install a newer pumpctl", Assert.Throws<HostException>(() => Database.Open(host.Options)).Message);
    }

    [Fact]
    public async Task A_backup_covers_every_table()
    {
        await using var host = new SimulatedHost();
        Assert.Equal(
            Migrations.Tables.Append("schema_version").Order(), host.Database.Query<string>("SELECT name FROM sqlite_master WHERE type = 'table'").Order());
    }

    [Fact]
    public void Stored_history_of_format_1_still_reads()
    {
        var buckets = new Buckets(1000, 100, 2);
        string key =
            string.Concat(BitConverter.GetBytes(Bytes.Crc32("Main/Head_mm"u8.ToArray(), 12)).Select(part => part.ToString("X2", CultureInfo.InvariantCulture)));
        new Chunk(1000, Convert.FromHexString($"0101{key}0A" + "0064050102" + "0064100000")).AddTo(stored => stored == Chunk.Keys[Head] ? buckets : null);

        Assert.Equal([new(1000, 1100, -4, -3, -1), new Stretch(1100, 1200, 5, 5, 5)], buckets.Known);
        Assert.Equal(Metrics.Count, Chunk.Keys.Distinct().Count());
    }

    private static Buckets Read(SimulatedHost host, long fromMs, long toMs, int points) =>
        host.Core.Historian.Read("S0", [], [Head], fromMs, toMs, points).Series[0];

    private static long Rows(SimulatedHost host, int tier) => host.Database.Query<long>("SELECT COUNT(*) FROM history WHERE tier = @tier", new { tier })[0];

    private async Task<SimulatedHost> HostAsync(string store)
    {
        string? database = store == "SQLite" ? null : await postgres.NewAsync();
        return new SimulatedHost(configure: options => options with { Database = database });
    }
}
