using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using PumpController.Control.Board;
using PumpController.Control.Link;
using PumpController.Files.Input;
using PumpController.Server.Storage;

namespace PumpController.Server.Mqtt;

/// <summary>
/// What a station needs to log in to the broker, and to know its host. Its name is its MQTT client id and its user name
/// too. Each is kept as a JSON file in the data folder, made by whichever of serve, flash and commission needs it
/// first.
/// </summary>
public sealed record StationCredentials(string Station, string Password, string Group, string HostId)
{
    internal const string NameRule = "use at most 64 characters, and none of / + # :";

    private const int MostFormerKeys = 8;

    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
    };

    /// <summary>The file format's version.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The key that signs what the host writes, in hexadecimal, or null for an unsigned station.</summary>
    public string? Key { get; init; }

    /// <summary>Withdrawn keys, newest first. The station may have one of them until it is flashed.</summary>
    public IReadOnlyList<string>? FormerKeys { get; init; }

    /// <summary>False for a station that reports whether or not a primary host is online.</summary>
    public bool? PrimaryHost { get; init; }

    internal byte[]? KeyBytes => Key is null ? null : Convert.FromHexString(Key);

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "credentials");

    public static string PathOf(string dataFolder, string station) =>
        Path.Combine(FolderIn(dataFolder),
            string.Concat(station.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' ? $"{letter}" : $"%{(int)letter:X2}")) + ".json");

    /// <summary>A station's credentials, with a new random password and key if it has none.</summary>
    public static StationCredentials For(HostOptions options, string station)
    {
        string path = PathOf(options.DataFolder, station);
        StationCredentials? stored = File.Exists(path) ? Read(path) : null;
        StationCredentials credentials = stored is not null
            ? stored with { Station = station, Group = options.Group, HostId = options.HostId }
            : new StationCredentials(
                station, RandomNumberGenerator.GetHexString(40, lowercase: true), options.Group, options.HostId)
                    .WithNewKey();
        if (credentials != stored)
        {
            credentials.Save(options.DataFolder);
        }

        return credentials;
    }

    public static StationCredentials Read(string path)
    {
        try
        {
            StationCredentials? read = JsonSerializer.Deserialize<StationCredentials>(TextFile.Read(path), Style);
            bool whole =
                read is { Format: 1, Station: not null, Password.Length: >= 16, Group: not null, HostId: not null };
            return whole && (read!.Key is null || IsKey(read.Key)) && (read.FormerKeys ?? []).All(IsKey)
                ? read
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(path, (int)(error.LineNumber ?? 0) + 1, "these are not a station's credentials",
                "restore the file, or delete it and flash the station with the new one");
        }
    }

    public LinkOptions ToLinkOptions() =>
        new(Station) { Group = Group, Host = HostId, Key = KeyBytes, WaitsForHost = PrimaryHost ?? true };

    /// <summary>Leaves the secrets out.</summary>
    public override string ToString() => $"{Group}/{Station}";

    internal static bool IsUsableName(string name) =>
        name.Length is > 0 and <= 64 && !name.Any(letter => char.IsControl(letter) || letter is '/' or '+' or '#' or ':');

    internal bool Accepts(byte[]? password) => CryptographicOperations.FixedTimeEquals(password, Encoding.UTF8.GetBytes(Password));

    /// <summary>Puts in a board's file all that these give it.</summary>
    internal BoardConfig PutInto(BoardConfig board)
    {
        (board.Station, board.Password, board.Group, board.Host) = (Station, Password, Group, HostId);
        (board.Key, board.WaitsForHost) = (KeyBytes, PrimaryHost ?? true);
        return board;
    }

    internal StationCredentials WithNewKey() =>
        WithoutKey() with { Key = RandomNumberGenerator.GetHexString(2 * BoardConfig.KeyBytes, lowercase: true) };

    internal StationCredentials WithoutKey() =>
        Key is null
            ? this : this with { Key = null, FormerKeys = [.. (FormerKeys ?? []).Prepend(Key).Take(MostFormerKeys)] };

    internal void Save(string dataFolder)
    {
        PrivateFiles.Folder(dataFolder);
        PrivateFiles.Folder(FolderIn(dataFolder));
        PrivateFiles.Write(PathOf(dataFolder, Station), JsonSerializer.SerializeToUtf8Bytes(this, Style));
    }

    private static bool IsKey(string? text) =>
        text?.Length == 2 * BoardConfig.KeyBytes && text.All(char.IsAsciiHexDigit);
}
