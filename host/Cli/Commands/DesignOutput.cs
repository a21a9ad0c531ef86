using PumpController.Design;
using PumpController.Design.Catalogue;
using PumpController.Design.Studies;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

/// <summary>A study or a calculation as JSON, in SI with the unit in each key.</summary>
internal static class DesignOutput
{
    public static Dictionary<string, object?> Document(StudyResult study, Language language)
    {
        Entry[] entries = [.. study.Chapters.SelectMany(chapter => chapter.Entries)];
        Dictionary<string, object?> Row(TableEntry table, IReadOnlyList<object?> row) =>
            table.Columns.Zip(row)
                .ToDictionary(cell => cell.First.Key + cell.First.Unit?.KeySuffix, cell => cell.Second is Phrase phrase ? language.Say(phrase) : cell.Second);

        Dictionary<string, object?> document = new()
        {
            ["ok"] = study.Verdict != Verdict.Fail,
            ["name"] = study.System.Name,
            ["failed"] = study.Checks.Count(check => check.Verdict == Verdict.Fail),
            ["warnings"] = study.Checks.Count(check => check.Verdict == Verdict.Warn),
            ["checks"] = study.Checks.Select(check => new
            {
                check.Verdict,
                check.Rule,
                check.Subject,
                Finding = language.Say(check.Finding),
                Remedy = check.Remedy is null ? null : language.Say(check.Remedy),
            }),
            ["sized"] = study.Sized.Select(item => new { item.Kind, item.Name, Summary = language.Say(item.Summary) }),
        };

        // The tables of one kind of item merge into one object for each item.
        foreach (IGrouping<string, TableEntry> tables in entries.OfType<TableEntry>().GroupBy(table => table.Key))
        {
            document[tables.Key] = tables.First().Subject is null
                ? tables.SelectMany(table => table.Rows.Select(row => (Name: (string)row[0]!, Cells: Row(table, row).Skip(1)))).GroupBy(row => row.Name)
                    .ToDictionary(rows => rows.Key, rows => rows.SelectMany(row => row.Cells).DistinctBy(cell => cell.Key).ToDictionary())
                : tables.GroupBy(table => table.Subject!)
                    .ToDictionary(about => about.Key, about => about.SelectMany(table => table.Rows.Select(row => Row(table, row))));
        }

        document["steps"] = entries.OfType<StepEntry>().Select(step => Document(step.Calculation).Prepend(new("subject", step.Subject)).ToDictionary());
        return document;
    }

    public static Dictionary<string, object?> Document(Calculation calculation) => new()
    {
        ["method"] = calculation.Method.Name,
        ["inputs"] = Values(calculation.Inputs),
        ["results"] = Values(calculation.Results),
        ["warnings"] = calculation.Warnings.Select(warning => warning.ToString()),
    };

    private static Dictionary<string, object> Values(IEnumerable<Term> terms) => terms.Where(term => term.IsList || term.Values.Count > 0).ToDictionary(
        term => term.Key.EndsWith("years", StringComparison.Ordinal) ? term.Key : term.Key + term.Unit.KeySuffix,
        term => term.IsList ? term.Values : term.Unit == Unit.Flag ? term.Values[0] != 0 : (object)term.Values[0]);
}
