namespace PumpController.Design.Surge;

/// <summary>Judges a sizing's trials: every check must pass, and each pressure by its margin.</summary>
internal sealed class Clearance
{
    private readonly Dictionary<(string, SurgeLimit), double> _marginM;

    public Clearance(Systems.WaterSystem system, SizingOptions options)
    {
        Proof = options.Run with { At = [], OverS = null, Stroke = null, DelayS = 0, Progress = null };
        Trial = Proof with { RefineIfParted = false };
        Steady = SurgeStudy.Run(system, SurgeEvent.None, Trial with { DurationS = 1e-6 });
        _marginM = Steady.Checks.Where(check => check.Limit != SurgeLimit.Emptying)
            .ToDictionary(check => (check.Subject, check.Limit), check => Math.Min(options.MarginM, Math.Abs(check.Value - check.Bound) / 2));
    }

    /// <summary>How the search runs its many trials.</summary>
    public SurgeOptions Trial { get; }

    /// <summary>How its answer is run: as the user will run it, with finer steps if anything slams.</summary>
    public SurgeOptions Proof { get; }

    /// <summary>The state before the event. If that fails a check, no protection can help.</summary>
    public SurgeResult Steady { get; }

    public bool AreKept(SurgeResult result) => result.Checks.All(IsKept);

    /// <summary>What a result that is not acceptable fails on.</summary>
    public Phrase Breach(SurgeResult result)
    {
        if (result.Checks.OrderBy(check => check.Passed).FirstOrDefault(check => !IsKept(check)) is not { } check)
        {
            return Phrase.Of("the result changes with the time step", "le résultat varie avec le pas de temps");
        }

        Phrase subject = result.Title(check.Subject);
        var where = new Phrase($"in {subject}, {check.Wording}", $"dans {subject}, {check.Wording}");
        return check.Passed
            ? new($"{where}, but not by the margin of {MarginM(check):0.#} m", $"{where}, mais sans la marge de {MarginM(check):0.#} m")
            : where;
    }

    // A slam is cured by a quicker check valve, and by no size of vessel.
    private bool IsKept(SurgeCheck check) =>
        check.Limit == SurgeLimit.Slam || check.Passed && Math.Abs(check.Value - check.Bound) >= MarginM(check);

    private double MarginM(SurgeCheck check) => _marginM.GetValueOrDefault((check.Subject, check.Limit));
}
