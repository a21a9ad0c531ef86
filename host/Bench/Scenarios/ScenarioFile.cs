using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Reads scenarios from YAML: a user's own, and the built-in ones.</summary>
public static class ScenarioFile
{
    private const string LibraryPrefix = "scenarios/";

    private static readonly Lazy<IReadOnlyList<Scenario>> Built = new(() =>
    [
        .. typeof(ScenarioFile).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(LibraryPrefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal).SelectMany(ReadBuiltIn),
        .. WrongTransmitter.Pinned,
    ]);

    /// <summary>The built-in scenarios.</summary>
    public static IReadOnlyList<Scenario> Library => Built.Value;

    /// <summary>Every key of the format.</summary>
    public static IReadOnlyList<KeyInfo> Keys => Section.Describe(ReadRoot);

    public static IReadOnlyList<Scenario> Read(string path) => Section.Read(path, TextFile.Read(path), ReadRoot);

    private static List<Scenario> ReadBuiltIn(string resource)
    {
        using var reader = new StreamReader(typeof(ScenarioFile).Assembly.GetManifestResourceStream(resource)!);
        return Section.Read(resource, reader.ReadToEnd(), ReadRoot);
    }

    private static List<Scenario> ReadRoot(Section root)
    {
        root.Count("format", 1, 1, "The file format's version: 1.");
        List<Scenario> scenarios = [.. root.Named("scenarios", "The scenarios, by name.").Select(item => ReadScenario(item.Name, item.Section))];
        if (scenarios.Count == 0 && root.IsSound)
        {
            root.Error("scenarios", "the file has no scenario", "add scenarios: with one under its name");
        }

        return scenarios;
    }

    private static Scenario ReadScenario(string name, Section section)
    {
        IReadOnlyList<Need> needs =
            section.Choices("needs", "What a site must have. Pumps are implied, unless inlet_valve or anything is given.", Enum.GetValues<Need>());
        string about = section.Text("about", "What it shows.") ?? "";
        var scenario = new Scenario(name, about, [.. section.Table("steps", "What is done and looked for, in order.").Select(StepReader.Read)])
        {
            Needs = needs.Contains(Need.InletValve) || needs.Contains(Need.Anything) ? needs : [Need.Pumps, .. needs],
            Exemptions = section.Choices("exempt", "The failures in it that excuse the station from the surge band.", Enum.GetValues<Exemption>()),
            Plant = section.Choice<PlantKind>("plant",
                "How the plant differs from its design. Default as_designed.") ?? default,
            SuctionLevel = section.Choice<StartLevel>("suction_level", "Where the suction tank starts. Default easy.") ?? default,
            FarLevel = section.Choice<StartLevel>("far_level", "Where the far tank starts. Default easy, which calls every duty pump.") ?? default,
            AtEachStep = section.Choices("at_each_step", "Run it once for each of these steps, which go_to_step leads to.",
                Enum.GetValues<PumpStep>().Where(step => step != PumpStep.Securing)),
        };
        if (section.IsSound && scenario.Steps.Count == 0)
        {
            section.Error("steps", "the scenario has no steps", "add steps:, such as '- do: start'");
        }

        if (section.IsSound && scenario.Steps.Any(step => step.Do == Act.GoToStep) && scenario.AtEachStep.Count == 0)
        {
            section.Error("steps", "go_to_step has no step to go to", "add at_each_step: [opening, running]");
        }

        return scenario;
    }
}
