namespace PumpController.Files.Input;

/// <summary>A value read from a YAML or CSV file, with where it stood.</summary>
internal abstract record Node(string File, int Line)
{
    /// <summary>The text of every single value in it.</summary>
    public IEnumerable<string> Texts => this switch
    {
        ScalarNode scalar => [scalar.Text],
        ListNode list => list.Items.SelectMany(item => item.Texts),
        MapNode map => map.Entries.SelectMany(entry => entry.Value.Texts),
        _ => [],
    };
}

/// <summary>A single value. Its text is empty where the file gives none.</summary>
internal sealed record ScalarNode(string File, int Line, string Text) : Node(File, Line);

internal sealed record ListNode(string File, int Line, IReadOnlyList<Node> Items) : Node(File, Line);

internal sealed record MapNode(string File, int Line, IReadOnlyList<(ScalarNode Key, Node Value)> Entries) : Node(File, Line)
{
    /// <summary>If it is a row of a spreadsheet, the keys of all its columns. Some may be of no use here.</summary>
    public IReadOnlyList<string>? Columns { get; init; }
}

/// <summary>A value whose mistake has been reported already.</summary>
internal sealed record RefusedNode(string File, int Line) : Node(File, Line);
