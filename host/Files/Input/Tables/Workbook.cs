using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace PumpController.Files.Input;

/// <summary>Reads the sheets of an .xlsx file. A formula gives the value that was saved with it.</summary>
internal static partial class Workbook
{
    private const int MostUnpackedBytes = 64 << 20;
    private const int MostCells = 5_000_000;

    public static bool IsNamedBy(string path) => Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM";

    /// <summary>The parts of a name like pumps.xlsx#Sheet2.</summary>
    public static (string File, string? Sheet) FileAndSheet(string name) =>
        WithSheet().Match(name) is { Success: true } match ? (match.Groups[1].Value, match.Groups[2].Value) : (name, null);

    /// <param name="sheet">The one sheet to read, or null for all that are not hidden.</param>
    public static List<Grid> Read(string path, string? sheet)
    {
        List<Grid> grids = [];
        List<string> names = [];
        try
        {
            using FileStream file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            RefuseIfHuge(file, path);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            do
            {
                names.Add(reader.Name);
                if (sheet is null ? reader.VisibleState == "visible" : NameComparer.Same(reader.Name, sheet))
                {
                    grids.Add(ReadSheet(reader, path));
                }
            }
            while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook can make the library throw almost anything.
            throw new InputException(
                path, 1, "this cannot be read as an Excel workbook", "save it as .xlsx with no password, or export CSV");
        }

        return sheet is not null && grids.Count == 0
            ? throw new InputException(path, 1, $"there is no sheet '{Spelling.Shorten(sheet)}'", Spelling.Offer(sheet, names))
            : grids;
    }

    private static void RefuseIfHuge(FileStream file, string path)
    {
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => entry.Length) > MostUnpackedBytes)
            {
                throw TextFile.TooLarge(path, MostUnpackedBytes);
            }
        }

        file.Position = 0;
    }

    private static Grid ReadSheet(IExcelDataReader reader, string path)
    {
        List<GridCell[]> rows = [];
        for (int line = 1; reader.Read(); line++)
        {
            int width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1) && reader.GetCellError(width - 1) is null)
            {
                width--;
            }

            GridCell[] cells = [.. Enumerable.Range(0, width).Select(column => new GridCell(TextOf(reader, column), line))];
            if (cells.Any(cell => cell.Text != ""))
            {
                rows.Add(cells);
            }

            if ((long)rows.Count * reader.FieldCount > MostCells)
            {
                throw new InputException(path, line, "the sheet has too many cells", "copy the table to a workbook of its own");
            }
        }

        return new Grid(rows) { Sheet = reader.Name };
    }

    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        _ when reader.GetCellError(column) is { } error => $"#{error}!",
        double number when IsPercentage(reader.GetNumberFormatString(column)) => $"{Digits(100 * number)} %",
        double number => Digits(number),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        var other => Spelling.Clean(Convert.ToString(other, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ") ?? ""),
    };

    // A number in a workbook is never in doubt, so 1.250 gets a fourth decimal that says so.
    private static string Digits(double number)
    {
        string text = number.ToString("G15", CultureInfo.InvariantCulture);
        return DecimalMarks.CouldBeThousands(text) ? text + "0" : text;
    }

    // A percent sign in quotes or after a backslash is only shown, and does not scale the number.
    private static bool IsPercentage(string? format) => Literal().Replace(format ?? "", "").Contains('%');

    [GeneratedRegex(@"^(.*\.xls[xm])#(.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex WithSheet();

    [GeneratedRegex(@"""[^""]*""|\\.")]
    private static partial Regex Literal();
}
