using System.Buffers;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Formatter;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Scada;

namespace PumpController.Server.Mqtt;

/// <summary>The host as a client of another broker. It connects again, for ever.</summary>
internal sealed class ExternalBroker(HostOptions options, BrokerAddress broker, ScadaClient? scada, ILogger log)
    : BrokerLink(options)
{
    private const int MinRetryMs = 250;
    private const int MaxRetryMs = 5000;

    public override Task RunAsync(CancellationToken stop) =>
        Task.WhenAll(KeepConnectedAsync(stop), scada?.RunAsync(Scada, stop) ?? Task.CompletedTask);

    private async Task KeepConnectedAsync(CancellationToken stop)
    {
        string? lastCause = null;
        for (int waitMs = MinRetryMs; !stop.IsCancellationRequested; waitMs = Math.Min(2 * waitMs, MaxRetryMs))
        {
            try
            {
                await ServeAsync(stop);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                string cause = error is OperationCanceledException ? "the connection ended" : error.GetBaseException().Message;
                if (!stop.IsCancellationRequested && (Connected || cause != lastCause))
                {
                    log.BrokerLost(lastCause = cause);
                }
            }

            waitMs = Connected ? MinRetryMs : waitMs;
            Disconnected();
            await Task.Delay(waitMs, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ServeAsync(CancellationToken stop)
    {
        long sinceMs = Options.Time.UtcMs();
        MqttApplicationMessage will = State(online: false, sinceMs);
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        int markedOffline = 0;
        client.DisconnectedAsync += _ => Task.FromResult(closed.TrySetResult());
        client.ApplicationMessageReceivedAsync += received =>
        {
            MqttApplicationMessage message = received.ApplicationMessage;
            if (Parse(message.Topic) is var (station, type) && !message.Retain)
            {
                Deliver(station, type, message.Payload.ToArray());
            }
            else if (message.Topic == will.Topic && !message.Retain && HostState.Decode(message.Payload.ToArray()) is { Online: false })
            {
                // The will of an earlier connection has come late.
                Interlocked.Exchange(ref markedOffline, 1);
            }

            return Task.CompletedTask;
        };

        // MQTT 5 lets the host name its largest packet, so the broker drops a larger one before it costs the host anything.
        MqttClientOptions login = MqttTransport.ClientOptions(broker, broker.User!, will.Topic).WithProtocolVersion(MqttProtocolVersion.V500)
            .WithMaximumPacketSize(MaxPacketBytes).WithWillPayload(will.Payload.ToArray()).WithWillRetain().Build();
        string[] topics = [will.Topic, .. new[] { Topics.Birth, Topics.Data, Topics.Death }.Select(type => Topics.Node(Options.Group, type, "+"))];
        await MqttTransport.ConnectAsync(client, login, topics, stop);
        Connected = true;
        log.BrokerConnected();

        markedOffline = 1;
        Task sending = SendAsync(client, ended.Token);
        try
        {
            while (!closed.Task.IsCompleted && !sending.IsCompleted)
            {
                if (Interlocked.Exchange(ref markedOffline, 0) == 1 && !(await client.PublishAsync(State(online: true, sinceMs), stop)).IsSuccess)
                {
                    throw new HostException("it refused the host's STATE");
                }

                await Task.WhenAny(closed.Task, sending, Task.Delay(MinRetryMs, CancellationToken.None));
            }
        }
        finally
        {
            await ended.CancelAsync();
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (!stop.IsCancellationRequested)
        {
            throw new HostException("the connection ended");
        }

        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await client.PublishAsync(Farewell(sinceMs), limit.Token);
        await client.DisconnectAsync(cancellationToken: limit.Token);
    }

    private async Task SendAsync(IMqttClient client, CancellationToken ended)
    {
        await foreach (MqttApplicationMessage message in Outgoing.ReadAllAsync(ended))
        {
            await client.PublishAsync(message, ended);
        }
    }
}
