using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>Who a station is on the broker, and how often it speaks.</summary>
public sealed class LinkOptions
{
    /// <summary>A station sends something at least this often, so that a host can tell silence from calm.</summary>
    public const int HeartbeatMs = 10_000;

    /// <summary>The MQTT keep-alive that a transport should ask for.</summary>
    public const int KeepAliveS = 20;

    /// <summary>A command that claims to live longer than this is refused.</summary>
    public const int MaxCommandLifeMs = 60_000;

    /// <summary>What follows the firmware's version in the birth of a simulated station.</summary>
    public const string SimulatedMark = " (simulated)";

    public string Group = Topics.DefaultGroup;

    /// <summary>The station's name.</summary>
    public string Node;

    /// <summary>The primary host. The station says nothing until that host is online.</summary>
    public string Host = Topics.DefaultHost;

    /// <summary>False for a station that reports whether or not a primary host is online.</summary>
    public bool WaitsForHost = true;

    /// <summary>The key that must have signed what the host writes, or null to take it unsigned.</summary>
    public byte[]? Key;

    /// <summary>How often the status is searched for changes.</summary>
    public int ReportMs = 500;

    /// <summary>The first wait before connecting again. It doubles with each failure.</summary>
    public int MinRetryMs = 1000;

    public int MaxRetryMs = 60_000;

    /// <summary>The wait for the host to acknowledge events or a recording, before they are sent again.</summary>
    public int ResendMs = 10_000;

    /// <summary>
    /// A simulated station says that it is one, and gives its uptime in every report so that the host can keep its
    /// pace.
    /// </summary>
    internal bool Simulated;

    public LinkOptions(string node) => Node = node;
}
