using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>The form of a key's value.</summary>
public enum KeyShape
{
    Quantity,
    Count,
    Text,
    Choice,
    Flag,
    Quantities,
    Texts,
    Section,
    Table,
    Named,
}

/// <summary>A key that a reader accepts, from which the JSON Schema and the manual's tables are made.</summary>
public sealed record KeyInfo(string Name, KeyShape Shape, string Meaning, bool Required = false)
{
    public Dimension? Dimension { get; init; }

    /// <summary>The words allowed for a choice, or the columns of a table's short rows.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>The other words that a choice takes, such as French ones.</summary>
    internal IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>Whether a list of such sections may stand in place of the one.</summary>
    internal bool MayBeList { get; init; }

    /// <summary>The keys inside a section, a table's row or a named item.</summary>
    public List<KeyInfo> Children { get; } = [];
}
