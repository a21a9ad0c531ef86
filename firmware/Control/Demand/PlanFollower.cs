using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// Gives the call this hour's levels from the host's plan. A plan is kept in memory only, and is followed only with a
/// clock that shows a time within it. It also ends once its length has passed, whatever the clock shows.
/// </summary>
internal sealed class PlanFollower
{
    // A new plan begins at once by the host's clock, which may be a little ahead of the station's.
    private const int EarlyMs = 300_000;

    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private readonly int[] _startsMm;
    private readonly int[] _stopsMm;
    private DayPlan? _plan;
    private int _id;
    private long _leftMs;

    // The hour whose levels are loaded.
    private long _hourFromUtcMs;
    private long _hourToUtcMs;

    public PlanFollower(StationSettings settings, EventJournal journal)
    {
        _settings = settings;
        _journal = journal;
        _startsMm = new int[settings.DutyCount];
        _stopsMm = new int[settings.DutyCount];
    }

    /// <summary>Returns None, or why the plan is refused.</summary>
    public Reason Take(DayPlan plan, int id, long utcMs)
    {
        if (plan.Stages != 0 && plan.Stages != _settings.DutyCount)
        {
            return Reason.CommandMalformed;
        }

        if (plan.Stages != 0 && utcMs >= plan.ExpiresUtcMs)
        {
            return Reason.CommandExpired;
        }

        _plan = plan.Stages == 0 ? null : plan;
        _id = id;
        _leftMs = plan.ExpiresUtcMs - (utcMs > plan.FromUtcMs ? utcMs : plan.FromUtcMs);
        _hourToUtcMs = 0;
        return Reason.None;
    }

    public void Scan(int elapsedMs, long utcMs, Call call)
    {
        _leftMs -= elapsedMs;
        DayPlan? plan = _plan;
        bool follows = plan != null && _leftMs > 0
            && utcMs > 0 && utcMs >= plan.FromUtcMs - EarlyMs && utcMs < plan.ExpiresUtcMs;
        if (follows && (utcMs < _hourFromUtcMs || utcMs >= _hourToUtcMs))
        {
            LoadHour(plan!, utcMs);
        }

        int id = follows ? _id : 0;
        if (id != call.PlanId)
        {
            _journal.Add(EventKind.PlanChanged, Reason.None, -1, id);
            call.PlanId = id;
            call.PlannedStartsMm = _startsMm;
            call.PlannedStopsMm = _stopsMm;
        }
    }

    // The reserve comes first: a pair of levels that lies below the floor is raised to it.
    private void LoadHour(DayPlan plan, long utcMs)
    {
        long hours = (utcMs - plan.FromUtcMs) / DayPlan.HourMs;
        _hourFromUtcMs = plan.FromUtcMs + hours * DayPlan.HourMs;
        _hourToUtcMs = _hourFromUtcMs + DayPlan.HourMs;
        int first = (int)(hours % DayPlan.Hours) * plan.Stages;
        for (int stage = 0; stage < plan.Stages; stage++)
        {
            int raisedMm = IntMath.Max(0, _settings.PlanFloorMm - plan.StartLevelsMm[first + stage]);
            _startsMm[stage] = plan.StartLevelsMm[first + stage] + raisedMm;
            _stopsMm[stage] = plan.StopLevelsMm[first + stage] + raisedMm;
        }
    }
}
