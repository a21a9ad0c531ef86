using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>An engineer's word, in the system file, that one failed check of a station's settings may stand.</summary>
/// <param name="Check">The check's name, as <c>settings</c> prints it.</param>
public sealed record CheckWaiver(string Check, string By, string Why)
{
    internal static IReadOnlyList<CheckWaiver> ReadAll(Section station) =>
    [
        .. station.Table("waivers", "Failed checks of its settings that an engineer accepts.", "check", "by", "why")
            .Select(row => new CheckWaiver(
                Filled(row, "check", "The check's name, as 'pumpctl settings' prints it."),
                Filled(row, "by", "Who accepts it."),
                Filled(row, "why", "Why it may stand."))),
    ];

    private static string Filled(Section row, string key, string meaning)
    {
        string? text = row.Text(key, meaning, required: true)?.Trim();
        if (text == "")
        {
            row.Error(key, $"{key} is blank", "a waiver names its check, who accepts it, and why");
        }

        return text ?? "";
    }
}
