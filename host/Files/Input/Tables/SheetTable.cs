using System.Text.RegularExpressions;

namespace PumpController.Files.Input;

/// <summary>Turns the cells below a row of headings into rows of keys and values, each with its unit.</summary>
internal sealed partial class SheetTable
{
    private static readonly string[] TotalWords =
        ["total", "totals", "totaux", "total_général", "grand_total", "somme", "sum", "المجموع"];

    private readonly string _path;
    private readonly Grid _grid;
    private readonly GridCell[] _top;
    private readonly Heading[] _headings;
    private readonly List<GridCell[]> _rows;

    public SheetTable(string path, Grid grid, int top, IReadOnlyList<string> columns)
    {
        (_path, _grid, _top, _rows) = (path, grid, grid.Rows[top], grid.Rows[(top + 1)..]);
        _headings = [.. Enumerable.Range(0, Math.Max(_top.Length, _rows.FirstOrDefault()?.Length ?? 0))
            .Select(column => Heading.Of(TextAt(_top, column), columns))];
        _rows.RemoveAll(row => row.Select(cell => cell.Text).SequenceEqual(_top.Select(cell => cell.Text)) || row.All(IsRule));
        TakeUnitRow();
        KeepOneOfEach();
        LeaveOutTotals();
        if (Array.FindIndex(_headings, heading => heading.Key == "head") is >= 0 and int head)
        {
            TidyPumpTable(head);
        }

        SettleCommas();
    }

    public static bool IsBareNumber(string cell) =>
        cell is [.., char last] && char.IsDigit(last) && !cell.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));

    public ListNode ToNode(List<InputError> errors)
    {
        string[] keys = Array.ConvertAll(_headings, heading => heading.Key);
        ScalarNode[] names = [.. keys.Select((key, column) => new ScalarNode(_path, _top[Math.Min(column, _top.Length - 1)].Line, key))];
        return new ListNode(_path, _top[0].Line, [.. _rows.Select(row => ToNode(row, names, keys, errors))]);
    }

    private static string TextAt(GridCell[] row, int column) => column < row.Length ? row[column].Text : "";

    private static string Unbracketed(string cell) => cell.Trim('(', ')', '[', ']', '-', ' ');

    private static bool IsEmpty(string cell) => cell == "" || NoValue().IsMatch(cell);

    // The line that is ruled under headings.
    private static bool IsRule(GridCell cell) => cell.Text.AsSpan().Trim("-=:_").IsEmpty;

    // A row of units has no number, and agrees with any unit that a heading gives.
    private void TakeUnitRow()
    {
        string[] units = [.. _rows.FirstOrDefault()?.Select(cell => Unbracketed(cell.Text)) ?? []];
        bool agrees = units.Zip(_headings).All(pair => pair.First == "" || pair.Second.Unit == "" || pair.First == pair.Second.Unit);
        if (!agrees || !units.Any(Units.IsKnown) || units.Any(unit => unit is [>= '0' and <= '9', ..] && !Units.IsKnown(unit)))
        {
            return;
        }

        foreach ((int column, string unit) in units.Index().Where(unit => unit.Item != ""))
        {
            // A heading may span two columns that give one quantity in two units.
            _headings[column] = new(_headings[column].Key == "" ? Heading.Unneeded : _headings[column].Key, unit);
        }

        _rows.RemoveAt(0);
    }

    // Makers give a flow in several units, and the first is read. In one unit, two columns are two different things.
    private void KeepOneOfEach()
    {
        foreach (var same in _headings.Index().Where(column => column.Item.Key is not ("" or Heading.Unneeded))
            .GroupBy(column => column.Item.Key).ToList())
        {
            if (same.DistinctBy(column => column.Item.Unit).Count() < same.Count())
            {
                throw new InputException(_path, _top[same.Last().Index].Line, $"two columns are headed '{same.Key}'", "remove or rename one");
            }

            foreach ((int column, _) in same.OrderBy(column => column.Item.Unit == "").Skip(1))
            {
                _headings[column] = new(Heading.Unneeded, "");
            }
        }
    }

    private void LeaveOutTotals()
    {
        if (_rows is [_, .., GridCell[] last]
            && last.First(cell => cell.Text != "") is var label && TotalWords.Contains(Spelling.Fold(label.Text.TrimEnd(':'))))
        {
            InputWarnings.Raise(new(_path, label.Line, "this row is taken for the table's totals, and is left out",
                "delete it, or if it is an item, rename it"));
            _rows.RemoveAt(_rows.Count - 1);
        }
    }

    private void TidyPumpTable(int head)
    {
        // A dash for the head marks a flow that this pump does not reach.
        _rows.RemoveAll(row => NoValue().IsMatch(TextAt(row, head)));

        static bool IsFootnote(GridCell[] row) =>
            !row.Any(cell => cell.Text is [>= '0' and <= '9', ..]) && row.Count(cell => cell.Text != "") == 1;
        while (_rows is [_, .., GridCell[] last] && IsFootnote(last))
        {
            _rows.RemoveAt(_rows.Count - 1);
        }

        int efficiency = Array.IndexOf(_headings, new Heading("efficiency", ""));
        if (efficiency >= 0 && _rows.Any(row => TextAt(row, efficiency) is [>= '1' and <= '9', >= '0' and <= '9', ..]))
        {
            _headings[efficiency] = new("efficiency", "%");
        }
    }

    // Alone, 584,125 is ambiguous. But a spreadsheet has one decimal mark throughout, and it writes a last zero only where the
    // whole column has three decimals.
    private void SettleCommas()
    {
        IEnumerable<string> all = _rows.SelectMany(row => row, (_, cell) => cell.Text);
        bool marksThousands = DecimalMarks.CommasMarkThousands(all);
        bool marksDecimals = all.Any(DecimalMarks.HasComma) && !all.Any(DecimalMarks.HasPoint);
        for (int column = 0; column < _headings.Length; column++)
        {
            GridCell[][] filled = [.. _rows.Where(row => !IsEmpty(TextAt(row, column)))];
            bool isFixed = filled.Length > 1 && filled.All(row => ThreeDecimals().IsMatch(row[column].Text));
            foreach (GridCell[] row in filled)
            {
                string text = row[column].Text;
                if (marksThousands && DecimalMarks.IsAmbiguous(text) && _headings[column].Key != "name")
                {
                    row[column] = row[column] with { Text = DecimalMarks.AsThousands(text) };
                }
                else if (marksDecimals && ThreeDecimals().IsMatch(text) && (isFixed || text[^1] != '0'))
                {
                    row[column] = row[column] with { Text = text.Replace(',', DecimalMarks.Certain) };
                }
            }
        }
    }

    private Node ToNode(GridCell[] row, ScalarNode[] names, string[] keys, List<InputError> errors)
    {
        int line = row.First(cell => cell.Text != "").Line;
        RefusedNode Refuse(int at, string cause, string fix)
        {
            errors.Add(new InputError(_path, at, cause, fix));
            return new RefusedNode(_path, at);
        }

        if (_grid.HidesGaps && HasGap(row))
        {
            return Refuse(line, "a value is missing, and spaces do not show which", "write a dash for each missing value");
        }

        List<(ScalarNode, Node)> entries = [];
        foreach ((int column, (string cell, int cellLine)) in row.Index().Where(cell => !IsEmpty(cell.Item.Text)))
        {
            if (column >= keys.Length || keys[column] == "")
            {
                return Refuse(cellLine, $"'{Spelling.Shorten(cell)}' stands under no heading",
                    "if a decimal comma split a number, quote it or separate the columns with semicolons");
            }

            if (keys[column] != Heading.Unneeded)
            {
                string value = IsBareNumber(cell) ? $"{cell} {_headings[column].Unit}".Trim() : cell;
                entries.Add((names[column], new ScalarNode(_path, cellLine, value)));
            }
        }

        return new MapNode(_path, line, entries) { Columns = keys };
    }

    // Down the page, a row with only its first two values is plain enough: it is a pump's shut-off point.
    private bool HasGap(GridCell[] row)
    {
        bool Lacks(int column) => TextAt(row, column) == "" && TextAt(_rows[0], column) != "";
        return _grid.IsTurned ? Enumerable.Range(0, row.Length).Any(Lacks) : row.Length > 2 && row.Length < _top.Length;
    }

    [GeneratedRegex(@"^(?:[-‐‑–—−]+|/|n/?a|n\.a\.|…|\.\.\.)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoValue();

    [GeneratedRegex(@"^-?[0-9][0-9\s]*,[0-9]{3}$")]
    private static partial Regex ThreeDecimals();
}
