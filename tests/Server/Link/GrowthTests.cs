using System.Reflection;
using System.Runtime.Loader;
using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.Tests;

/// <summary>
/// Metrics and channels only grow, and a host and a station of different releases understand each other.
/// </summary>
public sealed class GrowthTests
{
    private const int FirstLaterMetric = 153;

    [Fact]
    public void Every_channel_has_two_metrics_of_its_own_and_a_later_channels_follow_the_released_ones()
    {
        int[] metrics = [.. Metrics.OfChannel, .. Metrics.OfLoop];

        Assert.Equal(2 * Channel.Count, metrics.Where(metric => Metrics.InStatus[metric]).Distinct().Count());
        Assert.Equal(Enumerable.Range(39, 24), Metrics.OfChannel.Take(Channel.FirstLater));
        Assert.Equal(Enumerable.Range(63, 24), Metrics.OfLoop.Take(Channel.FirstLater));
        Assert.Equal(2 * (Channel.Count - Channel.FirstLater), metrics.Count(metric => metric >= FirstLaterMetric));
    }

    [Fact]
    public void A_birth_declares_every_metric_once()
    {
        var station = new FakeStation();
        station.Change(status => status.PumpCount = Limits.MaxPumps);
        station.Change(status =>
        {
            status.Panel.Fitted = true;
            Array.Fill(status.Panel.Qualities, (int)Quality.Good);
        });
        var link = new LoopbackLink(station);
        var birth = new PayloadReader();
        link.Published += (_, payload) => birth.Open(payload);
        link.Poll(100);
        link.Poll(100);

        List<int> declared = [];
        while (birth.Next())
        {
            declared.Add(Array.FindIndex(Metrics.Names, birth.NameIs));
        }

        Assert.Equal(Enumerable.Range(0, Metrics.Count), declared.Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_station_takes_a_write_to_just_the_metrics_that_the_table_marks(bool byName)
    {
        for (int metric = 0; metric < Metrics.Count; metric++)
        {
            var link = new LoopbackLink(new FakeStation());
            link.Poll(100);
            link.Poll(100);
            var writer = new PayloadWriter(256);
            writer.Begin(1, birth: byName);
            if (Metrics.Types[metric] == DataType.Bytes)
            {
                writer.AddBytes(metric, [0], historical: false);
            }
            else
            {
                writer.Add(metric, 0);
            }

            link.SendRaw(writer.End(-1));
            link.Poll(100);

            bool halfACommand =
                metric is Metrics.CommandNumber or Metrics.CommandKind or Metrics.Settings or Metrics.Plan;
            Assert.Equal((metric, Metrics.Writable[metric] && !halfACommand), (metric, link.LastAnswer is null));
        }

        Assert.True(Metrics.Writable[Metrics.Signature]);
    }

    [SkippableFact]
    public async Task The_host_of_release_0_2_0_reads_and_commands_todays_station()
    {
        var station = new FakeStation();
        station.Change(status => (status.Values[Channel.MainHead], status.LongestScanMs) = (61_000, 70));
        station.Journal();
        var link = new LoopbackLink(station);
        dynamic host = Release().New("Bench.Link.StationSession", "station", (Action<byte[]>)link.SendRaw, link.Time);
        link.Published += (type, payload) => host.Receive(type, payload);
        Run(link);

        dynamic stop = Enum.ToObject(KindType((object)host), (int)CommandKind.Stop);
        Task answer = host.SendAsync(stop, 1, 0);
        Run(link);

        await answer.WaitAsync(TimeSpan.FromSeconds(30));
        Assert.Equal((61_000, 0L), ((int)host.Status.Values[Channel.MainHead], (long)host.Malformed));
        Assert.Equal(["Stop 1 0"], station.Asked);
    }

    [SkippableFact]
    public async Task Todays_host_reads_and_commands_a_station_of_release_0_2_0_though_it_holds_a_key()
    {
        ReleaseContext release = Release();
        object station = release.New("Control.Station", release.New("Bench.MemoryFlash"), 5);
        dynamic link = release.New("Bench.Link.LoopbackLink", station, "station");
        var host = new StationSession("station", payload => link.SendRaw(payload), (TimeProvider)link.Time);
        host.UseKeys(new byte[32], []);
        link.Published += (Action<string, byte[]>)host.Receive;
        Run(link);

        Task<Reason?> answer = host.SendAsync(CommandKind.Stop);
        Run(link);

        Assert.Equal(Reason.NoSettings, await answer.WaitAsync(TimeSpan.FromSeconds(30)));
        Assert.Equal((Reason.NoSettings, 0L), (host.Status.FirstCause, host.Malformed));
        Assert.Equal((true, Signing.Unsigned), (host.HasFirstFirmware, host.Signing));
    }

    [SkippableFact]
    public async Task A_station_of_release_0_2_0_takes_todays_settings_once_they_are_fitted_to_it()
    {
        ReleaseContext release = Release();
        object station = release.New("Control.Station", release.New("Bench.MemoryFlash"), 5);
        dynamic link = release.New("Bench.Link.LoopbackLink", station, "station");
        var host = new StationSession("station", payload => link.SendRaw(payload), (TimeProvider)link.Time);
        link.Published += (Action<string, byte[]>)host.Receive;
        Run(link);
        StationSettings today = StationPlan.Derive(
            StationSite.Of(SystemFile.Parse("system.yaml", Deployment.FleetText(1)), "S0")).Settings;

        byte[] sent = SettingsCodec.Encode(host.Fitted(today));
        Task<Reason?> answer = host.SendSettingsAsync(sent);
        Run(link);

        Assert.Equal(SettingsCodec.EncodeForFirstFirmware(today), sent);
        Assert.Equal(Reason.None, await answer.WaitAsync(TimeSpan.FromSeconds(30)));
        Assert.Equal(SettingsCodec.Hash(sent), host.Status.PendingSettingsHash);
        Assert.Same(today, new LoopbackLink(new FakeStation()).Session.Fitted(today));
    }

    private static Type KindType(object session) =>
        session.GetType().GetMethod(nameof(StationSession.SendAsync))!.GetParameters()[0].ParameterType;

    private static void Run(dynamic link)
    {
        for (int poll = 0; poll < 10; poll++)
        {
            link.Poll(100);
        }
    }

    private static ReleaseContext Release()
    {
        string? checkout = Environment.GetEnvironmentVariable("RELEASE_CHECKOUT");
        Needs.That(checkout is not null, "a build of release 0.2.0, in the folder that RELEASE_CHECKOUT names");
        return new ReleaseContext(Path.Combine(checkout!, "host/Cli/bin/Release/net10.0"));
    }

    private sealed class ReleaseContext(string folder) : AssemblyLoadContext
    {
        public object New(string type, params object[] arguments)
        {
            Assembly assembly = LoadFromAssemblyName(new AssemblyName($"PumpController.{type.Split('.')[0]}"));
            return Activator.CreateInstance(
                assembly.GetType($"PumpController.{type}", throwOnError: true)!, arguments)!;
        }

        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name!.StartsWith("PumpController.", StringComparison.Ordinal)
                ? LoadFromAssemblyPath(Path.Combine(folder, $"{assemblyName.Name}.dll"))
                : null;
    }
}
