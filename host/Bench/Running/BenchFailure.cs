namespace PumpController.Bench;

/// <summary>Something that must always hold did not, or something expected did not come.</summary>
internal sealed class BenchFailure(FormattableString what) : Exception(FormattableString.Invariant(what));
