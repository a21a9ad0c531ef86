namespace PumpController.Design;

/// <summary>The outcome of a check, from best to worst.</summary>
public enum Verdict
{
    /// <summary>The limit is met.</summary>
    Pass,

    /// <summary>Workable, but worth an engineer's look.</summary>
    Warn,

    /// <summary>Not acceptable.</summary>
    Fail,
}
