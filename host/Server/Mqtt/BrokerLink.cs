using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Scada;

namespace PumpController.Server.Mqtt;

/// <summary>The host's connection to a broker, as Sparkplug's primary host.</summary>
internal abstract class BrokerLink(HostOptions options)
{
    /// <summary>A payload of the largest size, with room for its topic and properties.</summary>
    public const int MaxPacketBytes = PayloadWriter.MaxBytes + 1024;

    private readonly Channel<MqttApplicationMessage> _outgoing = Channel.CreateBounded<MqttApplicationMessage>(10_000);

    /// <summary>Raised with the station's name, the message type and the payload.</summary>
    public event Action<string, string, byte[]>? Received;

    public event Action? Lost;

    public bool Connected { get; protected set; }

    /// <summary>What other SCADA systems are shown. Give it before the link runs.</summary>
    public ScadaNode Scada { get; set; } = null!;

    protected HostOptions Options => options;

    protected ChannelReader<MqttApplicationMessage> Outgoing => _outgoing.Reader;

    /// <summary>Publishes on a station's command topic. Nothing waits for a broker that is away: commands expire, and the rest is repeated.</summary>
    public void Send(string station, byte[] payload)
    {
        if (Connected)
        {
            _outgoing.Writer.TryWrite(new MqttApplicationMessage { Topic = Topics.Node(options.Group, Topics.Command, station), PayloadSegment = payload });
        }
    }

    /// <summary>
    /// Tells other readers that a station is gone. A gateway whose uplink is cut cannot leave a will for it.
    /// </summary>
    public void SendDeath(string station, long birthDeathSequence)
    {
        if (Connected)
        {
            _outgoing.Writer.TryWrite(new MqttApplicationMessage
            {
                Topic = Topics.Node(options.Group, Topics.Death, station),
                PayloadSegment = Tag.Payload(options.Time.UtcMs(), null, [Tag.BirthDeathSequence(birthDeathSequence)]),
            });
        }
    }

    /// <summary>Runs until it is stopped, and then announces that the host is offline.</summary>
    public abstract Task RunAsync(CancellationToken stop);

    protected MqttApplicationMessage State(bool online, long utcMs) => new()
    {
        Topic = Topics.State(options.HostId),
        PayloadSegment = new HostState(online, utcMs).Encode(),
        QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        Retain = true,
    };

    /// <summary>
    /// The STATE of a clean shutdown. It bears the present time, unless that is before the connection's.
    /// </summary>
    protected MqttApplicationMessage Farewell(long sinceMs) =>
        State(online: false, Math.Max(sinceMs, options.Time.UtcMs()));

    /// <summary>The station and type of one of this group's births, data and deaths, or null for any other topic.</summary>
    protected (string Station, string Type)? Parse(string? topic) =>
        topic?.Split('/') is [Topics.Namespace, var group, Topics.Birth or Topics.Data or Topics.Death, var station] parts
            && group == options.Group && station != options.HostId ? (station, parts[2]) : null;

    protected void Deliver(string station, string type, byte[] payload) => Received?.Invoke(station, type, payload);

    protected void Disconnected()
    {
        Connected = false;
        while (Outgoing.TryRead(out _))
        {
        }

        Lost?.Invoke();
    }
}
