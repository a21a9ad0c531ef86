using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>Reads a table as spreadsheets export it. A heading may give its column's unit: "flow (l/s)".</summary>
internal static partial class CsvTable
{
    private static readonly string[] Delimiters = [";", "\t", ",", "|"];
    private static readonly string[] RemarkWords =
        ["note", "notes", "remark", "remarks", "comment", "comments", "remarque", "remarques", "observation", "observations", "commentaire", "commentaires"];

    private static readonly string[] TotalWords = ["total", "totals", "totaux", "total_général", "grand_total", "somme", "sum", "المجموع"];

    /// <summary>The rows below the heading row, which is the first that names two of the columns, or else comes near to that.</summary>
    public static ListNode Read(string path, IReadOnlyList<string> columns, List<InputError> errors)
    {
        // A line that begins with # is a comment, but one that begins with a failed formula is a row, and must not go missing.
        string text = FailedFormula().Replace(TextFile.Read(path), "\"$0\"");
        Func<string, bool>[] tests = [columns.Contains, key => key != "" && Spelling.Nearest(key, columns) is not null];
        foreach (Func<string, bool> isColumn in tests)
        {
            foreach (string delimiter in Delimiters)
            {
                List<Row> rows = Rows(text, delimiter);
                int top = rows.FindIndex(row => row.Cells.Any(cell => columns.Contains(Heading.Of(cell).Key))
                    && row.Cells.Count(cell => isColumn(Heading.Of(cell).Key)) >= Math.Min(2, columns.Count));
                if (top >= 0)
                {
                    return Table(path, rows[top], rows[(top + 1)..], errors);
                }
            }
        }

        throw new InputException(path, 1, "no row of headings was found", $"head the columns {string.Join(", ", columns)}, each with its unit in brackets");
    }

    private static ListNode Table(string path, Row top, List<Row> rows, List<InputError> errors)
    {
        Heading[] headings = Array.ConvertAll(top.Cells, Heading.Of);
        if (headings.Where(heading => heading.Key != "").GroupBy(heading => heading.Key).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException(path, top.Line, $"two columns are headed '{twice.Key}'", "remove or rename one");
        }

        rows.RemoveAll(row => row.Cells.SequenceEqual(top.Cells));
        if (rows is [Row second, ..] && HoldsUnits(second, headings))
        {
            string UnitBelow(int column) => Unbracketed(second.Cells.ElementAtOrDefault(column) ?? "");
            headings = [.. headings.Select((heading, column) => heading.Unit == "" ? heading with { Unit = UnitBelow(column) } : heading)];
            rows.RemoveAt(0);
        }

        if (rows is [_, .., Row last] && TotalWords.Contains(Spelling.Fold(last.Cells.First(cell => cell != "").TrimEnd(':'))))
        {
            InputWarnings.Raise(new(path, last.Line, "this row is taken for the table's totals, and is left out", "delete it, or if it is an item, rename it"));
            rows.RemoveAt(rows.Count - 1);
        }

        SettleThreeDecimals(rows, headings.Length);
        return new ListNode(path, top.Line, [.. rows.Select(row => ToNode(path, top.Line, headings, row, errors))]);
    }

    // Alone, 584,125 is ambiguous. But a spreadsheet has one decimal mark throughout, and it writes a last zero only where the
    // whole column has three decimals.
    private static void SettleThreeDecimals(List<Row> rows, int width)
    {
        IEnumerable<string> all = rows.SelectMany(row => row.Cells);
        if (!all.Any(DecimalMarks.HasComma) || all.Any(DecimalMarks.HasPoint))
        {
            return;
        }

        for (int column = 0; column < width; column++)
        {
            string[][] filled = [.. rows.Select(row => row.Cells).Where(cells => cells.ElementAtOrDefault(column) is { Length: > 0 })];
            bool isFixed = filled.Length > 1 && filled.All(cells => ThreeDecimals().IsMatch(cells[column]));
            foreach (string[] cells in filled.Where(cells => ThreeDecimals().IsMatch(cells[column]) && (isFixed || cells[column][^1] != '0')))
            {
                cells[column] = cells[column].Replace(',', DecimalMarks.Certain);
            }
        }
    }

    private static Node ToNode(string path, int headingLine, Heading[] headings, Row row, List<InputError> errors)
    {
        List<(ScalarNode, Node)> entries = [];
        bool IsRemark(int column) => column < headings.Length && RemarkWords.Contains(headings[column].Key);
        foreach ((int column, string cell) in row.Cells.Index().Where(cell => cell.Item != "" && !IsRemark(cell.Index)))
        {
            if (column >= headings.Length || headings[column].Key == "")
            {
                errors.Add(new InputError(path, row.Line, $"'{Spelling.Shorten(cell)}' stands under no heading",
                    "if a decimal comma split a number, quote it or separate the columns with semicolons"));
                return new RefusedNode(path, row.Line);
            }

            bool isBare = char.IsDigit(cell[^1]) && !cell.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));
            string value = isBare ? $"{cell} {headings[column].Unit}".Trim() : cell;
            entries.Add((new ScalarNode(path, headingLine, headings[column].Key), new ScalarNode(path, row.Line, value)));
        }

        return new MapNode(path, row.Line, entries);
    }

    private static List<Row> Rows(string text, string delimiter)
    {
        var options = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), options);
        List<Row> rows = [];
        while (parser.Read())
        {
            string[] cells = Array.ConvertAll(parser.Record ?? [], Spelling.Clean);
            if (cells.Any(cell => cell != ""))
            {
                rows.Add(new(parser.RawRow, cells));
            }
        }

        return rows;
    }

    private static string Unbracketed(string cell) => cell.Trim('(', ')', '[', ']', '-', ' ');

    // A row of units has no number, and agrees with any unit that a heading gives.
    private static bool HoldsUnits(Row row, Heading[] headings)
    {
        string[] cells = Array.ConvertAll(row.Cells, Unbracketed);
        return !cells.Any(cell => cell is [>= '0' and <= '9', ..])
            && cells.Any(cell => Enum.GetValues<Dimension>().Any(dimension => cell != "" && Units.Factor(cell, dimension) is not null))
            && cells.Zip(headings).All(column => column.First == "" || column.Second.Unit == "" || column.First == column.Second.Unit);
    }

    [GeneratedRegex(@"^([^(\[]+)[(\[]([^)\]]*)[)\]]$")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"^#(?:N/A|[A-Z/0]+[!?]|#{2,})(?=[;,\t|])", RegexOptions.Multiline)]
    private static partial Regex FailedFormula();

    [GeneratedRegex(@"^-?[0-9][0-9\s]*,[0-9]{3}$")]
    private static partial Regex ThreeDecimals();

    private sealed record Row(int Line, string[] Cells);

    private sealed record Heading(string Key, string Unit)
    {
        public static Heading Of(string cell) => NameAndUnit().Match(cell) is { Success: true } match
            ? new(Spelling.Fold(match.Groups[1].Value), match.Groups[2].Value)
            : new(Spelling.Fold(cell), "");
    }
}
