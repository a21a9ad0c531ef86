using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>What the parts of the link share: its clock, and the numbered stream of a birth and the data that follow it.</summary>
internal sealed class Outbox
{
    public readonly PayloadWriter Writer = new(PayloadWriter.MaxBytes);

    /// <summary>The link's own clock, which only elapsed time moves.</summary>
    public long NowMs;

    /// <summary>UTC less <see cref="NowMs"/>, or 0 until the host has given it.</summary>
    public long ClockOffsetMs;

    /// <summary>The board's own wall clock, or 0. It stamps messages until the host has given the time.</summary>
    public long OwnUtcMs;

    /// <summary>The time of the host's latest STATE, which stamps them failing that.</summary>
    public long HostUtcMs;

    /// <summary>Whether the host's time has shown that the last birth bore a wrong one.</summary>
    public bool BirthMisdated;

    /// <summary>The value of <see cref="Metrics.Refused"/>.</summary>
    public int Refused;

    /// <summary>Whether the host has been sent a birth, and every message since.</summary>
    public bool Born;

    private readonly ILinkTransport _transport;
    private readonly string _birthTopic;
    private readonly string _dataTopic;
    private int _sequence;

    public Outbox(ILinkTransport transport, LinkOptions options)
    {
        _transport = transport;
        _birthTopic = Topics.Node(options.Group, Topics.Birth, options.Node);
        _dataTopic = Topics.Node(options.Group, Topics.Data, options.Node);
    }

    private long StampMs => ClockOffsetMs != 0 ? ClockOffsetMs + NowMs : OwnUtcMs != 0 ? OwnUtcMs : HostUtcMs;

    public void SetClock(long offsetMs)
    {
        long errorMs = offsetMs + NowMs - StampMs;
        BirthMisdated |= ClockOffsetMs == 0 && errorMs is > LinkOptions.HeartbeatMs or < -LinkOptions.HeartbeatMs;
        ClockOffsetMs = offsetMs;
    }

    public void Begin(bool birth) => Writer.Begin(StampMs, birth);

    public void SendBirth()
    {
        _sequence = 0;
        BirthMisdated = false;
        Born = _transport.Publish(_birthTopic, Writer.End(0));
    }

    // A message that could not be queued leaves the host with old values, and a new birth is what puts that right.
    public void SendData()
    {
        if (Born && Writer.Count > 0)
        {
            _sequence = _sequence + 1 & 0xFF;
            Born = _transport.Publish(_dataTopic, Writer.End(_sequence));
        }
    }
}
