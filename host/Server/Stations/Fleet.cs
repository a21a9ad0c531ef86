using Microsoft.Extensions.Logging;
using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Alarms;
using PumpController.Server.History;
using PumpController.Server.Performance;
using PumpController.Server.Storage;

namespace PumpController.Server.Stations;

/// <summary>The stations of a system file. It takes what they send, and feeds the history, the alarms, the meters and the relays.</summary>
internal sealed class Fleet
{
    /// <summary>A station is offline for this long before that is an alarm, so that reconnecting is none.</summary>
    public const int SilentAlarmMs = 30_000;

    // Stations that have backed off take up to a minute to notice that the broker is back, as it is when the host starts.
    private const int BrokerExcuseMs = 75_000;

    // A prime, so that any number of stations spread their writes evenly over a chunk's length.
    private const long PhaseStepMs = 7919;

    private readonly Dictionary<string, FleetStation> _byName;
    private readonly Journal _journal;
    private readonly AlarmBoard _alarms;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly Allowance _complaints;
    private long _received;
    private long _refused;
    private long _samples;
    private long _brokerExcusesUntilMs;

    public Fleet(SystemFile file, HostOptions options, Historian historian, Journal journal,
        AlarmBoard alarms, MeterStore meters, Action<string, byte[]> send, ILogger log)
    {
        (File, _journal, _alarms, _time, _log) = (file, journal, alarms, options.Time, log);
        ExcuseSilence();
        _complaints = new Allowance(_time, burst: 5, Clock.MinuteMs);
        All = [.. Districts.SitesOf(file).Select((one, index) => Create(one.Site, one.District, index))];
        _byName = All.ToDictionary(station => station.Name);
        ILookup<string, FleetStation> byTank = All.ToLookup(station => station.Site.Tank.Name);
        foreach (FleetStation station in All.Where(station => station.Site.FarTank is not null))
        {
            station.Next = [.. byTank[station.Site.FarTank!.Name]];
            if (station.Relay.IsWanted && station.Next.Count == 0)
            {
                log.NothingToRelay(station.Name, station.Site.FarTank.Name);
            }
        }

        FleetStation Create(StationSite site, WaterSystem district, int index)
        {
            var session = new StationSession(site.Name, payload => send(site.Name, payload), _time);
            var recorder = new ValueRecorder((chunk, endMs) => historian.Store(site.Name, chunk, endMs), index * PhaseStepMs);
            var clock = new StationClock(session, _time);
            var station =
                new FleetStation(site, session, clock, recorder, meters.MeterOf(site, district, clock), _time);
            var intake = new JournalIntake(station, journal, alarms, log);
            intake.Stored += record => Journalled?.Invoke(station, record);
            session.Sampled += sample =>
            {
                Interlocked.Increment(ref _samples);
                recorder.Add(sample);
            };
            session.Updated += clock.Follow;
            session.Updated += () => NoteOnline(station);
            session.EventsReceived += intake.Take;
            session.RecordingReceived += intake.Take;
            return station;
        }
    }

    /// <summary>Raised for each event that is new, once it is stored.</summary>
    public event Action<FleetStation, EventRecord>? Journalled;

    public SystemFile File { get; }

    public IReadOnlyList<FleetStation> All { get; }

    public long Received => Interlocked.Read(ref _received);

    /// <summary>The messages dropped unread: from an unknown station, or beyond its allowance.</summary>
    public long Refused => Interlocked.Read(ref _refused);

    public long Samples => Interlocked.Read(ref _samples);

    public FleetStation? Find(string name) => _byName.GetValueOrDefault(name);

    public void Receive(string name, string type, byte[] payload)
    {
        Interlocked.Increment(ref _received);
        if (Find(name) is { } station && (type == Protocol.Sparkplug.Topics.Death || station.Messages.Take()))
        {
            station.Session.Receive(type, payload);
        }
        else
        {
            Interlocked.Increment(ref _refused);
        }
    }

    public void LoseAll()
    {
        foreach (FleetStation station in All)
        {
            station.Session.Lose();
        }
    }

    /// <summary>Runs all that goes by time. Call it about twice a second.</summary>
    public void Tick(bool brokerConnected)
    {
        long nowMs = _time.SteadyMs();
        if (!brokerConnected)
        {
            ExcuseSilence();
        }

        foreach (FleetStation station in All)
        {
            try
            {
                Tick(station, nowMs);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Whatever one station's values do to a formula, those after it keep their alarms and relays.
                if (_complaints.Take())
                {
                    _log.JobFailed($"Following {station.Name}", error);
                }
            }
        }
    }

    /// <summary>
    /// Relays for and meters the simulated stations, whose minutes can pass between two ticks. Returns whether there
    /// are any.
    /// </summary>
    public bool FollowSimulated()
    {
        const double LongestStepS = 120;
        List<FleetStation> simulated = [.. All.Where(station => station.Session is { Online: true, Simulated: true })];
        foreach (FleetStation station in simulated)
        {
            station.Relay.Tick(station.Clock.SteadyMs());
            station.Meter.Observe(station.Session.Status, station.FarSide(), LongestStepS);
        }

        return simulated.Count > 0;
    }

    /// <summary>Takes the faults that commissioning is provoking, which a tick may see only after their test.</summary>
    public void ObserveTests(FleetStation station)
    {
        if (station.IsProvoked && station.Session.Online)
        {
            _alarms.Observe(station.Name, station.Session.Status, test: true);
        }
    }

    /// <summary>Sends a command and records it with its answer, which is null if none came.</summary>
    public async Task<Reason?> CommandAsync(FleetStation station, string actor, CommandKind kind, int pump, int value)
    {
        var command = new StoredCommand(RowId.Next(), station.Name, _time.UtcMs(), actor, kind, pump, value, null);
        _journal.Store(command);
        Reason? answer = await station.Session.SendAsync(kind, pump, value);
        _journal.Store(command with { Answer = answer });
        return answer;
    }

    private void ExcuseSilence() => _brokerExcusesUntilMs = _time.SteadyMs() + BrokerExcuseMs;

    private void Tick(FleetStation station, long nowMs)
    {
        station.Session.Poll();
        bool online = station.Session.Online;
        station.LastOnlineMs = online ? nowMs : station.LastOnlineMs;

        // Without the broker every station is silent, and the broker's own alarm says so once.
        if (online || nowMs - station.LastOnlineMs > SilentAlarmMs)
        {
            _alarms.Set(station.Name, Alarm.Silent, active: !online, suppressed: nowMs < _brokerExcusesUntilMs);
        }

        if (online)
        {
            StationStatus status = station.Session.Status;
            _alarms.Observe(station.Name, status, station.IsProvoked, station.Causes(status));
            if (station.Commissioning is null || !status.Commissioning && !status.IsAtRest())
            {
                _alarms.EndTests(station.Name);
            }

            if (!station.Session.Simulated)
            {
                station.Relay.Tick(station.Clock.SteadyMs());
                station.Meter.Observe(status, station.FarSide());
            }
        }
    }

    private void NoteOnline(FleetStation station)
    {
        if (station.WasOnline != station.Session.Online)
        {
            station.WasOnline = station.Session.Online;
            _log.StationChanged(station.Name, station.WasOnline);
        }

        if (station.WasOnline)
        {
            station.Recorder.Hear(station.Session.HeardUtcMs);
        }
        else
        {
            station.Recorder.Stop();
        }
    }
}
