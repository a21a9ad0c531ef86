using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Reads scenarios from YAML: a user's own, and the built-in ones.</summary>
public static class ScenarioFile
{
    private const string LibraryPrefix = "scenarios/";
    private static readonly Bounds Duration = new(0, 400 * 86_400);

    private static readonly Lazy<IReadOnlyList<Scenario>> Built = new(() =>
    [
        .. typeof(ScenarioFile).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(LibraryPrefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal).SelectMany(name =>
        {
            using var reader = new StreamReader(typeof(ScenarioFile).Assembly.GetManifestResourceStream(name)!);
            return Section.Read(name, reader.ReadToEnd(), ReadRoot);
        }),
    ]);

    /// <summary>The built-in scenarios.</summary>
    public static IReadOnlyList<Scenario> Library => Built.Value;

    /// <summary>Every key of the format.</summary>
    public static IReadOnlyList<KeyInfo> Keys => Section.Describe(ReadRoot);

    public static IReadOnlyList<Scenario> Read(string path) => Section.Read(path, TextFile.Read(path), ReadRoot);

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
        IReadOnlyList<Need> needs = section.Choices("needs", "What a site must have. Pumps are implied, unless inlet_valve or anything is given.", Enum.GetValues<Need>());
        var scenario = new Scenario(name, section.Text("about", "What it shows.") ?? "", [.. section.Table("steps", "What is done and looked for, in order.").Select(ReadStep)])
        {
            Needs = needs.Contains(Need.InletValve) || needs.Contains(Need.Anything) ? needs : [Need.Pumps, .. needs],
            Exemptions = section.Choices("exempt", "The failures in it that excuse the station from the surge band.", Enum.GetValues<Exemption>()),
            SuctionLevel = section.Choice<StartLevel>("suction_level", "Where the suction tank starts. Default easy.") ?? default,
            FarLevel = section.Choice<StartLevel>("far_level", "Where the far tank starts. Default easy, which calls every duty pump.") ?? default,
            AtEachStep = section.Choices("at_each_step", "Run it once for each of these steps, which go_to_step leads to.", Enum.GetValues<PumpStep>().Where(step => step != PumpStep.Securing)),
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

    private static ScenarioStep ReadStep(Section section)
    {
        double? wait = section.Optional("wait", Dimension.Time, new(0, 7 * 86_400), "Let this time pass.");
        double? within = section.Optional("within", Dimension.Time, new(0, 7 * 86_400), "How soon what is expected must come. Default: the recovery time, for each duty pump.");
        double? lasting = section.Optional("for", Dimension.Time, Duration, "How long a keep or an action lasts.");
        var step = new ScenarioStep
        {
            Do = section.Choice<Act>("do", "Do this."),
            Expect = section.Choice<Sign>("expect", "Wait until this is so, and fail if it does not come."),
            Keep = section.Choice<Sign>("keep", "Fail if this stops being so."),
            Seconds = wait ?? within ?? lasting,
            Pump = section.Count("pump", 1, Limits.MaxPumps, "Which pump, from 1. Default: the lead pump.") - 1,
            Sensor = section.Choice<Sensor>("sensor", "Which loop."),
            Fault = section.Choice<LoopFault>("fault", "How that loop fails."),
            Reasons = section.Choices("reason", "The fault, cause or answer looked for; of a list, any one.", Enum.GetValues<Reason>()),
            Event = section.Choice<EventKind>("event", "The kind of journal entry looked for."),
            Value = section.Optional("value", Dimension.Number, new(-1e6, 1e6), "A count, or a share from 0 to 1, as the action has it."),
        };
        string? missing = step switch
        {
            { Do: Act.FailSensor or Act.DriftSensor, Sensor: null } => "sensor",
            { Do: Act.FailSensor, Fault: null } => "fault",
            { Do: Act.DriftSensor, Value: null } => "value",
            { Do: Act.StallScan or Act.StepClock or Act.AgeController, Seconds: null } or { Keep: not null, Seconds: null } => "for",
            _ when (step.Expect ?? step.Keep) is Sign.Fault or Sign.FirstCause or Sign.Says or Sign.Answer && step.Reasons.Count == 0 => "reason",
            _ when (step.Expect ?? step.Keep) == Sign.Event && step.Event is null => "event",
            _ => null,
        };
        if (new[] { section.Has("do"), section.Has("expect"), section.Has("keep"), section.Has("wait") }.Count(given => given) != 1)
        {
            section.Error("", "a step must have one of do, expect, keep and wait", "begin each step with its own '- '");
        }
        else if (missing is not null && !section.Has(missing))
        {
            section.Error("", $"this step needs '{missing}'", $"add {missing}:");
        }
        else if (step.Do != Act.AgeController && step.Seconds > 7 * 86_400)
        {
            section.Error("for", "a step may last at most 7 days", "shorten it");
        }

        return step;
    }
}
