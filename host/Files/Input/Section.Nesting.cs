namespace PumpController.Files.Input;

// The keys whose values hold further sections.
public sealed partial class Section
{
    /// <summary>A nested section, or null if the key is absent.</summary>
    public Section? Child(string key, string meaning)
    {
        var info = new KeyInfo(key, KeyShape.Section, meaning);
        Node? node = Find(info);
        return node is null && !_reading.Describing ? null : Open(node, key, LineOf(key), info);
    }

    /// <summary>A nested section. If it is absent, every key asked of it is absent too, and nothing in it is required.</summary>
    public Section ChildOrEmpty(string key, string meaning, bool required = false)
    {
        var info = new KeyInfo(key, KeyShape.Section, meaning, required);
        return Open(Find(info), key, LineOf(key), info);
    }

    /// <summary>A required nested section, or a list of them.</summary>
    internal (IReadOnlyList<Section> Sections, bool IsList) OneOrMore(string key, string meaning)
    {
        var info = new KeyInfo(key, KeyShape.Section, meaning, Required: true) { MayBeList = true };
        Node? node = Find(info);
        return node is ListNode { Items.Count: > 0 } list
            ? ([.. list.Items.Select(item => Open(item, key, item.Line, info))], true)
            : ([Open(node, key, LineOf(key), info)], false);
    }

    /// <summary>Items listed under their names, such as tanks.</summary>
    public IReadOnlyList<(string Name, Section Section)> Named(string key, string meaning)
    {
        var info = new KeyInfo(key, KeyShape.Named, meaning);
        switch (Find(info))
        {
            case MapNode map:
                return [.. map.Entries.Select(entry => (entry.Key.Text, Open(entry.Value, $"{key}.{entry.Key.Text}", entry.Key.Line, info)))];
            case not null:
                Error(key, $"{key} must list its items by name", "write each as NAME: followed by its keys, indented");
                return [];
            default:
                return _reading.Describing ? [("NAME", Open(null, key, 0, info))] : [];
        }
    }

    /// <summary>
    /// The rows of a table. Each is a mapping, or a short list in the order of <paramref name="columns"/>.
    /// The key's value may instead name a CSV file or a workbook beside this one, if there are columns.
    /// </summary>
    public IReadOnlyList<Section> Table(string key, string meaning, params string[] columns)
    {
        var info = new KeyInfo(key, KeyShape.Table, meaning) { Words = columns };
        Node? node = Find(info);
        if (node is ScalarNode name && columns.Length > 0)
        {
            node = ReadSpreadsheet(key, name.Text, columns);
        }

        switch (node)
        {
            case ListNode list:
                IEnumerable<Node> rows = list.Items.Select(row => row is ListNode cells && columns.Length > 0 ? NameCells(cells, key, columns) : row);
                return [.. rows.Select(row => Open(row, key, row.Line, info))];
            case not null:
                Error(key, $"{key} must be a list", "begin each row with '- '");
                return [];
            default:
                return _reading.Describing ? [Open(null, key, 0, info)] : [];
        }
    }

    /// <summary>The path of another file that this one names, which is relative to this one's folder.</summary>
    public string Beside(string name) => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(File) ?? "", name.Replace('\\', '/'));

    /// <summary>Reads another file that a key names. Its mistakes join this file's.</summary>
    public T? ReadBeside<T>(string key, string name, Func<string, T> read)
        where T : class
    {
        if (!System.IO.File.Exists(Beside(name)))
        {
            Error(key, $"there is no file '{Spelling.Shorten(name)}'", "give its path from this file's folder");
            return null;
        }

        try
        {
            return read(Beside(name));
        }
        catch (InputException error)
        {
            _reading.Errors.AddRange(error.Errors);
            MarkFaulty();
            return null;
        }
    }

    private ListNode? ReadSpreadsheet(string key, string name, string[] columns)
    {
        (string file, string? sheet) = Workbook.FileAndSheet(name);
        return ReadBeside(key, file, path => Spreadsheet.Read(path, sheet, columns, _reading.Errors));
    }

    private Node NameCells(ListNode row, string key, string[] columns)
    {
        if (row.Items.Count <= columns.Length)
        {
            // A ~ leaves its column out, as an empty cell does in a spreadsheet.
            return new MapNode(row.File, row.Line, [.. row.Items.Zip(columns, (cell, column) => (Key: new ScalarNode(row.File, row.Line, column), Cell: cell))
                .Where(entry => entry.Cell is not ScalarNode { Text: "" })]);
        }

        Report(row.File, row.Line, $"a row of {key} has {row.Items.Count} values", $"write it as [{string.Join(", ", columns)}]");
        return new RefusedNode(row.File, row.Line);
    }

    private Section Open(Node? node, string name, int line, KeyInfo info)
    {
        string path = Path == "" ? name : $"{Path}.{name}";
        if (node is ScalarNode or ListNode)
        {
            Report(node.File, node.Line, $"{name} must hold keys with values", "write them as {key: value, ...}, or indented on the lines below");
        }

        if (node is not (null or MapNode))
        {
            MarkFaulty();
        }

        return new Section(_reading, this, node as MapNode, path, node?.File ?? File, line, _reading.Describing ? info.Children : null);
    }
}
