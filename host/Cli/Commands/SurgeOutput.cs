using PumpController.Design;
using PumpController.Design.Surge;

namespace PumpController.Cli.Commands;

/// <summary>Prints a surge study, as JSON or for people.</summary>
internal static class SurgeOutput
{
    private const int MaxRows = 15;

    public static Dictionary<string, object?> Document(SurgeOutcome outcome, SurgeEvent surgeEvent, IEnumerable<string> stations) =>
        new(Document(outcome.Result, stations)) { ["ok"] = outcome.IsAcceptable, ["event"] = surgeEvent, ["sizing"] = outcome.Sizing };

    public static void Print(SurgeOutcome outcome, Terminal terminal)
    {
        Print(outcome.Result, terminal);
        foreach ((int index, Phrase finding) in outcome.Findings.Index())
        {
            terminal.Line(index == 0 ? $"{Environment.NewLine}{finding}" : $"- {finding}");
        }
    }

    private static Dictionary<string, object?> Document(SurgeResult result, IEnumerable<string> stations) => new()
    {
        ["duration_s"] = result.DurationS,
        ["step_s"] = result.StepS,
        ["settled"] = result.IsSettled,
        ["wave_speed_adjustment_mean"] = result.MeanWaveSpeedAdjustment,
        ["wave_speed_adjustment_max"] = result.Mains.Max(main => Math.Abs(main.WaveSpeedAdjustment)),
        ["mains"] = result.Mains.ToDictionary(main => main.Name, main => new Dictionary<string, object?>
        {
            ["flow_initial_m3s"] = main.FlowInitialM3PerS,
            ["wave_speed_ms"] = main.WaveSpeedMPerS,
            ["wave_speed_adjustment"] = main.WaveSpeedAdjustment,
            ["reaches"] = main.Reaches,
            ["chainage_m"] = main.ChainageM,
            ["level_m"] = main.LevelM,
            ["head_initial_m"] = main.HeadInitialM,
            ["head_max_m"] = main.HeadMaxM,
            ["head_min_m"] = main.HeadMinM,
            ["peak_doubt_m"] = main.PeakDoubtM,
            ["cavity_max_m3"] = main.CavityMaxM3,
        }),

        // A station with no vessel holds no air.
        ["stations"] = stations.ToDictionary(name => name, name => Air(result.Vessels.FirstOrDefault(vessel => vessel.Name == name) ?? new(name, 0, 0, 0, 0))),
        ["vessels"] = result.Vessels.DistinctBy(vessel => vessel.Name).ToDictionary(vessel => vessel.Name, Air),
        ["devices"] = result.Devices.Select(device =>
            new Dictionary<string, object> { ["name"] = device.Name, ["volume_m3"] = device.VolumeM3, ["finding"] = device.Finding }),
        ["checks"] = result.Checks.Select(check => new Dictionary<string, object>
        {
            ["limit"] = check.Limit,
            ["subject"] = check.Subject,
            ["passed"] = check.Passed,
            ["chainage_m"] = check.ChainageM,
            [check.Limit == SurgeLimit.Emptying ? "value_m3" : "value_m"] = check.Value,
            [check.Limit == SurgeLimit.Emptying ? "bound_m3" : "bound_m"] = check.Bound,
            ["finding"] = check.Finding,
        }),
        ["warnings"] = result.Warnings.Select(warning => new { warning.Subject, Finding = warning.Finding.ToString() }),
        ["notes"] = result.Notes,
    };

    private static void Print(SurgeResult result, Terminal terminal)
    {
        MainEnvelope adjusted = result.Mains.MaxBy(main => Math.Abs(main.WaveSpeedAdjustment))!;
        int rigid = result.Mains.Count(main => main.Reaches == 0);
        terminal.Line($"Ran {result.DurationS:0.#} s in steps of {result.StepS * 1000:G3} ms. "
            + (Math.Abs(adjusted.WaveSpeedAdjustment) < 5e-4
                ? "No wave speed was adjusted."
                : $"Wave speeds were adjusted by {100 * result.MeanWaveSpeedAdjustment:0.0} % on average, "
                    + $"and by at most {100 * Math.Abs(adjusted.WaveSpeedAdjustment):0.0} % ({adjusted.Name}).")
            + (rigid > 0 ? $" Too short for a wave, and so rigid: {rigid} of {result.Mains.Count} pipes." : ""));
        IEnumerable<MainEnvelope> shown = result.Mains.Count <= MaxRows
            ? result.Mains
            : result.Mains.OrderByDescending(main => main.SwingM).Take(MaxRows);
        terminal.Table(
            [result.Mains.Count <= MaxRows ? "Main" : $"Pipe (widest {MaxRows} swings)",
                "Flow, l/s", "Wave, m/s", "Head at start, m", "Head at end, m", "Pressure, m"],
            shown.Select(main => (IReadOnlyList<string>)
            [
                main.Name, $"{main.FlowInitialM3PerS * 1000:0.0}", $"{main.WaveSpeedMPerS:0}",
                $"{main.HeadMinM[0]:0.0} to {main.HeadMaxM[0]:0.0}", $"{main.HeadMinM[^1]:0.0} to {main.HeadMaxM[^1]:0.0}",
                $"{main.PressureMinM:0.0} to {main.PressureMaxM:0.0}",
            ]));
        bool showsPassed = result.Mains.Count <= MaxRows;
        foreach (SurgeCheck check in result.Checks.Where(check => showsPassed || !check.Passed).OrderBy(check => check.Passed).Take(3 * MaxRows))
        {
            terminal.Line($"{(check.Passed ? "ok    " : "FAILED")} {check.Subject}: {check.Finding}.");
        }

        IReadOnlyList<SurgeWarning> warnings = result.Warnings;
        foreach ((string subject, Phrase finding) in warnings.Take(MaxRows))
        {
            bool namesItself = finding.ToString().StartsWith($"{subject}:", StringComparison.Ordinal);
            terminal.Line(namesItself ? $"WARN   {finding}." : $"WARN   {subject}: {finding}.");
        }

        foreach (Phrase note in result.Remarks.Except(warnings.Take(MaxRows).Select(warning => warning.Finding)))
        {
            terminal.Line($"Note: {note}.");
        }

        string warned = warnings.Count > 0 ? $" Warnings: {warnings.Count}." : "";
        terminal.Line(result.Passed
            ? $"All {result.Checks.Count} checks passed.{warned}"
            : $"{result.Checks.Count(check => !check.Passed)} of {result.Checks.Count} checks failed.{warned}");
    }

    private static Dictionary<string, double> Air(VesselSwing vessel) => new()
    {
        ["vessel_m3"] = vessel.VolumeM3,
        ["air_initial_m3"] = vessel.AirInitialM3,
        ["air_min_m3"] = vessel.AirMinM3,
        ["air_max_m3"] = vessel.AirMaxM3,
    };
}
