using PumpController.Design;
using PumpController.Design.Surge;

namespace PumpController.Reports;

/// <summary>Reports a transient: its checks, each main's envelope against its limits, and what happened through time.</summary>
public static class SurgeReport
{
    private const int MaxEnvelopes = 6;
    private const int MaxChecks = 30;
    private const int MaxLines = 8;

    /// <param name="sizing">What sizing found, if this run is its proof. Any further lines are listed under the first.</param>
    public static string Write(string name, SurgeEvent surgeEvent, SurgeResult result, Language language, string? sizing = null)
    {
        var report = new Report(name, language, language.Pick("Water hammer: ", "Coup de bélier : ") + Describe(surgeEvent, language));
        AddConclusion(report, result, language);
        if (sizing?.Split('\n') is [var finding, .. var advice])
        {
            report.Paragraph(finding.TrimEnd('.') + ".").Bullets(advice);
        }

        AddChecks(report, result, surgeEvent, language);
        report.Heading(language.Pick("Envelopes", "Enveloppes"));
        Dictionary<string, double> clearances = result.Checks.GroupBy(check => check.Subject).ToDictionary(group => group.Key, group => group.Min(Clearance));
        IEnumerable<MainEnvelope> nearestLimits = result.Mains.OrderBy(main => clearances[main.Name]).Take(MaxEnvelopes);
        foreach (MainEnvelope main in result.Mains.Count <= MaxEnvelopes ? result.Mains : nearestLimits)
        {
            report.Chart(Envelope(main, language));
        }

        report.Heading(language.Pick("Through time", "Évolution dans le temps"));
        foreach (IGrouping<Traced, SurgeTrace> traces in result.Traces.GroupBy(trace => trace.Quantity).OrderBy(group => group.Key))
        {
            foreach (SurgeTrace[] lines in traces.Chunk(MaxLines))
            {
                report.Chart(History(traces.Key, lines, result, language));
            }
        }

        AddModel(report, result, language);
        return report.ToHtml();
    }

    /// <summary>A main's highest and lowest heads over its profile, between the heads at which it would burst and boil.</summary>
    public static Chart Envelope(MainEnvelope main, Language language)
    {
        IEnumerable<(double, double)> Along(IEnumerable<double> headsM, double plusM = 0) =>
            main.ChainageM.Zip(headsM, (chainageM, headM) => (chainageM, headM + plusM));
        string caption = language.Pick("Envelope of pipe ", "Enveloppe de la conduite ") + main.Name;
        Chart chart = new Chart(caption, language.Pick("Chainage, m", "Abscisse, m"), language.Pick("Head above datum, m", "Cote piézométrique, m"))
            .Band("", main.ChainageM.Zip(main.HeadMinM, main.HeadMaxM), Ink.Sky)
            .Line(language.Pick("Highest", "Maximum"), Along(main.HeadMaxM), Ink.Orange)
            .Line(language.Pick("Lowest", "Minimum"), Along(main.HeadMinM), Ink.Blue)
            .Line(language.Pick("Steady", "Régime initial"), Along(main.HeadInitialM), Ink.Green, dashed: true)
            .Line(language.Pick("Pipe", "Conduite"), Along(main.LevelM), Ink.Black)
            .Line(language.Pick("Vapour pressure", "Pression de vapeur"), Along(main.LevelM, main.VapourGaugeM), Ink.Purple, dashed: true);
        if (main.MinGaugeM is { } leastM)
        {
            chart.Line(language.Pick("Least allowed", "Minimum admis"), Along(main.LevelM, leastM), Ink.Grey, dashed: true);
        }

        return main.AllowableGaugeM is { } allowableM
            ? chart.Line(language.Pick("Allowable", "Admissible"), Along(main.LevelM, allowableM), Ink.Red, dashed: true) : chart;
    }

    /// <summary>Every trace, a column each, in SI.</summary>
    public static string TraceCsv(SurgeResult result, Language language) => CsvExport.Write(
        result.Traces.Select(trace =>
            trace.Place + trace.Quantity switch { Traced.HeadM => "_head_m", Traced.FlowM3PerS => "_flow_m3s", Traced.Speed => "_speed", _ => "_air_m3" })
            .Prepend("time_s"),
        result.TimesS.Select((timeS, row) => (IReadOnlyList<Cell>)[timeS, .. result.Traces.Select(trace => (Cell)trace.Values[row])]),
        language);

    private static void AddConclusion(Report report, SurgeResult result, Language language)
    {
        int failed = result.Checks.Count(check => !check.Passed);
        string conclusion = result.Passed
            ? language.Pick("Every pipe stays within the limits that were checked.", "Toutes les conduites restent dans les limites vérifiées.")
            : language.Say($"{failed} of {result.Checks.Count} checks failed.", $"Vérifications non satisfaites : {failed} sur {result.Checks.Count}.");
        string doubt = result.IsSettled ? "" : language.Pick(
            " The peaks are not settled: see the model's notes.", " Les pointes ne sont pas établies : voir les notes du modèle.");
        report.Banner(!result.Passed ? Verdict.Fail : result.IsSettled ? Verdict.Pass : Verdict.Warn, conclusion + doubt);
    }

    // A network has thousands, so only the worst are shown.
    private static void AddChecks(Report report, SurgeResult result, SurgeEvent surgeEvent, Language language)
    {
        report.Heading(language.Pick("Checks", "Vérifications"));
        int shown = result.Mains.Count > MaxEnvelopes ? Math.Clamp(result.Checks.Count(check => !check.Passed), MaxEnvelopes, MaxChecks) : MaxChecks;
        foreach (SurgeCheck check in result.Checks.OrderBy(check => check.Passed).ThenBy(Clearance).Take(shown))
        {
            string subject = check.Limit is SurgeLimit.Emptying or SurgeLimit.Slam
                ? language.Say(result.Title(check.Subject))
                : language.Pick("Pipe ", "Conduite ") + check.Subject;
            string remedy = check.Passed ? ""
                : check.FailsBeforeEvent ? language.Pick("Check the levels of the model.", "Vérifier les cotes du modèle.")
                : Remedy(check.Limit, surgeEvent, language);
            report.Check(check.Passed ? Verdict.Pass : Verdict.Fail, subject + language.Pick(":", " :"), language.Say(check.Wording) + ".", remedy);
        }

        foreach (SurgeWarning warning in result.Warnings.Take(MaxEnvelopes))
        {
            report.Check(Verdict.Warn, language.Say(result.Title(warning.Subject)) + language.Pick(":", " :"), language.Say(warning.Finding) + ".", "");
        }

        if (result.Checks.Count > shown)
        {
            report.Paragraph(language.Say(
                $"These are the worst {shown} of {result.Checks.Count}; --json lists all.",
                $"Ce sont les {shown} pires sur {result.Checks.Count} ; --json les donne toutes."));
        }
    }

    private static double Clearance(SurgeCheck check) => (check.Passed ? 1 : -1) * Math.Abs(check.Value - check.Bound);

    private static Chart History(Traced quantity, IEnumerable<SurgeTrace> traces, SurgeResult result, Language language)
    {
        (string title, string unit, double scale) = quantity switch
        {
            Traced.HeadM => (language.Pick("Head", "Cote piézométrique"), "m", 1),
            Traced.FlowM3PerS => (language.Pick("Flow", "Débit"), "l/s", 1000),
            Traced.Speed => (language.Pick("Pump speed", "Vitesse des pompes"), "%", 100),
            _ => (language.Pick("Air", "Volume d'air"), "m³", 1),
        };
        string caption = quantity > Traced.FlowM3PerS
            ? title
            : title + language.Pick(" (a main's is at its far end)", " (pour une conduite, à son extrémité aval)");
        return traces.Aggregate(
            new Chart(caption, language.Pick("Time, s", "Temps, s"), $"{title}, {unit}") { Height = 280 },
            (chart, trace) => chart.Line(language.Say(result.Title(trace.Place)), result.TimesS.Zip(trace.Values, (timeS, value) => (timeS, scale * value))));
    }

    private static void AddModel(Report report, SurgeResult result, Language language)
    {
        report.Heading(language.Pick("The model", "Le modèle")).Paragraph(language.Say(
            $"The method of characteristics, from the steady state, for {result.DurationS:0.#} s in steps of {result.StepS * 1000:0.###} ms.",
            $"Méthode des caractéristiques depuis le régime permanent, sur {result.DurationS:0.#} s, au pas de {result.StepS * 1000:0.###} ms."));
        report.Bullets(result.Remarks.Select(remark => language.Say(remark) + "."));
        report.Table(
            language.Pick("Pipes (one with no reaches is a rigid column)", "Conduites (sans tronçon : colonne rigide)"),
            language.Pick(
                "Pipe|Flow, l/s|Wave speed, m/s|Adjusted, %|Reaches|Lowest pressure, m|Highest pressure, m",
                "Conduite|Débit, l/s|Célérité, m/s|Ajustement, %|Tronçons|Pression min., m|Pression max., m").Split('|'),
            result.Mains.Select(main => (IReadOnlyList<Cell>)
            [
                main.Name, Cell.Number(1000 * main.FlowInitialM3PerS, 1), Cell.Number(main.WaveSpeedMPerS, 0), Cell.Number(100 * main.WaveSpeedAdjustment, 1),
                Cell.Number(main.Reaches, 0), Cell.Number(main.PressureMinM, 1), Cell.Number(main.PressureMaxM, 1),
            ]));
    }

    private static string Describe(SurgeEvent surgeEvent, Language language) => surgeEvent switch
    {
        SurgeEvent.Trip => language.Pick("the power fails at full duty", "coupure de courant à plein débit"),
        SurgeEvent.Start => language.Pick("the pumps start with their valves open", "démarrage vanne ouverte"),
        SurgeEvent.Close => language.Pick("a valve closes", "fermeture de vanne"),
        SurgeEvent.Burst => language.Pick("a pipe bursts", "rupture de conduite"),
        _ => language.Pick("no event", "aucun événement"),
    };

    private static string Remedy(SurgeLimit limit, SurgeEvent surgeEvent, Language language) => (limit, surgeEvent) switch
    {
        (SurgeLimit.Emptying, _) => language.Pick("Make it larger.", "Augmenter son volume."),
        (SurgeLimit.Slam, _) => language.Pick("Fit a check valve that shuts sooner.", "Prévoir un clapet à fermeture plus rapide."),
        (_, SurgeEvent.Close) => language.Pick("Close the valve more slowly.", "Fermer la vanne plus lentement."),
        (not SurgeLimit.AllowablePressure, SurgeEvent.Burst) => language.Pick("Fit air valves there.", "Prévoir des ventouses à cet endroit."),
        (_, SurgeEvent.Start) => language.Pick("Start against a shut valve, or on a ramp.", "Démarrer vanne fermée, ou sur une rampe."),
        (SurgeLimit.AllowablePressure, _) =>
            language.Pick("Fit an air vessel or a relief valve, or use a stronger pipe.", "Prévoir un anti-bélier, une soupape ou une classe supérieure."),
        _ => language.Pick("Fit an air vessel, a flywheel, a feed tank or air valves.",
            "Prévoir un anti-bélier, un volant, un réservoir d'appoint ou des ventouses."),
    };
}
