namespace PumpController.Bench;

/// <summary>Which of the bench's checks a run failed.</summary>
public enum FailureKind
{
    /// <summary>Something that the scenario expects did not come, or did not last.</summary>
    Expectation,
    Band,
    PipeLimits,
    NeedlessCut,
    WrongStart,
    ShortOfNpsh,
    Dry,
    LowFlow,
    FastFill,
    Overflow,
    ValveMisused,
}

/// <summary>Something that must always hold did not, or something expected did not come.</summary>
internal sealed class BenchFailure(FailureKind kind, FormattableString what)
    : Exception(FormattableString.Invariant(what))
{
    public BenchFailure(FormattableString what)
        : this(FailureKind.Expectation, what)
    {
    }

    public FailureKind Kind => kind;
}
