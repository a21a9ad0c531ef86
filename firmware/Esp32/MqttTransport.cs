using System;
using System.Security.Cryptography.X509Certificates;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;
using PumpController.Control.Board;
using PumpController.Control.Link;

namespace PumpController.Esp32;

/// <summary>The link over M2Mqtt. Each connection gets a new client, so nothing of a dead one is left in its queues.</summary>
internal sealed class MqttTransport : ILinkTransport
{
    // The library's own limit is none at all. What arrives shares this queue, so it holds all that is sent in the
    // time that a silent broker is given.
    private const int QueueSize = 128;

    private readonly BoardConfig _config;
    private readonly IBoard _board;
    private MqttClient? _client;
    private WatchedChannel? _channel;

    public MqttTransport(BoardConfig config, IBoard board)
    {
        _config = config;
        _board = board;
    }

    public bool IsConnected => _client is { IsConnected: true } && _channel is { IsSilent: false };

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        Close();
        try
        {
            bool tls = _config.Authority.Length > 0;
            X509Certificate? authority = tls ? new X509Certificate(_config.Authority) : null;
            _client = new MqttClient(_config.BrokerAddress, _config.BrokerPort, tls, authority, null, tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
            _channel = new WatchedChannel(_client, _board);
            _client.ProtocolVersion = MqttProtocolVersion.Version_3_1_1;
            _client.Settings.InflightQueueSize = QueueSize;
            _client.Settings.ValidateServerCertificate = true;
            _client.MqttMsgPublishReceived += (_, received) => inbox.Post(received.Topic, received.Message ?? new byte[0], received.Retain);
            MqttReasonCode answer = _client.Connect(
                _config.Station, _config.Station, _config.Password, false, MqttQoSLevel.AtLeastOnce, true, willTopic, will, true, LinkOptions.KeepAliveS);
            if (answer != MqttReasonCode.Success)
            {
                return false;
            }

            // One request takes them all, since the library can leave a second one unanswered in its queue.
            var levels = new MqttQoSLevel[topics.Length];
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] = MqttQoSLevel.AtLeastOnce;
            }

            _client.Subscribe(topics, levels);
            return true;
        }
        catch (Exception)
        {
            // The link backs off, and tries again.
            return false;
        }
    }

    public bool Publish(string topic, byte[] payload)
    {
        try
        {
            // The library would queue it even with no connection.
            if (IsConnected)
            {
                _client!.Publish(topic, payload, null, null, MqttQoSLevel.AtMostOnce, false);
            }

            return IsConnected;
        }
        catch (Exception)
        {
            // The queue is full.
            return false;
        }
    }

    // No DISCONNECT is sent: sending to a peer that has vanished can hang the runtime, and without one the broker publishes the will.
    public void Close()
    {
        _client?.Close();
        _client = null;
    }
}
