using Microsoft.Extensions.Logging.Abstractions;
using PumpController.Bench.Link;
using PumpController.Control;
using PumpController.Control.Link;
using PumpController.Files.Systems;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Mqtt;
using PumpController.Server.Storage;

namespace PumpController.Server.Tests;

/// <summary>The host's core on a real database, in simulated time, with its stations linked in memory.</summary>
internal sealed class SimulatedHost : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Dictionary<string, (StationLink Link, Wire Wire)> _links = [];

    public SimulatedHost(string? system = null, Func<HostOptions, HostOptions>? configure = null)
    {
        File = SystemFile.Parse("system.yaml", system ?? Deployment.FleetText(1));
        Options = (configure ?? (options => options))(new HostOptions { DataFolder = _folder.PathTo("data"), Time = Time });
        Database = Database.Open(Options);
        Core = Start();
    }

    /// <summary>The system file as the host would read it now.</summary>
    public SystemFile File { get; set; }

    public SimulatedTime Time { get; } = new();

    public HostOptions Options { get; }

    public Database Database { get; }

    public HostCore Core { get; private set; }

    public long NowMs => Time.UtcMs();

    public bool BrokerUp
    {
        set => ((Broker)Core.Broker).Set(value);
    }

    public T Link<T>(string name, T station)
        where T : IStation
    {
        var wire = new Wire(this, name);
        _links[name] = (new StationLink(station, wire, new LinkOptions(name) { MaxRetryMs = 2000 }, token: _links.Count + 1), wire);
        return station;
    }

    /// <summary>The station falls silent, with no death.</summary>
    public void Unlink(string name) => _links.Remove(name);

    public void Run(double seconds, int stepMs = 500, Action? eachStep = null)
    {
        for (int step = 0; step < seconds * 1000 / stepMs; step++)
        {
            eachStep?.Invoke();
            Time.Advance(stepMs);
            while (((Broker)Core.Broker).Take() is { } message)
            {
                _links.GetValueOrDefault(message.Topic.Split('/')[3]).Wire?.Inbox?.Post(message.Topic, message.Payload.First.ToArray(), retained: false);
            }

            _links.Values.ToList().ForEach(one => one.Link.Poll(stepMs));
            Core.Tick();
        }
    }

    /// <summary>The database works in real time, so what depends on it is awaited while simulated time creeps on.</summary>
    public Task RunUntilAsync(Func<bool> holds) => Wait.UntilAsync(() =>
    {
        Run(0.5);
        return holds();
    });

    public async Task RestartAsync()
    {
        await Core.DisposeAsync();
        _links.Values.ToList().ForEach(one => one.Wire.Close());
        Core = Start();
    }

    public async ValueTask DisposeAsync()
    {
        await Core.DisposeAsync();
        Database.Dispose();
        _folder.Dispose();
    }

    private HostCore Start() => new(File, () => File, Options, Database, _ => new Broker(Options), NullLogger.Instance);

    private sealed class Broker : BrokerLink
    {
        public Broker(HostOptions options)
            : base(options) => Connected = true;

        public override Task RunAsync(CancellationToken stop) => Task.CompletedTask;

        public MQTTnet.MqttApplicationMessage? Take() => Outgoing.TryRead(out var message) ? message : null;

        public void Set(bool up)
        {
            Disconnected();
            Connected = up;
        }
    }

    private sealed class Wire(SimulatedHost host, string name) : ILinkTransport
    {
        public Inbox? Inbox { get; private set; }

        public bool IsConnected => Inbox is not null && host.Core.Broker.Connected;

        public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
        {
            Inbox = inbox;
            return IsConnected && inbox.Post(topics[1], new HostState(true, host.NowMs).Encode(), retained: true);
        }

        public bool Publish(string topic, byte[] payload)
        {
            host.Core.Fleet.Receive(name, topic.Split('/')[2], payload);
            return true;
        }

        public void Close() => Inbox = null;
    }
}
