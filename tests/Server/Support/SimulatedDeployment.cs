using System.Globalization;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using PumpController.Server.Access;

namespace PumpController.Server.Tests;

/// <summary>pumpctl serve and pumpctl simulate, each its own process, set up as a user would.</summary>
internal sealed class SimulatedDeployment : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _system;

    public SimulatedDeployment(string systemText)
    {
        _system = _folder.Write("system.yaml", systemText);
        int port = Service.FreePort();
        Host = new Service(
            Deployment.Pumpctl("serve", _system, "--data", Data, "--port", $"{port}", "--mqtt-port", $"{MqttPort}"),
            port, "Press Ctrl-C");
        using Accounts accounts = Accounts.Open(new HostOptions { DataFolder = Data });
        Http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{port}/api/") };
        Http.DefaultRequestHeaders.Authorization =
            new AuthenticationHeaderValue("Bearer", accounts.AddToken("test", Role.Engineer));
    }

    public ScratchFolder Folder => _folder;

    public string Data => _folder.PathTo("data");

    public int MqttPort { get; } = Service.FreePort();

    public Service Host { get; }

    public Service? Simulation { get; private set; }

    /// <summary>A client with an engineer's token.</summary>
    public HttpClient Http { get; }

    public async Task StartAsync(double speed, params string[] more)
    {
        string pace = speed.ToString(CultureInfo.InvariantCulture);
        Simulation = new Service(
            Deployment.Pumpctl(["simulate", _system, "--data", Data, "--speed", pace, .. more]), 0, "Press Ctrl-C");
        await Host.StartAsync();
        await Simulation.StartAsync();
    }

    public Task<JsonElement> GetAsync(string path) => Http.GetFromJsonAsync<JsonElement>(path);

    public async Task<JsonElement> PostAsync(string path, object body)
    {
        using HttpResponseMessage response = await Http.PostAsJsonAsync(path, body);
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{text}\n{Simulation?.Output}");
        return JsonDocument.Parse(text).RootElement;
    }

    /// <summary>What a route answers, once that is as wanted.</summary>
    public async Task<JsonElement> UntilAsync(string path, Func<JsonElement, bool> wanted, int limitS = 120)
    {
        const int LookEveryMs = 200;
        JsonElement answer = default;
        try
        {
            await Wait.UntilAsync(async () =>
                wanted(answer = await GetAsync(path)) || await AfterAsync(LookEveryMs), limitS);
            return answer;
        }
        catch (TimeoutException error)
        {
            throw new TimeoutException($"{path} still answers {answer}\n{Simulation?.Output}\n{Host.Output}", error);
        }
    }

    public void Dispose()
    {
        Http.Dispose();
        Simulation?.Stop("TERM");
        Host.Dispose();
        _folder.Dispose();
    }

    private static async Task<bool> AfterAsync(int milliseconds)
    {
        await Task.Delay(milliseconds);
        return false;
    }
}
