namespace PumpController.Files.Input;

/// <summary>One cell of a spreadsheet, and the line or row that it stands on.</summary>
internal readonly record struct GridCell(string Text, int Line);

/// <summary>The rows of a sheet that hold anything, before it is known what they mean.</summary>
internal sealed record Grid(List<GridCell[]> Rows)
{
    // Turning a long table would cost much, and no table across a page has this many quantities.
    private const int MostRowsAcross = 200;

    /// <summary>The sheet's name, in a workbook.</summary>
    public string Sheet { get; init; } = "";

    /// <summary>Whether spaces alone part the cells, so that an empty one leaves no trace.</summary>
    public bool HidesGaps { get; init; }

    /// <summary>Whether the table was laid across the page, and has been turned.</summary>
    public bool IsTurned { get; private init; }

    /// <summary>The same with its columns as rows.</summary>
    public Grid Turned()
    {
        int width = Rows.Count is 0 or > MostRowsAcross ? 0 : Rows.Max(row => row.Length);
        GridCell[] Column(int index) => [.. Rows.Select(row => index < row.Length ? row[index] : new("", row[0].Line))];
        return this with
        {
            Rows = [.. Enumerable.Range(0, width).Select(Column).Where(row => row.Any(cell => cell.Text != ""))],
            IsTurned = true,
        };
    }
}
