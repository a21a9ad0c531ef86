namespace PumpController.Design.Networks;

/// <summary>What a control or rule does to a link.</summary>
/// <param name="Status">Open or closed; or active, to apply the setting.</param>
/// <param name="Setting">A pump's speed or a valve's setting.</param>
public sealed record LinkAction(string Link, LinkStatus Status, double Setting = 0);

/// <summary>When a simple control acts.</summary>
public enum ControlTrigger
{
    /// <summary>While a tank's level or a junction's pressure is below the value, in m.</summary>
    Below,

    /// <summary>While it is above the value, in m.</summary>
    Above,

    /// <summary>Once, that many seconds into the run.</summary>
    Time,

    /// <summary>Each day, that many seconds after midnight.</summary>
    ClockTime,
}

/// <summary>A simple control.</summary>
/// <param name="Node">The node that is watched, unless the trigger is a time.</param>
public sealed record LinkControl(LinkAction Action, ControlTrigger Trigger, double Value, string? Node = null, bool Enabled = true);

/// <summary>A rule. Of two that act on one link, the higher priority wins, and then the earlier.</summary>
public sealed record Rule(
    string Id, IReadOnlyList<Premise> Premises, IReadOnlyList<LinkAction> Then, IReadOnlyList<LinkAction> Else, double Priority = 0, bool Enabled = true);

/// <summary>One condition of a rule. OR binds tighter than AND.</summary>
/// <param name="Element">The node or link, or null for the whole system.</param>
/// <param name="Value">In SI units; for a status, the number of the <see cref="LinkStatus"/>.</param>
/// <param name="IsAlternative">Whether it is joined to the one before by OR.</param>
public sealed record Premise(RuleVariable Variable, string? Element, Relation Relation, double Value, bool IsAlternative = false)
{
    /// <summary>Whether its element is a link.</summary>
    public bool IsAboutLink => Variable is RuleVariable.Flow or RuleVariable.Status or RuleVariable.Setting;
}

/// <summary>What a premise looks at.</summary>
public enum RuleVariable
{
    /// <summary>A node's outflow, or the system's demand.</summary>
    Demand,

    /// <summary>A node's head.</summary>
    Head,

    /// <summary>A tank's level.</summary>
    Level,

    /// <summary>A node's pressure.</summary>
    Pressure,

    /// <summary>A link's flow, in either direction.</summary>
    Flow,

    /// <summary>A link's status.</summary>
    Status,

    /// <summary>A pump's speed or a valve's setting.</summary>
    Setting,

    /// <summary>The time since the start.</summary>
    Time,

    /// <summary>The time of day.</summary>
    ClockTime,

    /// <summary>The time that a tank needs to fill.</summary>
    FillTime,

    /// <summary>The time that a tank needs to empty.</summary>
    DrainTime,
}

/// <summary>How a premise compares.</summary>
public enum Relation
{
    /// <summary>=</summary>
    Equal,

    /// <summary>≠</summary>
    NotEqual,

    /// <summary>≤</summary>
    AtMost,

    /// <summary>≥</summary>
    AtLeast,

    /// <summary>&lt;</summary>
    Below,

    /// <summary>&gt;</summary>
    Above,
}
