namespace PumpController.Design.Surge;

/// <summary>Runs an event again at finer steps while its peaks still move, and allows for what doubt is left.</summary>
/// <remarks>
/// Collapsing cavities and slamming valves make brief pulses, which a grid blunts. Their error falls as the square root of the step,
/// so the change between two grids tells how much of it the finer one still has (Richardson's extrapolation).
/// </remarks>
internal static class Refinement
{
    // Of the widest swing.
    private const double SettledShare = 0.03;

    private const int MostRounds = 2;

    // No finer step would make a cavity of this size go away.
    private const double ClearCavityM3 = 1e-4;

    // A few seconds.
    private const double MostWork = 1.5e9;

    /// <param name="run">Makes one run, which is unsettled if anything in it slammed.</param>
    public static SurgeResult Run(Func<SurgeOptions, SurgeResult> run, SurgeOptions options)
    {
        SurgeResult result = run(options);
        bool mayRefine = options is { RefineIfParted: true, MaxStepS: null };
        mayRefine &= !(options.SkipsRefiningIfFailed && result.Mains.Any(main => main.CavityMaxM3.Max() > ClearCavityM3));
        int rounds = 0;
        for (; mayRefine && !result.IsSettled && rounds < MostRounds && Division(result) is > 1 and int parts; rounds++)
        {
            result = Compared(run(options with { MaxStepS = result.StepS / parts }), result);
        }

        Phrase why = rounds == 0 ? Untried(result) : StillMoving(result);
        return result.IsSettled ? result : result.WithDoubt(
            result.Mains.MaxBy(main => (main.PeakDoubtM, main.SwingM))!.Name,
            new($"the peaks are not settled: {why}", $"les pointes ne sont pas établies : {why}"));
    }

    // Into how many parts the step can be cut in the time allowed.
    private static int Division(SurgeResult result) =>
        Array.Find([4, 2, 1], parts => Recorder.Work(parts * result.DurationS / result.StepS, result.Mains.Select(main => parts * main.Reaches)) <= MostWork);

    private static SurgeResult Compared(SurgeResult fine, SurgeResult coarse)
    {
        double leftPerChange = 1 / (Math.Sqrt(coarse.StepS / fine.StepS) - 1);
        MainEnvelope[] mains =
            [.. fine.Mains.Zip(coarse.Mains, (main, before) => main with { PeakDoubtM = leftPerChange * Math.Abs(main.PressureMaxM - before.PressureMaxM) })];
        return fine with
        {
            Mains = mains,
            Checks = [.. mains.SelectMany(EnvelopeChecks.Of), .. fine.Checks.Where(check => check.Limit is SurgeLimit.Emptying or SurgeLimit.Slam)],
            IsSettled = mains.Max(main => main.PeakDoubtM) <= SettledShare * mains.Max(main => main.SwingM),
        };
    }

    private static Phrase Untried(SurgeResult result)
    {
        double finerMs = 1000 * result.StepS / 4;
        return new(
            $"the water parts or a valve slams, and no finer step was tried. Compare a run at {finerMs:G2} ms",
            $"la veine se rompt ou un clapet claque, et aucun pas plus fin n’a été essayé. Comparer un calcul à {finerMs:G2} ms");
    }

    private static Phrase StillMoving(SurgeResult result)
    {
        (string name, double doubtM) = result.Mains.Select(main => (main.Name, main.PeakDoubtM)).MaxBy(main => main.PeakDoubtM);
        return new(
            $"they still move with the step, and that in {name} may be {doubtM:0.0} m higher than computed. The check of allowable pressure adds this",
            $"elles varient encore avec le pas, et celle de {name} peut dépasser le calcul de {doubtM:0.0} m. La vérification en tient compte");
    }
}
