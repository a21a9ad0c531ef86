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
    // The library's own limit is none at all.
    private const int QueueSize = 16;

    private readonly BoardConfig _config;
    private MqttClient? _client;

    public MqttTransport(BoardConfig config) => _config = config;

    public bool IsConnected => _client is { IsConnected: true };

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        Close();
        try
        {
            bool tls = _config.Authority.Length > 0;
            X509Certificate? authority = tls ? new X509Certificate(_config.Authority) : null;
            _client = new MqttClient(_config.BrokerAddress, _config.BrokerPort, tls, authority, null, tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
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

            foreach (string topic in topics)
            {
                _client.Subscribe(new[] { topic }, new[] { MqttQoSLevel.AtLeastOnce });
            }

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
