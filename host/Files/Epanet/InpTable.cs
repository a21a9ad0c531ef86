using PumpController.Files.Input;

namespace PumpController.Files.Epanet;

/// <summary>The nodes, links, patterns or curves of a file, in its order and by name.</summary>
internal sealed class InpTable<T>(string kind)
    where T : class
{
    private readonly Dictionary<string, int> _index = [];
    private ILookup<string, int>? _ignoringCase;

    public List<T> Items { get; } = [];

    /// <summary>The row that defines each item.</summary>
    public List<InpRow> Rows { get; } = [];

    public T? Named(string id) => IndexOf(id) is >= 0 and int index ? Items[index] : null;

    public InpRow RowOf(string id) => Rows[_index[id]];

    public void Add(InpRow row, T item)
    {
        if (row[0] == "" || !_index.TryAdd(row[0], Items.Count))
        {
            row.Error(
                row[0] == "" ? $"the {kind} has no name" : $"{kind} '{InpRow.Shorten(row[0])}' is already defined on line {RowOf(row[0]).Line}",
                "give it a name of its own");
            return;
        }

        Items.Add(item);
        Rows.Add(row);
    }

    /// <summary>Letter case or Unicode form tells names apart only where the file has both.</summary>
    public int IndexOf(string id)
    {
        if (!_index.TryGetValue(id, out int index))
        {
            _ignoringCase ??= _index.ToLookup(entry => entry.Key, entry => entry.Value, NameComparer.Instance);
            index = _ignoringCase[id].Count() == 1 ? _ignoringCase[id].First() : -1;
        }

        return index;
    }

    /// <summary>The item that a word names, or -1 after reporting that there is none.</summary>
    public int Find(InpRow row, int word)
    {
        int index = IndexOf(row[word]);
        if (index < 0)
        {
            row.Error($"there is no {kind} '{InpRow.Shorten(row[word])}'", Items.Count is 0 or > 5000
                ? "define it, or correct the name"
                : Spelling.Offer(row[word], _index.Keys));
        }

        return index;
    }

    /// <summary>The item that a word names. An absent word, or *, names none.</summary>
    public T? Optional(InpRow row, int word) => row[word] is "" or "*" ? null : Required(row, word);

    /// <summary>Whether a word names an item. If not, notes that the row has no effect.</summary>
    public bool Knows(InpRow row, int word)
    {
        bool known = IndexOf(row[word]) >= 0;
        if (!known)
        {
            row.Note($"there is no {kind} '{InpRow.Shorten(row[word])}', so this line has no effect", "correct the name, or remove the line");
        }

        return known;
    }

    public T? Required(InpRow row, int word) => Find(row, word) is >= 0 and int index ? Items[index] : null;

    /// <summary>Changes the item that a word names, or all from that name to the next word's.</summary>
    /// <param name="expected">What the row applies to, for the note given when it names something else.</param>
    public void Change<TKind>(InpRow row, int word, string expected, Func<TKind, T> change, bool isRange = false)
        where TKind : T
    {
        int[] indices = isRange ? [.. Between(row[word], row[word + 1]).Where(index => Items[index] is TKind)] : [Find(row, word)];
        if (indices.Length == 0)
        {
            row.Note(
                $"this line is read as a range of names, from '{InpRow.Shorten(row[word])}', and has no effect since none in it is {expected}",
                "write one name, without spaces");
        }

        foreach (int index in indices.Where(index => index >= 0))
        {
            if (Items[index] is TKind item)
            {
                Items[index] = change(item);
            }
            else
            {
                row.Note($"'{row[word]}' is not {expected}, so this line has no effect", "remove it");
            }
        }
    }

    private static long LeadingNumber(string id) => long.TryParse(string.Concat(id.TakeWhile(char.IsAsciiDigit)), out long number) ? number : 0;

    private IEnumerable<int> Between(string first, string last)
    {
        (long low, long high) = (LeadingNumber(first), LeadingNumber(last));
        return _index.Where(entry => low > 0 && high > 0
            ? LeadingNumber(entry.Key) is var number && number >= low && number <= high
            : string.CompareOrdinal(first, entry.Key) <= 0 && string.CompareOrdinal(entry.Key, last) <= 0).Select(entry => entry.Value);
    }
}
