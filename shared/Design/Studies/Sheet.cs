using PumpController.Design.Catalogue;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>A study in progress: the system as sized so far, and all that has been written down.</summary>
internal sealed class Sheet(WaterSystem system, CancellationToken cancellation)
{
    private readonly List<(Phrase Title, List<Entry> Entries)> _chapters = [];
    private readonly List<SizedItem> _sized = [];
    private readonly List<Check> _checks = [];
    private string _subject = "";

    public WaterSystem System { get; set; } = system;

    public StudyBrief Brief => System.Brief;

    public DesignRules Rules => Brief.Rules;

    public CancellationToken Cancellation => cancellation;

    public StudyResult Result =>
        new(System, [.. _chapters.Where(chapter => chapter.Entries.Count > 0).Select(chapter => new Chapter(chapter.Title, chapter.Entries))], _sized, _checks);

    public static Column Column(string key, string english, string french, Unit? unit = null) => new(key, Phrase.Of(english, french), unit);

    public static Curve Curve(CurveRole role, string english, string french, IEnumerable<(double, double)> points) =>
        new(role, Phrase.Of(english, french), [.. points]);

    public static IEnumerable<(string, double)> Each(string key, IEnumerable<double> values) => values.Select(value => (key, value));

    public static IEnumerable<(double, double)> Sample(double from, double to, Func<double, double> function) =>
        Enumerable.Range(0, 41).Select(i => double.Lerp(from, to, i / 40.0)).Select(x => (x, function(x)));

    /// <summary>Passes from 99 % of what is asked, which rounding explains, and fails below 95 %.</summary>
    public static Verdict Supplied(double given, double asked) => given >= 0.99 * asked ? Verdict.Pass : given >= 0.95 * asked ? Verdict.Warn : Verdict.Fail;

    public static Verdict FailUnless(bool holds) => holds ? Verdict.Pass : Verdict.Fail;

    public static Verdict WarnUnless(bool holds) => holds ? Verdict.Pass : Verdict.Warn;

    public void Chapter(string english, string french)
    {
        cancellation.ThrowIfCancellationRequested();
        _chapters.Add((Phrase.Of(english, french), []));
        _subject = "";
    }

    public void Topic(string subject, FormattableString english, FormattableString french)
    {
        _subject = subject;
        Add(new TopicEntry(new(english, french)));
    }

    public void Note(FormattableString english, FormattableString french) => Add(new NoteEntry(new(english, french)));

    public Calculation Step(string method, params IEnumerable<(string, double)> inputs)
    {
        Calculation calculation = Methods.Named(method).Run(inputs);
        Add(new StepEntry(_subject, calculation));
        return calculation;
    }

    /// <summary>A step that only informs the reader, so the study goes on where the method does not apply.</summary>
    public Calculation? Aside(string method, params IEnumerable<(string, double)> inputs)
    {
        try
        {
            return Step(method, inputs);
        }
        catch (DesignException refusal)
        {
            Phrase title = Methods.Named(method).Title;
            Note($"{title} does not apply here: {refusal.Message}.", $"{title} : la méthode ne s’applique pas ici.");
            return null;
        }
    }

    /// <summary>A table of items, named in its first column.</summary>
    public void Table(string key, string english, string french, Column[] columns, IEnumerable<object?[]> rows)
    {
        if (rows.ToArray() is [_, ..] all)
        {
            Add(new TableEntry(key, Phrase.Of(english, french), columns, all));
        }
    }

    /// <summary>A table about the present topic.</summary>
    public void Options(string key, Phrase caption, Column[] columns, IEnumerable<object?[]> rows, int? marked = null) =>
        Add(new TableEntry(key, caption, columns, [.. rows], marked) { Subject = _subject });

    public void Check(Verdict verdict, string rule, string subject, FormattableString english, FormattableString french, Phrase? remedy = null) =>
        _checks.Add(new(verdict, rule, subject, new(english, french), verdict == Verdict.Pass ? null : remedy));

    public void Sized(SizedKind kind, string name, FormattableString english, FormattableString french) => _sized.Add(new(kind, name, new(english, french)));

    /// <summary>Adds to what was said of something sized.</summary>
    public void Amend(SizedKind kind, string name, Phrase more)
    {
        int index = _sized.FindIndex(item => item.Kind == kind && item.Name == name);
        _sized[index] = _sized[index] with { Summary = new($"{_sized[index].Summary}, {more}", $"{_sized[index].Summary}, {more}") };
    }

    public bool WasSized(SizedKind kind, string name) => _sized.Any(item => item.Kind == kind && item.Name == name);

    public void Add(IEnumerable<Check> checks) => _checks.AddRange(checks);

    public void Add(Entry entry) => _chapters[^1].Entries.Add(entry);
}
