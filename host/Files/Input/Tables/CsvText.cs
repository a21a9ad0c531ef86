using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace PumpController.Files.Input;

/// <summary>Cuts a text file into cells, as spreadsheets export it or as it is pasted from a catalogue.</summary>
internal static partial class CsvText
{
    private static readonly string[] Delimiters = [";", "\t", ",", "|"];

    /// <summary>Each way to cut the file, the likeliest first.</summary>
    public static IEnumerable<Grid> Read(string path)
    {
        string text = TextFile.Read(path);

        // A line that begins with # is a comment, but one that begins with a failed formula is a row, and must not go missing.
        string quoted = FailedFormula().Replace(text, "\"$0\"");
        Regex[] gaps = [WideGap(), AnyGap()];
        return Delimiters.Select(delimiter => Delimited(quoted, delimiter)).Concat(gaps.Select(gap => Spaced(text, gap)));
    }

    private static Grid Delimited(string text, string delimiter)
    {
        var options = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), options);
        List<GridCell[]> rows = [];
        while (parser.Read())
        {
            Add(rows, parser.Record ?? [], parser.RawRow);
        }

        return new Grid(rows);
    }

    private static Grid Spaced(string text, Regex gap)
    {
        List<GridCell[]> rows = [];
        foreach ((int index, string line) in text.Split('\n').Index().Where(line => !line.Item.StartsWith('#')))
        {
            Add(rows, gap.Split(line.Trim()), index + 1);
        }

        return new Grid(rows) { HidesGaps = true };
    }

    private static void Add(List<GridCell[]> rows, string[] texts, int line)
    {
        GridCell[] cells = Array.ConvertAll(texts, text => new GridCell(Spelling.Clean(text), line));
        if (cells.Any(cell => cell.Text != ""))
        {
            rows.Add(cells);
        }
    }

    [GeneratedRegex(@"^#(?:N/A|[A-Z/0]+[!?]|#{2,})(?=[;,\t|])", RegexOptions.Multiline)]
    private static partial Regex FailedFormula();

    [GeneratedRegex(" {2,}")]
    private static partial Regex WideGap();

    // A unit in brackets stays with the heading before it.
    [GeneratedRegex(@"(?<![ ]|[(\[][^)\]]{0,20}) +(?![ (\[])|(?<=[)\]]) +(?! )")]
    private static partial Regex AnyGap();
}
