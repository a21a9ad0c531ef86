using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Reports;
using PumpController.Server.Commissioning;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Cli.Commands;

/// <summary>The technician at the keyboard.</summary>
internal sealed class TerminalTechnician(Terminal terminal, Language language, TextReader keyboard) : ITechnician
{
    private readonly Lock _lock = new();
    private (Question Question, TaskCompletionSource<Answer> Answer)? _asked;
    private bool _reading;
    private bool _attended;

    /// <summary>A number with either decimal mark, and perhaps its unit. What could be a thousand, as 1,250 could, is not guessed at.</summary>
    public static double? Number(string text, string unit)
    {
        text = text.Trim();
        text = text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? text[..^unit.Length].TrimEnd() : text;
        return Quantity.Parse(text, Dimension.Number) is { IsValid: true } number ? number.Value : null;
    }

    public static void PrintChanges(Terminal terminal, Language language, IEnumerable<SettingChange> changes) =>
        terminal.Table([language.Pick("Setting", "Réglage"), language.Pick("Before", "Avant"), language.Pick("After", "Après")],
            changes.Select(Difference.Cells));

    public void Station(string name) => terminal.Error.WriteLine(language.Pick($"Commissioning {name}", $"Mise en service de {name}"));

    public void Welcome(string broker, string logbook, int done)
    {
        _attended = true;
        terminal.Line(language.Pick($"The station is to connect to {broker}. The logbook is {logbook}.",
            $"La station doit se connecter à {broker}. Le carnet est {logbook}."));
        terminal.Line((done == 0 ? "" : language.Pick($"Resuming after {done} tests. ", $"Reprise après {done} essais. "))
            + language.Pick("Ctrl-C stops the pumps in order; the same command then resumes.",
                "Ctrl-C arrête normalement les pompes ; la même commande reprend ensuite."));
    }

    public void Farewell() => terminal.Line(language.Pick(
        "\nThe station stops its pumps and stays stopped. Run the same command to resume.",
        "\nLa station arrête ses pompes et reste à l’arrêt. Relancez la même commande pour reprendre."));

    public void Begin(Stage stage) => terminal.Text.WriteLine($"{(stage == Stage.Handover ? "" : $"{(int)stage}. ")}{Procedure.Title(stage).Text(language)}");

    public void Note(Phrase activity)
    {
        if (_attended)
        {
            terminal.Line($"   ... {activity.Text(language)}");
        }
    }

    public void Show(Finding finding)
    {
        string heading = $"{Report.Word(finding.Verdict, language).ToUpperInvariant()}  {finding.Subject.Text(language)}{language.Pick(":", " :")}";
        terminal.Line($"   {heading} {finding.Text.Text(language)} {finding.Remedy.Text(language)}".TrimEnd());
    }

    public Task<Answer> AskAsync(Question question)
    {
        if (question.Changes.Count > 0)
        {
            PrintChanges(terminal, language, question.Changes);
        }

        var answer = new TaskCompletionSource<Answer>();
        lock (_lock)
        {
            // A question that a lost link left open gives way to this one, and the thread that waits for the keyboard is kept.
            _asked = (question, answer);
            Prompt(question);
            if (!_reading)
            {
                _reading = true;
                new Thread(Read) { IsBackground = true }.Start();
            }
        }

        return answer.Task;
    }

    // Nothing is assumed from Enter alone but that a chore is done: a reading and a consent must be typed.
    private static Answer? Understand(Question question, string line) => (question.Expected, line.Trim().ToLowerInvariant()) switch
    {
        (_, "s" or "skip" or "p" or "passer") => new Answer(Reply.Skip),
        (Expected.Done, "") or (Expected.Done or Expected.YesOrNo, "y" or "yes" or "o" or "oui") => new Answer(Reply.Yes),
        (Expected.YesOrNo, "n" or "no" or "non") => new Answer(Reply.No),
        (Expected.Number, var text) when Number(text, question.Unit) is { } value && question.Allows(value) => new Answer(Reply.Yes, value),
        _ => null,
    };

    private void Prompt(Question question)
    {
        terminal.Text.Write($" > {question.Text.Text(language)} " + question.Expected switch
        {
            Expected.Done => language.Pick("[Enter when done, s to skip] ", "[Entrée une fois fait, p pour passer] "),
            Expected.YesOrNo => language.Pick("[y, n, s to skip] ", "[o, n, p pour passer] "),
            _ => language.Say($"[{question.Unit}, near {question.Value}; s to skip] ", $"[{question.Unit}, proche de {question.Value} ; p pour passer] "),
        });
        terminal.Text.Flush();
    }

    private void Read()
    {
        for (bool reading = true; reading;)
        {
            string? line = keyboard.ReadLine();
            lock (_lock)
            {
                (Question question, TaskCompletionSource<Answer> answer) = _asked!.Value;
                if (line is null)
                {
                    answer.SetCanceled();
                }
                else if (Understand(question, line) is { } understood)
                {
                    answer.SetResult(understood);
                }
                else
                {
                    terminal.Line(language.Pick("   That is not an answer to this question.", "   Ce n’est pas une réponse à cette question."));
                    Prompt(question);
                }

                reading = _reading = !answer.Task.IsCompleted;
            }
        }
    }
}
