using System.Collections.Concurrent;
using System.Data.Common;
using PumpController.Protocol;
using PumpController.Server.History;
using PumpController.Server.Settings;
using PumpController.Server.Storage;

namespace PumpController.Server.Stations;

internal enum FireReserve
{
    Kept,
    Released,

    /// <summary>Another program gave the last command, or the journal cannot be read.</summary>
    Unknown,
}

/// <summary>What a station's status does not say, and its journal and its settings do.</summary>
/// <param name="Settings">Those in force, if the host has a copy.</param>
/// <param name="Events">The latest of this boot, newest first.</param>
internal sealed record Circumstances(
    StationSettings? Settings, IReadOnlyList<EventRecord> Events, FireReserve FireReserve, long UtcMs = 0)
{
    public static Circumstances Unknown { get; } = new(null, [], FireReserve.Unknown);
}

/// <summary>Reads the database again only when a station has journalled something.</summary>
internal sealed class CircumstancesReader(Journal journal, SettingsStore settings, TimeProvider time)
{
    // An hour of the most starts that any station's pumps may make, with their steps.
    private const int EventsRead = 500;

    // A command's own record can be written a little after the station's event.
    private const int DoubtLastsMs = 2000;

    private readonly ConcurrentDictionary<string, (int Batches, long ReadMs, Circumstances Found)> _last = [];

    public Circumstances Of(FleetStation station)
    {
        try
        {
            StationSettings? inForce = settings.Decoded(station.Name, station.Session.Status.SettingsHash);
            return FromJournal(station) with { Settings = inForce, UtcMs = time.UtcMs() };
        }
        catch (Exception error) when (error is DbException or HostException)
        {
            // The live values must stay on view while the database is down.
            return Circumstances.Unknown;
        }
    }

    private Circumstances FromJournal(FleetStation station)
    {
        int batches = station.JournalBatches;
        if (_last.TryGetValue(station.Name, out var last) && last.Batches == batches
            && (last.Found.FireReserve != FireReserve.Unknown || time.SteadyMs() - last.ReadMs < DoubtLastsMs))
        {
            return last.Found;
        }

        List<EventRecord> events =
            journal.Events(new Page(station.Name, Clock.MaxUtcMs, EventsRead)).ConvertAll(stored => stored.Record);
        var found = new Circumstances(null,
            [.. events.Where(record => record.BootId == events[0].BootId).OrderByDescending(record => record.Sequence)],
            station.Site.Tank.FireReserveM3 > 0 ? FireReserveOf(station.Name) : FireReserve.Kept);
        _last[station.Name] = (batches, time.SteadyMs(), found);
        return found;
    }

    private FireReserve FireReserveOf(string station) =>
        journal.LastOnFireReserve(station) is not { Kind: EventKind.CommandAccepted } command ? FireReserve.Kept
        : journal.Releases(station, command) is not { } released ? FireReserve.Unknown
        : released ? FireReserve.Released : FireReserve.Kept;
}
