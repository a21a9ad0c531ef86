namespace PumpController.Reports;

/// <summary>A table's cell: text, or a number that the report writes in its language. Strings and doubles convert to it.</summary>
/// <param name="Decimals">The decimals shown, or null for about four significant digits. The CSV export keeps more.</param>
public readonly record struct Cell(string? Text, double? Value = null, int? Decimals = null)
{
    public static implicit operator Cell(string? text) => new(text);

    public static implicit operator Cell(double? value) => new(null, value);

    public static Cell Number(double? value, int decimals) => new(null, value, decimals);

    public string Show(Language language) => Value is { } value ? language.Number(value, Decimals) : Text ?? "";
}
