using PumpController.Design.Surge;

namespace PumpController.Design.Studies;

/// <summary>Turns a transient's checks and warnings into a study's, so that every command judges it alike.</summary>
internal static class SurgeVerdict
{
    public const string TripRule = "surge_trip";

    public static Phrase AfterPowerCut { get; } = Phrase.Of("After a power cut", "Après une coupure de courant");

    private static Phrase Suction { get; } = Phrase.Of(
        "Below atmospheric pressure, joints draw in ground water: check that the pipe stands it, or add protection.",
        "En dépression, les joints aspirent l’eau du sol : vérifier la tenue de la conduite, ou renforcer la protection.");

    private static Phrase QuickerValve { get; } = Phrase.Of(
        "Fit a check valve that shuts sooner, such as a nozzle check valve.",
        "Prévoir un clapet à fermeture plus rapide, tel qu’un clapet à tuyère.");

    private static Phrase LowerPipe { get; } = Phrase.Of(
        "Check the levels, and lower the pipe or raise the head there.",
        "Vérifier les cotes, puis abaisser la conduite ou relever la charge à cet endroit.");

    /// <param name="ifBroken">The verdict on a limit that is passed.</param>
    /// <param name="remedy">For such a limit, unless it has a remedy of its own.</param>
    public static IEnumerable<Check> Of(SurgeResult result, Water water, string rule, Phrase when, Verdict ifBroken, Phrase? remedy)
    {
        foreach (SurgeCheck check in result.Checks)
        {
            (string suffix, Phrase what) = Describe(check, water);
            (Verdict verdict, Phrase? cure) = check switch
            {
                { DrawsInGroundWater: true } => (Verdict.Warn, Suction),
                { Passed: true } => (Verdict.Pass, null),
                { Limit: SurgeLimit.Slam } => (ifBroken, QuickerValve),
                { FailsBeforeEvent: true } => (ifBroken, LowerPipe),
                _ => (ifBroken, remedy),
            };
            yield return new(verdict, $"{rule}_{suffix}", check.Subject, new($"{when}, {what}.", $"{when}, {what}."), cure);
        }

        foreach ((string subject, Phrase doubt) in result.Doubts)
        {
            yield return new(Verdict.Warn, $"{rule}_doubt", subject, new($"{when}, {doubt}.", $"{when}, {doubt}."), null);
        }
    }

    private static (string Suffix, Phrase What) Describe(SurgeCheck check, Water water)
    {
        (double atM, double valueBar, double boundBar) =
            (check.ChainageM, water.PressurePa(check.Value) / 1e5, water.PressurePa(check.Bound) / 1e5);
        return (check.Limit, check.Passed) switch
        {
            _ when check.FailsBeforeEvent => ("low", check.Wording),
            (SurgeLimit.Slam, _) => ("slam", check.Wording),
            (SurgeLimit.AllowablePressure, bool holds) => ("high", new Phrase(
                $"the pressure reaches {valueBar:0.0} bar at chainage {atM:0} m, {(holds ? "within" : "above")} the pipe's rating of {boundBar:0.#} bar",
                $"la pression atteint {valueBar:0.0} bar à l’abscisse {atM:0} m, {(holds ? "sous" : "au-dessus de")} la limite de {boundBar:0.#} bar de la conduite")),
            (SurgeLimit.Emptying, bool holds) => ("reserve", new(
                $"the vessel or tank {(holds ? "keeps some water" : "runs dry")}: {check.Value:0.###} m³ of its {check.Bound:0.###} m³ is air",
                $"le réservoir {(holds ? "garde de l’eau" : "se vide")} : l’air occupe {check.Value:0.###} m³ sur {check.Bound:0.###} m³")),
            (SurgeLimit.VapourPressure, false) => ("low", new(
                $"the pressure falls to vapour pressure near chainage {atM:0} m, and the column separates",
                $"la pression tombe à la tension de vapeur vers l’abscisse {atM:0} m, et la veine se rompt")),
            _ => ("low", new(
                $"the lowest pressure is {check.Value:0.0} m, at chainage {atM:0} m; the limit is {check.Bound:0.0} m",
                $"la pression la plus basse est de {check.Value:0.0} m, à l’abscisse {atM:0} m ; la limite est de {check.Bound:0.0} m")),
        };
    }
}
