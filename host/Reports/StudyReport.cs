using System.Text.RegularExpressions;
using PumpController.Design;
using PumpController.Design.Catalogue;
using PumpController.Design.Studies;

namespace PumpController.Reports;

/// <summary>Lays a design study out as a report: the conclusion first, then each chapter, then every check.</summary>
public sealed partial class StudyReport(Language language)
{
    public string Write(StudyResult study)
    {
        string credit = study.System.Brief.Credit;
        var report = new Report(study.System.Name, language, language.Pick("Design study", "Étude de conception") + (credit == "" ? "" : $" · {credit}"));
        report.Heading(language.Pick("Findings", "Conclusions")).Banner(study.Verdict, Conclusion(study));
        List(report, study.Checks.Where(check => check.Verdict != Verdict.Pass).OrderByDescending(check => check.Verdict));
        if (study.Sized.Count > 0)
        {
            report.Table(language.Pick("Sized by this study", "Dimensionné par cette étude"),
                [language.Pick("Item", "Ouvrage"), language.Pick("Name", "Nom"), language.Pick("Size", "Dimension")],
                study.Sized.Select(item => (IReadOnlyList<Cell>)[Kind(item.Kind), item.Name, language.Say(item.Summary)]));
        }

        foreach (Chapter chapter in study.Chapters)
        {
            report.Heading(language.Say(chapter.Title));
            foreach (Entry entry in chapter.Entries)
            {
                Add(report, entry);
            }
        }

        report.Heading(language.Pick("All checks", "Toutes les vérifications"));
        report.Table(
            language.Pick("Every check, in the order of the study", "Chaque vérification, dans l’ordre de l’étude"),
            [language.Pick("Outcome", "Résultat"), language.Pick("Item", "Ouvrage"), language.Pick("Finding", "Constat")],
            study.Checks.Select(check => (IReadOnlyList<Cell>)[Report.Word(check.Verdict, language), check.Subject, language.Say(check.Finding)]));
        return report.Signatures(language.Pick("Prepared by", "Établi par"), language.Pick("Checked by", "Vérifié par")).ToHtml();
    }

    public string Conclusion(StudyResult study)
    {
        (int all, int failed, int warned) =
            (study.Checks.Count, study.Checks.Count(check => check.Verdict == Verdict.Fail), study.Checks.Count(check => check.Verdict == Verdict.Warn));
        string lead = all == 0 ? language.Pick("The file describes nothing that can be checked.", "Le fichier ne décrit rien qui puisse être vérifié.")
            : failed > 0 ? language.Pick("The design is not acceptable.", "Le projet n’est pas acceptable.")
                : language.Pick("The design is acceptable.", "Le projet est acceptable.");
        return all == 0 ? lead : language.Say(
            $"{lead} Checks failed: {failed}; warnings: {warned}; passed: {all - failed - warned}.",
            $"{lead} Non conformes : {failed} ; à revoir : {warned} ; conformes : {all - failed - warned}.");
    }

    public string Kind(SizedKind kind) => kind switch
    {
        SizedKind.Bore => language.Pick("Main", "Conduite"),
        SizedKind.Tank => language.Pick("Tank", "Réservoir"),
        SizedKind.Pump => language.Pick("Pumps", "Pompes"),
        _ => language.Pick("Air vessel", "Réservoir d’air"),
    };

    /// <summary>A term's values in their display unit, such as "50 l/s".</summary>
    public string Show(Term term) => term.Values.Count == 0 ? language.Pick("none", "aucun")
        : term.Unit == Unit.Flag ? term.Values[0] != 0 ? language.Pick("yes", "oui") : language.Pick("no", "non")
        : $"{string.Join("; ", term.Values.Select(value => language.Number(value / term.Unit.Size)))} {Symbol(term.Unit)}".TrimEnd();

    public string Heading(Column column) => language.Say(column.Heading) + (column.Unit is { Symbol: not "" } unit ? $" ({Symbol(unit)})" : "");

    /// <summary>A table's cells in their display units. The numbers of a column share their decimals, so that they line up.</summary>
    public IEnumerable<IReadOnlyList<Cell>> Cells(TableEntry table)
    {
        int[] decimals = [.. table.Columns.Select((column,
            i) => Decimals([.. table.Rows.Select(row => row[i]).OfType<double>().Select(value => Math.Abs(value / column.Unit!.Size))]))];
        return table.Rows.Select(row => (IReadOnlyList<Cell>)[.. row.Select((cell, i) => cell switch
        {
            double value => Cell.Number(value / table.Columns[i].Unit!.Size, decimals[i]),
            Phrase phrase => language.Say(phrase),
            _ => (Cell)(cell as string),
        })]);
    }

    // Up to five digits on the largest value and two on a typical one, less any that are zero throughout.
    private static int Decimals(double[] values)
    {
        double[] sizes = [.. values.Where(value => value > 1e-9).Order()];
        int most = sizes.Length == 0
            ? 0 : (int)Math.Clamp(Math.Max(Math.Min(2, 4 - Math.Floor(Math.Log10(sizes[^1]))), 1 - Math.Floor(Math.Log10(sizes[sizes.Length / 2]))), 0, 4);
        return Enumerable.Range(0, most + 1).First(places => sizes.All(value => Math.Round(value, places) == Math.Round(value, most)));
    }

    [GeneratedRegex(@"(?<=\d)\.(?=\d)")]
    private static partial Regex DecimalPoint();

    private string Symbol(Unit unit) => language.Pick(unit.Symbol, unit.FrenchSymbol);

    private string Formula(string text) => language.Pick(text, DecimalPoint().Replace(text, ","));

    // The checks of one transient share one remedy, which is given after the last of them.
    private void List(Report report, IEnumerable<Check> checks)
    {
        Check[] all = [.. checks];
        foreach ((int i, Check check) in all.Index())
        {
            string remedy = check.Remedy is null || check.Remedy == all.ElementAtOrDefault(i + 1)?.Remedy ? "" : language.Say(check.Remedy);
            report.Check(check.Verdict, check.Subject + language.Pick(":", " :"), language.Say(check.Finding).Replace(" %", "\u00A0%"), remedy);
        }
    }

    private void Add(Report report, Entry entry)
    {
        string Equation(Term term) => $"{Formula(term.Symbol)}{(term.Unit == Unit.Flag ? language.Pick(":", " :") : " =")} {Show(term)}";
        switch (entry)
        {
            case TopicEntry topic:
                report.Subheading(language.Say(topic.Title));
                break;
            case NoteEntry note:
                report.Paragraph(language.Say(note.Text));
                break;
            case StepEntry { Calculation: var step }:
                report.Step(
                    language.Say(step.Method.Title), Formula(step.Method.Formula), step.Inputs.Where(input => input.Values.Count > 0).Select(Equation),
                    string.Join("\u2003 ", step.Results.Select(result => Equation(result).Replace(' ', '\u00A0')).Concat(step.Warnings.Select(language.Say))),
                    step.Method.Source);
                break;
            case TableEntry table:
                int[] used = [.. Enumerable.Range(0, table.Columns.Count).Where(i => table.Rows.Any(row => row[i] is not null))];
                report.Table(
                    language.Say(table.Caption), [.. used.Select(i => Heading(table.Columns[i]))],
                    Cells(table).Select(row => Array.ConvertAll(used, i => row[i])), table.MarkedRow);
                break;
            case FigureEntry figure:
                report.Chart(Draw(figure));
                break;
        }
    }

    private Chart Draw(FigureEntry figure)
    {
        Curve[] curves = [.. figure.Curves.Where(curve => curve.Points.Count > 0)];
        IEnumerable<(double X, double Y)> Scaled(Curve curve) =>
            curve.Points.Select(point => (point.X / figure.X.Unit!.Size, point.Y / (curve.Role == CurveRole.OnRight ? figure.Right! : figure.Y).Unit!.Size));
        var chart = new Chart(language.Say(figure.Caption), Heading(figure.X), Heading(figure.Y))
        {
            Height = 330,
            RightTitle = figure.Right is { } right ? Heading(right) : null
        };
        foreach (Curve curve in curves)
        {
            string name = language.Say(curve.Name);
            _ = curve.Role switch
            {
                CurveRole.High => chart.Band(name,
                    Scaled(curve).Zip(Scaled(curves.First(other => other.Role == CurveRole.Low)), (high, low) => (high.X, low.Y, high.Y)), Ink.Orange),
                CurveRole.Low => chart,
                CurveRole.Found => chart.Points(name, Scaled(curve), Ink.Black),
                CurveRole.Wanted => chart.Points(name, Scaled(curve), Ink.Red),
                CurveRole.First => chart.Line(name, Scaled(curve), Ink.Blue),
                CurveRole.Second => chart.Line(name, Scaled(curve), Ink.Orange),
                CurveRole.Ground => chart.Line(name, Scaled(curve), Ink.Black),
                CurveRole.Limit => chart.Line(name, Scaled(curve), Ink.Red, dashed: true),
                CurveRole.OnRight => chart.Line(name, Scaled(curve), Ink.Green, dashed: true, onRight: true),
                _ => chart.Line(name, Scaled(curve), Ink.Grey, dashed: true),
            };
        }

        return chart;
    }
}
