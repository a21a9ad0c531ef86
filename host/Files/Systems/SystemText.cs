using PumpController.Design.Pumps;
using PumpController.Files.Input;
using static System.FormattableString;

namespace PumpController.Files.Systems;

/// <summary>Changes values in a system file's text, and keeps its comments and its layout.</summary>
public sealed class SystemText(SystemFile file)
{
    private string _text = file.Text;

    /// <summary>Gives a key a value in YAML's one-line form. Maps that are missing on the way to it are added.</summary>
    public void Set(IReadOnlyList<string> path, string value)
    {
        (YamlSpan found, int depth) = FindToChange(path);
        if (depth < path.Count)
        {
            Add(found, [.. path.Skip(depth)], value);
        }
        else if (found.InBlock)
        {
            Splice(found.AfterKey, found.End, $": {value}");
        }
        else
        {
            Splice(found.Start, found.End, found.Start == found.End ? $" {value}" : value);
        }
    }

    /// <summary>Gives a key a value, or with null takes it out if it is there.</summary>
    public void SetOrRemove(IReadOnlyList<string> path, string? value)
    {
        if (value is not null)
        {
            Set(path, value);
            return;
        }

        // A key that is merged in is there again once the one that overrides it has gone.
        while (FindToChange(path) is var (found, depth) && depth == path.Count)
        {
            Splice(found.KeyStart, _text.AsSpan(found.End).TrimStart() is [',', ..] ? _text.IndexOf(',', found.End) + 1 : found.End, "");
        }
    }

    /// <summary>Gives a key a list, with an item on each line where the layout allows it. Comments inside the old list move above the new one.</summary>
    public void SetList(IReadOnlyList<string> path, IEnumerable<string> items)
    {
        if (FindToChange(path).Depth < path.Count)
        {
            Set(path, "[]");
        }

        (YamlSpan list, YamlSpan owner) = (Find(path).Span, Find([.. path.SkipLast(1)]).Span);
        if (!owner.InBlock || owner.Children.All(child => child.Start != list.Start))
        {
            Set(path, $"[{string.Join(", ", items)}]");
            return;
        }

        int end = EndOfLine(list.End);
        string[] lines = _text[list.AfterKey..end].Split('\n');
        string indent = "\n" + new string(' ', Column(list.KeyStart) + 2);
        IEnumerable<string> below = lines.Skip(1).Select(line => Comment(line).TrimStart()).Where(comment => comment != "");
        Splice(list.AfterKey, end, $":{Comment(lines[0])}" + string.Concat(below.Concat(items.Select(item => $"- {item}")).Select(line => indent + line)));
    }

    /// <summary>Gives a station's pumps a curve.</summary>
    public void SetCurve(string station, PumpCurve curve) => SetCurve(station, 0, curve);

    /// <summary>Whether the text gives a value at a path. A number in a path is a place in a list, from 0.</summary>
    internal bool Has(IReadOnlyList<string> path) => Find(path).Depth == path.Count;

    /// <summary>The path of one of a station's groups of pumps.</summary>
    internal string[] GroupPath(string station, int group) => Has(["stations", station, "pumps", "0"])
        ? ["stations", station, "pumps", Invariant($"{group}")]
        : ["stations", station, "pumps"];

    internal void SetCurve(string station, int group, PumpCurve curve) =>
        SetList([.. GroupPath(station, group), "curve"], curve.Points.Select(Point));

    public void Prepend(string comment) => _text = $"{comment.ReplaceLineEndings(" ")}\n{_text}";

    /// <summary>Reads the text as if it stood where the original does.</summary>
    public SystemFile Parse() => SystemFile.Parse(file.Path, _text);

    /// <summary>The text for a copy at another path, from where it still leads to the CSV and EPANET files that it names.</summary>
    internal string MovedTo(string path)
    {
        static string Folder(string of) => Path.GetDirectoryName(Path.GetFullPath(of))!;
        static IEnumerable<string> FileKeys(KeyInfo key) => key.Shape == KeyShape.Table ? [key.Name] : key.Children.SelectMany(FileKeys);
        HashSet<string> keys = ["network", .. SystemFile.Keys.SelectMany(FileKeys)];
        (string from, string to, string text) = (Folder(file.Path), Folder(path), _text);
        foreach (YamlSpan named in YamlSpan.Of(_text).All.Reverse().Where(span => from != to && keys.Contains(Spelling.Fold(span.Key))))
        {
            if (named.Text is { } name && Spelling.Clean(name).Replace('\\', '/') is var relative && !Path.IsPathRooted(relative))
            {
                // An anchor stays in front of the value.
                int start = named.IsShared ? _text.IndexOf(' ', named.Start) + 1 : named.Start;
                text = text[..start] + YamlSpan.Quoted(Path.GetRelativePath(to, Path.Combine(from, relative)).Replace('\\', '/')) + text[named.End..];
            }
        }

        return text;
    }

    private static string Point(PumpPoint point) => Invariant($"{{flow: {point.FlowM3PerS * 1000:G7} l/s, head: {point.HeadM:G7} m")
        + (point.Efficiency is { } efficiency ? Invariant($", efficiency: {efficiency * 100:G5} %") : "")
        + (point.NpshRequiredM is { } npshM ? Invariant($", npshr: {npshM:G5} m") : "") + "}";

    // A line's comment, with the spaces before it.
    private static string Comment(string line) => line.IndexOf(" #", StringComparison.Ordinal) is >= 0 and var at ? line[line[..at].TrimEnd().Length..] : "";

    // The second step of a path is an item's name, and the others are keys.
    private static YamlSpan? Child(YamlSpan map, string key, int depth) => map.Target.IsList
        ? map.Target.Children.Where((_, place) => Invariant($"{place}") == key).FirstOrDefault()
        : map.Target.Children.FirstOrDefault(child =>
            depth == 1 ? child.Key.Equals(key, StringComparison.OrdinalIgnoreCase) : Spelling.Fold(child.Key) == key);

    // The maps through which a key is merged in with <<, and then its value. Empty if it is not.
    private static YamlSpan[] WayToMerged(YamlSpan map, string key, int depth) =>
        map.Target.Children.FirstOrDefault(child => child.Key == "<<") is not { } merged ? []
        : Child(merged, key, depth) is { } value ? [merged, value]
        : WayToMerged(merged, key, depth) is [_, ..] further ? [merged, .. further] : [];

    // What is added to a block goes on lines of its own, so that it takes no comment from the line above or below.
    private void Add(YamlSpan map, string[] keys, string value)
    {
        string inBrackets = keys.SkipLast(1).Reverse().Aggregate($"{keys[^1]}: {value}", (inner, key) => $"{key}: {{{inner}}}");
        if (map.Children is not [.., YamlSpan last])
        {
            Splice(map.Start, map.End, $"{(_text[map.Start - 1] == ' ' ? "" : " ")}{{{inBrackets}}}");
        }
        else if (map.InBlock)
        {
            string lines = string.Concat(keys.Select((key, i) => $"\n{new string(' ', Column(last.KeyStart) + 2 * i)}{key}:"));
            Splice(EndOfLine(map.End), EndOfLine(map.End), $"{lines} {value}");
        }
        else
        {
            Splice(last.End, last.End, $", {inBrackets}");
        }
    }

    // What is shared through an anchor is first written out wherever it is used, so that changing one use changes no other.
    private (YamlSpan Span, int Depth) FindToChange(IReadOnlyList<string> path)
    {
        (YamlSpan found, int depth, bool isShared) = Find(path);
        bool holdsShared = depth == path.Count && found.All.Any(span => span.IsShared);
        YamlSpan[] aliases = isShared || holdsShared ? [.. YamlSpan.Of(_text).All.Where(span => span.IsAlias)] : [];
        foreach (YamlSpan alias in Enumerable.Reverse(aliases))
        {
            Splice(alias.Start, alias.End, alias.Flat);
        }

        return aliases.Length == 0 ? (found, depth) : FindToChange(path);
    }

    // The deepest value on a path, how many of its keys led there, and whether the way passed anything shared.
    private (YamlSpan Span, int Depth, bool IsShared) Find(IReadOnlyList<string> path)
    {
        (YamlSpan found, int depth, bool isShared) = (YamlSpan.Of(_text), 0, false);
        for (; depth < path.Count; depth++)
        {
            YamlSpan? own = Child(found, path[depth], depth);
            YamlSpan[] way = own is null ? WayToMerged(found, path[depth], depth) : [own];
            if (way is not [.., YamlSpan next])
            {
                break;
            }

            (found, isShared) = (next, isShared || way.Any(span => span.IsShared));
        }

        return (found, depth, isShared);
    }

    private int Column(int index) => index - (_text.LastIndexOf('\n', Math.Max(0, index - 1)) + 1);

    private int EndOfLine(int index) => _text.IndexOf('\n', index) is >= 0 and var end ? end : _text.Length;

    private void Splice(int start, int end, string text) => _text = _text[..start] + text + _text[end..];
}
