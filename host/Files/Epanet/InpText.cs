using System.Text.RegularExpressions;
using PumpController.Files.Input;

namespace PumpController.Files.Epanet;

/// <summary>An EPANET file cut into sections and rows, and the mistakes found in them so far.</summary>
internal sealed partial class InpText
{
    public const int MaxErrors = 200;
    private const int MaxLineLength = 100_000;

    private static readonly string[] SectionNames =
    [
        "TITLE", "JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "CONTROLS", "RULES",
        "DEMANDS", "SOURCES", "EMITTERS", "LEAKAGE", "PATTERNS", "CURVES",
        "QUALITY", "STATUS", "ROUGHNESS", "ENERGY", "REACTIONS", "MIXING", "REPORT", "TIMES", "OPTIONS",
        "COORDINATES", "VERTICES", "LABELS", "BACKDROP", "TAGS", "END",
    ];

    private readonly string _path;
    private readonly Dictionary<string, List<InpRow>> _sections = SectionNames.ToDictionary(name => name, _ => new List<InpRow>());
    private bool? _usesDecimalCommas;

    public InpText(string path, string text)
    {
        _path = path;
        (string? section, int line) = (null, 0);
        using var lines = new StringReader(text);
        while (lines.ReadLine()?.Trim() is { } content)
        {
            line++;
            if (content.Length > MaxLineLength)
            {
                throw new InputException(
                    path, line, "the line is longer than the limit of 100,000 characters", "check that it is the right file, or split the line");
            }

            if (content.StartsWith('[') && section != "END" && (section != "TITLE" || Heading().IsMatch(content)))
            {
                section = ReadHeading(content, line);
            }
            else if (content is not ("" or [';', ..]) && section != "")
            {
                if (section is null)
                {
                    Note(line, "this line is before the first section, so it is not read", "put it under [TITLE], or start it with ';'");
                }
                else
                {
                    _sections[section].Add(new InpRow(this, line, content));
                }
            }
        }

        if (section is null)
        {
            throw new InputException(
                path, 1, "this is not an EPANET input file: it has no section such as [JUNCTIONS]", "export the network from EPANET as .inp");
        }
    }

    public List<InputError> Errors { get; } = [];

    public List<InputError> Notes { get; } = [];

    /// <summary>Whether the pipes' and nodes' numbers show that a comma is this file's decimal sign, which settles what 1,250 means.</summary>
    public bool UsesDecimalCommas => _usesDecimalCommas ??= Rows("JUNCTIONS", "TANKS", "RESERVOIRS", "PIPES", "CURVES", "PATTERNS")
        .SelectMany(row => row.Words.Skip(1)).Where(word => Fraction().IsMatch(word)).ToList() is var numbers
        && numbers.TrueForAll(word => word.Contains(',')) && numbers.Exists(word => !InpRow.CouldBeThousands().IsMatch(word));

    /// <summary>The rows of some sections, in the order of the file.</summary>
    public IEnumerable<InpRow> Rows(params string[] sections) =>
        sections.Length == 1 ? _sections[sections[0]] : sections.SelectMany(section => _sections[section]).OrderBy(row => row.Line);

    /// <summary>The same, each with its section.</summary>
    public IEnumerable<(string Section, InpRow Row)> Tagged(params string[] sections) =>
        sections.SelectMany(section => _sections[section].Select(row => (section, row))).OrderBy(item => item.row.Line);

    public InputError At(int line, string cause, string fix) => new(_path, line, cause, fix);

    public void Error(int line, string cause, string fix)
    {
        Errors.Add(At(line, cause, fix));
        if (Errors.Count == MaxErrors)
        {
            Errors.Add(At(Errors.Max(error => error.Line), $"reading stopped after {MaxErrors} errors", "mend these, then check the file again"));
            InputException.ThrowIfAny(Errors);
        }
    }

    public void Note(int line, string cause, string fix)
    {
        if (Notes.Count < MaxErrors)
        {
            Notes.Add(At(line, cause, fix));
        }
    }

    [GeneratedRegex(@"^\[\s*(\w*)\s*\]\s*(;.*)?$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^-?\d*[.,]\d+$")]
    private static partial Regex Fraction();

    /// <summary>The section that starts here, or "" for one whose rows cannot be read.</summary>
    private string ReadHeading(string content, int line)
    {
        int close = content.IndexOf(']');
        string name = content[1..(close < 0 ? content.Length : close)].Trim().ToUpperInvariant();
        if (!_sections.ContainsKey(name))
        {
            Error(line, $"there is no section [{InpRow.Shorten(name)}]", Spelling.Offer(name, SectionNames));
            return "";
        }

        if (close < 0 || content[(close + 1)..].TrimStart() is not ("" or [';', ..]))
        {
            Note(line, $"the heading is read as [{name}], and the rest of its line is not read", $"write [{name}] on a line of its own");
        }

        return name;
    }
}
