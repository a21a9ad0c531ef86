using PumpController.Control.Board;
using PumpController.Control.Link;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Simulated;

/// <summary>
/// A simulated station's connection. It looks for the broker at each attempt, and says when things change.
/// </summary>
internal sealed class SimulatedLink(Func<BrokerAddress> findBroker, StationCredentials credentials, Action<string> tell)
    : ILinkTransport, IDisposable
{
    private MqttTransport? _transport;
    private string _told = "";

    public bool IsConnected => _transport?.IsConnected == true;

    /// <summary>What its board is flashed with. TLS ends in this transport, as it would in a gateway.</summary>
    public BoardConfig Config =>
        credentials.PutInto(new BoardConfig { BrokerAddress = $"{System.Net.IPAddress.Loopback}" });

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        BrokerAddress broker = findBroker();
        _transport = new MqttTransport(broker, credentials);
        bool connected = _transport.Connect(willTopic, will, topics, inbox);
        string news = connected
            ? $"connected to {broker}"
            : $"cannot connect to {broker}, and keeps trying: {_transport.Failure}";
        if (news != _told)
        {
            tell($"{credentials.Station}: {_told = news}");
        }

        return connected;
    }

    public bool Publish(string topic, byte[] payload) => _transport?.Publish(topic, payload) == true;

    public void Close() => _transport?.Close();

    public void Dispose() => Close();
}
