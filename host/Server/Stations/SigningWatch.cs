using System.Collections.Concurrent;
using PumpController.Bench.Link;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Access;
using PumpController.Server.Alarms;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Stations;

/// <summary>Keeps each session's keys in step with the credentials, and tells of what the stations refuse.</summary>
internal sealed class SigningWatch(Fleet fleet, AlarmBoard alarms, Audit audit, HostOptions options)
{
    /// <summary>The alarm stands this long after the last refusal, so that a run of them is one alarm.</summary>
    public const int AlarmHoldMs = 60_000;

    private readonly Dictionary<string, (DateTime Written, string? Key)> _files = [];
    private readonly Dictionary<string, (long Refused, Signing Signing)> _seen = [];
    private readonly ConcurrentDictionary<string, long> _alarmUntilMs = [];

    /// <summary>Reads the files that have changed. One that has gone, or is damaged, leaves its keys in use.</summary>
    public void ReadKeys()
    {
        foreach (FleetStation station in fleet.All)
        {
            var file = new FileInfo(StationCredentials.PathOf(options.DataFolder, station.Name));
            bool known = _files.TryGetValue(station.Name, out var before);
            if (!file.Exists || file.LastWriteTimeUtc == before.Written)
            {
                continue;
            }

            _files[station.Name] = (file.LastWriteTimeUtc, before.Key);
            var credentials = StationCredentials.Read(file.FullName);
            _files[station.Name] = (file.LastWriteTimeUtc, credentials.Key);
            station.Session.UseKeys(credentials.KeyBytes, (credentials.FormerKeys ?? []).Select(Convert.FromHexString));
            if (known && credentials.Key != before.Key)
            {
                audit.Record(
                    "the command line", credentials.Key is null ? "key withdrawn" : "key given", station.Name, "");
            }
        }
    }

    /// <summary>
    /// Takes an event from the journal, which also holds the refusals that the host was not there for.
    /// </summary>
    public void Follow(FleetStation station, EventRecord record)
    {
        if (record is
            {
                Kind: EventKind.CommandRefused,
                Reason: Reason.CommandNotSigned or Reason.CommandRepeated or Reason.CommandExpired,
            })
        {
            NoteRefusal(station);
            audit.Record("the station", "message refused", station.Name, Words.Describe(record, Language.English));
        }
    }

    public void Tick()
    {
        long nowMs = options.Time.SteadyMs();
        foreach (FleetStation station in fleet.All)
        {
            if (station.Session.Online)
            {
                Observe(station);
            }

            bool refusing = _alarmUntilMs.TryGetValue(station.Name, out long untilMs) && nowMs < untilMs;
            alarms.Set(station.Name, Alarm.MessagesRefused, refusing);
        }
    }

    private void Observe(FleetStation station)
    {
        (long Refused, Signing Signing) now = (station.Session.Refused, station.Session.Signing);
        var before = _seen.GetValueOrDefault(station.Name, now);
        _seen[station.Name] = now;
        alarms.Set(station.Name, Alarm.KeyUnknown, now.Signing == Signing.UnknownKey);
        if (now.Refused > before.Refused)
        {
            NoteRefusal(station);
        }

        if (now.Signing != before.Signing)
        {
            audit.Record("the station", "signing changed", station.Name, $"from {before.Signing} to {now.Signing}");
        }
    }

    private void NoteRefusal(FleetStation station) =>
        _alarmUntilMs[station.Name] = options.Time.SteadyMs() + AlarmHoldMs;
}
