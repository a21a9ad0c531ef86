using PumpController.Design;
using PumpController.Design.Networks;

namespace PumpController.Reports;

/// <summary>The report of a network's run: warnings, maps, plots and tables.</summary>
public sealed class NetworkReport(NetworkResult result, Language language)
{
    private const int MostWarnings = 60, MostLines = 7, MostRows = 2000;

    private readonly NetworkTables _tables = new(result, language);
    private readonly int[] _junctions = [.. result.Network.Nodes.Index().Where(item => item.Item is JunctionNode).Select(item => item.Index)];

    private Network Network => result.Network;

    public Report Build(string fileName)
    {
        var report = new Report(Network.Title.Split('\n')[0] is { Length: > 0 } title ? title : fileName, language, $"{fileName} — {_tables.Summary}");
        report.Banner(!result.Acceptable ? Verdict.Fail : result.Warnings.Count > 0 ? Verdict.Warn : Verdict.Pass, _tables.Conclusion);
        foreach (NetworkWarning warning in result.Warnings.OrderByDescending(warning => warning.IsFailure).Take(MostWarnings))
        {
            report.Check(warning.IsFailure ? Verdict.Fail : Verdict.Warn, warning.Element, language.Pick(warning.Message, InFrench(warning)) + ".");
        }

        if (result.Warnings.Count - MostWarnings is > 0 and int more)
        {
            report.Paragraph(language.Say($"And {more} more, which --json lists.", $"Et {more} autres, que --json énumère."));
        }

        if (result.States.Count == 0)
        {
            return report;
        }

        AddMaps(report.Heading(language.Pick("Maps", "Cartes")));
        AddPlots(report.Heading(language.Pick("Plots", "Courbes")));
        report.Heading(language.Pick("Tables", "Tableaux"));
        foreach (NetworkTable table in new[] { _tables.Energy(), _tables.Nodes(), _tables.Links() }.Where(table => table.Rows.Count > 0))
        {
            string cut = table.Rows.Count > MostRows
                ? language.Say($" (the first {MostRows}; --csv gives all)", $" (les {MostRows} premiers ; --csv donne tout)")
                : "";
            report.Table(table.Caption + cut, table.Headings, table.Rows.Take(MostRows));
        }

        return report;
    }

    private static string InFrench(NetworkWarning warning) => $"à {NetworkWarning.Clock(warning.TimeS)} : " + warning.Kind switch
    {
        WarningKind.NotConverged => "le calcul n'a pas convergé",
        WarningKind.Disconnected => "nœud isolé de toute source",
        WarningKind.Starved => "les vannes ne laissent pas passer toute la demande",
        WarningKind.NegativePressure or WarningKind.Suction => $"pression négative, jusqu'à {Language.French.Number(-warning.Worst)} m",
        WarningKind.DemandReduced => "demande réduite faute de pression",
        WarningKind.PumpCannotLift => "la pompe ne peut pas refouler",
        WarningKind.PumpCannotStart => "la pompe ne peut pas ouvrir son clapet au démarrage",
        WarningKind.PumpBeyondCurve => "la pompe fonctionne hors de sa courbe",
        WarningKind.FlowNotReached or WarningKind.PressureNotReached => "la vanne n'atteint pas sa consigne",
        WarningKind.TankEmpty => "réservoir vide",
        WarningKind.TankOverdrawn => $"le réservoir a fourni {Language.French.Number(warning.Worst)} m³ de plus qu'il ne contenait, comme dans EPANET",
        _ => "le réservoir déborde",
    };

    private double PressureM(NetworkState state, int node) => state.HeadM[node] - Network.Nodes[node].ElevationM;

    private void AddMaps(Report report)
    {
        var map = new NetworkMap(result, language);
        double?[] AtJunctions(Func<int, double> value) => [.. Network.Nodes.Select((node, i) => node is JunctionNode ? value(i) : (double?)null)];
        void Add(string title, double?[] values, bool ofLinks = false) =>
            report.Figure(map.Draw(title, values, ofLinks),
                title + (map.IsSchematic ? language.Pick(". A schematic: the file has no coordinates", ". Schéma : le fichier n'a pas de coordonnées") : ""));

        Add(language.Pick("Lowest pressure (m)", "Pression minimale (m)"), AtJunctions(i => result.States.Min(state => PressureM(state, i))));
        Add(
            language.Pick("Highest velocity (m/s)", "Vitesse maximale (m/s)"),
            [.. Network.Links.Select((link, k) => NetworkTables.VelocityMPerS(link, result.States.Max(state => Math.Abs(state.FlowM3PerS[k]))))],
            ofLinks: true);
        if (result.States is [_, .., { NodeQuality.Count: > 0 } last])
        {
            Add(_tables.QualityTitle + language.Pick(" at the end", " à la fin"), AtJunctions(i => last.NodeQuality[i]));
        }
    }

    private void AddPlots(Report report)
    {
        string pressure = language.Pick("Pressure (m)", "Pression (m)"), flow = language.Pick("Flow (l/s)", "Débit (l/s)");
        if (_junctions.Length > 0)
        {
            IEnumerable<double> lowest = _junctions.Select(i => result.States.Min(state => PressureM(state, i))).Order();
            report.Chart(new Chart(language.Pick("Junctions by their lowest pressure", "Nœuds selon leur pression minimale"),
                language.Pick("Junctions (%)", "Nœuds (%)"), pressure)
            { Height = 260 }
                .Line("", lowest.SelectMany((value, i) => new[] { (100.0 * i / _junctions.Length, value), (100.0 * (i + 1) / _junctions.Length, value) })));
        }

        if (result.States.Count == 1)
        {
            return;
        }

        Plot(report, language.Pick("Tank levels", "Niveaux des réservoirs"), language.Pick("Level (m)", "Niveau (m)"),
            Network.Nodes.Index().Where(item => item.Item is TankNode).Select(item => new Series(item.Item.Id, state => PressureM(state, item.Index))));
        Plot(report, language.Pick("Pump flows", "Débits des pompes"), flow,
            Network.Links.Index().Where(item => item.Item is PumpLink && result.States.Any(state => state.FlowM3PerS[item.Index] > 0))
                .Select(item => new Series(item.Item.Id, state => 1000 * state.FlowM3PerS[item.Index])));
        int[] reservoirs = [.. Network.Nodes.Index().Where(item => item.Item is ReservoirNode).Select(item => item.Index)];
        Plot(report, language.Pick("Demand and supply", "Demande et production"), flow,
        [
            new(language.Pick("Drawn at junctions", "Tiré aux nœuds"), state => 1000 * _junctions.Sum(i => Math.Max(0, state.OutflowM3PerS[i]))),
            new(language.Pick("Supplied", "Produit"), state => 1000 * _junctions.Concat(reservoirs).Sum(i => Math.Max(0, -state.OutflowM3PerS[i]))),
        ]);
        int[] consumers = Array.FindAll(_junctions, i => result.States.Any(state => state.OutflowM3PerS[i] > 0));
        Series[] Spread(Func<NetworkState, int, double> value) => consumers.Length == 0 ? [] :
        [
            new("Maximum", state => consumers.Max(i => value(state, i))),
            new(language.Pick("Mean", "Moyenne"), state => consumers.Average(i => value(state, i))),
            new("Minimum", state => consumers.Min(i => value(state, i))),
        ];
        Plot(report, language.Pick("Pressure at the consumers", "Pression chez les abonnés"), pressure, Spread(PressureM));
        Plot(report, language.Pick("Water quality at the consumers", "Qualité de l'eau chez les abonnés"), _tables.QualityTitle,
            result.States[0].NodeQuality.Count > 0 ? Spread((state, i) => state.NodeQuality[i]) : []);
    }

    private void Plot(Report report, string caption, string yTitle, IEnumerable<Series> all)
    {
        foreach (Series[] group in all.Chunk(MostLines))
        {
            var chart = new Chart(caption, language.Pick("Time (h)", "Temps (h)"), yTitle) { Height = 300 };
            Array.ForEach(group, series => chart.Line(series.Name, result.States.Select(state => (state.TimeS / 3600.0, series.Value(state)))));
            report.Chart(chart);
        }
    }

    private sealed record Series(string Name, Func<NetworkState, double> Value);
}
