using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PumpController.Files.Input;

/// <summary>Turns YAML text into located nodes, within limits, and catches the decimal commas that YAML would split.</summary>
internal sealed partial class YamlTree
{
    private const int MaxDepth = 32;
    private const int MaxValues = 500_000;

    // Long text counts as several values, or aliases could multiply it without bound.
    private const int LettersPerValue = 64;

    private readonly string _file;
    private readonly string _text;
    private readonly List<InputError> _errors;
    private readonly Parser _parser;
    private readonly Dictionary<AnchorName, (Node Node, int Size)> _anchors = [];
    private int _values;

    private YamlTree(string file, string text, List<InputError> errors)
    {
        (_file, _text, _errors) = (file, WithPlainSpaces(text), errors);
        _parser = new Parser(new StringReader(_text));
    }

    /// <summary>Word processors and French keyboards put no-break spaces where YAML needs plain ones. Every index stays as it was.</summary>
    public static string WithPlainSpaces(string text) => text.Replace('\u00A0', ' ').Replace('\u202F', ' ');

    public static Node Parse(string file, string text, List<InputError> errors)
    {
        var tree = new YamlTree(file, text, errors);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            int line = (int)Math.Max((error as YamlException)?.Start.Line ?? 1, tree._parser.Current?.End.Line ?? 1);
            errors.Add(YamlSlip.Explain(file, tree._text, line, error));
            throw new InputException(errors);
        }
    }

    private Node ReadDocument()
    {
        RefuseDeepBrackets();
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException(_file, 1, "the file is empty", "start from an example, or from 'pumpctl init'");
        }

        Node root = Read(0, inBrackets: false);
        _parser.Consume<DocumentEnd>();
        if (_parser.TryConsume<DocumentStart>(out var second) && _parser.Current is not Scalar { Value: "" })
        {
            _errors.Add(new InputError(_file, (int)second.Start.Line, "a second document begins here",
                "remove the '---', or move what follows to its own file"));
        }

        return root;
    }

    // The scanner looks ahead over a whole run of brackets before the parser can count them.
    private void RefuseDeepBrackets()
    {
        if (DeepBrackets().Match(_text) is { Success: true } run)
        {
            throw TooDeep(_text.AsSpan(0, run.Index).Count('\n') + 1);
        }
    }

    private InputException TooDeep(int line) => new(_file, line, $"values are nested more than {MaxDepth} deep", "check the brackets and indentation");

    private Node Read(int depth, bool inBrackets)
    {
        ParsingEvent start = _parser.Consume<ParsingEvent>();
        int line = (int)start.Start.Line;
        int before = _values++;
        if (depth > MaxDepth)
        {
            throw TooDeep(line);
        }

        Node node = start switch
        {
            Scalar scalar => ReadScalar(scalar, inBrackets),
            SequenceStart list => ReadList(line, depth, list.Style == SequenceStyle.Flow),
            MappingStart map => ReadMap(line, depth, map.Style == MappingStyle.Flow),
            AnchorAlias alias when _anchors.TryGetValue(alias.Value, out (Node Node, int Size) anchor) => Repeat(anchor),
            _ => throw new InputException(_file, line, "this refers to an anchor that is not defined above it",
                "define it with &name first, or quote the value"),
        };
        if (_values > MaxValues)
        {
            throw new InputException(_file, line, $"the file holds more than {MaxValues} values", "move long tables to CSV files, and check the aliases");
        }

        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor] = (node, _values - before);
        }

        return node;
    }

    private Node Repeat((Node Node, int Size) anchor)
    {
        _values += anchor.Size;
        return anchor.Node;
    }

    private Node ReadScalar(Scalar scalar, bool inBrackets)
    {
        int line = (int)scalar.Start.Line;
        int end = (int)scalar.End.Index;
        bool plain = scalar.Style == ScalarStyle.Plain;
        _values += scalar.Value.Length / LettersPerValue;
        if (inBrackets && plain && BareNumber().IsMatch(scalar.Value) && _text.AsSpan(Math.Min(end, _text.Length)) is [',', >= '0' and <= '9', ..])
        {
            string tail = _parser.TryConsume<Scalar>(out var rest) ? rest.Value : _text[end + 1].ToString();
            string whole = DecimalMarks.IsAmbiguous($"{scalar.Value},{tail}") ? $"{scalar.Value}{tail} or " : "";
            _errors.Add(new InputError(_file, line, $"inside {{ }} or [ ], YAML splits '{scalar.Value},{tail}' at the comma",
                $"write {whole}{scalar.Value}.{tail}, or put it in quotes; if these are two values, put a space after the comma"));

            // In a mapping the second half became a key with no value.
            if (_parser.Current is Scalar { Value: "", Style: ScalarStyle.Plain })
            {
                _parser.MoveNext();
            }

            return new RefusedNode(_file, line);
        }

        return new ScalarNode(_file, line, plain && scalar.Value is "~" or "null" ? "" : Spelling.Clean(scalar.Value));
    }

    private ListNode ReadList(int line, int depth, bool inBrackets)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1, inBrackets));
        }

        return new ListNode(_file, line, items);
    }

    private MapNode ReadMap(int line, int depth, bool inBrackets)
    {
        List<(ScalarNode Key, Node Value)> entries = [];
        List<(ScalarNode Key, Node Value)> merged = [];
        Dictionary<string, int> lines = new(NameComparer.Instance);
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node name = Read(depth + 1, inBrackets: false);
            Node value = Read(depth + 1, inBrackets);
            if (name is not ScalarNode key)
            {
                _errors.Add(new InputError(_file, name.Line, "a key must be a word", "write it as key: value"));
            }
            else if (key.Text == "<<" && value is MapNode inherited)
            {
                merged.AddRange(inherited.Entries);
            }
            else if (!lines.TryAdd(key.Text, key.Line))
            {
                _errors.Add(new InputError(_file, key.Line, $"'{key.Text}' is given twice", $"remove it here or on line {lines[key.Text]}"));
            }
            else
            {
                entries.Add((key, value));
            }
        }

        return new MapNode(_file, line, [.. entries, .. merged.Where(entry => lines.TryAdd(entry.Key.Text, entry.Key.Line))]);
    }

    [GeneratedRegex("^[-+−]?[0-9][0-9 .]*$")]
    private static partial Regex BareNumber();

    [GeneratedRegex(@"(?:[\[{]\s*){64}")]
    private static partial Regex DeepBrackets();
}
