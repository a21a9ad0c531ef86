using System.Text.Json;
using Microsoft.Extensions.Logging;
using PumpController.Protocol;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server.Alarms;

/// <summary>What a person may do to an alarm.</summary>
internal enum AlarmAction
{
    Acknowledge,
    Shelve,
    Unshelve,
    RemoveFromService,
    ReturnToService,
}

internal sealed record AlarmChange(long UtcMs, Alarm Alarm, AlarmState State, string Actor);

/// <summary>Every alarm's state. It lives in memory, so it works while the database is down, and is stored so that it outlives a restart.</summary>
internal sealed class AlarmBoard
{
    public static readonly TimeSpan LongestShelving = TimeSpan.FromHours(24);

    // Clocks differ by this much at most between the station's stamp on a fault and the host's sight of it.
    private const long SameOccurrenceMs = 5000;

    private const string TestActor = "commissioning test";

    private static readonly long Blackouts = Faults.Bit(Reason.PowerFailed) | Faults.Bit(Reason.EmergencyStop);

    // What loses its supply in a blackout says so, and none of that is news.
    private static readonly long Consequences = new[]
    {
        Reason.MotorFailed, Reason.MotorOverload, Reason.NoPressure, Reason.LowFlow, Reason.ValveStuck, Reason.InletValveStuck,
        Reason.SensorFailed, Reason.PumpUnproven, Reason.SuctionUnknown, Reason.FarLevelLost, Reason.StarterDropped,
    }.Sum(Faults.Bit);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Dictionary<string, Alarm>> _byStation = [];
    private readonly Dictionary<string, (long[] Masks, int Dropped)> _seen = [];
    private readonly Database _database;
    private readonly Writer _writer;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    public AlarmBoard(Database database, Writer writer, TimeProvider time, ILogger log)
    {
        (_database, _writer, _time, _log) = (database, writer, time, log);
        foreach (Alarm alarm in database.Query<string>("SELECT data FROM alarms").Select(json => JsonSerializer.Deserialize<Alarm>(json)!))
        {
            Of(alarm.Station)[alarm.Name] = alarm;
        }
    }

    /// <summary>Raised when an alarm comes before the operator, and when its condition then goes.</summary>
    public event Action<Alarm>? Announced;

    /// <summary>Those that are not normal, of one station or all: unacknowledged first, then by priority, first cause and time.</summary>
    public List<Alarm> Standing(string? station = null)
    {
        lock (_lock)
        {
            return [.. (station is null ? _byStation.Values.SelectMany(alarms => alarms.Values) : Of(station).Values)
                .Where(alarm => alarm.State != AlarmState.Normal)
                .OrderByDescending(alarm => (alarm.Annunciated, !alarm.Acknowledged, alarm.Priority, alarm.FirstCause, alarm.RaisedMs))];
        }
    }

    public List<AlarmChange> Log(Page page) => _database.Query<(long UtcMs, string Station, string Name, int State, string Actor)>(
        $"SELECT utc_ms, station, name, state, actor FROM alarm_log {page.Clauses()}", page)
        .ConvertAll(row => new AlarmChange(row.UtcMs, new Alarm(row.Station, row.Name), (AlarmState)row.State, row.Actor));

    /// <summary>Follows a station's faults. While it is offline, they stay as they were last seen.</summary>
    /// <param name="test">Whether commissioning is provoking the faults that come now.</param>
    /// <param name="causes">What is behind an alarm, by its name, where the system file names that.</param>
    public void Observe(
        string station, StationStatus status, bool test = false, Dictionary<string, string>? causes = null)
    {
        long[] masks = [status.Faults, .. status.Pumps.Take(status.PumpCount).Select(pump => pump.Faults)];
        lock (_lock)
        {
            foreach ((string name, string cause) in causes ?? [])
            {
                Blame(station, name, cause, test);
            }

            if (_seen.TryGetValue(station, out var seen) && seen.Masks.AsSpan().SequenceEqual(masks) && seen.Dropped == status.EventsDropped)
            {
                return;
            }

            _seen[station] = (masks, status.EventsDropped);
            NoteOverflow(station, status.EventsDropped, seen.Masks is null ? null : seen.Dropped);
            Dictionary<string, Reason> active = masks
                .SelectMany((mask, i) => StatusReading.In(mask).Select(reason => (Alarm.NameOf(i - 1, reason), reason)))
                .ToDictionary();
            foreach (Alarm gone in Of(station).Values.Where(alarm => alarm.Reason != Reason.None && !active.ContainsKey(alarm.Name)).ToList())
            {
                Set(station, gone.Name, active: false);
            }

            foreach ((string name, Reason reason) in active)
            {
                bool first = reason == status.FirstCause;
                bool follows = !first && (status.Faults & Blackouts) != 0 && (Faults.Bit(reason) & Consequences) != 0;
                if (test && Find(station, name) is { State: AlarmState.Normal } quiet)
                {
                    Put(quiet with { Active = true, Test = true, FirstCause = first, RaisedMs = _time.UtcMs() },
                        TestActor);
                }
                else
                {
                    Set(station, name, active: true, suppressed: follows, first, causes?.GetValueOrDefault(name));
                }
            }
        }
    }

    /// <summary>
    /// Takes a fault from the journal, which knows when it began. One that came unseen, as while the link was down,
    /// must be acknowledged, even if it has gone again or an earlier one of its name had been.
    /// </summary>
    public void Recall(string station, EventRecord raised)
    {
        if (Faults.Bit(raised.Reason) == 0 || raised.Pump >= Limits.MaxPumps)
        {
            return;
        }

        lock (_lock)
        {
            Alarm alarm = Find(station, Alarm.NameOf(raised.Pump, raised.Reason));
            bool firstCause = raised.Value == 1;

            // One that was stamped by a clock far ahead is older than it says.
            bool isAnother =
                raised.UtcMs > alarm.RaisedMs + SameOccurrenceMs || alarm.RaisedMs > _time.UtcMs() + Clock.HourMs;
            alarm = isAnother && !alarm.Active ? alarm with { Cause = null } : alarm;
            if (isAnother && alarm.Active)
            {
                alarm = alarm with { Acknowledged = false, Test = false };
                Put(alarm with { FirstCause = firstCause, RaisedMs = raised.UtcMs });
            }
            else if (isAnother)
            {
                Pulse(alarm, raised.UtcMs, firstCause);
            }
            else if (alarm.Active && raised.UtcMs < alarm.RaisedMs)
            {
                Put(alarm with { RaisedMs = raised.UtcMs });
            }
        }
    }

    /// <summary>What commissioning has left standing is a test no longer, and must be acknowledged.</summary>
    public void EndTests(string station)
    {
        lock (_lock)
        {
            foreach (Alarm left in Of(station).Values.Where(alarm => alarm is { Test: true, Active: true }).ToList())
            {
                Put(left with { Test = false, Acknowledged = false });
            }
        }
    }

    /// <param name="suppressed">Hides an alarm that comes now. One that already stands is never hidden.</param>
    public void Set(string station, string name, bool active, bool suppressed = false, bool firstCause = false,
        string? cause = null)
    {
        lock (_lock)
        {
            Alarm? alarm = Of(station).GetValueOrDefault(name);
            if (active && alarm is not { Active: true })
            {
                bool hidden = suppressed && alarm is not { Annunciated: true };
                Put(Find(station, name) with
                {
                    Active = true,
                    Acknowledged = false,
                    Suppressed = hidden,
                    Test = false,
                    FirstCause = firstCause,
                    Cause = cause,
                    RaisedMs = _time.UtcMs(),
                });
            }
            else if (active && alarm!.Suppressed && !suppressed)
            {
                Put(alarm with { Suppressed = false });
            }
            else if (!active && alarm is { Active: true })
            {
                Put(alarm with { Active = false, Suppressed = false, Acknowledged = alarm.Acknowledged || !alarm.Annunciated, ClearedMs = _time.UtcMs() });
            }
        }
    }

    /// <returns>The alarm as it now is, or null if there is no such alarm or its state does not allow that.</returns>
    public Alarm? Act(
        string station, string name, AlarmAction action, string actor, TimeSpan shelving = default, string why = "")
    {
        lock (_lock)
        {
            Alarm? alarm = _byStation.GetValueOrDefault(station)?.GetValueOrDefault(name);
            Alarm? changed = (action, alarm) switch
            {
                (AlarmAction.Acknowledge, { Annunciated: true }) => alarm with { Acknowledged = true },
                (AlarmAction.Shelve, { OutOfService: false }) => alarm with { ShelvedUntilMs = _time.UtcMs() + (long)shelving.TotalMilliseconds },
                (AlarmAction.Unshelve, { ShelvedUntilMs: not null }) => alarm with { ShelvedUntilMs = null, Acknowledged = !alarm.Active },
                (AlarmAction.RemoveFromService, not null) => alarm with { OutOfService = true, ShelvedUntilMs = null },
                (AlarmAction.ReturnToService, { OutOfService: true }) => alarm with { OutOfService = false, Acknowledged = !alarm.Active },
                _ => null,
            };
            bool hides = action is AlarmAction.Shelve or AlarmAction.RemoveFromService;
            return changed is null ? null
                : Put(changed with { HiddenBy = hides ? actor : "", HiddenFor = hides ? why : "" }, actor);
        }
    }

    /// <summary>Brings back what has been shelved for its time.</summary>
    public void Tick()
    {
        lock (_lock)
        {
            long nowMs = _time.UtcMs();
            foreach (Alarm due in _byStation.Values.SelectMany(alarms => alarms.Values).Where(alarm => alarm.ShelvedUntilMs <= nowMs).ToList())
            {
                Act(due.Station, due.Name, AlarmAction.Unshelve, "");
            }
        }
    }

    /// <summary>Drops the alarms of stations that have left the system file, which nothing would ever clear.</summary>
    public void KeepOnly(IEnumerable<string> stations)
    {
        lock (_lock)
        {
            _byStation.Keys.Except(stations.Append("")).ToList().ForEach(station => _byStation.Remove(station));
        }
    }

    // The count outlives the station's resets. A journal overflows mostly while the host is down, so the count last alarmed is stored.
    private void NoteOverflow(string station, int dropped, int? seenBefore)
    {
        Alarm? earlier = Of(station).GetValueOrDefault(Alarm.EventsDropped);
        int known = seenBefore ?? (earlier is null ? 0 : earlier.Count ?? dropped);
        if (dropped > 0 && dropped != known)
        {
            Pulse(Find(station, Alarm.EventsDropped) with { Count = dropped }, _time.UtcMs(), firstCause: false);
        }
    }

    private void Pulse(Alarm alarm, long raisedMs, bool firstCause) =>
        Put(alarm with
        {
            Acknowledged = alarm.State is AlarmState.Shelved or AlarmState.OutOfService,
            Test = false,
            FirstCause = firstCause,
            RaisedMs = raisedMs,
            ClearedMs = raisedMs,
        });

    private Alarm Put(Alarm alarm, string actor = "")
    {
        Alarm before = Find(alarm.Station, alarm.Name);
        Of(alarm.Station)[alarm.Name] = alarm;
        var row = new
        {
            id = RowId.Next(),
            now = _time.UtcMs(),
            alarm.Station,
            alarm.Name,
            state = (int)alarm.State,
            actor,
            data = JsonSerializer.Serialize(alarm),
        };
        bool moved = alarm.State != before.State;
        _writer.Keep(sql =>
        {
            sql.Execute("INSERT INTO alarms VALUES (@Station, @Name, @data) ON CONFLICT (station, name) DO UPDATE SET data = @data", row);
            if (moved)
            {
                sql.Execute("INSERT INTO alarm_log VALUES (@id, @now, @Station, @Name, @state, @actor) ON CONFLICT DO NOTHING", row);
            }
        });
        if (moved)
        {
            _log.AlarmChanged(alarm.Name, alarm.Station == "" ? "the host" : alarm.Station, alarm.State);
            bool cleared = before.State == AlarmState.Acknowledged && !alarm.Active && !alarm.Test;
            if (alarm.State is AlarmState.Unacknowledged or AlarmState.ReturnedUnacknowledged || cleared)
            {
                Announced?.Invoke(alarm);
            }
        }

        return alarm;
    }

    private Alarm Find(string station, string name) => Of(station).GetValueOrDefault(name) ?? new Alarm(station, name);

    private Dictionary<string, Alarm> Of(string station) => _byStation.GetValueOrDefault(station) ?? (_byStation[station] = []);

    // Several contacts share one alarm, so a further one must be acknowledged too.
    private void Blame(string station, string name, string cause, bool test)
    {
        if (Of(station).GetValueOrDefault(name) is { Active: true } alarm && alarm.Cause != cause)
        {
            string[] known = alarm.Cause?.Split(Alarm.CauseSeparator) ?? [];
            bool further = !test && cause.Split(Alarm.CauseSeparator).Except(known).Any();
            Put(alarm with { Cause = cause, Acknowledged = alarm.Acknowledged && !further });
        }
    }
}
