using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Headers;
using PumpController.Files.Systems;
using PumpController.Server.Access;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>The programs that a host can be run with, by their paths. Null means the embedded broker, or SQLite.</summary>
internal sealed record Stack(string? Mosquitto = null, string? Initdb = null)
{
    public override string ToString() => $"{(Mosquitto is null ? "embedded broker" : "Mosquitto")}, {(Initdb is null ? "SQLite" : "PostgreSQL")}";
}

/// <summary>pumpctl serve as its own process, set up through its files alone, for a fleet of like stations.</summary>
internal sealed class Deployment : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("pumpctl-trial-").FullName;

    /// <param name="disk">Where the database goes, if not with the rest.</param>
    public Deployment(Stack stack, int stations, string? disk = null)
    {
        (int port, int mqttPort) = (Service.FreePort(), Service.FreePort());
        string data = Directory.CreateDirectory(Path.Combine(stack.Initdb is null && disk is not null ? disk : _folder, $"data-{port}")).FullName;
        string system = Path.Combine(_folder, "fleet.yaml");
        File.WriteAllText(system, FleetText(stations));
        Database = stack.Initdb is null ? null : Postgres.Create(stack.Initdb, disk);
        File.WriteAllLines(Path.Combine(data, HostFile.Name), [
            $"port: {port}",
            stack.Mosquitto is null ? $"mqtt_port: {mqttPort}" : $"broker: {{address: 127.0.0.1, port: {mqttPort}}}",
            Database is null ? "" : $"database: {Database.ConnectionString}"]);
        if (stack.Mosquitto is not null)
        {
            string settings = Path.Combine(_folder, "mosquitto.conf");
            File.WriteAllLines(settings, [
                $"listener {mqttPort} 127.0.0.1", $"user {Environment.UserName}", "use_username_as_clientid true", "allow_anonymous false",
                "max_packet_size 17408", "max_queued_messages 20000",
                $"password_file {MosquittoFiles.FolderIn(data)}/passwords", $"acl_file {MosquittoFiles.FolderIn(data)}/acl", "connection_messages false"]);
            Broker = new Service(new ProcessStartInfo(stack.Mosquitto, ["-c", settings]), mqttPort, " running");
        }

        Host = new Service(Pumpctl("serve", system, "--data", data), port, "Press Ctrl-C");
        Options = HostFile.Read(data);
        System = SystemFile.Read(system);
        BrokerAddress = new BrokerAddress("127.0.0.1", mqttPort);
        Http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{port}") };
    }

    public Service Host { get; }

    public Service? Broker { get; }

    public Postgres? Database { get; }

    public HostOptions Options { get; }

    public SystemFile System { get; }

    public BrokerAddress BrokerAddress { get; }

    /// <summary>A client with an operator's token.</summary>
    public HttpClient Http { get; }

    public static ProcessStartInfo Pumpctl(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "pumpctl.dll"), .. arguments])
        {
            Environment = { ["DOTNET_TieredPGO"] = "0" },
        };

    /// <summary>Stations S0, S1 and so on, each the Bouira booster with tanks of its own.</summary>
    public static string FleetText(int stations)
    {
        const string Tanks = """
              A#: {floor: 559 m, depth: 3 m, volume: 180 m3, level: 2.8 m, inflow: 40 l/s}
              B#: {floor: 637 m, depth: 3 m, volume: 48 m3, level: 2 m, outflow: 30 l/s}
            """;
        const string Station = """
              S#:
                suction: {tank: A#, bore: 250 mm, length: 8 m, loss: 4}
                axis: 560 m
                pumps: {duty: 1, standby: 1, curve: [{flow: 0 l/s, head: 135 m}, {flow: 35 l/s, head: 121 m}, {flow: 48 l/s, head: 97 m}, {flow: 55 l/s, head: 70 m}]}
                valve: {kind: butterfly, bore: 200 mm, loss_open: 0.4, stroke: 40 s}
            """;
        const string Main = "  M#: {from: S#, to: B#, length: 3400 m, bore: 250 mm, wall: 5 mm, material: steel, roughness: 0.4 mm}";
        string Each(string lines) => string.Join('\n', Enumerable.Range(0, stations).Select(i => lines.Replace("#", $"{i}")));
        return $"tanks:\n{Each(Tanks)}\nstations:\n{Each(Station)}\nmains:\n{Each(Main)}\n";
    }

    public async Task StartAsync()
    {
        await (Database?.StartAsync() ?? Task.CompletedTask);
        using (Accounts accounts = Accounts.Open(Options))
        {
            Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", accounts.AddToken("trial", Role.Operator));
        }

        // The host writes Mosquitto's password and access files.
        await Host.StartAsync();
        await (Broker?.StartAsync() ?? Task.CompletedTask);
    }

    public async Task<double> MetricAsync(string name) =>
        double.Parse((await Http.GetStringAsync("metrics")).Split('\n').Single(line => line.StartsWith(name + " ", StringComparison.Ordinal))[name.Length..],
            CultureInfo.InvariantCulture);

    public void Dispose()
    {
        Http.Dispose();
        Host.Dispose();
        Broker?.Dispose();
        Database?.Dispose();
        Directory.Delete(Options.DataFolder, recursive: true);
        Directory.Delete(_folder, recursive: true);
    }
}
