using System.Buffers;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PumpController.Files.Input;

/// <summary>Where a value lies in YAML text that is known to be valid, so that it can be replaced in place.</summary>
internal sealed class YamlSpan
{
    private static readonly SearchValues<char> Syntax = SearchValues.Create(",[]{}#:\"'\n&*!|>@`?");

    private readonly ParsingEvent _first;
    private readonly YamlSpan? _anchor;

    private YamlSpan(Parser parser, Scalar? key, Dictionary<AnchorName, YamlSpan> anchors)
    {
        _first = parser.Consume<ParsingEvent>();
        (Key, KeyStart, AfterKey) = (Spelling.Clean(key?.Value ?? ""), (int)(key?.Start.Index ?? 0), (int)(key?.End.Index ?? 0));
        (Start, End) = ((int)_first.Start.Index, (int)_first.End.Index);
        if (_first is MappingStart or SequenceStart)
        {
            while (parser.Current is not (MappingEnd or SequenceEnd))
            {
                Children.Add(new YamlSpan(parser, _first is MappingStart ? parser.Consume<Scalar>() : null, anchors));
            }

            // A block has no closing bracket, and the parser ends it only where the next thing begins.
            int closer = (int)parser.Consume<ParsingEvent>().Start.Index;
            End = InBlock ? Children[^1].End : closer + 1;
        }

        _anchor = _first is AnchorAlias alias ? anchors[alias.Value] : null;
        if (_first is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = this;
        }
    }

    /// <summary>Its key, or "" for an item of a list.</summary>
    public string Key { get; }

    public int KeyStart { get; }

    public int AfterKey { get; }

    public int Start { get; }

    public int End { get; }

    public List<YamlSpan> Children { get; } = [];

    /// <summary>Its text, if it is a single value.</summary>
    public string? Text => (_first as Scalar)?.Value;

    /// <summary>Whether it is laid out on indented lines, and not in brackets.</summary>
    public bool InBlock => _first is MappingStart { Style: MappingStyle.Block } or SequenceStart { Style: SequenceStyle.Block };

    public bool IsList => _first is SequenceStart;

    public bool IsAlias => _anchor is not null;

    /// <summary>What it refers to if it is an alias, and else itself.</summary>
    public YamlSpan Target => _anchor ?? this;

    /// <summary>Whether it is an alias or has an anchor.</summary>
    public bool IsShared => IsAlias || _first is NodeEvent { Anchor.IsEmpty: false };

    /// <summary>It and all that it holds, in the order of the text.</summary>
    public IEnumerable<YamlSpan> All => Children.SelectMany(child => child.All).Prepend(this);

    /// <summary>The value on one line, with its aliases written out.</summary>
    public string Flat => _anchor?.Flat ?? _first switch
    {
        Scalar scalar => Quoted(scalar.Value),
        MappingStart => $"{{{string.Join(", ", Children.Select(child => $"{Quoted(child.Key)}: {child.Flat}"))}}}",
        _ => $"[{string.Join(", ", Children.Select(child => child.Flat))}]",
    };

    public static YamlSpan Of(string text)
    {
        var parser = new Parser(new StringReader(YamlTree.WithPlainSpaces(text)));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        return new YamlSpan(parser, null, []);
    }

    /// <summary>A single value, in quotes if it needs them inside brackets.</summary>
    public static string Quoted(string text) => text.AsSpan().ContainsAny(Syntax) || text.StartsWith("- ", StringComparison.Ordinal) || text.StartsWith('%')
        ? $"'{text.Replace("'", "''").ReplaceLineEndings(" ")}'"
        : text;
}
