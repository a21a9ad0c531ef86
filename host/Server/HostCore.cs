using System.Data.Common;
using Microsoft.Extensions.Logging;
using PumpController.Files.Systems;
using PumpController.Server.Access;
using PumpController.Server.Alarms;
using PumpController.Server.Commissioning;
using PumpController.Server.History;
using PumpController.Server.Monthly;
using PumpController.Server.Mqtt;
using PumpController.Server.Performance;
using PumpController.Server.Planning;
using PumpController.Server.Scada;
using PumpController.Server.Settings;
using PumpController.Server.Simulated;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server;

/// <summary>The host without its web server: every part, wired together, and the jobs that run by the clock.</summary>
internal sealed class HostCore : IAsyncDisposable
{
    private const int TickMs = 500;
    private const int SimulatedTickMs = 20;
    private const int OutageAlarmMs = 5000;

    private readonly CancellationTokenSource _stop = new();
    private readonly List<Task> _jobs = [];
    private readonly Webhook? _webhook;
    private readonly SigningWatch _signing;
    private readonly ILogger _log;
    private long _brokerUpMs;
    private long _storeUpMs;

    /// <param name="broker">Makes the link to the broker, once there are accounts for it to check.</param>
    public HostCore(SystemFile file, Func<SystemFile> reread, HostOptions options, Database database, Func<Accounts, BrokerLink> broker, ILogger log)
    {
        (Options, Database, _log) = (options, database, log);
        _brokerUpMs = _storeUpMs = options.Time.SteadyMs();
        ClockWatch = new ClockWatch(database, options.Time);
        Writer = new Writer(database, () => ClockWatch.BelievedUtcMs, log);
        try
        {
            Accounts = new Accounts(database);
            Sessions = new Sessions(Accounts, options.Time);
            Audit = new Audit(database, Writer, options.Time, log);
            Historian = new Historian(database, Writer, ClockWatch, options);
            Journal = new Journal(database, Writer, options);
            Alarms = new AlarmBoard(database, Writer, options.Time, log);
            Broker = broker(Accounts);
            Fleet = new Fleet(file, options, Historian, Journal, Alarms, new MeterStore(database, Writer, options.Time), Broker.Send, log);
            var versions = new SettingsStore(database, Writer);
            Settings = new SettingsDesk(Fleet, reread, versions, Audit, options.Time, log, _stop.Token);
            Circumstances = new CircumstancesReader(Journal, versions, options.Time);
            Plans = new PlanDesk(
                Fleet, station => versions.Decoded(station.Name, station.Session.Status.SettingsHash), options.Time);
            Commissioning = new CommissioningDesk(Fleet, Settings, Audit, options.DataFolder);
            Simulation = new SimulationDesk(VisitSimulationAsync, Commissioning);
            _signing = new SigningWatch(Fleet, Alarms, Audit, options);
            _signing.ReadKeys();
            Broker.Scada = new ScadaNode(Fleet, Alarms, Audit, options);
            _webhook = options.Webhook is null ? null : new Webhook(options.Webhook, database, Writer, options.Time, log);
        }
        catch
        {
            Writer.Dispose();
            throw;
        }

        Alarms.KeepOnly(Fleet.All.Select(station => station.Name));
        Alarms.Announced += alarm => _webhook?.Announce(alarm);
        Fleet.Journalled += Settings.Follow;
        Fleet.Journalled += _signing.Follow;
        foreach (FleetStation station in Fleet.All)
        {
            station.Session.FellSilent += birthDeathSequence => Broker.SendDeath(station.Name, birthDeathSequence);
        }

        Broker.Received += Fleet.Receive;
        Broker.Lost += Fleet.LoseAll;
    }

    public HostOptions Options { get; }

    public Database Database { get; }

    public Writer Writer { get; }

    public ClockWatch ClockWatch { get; }

    public Accounts Accounts { get; }

    public Sessions Sessions { get; }

    public Audit Audit { get; }

    public Historian Historian { get; }

    public Journal Journal { get; }

    public AlarmBoard Alarms { get; }

    public BrokerLink Broker { get; }

    public Fleet Fleet { get; }

    public SettingsDesk Settings { get; }

    public CircumstancesReader Circumstances { get; }

    public PlanDesk Plans { get; }

    public CommissioningDesk Commissioning { get; }

    public SimulationDesk Simulation { get; }

    public double? EnergyPrice => Options.EnergyPrice ?? Fleet.File.System.Brief.Economics?.Tariff.EnergyPricePerKWh();

    public MonthReader Months => new(
        Database, Journal,
        Options.EnergyPrice is { } price
            ? Design.Economics.Tariff.Flat(price)
            : Fleet.File.System.Brief.Economics?.Tariff,
        Options.Time);

    public void Start()
    {
        // However long starting took, the broker has not been tried yet.
        _brokerUpMs = Options.Time.SteadyMs();
        CancellationToken stop = _stop.Token;
        _jobs.AddRange(
            Broker.RunAsync(stop),
            _webhook?.RunAsync(stop) ?? Task.CompletedTask,
            EveryAsync(TickMs, "The tick", Tick),
            EveryAsync(TickMs, "Following simulated stations", () => FollowSimulatedAsync(stop)),
            EveryAsync(2000, "Reading the accounts", Accounts.Reload),
            EveryAsync(2000, "Reading the keys", _signing.ReadKeys),
            EveryAsync(Clock.MinuteMs, "Ending idle sessions", Sessions.Sweep),
            EveryAsync(5000, "Recognising settings", () => Settings.RecogniseAsync(stop)),
            EveryAsync(5000, "Planning", () => Plans.Plan(stop)),
            EveryAsync(Clock.MinuteMs, "Rolling up", () => Historian.RollUpAsync(stop)),
            EveryAsync(Clock.HourMs, "Forgetting", () => Historian.ForgetAsync(stop)));
    }

    /// <summary>Runs a job now and at every period, until the host stops.</summary>
    public void Repeat(long periodMs, string name, Action job) => _jobs.Add(EveryAsync(periodMs, name, job));

    public void Tick()
    {
        long nowMs = Options.Time.SteadyMs();
        Watch(Alarm.BrokerLost, Broker.Connected, ref _brokerUpMs);
        Watch(Alarm.StoreFailed, Writer.Healthy, ref _storeUpMs);
        Alarms.Set("", Alarm.ClockJumped, active: ClockWatch.Read() is null);
        Fleet.Tick(Broker.Connected);
        _signing.Tick();
        Alarms.Tick();
        Plans.Tick();

        void Watch(string alarm, bool up, ref long upMs)
        {
            upMs = up ? nowMs : upMs;
            if (up || nowMs - upMs > OutageAlarmMs)
            {
                Alarms.Set("", alarm, active: !up);
            }
        }
    }

    /// <summary>Tells the stations that the host is going, and writes all that is in memory.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_jobs.Append(Settings.Idle)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Fleet.LoseAll();
        foreach (FleetStation station in Fleet.All)
        {
            station.Meter.Save();
        }

        Writer.Dispose();
        Settings.Dispose();
        (Broker as IDisposable)?.Dispose();
    }

    private async Task FollowSimulatedAsync(CancellationToken stop)
    {
        while (Fleet.FollowSimulated())
        {
            await Simulation.AttendAsync();
            await Task.Delay(SimulatedTickMs, stop);
        }
    }

    private Task<SiteNews?> VisitSimulationAsync(SiteVisit visit) => Options.Simulation is { } own
        ? Task.FromResult(own.Receive(visit))
        : SitePipe.VisitAsync(Options.DataFolder, visit);

    private Task EveryAsync(long periodMs, string name, Action job) => EveryAsync(periodMs, name, () =>
    {
        job();
        return Task.CompletedTask;
    });

    private async Task EveryAsync(long periodMs, string name, Func<Task> job)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(periodMs));
        do
        {
            try
            {
                await Task.Run(job);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The writer reports a database that is down, once.
                if (error is not (DbException or OperationCanceledException or Api.Refusal))
                {
                    _log.JobFailed(name, error);
                }
            }
        }
        while (await timer.WaitForNextTickAsync(_stop.Token));
    }
}
