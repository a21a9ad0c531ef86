using System.Collections.Concurrent;
using System.Text.Json;
using PumpController.Protocol;
using PumpController.Server.Api;
using PumpController.Server.Storage;

namespace PumpController.Server.Settings;

/// <summary>Every station's versions of its settings, in the database.</summary>
internal sealed class SettingsStore(Database database, Writer writer)
{
    private readonly ConcurrentDictionary<string, (int Hash, StationSettings Settings)> _lastDecoded = [];

    /// <summary>Several versions can hold the same settings, as after a rollback. The one sent last counts.</summary>
    public static SettingsVersion? WithHash(IEnumerable<SettingsVersion> versions, int hash) => versions
        .Where(version => version.Is(hash))
        .MaxBy(version => version.SentUtcMs ?? (version.State == BenchState.Found ? 1 : 0));

    /// <summary>Newest first.</summary>
    public List<SettingsVersion> Read(string station) => database
        .Query<string>("SELECT data FROM settings WHERE station = @station ORDER BY version DESC", new { station })
        .ConvertAll(json => JsonSerializer.Deserialize<SettingsVersion>(json)!);

    /// <summary>The settings that have that hash, or null if there is no copy. They must not be changed.</summary>
    public StationSettings? Decoded(string station, int hash)
    {
        if (_lastDecoded.TryGetValue(station, out var last) && last.Hash == hash)
        {
            return last.Settings;
        }

        StationSettings? settings =
            WithHash(Read(station), hash) is { } found ? SettingsCodec.Decode(found.Encoded!) : null;
        if (settings is not null)
        {
            _lastDecoded[station] = (hash, settings);
        }

        return settings;
    }

    public async Task SaveAsync(string station, SettingsVersion version)
    {
        const string Upsert = "INSERT INTO settings VALUES (@station, @Version, @data) "
            + "ON CONFLICT (station, version) DO UPDATE SET data = @data";
        var row = new { station, version.Version, data = JsonSerializer.Serialize(version) };
        if (!await writer.TryAsync(sql => sql.Execute(Upsert, row)))
        {
            throw Refusal.StoreDown();
        }
    }
}
