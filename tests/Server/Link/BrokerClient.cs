using System.Buffers;
using System.Collections.Concurrent;
using MQTTnet;

namespace PumpController.Server.Tests;

/// <summary>Somebody else on the test's own broker, who keeps all that is published there.</summary>
internal sealed class BrokerClient : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<(string Topic, byte[] Payload)> _heard = [];

    public bool IsConnected => _client.IsConnected;

    public static async Task<BrokerClient> ConnectAsync(BrokerAddress broker, string name, string password)
    {
        var one = new BrokerClient();
        one._client.ApplicationMessageReceivedAsync += received =>
        {
            one._heard.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        MqttClientOptions login = new MqttClientOptionsBuilder().WithTcpServer(broker.Address, broker.Port)
            .WithClientId(name).WithCredentials(name, password).Build();
        await Mqtt.MqttTransport.ConnectAsync(one._client, login, ["spBv1.0/#"], default);
        return one;
    }

    public List<byte[]> On(string topic) => [.. _heard.Where(one => one.Topic == topic).Select(one => one.Payload)];

    /// <summary>The last payload on the topic that passes the test, once there is one.</summary>
    public async Task<byte[]> AwaitAsync(string topic, Func<byte[], bool>? test = null)
    {
        await Wait.UntilAsync(() => On(topic).Any(test ?? (_ => true)));
        return On(topic).Last(test ?? (_ => true));
    }

    public Task PublishAsync(string topic, byte[] payload, bool retain = false) =>
        _client.PublishBinaryAsync(topic, payload, retain: retain);

    public void Dispose() => _client.Dispose();
}
