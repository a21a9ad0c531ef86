using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Reports;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>The report that the parties sign.</summary>
internal sealed class AcceptanceReport(Commissioned result, Language language)
{
    private readonly Report _report = new(language.Pick($"Acceptance report: {result.Design.Name}", $"Procès-verbal de réception : {result.Design.Name}"),
        language, result.Design.System.Name);

    private StationSite Built => result.Found.Site;

    private string FlowTitle => language.Pick("Flow (l/s)", "Débit (l/s)");

    private string Designed => language.Pick("Designed", "Étude");

    private string AsBuilt => language.Pick("As built", "Réel");

    private string Measured => language.Pick("Measured", "Mesuré");

    public static Phrase Conclusion(Commissioned result)
    {
        int failed = result.Book.Findings.Count(finding => finding.Verdict == Verdict.Fail);
        int remarks = result.Book.Findings.Count(finding => finding.Verdict == Verdict.Warn);
        return failed > 0
            ? Phrases.Say($"Not accepted. Checks failed: {failed} of {result.Book.Findings.Count}.",
                $"Réception refusée. Contrôles en échec : {failed} sur {result.Book.Findings.Count}.")
            : Phrases.Say($"Fit for acceptance. Checks made: {result.Book.Findings.Count}; with a remark: {remarks}.",
                $"Apte à la réception. Contrôles effectués : {result.Book.Findings.Count} ; avec remarque : {remarks}.");
    }

    public string ToHtml()
    {
        Summary();
        _report.Heading(language.Pick("Measured against designed", "Mesures et étude"))
            .Table(language.Pick("The station as built", "La station réelle"), EstimateLine.Headings(language),
                EstimateLine.Of(result.Found).Select(line => line.Cells(language).Select(text => (Cell)text).ToArray()))
            .Paragraph(language.Pick(
                "What the data could not tell keeps its cautious value. Wave speed and bore take the main's length as drawn. Flow and head loss are at the system file's tank levels.",
                "Ce que les mesures ne donnent pas garde sa valeur prudente. La célérité et le diamètre supposent la longueur de l’étude. Débit et perte de charge sont aux niveaux du fichier."));
        if (result.Design.Station is not null && result.Book.Points.Any(point => point.Pumps.Count > 0))
        {
            List<GroupDuty> groups = [.. result.Design.Hydraulics!.Groups];
            groups.ForEach(Pumps);
            Friction();
            groups.ForEach(Valve);
            Response();
            Cycles();
        }

        _report.Heading(language.Pick("Checks", "Contrôles"));
        foreach (IGrouping<Stage, Finding> stage in result.Book.Findings.GroupBy(finding => finding.Stage).OrderBy(stage => stage.Key))
        {
            _report.Subheading(Procedure.Title(stage.Key).Text(language));
            stage.ToList().ForEach(Check);
        }

        Settings();
        return _report.Heading("Signatures")
            .Signatures(language.Pick("Commissioning technician", "Technicien de mise en service"),
                language.Pick("Contractor", "Entreprise"), language.Pick("Owner", "Maître d’ouvrage")).ToHtml();
    }

    private static IEnumerable<double> Flows(double mostM3PerS) => Enumerable.Range(0, 61).Select(i => mostM3PerS * i / 60);

    private static IEnumerable<(double X, double Y)> Series(IEnumerable<Reading> samples) => samples.Select(sample => (sample.TimeS, sample.Value));

    private void Check(Finding finding) => _report.Check(finding.Verdict, finding.Subject.Text(language), finding.Text.Text(language), finding.Remedy.Text(language));

    private void Summary()
    {
        if (result.Options.Rehearsal)
        {
            _report.Banner(Verdict.Warn, language.Pick("Rehearsal on a simulated plant. Nothing here was measured in the field.",
                "Répétition sur une station simulée. Rien ici n’a été mesuré sur le terrain."));
        }

        _report.Banner(result.Accepted ? Verdict.Pass : Verdict.Fail, Conclusion(result).Text(language)).Table(
            "Identification", [language.Pick("Ended (UTC)", "Fin (UTC)"), language.Pick("Firmware", "Micrologiciel"),
                language.Pick("Hash of the settings in force", "Empreinte des réglages en vigueur")],
            [[result.Options.Rehearsal ? "–" : result.Ended.ToString("yyyy-MM-dd HH:mm", System.Globalization.CultureInfo.InvariantCulture),
                result.Firmware, $"{result.SettingsHash:x8}"]]);
        result.Book.Findings.Where(finding => finding.Verdict != Verdict.Pass).OrderByDescending(finding => finding.Verdict).ToList().ForEach(Check);
    }

    private static string Of(GroupDuty pumps) => pumps.Name == "" ? "" : $", {pumps.Name}";

    private void Pumps(GroupDuty drawn)
    {
        (PumpCurve catalogue, PumpCurve built) = (drawn.Curve, Built.Station!.Groups[drawn.Index].Pumps.Curve);
        PumpDuty[] duties = [.. PumpFit.Duties(Built, drawn.Index, result.Book.Points)];
        double tolerance = result.Options.Tolerance;
        static string Who(PumpDuty duty) => string.Join(" + ", duty.Point.Pumps.Select(Words.PumpName));
        Chart chart = new Chart(language.Pick("Each pump's head at rated speed", "Hauteur de chaque pompe à vitesse nominale") + Of(drawn),
            FlowTitle, language.Pick("Head (m)", "Hauteur (m)"))
            .Band(language.Pick("Tolerance on head", "Tolérance en hauteur"), Flows(catalogue.MaxFlowM3PerS)
                .Select(flow => (flow * 1000, (1 - tolerance) * catalogue.HeadM(flow), (1 + tolerance) * catalogue.HeadM(flow))), Ink.Grey)
            .Line("Catalogue", Flows(catalogue.MaxFlowM3PerS).Select(flow => (flow * 1000, catalogue.HeadM(flow))), Ink.Black, dashed: true)
            .Line(AsBuilt, Flows(built.MaxFlowM3PerS).Select(flow => (flow * 1000, built.HeadM(flow))), Ink.Blue);
        foreach ((int index, IGrouping<string, PumpDuty> group) in duties.GroupBy(Who).Index())
        {
            chart.Points(group.Key, group.Select(duty => (duty.FlowM3PerS * 1000, duty.HeadM)), Ink.Orange + index % 5);
        }

        _report.Chart(chart).Table(language.Pick("Pump tests", "Essais des pompes") + Of(drawn),
            [language.Pick("Pumps", "Pompes"), language.Pick("Flow of each (l/s)", "Débit unitaire (l/s)"),
                language.Pick("Head (m)", "Hauteur (m)"), "Catalogue (m)", language.Pick("Difference (%)", "Écart (%)")],
            duties.Select(duty => new[]
            {
                Who(duty), Cell.Number(duty.FlowM3PerS * 1000, 1), Cell.Number(duty.HeadM, 1), Cell.Number(catalogue.HeadM(duty.FlowM3PerS), 1),
                Cell.Number(100 * (duty.HeadM / catalogue.HeadM(duty.FlowM3PerS) - 1), 1),
            }));
    }

    private void Friction()
    {
        double mostM3PerS = 1.1 * Math.Max(Built.Hydraulics!.DutyFlowM3PerS, result.Design.Hydraulics!.DutyFlowM3PerS);
        IEnumerable<(double, double)> Curve(PumpingHydraulics hydraulics) =>
            Flows(mostM3PerS).Select(flow => (flow * 1000, hydraulics.SystemHeadM(flow) - hydraulics.StaticHeadM));
        if (result.Found.HeadLossM.Measured)
        {
            _report.Chart(new Chart(language.Pick("The main's head loss", "Perte de charge de la conduite"), FlowTitle, language.Pick("Loss (m)", "Perte (m)"))
                .Line(Designed, Curve(result.Design.Hydraulics), Ink.Black, dashed: true).Line(AsBuilt, Curve(Built.Hydraulics), Ink.Blue)
                .Points(Measured, MainFit.Rises(result.Book.Points).Select(rise => (rise.Point.FlowM3PerS!.Value * 1000, rise.RiseM)), Ink.Orange));
        }
    }

    private void Valve(GroupDuty pumps)
    {
        if (pumps.Group.Valve is not { } drawn || result.Found.Groups[pumps.Index].ValveLoss is not { Measured: true })
        {
            return;
        }

        // Kv is the flow in m³/h that loses one bar.
        double barM = Built.System.Water.HeadM(1e5);
        double Kv(double flowM3PerS, double lossM) => 3600 * flowM3PerS * Math.Sqrt(barM / lossM);
        double KvAt(Valve valve, double travel) => Kv(Physics.CircleAreaM2(valve.BoreM), PumpFit.LossOn(valve, travel, valve.BoreM) * Physics.VelocityHeadM(1));
        IEnumerable<(double, double)> Curve(Valve valve) => Enumerable.Range(1, 35).Select(i => i / 50.0).Select(travel => (100 * travel, KvAt(valve, travel)));
        IEnumerable<(double, double)> measured = PumpFit.OfGroup(Built, pumps.Index, result.Book.Points)
            .Where(point => point is { Pumps.Count: 1, Open: false, FlowM3PerS: > 0, ValveTravel: < 0.7 } && point.PumpHeadM - point.MainHeadM > 0.5)
            .Select(point => (100 * point.ValveTravel!.Value, Kv(point.FlowM3PerS!.Value, (point.PumpHeadM - point.MainHeadM)!.Value)));
        _report.Chart(
            new Chart(language.Pick("The valves' characteristic", "Caractéristique des vannes") + Of(pumps),
                language.Pick("Travel (%)", "Ouverture (%)"), "Kv (m³/h)")
            .Line(Designed, Curve(drawn), Ink.Black, dashed: true).Line(AsBuilt,
                Curve(Built.Station!.Groups[pumps.Index].Valve!), Ink.Blue)
            .Points(Measured, measured, Ink.Orange));
    }

    private Chart HeadChart(string english, string french) =>
        new(language.Pick(english, french), language.Pick("Time (s)", "Temps (s)"), language.Pick("Head above datum (m)", "Cote piézométrique (m)"));

    private void Response()
    {
        if (result.Found.Response is { } fit)
        {
            _report.Chart(HeadChart("The main's response to a small change of flow", "Réponse de la conduite à un petit changement de débit")
                    .Line(Measured, Series(result.Book.Response!.HeadM), Ink.Orange)
                    .Line(Designed, Series(fit.Designed), Ink.Black, dashed: true).Line(AsBuilt, Series(fit.Fitted), Ink.Blue))
                .Paragraph(language.Say($"The fit leaves {fit.MisfitM:0.000} m (root mean square) over {fit.Fitted.Count} unfiltered samples.",
                    $"L’ajustement laisse {fit.MisfitM:0.000} m (moyenne quadratique) sur {fit.Fitted.Count} échantillons non filtrés."));
        }
    }

    private void Cycles()
    {
        if ((result.Book.LastCycle ?? result.Book.FirstCycle) is not { } last)
        {
            return;
        }

        Chart chart = HeadChart("A full start and stop", "Démarrage et arrêt complets")
            .Band(language.Pick("Allowed by the last settings", "Admis par les derniers réglages"), [(0, last.BandLowM, last.BandHighM),
                (Math.Max(last.HeadM[^1].TimeS, result.Book.FirstCycle?.HeadM[^1].TimeS ?? 0), last.BandLowM, last.BandHighM)], Ink.Green);
        chart = result.Book.FirstCycle is { } first
            ? chart.Line(language.Pick("Earlier settings", "Réglages précédents"), Series(first.HeadM), Ink.Orange)
            : chart;
        _report.Chart(result.Book.LastCycle is null ? chart : chart.Line(language.Pick("New settings", "Nouveaux réglages"), Series(last.HeadM), Ink.Blue));
    }

    private void Settings()
    {
        if (result.Changes.Count > 0)
        {
            _report.Heading(language.Pick("Settings that differ from the design's", "Réglages différents de ceux de l’étude"))
                .Table(language.Pick("Changed settings", "Réglages modifiés"), [language.Pick("Setting", "Réglage"), Designed, AsBuilt],
                    result.Changes.Select(change => Difference.Cells(change).Select(text => (Cell)text).ToArray()));
        }
    }
}
