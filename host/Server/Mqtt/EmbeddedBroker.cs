using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.AspNetCore;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Protocol;
using MQTTnet.Server;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.Scada;

namespace PumpController.Server.Mqtt;

/// <summary>
/// The broker inside the host. A station may publish and subscribe to its own topics alone. Another SCADA system logs in with an
/// API token, and may read the group, ask for a rebirth, publish a STATE of its own and write to the
/// <see cref="ScadaNode"/>. Nobody else gets in.
/// </summary>
internal sealed class EmbeddedBroker : BrokerLink, IDisposable
{
    private const string Who = "who";
    private const int MostOtherHosts = 64;

    private readonly MqttConnectionHandler _connections = new();
    private readonly MqttServer _server;
    private readonly Dictionary<string, StationCredentials> _stations;
    private readonly Accounts _accounts;
    private readonly ILogger _log;
    private readonly Allowance _logAllowance;
    private readonly ConcurrentDictionary<string, Account> _readersByClient = [];
    private readonly ConcurrentDictionary<string, string> _ownersByState = [];

    public EmbeddedBroker(HostOptions options, IEnumerable<StationCredentials> stations, Accounts accounts, ILogger log)
        : base(options)
    {
        (_stations, _accounts, _log) = (stations.ToDictionary(station => station.Station), accounts, log);
        _logAllowance = new Allowance(options.Time, burst: 20, gapMs: 3000);
        var limits = new MqttServerOptionsBuilder().WithDefaultCommunicationTimeout(TimeSpan.FromSeconds(10)).WithMaxPendingMessagesPerClient(2000).Build();
        _server = new MqttServer(limits, [_connections], MqttNetNullLogger.Instance);
        _server.ValidatingConnectionAsync += login => Run(Admit, login);
        _server.InterceptingSubscriptionAsync += subscription => Run(Subscribe, subscription);
        _server.ClientSubscribedTopicAsync += subscribed => Run(Welcome, subscribed);
        _server.InterceptingPublishAsync += publication => Run(Publish, publication);
        _server.InterceptingClientEnqueueAsync += delivery => Run(Screen, delivery);
    }

    public Task StartAsync() => _server.StartAsync();

    public Task ServeAsync(ConnectionContext connection)
    {
        connection.Transport = new PacketGuard(connection.Transport, MaxPacketBytes);
        return _connections.OnConnectedAsync(connection);
    }

    public override async Task RunAsync(CancellationToken stop)
    {
        long sinceMs = Options.Time.UtcMs();
        Connected = true;
        await InjectAsync(State(online: true, sinceMs));
        Task reporting = ReportAsync(stop);
        try
        {
            await foreach (MqttApplicationMessage message in Outgoing.ReadAllAsync(stop))
            {
                await InjectAsync(message);
            }
        }
        catch (OperationCanceledException)
        {
            await reporting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await InjectAsync(Scada.Death(0));
            await InjectAsync(Farewell(sinceMs));
            await _server.StopAsync();
            Disconnected();
        }
    }

    public void Dispose() => _server.Dispose();

    private static Task Run<T>(Action<T> handler, T arguments)
    {
        handler(arguments);
        return Task.CompletedTask;
    }

    // The node lives and dies with this broker, so its bdSeq is always the first.
    private async Task ReportAsync(CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(ScadaNode.ReportMs, stop);
            foreach (MqttApplicationMessage message in _readersByClient.IsEmpty ? [] : Scada.Report(0))
            {
                await InjectAsync(message);
            }
        }
    }

    private Task InjectAsync(MqttApplicationMessage message) =>
        _server.InjectApplicationMessage(new InjectedMqttApplicationMessage(message) { CustomSessionItems = new Hashtable { [Who] = this } });

    private void Admit(ValidatingConnectionEventArgs login)
    {
        // A client that took another's id would throw that one off the broker.
        if (_stations.TryGetValue(login.ClientId ?? "", out StationCredentials? station))
        {
            login.SessionItems[Who] = login.UserName == station.Station && station.Accepts(login.RawPassword) ? station : null;
        }
        else if (login is { RawPassword: not null, UserName: { } user, ClientId: { } client }
            && _accounts.FindToken(login.Password) is { } token && Accounts.Fold(user) == token.Name && Accounts.Fold(client) == token.Name)
        {
            login.SessionItems[Who] = _readersByClient[client] = token;
        }

        if (login.SessionItems[Who] is null)
        {
            login.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            Refuse(login.ClientId, "wrong client id, user name or password");
        }
    }

    private void Subscribe(InterceptingSubscriptionEventArgs subscription)
    {
        string topic = subscription.TopicFilter.Topic;
        bool allowed = topic == Topics.State(Options.HostId) || subscription.SessionItems[Who] switch
        {
            StationCredentials station => topic == Topics.Node(Options.Group, Topics.Command, station.Station),
            Account => topic.StartsWith(Topics.Namespace + "/", StringComparison.Ordinal),
            _ => false,
        };
        if (!allowed)
        {
            subscription.ProcessSubscription = false;
            subscription.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
            Refuse(subscription.ClientId, "it subscribed to a topic that is not its own");
        }
    }

    private void Publish(InterceptingPublishEventArgs publication)
    {
        MqttApplicationMessage message = publication.ApplicationMessage;
        object? who = publication.SessionItems[Who];
        if (who == this)
        {
            return;
        }

        message.Retain = false;
        if (who is StationCredentials station && Parse(message.Topic) is var (name, type) && name == station.Station)
        {
            // Routing a message costs a look at every client, which is wasted while the host is the only reader.
            publication.ProcessPublish = !_readersByClient.IsEmpty;
            Deliver(name, type, message.Payload.ToArray());
        }
        else if (who is not Account reader || !_accounts.IsCurrent(reader) || !TakeFromReader(reader, publication))
        {
            publication.ProcessPublish = false;
            publication.CloseConnection = true;
            publication.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
            Refuse(publication.ClientId, "it published on a topic that is not its own");
        }
    }

    private bool TakeFromReader(Account reader, InterceptingPublishEventArgs publication)
    {
        MqttApplicationMessage message = publication.ApplicationMessage;
        byte[] payload = message.Payload.ToArray();
        if (message.Topic.Split('/') is [Topics.Namespace, "STATE", var hostId])
        {
            // It is retained, so the number of hosts is bounded. A host's id stays with the token that first used it.
            message.Retain = hostId != Options.HostId && HostState.Decode(payload) is not null
                && (_ownersByState.Count < MostOtherHosts || _ownersByState.ContainsKey(hostId))
                && _ownersByState.GetOrAdd(hostId, reader.Name) == reader.Name;
            return message.Retain;
        }

        if (Scada.TakeWrite(message.Topic, payload, reader))
        {
            publication.ProcessPublish = false;
            return true;
        }

        bool rebirth = ScadaNode.IsRebirth(payload)
            && message.Topic.StartsWith(Topics.Node(Options.Group, Topics.Command, ""), StringComparison.Ordinal);
        if (rebirth && message.Topic == Scada.CommandTopic)
        {
            Scada.AskForBirth();
        }

        return rebirth;
    }

    private void Welcome(ClientSubscribedTopicEventArgs subscribed)
    {
        if (subscribed.SessionItems[Who] is Account)
        {
            Scada.AskForBirth();
        }
    }

    // A token that is revoked or replaced stops being served at once, though its connection stays open.
    private void Screen(InterceptingClientApplicationMessageEnqueueEventArgs delivery) =>
        delivery.AcceptEnqueue = _stations.ContainsKey(delivery.ReceiverClientId)
            || _readersByClient.TryGetValue(delivery.ReceiverClientId, out Account? token) && _accounts.IsCurrent(token);

    private void Refuse(string? client, string cause)
    {
        if (_logAllowance.Take())
        {
            _log.ClientRefused(Audit.Plain(client), cause);
        }
    }
}
