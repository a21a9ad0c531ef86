using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using PumpController.Control;
using PumpController.Files.Systems;
using PumpController.Server.Access;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>A host in this process, on free loopback ports, with station S0 online over MQTT and S1 never heard.</summary>
public sealed class TestHost : IAsyncLifetime, IDisposable
{
    public const string Password = "correct horse battery";

    private readonly ScratchFolder _folder = new();
    private readonly Dictionary<Role, string> _tokens = [];
    private Swarm? _swarm;

    public PumpHost Host { get; private set; } = null!;

    public HostOptions Options { get; private set; } = null!;

    public string SystemText { get; init; } = Deployment.FleetText(2);

    public Func<HostOptions, HostOptions> Configure { get; init; } = options => options;

    public string? AuthorityPath { get; init; }

    internal FakeStation Station { get; } = new();

    public async Task InitializeAsync()
    {
        Options = Configure(new HostOptions { DataFolder = _folder.PathTo("data"), Port = 0, MqttPort = 0 });
        Host = await PumpHost.StartAsync(SystemFile.Read(_folder.Write("system.yaml", SystemText)), Options);
        foreach (Role role in Enum.GetValues<Role>())
        {
            _tokens[role] = Host.Core.Accounts.AddToken($"{role}", role);
        }

        string name = Host.Core.Fleet.All[0].Name;
        _swarm = new Swarm(Host.Broker with { AuthorityPath = AuthorityPath }, [(StationCredentials.For(Options, name), (IStation)Station)], eager: true);
        await Wait.UntilAsync(() => Host.Core.Fleet.All[0].Session.Online);
    }

    public string Token(Role role) => _tokens[role];

    public HttpClient Client(Role? role = null) => new(new SocketsHttpHandler { CookieContainer = new CookieContainer() })
    {
        BaseAddress = Host.Url,
        DefaultRequestHeaders = { Authorization = role is null ? null : new AuthenticationHeaderValue("Bearer", _tokens[role.Value]) },
    };

    public async Task<JsonElement> GetAsync(string path)
    {
        using HttpClient client = Client(Role.Engineer);
        return await client.GetFromJsonAsync<JsonElement>(path);
    }

    public async Task<(HttpStatusCode Status, JsonElement Body)> PostAsync(string path, object body, Role role = Role.Engineer)
    {
        using HttpClient client = Client(role);
        using HttpResponseMessage response = await client.PostAsJsonAsync(path, body);
        return (response.StatusCode, await response.Content.ReadFromJsonAsync<JsonElement>());
    }

    public void Disconnect() => _swarm?.Dispose();

    public async Task DisposeAsync()
    {
        Disconnect();
        await Host.DisposeAsync();
    }

    public void Dispose() => _folder.Dispose();
}
