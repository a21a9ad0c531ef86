using PumpController.Control.Link;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Simulation;

/// <summary>
/// Stands between a simulated station's link and its broker, and notes when the host was last heard. A fast simulation
/// waits on that, or a moment's delay in the host would be minutes of silence to the station.
/// </summary>
internal sealed class HostWatch(ILinkTransport transport) : ILinkTransport
{
    // A host that is quiet for longer than this is not late but gone, and the station is to find that out.
    private const int RealPatienceMs = 4000;

    private readonly PayloadReader _reader = new();
    private Inbox _arrived = new();
    private Inbox? _inbox;
    private volatile Heard? _command;
    private volatile Heard? _relay;

    public bool IsConnected => transport.IsConnected;

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        (_arrived, _inbox) = (new Inbox(), inbox);
        return transport.Connect(willTopic, will, topics, _arrived);
    }

    public bool Publish(string topic, byte[] payload) => transport.Publish(topic, payload);

    public void Close() => transport.Close();

    /// <summary>Hands the link what has arrived. Call it before each poll.</summary>
    public void Deliver(long plantMs)
    {
        while (_arrived.Take() is { } message)
        {
            _inbox!.Post(message.Topic, message.Payload, message.Retained);
            for (bool readable = _reader.Open(message.Payload); readable && _reader.Next();)
            {
                _command = _reader.Alias == Metrics.CommandNumber ? new Heard(plantMs) : _command;
                _relay = _reader.Alias == Metrics.RelayKind ? new Heard(plantMs) : _relay;
            }
        }
    }

    /// <summary>Whether commands were coming, and none has since that moment of the plant's time.</summary>
    public bool CommandIsLate(long sincePlantMs) => IsLate(_command, sincePlantMs);

    /// <summary>The same for the values that the host relays from the next station.</summary>
    public bool RelayIsLate(long sincePlantMs) => IsLate(_relay, sincePlantMs);

    private static bool IsLate(Heard? last, long sincePlantMs) =>
        last is not null && last.PlantMs < sincePlantMs && Environment.TickCount64 - last.RealMs < RealPatienceMs;

    private sealed record Heard(long PlantMs)
    {
        public long RealMs { get; } = Environment.TickCount64;
    }
}
