using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>
/// A mapping in a user's file. A reader asks for each key that it knows, always and with its meaning, and gets a value or a
/// harmless stand-in; mistakes are collected and thrown together at the end, with every key that nobody asked for.
/// Run on no file, the same reader describes its format.
/// </summary>
public sealed partial class Section
{
    private const int MostErrors = 1000;

    private readonly Reading _reading;
    private readonly Section? _parent;
    private readonly MapNode? _map;
    private readonly Dictionary<string, (ScalarNode Key, Node Value)> _entries = [];
    private readonly List<string> _asked = [];

    // Kept only to describe a format: a large file has a section for each of its rows.
    private readonly List<KeyInfo>? _keys;
    private bool _isFaulty;

    private Section(Reading reading, Section? parent, MapNode? map, string path, string file, int line, List<KeyInfo>? keys = null)
    {
        (_reading, _parent, _map, Path, File, Line, _keys) = (reading, parent, map, path, file, line, keys);
        reading.Sections.Add(this);
        foreach ((ScalarNode Key, Node Value) entry in map?.Entries ?? [])
        {
            _entries.TryAdd(Spelling.Fold(entry.Key.Text), entry);
        }
    }

    /// <summary>Where it is in the file's structure, such as "mains.RA-RM".</summary>
    public string Path { get; }

    public string File { get; }

    public int Line { get; }

    /// <summary>Whether its values and those below it can be trusted so far. Checks across keys wait for this.</summary>
    public bool IsSound => _map is not null && !_isFaulty;

    /// <summary>Runs a reader over YAML text, and throws an <see cref="InputException"/> with every mistake.</summary>
    public static T Read<T>(string file, string text, Func<Section, T> reader) =>
        TextFile.WithinMemory(file, () => ReadYaml(file, text, reader));

    private static T ReadYaml<T>(string file, string text, Func<Section, T> reader)
    {
        var reading = new Reading(Describing: false);
        Node tree = YamlTree.Parse(file, text, reading.Errors);
        reading.ThousandsFile = DecimalMarks.CommasMarkThousands(tree.Texts) ? file : null;
        MapNode map = tree as MapNode
            ?? throw new InputException(file, tree.Line, "the file must hold keys with values", "write lines of the form key: value, as the examples do");
        T result = reader(new Section(reading, null, map, "", file, map.Line));
        reading.Sections.ForEach(section => section.RefuseUnknownKeys());
        DecimalMarks.WarnOfPoints(reading.Quantities);
        InputException.ThrowIfAny(reading.Errors);
        return result;
    }

    /// <summary>The keys that a reader accepts.</summary>
    public static IReadOnlyList<KeyInfo> Describe<T>(Func<Section, T> reader)
    {
        List<KeyInfo> keys = [];
        reader(new Section(new Reading(Describing: true), null, null, "", "", 0, keys));
        return keys;
    }

    public double Required(string key, Dimension dimension, Bounds bounds, string meaning) =>
        ToQuantity(Find(new KeyInfo(key, KeyShape.Quantity, meaning, true) { Dimension = dimension }), key, dimension, bounds)
            ?? Math.Clamp(1, bounds.Min, bounds.Max);

    public double? Optional(string key, Dimension dimension, Bounds bounds, string meaning) =>
        ToQuantity(Find(new KeyInfo(key, KeyShape.Quantity, meaning) { Dimension = dimension }), key, dimension, bounds);

    public int? Count(string key, int min, int max, string meaning, bool required = false)
    {
        double? value = ToQuantity(Find(new KeyInfo(key, KeyShape.Count, meaning, required)), key, Dimension.Number, new Bounds(min, max));
        if (value % 1 > 0)
        {
            Error(key, $"{key} must be a whole number", "remove its decimals");
        }

        return (int?)value;
    }

    public string? Text(string key, string meaning, bool required = false) => ToText(Find(new KeyInfo(key, KeyShape.Text, meaning, required)), key);

    /// <summary>One of an enum's members, written in snake case.</summary>
    public T? Choice<T>(string key, string meaning, bool required = false, IReadOnlyDictionary<string, T>? synonyms = null)
        where T : struct, Enum
    {
        Dictionary<string, T> words = NeedsWords(key) ? WordsOf(Enum.GetValues<T>()) : [];
        var info = new KeyInfo(key, KeyShape.Choice, meaning, required) { Words = [.. words.Keys], Synonyms = [.. synonyms?.Keys ?? []] };
        string? text = ToText(Find(info), key);
        if (text is null)
        {
            return null;
        }

        if (words.TryGetValue(Spelling.Fold(text), out T choice))
        {
            return choice;
        }

        if (NameComparer.Find(Spelling.Fold(text), synonyms?.Keys ?? []) is { } synonym)
        {
            return synonyms![synonym];
        }

        Error(key, $"'{Spelling.Shorten(text)}' is not a choice for {key}", Spelling.Offer(text, words.Keys));
        return null;
    }

    public bool? Flag(string key, string meaning)
    {
        string? text = ToText(Find(new KeyInfo(key, KeyShape.Flag, meaning)), key);
        bool? flag = Spelling.Fold(text ?? "") switch
        {
            "true" or "yes" or "on" or "oui" or "vrai" => true,
            "false" or "no" or "off" or "non" or "faux" => false,
            _ => null,
        };
        if (text is not null && flag is null)
        {
            Error(key, $"{key} must be yes or no, but is '{text}'", "write yes or no");
        }

        return flag;
    }

    /// <summary>A list of quantities, or null if the key is absent.</summary>
    public IReadOnlyList<double>? Quantities(string key, Dimension dimension, Bounds bounds, string meaning) =>
        Items(Find(new KeyInfo(key, KeyShape.Quantities, meaning) { Dimension = dimension }))?.Select(item => ToQuantity(item, key, dimension, bounds))
            .OfType<double>().ToList();

    /// <summary>A list of words, or null if the key is absent.</summary>
    public IReadOnlyList<string>? Texts(string key, string meaning) => ToTexts(new KeyInfo(key, KeyShape.Texts, meaning));

    /// <summary>A list of some of an enum's members, written in snake case. It is empty if the key is absent.</summary>
    public IReadOnlyList<T> Choices<T>(string key, string meaning, IEnumerable<T> allowed)
        where T : struct, Enum
    {
        Dictionary<string, T> words = NeedsWords(key) ? WordsOf(allowed) : [];
        IReadOnlyList<string> texts = ToTexts(new KeyInfo(key, KeyShape.Texts, meaning) { Words = [.. words.Keys] }) ?? [];
        foreach (string text in texts.Where(text => !words.ContainsKey(Spelling.Fold(text))))
        {
            Error(key, $"'{Spelling.Shorten(text)}' is not a choice for {key}", Spelling.Offer(text, words.Keys));
        }

        return [.. texts.Select(Spelling.Fold).Where(words.ContainsKey).Select(word => words[word])];
    }

    /// <summary>Whether the file gives a key, whatever its value.</summary>
    public bool Has(string key) => Entry(key) is not null;

    /// <summary>Whether the section is there without a key, even a misspelt one.</summary>
    internal bool Lacks(string key) =>
        _map is not null && !Has(key) && !_entries.Keys.Any(typed => !IsKnown(typed) && Spelling.Nearest(typed, [key]) is not null);

    /// <summary>The line of a key, or of this section where the key is absent.</summary>
    public int LineOf(string key) => Entry(key)?.Value is ScalarNode value ? value.Line : Entry(key)?.Key.Line ?? Line;

    /// <summary>Reports a mistake at a key.</summary>
    public void Error(string key, string cause, string fix) => Report(File, LineOf(key), cause, fix);

    /// <summary>Tells of something at a key that is read, but perhaps not as it was meant.</summary>
    internal void Warn(string key, string cause, string fix) => InputWarnings.Raise(new(File, LineOf(key), Within(cause), fix));

    /// <summary>The item that a key names, as its owner spells it. If there is none, that is reported.</summary>
    /// <param name="kind">What it must name, such as "the tanks".</param>
    internal string? Resolve(string key, string? name, IEnumerable<string> known, string kind)
    {
        string? found = NameComparer.Find(name, known);
        if (name is not null && found is null)
        {
            string subject = key == "" ? $"'{name}'" : $"{key} names '{Spelling.Shorten(name)}', which";
            Error(key, $"{subject} is not among {kind}", Spelling.Offer(name, known));
        }

        return found;
    }

    private static IReadOnlyList<Node>? Items(Node? node) => node is null ? null : node is ListNode list ? list.Items : [node];

    private static string InSentence(string meaning) => char.ToLowerInvariant(meaning[0]) + meaning[1..].TrimEnd('.');

    private static Dictionary<string, T> WordsOf<T>(IEnumerable<T> values)
        where T : struct, Enum => values.ToDictionary(value => Spelling.SnakeCase(value.ToString()));

    private bool NeedsWords(string key) => _reading.Describing || Has(key);

    private string Within(string cause) => Path == "" ? cause : $"{Path}: {cause}";

    private void Report(string file, int line, string cause, string fix)
    {
        if (_map is not null)
        {
            _reading.Errors.Add(new InputError(file, line, Within(cause), fix));
            MarkFaulty();
        }

        if (_reading.Errors.Count >= MostErrors)
        {
            InputException.ThrowIfAny([.. _reading.Errors,
                new(file, line, $"reading stops here, after {MostErrors} mistakes", "mend those, and run it again")]);
        }
    }

    private void MarkFaulty()
    {
        _isFaulty = true;
        _parent?.MarkFaulty();
    }

    private (ScalarNode Key, Node Value)? Entry(string key) => _entries.TryGetValue(key, out (ScalarNode, Node) entry) ? entry : null;

    private bool IsKnown(string key) => _asked.Contains(key);

    private Node? Find(KeyInfo key)
    {
        if (!IsKnown(key.Name))
        {
            _asked.Add(key.Name);
            _keys?.Add(key);
        }

        Node? value = Entry(key.Name)?.Value;
        switch (value)
        {
            case RefusedNode:
                MarkFaulty();
                return null;
            case ScalarNode { Text: "" }:
                Error(key.Name, $"{key.Name} has no value", key.Required ? $"give it one: {InSentence(key.Meaning)}" : "give it one, or remove it");
                return null;
            case null when key.Required:
                Error(key.Name, $"'{key.Name}' is missing", $"add {key.Name}: {InSentence(key.Meaning)}");
                return null;
            default:
                return value;
        }
    }

    private string? ToText(Node? node, string key)
    {
        if (node is ListNode or MapNode)
        {
            Report(node.File, node.Line, $"{key} must be a single value", "remove the brackets, or check the indentation below it");
        }

        return (node as ScalarNode)?.Text;
    }

    private List<string>? ToTexts(KeyInfo key) => Items(Find(key))?.Select(item => ToText(item, key.Name)).OfType<string>().ToList();

    private double? ToQuantity(Node? node, string key, Dimension dimension, Bounds bounds)
    {
        if (ToText(node, key) is not { } text)
        {
            return null;
        }

        // Those who write decimal commas must use points inside brackets, so a point alone settles nothing for metric units.
        bool hasThousands = node!.File == _reading.ThousandsFile && DecimalMarks.IsAmbiguous(text)
            && (Units.IsAmerican(Quantity.UnitOf(text)) || dimension == Dimension.RotationalSpeed);
        ParsedQuantity quantity = Quantity.Parse(hasThousands ? DecimalMarks.AsThousands(text) : text, dimension);
        _reading.Quantities.Add(((ScalarNode)node!, bounds.Holds(1000 * quantity.Value)));
        if (!quantity.IsValid)
        {
            Report(node!.File, node.Line, $"{key}: {quantity.Cause}", quantity.Fix);
        }
        else if (!bounds.Holds(quantity.Value))
        {
            Report(node!.File, node.Line, $"{key} cannot be {text}", $"make it {bounds.DescribeFor(text, dimension)}, and check the unit");
        }
        else
        {
            return quantity.Value;
        }

        return null;
    }

    private void RefuseUnknownKeys()
    {
        HashSet<string> seen = [];
        foreach ((ScalarNode key, _) in _map?.Entries ?? [])
        {
            if (!IsKnown(Spelling.Fold(key.Text)))
            {
                if (!PassesOverColumn(key))
                {
                    Report(key.File, key.Line, $"'{Spelling.Shorten(key.Text)}' is not a key here", Spelling.Offer(key.Text, _asked));
                }
            }
            else if (!seen.Add(Spelling.Fold(key.Text)))
            {
                Report(key.File, key.Line, $"'{key.Text}' is given twice", "remove one");
            }
        }
    }

    // A spreadsheet may have columns of its own. One that could stand for a column that the table lacks is told of.
    private bool PassesOverColumn(ScalarNode heading)
    {
        const int ShortestMisspelt = 4;
        if (_map?.Columns is not { } columns)
        {
            return false;
        }

        if (!_reading.ColumnsSeen.Add(heading))
        {
            return true;
        }

        string[] lacking = [.. _asked.Except(columns)];
        if (Spelling.Nearest(heading.Text, lacking.Where(key => key.Length >= ShortestMisspelt)) is not null)
        {
            return false;
        }

        if (lacking.Length > 0)
        {
            InputWarnings.Raise(new(heading.File, heading.Line, $"the column '{Spelling.Shorten(heading.Text)}' is not read",
                $"if it is needed, head it with one of: {string.Join(", ", lacking)}"));
        }

        return true;
    }

    private sealed record Reading(bool Describing)
    {
        /// <summary>The file, if its numbers show that a comma marks thousands.</summary>
        public string? ThousandsFile { get; set; }

        public HashSet<ScalarNode> ColumnsSeen { get; } = [];

        public List<InputError> Errors { get; } = [];

        public List<Section> Sections { get; } = [];

        public List<(ScalarNode Value, bool ThousandsFit)> Quantities { get; } = [];
    }
}
