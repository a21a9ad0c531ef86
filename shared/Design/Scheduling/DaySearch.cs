using PumpController.Design.Networks;
using PumpController.Design.Networks.Hydraulics;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Improves a day pass by pass. A pass is a dynamic programme over the hours, on true hydraulics.</summary>
/// <remarks>
/// A pass tries each choice of pumps on each part day that the <see cref="Sieve"/> kept in the hour before. When a
/// round of passes gains little, the next keeps twice as many. No pass depends on the clock or on the work that is
/// left, so the same problem gives the same passes on any number of cores.
/// </remarks>
internal sealed class DaySearch
{
    /// <summary>The threads. Each starts from its own last flows, so their number is part of the result.</summary>
    private const int Lanes = 2;

    /// <summary>Newton's method is within about the square of this once it stops. Finalists are run exactly.</summary>
    private const double TrialAccuracy = 0.01;

    // The trials in each hour of a pass: part days times choices. The narrow passes only teach the cost to go.
    private const int FirstTrials = 16, LearningTrials = 1024, MostTrials = 1 << 16;

    /// <summary>A round that gains less than this share is followed by a wider one.</summary>
    private const double WorthwhileGain = 0.005;

    /// <summary>A pass runs so many of its best days again in order, until one is better than the best.</summary>
    private const int Finalists = 4;

    /// <summary>The energy that lifts a cubic metre by a metre, at a usual efficiency of 70 %.</summary>
    private const double LiftKWhPerM3M = 9.81 / 3600 / 0.7;

    // As shares of the day's cost: what a start is charged, and the most that one still in hand is worth.
    private const double StartCostShare = 1e-6, StartWorthShare = 0.005;

    /// <summary>A tank's span is its volume, or what the pumps can move in so many hours if that is less.</summary>
    private const double SpanHours = 8;

    private readonly IReadOnlyList<PumpGroup> _groups;
    private readonly DayBuilder[] _lanes;
    private readonly DayBuilder _exact;
    private readonly List<Freedom> _round;
    private readonly double[] _spansM3, _liftsM, _pricesPerKWh, _hourlyPrices;
    private readonly CostToGo? _toGo;
    private readonly Random _random = new(1);
    private (double Violation, double Cost) _roundBegan;
    private int _trials = FirstTrials, _inRound, _rounds;

    /// <param name="present">The day under the present control, which gives a first guess and the prices.</param>
    public DaySearch(
        Network uncontrolled, ScheduleProblem problem, PumpingDay present, LimitKind? waived, PartDay? guess,
        CancellationToken cancellation)
    {
        _groups = problem.Groups;
        Network rough = uncontrolled with { Options = uncontrolled.Options with { Accuracy = TrialAccuracy } };
        _lanes = [.. Enumerable.Range(0, Lanes)
            .Select(_ => new DayBuilder(rough, problem) { Solver = { IsForTrials = true } })];
        _exact = new DayBuilder(uncontrolled, problem);
        _pricesPerKWh = problem.HasPrices ? [.. present.Pumps.SelectMany(pump => pump.PricesPerKWh).Order()] : [1];
        _hourlyPrices = [.. Enumerable.Range(0, Hours)
            .Select(hour => problem.HasPrices ? present.Pumps.Average(pump => pump.PricesPerKWh[hour]) : 1)];

        double[][] effectsM3 = [.. Enumerable.Range(0, _groups.Count).Select(group => EffectsM3(group, cancellation))];
        TankState[] tanks = _lanes[0].Solver.Tanks.Tanks;
        _round = Freedom.Round(_groups, effectsM3);
        _spansM3 = [.. tanks.Select((tank, t) => Math.Max(1,
            Math.Min(tank.MaxVolumeM3 - tank.MinVolumeM3, SpanHours * effectsM3.Sum(effect => effect[t]))))];
        _liftsM = LiftsM(uncontrolled, tanks);
        if (_round.Count == 1 && _pricesPerKWh[0] >= 0)
        {
            _toGo = new CostToGo(WorthPerM3(_pricesPerKWh.Average()), _spansM3);
        }

        double fullCost = _exact.Run(AllDay(_groups, group => group.MostRunning), cancellation).Cost;
        foreach (DayBuilder lane in _lanes.Append(_exact))
        {
            (lane.StartCost, lane.Solver.Judge.Waived) = (StartCostShare * Math.Abs(fullCost), waived);
        }

        IEnumerable<byte[]>[] guesses =
        [
            Rounded(present), AllDay(_groups, g => g.MostRunning), AllDay(_groups, _ => 1), AllDay(_groups, _ => 0),
            .. guess is null ? [] : new[] { guess.Hours().Select(hour => hour.Running) },
        ];
        Best = guesses.Select(hours => _exact.Run(hours, cancellation)).MinBy(day => (day.Violation, day.Cost))!;
        _roundBegan = (Best.Violation, Best.Cost);
    }

    public PartDay Best { get; private set; }

    /// <summary>Whether no further pass is worth making.</summary>
    public bool IsOver { get; private set; }

    /// <summary>See <see cref="HourSolver.Work"/>.</summary>
    public long Work => _lanes.Append(_exact).Sum(lane => lane.Solver.Work);

    public long HoursRun => _lanes.Append(_exact).Sum(lane => lane.Solver.HoursRun);

    /// <summary>About how much work the next pass will take.</summary>
    public double NextWork => (double)_trials * Hours * Work / HoursRun;

    /// <summary>A day on which so many of each group run throughout.</summary>
    public static IEnumerable<byte[]> AllDay(IReadOnlyList<PumpGroup> groups, Func<PumpGroup, int> running) =>
        Enumerable.Repeat<byte[]>([.. groups.Select(group => (byte)running(group))], Hours);

    /// <summary>A pass that is cancelled leaves <see cref="Best"/> as it was.</summary>
    public void Pass(CancellationToken cancellation)
    {
        Freedom freedom = _round[_inRound];
        Func<int, double> priceOfWater = NextPriceOfWater();
        Sieve sieve = NextSieve();
        PartDay[] best = Best.Hours(), days = [_lanes[0].Dawn];
        days[0].FollowsBest = true;
        CostToGo? toGo = _trials > LearningTrials ? _toGo : null;
        toGo?.Update();
        for (int hour = 0; hour < Hours; hour++)
        {
            List<byte[]> choices = freedom.Choices(_groups, best[hour].Running);
            if (hour > 0)
            {
                int most = Math.Max(2, _trials / choices.Count);
                double[] worthPerM3 = WorthPerM3(priceOfWater(hour));
                days = sieve.Thin(Promising(days, hour, toGo), most, best[hour - 1].Water.VolumesM3, worthPerM3);
            }

            days = Extend(days, hour, choices, cancellation);
            foreach (PartDay day in days.Where(day => _toGo is not null && day.WaterViolation == 0))
            {
                _toGo!.Learn(hour, day);
            }
        }

        Best = days.Where(day => !day.FollowsBest && day.Beats(Best))
            .OrderBy(day => (day.Violation, day.Cost))
            .Take(Finalists)
            .Select(day => _exact.Run(day.Hours().Select(hour => hour.Running), cancellation))
            .FirstOrDefault(day => day.Beats(Best)) ?? Best;
        if (freedom.MostChanged == _groups.Count && !sieve.HasDropped)
        {
            // The pass had room for every day, so only the cost to go can have hidden a better one.
            IsOver = toGo is null || !toGo.Doubt();
        }
        else if (++_inRound == _round.Count)
        {
            EndRound();
        }
    }

    /// <summary>How far each tank stands above the lowest water of the network.</summary>
    private static double[] LiftsM(Network network, TankState[] tanks)
    {
        double lowestM = network.Nodes.Where(node => node is not JunctionNode)
            .Min(node => node.ElevationM + (node is TankNode tank ? tank.LevelM : 0));
        return Array.ConvertAll(tanks, tank => tank.Tank.ElevationM + tank.Tank.LevelM - lowestM);
    }

    private void EndRound()
    {
        bool gained = Best.Violation < (1 - WorthwhileGain) * _roundBegan.Violation
            || Best.Cost < (1 - WorthwhileGain) * _roundBegan.Cost;
        (_inRound, _roundBegan) = (0, (Best.Violation, Best.Cost));
        _rounds++;
        _trials *= gained ? 1 : 2;
        IsOver |= _trials > MostTrials;
    }

    /// <summary>The price of the energy that stored water saves, by hour. Each pass draws its own guess.</summary>
    private Func<int, double> NextPriceOfWater()
    {
        (double draw, double factor) = (_random.NextDouble(), 0.8 + 0.5 * _random.NextDouble());
        if (_toGo is not null || _random.Next(3) == 0)
        {
            return _ => factor * _pricesPerKWh[(int)(draw * draw * _pricesPerKWh.Length)];
        }

        // With no cost to go, only this makes water dear before a peak and cheap before the night.
        int ahead = 1 + (int)(draw * Hours / 2);
        return hour => factor * Enumerable.Range(hour, ahead).Average(later => _hourlyPrices[later % Hours]);
    }

    private Sieve NextSieve()
    {
        double? startWorth = _lanes[0].LimitsStarts ? _random.NextDouble() * StartWorthShare * Best.Cost : null;
        return new Sieve(_spansM3, startWorth, focused: (_rounds + _inRound) % 2 == 1);
    }

    private double[] WorthPerM3(double pricePerKWh) =>
        Array.ConvertAll(_liftsM, liftM => liftM * LiftKWhPerM3M * pricePerKWh);

    /// <summary>Leaves out the days that cannot beat the best, going by their cost and what is still to come.</summary>
    private PartDay[] Promising(PartDay[] days, int hour, CostToGo? toGo) => Best.Violation > 0 || _pricesPerKWh[0] < 0
        ? days
        : Array.FindAll(days, day => day.FollowsBest || day.Cost + (toGo?.From(hour, day) ?? 0) <= Best.Cost);

    /// <summary>Tries each choice on each day, and leaves out those that break the limits more than the best.</summary>
    private PartDay[] Extend(PartDay[] days, int hour, List<byte[]> choices, CancellationToken cancellation)
    {
        double mostViolation = Best.Violation;
        var longer = new PartDay?[days.Length * choices.Count];
        Parallel.For(0, Lanes, new ParallelOptions { CancellationToken = cancellation }, lane =>
        {
            // The days are in order of level, so each solution is a good guess at the next.
            for (int c = 0; c < choices.Count; c++)
            {
                for (int d = (lane + c) % Lanes; d < days.Length; d += Lanes)
                {
                    PartDay? day = _lanes[lane].Extend(days[d], hour, choices[c], mostViolation, cancellation);
                    day?.FollowsBest = c == 0 && days[d].FollowsBest;
                    longer[c * days.Length + d] = day;
                }
            }
        });
        return [.. longer.OfType<PartDay>()];
    }

    /// <summary>What stopping a group does to each tank in the first hour, while one pump of each other runs.</summary>
    private double[] EffectsM3(int group, CancellationToken cancellation)
    {
        double[] After(int count)
        {
            byte[] running = [.. _groups.Select((_, g) => (byte)(g == group ? count : 1))];
            return _lanes[0].Extend(_lanes[0].Dawn, 0, running, double.PositiveInfinity, cancellation)!.Water.VolumesM3;
        }

        return [.. After(_groups[group].MostRunning).Zip(After(0), (on, off) => Math.Abs(on - off))];
    }

    /// <summary>The present control in whole hours. What rounding takes from one hour is given to the next.</summary>
    private IEnumerable<byte[]> Rounded(PumpingDay present)
    {
        double[] owedHours = new double[_groups.Count];
        for (int hour = 0; hour < Hours; hour++)
        {
            byte[] running = new byte[_groups.Count];
            foreach ((int g, PumpGroup group) in _groups.Index())
            {
                owedHours[g] += present.Pumps.Where(p => group.Pumps.Contains(p.Id)).Sum(p => p.RunShares[hour]);
                running[g] = (byte)Math.Clamp(Math.Round(owedHours[g]), 0, group.MostRunning);
                owedHours[g] -= running[g];
            }

            yield return running;
        }
    }
}
