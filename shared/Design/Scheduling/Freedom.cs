namespace PumpController.Design.Scheduling;

/// <summary>What one pass may change in the best day: some groups, and so many of them in any one hour.</summary>
internal sealed record Freedom(int[] Groups, int MostChanged)
{
    /// <summary>Up to so many choices in an hour, all groups are searched together, and only so.</summary>
    private const int FewChoices = 16;

    /// <summary>A pass over all groups takes as many changes in an hour as keep it within so many choices.</summary>
    private const int ManyChoices = 100;

    private const int PairsPerGroup = 2;

    /// <summary>Two groups are searched as a pair if this share of the weaker's effect is on the same tanks.</summary>
    private const double LeastOverlap = 0.1;

    /// <summary>The passes of one round: each group, the pairs that share tanks, then all together.</summary>
    /// <param name="effectsM3">What each group does to each tank in an hour, without sign.</param>
    public static List<Freedom> Round(IReadOnlyList<PumpGroup> groups, double[][] effectsM3)
    {
        int[] all = [.. Enumerable.Range(0, groups.Count)];
        if (groups.Aggregate(1.0, (choices, group) => choices * (group.MostRunning + 1)) <= FewChoices)
        {
            return [new Freedom(all, all.Length)];
        }

        double Overlap(int one, int other) => effectsM3[one].Zip(effectsM3[other], Math.Min).Sum()
            / Math.Max(Math.Min(effectsM3[one].Sum(), effectsM3[other].Sum()), double.Epsilon);

        double Likeness(int one, int other) => effectsM3[one].Zip(effectsM3[other], Math.Min).Sum()
            / Math.Max(effectsM3[one].Zip(effectsM3[other], Math.Max).Sum(), double.Epsilon);

        IEnumerable<Freedom> pairs = all
            .SelectMany(one => all[(one + 1)..], (one, other) => (One: one, Other: other))
            .Where(pair => Overlap(pair.One, pair.Other) >= LeastOverlap)
            .OrderByDescending(pair => Likeness(pair.One, pair.Other))
            .Take(PairsPerGroup * all.Length)
            .Select(pair => new Freedom([pair.One, pair.Other], 2));
        var together = new Freedom(all, 1);
        while (together.MostChanged < all.Length
            && together with { MostChanged = together.MostChanged + 1 } is var wider
            && wider.Choices(groups, new byte[all.Length]).Count <= ManyChoices)
        {
            together = wider;
        }

        return [.. all.Select(group => new Freedom([group], 1)), .. pairs, together];
    }

    /// <summary>How many of each group may run in an hour. The first choice is that of the best day.</summary>
    public List<byte[]> Choices(IReadOnlyList<PumpGroup> groups, byte[] best)
    {
        List<(byte[] Running, int Changed)> choices = [(best, 0)];
        foreach (int group in Groups)
        {
            foreach ((byte[] running, int changed) in choices.FindAll(choice => choice.Changed < MostChanged))
            {
                foreach (int count in Enumerable.Range(0, groups[group].MostRunning + 1).Where(n => n != best[group]))
                {
                    byte[] other = [.. running];
                    other[group] = (byte)count;
                    choices.Add((other, changed + 1));
                }
            }
        }

        return choices.ConvertAll(choice => choice.Running);
    }
}
