using System.Net;
using System.Net.Sockets;
using Npgsql;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Reports;
using PumpController.Server.Alarms;
using PumpController.Server.Mqtt;
using PumpController.Server.Scada;

namespace PumpController.Server;

/// <summary>Reads host.yaml, the optional settings file in the data folder.</summary>
public static class HostFile
{
    public const string Name = "host.yaml";

    private const string Waiver = "allow_plain_text";

    /// <summary>Every key of the format.</summary>
    public static IReadOnlyList<KeyInfo> Keys => Section.Describe(root => ReadRoot(root, new HostOptions()));

    public static HostOptions Read(string dataFolder)
    {
        string path = Path.Combine(dataFolder, Name);
        var defaults = new HostOptions { DataFolder = dataFolder };
        string text = File.Exists(path) ? TextFile.Read(path) : "";
        return text.Split('\n').All(line => line.Trim() is "" or ['#', ..]) ? defaults : Section.Read(path, text, root => ReadRoot(root, defaults));
    }

    private static HostOptions ReadRoot(Section root, HostOptions defaults)
    {
        root.Count("format", 1, 1, "The file format's version: 1.");
        bool waived = root.Flag(Waiver, "Allow connections beyond loopback without TLS. Default no.") ?? false;
        IPAddress listen = ReadListen(root) ?? defaults.Listen;
        Section? tls = root.Child("tls", "The certificate of both ports.");
        RequireTls(root, "listen", listen.ToString(), tls is not null || waived, "add tls: {certificate: FILE, key: FILE}");
        Section keep = root.ChildOrEmpty("retention", "How long history is kept.");
        return defaults with
        {
            Listen = listen,
            Port = root.Count("port", 0, 65_535, "The port of the pages and the API. Default 8080.") ?? defaults.Port,
            MqttPort = root.Count("mqtt_port", 0, 65_535, "The embedded broker's port. Default 1883, or 8883 with TLS."),
            Tls = tls is null
                ? null : (FileAt(tls, "certificate", "A PEM certificate, with its chain.", true) ?? "", FileAt(tls, "key", "Its PEM private key.", true) ?? ""),
            Group = Identifier(root, "group", "The Sparkplug group. Default pumps.") ?? defaults.Group,
            HostId = Identifier(root, "host_id", "The Sparkplug host id. Default pumpctl.") ?? defaults.HostId,
            Broker = root.Child("broker", "An external MQTT 5 broker, in place of the embedded one.") is { } broker ? ReadBroker(broker, waived) : null,
            Scada = root.Child("scada", "Serve other SCADA systems on the external broker.") is { } scada
                ? ReadScada(scada) : null,
            Database = ReadDatabase(root, waived),
            Webhook = root.Child("webhook", "Where alarms are posted.") is { } webhook ? ReadWebhook(webhook, waived) : null,
            EnergyPrice = root.Optional("energy_price", Dimension.Number, Bounds.NotNegative, "The price of a kWh. Default: the system file's tariff."),
            Retention = new Retention
            {
                Values = Span(keep, "values", "Every value. Default 14 days.") ?? defaults.Retention.Values,
                Minutes = Span(keep, "minutes", "Each minute's least, mean and greatest. Default 400 days.") ?? defaults.Retention.Minutes,
                Hours = Span(keep, "hours", "Each hour's. Default 10 years.") ?? defaults.Retention.Hours,
                Journal = Span(keep, "journal", "Events, recordings, commands, alarms and the audit trail. Default 10 years.") ?? defaults.Retention.Journal,
            },
        };
    }

    private static IPAddress? ReadListen(Section root)
    {
        if (root.Text("listen", "The IP address of both ports. Default 127.0.0.1.") is not { } text)
        {
            return null;
        }

        // The parser also takes 8080 for 0.0.31.144, and 010 for 8. Short forms of loopback and of "all" are harmless.
        string inDecimal = string.Join('.', text.Split('.').Select(part => part.TrimStart('0').PadLeft(1, '0')));
        bool IsAsMeant(IPAddress read) =>
            $"{read}" == inDecimal || read.AddressFamily == AddressFamily.InterNetworkV6 || read.Equals(IPAddress.Loopback) || read.Equals(IPAddress.Any);
        if (IPAddress.TryParse(text, out IPAddress? address) && IsAsMeant(address))
        {
            return address;
        }

        root.Error("listen", $"'{text}' is not an IP address", "write one of this machine's addresses, with no port or leading zeros, or 0.0.0.0 for all");
        return null;
    }

    private static BrokerAddress ReadBroker(Section broker, bool waived)
    {
        string? address = broker.Text("address", "Its name or IP address.", required: true);
        string? authority = FileAt(broker, "authority", "A PEM file of the authority that signed its certificate. Default: the system's.", false);
        bool tls = broker.Flag("tls", "Whether it speaks TLS. Default: yes if an authority is given.") ?? authority is not null;
        RequireTls(broker, "address", address, tls || waived, "add tls: yes");
        return new BrokerAddress(address ?? "", broker.Count("port", 1, 65_535, "Default 1883, or 8883 with TLS.") ?? (tls ? 8883 : 1883))
        {
            Tls = tls,
            AuthorityPath = authority,
            User = broker.Text("user", "The host's login there. Default: one that the host makes."),
            Password = broker.Text("password", "Its password."),
        };
    }

    private static ScadaOptions ReadScada(Section scada) => new(
        scada.Text("user", "The login of that second connection. Default: one that the host makes."),
        scada.Text("password", "Its password."),
        scada.Text("commands_as", "The API token whose role and name their writes take. Default: writes are refused."));

    private static string? ReadDatabase(Section root, bool waived)
    {
        string? text = root.Text("database", "A PostgreSQL connection string, in place of SQLite.");
        try
        {
            var parts = new NpgsqlConnectionStringBuilder(text);
            bool secure = waived || parts.SslMode >= SslMode.Require || parts.Host?.StartsWith('/') == true;
            RequireTls(root, "database", text is null ? null : parts.Host ?? throw new ArgumentException("no host"), secure, "add SSL Mode=VerifyFull to it");
        }
        catch (Exception error) when (error is ArgumentException or KeyNotFoundException or FormatException)
        {
            root.Error("database", "this is not a PostgreSQL connection string", "write it as Host=NAME;Database=NAME;Username=NAME;Password=SECRET");
        }

        return text;
    }

    private static WebhookOptions? ReadWebhook(Section webhook, bool waived)
    {
        string? text = webhook.Text("url", "The address that is posted to.", required: true);
        string? secret = webhook.Text("secret", "The key that signs each body.");
        Priority least = webhook.Choice<Priority>("priority", "The least priority that is sent. Default medium.") ?? Priority.Medium;
        Language? language = Language.Named(webhook.Text("language", "en or fr. Default en.") ?? "en");
        if (language is null)
        {
            webhook.Error("language", "the language is not known", "write en or fr");
        }

        if (Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https")
        {
            RequireTls(webhook, "url", url.DnsSafeHost, url.Scheme == "https" || waived, "use https");
            return new WebhookOptions(url) { Secret = secret, LeastPriority = least, Language = language ?? Language.English };
        }

        if (text is not null)
        {
            webhook.Error("url", $"'{text}' is not a web address", "begin it with https://");
        }

        return null;
    }

    private static void RequireTls(Section section, string key, string? address, bool secure, string fix)
    {
        if (address is not (null or "localhost") && !secure && !(IPAddress.TryParse(address, out IPAddress? ip) && IPAddress.IsLoopback(ip)))
        {
            section.Error(key, $"{address} is beyond loopback, which needs TLS", $"{fix}, or write {Waiver}: yes if a VPN or a proxy protects the connection");
        }
    }

    private static string? FileAt(Section section, string key, string meaning, bool required) =>
        section.Text(key, meaning, required) is { } name ? section.ReadBeside(key, name, path => path) : null;

    private static TimeSpan? Span(Section section, string key, string meaning) =>
        section.Optional(key, Dimension.Time, new Bounds(86_400, 100 * 365 * 86_400.0), meaning) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    private static string? Identifier(Section section, string key, string meaning)
    {
        string? text = section.Text(key, meaning);
        if (text is not null && !StationCredentials.IsUsableName(text))
        {
            section.Error(key, $"'{text}' cannot be part of an MQTT topic", StationCredentials.NameRule);
        }

        return text;
    }
}
