namespace PumpController.Design.Systems;

/// <summary>One group of a station's pumps: a model, with the valve and the riser that each of them has.</summary>
public sealed record LikePumps(PumpSet Pumps, Valve? Valve, Pipework? Riser)
{
    /// <summary>How many of them run at the station's full duty.</summary>
    public int Duty => IsJockey ? 0 : Pumps.Duty;

    /// <summary>Whether they are jockey pumps.</summary>
    public bool IsJockey => Pumps.Role == PumpRole.Jockey;

    /// <summary>Whether a controller can raise, lower and limit their flow at will.</summary>
    public bool CanEaseFlow => Valve is not null || Pumps.Starter == Starter.Variable;
}

// A station whose pumps differ. Pumps are counted from 0 through the groups, in order.
public sealed partial record Station
{
    private LikePumps[]? UnlikeGroups { get; init; }

    /// <summary>Whether it has more than one group of pumps.</summary>
    /// <remarks>
    /// <see cref="Pumps"/> then has the duty and the count of the whole station. The rest of it, the
    /// <see cref="Valve"/> and the <see cref="Riser"/> are those of the first group that has a duty pump.
    /// </remarks>
    public bool HasUnlikePumps => UnlikeGroups is not null;

    /// <summary>Its groups of like pumps.</summary>
    public IReadOnlyList<LikePumps> Groups => UnlikeGroups ?? [new(Pumps, Valve, Riser)];

    /// <summary>The pumps that run at full duty, then the standby pumps, then any jockey.</summary>
    public IReadOnlyList<int> StartOrder =>
    [
        .. Enumerable.Range(0, Pumps.Count).OrderBy(pump => GroupOf(pump).IsJockey)
            .ThenBy(pump => pump - PumpsOf(GroupIndexOf(pump))[0] >= GroupOf(pump).Duty),
    ];

    /// <summary>The pumps that run at full duty.</summary>
    public IReadOnlyList<int> DutyPumps => [.. StartOrder.Take(Pumps.Duty)];

    /// <summary>The group that a pump is in.</summary>
    public LikePumps GroupOf(int pump) => Groups[GroupIndexOf(pump)];

    /// <summary>The place of that group in <see cref="Groups"/>.</summary>
    public int GroupIndexOf(int pump)
    {
        int group = 0;
        for (int first = 0; group < UnlikeGroups?.Length - 1; group++)
        {
            first += UnlikeGroups![group].Pumps.Count;
            if (pump < first)
            {
                break;
            }
        }

        return group;
    }

    /// <summary>The pumps of a group.</summary>
    public IReadOnlyList<int> PumpsOf(int group) =>
        [.. Enumerable.Range(Groups.Take(group).Sum(before => before.Pumps.Count), Groups[group].Pumps.Count)];

    /// <summary>The station's name, with the pumps of a group where there are several groups.</summary>
    public string TitleOf(int group) => HasUnlikePumps ? $"{Name} {NameOf(PumpsOf(group), ", ")}" : Name;

    /// <summary>Names pumps as the panel does, such as "P1 + P3".</summary>
    public static string NameOf(IEnumerable<int> pumps, string separator = " + ") =>
        string.Join(separator, pumps.Select(pump => FormattableString.Invariant($"P{pump + 1}")));

    /// <summary>The station with other groups of pumps.</summary>
    public Station WithGroups(IEnumerable<LikePumps> groups)
    {
        LikePumps[] all = [.. groups];
        Require.That(all.Length > 0, $"station '{Name}' needs a pump");
        LikePumps first = Array.Find(all, group => group.Duty > 0) ?? all[0];
        int duty = all.Sum(group => group.Duty);
        return this with
        {
            UnlikeGroups = all.Length > 1 ? all : null,
            Pumps = first.Pumps with { Duty = duty, Standby = all.Sum(group => group.Pumps.Count) - duty },
            Valve = first.Valve,
            Riser = first.Riser,
        };
    }

    /// <summary>The station with each of its groups changed.</summary>
    public Station WithGroups(Func<LikePumps, LikePumps> change) => WithGroups(Groups.Select(change));

    /// <summary>The station with one of its groups replaced.</summary>
    public Station WithGroup(int index, LikePumps group) =>
        WithGroups(Groups.Select((old, i) => i == index ? group : old));

    /// <summary>The station whose full duty is as many pumps of each group as are among these.</summary>
    public Station WithDuty(IReadOnlyCollection<int> pumps) => WithGroups(Groups.Select((group, index) =>
    {
        int duty = pumps.Count(pump => GroupIndexOf(pump) == index);
        return group with
        {
            Pumps = group.Pumps with { Duty = duty, Standby = group.Pumps.Count - duty, Role = PumpRole.Duty },
        };
    }));
}
