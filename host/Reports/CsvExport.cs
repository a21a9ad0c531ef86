namespace PumpController.Reports;

/// <summary>Writes a table as a spreadsheet of that language opens it: French has semicolons and decimal commas.</summary>
public static class CsvExport
{
    private const string Special = "\",;\t\r\n";

    public static string Write(IEnumerable<string> headings, IEnumerable<IReadOnlyList<Cell>> rows, Language language)
    {
        string separator = language.Pick(",", ";");
        IEnumerable<IEnumerable<string>> lines = rows.Select(row => row.Select(cell => Field(cell, language))).Prepend(headings.Select(Text));

        // Without the byte order mark, Excel reads UTF-8 as Windows-1252.
        return "\uFEFF" + string.Concat(lines.Select(fields => string.Join(separator, fields) + "\r\n"));
    }

    private static string Field(Cell cell, Language language) =>
        cell.Value is { } value ? double.IsFinite(value) ? value.ToString("G10", language.Numbers) : "" : Text(cell.Text ?? "");

    // A spreadsheet runs text that starts like a formula, quoted or not. A leading apostrophe keeps it text.
    private static string Text(string text)
    {
        string inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r' or '\n', ..] ? "'" + text : text;
        return inert.Any(Special.Contains) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
