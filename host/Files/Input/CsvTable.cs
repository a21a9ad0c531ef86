using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace PumpController.Files.Input;

/// <summary>Reads a table as spreadsheets export it. A heading may give its column's unit: "flow (l/s)".</summary>
internal static partial class CsvTable
{
    private static readonly string[] Delimiters = [";", "\t", ",", "|"];

    /// <summary>The rows below the heading row, which is the first that names the table's first column and another.</summary>
    public static ListNode Read(string path, IReadOnlyList<string> columns, List<InputError> errors)
    {
        string text = TextFile.Read(path);
        foreach (string delimiter in Delimiters)
        {
            List<(int Line, string[] Cells)> rows = Rows(text, delimiter);
            int top = rows.FindIndex(row => row.Cells.Count(cell => columns.Contains(Heading(cell).Key)) >= Math.Min(2, columns.Count));
            if (top < 0)
            {
                continue;
            }

            (string Key, string Unit)[] headings = Array.ConvertAll(rows[top].Cells, Heading);
            if (headings.Where(heading => heading.Key != "").GroupBy(heading => heading.Key).FirstOrDefault(group => group.Count() > 1) is { } twice)
            {
                throw new InputException(path, rows[top].Line, $"two columns are headed '{twice.Key}'", "remove or rename one");
            }

            return new ListNode(path, rows[top].Line, [.. rows.Skip(top + 1)
                .Where(row => !row.Cells.SequenceEqual(rows[top].Cells))
                .Select(row => ToNode(path, rows[top].Line, headings, row, errors))]);
        }

        throw new InputException(path, 1, "no row of headings was found", $"head the columns {string.Join(", ", columns)}, each with its unit in brackets");
    }

    private static Node ToNode(string path, int headingLine, (string Key, string Unit)[] headings, (int Line, string[] Cells) row, List<InputError> errors)
    {
        List<(ScalarNode, Node)> entries = [];
        foreach ((int column, string cell) in row.Cells.Index().Where(cell => cell.Item != ""))
        {
            if (column >= headings.Length || headings[column].Key == "")
            {
                errors.Add(new InputError(path, row.Line, $"'{cell}' stands under no heading", "if a decimal comma split a number, quote it or separate the columns with semicolons"));
                return new RefusedNode(path, row.Line);
            }

            string value = char.IsDigit(cell[^1]) && !cell.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E')) ? $"{cell} {headings[column].Unit}".Trim() : cell;
            entries.Add((new ScalarNode(path, headingLine, headings[column].Key), new ScalarNode(path, row.Line, value)));
        }

        return new MapNode(path, row.Line, entries);
    }

    private static List<(int Line, string[] Cells)> Rows(string text, string delimiter)
    {
        var options = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), options);
        List<(int, string[])> rows = [];
        while (parser.Read())
        {
            string[] cells = Array.ConvertAll(parser.Record ?? [], cell => cell.Trim());
            if (cells.Any(cell => cell != ""))
            {
                rows.Add((parser.RawRow, cells));
            }
        }

        return rows;
    }

    private static (string Key, string Unit) Heading(string cell) =>
        NameAndUnit().Match(cell) is { Success: true } match ? (Spelling.Fold(match.Groups[1].Value), match.Groups[2].Value) : (Spelling.Fold(cell), "");

    [GeneratedRegex(@"^([^(\[]+)[(\[]([^)\]]*)[)\]]$")]
    private static partial Regex NameAndUnit();
}
