using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using PumpController.Control.Board;
using PumpController.Files.Input;

namespace PumpController.Bench.Flashing;

/// <summary>A Wi-Fi network, with a fixed address or none for DHCP.</summary>
public sealed record WifiNetwork(string Ssid, string? Address, string? Netmask, string? Gateway);

/// <summary>An nf.config file: which runtime and application go on a board, through which port, and how it reaches its broker.</summary>
/// <param name="Board">The board's own file, still without the station's login.</param>
public sealed record NfConfig(string File, string Target, string Runtime, string? Port, string Image, string? Archive, WifiNetwork? Wifi, BoardConfig Board)
{
    public const string Name = "nf.config";
    public const string SecretsName = "nf.secrets";
    public const string PasswordVariable = "PUMPCTL_WIFI_PASSWORD";

    private const string PasswordKey = "wifi_password";

    /// <summary>Every key of the format.</summary>
    public static IReadOnlyList<KeyInfo> Keys => Section.Describe(ReadRoot);

    public static NfConfig Read(string path) => System.IO.File.Exists(path)
        ? Section.Read(path, TextFile.Read(path), ReadRoot)
        : throw new InputException(path, 1, "there is no such file", $"write one with 'pumpctl init --config', or name yours with --config");

    /// <summary>A commented file for the reference controller, whose image lies beside it.</summary>
    public static string StarterText()
    {
        using var reader = new StreamReader(typeof(NfConfig).Assembly.GetManifestResourceStream(Name)!);
        return reader.ReadToEnd().Replace(ApplicationImage.BuildFolder, "", StringComparison.Ordinal);
    }

    /// <summary>What <see cref="StarterText"/> would give if it were at that path.</summary>
    public static NfConfig Starter(string path) => Section.Read(path, StarterText(), ReadRoot);

    /// <summary>The Wi-Fi password, from the environment or from the secrets file. No error repeats any of it.</summary>
    public string ReadWifiPassword()
    {
        string path = Path.Combine(Path.GetDirectoryName(File) ?? "", SecretsName);
        string? password = Environment.GetEnvironmentVariable(PasswordVariable) is { Length: > 0 } given ? given : null;
        string[] lines = password is null && System.IO.File.Exists(path) ? TextFile.Read(path).Split('\n') : [];

        // It is not read as YAML, where a # or a quote in a password would change its meaning.
        int index = Array.FindIndex(lines, line => line.Split('=') is [var key, _, ..] && key.Trim().Equals(PasswordKey, StringComparison.OrdinalIgnoreCase));
        password ??= index < 0 ? null : lines[index].Split('=', 2)[1].Trim();
        return password is { Length: >= 8 and <= 63 } ? password : throw new InputException(
            path,
            Math.Max(index, 0) + 1,
            password is null ? "the Wi-Fi password is missing" : "a WPA2 password has from 8 to 63 characters",
            $"write the line {PasswordKey}=PASSWORD in this file, or set {PasswordVariable}");
    }

    private static NfConfig ReadRoot(Section root)
    {
        root.Count("format", 1, 1, "The file format's version: 1.");
        Checked(root, "board", "The wiring that the image was built for: reference.", true, IsBoard, "write reference");
        string? target = Checked(
            root, "target", "The nanoFramework target, as nanoff --listtargets names it.",
            true, IsTarget, "write a classic ESP32 target, such as ESP32_PSRAM_REV3");
        string? runtime = Checked(root, "runtime", "The runtime's version.", true, IsRuntime, "write four numbers, such as 1.16.0.563");
        string? port = root.Text("port", "The serial port, such as COM3 or /dev/ttyUSB0.");
        string? image = root.Text("image", "The application image, relative to this file.", required: true);
        string? archive = root.Text("archive", "A folder of runtimes made by nanoff --updatearchive, for flashing offline.");
        WifiNetwork? wifi = root.Child("wifi", "The network that the board joins, with WPA2.") is { } network ? ReadWifi(network) : null;
        var board = new BoardConfig();
        if (root.Child("broker", "Where the station reports. Default: nowhere.") is { } broker)
        {
            ReadBroker(broker, board);
        }

        // A network alone serves a SCADA that reads the station over Modbus TCP, and that needs a fixed address.
        if (root.Has("broker") ? !root.Has("wifi") : wifi is { Address: null })
        {
            root.Error(root.Has("wifi") ? "wifi" : "broker", "a link needs both wifi and broker",
                "give both; neither for a station that runs alone; or wifi with a fixed address for Modbus TCP alone");
        }

        Section adc = root.ChildOrEmpty("adc", "The calibration of the ESP32's own converter.");
        board.AdcAt4MicroA = adc.Count("microamps_at_4", 2000, 6000, "What an uncalibrated input shows at 4 mA. Default 4000.") ?? board.AdcAt4MicroA;
        board.AdcAt20MicroA = adc.Count("microamps_at_20", 16_000, 24_000, "What it shows at 20 mA. Default 20000.") ?? board.AdcAt20MicroA;
        return new NfConfig(root.File, target?.ToUpperInvariant() ?? "", runtime ?? "", port,
            root.Beside(image ?? ""), archive is null ? null : root.Beside(archive), wifi, board);
    }

    private static bool IsBoard(string board) => board.Equals("reference", StringComparison.OrdinalIgnoreCase);

    private static bool IsRuntime(string text) => Version.TryParse(text, out Version? version) && version.Revision >= 0;

    // The later families have other pins, and flash on some that the reference controller uses.
    private static bool IsTarget(string target) => target.ToUpperInvariant().Split('_') is ["ESP32", not ([_, >= '0' and <= '9', ..]), ..]
        && target.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    private static WifiNetwork ReadWifi(Section wifi)
    {
        var network = new WifiNetwork(
            Checked(wifi, "ssid", "Its name.", true, ssid => Encoding.UTF8.GetByteCount(ssid) < 32, "use a name of at most 31 bytes") ?? "",
            Address(wifi, "address", "The board's fixed address. Default: by DHCP.", false),
            Address(wifi, "netmask", "With a fixed address.", false),
            Address(wifi, "gateway", "With a fixed address.", false));
        if (wifi.Has("address") != wifi.Has("netmask") || wifi.Has("address") != wifi.Has("gateway"))
        {
            wifi.Error("address", "a fixed address needs address, netmask and gateway", "give all three, or none for DHCP");
        }

        return network;
    }

    private static void ReadBroker(Section broker, BoardConfig board)
    {
        board.BrokerAddress = Address(broker, "address", "The IPv4 address of the site gateway, or of the broker.", true) ?? "";
        string? authority = broker.Text("authority", "A PEM file of the authority that signed the broker's certificate. It turns on TLS on the board.");
        board.BrokerPort = broker.Count("port", 1, 65_535, "Default 1883, or 8883 with an authority.") ?? (authority is null ? 1883 : 8883);
        board.Authority = authority is null ? "" : broker.ReadBeside("authority", authority, ReadAuthority) ?? "";
    }

    // Only the certificate is kept, so a private key in the same file never reaches a board.
    private static string ReadAuthority(string path)
    {
        try
        {
            using var certificate = X509Certificate2.CreateFromPem(TextFile.Read(path));
            string pem = certificate.ExportCertificatePem() + "\n";
            return pem.Length < BoardConfig.MaxBytes / 3 ? pem : throw new CryptographicException();
        }
        catch (CryptographicException)
        {
            throw new InputException(path, 1, "this is not a PEM certificate of at most 5 KB",
                "name the authority's certificate, which begins -----BEGIN CERTIFICATE-----");
        }
    }

    private static string? Address(Section section, string key, string meaning, bool required) =>
        Checked(section, key, meaning, required, BoardConfig.IsAddress,
            "write an IPv4 address, such as 192.168.4.1; looking up a name would stop the board's scan");

    private static string? Checked(Section section, string key, string meaning, bool required, Func<string, bool> isSound, string fix)
    {
        string? text = section.Text(key, meaning, required);
        if (text is not null && !isSound(text))
        {
            section.Error(key, $"'{text}' cannot be the {key}", fix);
        }

        return text;
    }
}
