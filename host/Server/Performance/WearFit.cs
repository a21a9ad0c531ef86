namespace PumpController.Server.Performance;

internal enum Condition
{
    /// <summary>It has not delivered steadily for long enough.</summary>
    Unmeasured,
    Sound,
    Worn,

    /// <summary>The groups that it has run in can be explained both with and without its being worn.</summary>
    Undecided,
}

/// <summary>Pumps that have run together, one bit each, and the share of their curve's head that they then lacked.</summary>
internal readonly record struct PumpGroup(int Mask, double LostShare)
{
    public bool Has(int pump) => (Mask >> pump & 1) != 0;
}

/// <summary>
/// Each pump's wear, from that of the groups in which it has run. Pumps in parallel make the same head, so a group shows only its
/// mean, and motor currents do not help: a pump whose wear rings leak draws as much as a sound one. Rotation brings other groups,
/// and a bounded least-squares fit finds the pumps' values. A pump is called worn, or sound, only if the opposite fits clearly worse.
/// </summary>
internal sealed class WearFit
{
    /// <summary>Above what instruments of class 0.5 can put there, and below the least that is worth a visit.</summary>
    public const double WornShare = 0.03;

    // The instruments' errors are common to all groups. This much may still differ from one group's running to another's.
    private const double RepeatShare = 0.002;
    private const double SettledShare = 1e-7;
    private const int MaxRounds = 2000;

    private readonly IReadOnlyList<PumpGroup> _groups;
    private readonly (double Least, double Most)[] _bounds;
    private readonly double[] _lost;
    private readonly double _misfit;

    public WearFit(IReadOnlyList<PumpGroup> groups, int pumpCount)
    {
        // No pump is better than its curve, unless a group has shown that the instruments flatter them all.
        double best = groups.Select(group => group.LostShare).Append(0).Min();
        _groups = groups;
        _bounds = [.. Enumerable.Repeat((best, 1.0), pumpCount)];
        foreach (PumpGroup alone in groups.Where(group => int.IsPow2(group.Mask)))
        {
            _bounds[int.Log2(alone.Mask)] = (alone.LostShare, alone.LostShare);
        }

        (_lost, _misfit) = Fit(_bounds);
    }

    /// <summary>Pumps that have never run apart get the same value.</summary>
    public double? LostShare(int pump) => _groups.Any(group => group.Has(pump)) ? _lost[pump] : null;

    public Condition ConditionOf(int pump) => LostShare(pump) switch
    {
        null => Condition.Unmeasured,
        >= WornShare => CouldBeAtThreshold(pump) ? Condition.Undecided : Condition.Worn,
        _ => CouldBeAtThreshold(pump) ? Condition.Undecided : Condition.Sound,
    };

    private bool CouldBeAtThreshold(int pump)
    {
        if (_bounds[pump].Least == _bounds[pump].Most)
        {
            return false;
        }

        (double, double)[] bounds = [.. _bounds];
        bounds[pump] = (WornShare, WornShare);
        return Fit(bounds).Misfit - _misfit <= RepeatShare * RepeatShare;
    }

    // Projected gradient descent. It moves every pump at once, so pumps that the groups treat alike stay alike.
    private (double[] Lost, double Misfit) Fit((double Least, double Most)[] bounds)
    {
        double[] lost = [.. bounds.Select(bound => Math.Clamp(0, bound.Least, bound.Most))];
        double[] pull = new double[lost.Length];
        double stiffness = _groups.Sum(group => 1.0 / int.PopCount(group.Mask));
        double misfit = 0;
        double moved = _groups.Count;
        for (int round = 0; round < MaxRounds && moved > SettledShare; round++)
        {
            misfit = Pull(lost, pull);
            moved = 0;
            for (int pump = 0; pump < lost.Length; pump++)
            {
                double next = Math.Clamp(lost[pump] + pull[pump] / stiffness, bounds[pump].Least, bounds[pump].Most);
                moved = Math.Max(moved, Math.Abs(next - lost[pump]));
                lost[pump] = next;
            }
        }

        return (lost, misfit);
    }

    // Fills in how hard the groups pull on each pump, and returns the sum of their squared misses.
    private double Pull(double[] lost, double[] pull)
    {
        Array.Clear(pull);
        double misfit = 0;
        foreach (PumpGroup group in _groups)
        {
            int size = int.PopCount(group.Mask);
            double miss = group.LostShare;
            for (int pump = 0; pump < lost.Length; pump++)
            {
                miss -= group.Has(pump) ? lost[pump] / size : 0;
            }

            for (int pump = 0; pump < lost.Length; pump++)
            {
                pull[pump] += group.Has(pump) ? miss / size : 0;
            }

            misfit += miss * miss;
        }

        return misfit;
    }
}
