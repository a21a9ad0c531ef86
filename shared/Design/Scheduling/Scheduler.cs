using PumpController.Design.Networks;

namespace PumpController.Design.Scheduling;

/// <summary>Finds the cheapest day of pumping that keeps a network's limits.</summary>
public sealed class Scheduler
{
    /// <summary>The work of a search at the usual effort. See <see cref="HourSolver.Work"/>.</summary>
    private const double UsualWork = 8e8;

    /// <summary>The share of the work that may be added to try each kind of limit as the obstacle.</summary>
    private const double ObstacleShare = 0.2;

    private const int MostObstacles = 4;

    private readonly ScheduleProblem _problem;
    private readonly SearchOptions _options;
    private readonly Network _uncontrolled;
    private readonly PumpingDay _present;
    private readonly CancellationToken _cancellation, _timeUp;
    private int _passes;
    private long _hoursRun;
    private bool _timedOut;

    private Scheduler(
        ScheduleProblem problem, SearchOptions options, CancellationToken cancellation, CancellationToken timeUp)
    {
        (_problem, _options, _cancellation, _timeUp) = (problem, options, cancellation, timeUp);
        Network network = ScheduledNetwork.ForOneDay(problem.Network);
        _uncontrolled = ScheduledNetwork.WithoutControls(network, problem.Groups);
        _present = DayRecord.Of(network, problem, cancellation);
    }

    private bool MustStop => _timedOut || _passes >= _options.Passes;

    /// <summary>Searches. The same problem and options give the same schedule, unless the time limit ends it.</summary>
    public static PumpSchedule Find(
        ScheduleProblem problem, SearchOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SearchOptions();
        Require.Positive(options.Effort, "the effort");
        problem.Check();
        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeUp.CancelAfter(options.TimeLimit ?? Timeout.InfiniteTimeSpan);
        if (options.TimeLimit <= TimeSpan.Zero)
        {
            timeUp.Cancel();
        }

        return new Scheduler(problem, options, cancellation, timeUp.Token).Find();
    }

    private PumpSchedule Find()
    {
        PartDay best = Search(waived: null, guess: null);
        PumpSchedule schedule = Write(best);
        if (!schedule.Feasible)
        {
            schedule = WithOneObstacle(best, schedule) ?? schedule;
        }

        return schedule with { Passes = _passes, HoursSimulated = _hoursRun, TimedOut = _timedOut };
    }

    /// <summary>The nearest day often breaks one limit to ease another. This one breaks a single kind.</summary>
    private PumpSchedule? WithOneObstacle(PartDay nearest, PumpSchedule schedule)
    {
        // A limit on the pumps may be what keeps them off, and then it shows only in a day on which they run.
        IEnumerable<LimitKind> onPumps = Write(_ => 1).Planned.Breaches
            .Concat(Write(group => group.MostRunning).Planned.Breaches)
            .Select(breach => breach.Kind)
            .Where(kind => kind is LimitKind.Npsh or LimitKind.Yield or LimitKind.LeastFlow or LimitKind.CurveEnd);
        IEnumerable<LimitKind> suspects = schedule.Planned.Breaches
            .Select(breach => breach.Kind)
            .Where(kind => kind > LimitKind.TankBottom)
            .Union(onPumps)
            .Union(_problem.MaxStarts is null ? [] : [LimitKind.Starts])
            .Order()
            .Take(MostObstacles);
        return suspects.TakeWhile(_ => !MustStop)
            .Select(kind => Search(kind, nearest))
            .Where(day => day.Violation == 0)
            .Select(day => Write(day))
            .FirstOrDefault();
    }

    private PartDay Search(LimitKind? waived, PartDay? guess)
    {
        Network priced = _problem.HasPrices
            ? _uncontrolled
            : _uncontrolled with { Energy = new() { Efficiency = _uncontrolled.Energy.Efficiency, PricePerKWh = 1 } };
        var search = new DaySearch(priced, _problem, _present, waived, guess, _cancellation);
        double mostWork = (waived is null ? 1 : ObstacleShare) * _options.Effort * UsualWork;
        while (!search.IsOver && !MustStop && search.Work + search.NextWork / 2 < mostWork)
        {
            // With a limit waived, the first day that keeps the others is the answer.
            if ((waived is not null && search.Best.Violation == 0) || !TryPass(search))
            {
                break;
            }

            double done = waived is null ? Math.Min(search.Work / mostWork, 1) : 1;
            bool feasible = waived is null && search.Best.Violation == 0;
            _options.Progress?.Invoke(new SearchProgress(done, feasible ? search.Best.Cost : null));
        }

        _hoursRun += search.HoursRun;
        return search.Best;
    }

    private bool TryPass(DaySearch search)
    {
        try
        {
            search.Pass(_timeUp);
            _passes++;
        }
        catch (OperationCanceledException) when (!_cancellation.IsCancellationRequested)
        {
            _timedOut = true;
        }

        return !_timedOut;
    }

    private PumpSchedule Write(PartDay day) => Write([.. day.Hours().Select(hour => hour.Running)]);

    private PumpSchedule Write(Func<PumpGroup, int> allDay) => Write([.. DaySearch.AllDay(_problem.Groups, allDay)]);

    /// <summary>Names the pumps, and runs the day afresh from the controls that a file will hold.</summary>
    private PumpSchedule Write(byte[][] day)
    {
        Dictionary<string, IReadOnlyList<bool>> on = [];
        foreach ((int g, PumpGroup group) in _problem.Groups.Index())
        {
            int[] running = Array.ConvertAll(day, hour => (int)hour[g]);
            foreach ((string pump, bool[] hours) in
                group.Pumps.Zip(PumpRota.Share(running, group.Pumps.Count, _problem.MaxStarts)))
            {
                on[pump] = hours;
            }
        }

        Network network = ScheduledNetwork.With(_uncontrolled, _problem.Groups, on);
        return new PumpSchedule(on, network, DayRecord.Of(network, _problem, _cancellation), _present);
    }
}
