using System.Net;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server;

/// <summary>How a host runs. The defaults are one process on loopback, with an embedded broker and SQLite.</summary>
public sealed record HostOptions
{
    public const string DefaultDataFolder = "pumpctl-data";

    public string DataFolder { get; init; } = DefaultDataFolder;

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; } = 8080;

    /// <summary>0 takes any free port. The default is 1883, or 8883 with TLS.</summary>
    public int? MqttPort { get; init; }

    /// <summary>PEM files. With them, both ports speak only TLS.</summary>
    public (string CertificatePath, string KeyPath)? Tls { get; init; }

    public string Group { get; init; } = Topics.DefaultGroup;

    public string HostId { get; init; } = Topics.DefaultHost;

    /// <summary>An external broker, in place of the embedded one.</summary>
    public BrokerAddress? Broker { get; init; }

    /// <summary>A PostgreSQL connection string, in place of SQLite.</summary>
    public string? Database { get; init; }

    public Retention Retention { get; init; } = new();

    public WebhookOptions? Webhook { get; init; }

    /// <summary>The price of a kWh, in place of the system file's tariff.</summary>
    public double? EnergyPrice { get; init; }

    /// <summary>Whether the log, on standard error, holds more than warnings.</summary>
    public bool Verbose { get; init; }

    /// <summary>
    /// Given if other SCADA systems are served on the external broker. The embedded one always serves them.
    /// </summary>
    internal Scada.ScadaOptions? Scada { get; init; }

    /// <summary>The client id of the connection that serves them there.</summary>
    internal string ScadaLogin => $"{HostId}-scada";

    /// <summary>No login. Only the demo sets it, and only on loopback.</summary>
    internal bool Open { get; init; }

    /// <summary>The stations that are simulated in this very process. Only the demo sets it.</summary>
    internal Simulated.SimulatedSites? Simulation { get; init; }

    /// <summary>The address at which this machine reaches the host.</summary>
    internal string Reachable =>
        $"{(Listen.Equals(IPAddress.Any) || Listen.Equals(IPAddress.IPv6Any) ? IPAddress.Loopback : Listen)}";

    internal TimeProvider Time { get; init; } = TimeProvider.System;
}
