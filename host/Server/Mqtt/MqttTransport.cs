using System.Buffers;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using PumpController.Control.Link;

namespace PumpController.Server.Mqtt;

/// <summary>The firmware's link over MQTTnet, for simulated stations. Like the board's client, it speaks MQTT 3.1.1 and bounds its queue.</summary>
public sealed class MqttTransport(BrokerAddress broker, StationCredentials credentials) : ILinkTransport, IDisposable
{
    private const int MaxQueued = 64;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private IMqttClient? _client;
    private Task _sending = Task.CompletedTask;
    private int _queued;

    public bool IsConnected => _client?.IsConnected == true;

    /// <summary>Why the last attempt to connect failed.</summary>
    internal string Failure { get; private set; } = "";

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += received =>
        {
            inbox.Post(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray(), received.ApplicationMessage.Retain);
            return Task.CompletedTask;
        };
        MqttClientOptions options = ClientOptions(broker with { User = credentials.Station, Password = credentials.Password }, credentials.Station, willTopic)
            .WithProtocolVersion(MqttProtocolVersion.V311).WithWillPayload(will).Build();
        try
        {
            ConnectAsync(_client, options, topics, CancellationToken.None).GetAwaiter().GetResult();
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = error.GetBaseException().Message;
            return false;
        }
    }

    public bool Publish(string topic, byte[] payload)
    {
        if (_client is not { IsConnected: true } client || Volatile.Read(ref _queued) >= MaxQueued)
        {
            return false;
        }

        Interlocked.Increment(ref _queued);
        _sending = SendAfterAsync(_sending, client, new MqttApplicationMessage { Topic = topic, PayloadSegment = payload });
        return true;
    }

    /// <summary>Drops the connection without a DISCONNECT, so the broker publishes the will.</summary>
    public void Close()
    {
        _client?.Dispose();
        _client = null;
    }

    public void Dispose() => Close();

    internal static MqttClientOptionsBuilder ClientOptions(BrokerAddress broker, string clientId, string willTopic) => new MqttClientOptionsBuilder()
        .WithTcpServer(broker.Address, broker.Port)
        .WithClientId(clientId)
        .WithCredentials(broker.User, broker.Password)
        .WithCleanSession()
        .WithTimeout(Patience)
        .WithKeepAlivePeriod(TimeSpan.FromSeconds(LinkOptions.KeepAliveS))
        .WithWillTopic(willTopic)
        .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithTlsOptions(tls =>
        {
            tls.UseTls(broker.Tls).WithTargetHost(broker.Address);
            if (broker.PinnedPath is not null)
            {
                tls.WithCertificateValidationHandler(offered =>
                {
                    using var pinned = X509Certificate2.CreateFromPem(File.ReadAllText(broker.PinnedPath));
                    return offered.Certificate?.GetRawCertData().AsSpan().SequenceEqual(pinned.RawData) == true;
                });
            }
            else if (broker.AuthorityPath is not null)
            {
                // A private authority publishes no revocation list.
                X509Certificate2Collection authority = [];
                authority.ImportFromPemFile(broker.AuthorityPath);
                tls.WithTrustChain(authority).WithRevocationMode(X509RevocationMode.NoCheck);
            }
        });

    /// <summary>Connects and subscribes at QoS 1, or throws.</summary>
    internal static async Task ConnectAsync(IMqttClient client, MqttClientOptions options, IEnumerable<string> topics, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        if ((await client.ConnectAsync(options, limit.Token).ConfigureAwait(false)).ResultCode is not MqttClientConnectResultCode.Success and var refusal)
        {
            throw new HostException($"it refused the login ({refusal})");
        }

        var wanted = new MqttClientSubscribeOptions
        {
            TopicFilters = [.. topics.Select(
                topic => new MQTTnet.Packets.MqttTopicFilter { Topic = topic, QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce })],
        };
        MqttClientSubscribeResult granted = await client.SubscribeAsync(wanted, limit.Token).ConfigureAwait(false);
        if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new HostException("it refused a subscription");
        }
    }

    private async Task SendAfterAsync(Task earlier, IMqttClient client, MqttApplicationMessage message)
    {
        try
        {
            await earlier.ConfigureAwait(false);
            await client.PublishAsync(message).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The connection has gone, which the link finds at its next poll.
        }

        Interlocked.Decrement(ref _queued);
    }
}
