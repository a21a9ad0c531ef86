using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Bench;

/// <summary>The two ways in which a finding stands without failing the station: by the pipe, and by a waiver.</summary>
internal static class Waivers
{
    /// <summary>
    /// The verdict on a band that is out of reach. The pipe decides, unless the file asks for a band.
    /// </summary>
    public static Verdict OnBand(WaterSystem system, IEnumerable<Main> mains, bool keepsPipeLimits)
    {
        bool rated = mains.All(main => main.AllowablePressurePa is not null);
        return rated && keepsPipeLimits && !system.SurgeBandIsRequired ? Verdict.Warn : Verdict.Fail;
    }

    /// <summary>The sentence that explains that verdict.</summary>
    public static string WhyOnBand(WaterSystem system, IEnumerable<Main> mains, bool keepsPipeLimits) =>
        !keepsPipeLimits ? "The main leaves its limits."
        : mains.FirstOrDefault(main => main.AllowablePressurePa is null) is { } unrated
            ? $"Main {unrated.Name} has no allowable_pressure to judge that by."
        : system.SurgeBandIsRequired ? "The main stays inside its limits, but the file asks for this surge_band."
        : "The main stays inside its limits.";

    /// <summary>
    /// Each waived failure becomes a warning that names who waived it and why, so every report of the checks has the
    /// record. A waiver that meets no failure is a warning too.
    /// </summary>
    public static List<PlanCheck> Apply(IReadOnlyList<PlanCheck> checks, IReadOnlyList<CheckWaiver> waivers)
    {
        PlanCheck Judged(PlanCheck check) => waivers.FirstOrDefault(waiver => Meets(waiver, check)) is { } waiver
            ? check with
            {
                Verdict = Verdict.Warn,
                Finding = $"{check.Finding} Waived by {waiver.By}: {waiver.Why.TrimEnd('.')}.",
                Waiver = waiver,
            }
            : check;

        string failing = string.Join(", ", checks.Where(Fails).Select(check => check.Subject).Distinct());
        IEnumerable<PlanCheck> unused = waivers.Where(waiver => !checks.Any(check => Meets(waiver, check)))
            .Select(waiver => new PlanCheck(Verdict.Warn, "Waiver", $"No check named '{waiver.Check}' fails.",
                failing == "" ? "Remove the waiver." : $"Remove the waiver, or name one of: {failing}."));
        return [.. checks.Select(Judged), .. unused];
    }

    private static bool Fails(PlanCheck check) => check.Verdict == Verdict.Fail;

    private static bool Meets(CheckWaiver waiver, PlanCheck check) =>
        Fails(check) && Spelling.Fold(waiver.Check) == Spelling.Fold(check.Subject);
}
