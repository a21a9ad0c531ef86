using PumpController.Design.Catalogue;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>A finished study.</summary>
/// <param name="System">The system with all that was left out now sized.</param>
public sealed record StudyResult(WaterSystem System, IReadOnlyList<Chapter> Chapters, IReadOnlyList<SizedItem> Sized, IReadOnlyList<Check> Checks)
{
    /// <summary>The worst of its checks.</summary>
    public Verdict Verdict => Checks.Select(check => check.Verdict).DefaultIfEmpty().Max();
}

/// <summary>One check of a study.</summary>
/// <param name="Rule">A stable name for what is checked, such as "motor".</param>
/// <param name="Subject">The tank, main, station or other item.</param>
/// <param name="Remedy">What to do about it, unless it passes.</param>
public sealed record Check(Verdict Verdict, string Rule, string Subject, Phrase Finding, Phrase? Remedy);

/// <summary>What a study can size.</summary>
public enum SizedKind
{
    /// <summary>A main's bore.</summary>
    Bore,

    /// <summary>A tank's volume.</summary>
    Tank,

    /// <summary>A station's pumps and motors.</summary>
    Pump,

    /// <summary>A station's air vessel.</summary>
    Vessel,
}

/// <summary>Something that the study sized. Its figures are in <see cref="StudyResult.System"/>.</summary>
public sealed record SizedItem(SizedKind Kind, string Name, Phrase Summary);

/// <summary>A part of a study, in reading order.</summary>
public sealed record Chapter(Phrase Title, IReadOnlyList<Entry> Entries);

/// <summary>Anything in a chapter.</summary>
public abstract record Entry;

/// <summary>The start of what concerns one item.</summary>
public sealed record TopicEntry(Phrase Title) : Entry;

/// <summary>An assumption or an explanation.</summary>
public sealed record NoteEntry(Phrase Text) : Entry;

/// <summary>One use of a method.</summary>
public sealed record StepEntry(string Subject, Calculation Calculation) : Entry;

/// <summary>A table. A cell is a number in the library's unit, a name, a <see cref="Phrase"/> or null.</summary>
/// <param name="Key">What its rows are, such as "mains". Tables with one key describe the same items, which their first column names.</param>
/// <param name="MarkedRow">The row that was chosen, if any.</param>
public sealed record TableEntry(string Key, Phrase Caption, IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<object?>> Rows,
    int? MarkedRow = null) : Entry
{
    /// <summary>The item that the whole table is about, if its rows are that item's options or steps.</summary>
    public string? Subject { get; init; }
}

/// <summary>A column of a table, or an axis of a figure. It has no unit if it holds text.</summary>
public sealed record Column(string Key, Phrase Heading, Unit? Unit);

/// <summary>The data of a chart, in the library's units.</summary>
/// <param name="Right">The axis of the curve whose role is <see cref="CurveRole.OnRight"/>.</param>
public sealed record FigureEntry(Phrase Caption, Column X, Column Y, IReadOnlyList<Curve> Curves, Column? Right = null) : Entry;

/// <summary>A line or some points of a figure.</summary>
public sealed record Curve(CurveRole Role, Phrase Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>What a curve means, from which a report chooses how to draw it.</summary>
public enum CurveRole
{
    /// <summary>The subject of the figure.</summary>
    First,

    /// <summary>What it is compared with.</summary>
    Second,

    /// <summary>A line for reference.</summary>
    Aside,

    /// <summary>The pipe or the ground.</summary>
    Ground,

    /// <summary>The top of an envelope.</summary>
    High,

    /// <summary>The bottom of the same envelope, at the same abscissas.</summary>
    Low,

    /// <summary>What must not be crossed.</summary>
    Limit,

    /// <summary>The point found.</summary>
    Found,

    /// <summary>The point asked for.</summary>
    Wanted,

    /// <summary>A line against the right-hand axis.</summary>
    OnRight,
}
