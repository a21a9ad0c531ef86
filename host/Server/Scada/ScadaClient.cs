using System.Buffers;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Formatter;
using PumpController.Server.Access;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Scada;

/// <summary>How the <see cref="ScadaNode"/> is put on an external broker.</summary>
/// <param name="User">Its login there, or null for one that the host makes.</param>
/// <param name="CommandsAs">The token whose rights a write has, since a broker does not say who wrote.</param>
internal sealed record ScadaOptions(string? User, string? Password, string? CommandsAs)
{
    public override string ToString() => $"{User}";
}

/// <summary>
/// The node's connection to an external broker. It is not the host's, since each needs a will of its own.
/// </summary>
internal sealed class ScadaClient(HostOptions options, BrokerAddress broker, Accounts accounts, ILogger log)
{
    private const int RetryMs = 2000;
    private const int SequenceCount = 256;

    private Account? Writer => options.Scada?.CommandsAs is { } name
        ? accounts.All.FirstOrDefault(account => account.IsToken && account.Name == Accounts.Fold(name))
        : null;

    public async Task RunAsync(ScadaNode node, CancellationToken stop)
    {
        string? lastCause = null;
        for (int attempt = 0; !stop.IsCancellationRequested; attempt = (attempt + 1) % SequenceCount)
        {
            try
            {
                await ServeAsync(node, attempt, stop);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                string cause = $"{error.GetBaseException().Message}, as {broker.User}";
                if (!stop.IsCancellationRequested && cause != lastCause)
                {
                    log.BrokerLost(lastCause = cause);
                }
            }

            await Task.Delay(RetryMs, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // It ends without a DISCONNECT, so the broker publishes the node's death.
    private async Task ServeAsync(ScadaNode node, int birthDeathSequence, CancellationToken stop)
    {
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            if (received.ApplicationMessage is { Retain: false } message)
            {
                byte[] payload = message.Payload.ToArray();
                if (!node.TakeWrite(message.Topic, payload, Writer) && ScadaNode.IsRebirth(payload))
                {
                    node.AskForBirth();
                }
            }

            return Task.CompletedTask;
        };

        MqttApplicationMessage will = node.Death(birthDeathSequence);
        MqttClientOptions login = MqttTransport.ClientOptions(broker, options.ScadaLogin, will.Topic)
            .WithProtocolVersion(MqttProtocolVersion.V500).WithMaximumPacketSize(BrokerLink.MaxPacketBytes)
            .WithWillPayload(will.Payload.ToArray()).Build();
        string[] topics = [node.CommandTopic, ScadaNode.Topic(options, ScadaNode.DeviceCommand, "+")];
        await MqttTransport.ConnectAsync(client, login, topics, stop);
        node.AskForBirth();
        while (client.IsConnected)
        {
            foreach (MqttApplicationMessage message in node.Report(birthDeathSequence))
            {
                await client.PublishAsync(message, stop);
            }

            await Task.Delay(ScadaNode.ReportMs, stop);
        }
    }
}
