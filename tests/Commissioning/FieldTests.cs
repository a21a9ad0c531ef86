using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using PumpController.Bench;
using PumpController.Cli;
using PumpController.Control.Link;
using PumpController.Files.Systems;
using PumpController.Server;
using PumpController.Server.Mqtt;

namespace PumpController.Commissioning.Tests;

/// <summary>The first checks over real MQTT and in real time, begun in the terminal and resumed on the pages.</summary>
public sealed partial class FieldTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_is_begun_in_the_terminal_is_resumed_on_the_pages()
    {
        SystemFile file = SystemFile.Read(_folder.Write("station.yaml", Case.Plain.File.Text));
        StationPlan plan = Case.Plain.Designed;
        var station = new SimulatedStation(plan.Site, plan.Settings) { Plant = { CommissioningKey = true } };
        var options = new HostOptions { DataFolder = _folder.PathTo("data"), Port = 0, MqttPort = 0, Open = true };
        station.Run(5);
        await InTheTerminal(file, station, options);

        await using PumpHost host = await PumpHost.StartAsync(file, options);
        using var link = new LiveStation(station, host.Broker, StationCredentials.For(options, "booster"));
        using var http = new HttpClient { BaseAddress = new Uri(host.Url, "api/") };
        http.DefaultRequestHeaders.Add("X-CSRF-Token", (await http.GetFromJsonAsync<JsonElement>("session")).GetProperty("csrf_token").GetString());
        const string Path = "stations/booster/commissioning";
        async Task<JsonElement> Shown(Func<JsonElement, bool> wanted)
        {
            JsonElement view = default;
            await Until(async () => wanted(view = await http.GetFromJsonAsync<JsonElement>($"{Path}?lang=fr")));
            return view;
        }

        (await http.PostAsJsonAsync(Path, new { })).EnsureSuccessStatusCode();
        Assert.Equal(409, (int)(await http.PostAsJsonAsync(Path, new { })).StatusCode);
        JsonElement asked = await Shown(view => view.GetProperty("question").ValueKind == JsonValueKind.Object);
        int id = asked.GetProperty("question").GetProperty("id").GetInt32();
        Assert.StartsWith("Retirez un fusible", asked.GetProperty("question").GetProperty("text").GetString());
        Assert.Equal("Sélecteur Local/Distant", asked.GetProperty("findings")[0].GetProperty("subject").GetString());
        Assert.Equal(409, (int)(await http.PostAsJsonAsync($"{Path}/answer", new { question = id + 1, reply = "yes" })).StatusCode);
        (await http.PostAsJsonAsync($"{Path}/answer", new { question = id, reply = "skip" })).EnsureSuccessStatusCode();
        Assert.Equal(
            "warn", (await Shown(view => view.GetProperty("findings").GetArrayLength() == 2)).GetProperty("findings")[1].GetProperty("verdict").GetString());

        (await http.PostAsJsonAsync($"{Path}/stop", new { })).EnsureSuccessStatusCode();
        await Shown(view => !view.GetProperty("running").GetBoolean());
        await Until(() => Task.FromResult(!host.Core.Fleet.All[0].Session.Status.Commissioning));
    }

    private static async Task Until(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (!await holds())
        {
            await Task.Delay(100, patience.Token);
        }
    }

    private static async Task InTheTerminal(SystemFile file, SimulatedStation station, HostOptions options)
    {
        using var screen = new Screen();
        using var keyboard = new Keyboard();
        using var controlC = new CancellationTokenSource();
        Console.SetIn(keyboard);
        Task<int> run = Task.Run(() =>
            Pumpctl.RunAsync(["commission", file.Path, "--data", options.DataFolder, "--port", "0", "--mqtt-port", "0"], screen, screen, controlC.Token));
        Task Shows(string text) =>
            Until(() => Task.FromResult(screen.Text.Contains(text) || (run.IsCompleted ? throw new InvalidOperationException(screen.Text) : false)));
        await Shows("The logbook is");
        int port = int.Parse(Port().Match(screen.Text).Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture);
        using var link = new LiveStation(station, new BrokerAddress("127.0.0.1", port), StationCredentials.For(options, "booster"));
        await Shows("Turn the selector to Local.");
        keyboard.Lines.Add("perhaps");
        await Shows("That is not an answer");
        foreach ((bool remote, string next) in new[] { (false, "Turn the selector to Remote."), (true, "Take a fuse") })
        {
            station.Plant.Remote = remote;
            await Until(() => Task.FromResult(link.SeesRemote == remote));
            keyboard.Lines.Add("");
            await Shows(next);
        }

        await controlC.CancelAsync();
        Assert.Equal(130, await run);
        Assert.Contains("PASS  Local/Remote selector", screen.Text);
        keyboard.Lines.CompleteAdding();
    }

    [GeneratedRegex(@"mqtt://127\.0\.0\.1:(\d+)")]
    private static partial Regex Port();

    private sealed class Screen : TextWriter
    {
        private readonly ConcurrentQueue<char> _letters = [];

        public override Encoding Encoding => Encoding.UTF8;

        public string Text => new([.. _letters]);

        public override void Write(char value) => _letters.Enqueue(value);
    }

    private sealed class Keyboard : TextReader
    {
        public BlockingCollection<string> Lines { get; } = [];

        public override string? ReadLine() => Lines.TryTake(out string? line, Timeout.Infinite) ? line : null;
    }

    private sealed class LiveStation : IDisposable
    {
        private readonly ManualResetEventSlim _stop = new();
        private readonly Thread _thread;

        public LiveStation(SimulatedStation station, BrokerAddress broker, StationCredentials credentials)
        {
            _thread = new Thread(() =>
            {
                using var transport = new MqttTransport(broker, credentials);
                var link = new StationLink(station.Board.Firmware, transport, credentials.ToLinkOptions(), broker.Port);
                for (long polledMs = Environment.TickCount64; !_stop.Wait(100);)
                {
                    station.Step();
                    SeesRemote = (station.Controller.Describe()!.Contacts & Protocol.StationContact.Remote) != 0;
                    long nowMs = Environment.TickCount64;
                    link.Poll((int)(nowMs - polledMs));
                    polledMs = nowMs;
                }
            });
            _thread.Start();
        }

        public bool SeesRemote { get; private set; }

        public void Dispose()
        {
            _stop.Set();
            _thread.Join();
            _stop.Dispose();
        }
    }
}
