using PumpController.Bench.Link;
using PumpController.Control.Link;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.Tests;

/// <summary>
/// The firmware's link and a session, joined in memory. The test sets the options and tells the STATE.
/// </summary>
internal sealed class BareLink : ILinkTransport
{
    private Inbox? _inbox;
    private string[] _topics = [];
    private byte[]? _state;
    private List<byte[]>? _held;

    public BareLink(Action<LinkOptions>? configure = null)
    {
        var options = new LinkOptions("station");
        configure?.Invoke(options);
        Link = new StationLink(Station, this, options, token: 77);
        Session = new StationSession("station", Send, Time);
    }

    public FakeStation Station { get; } = new();

    public SimulatedTime Time { get; } = new();

    public StationLink Link { get; }

    public StationSession Session { get; }

    public List<long> BirthsUtcMs { get; } = [];

    public long UtcMs => Time.GetUtcNow().ToUnixTimeMilliseconds();

    public bool IsConnected => _inbox is not null;

    /// <summary>The same metrics, without the signature.</summary>
    public static byte[] Unsigned(byte[] payload)
    {
        var reader = new PayloadReader();
        var writer = new PayloadWriter(payload.Length);
        reader.Open(payload);
        writer.Begin(reader.PayloadUtcMs, birth: false);
        while (reader.Next() && reader.Alias != Metrics.Signature)
        {
            if (reader.CopyBytes() is { } block)
            {
                writer.AddBytes((int)reader.Alias, block, historical: false);
            }
            else
            {
                writer.Add((int)reader.Alias, reader.Value);
            }
        }

        return writer.End(-1);
    }

    public void TellState(bool online, long utcMs)
    {
        _state = new HostState(online, utcMs).Encode();
        _inbox?.Post(_topics[1], _state, retained: false);
    }

    /// <summary>The one payload that the session sends, kept from the station.</summary>
    public byte[] Hold(Action send)
    {
        List<byte[]> held = _held = [];
        send();
        _held = null;
        return Assert.Single(held);
    }

    public void Deliver(byte[] payload)
    {
        Send(payload);
        Link.Poll(0);
    }

    public void Run(int seconds)
    {
        for (int poll = 0; poll < 10 * seconds; poll++)
        {
            Time.Advance(100);
            Link.Poll(100);
            Session.Poll();
        }
    }

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        (_inbox, _topics) = (inbox, topics);
        return _state is null || inbox.Post(topics[1], _state, retained: true);
    }

    public bool Publish(string topic, byte[] payload)
    {
        string type = topic.Split('/')[2];
        var reader = new PayloadReader();
        if (type == Topics.Birth && reader.Open(payload))
        {
            BirthsUtcMs.Add(reader.PayloadUtcMs);
        }

        Session.Receive(type, payload);
        return true;
    }

    public void Close() => _inbox = null;

    private void Send(byte[] payload)
    {
        if (_held is null)
        {
            _inbox?.Post(_topics[0], payload, retained: false);
        }

        _held?.Add(payload);
    }
}
