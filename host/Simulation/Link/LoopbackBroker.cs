using PumpController.Control.Link;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Bench.Link;

/// <summary>What the broker is doing.</summary>
public enum BrokerState
{
    /// <summary>It works.</summary>
    Up,

    /// <summary>Connections are closed, and new ones refused.</summary>
    Gone,

    /// <summary>Connections look open until their keep-alive runs out, but nothing passes.</summary>
    Silent,
}

/// <summary>A broker in memory, as one station's transport sees it.</summary>
internal sealed class LoopbackBroker(TimeProvider time, Action<string, byte[]> toHost) : ILinkTransport
{
    private Inbox? _inbox;
    private string[] _topics = [];
    private string _will = "";
    private long _silentForMs;
    private long _stateUtcMs;

    public BrokerState State { get; set; }

    /// <summary>Given to the station each time that it subscribes.</summary>
    public byte[]? RetainedCommand { get; set; }

    public int ConnectAttempts { get; private set; }

    public bool IsConnected => _inbox is not null;

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        ConnectAttempts++;
        if (State != BrokerState.Up)
        {
            return false;
        }

        (_inbox, _topics, _will) = (inbox, topics, will);
        TellHostState(online: true);
        if (RetainedCommand is not null)
        {
            ToStation(RetainedCommand, retained: true);
        }

        return true;
    }

    public bool Publish(string topic, byte[] payload)
    {
        if (IsConnected && State == BrokerState.Up)
        {
            toHost(topic.Split('/')[2], payload);
        }

        return IsConnected;
    }

    public void Close()
    {
        if (IsConnected && State == BrokerState.Up)
        {
            toHost(Topics.Death, Ascii.BytesOf(_will));
        }

        _inbox = null;
    }

    public void ToStation(byte[] payload, bool retained = false) => Deliver(0, payload, retained);

    public void TellHostState(bool online)
    {
        // A host that stays up never dates its STATE earlier than the last, whatever its clock does.
        _stateUtcMs = Math.Max(_stateUtcMs, time.GetUtcNow().ToUnixTimeMilliseconds());
        Deliver(1, new HostState(online, _stateUtcMs).Encode(), retained: true);
    }

    public void Poll(int elapsedMs)
    {
        _silentForMs = State == BrokerState.Silent ? _silentForMs + elapsedMs : 0;
        if (State == BrokerState.Gone || _silentForMs > LinkOptions.KeepAliveS * 1500)
        {
            Close();
        }
    }

    private void Deliver(int topic, byte[] payload, bool retained)
    {
        if (State == BrokerState.Up)
        {
            _inbox?.Post(_topics[topic], payload, retained);
        }
    }
}
