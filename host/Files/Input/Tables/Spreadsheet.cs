namespace PumpController.Files.Input;

/// <summary>Finds a table in a CSV file or a workbook, laid down the page or across it.</summary>
internal static class Spreadsheet
{
    /// <summary>The rows below the heading row, which is the first that names two of the columns, or else comes near to that.</summary>
    public static ListNode Read(string path, string? sheet, IReadOnlyList<string> columns, List<InputError> errors)
    {
        bool isWorkbook = Workbook.IsNamedBy(path);
        IEnumerable<Grid> grids = isWorkbook ? Workbook.Read(path, sheet) : CsvText.Read(path);
        Func<string, bool>[] tests = [columns.Contains, key => key.Length > 1 && Spelling.Nearest(key, columns) is not null];
        foreach (Func<string, bool> isColumn in tests)
        {
            (Grid Grid, int Top)[] found = [.. grids
                .Select(grid => Find(grid, columns, isColumn) is { Top: >= 0 } down ? down : Find(grid.Turned(), columns, isColumn))
                .Where(table => table.Top >= 0)
                .Take(isWorkbook ? 2 : 1)];
            if (found is [var first, var second])
            {
                throw new InputException(path, 1, $"sheets '{first.Grid.Sheet}' and '{second.Grid.Sheet}' both hold such a table",
                    $"name one, like {Path.GetFileName(path)}#{first.Grid.Sheet}");
            }

            if (found is [var only])
            {
                return new SheetTable(path, only.Grid, only.Top, columns).ToNode(errors);
            }
        }

        throw new InputException(
            path, 1, "no row of headings was found", $"head the columns {string.Join(", ", columns)}, each with its unit in brackets");
    }

    private static (Grid Grid, int Top) Find(Grid grid, IReadOnlyList<string> columns, Func<string, bool> isColumn)
    {
        bool IsHeadingRow(GridCell[] row)
        {
            string[] keys = [.. row.Select(cell => Heading.Of(cell.Text, columns).Key).Distinct()];
            return keys.Any(columns.Contains) && keys.Count(isColumn) >= Math.Min(2, columns.Count);
        }

        // A datasheet may give the duty point in a block above the curve. Headings have numbers below them, and not beside them.
        int[] tops = [.. Enumerable.Range(0, grid.Rows.Count).Where(index => IsHeadingRow(grid.Rows[index]))];
        bool HasNumber(int index) => grid.Rows[index].Any(cell => SheetTable.IsBareNumber(cell.Text));
        return (grid, tops.OrderBy(HasNumber).FirstOrDefault(-1));
    }
}
