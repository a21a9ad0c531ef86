using System.Text.Json;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>What earlier releases stored must open whole, and what programs call must stay.</summary>
public sealed class ReleasedSurfaceTests
{
    [Fact]
    public async Task A_data_folder_of_the_first_release_opens_whole()
    {
        using var folder = new ScratchFolder();
        string sample = Repository.PathTo("tests/Project/samples/0.1/host");
        foreach (string file in Directory.GetFiles(sample, "*", SearchOption.AllDirectories))
        {
            string copy = folder.PathTo(Path.GetRelativePath(sample, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        HostOptions stored = HostFile.Read(folder.Root) with { Port = 0, MqttPort = 0 };
        Assert.Equal((0.12, "a-sample-that-opens-nothing"), (stored.EnergyPrice, StationCredentials.For(stored, "S0").Password));
        using (var accounts = Accounts.Open(stored))
        {
            Assert.Contains(accounts.All, account => account is { Name: "night-shift", Role: Role.Operator, IsToken: false });
        }

        using var host = new TestHost { Configure = _ => stored };
        await host.InitializeAsync();
        try
        {
            Assert.Contains("burst", (await host.GetAsync("api/events")).GetRawText(), StringComparison.OrdinalIgnoreCase);
            Assert.Equal(1, (await host.GetAsync("api/commands")).GetArrayLength());
            Assert.Equal(1, (await host.GetAsync("api/trips")).GetArrayLength());
            Assert.Contains("650", (await host.GetAsync("api/stations/S0/trips/99/1")).GetRawText());
        }
        finally
        {
            await host.DisposeAsync();
        }
    }

    [Fact]
    public async Task The_routes_and_metrics_are_as_recorded()
    {
        using var host = new TestHost();
        await host.InitializeAsync();
        JsonElement paths = (await host.GetAsync("api/openapi.json")).GetProperty("paths");
        await host.DisposeAsync();

        IEnumerable<string> routes = paths.EnumerateObject().SelectMany(path => path.Value.EnumerateObject().Select(method => $"{path.Name} {method.Name}\n"));
        Manual.AssertFile("tests/Project/api/routes.txt", string.Concat(routes.Order(StringComparer.Ordinal)));
        Manual.AssertFile("tests/Project/api/metrics.txt", string.Concat(Metrics.Names.Select((name, metric) => $"{metric} {name}\n")));
    }
}
