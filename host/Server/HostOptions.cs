using System.Net;
using PumpController.Protocol.Sparkplug;
using PumpController.Reports;
using PumpController.Server.Alarms;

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

    /// <summary>No login. Only the demo sets it, and only on loopback.</summary>
    internal bool Open { get; init; }

    internal TimeProvider Time { get; init; } = TimeProvider.System;
}

/// <summary>Where an MQTT broker is, and how to log in to it.</summary>
public sealed record BrokerAddress(string Address, int Port)
{
    public bool Tls { get; init; }

    /// <summary>A PEM file of the authority to trust, in place of the system's.</summary>
    public string? AuthorityPath { get; init; }

    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{Address}:{Port}";
}

/// <summary>How long each kind of history is kept.</summary>
public sealed record Retention
{
    public TimeSpan Values { get; init; } = TimeSpan.FromDays(14);

    public TimeSpan Minutes { get; init; } = TimeSpan.FromDays(400);

    public TimeSpan Hours { get; init; } = TimeSpan.FromDays(3650);

    /// <summary>Events, recordings, commands, alarms and the audit trail.</summary>
    public TimeSpan Journal { get; init; } = TimeSpan.FromDays(3650);
}

/// <summary>Where alarms are posted.</summary>
public sealed record WebhookOptions(Uri Url)
{
    /// <summary>The key of the HMAC that signs each body.</summary>
    public string? Secret { get; init; }

    public Priority LeastPriority { get; init; } = Priority.Medium;

    public Language Language { get; init; } = Language.English;
}

/// <summary>The host cannot do what was asked, for a reason that its message gives in the user's terms.</summary>
public sealed class HostException(string message, Exception? cause = null) : IOException(message, cause);
