using PumpController.Files.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PumpController.Files.Systems;

/// <summary>Changes values in a system file's text, and keeps its comments and its layout.</summary>
public sealed class SystemText(SystemFile file)
{
    private string _text = file.Text;

    /// <summary>Gives a key a value in YAML's one-line form. Maps that are missing on the way to it are added.</summary>
    public void Set(IReadOnlyList<string> path, string value)
    {
        (Item item, int depth) = Find(path);
        if (depth == path.Count)
        {
            Splice(item.InBlock ? item.AfterKey : item.Start, item.End, item.InBlock ? $": {value}" : item.Start == item.End ? $" {value}" : value);
            return;
        }

        // What is added to a block goes on lines of its own, so that it takes no comment from the line above or below.
        bool block = item is { InBlock: true, Entries.Count: > 0 };
        int column = block ? Column(item.Entries[^1].KeyStart) : 0;
        string entry = block
            ? string.Concat(path.Skip(depth).Select((key, i) => $"\n{new string(' ', column + 2 * i)}{key}:")) + $" {value}"
            : path.Skip(depth).SkipLast(1).Reverse().Aggregate($"{path[^1]}: {value}", (inner, key) => $"{key}: {{{inner}}}");
        int at = block ? EndOfLine(item.End) : item.Entries.Count > 0 ? item.Entries[^1].Value.End : item.Start;
        Splice(at, item.Entries.Count > 0 ? at : item.End, block ? entry : item.Entries.Count > 0 ? $", {entry}" : $" {{{entry}}}");
    }

    /// <summary>Gives a key a value, or with null takes it out if it is there.</summary>
    public void SetOrRemove(IReadOnlyList<string> path, string? value)
    {
        (Item item, int depth) = Find(path);
        if (value is not null)
        {
            Set(path, value);
        }
        else if (depth == path.Count && Find([.. path.SkipLast(1)]).Item.Entries.FirstOrDefault(entry => entry.Value.Start == item.Start) is { } entry)
        {
            Splice(entry.KeyStart, _text.AsSpan(item.End).TrimStart() is [',', ..] ? _text.IndexOf(',', item.End) + 1 : item.End, "");
        }
    }

    /// <summary>Gives a key a list, with an item on each line where the layout allows it. Comments inside the old list move above the new one.</summary>
    public void SetList(IReadOnlyList<string> path, IEnumerable<string> items)
    {
        (Item item, int depth) = Find(path);
        (Item owner, _) = Find([.. path.SkipLast(1)]);
        if (depth < path.Count || !owner.InBlock || owner.Entries.All(entry => entry.Value.Start != item.Start))
        {
            Set(path, $"[{string.Join(", ", items)}]");
            return;
        }

        int end = EndOfLine(item.End);
        string indent = "\n" + new string(' ', Column(owner.Entries.First(entry => entry.Value.Start == item.Start).KeyStart) + 2);
        string[] lines = _text[item.AfterKey..end].Split('\n');
        static string Comment(string line) => line.IndexOf(" #", StringComparison.Ordinal) is >= 0 and var at ? line[at..] : "";
        string heading = Comment(lines[0]) is { Length: > 0 } own ? new string(' ', lines[0].Length - own.Length - lines[0][..^own.Length].TrimEnd().Length) + own : "";
        Splice(item.AfterKey, end, $":{heading}" + string.Concat(lines.Skip(1).Select(Comment).Where(comment => comment != "").Select(comment => indent + comment[1..]))
            + string.Concat(items.Select(each => $"{indent}- {each}")));
    }

    public void Prepend(string comment) => _text = $"{comment.ReplaceLineEndings(" ")}\n{_text}";

    /// <summary>Reads the text as if it stood where the original does.</summary>
    public SystemFile Parse() => SystemFile.Parse(file.Path, _text);

    private static bool Names(Entry entry, string key, int depth) =>
        depth == 1 ? string.Equals(entry.Key.Trim(), key, StringComparison.OrdinalIgnoreCase) : Spelling.Fold(entry.Key) == key;

    private static Item Read(Parser parser, int afterKey, Dictionary<string, string> anchors)
    {
        ParsingEvent first = parser.Consume<ParsingEvent>();
        var item = new Item((int)first.Start.Index, afterKey)
        {
            End = (int)first.End.Index,
            InBlock = first is MappingStart { Style: MappingStyle.Block } or SequenceStart { Style: SequenceStyle.Block },
            IsShared = first is AnchorAlias or NodeEvent { Anchor.IsEmpty: false },
        };
        while (first is MappingStart or SequenceStart && parser.Current is not (MappingEnd or SequenceEnd))
        {
            Scalar? key = first is MappingStart ? parser.Consume<Scalar>() : null;
            item.Entries.Add(new Entry(key?.Value ?? "", (int)(key?.Start.Index ?? 0), Read(parser, (int)(key?.End.Index ?? 0), anchors)));
            item.End = item.Entries[^1].Value.End;
        }

        item.End = first is MappingStart or SequenceStart && (int)parser.Consume<ParsingEvent>().Start.Index is var closer && !item.InBlock ? closer + 1 : item.End;
        item.Flat = first switch
        {
            AnchorAlias alias => anchors[alias.Value.Value],
            Scalar scalar => scalar.Value.Length == 0 || scalar.Value.IndexOfAny([.. ",[]{}#:\"'\n"]) < 0 ? scalar.Value : $"'{scalar.Value.Replace("'", "''")}'",
            MappingStart => $"{{{string.Join(", ", item.Entries.Select(entry => $"{entry.Key}: {entry.Value.Flat}"))}}}",
            _ => $"[{string.Join(", ", item.Entries.Select(entry => entry.Value.Flat))}]",
        };
        item.IsAlias = first is AnchorAlias;
        if (first is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor.Value] = item.Flat;
        }

        return item;
    }

    private static IEnumerable<Item> Aliases(Item item) => item.IsAlias ? [item] : item.Entries.SelectMany(entry => Aliases(entry.Value));

    private Item Root()
    {
        var parser = new Parser(new StringReader(_text.Replace('\u00A0', ' ').Replace('\u202F', ' ')));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        return Read(parser, 0, []);
    }

    // The deepest item on a path, and how many of its keys led there.
    private (Item Item, int Depth) Find(IReadOnlyList<string> path)
    {
        Item root = Root();
        (Item item, int depth) = (root, 0);
        for (; depth < path.Count; depth++)
        {
            Entry? own = item.Entries.FirstOrDefault(entry => Names(entry, path[depth], depth));
            Item? merged = item.Entries.FirstOrDefault(entry => entry.Key == "<<")?.Value;

            // What is shared through an anchor is written out wherever it is used, so that changing one use changes no other.
            if ((own?.Value.IsShared ?? merged?.IsShared) == true && Aliases(root).Any())
            {
                Aliases(root).Reverse().ToList().ForEach(alias => Splice(alias.Start, alias.End, alias.Flat));
                return Find(path);
            }

            if ((own ?? merged?.Entries.FirstOrDefault(entry => Names(entry, path[depth], depth))) is not { } next)
            {
                break;
            }

            item = next.Value;
        }

        return (item, depth);
    }

    private int Column(int index) => index - (_text.LastIndexOf('\n', Math.Max(0, index - 1)) + 1);

    private int EndOfLine(int index) => _text.IndexOf('\n', index) is >= 0 and var end ? end : _text.Length;

    private void Splice(int start, int end, string text) => _text = _text[..start] + text + _text[end..];

    private sealed record Entry(string Key, int KeyStart, Item Value);

    /// <summary>Where a value lies in the text.</summary>
    private sealed record Item(int Start, int AfterKey)
    {
        public int End { get; set; }

        public bool InBlock { get; init; }

        public bool IsShared { get; init; }

        public bool IsAlias { get; set; }

        /// <summary>The value on one line, with its aliases written out.</summary>
        public string Flat { get; set; } = "";

        public List<Entry> Entries { get; } = [];
    }
}
