namespace PumpController.Server;

/// <summary>Where an MQTT broker is, and how to log in to it.</summary>
public sealed record BrokerAddress(string Address, int Port)
{
    public bool Tls { get; init; }

    /// <summary>A PEM file of the authority to trust, in place of the system's.</summary>
    public string? AuthorityPath { get; init; }

    /// <summary>A PEM file of the one certificate to trust, whatever name it bears.</summary>
    internal string? PinnedPath { get; init; }

    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{Address}:{Port}";
}
