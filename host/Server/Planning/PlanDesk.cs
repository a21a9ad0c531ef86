using PumpController.Bench.Planning;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Planning;

/// <summary>Plans the days of the stations that ask for it, and sees that each station holds its plan.</summary>
internal sealed class PlanDesk
{
    private const long ResendMs = Clock.MinuteMs;

    private static readonly byte[] Withdrawal = new DayPlan().Encode();

    private readonly Lock _lock = new();
    private readonly Fleet _fleet;
    private readonly Func<FleetStation, StationSettings?> _settingsOf;
    private readonly TimeProvider _time;
    private readonly List<Planner> _planners;
    private readonly Dictionary<string, (int Id, long AtMs)> _sent = [];

    /// <param name="settingsOf">Gives the settings that a station runs on, or null if the host has no copy.</param>
    public PlanDesk(Fleet fleet, Func<FleetStation, StationSettings?> settingsOf, TimeProvider time)
    {
        (_fleet, _settingsOf, _time) = (fleet, settingsOf, time);
        _planners = !fleet.All.Any(station => station.Site.Control.IsPlanned) ? [] : PlannedSystem
            .Of(Districts.SitesOf(fleet.File))
            .ConvertAll(
                planned => new Planner(planned, fleet.File.System.Brief.Economics!.Tariff.HourlyPricesPerKWh()));
    }

    /// <summary>The day in hand for a station and those that share its water, or null.</summary>
    public Outlook? OutlookOf(string station)
    {
        lock (_lock)
        {
            return _planners.Find(planner => planner.Sites.Any(site => site.Name == station))?.Outlook;
        }
    }

    /// <summary>Measures demand, and sends each plan that its station does not follow.</summary>
    public void Tick()
    {
        lock (_lock)
        {
            foreach (Planner planner in _planners)
            {
                FleetStation[] stations = [.. planner.Sites.Select(site => _fleet.Find(site.Name)!)];
                planner.Observe(_time.UtcMs(), StatusOf, learns: !stations.Any(station => station.Session.Simulated));
                Array.ForEach(stations, station => Send(station, planner.Outlook));
            }
        }
    }

    /// <summary>Plans the days that are due. Each takes seconds, so call it off the live path.</summary>
    public void Plan(CancellationToken cancellation)
    {
        foreach (Planner planner in _planners)
        {
            var settings = planner.Sites.ToDictionary(site => site.Name, site => _settingsOf(_fleet.Find(site.Name)!));
            DayProblem? due;
            lock (_lock)
            {
                due = planner.Due(_time.UtcMs(), settings.GetValueOrDefault);
            }

            if (due?.Solve(cancellation) is { } outlook)
            {
                lock (_lock)
                {
                    planner.Outlook = outlook;
                }
            }
        }
    }

    private StationStatus? StatusOf(string name) =>
        _fleet.Find(name)!.Session is { Online: true } session ? session.Status : null;

    // A station forgets its plan at a reset and with new settings. One that takes none reports no id.
    private void Send(FleetStation station, Outlook? outlook)
    {
        if (outlook is null || StatusOf(station.Name) is not { PlanId: >= 0, Commissioning: false } status)
        {
            return;
        }

        StationDay? day = outlook.Days.GetValueOrDefault(station.Name);
        (int id, long nowMs) = (day?.Id ?? 0, _time.SteadyMs());
        bool justSent = _sent.TryGetValue(station.Name, out var last) && last.Id == id && nowMs - last.AtMs < ResendMs;
        if (status.PlanId != id && !justSent && !(_time.UtcMs() >= day?.Plan.ExpiresUtcMs))
        {
            _sent[station.Name] = (id, nowMs);
            _ = station.Session.SendPlanAsync(day?.Encoded ?? Withdrawal);
        }
    }
}
