using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Reads one step of a scenario file, and checks its keys against what it does.</summary>
internal static class StepReader
{
    private const double DayS = 86_400;

    private static readonly string[] Verbs = ["do", "expect", "keep", "wait"];
    private static readonly string[] Details =
        ["for", "within", "pump", "sensor", "fault", "reason", "event", "value", "point"];

    public static ScenarioStep Read(Section section)
    {
        ScenarioStep step = ReadKeys(section);
        if (Verbs.Count(section.Has) != 1)
        {
            section.Error("", "a step must have one of do, expect, keep and wait", "begin each step with its own '- '");
        }
        else if (Missing(step) is { } missing && !section.Has(missing))
        {
            section.Error("", $"this step needs '{missing}'", $"add {missing}:");
        }
        else if (step.Do != Act.AgeController && step.Seconds > 7 * DayS)
        {
            section.Error("for", "a step may last at most 7 days", "shorten it");
        }
        else if (step is { Do: { } act, Value: { } value } && RuleFor(act) is { } rule && !rule.Allows(value))
        {
            section.Error("value", FormattableString.Invariant($"{Vocabulary.Word(act)} cannot take a value of {value}"), $"give {rule.Meaning}");
        }
        else if (section.IsSound)
        {
            WarnOfWhatHasNoEffect(section, step);
        }

        return step;
    }

    private static ScenarioStep ReadKeys(Section section)
    {
        double? wait = section.Optional("wait", Dimension.Time, new(0, 7 * DayS), "Let this time pass.");
        double? within = section.Optional(
            "within", Dimension.Time, new(0, 7 * DayS), "How soon what is expected must come. Default: the recovery time, for each duty pump.");
        double? lasting = section.Optional("for", Dimension.Time, new(0, 400 * DayS), "How long a keep or an action lasts.");
        return new ScenarioStep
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
            Point = section.Text("point", "A spare contact or relay: its name, or what it does."),
            Value = section.Optional("value", Dimension.Number, new(-1e6, 1e6), "A count, or a share from 0 to 1, as the action has it."),
        };
    }

    private static string? Missing(ScenarioStep step) => step switch
    {
        { Sensor: null } when Vocabulary.IsAboutOneSensor(step) => "sensor",
        { Do: Act.SetDemand, Value: null } => "value",
        { Do: Act.FailSensor, Fault: null } => "fault",
        { Do: Act.DriftSensor or Act.OffsetSensor or Act.Miscalibrate or Act.MiscalibrateApart, Value: null } =>
            "value",
        { Do: Act.StallScan or Act.StepClock or Act.AgeController, Seconds: null } or { Keep: not null, Seconds: null } => "for",
        { Sought: Sign.Fault or Sign.FirstCause or Sign.Says or Sign.Answer, Reasons.Count: 0 } => "reason",
        { Point: null } when PanelWork.NamesAPoint(step) => "point",
        { Sought: Sign.Event, Event: null } => "event",
        _ => null,
    };

    private static void WarnOfWhatHasNoEffect(Section section, ScenarioStep step)
    {
        string what = new ScenarioStep { Do = step.Do, Expect = step.Expect, Keep = step.Keep }.ToString();
        foreach (string key in Details.Where(key => section.Has(key) && !Uses(step, key)))
        {
            string? meant = key switch { "for" => "within", "within" => "for", _ => null };
            if (meant is not null && Uses(step, meant) && !section.Has(meant))
            {
                section.Warn(key, $"'{what}' takes '{key}' to mean '{meant}'", $"write {meant}:");
            }
            else
            {
                section.Warn(key, $"'{what}' has no use for '{key}'", meant is null ? "remove it" : "remove it, and let the time pass in a wait step");
            }
        }

        foreach (Reason reason in step.Reasons.Where(reason => step.Sought is Sign.Fault or Sign.NoFault && Faults.Bit(reason) == 0))
        {
            section.Warn("reason", $"{Vocabulary.Word(reason)} is never a fault", "look for it with says or answer");
        }
    }

    private static bool Uses(ScenarioStep step, string key) => key switch
    {
        "for" => step.Keep is not null || step.Do is Act.ShutOutlet or Act.DriftSensor or Act.Blackout or Act.StallScan or Act.StepClock or Act.AgeController
            or Act.SetDemand,
        "within" => step.Expect is not null,
        "pump" => step.Do is Act.WorkContact or Act.Start or Act.Stop or Act.Auto || Vocabulary.IsAboutOnePump(step),
        "sensor" => Vocabulary.IsAboutOneSensor(step),
        "fault" => step.Do is Act.FailSensor,
        "reason" => step.Do is Act.Reset || step.Sought is Sign.Fault or Sign.NoFault or Sign.FirstCause or Sign.Says or Sign.Answer or Sign.Event,
        "point" => PanelWork.NamesAPoint(step),
        "event" => step.Sought is Sign.Event,
        _ => step.Sought is Sign.Event || step.Do is { } act && RuleFor(act) is not null,
    };

    private static ValueRule? RuleFor(Act act) => act switch
    {
        Act.Start => new(0, 100, true, "a whole number of pumps"),
        Act.RestartBroker or Act.TearFlashWrite => new(0, 1e6, true, "a whole number"),
        Act.LieShutSwitch or Act.LieOpenSwitch => new(0, 1, true, "1 for a switch that is always made, or 0 for one that never is"),
        Act.WearPump => new(0, 2, false, "the share of its head that is left, such as 0.9"),
        Act.BindMotor => new(0, 100, false, "a multiple of its usual load, such as 4"),
        Act.Burst => new(0, 2, false, "the hole's share of the main's section, such as 0.2"),
        Act.LoseAir => new(-1, 1, false, "the share that is lost, such as 0.6"),
        Act.DriftSensor or Act.OffsetSensor => new(-2, 2, false, "a share of its span, such as 0.05"),
        Act.Miscalibrate or Act.MiscalibrateApart => new(-0.2, 0.2, false, "a share of each span, such as 0.015"),
        Act.DrawFarTank => new(0, 10, false, "a share of the full-duty flow, such as 0.7"),
        Act.FillTank => new(0, 10, false, "a share of the full-duty flow, such as 0.3"),
        Act.SetDemand => new(0, 100, false, "a multiple of the mean demand, such as 1.5"),
        Act.StepClock => new(-1e6, 1e6, false, "1 for forwards, or -1 for backwards"),
        _ => null,
    };

    private sealed record ValueRule(double Least, double Most, bool Whole, string Meaning)
    {
        public bool Allows(double value) => value >= Least && value <= Most && (!Whole || double.IsInteger(value));
    }
}
