namespace PumpController.Drivers.Link;

/// <summary>
/// Finds a broker that has stopped reading, and a link that is only half open. An MQTT client pings only when it has
/// nothing to send, which for a station is never. So a ping goes with the data, and its answer is looked for.
/// </summary>
internal sealed class PingWatch
{
    public const int PingEveryMs = 10_000;

    /// <summary>A sound link can go 30 s between pings: one interval, and then the client's own keep-alive.</summary>
    public const int SilenceMs = 45_000;

    public static readonly byte[] Request = { 0xC0, 0 };

    private const int Response = 0xD0;

    private long _pingedMs;
    private long _answeredMs;
    private bool _responseBegun;

    /// <summary>Call it when the connection opens.</summary>
    public void Start(long nowMs) => _pingedMs = _answeredMs = nowMs;

    /// <summary>Whether a ping is to follow the packet that was just sent.</summary>
    public bool TakePing(long nowMs)
    {
        bool due = nowMs - _pingedMs >= PingEveryMs;
        _pingedMs = due ? nowMs : _pingedMs;
        return due;
    }

    /// <summary>
    /// Takes each read from the broker. The client reads a packet's type and its length a byte at a time, and no
    /// length is written D0 00. Other packets prove nothing: a broker can go on sending after it has stopped reading.
    /// </summary>
    public void Hear(byte[] bytes, long nowMs)
    {
        bool single = bytes.Length == 1;
        _answeredMs = single && _responseBegun && bytes[0] == 0 ? nowMs : _answeredMs;
        _responseBegun = single && bytes[0] == Response;
    }

    public bool IsSilent(long nowMs) => nowMs - _answeredMs >= SilenceMs;
}
