using System.Text.Json;
using PumpController.Files.Input;
using PumpController.Reports;

namespace PumpController.Server.Commissioning;

/// <summary>How a run ended, in each language by its code.</summary>
/// <param name="AsBuilt">The as-built file's text, if there is one.</param>
internal sealed record RunEnding(
    Dictionary<string, OutcomeView> Outcomes, Dictionary<string, string> Reports, string? AsBuilt)
{
    public static RunEnding Of(Commissioned result)
    {
        Language[] languages = [Language.English, Language.French];
        OutcomeView Outcome(Language language) =>
            new(result.Accepted, AcceptanceReport.Conclusion(result).Text(language),
            [EstimateLine.Headings(language), .. EstimateLine.Of(result.Found).Select(line => line.Cells(language))],
            []);
        return new RunEnding(
            languages.ToDictionary(language => language.Code, Outcome),
            languages.ToDictionary(
                language => language.Code, language => new AcceptanceReport(result, language).ToHtml()),
            result.File?.Text);
    }
}

/// <summary>A station's last commissioning, as the pages need it after the host has restarted.</summary>
/// <param name="Logbook">The path of its logbook.</param>
internal sealed record RunRecord(string Logbook, RunEnding? Ending = null)
{
    /// <summary>The files that were written at its end.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Null if there is none that can be read. The logbook and the papers do not depend on it.</summary>
    public static RunRecord? Read(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<RunRecord>(File.ReadAllBytes(path)) : null;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Write(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        TextFile.Write(path, JsonSerializer.Serialize(this));
    }
}
