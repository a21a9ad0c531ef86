using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PumpController.Control.Link;
using PumpController.Files.Input;
using PumpController.Server.Storage;

namespace PumpController.Server.Mqtt;

/// <summary>
/// What a station needs to log in to the broker. Its name is its MQTT client id and its user name too. Each is kept as a JSON file
/// in the data folder, made by whichever of serve, flash and commission needs it first.
/// </summary>
public sealed record StationCredentials(string Station, string Password, string Group, string HostId)
{
    internal const string NameRule = "use at most 64 characters, and none of / + # :";

    private static readonly JsonSerializerOptions Style = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    /// <summary>The file format's version.</summary>
    public int Format { get; init; } = 1;

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "credentials");

    public static string PathOf(string dataFolder, string station) =>
        Path.Combine(FolderIn(dataFolder),
            string.Concat(station.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' ? $"{letter}" : $"%{(int)letter:X2}")) + ".json");

    /// <summary>A station's credentials, with a new random password if it has none. A running host reads them only when it starts.</summary>
    public static StationCredentials For(HostOptions options, string station)
    {
        string path = PathOf(options.DataFolder, station);
        StationCredentials? stored = File.Exists(path) ? Read(path) : null;
        var credentials =
            new StationCredentials(station, stored?.Password ?? RandomNumberGenerator.GetHexString(40, lowercase: true), options.Group, options.HostId);
        if (credentials != stored)
        {
            PrivateFiles.Folder(options.DataFolder);
            PrivateFiles.Folder(FolderIn(options.DataFolder));
            PrivateFiles.Write(path, JsonSerializer.SerializeToUtf8Bytes(credentials, Style));
        }

        return credentials;
    }

    public static StationCredentials Read(string path)
    {
        try
        {
            StationCredentials? read = JsonSerializer.Deserialize<StationCredentials>(TextFile.Read(path), Style);
            return read is { Format: 1, Station: not null, Password.Length: >= 16, Group: not null, HostId: not null } ? read : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(path, (int)(error.LineNumber ?? 0) + 1, "these are not a station's credentials",
                "restore the file, or delete it and flash the station with the new one");
        }
    }

    public LinkOptions ToLinkOptions() => new(Station) { Group = Group, Host = HostId };

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"{Group}/{Station}";

    internal static bool IsUsableName(string name) =>
        name.Length is > 0 and <= 64 && !name.Any(letter => char.IsControl(letter) || letter is '/' or '+' or '#' or ':');

    internal bool Accepts(byte[]? password) => CryptographicOperations.FixedTimeEquals(password, Encoding.UTF8.GetBytes(Password));
}
