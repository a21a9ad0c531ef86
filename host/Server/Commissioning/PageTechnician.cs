using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Reports;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <param name="Id">An answer must quote it, so that one meant for an earlier question is never taken for this one.</param>
internal sealed record QuestionView(int Id, Expected Expected, string Text, double Suggested, string Unit, IReadOnlyList<string[]> Changes);

internal sealed record FindingView(Stage Step, Verdict Verdict, string Subject, string Text, string Remedy);

/// <param name="Estimates">Rows of text, the first of them the headings.</param>
internal sealed record OutcomeView(bool Accepted, string Conclusion, IReadOnlyList<string[]> Estimates, IReadOnlyList<string> Files);

internal sealed record StepView(Stage Step, string Title);

/// <param name="Problem">Why the work ended early, if it did.</param>
/// <param name="TolerancePercent">The tolerance that pumps have been judged by, which a resumed run keeps.</param>
/// <param name="BackInService">How to put the station back in service, while commissioning has left it stopped.</param>
internal sealed record CommissioningView(
    IReadOnlyList<StepView> Steps, bool Running, Stage? Step, string Activity, QuestionView? Question,
    IReadOnlyList<FindingView> Findings, OutcomeView? Outcome, string? Problem, double? TolerancePercent = null,
    string? BackInService = null)
{
    /// <summary>With what has been found so far, and nothing under way.</summary>
    public static CommissioningView Idle(IEnumerable<Finding> findings, double? tolerance, Language language) => new(
        [.. Enum.GetValues<Stage>().Select(stage => new StepView(stage, Procedure.Title(stage).Text(language)))],
        false, null, "", null,
        [.. findings.Select(finding => new FindingView(finding.Stage, finding.Verdict, finding.Subject.Text(language),
            finding.Text.Text(language), finding.Remedy.Text(language)))],
        null, null, tolerance is { } share ? Math.Round(100 * share, 6) : null);
}

/// <summary>The technician on the host's pages: one run of the procedure, on a thread of its own, that pages watch and answer.</summary>
internal sealed class PageTechnician(Logbook book, CancellationToken hostStopping) : ITechnician, IDisposable
{
    private static int _lastId;

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(hostStopping);
    private (int Id, Question Question, TaskCompletionSource<Answer> Answer)? _asked;
    private Finding[] _findings = [.. book.Findings];
    private Stage? _stage;
    private Phrase _activity = Phrases.Nothing;
    private Phrase? _problem;
    private double? _tolerance = book.JudgedTolerance();
    private Task _work = Task.CompletedTask;

    public bool Running => !_work.IsCompleted;

    /// <summary>Whether it was begun on a simulated station.</summary>
    public bool AtSimulation { get; init; }

    /// <summary>The open question, if there is one.</summary>
    public (int Id, Question Question)? Asked
    {
        get
        {
            lock (_lock)
            {
                return Running && _asked is var (id, question, _) ? (id, question) : null;
            }
        }
    }

    public void Start(CommissioningDesk desk, Papers papers, CommissioningOptions options, Language language) =>
        _work = Task.Factory.StartNew(() => Work(desk, papers, options, language),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Stop() => _stop.Cancel();

    public void Dispose() => _stop.Dispose();

    /// <summary>The question that was answered, or null if that one is no longer asked or the answer does not fit it.</summary>
    public Question? Give(int id, Reply reply, double? value)
    {
        lock (_lock)
        {
            if (_asked is not { } asked || asked.Id != id || reply == Reply.No && asked.Question.Expected != Expected.YesOrNo
                || reply == Reply.Yes && asked.Question.Expected == Expected.Number && !(value is { } number && asked.Question.Allows(number)))
            {
                return null;
            }

            _asked = null;
            asked.Answer.SetResult(new Answer(reply, value.GetValueOrDefault()));
            return asked.Question;
        }
    }

    public CommissioningView View(Language language)
    {
        lock (_lock)
        {
            return CommissioningView.Idle(_findings, _tolerance, language) with
            {
                Running = Running,
                Step = _stage,
                Activity = _activity.Text(language),
                Question = Running && _asked is var (id, question, _)
                    ? new QuestionView(id, question.Expected, question.Text.Text(language), question.Value,
                        question.Unit, [.. question.Changes.Select(Difference.Cells)]) : null,
                Problem = _problem?.Text(language),
            };
        }
    }

    public Task<Answer> AskAsync(Question question)
    {
        lock (_lock)
        {
            _asked = (Interlocked.Increment(ref _lastId), question, new TaskCompletionSource<Answer>());
            return _asked.Value.Answer.Task;
        }
    }

    public void Begin(Stage stage) => Change(() => _stage = stage);

    // The engine has moved on, so a question that a lost link left open is withdrawn.
    public void Note(Phrase activity) => Change(() => (_activity, _asked) = (activity, null));

    public void Show(Finding finding) => Change(() => { });

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            (_findings, _tolerance) = ([.. book.Findings], book.JudgedTolerance());
        }
    }

    private void Work(CommissioningDesk desk, Papers papers, CommissioningOptions options, Language language)
    {
        try
        {
            Commissioned result = desk.Run(this, papers, book, options, _stop.Token);
            string[] files = [papers.WriteReport(result, language), .. result.File is { } asBuilt ? new[] { papers.WriteAsBuilt(asBuilt) } : []];
            desk.NoteFiles(book.Station, options.Rehearsal, files);
            Change(() => { });
        }
        catch (OperationCanceledException)
        {
            Change(() =>
                _problem = new("Interrupted. The station stops its pumps and stays stopped.", "Interrompu. La station arrête ses pompes et reste à l’arrêt."));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            bool foreseen = error is InputException or HostException or DesignException or UnworkableException;
            Change(() => _problem = Phrases.Verbatim(foreseen ? error.Message : $"Internal error: {error.Message}"));
        }
    }
}
