using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json;

namespace PumpController.Cli.Tests;

public sealed class ServeTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_first_run_says_how_to_get_in_and_takes_a_token_made_while_it_runs()
    {
        await using var serve = await Running.StartAsync("serve", Repository.Example("bouira-ra"), "--data", _folder.Root, "--port", "0", "--mqtt-port", "0");
        Assert.Contains("pumpctl user add NAME --role engineer", serve.Said.ToString());
        Assert.Equal(HttpStatusCode.Unauthorized, (await serve.Http.GetAsync("api/stations")).StatusCode);
        using var login = JsonDocument.Parse(File.ReadAllText(_folder.PathTo("credentials/booster.json")));
        Assert.Equal("booster", login.RootElement.GetProperty("station").GetString());

        serve.Http.DefaultRequestHeaders.Add(
            "Authorization", "Bearer " + (await CliRun.Of("token", "add", "script", "--role", "viewer", "--data", _folder.Root)).Output.Trim());
        Assert.False((await serve.Http.GetFromJsonAsync<JsonElement>("api/stations"))[0].GetProperty("online").GetBoolean());
        Assert.Contains("another host is running", (await CliRun.Of("serve", Repository.Example("bouira-ra"), "--data", _folder.Root)).Error);
        Assert.Equal(0, (await CliRun.Of("backup", _folder.PathTo("copy"), "--data", _folder.Root)).ExitCode);
        Assert.Contains("script", (await CliRun.Of("token", "list", "--data", _folder.PathTo("copy"))).Output);
    }

    [Fact]
    public async Task The_demo_starts_a_pump_unprompted_and_answers_only_to_loopback_names()
    {
        await using var demo = await Running.StartAsync("demo", "--port", "0", "--speed", "20");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while ((await demo.Http.GetFromJsonAsync<JsonElement>("api/stations"))[0].GetProperty("pumps")[0].GetProperty("state").GetString() != "running")
        {
            await Task.Delay(100, patience.Token);
        }

        Assert.Contains("pages/app.js", await demo.Http.GetStringAsync(""));
        demo.Http.DefaultRequestHeaders.Host = "elsewhere.invalid";
        Assert.Equal(HttpStatusCode.Forbidden, (await demo.Http.GetAsync("api/stations")).StatusCode);
    }

    [Theory]
    [InlineData("listen: 0.0.0.0", "host.yaml:1: error: 0.0.0.0 is beyond loopback, which needs TLS")]
    [InlineData("port: 1\nbrokr: {address: x}", "host.yaml:2: error: 'brokr' is not a key here")]
    [InlineData("listen: 8080", "'8080' is not an IP address")]
    [InlineData("listen: 127.0.0.010", "is not an IP address")]
    [InlineData("listen: 192.168.001.005", "192.168.1.5 is beyond loopback")]
    [InlineData("database: pumps", "not a PostgreSQL connection string")]
    [InlineData("webhook: {url: 'ftp://127.0.0.1'}", "not a web address")]
    [InlineData("retention: {values: 14}", "unit")]
    [InlineData("tls: {certificate: host.yaml, key: host.yaml}", "not a PEM certificate")]
    public async Task Bad_host_settings_are_refused_with_their_cause(string settings, string message)
    {
        _folder.Write("host.yaml", settings);
        CliRun run = await CliRun.Of("serve", Repository.Example("bouira-ra"), "--data", _folder.Root, "--port", "0", "--mqtt-port", "0");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task A_mistyped_data_folder_is_not_taken_for_an_empty_host()
    {
        CliRun list = await CliRun.Of("user", "list", "--data", _folder.PathTo("typo"));
        Assert.Equal((2, false), (list.ExitCode, Directory.Exists(_folder.PathTo("typo"))));
        Assert.Contains("holds no database", list.Error);

        CliRun add = await CliRun.Of("token", "add", "script", "--role", "viewer", "--data", _folder.PathTo("typo"));
        Assert.Contains("Making a new database", add.Error);
        Assert.Matches(@"^pct_\w+\s*$", add.Output);
    }

    [Fact]
    public async Task A_backup_that_was_cut_to_nothing_is_not_restored()
    {
        _folder.Write("pumpctl.db", "");
        Assert.Contains("is not a backup", (await CliRun.Of("backup", _folder.Root, "--restore", "--data", _folder.PathTo("new"))).Error);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_bad_usage()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        CliRun run = await CliRun.Of(
            "serve", Repository.Example("bouira-ra"), "--data", _folder.Root, "--port", "0", "--mqtt-port", $"{((IPEndPoint)taken.LocalEndpoint).Port}");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--mqtt-port", run.Error);
    }

    /// <summary>A command that runs until it is interrupted, which must then exit 0.</summary>
    private sealed class Running : StringWriter
    {
        private readonly CancellationTokenSource _stop = new();
        private readonly TaskCompletionSource _announced = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private Task<int>? _exit;

        public StringWriter Said { get; } = new();

        public HttpClient Http { get; } = new();

        public static async Task<Running> StartAsync(params string[] args)
        {
            var running = new Running();
            running._exit = Pumpctl.RunAsync([.. args, "--json"], running, running.Said, running._stop.Token);
            Assert.True(await Task.WhenAny(running._exit, running._announced.Task) != running._exit, running.Said.ToString());
            running.Http.BaseAddress = new Uri(JsonDocument.Parse(running.ToString()).RootElement.GetProperty("url").GetString()!);
            return running;
        }

        public override void Flush() => _announced.TrySetResult();

        public override async ValueTask DisposeAsync()
        {
            await _stop.CancelAsync();
            Assert.Equal(0, await _exit!);
            await base.DisposeAsync();
        }
    }
}
