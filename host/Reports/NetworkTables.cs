using PumpController.Design;
using PumpController.Design.Networks;

namespace PumpController.Reports;

public sealed record NetworkTable(string Caption, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<Cell>> Rows);

/// <summary>A network's results as tables, for the terminal, the report and CSV.</summary>
public sealed class NetworkTables(NetworkResult result, Language language)
{
    /// <summary>Text is built in memory, and no spreadsheet opens a fraction of this.</summary>
    private const long MostCsvRows = 10_000_000;

    private Network Network => result.Network;

    private bool IsSteady => result.States.Count == 1;

    private bool HasQuality => result.States is [{ NodeQuality.Count: > 0 }, ..];

    public string Summary => language.Say(
        $"{Network.Nodes.Count} nodes and {Network.Links.Count} links, {Period}.", $"{Network.Nodes.Count} nœuds et {Network.Links.Count} arcs, {Period}.");

    private string Period => Network.Times.DurationS == 0 ? language.Pick("steady", "en régime permanent") : language.Say(
        $"over {NetworkWarning.Clock(Network.Times.DurationS)} in {result.Steps} steps",
        $"sur {NetworkWarning.Clock(Network.Times.DurationS)} en {result.Steps} pas");

    public string Conclusion =>
        !result.Completed ? language.Pick("The run stopped at a step that did not converge.", "Le calcul s'est arrêté à un pas qui n'a pas convergé.")
        : result.Acceptable ? language.Pick(
            "Every step converged, and no consumer is cut off or under suction.", "Tous les pas ont convergé, et aucun abonné n'est isolé ni en dépression.")
        : language.Say($"Failed checks: {result.Warnings.Count(warning => warning.IsFailure)}.",
            $"Vérifications non conformes : {result.Warnings.Count(warning => warning.IsFailure)}.");

    public string QualityTitle => Network.Quality.Kind switch
    {
        QualityKind.Age => language.Pick("Age", "Âge"),
        QualityKind.Trace => language.Pick("From ", "Issue de ") + Network.Quality.TraceNode,
        _ => Network.Quality.Chemical,
    } + $" ({Network.Quality.ResultUnit})";

    public static double? VelocityMPerS(NetworkLink link, double flowM3PerS) =>
        ((link as PipeLink)?.BoreM ?? (link as ValveLink)?.BoreM) is { } boreM ? Math.Abs(flowM3PerS) / Physics.CircleAreaM2(boreM) : null;

    public NetworkTable Nodes() => Table(language.Pick("Nodes", "Nœuds"), Network.Nodes.Select(node => node.Id),
    [
        new(language.Pick("Head (m)", "Charge (m)"), 2, (state, i) => state.HeadM[i]),
        new(language.Pick("Pressure (m)", "Pression (m)"), 2, (state, i) => state.HeadM[i] - Network.Nodes[i].ElevationM),
        new(language.Pick("Demand (l/s)", "Demande (l/s)"), 2, (state, i) => 1000 * state.OutflowM3PerS[i]),
        .. HasQuality ? [new Column(QualityTitle, 2, (state, i) => state.NodeQuality[i])] : Array.Empty<Column>(),
    ]);

    public NetworkTable Links() => Table(language.Pick("Links", "Arcs"), Network.Links.Select(link => link.Id),
    [
        new(language.Pick("Flow (l/s)", "Débit (l/s)"), 2, (state, k) => 1000 * state.FlowM3PerS[k]),
        new(language.Pick("Velocity (m/s)", "Vitesse (m/s)"), 2, (state, k) => VelocityMPerS(Network.Links[k], state.FlowM3PerS[k])),
        new(language.Pick("Head drop (m)", "Chute de charge (m)"), 2, DropM),
    ]);

    public NetworkTable Energy() => new(
        language.Pick("Pumps", "Pompes") + (Network.Times.DurationS == 0 ? language.Pick(", in one hour", ", en une heure") : ""),
        language.Pick("Pump|Running (%)|Efficiency (%)|Volume (m³)|Energy (kWh)|kWh/m³|Peak (kW)|Cost",
            "Pompe|Marche (%)|Rendement (%)|Volume (m³)|Énergie (kWh)|kWh/m³|Pointe (kW)|Coût").Split('|'),
        [.. result.Energy.Select(pump => (IReadOnlyList<Cell>)
        [
            pump.Pump, Cell.Number(100 * pump.Utilisation, 1), Cell.Number(100 * pump.MeanEfficiency, 1),
            Cell.Number(pump.VolumeM3, 0), Cell.Number(pump.EnergyKWh, 1),
            Cell.Number(pump.VolumeM3 > 0 ? pump.EnergyKWh / pump.VolumeM3 : null, 3), Cell.Number(pump.PeakPowerW / 1000, 1), Cell.Number(pump.Cost, 2),
        ])]);

    /// <summary>One row for each node and link at each report time, in SI units.</summary>
    public string ToCsv(CancellationToken cancellation = default)
    {
        Require.That((long)result.States.Count * (Network.Nodes.Count + Network.Links.Count) <= MostCsvRows,
            "the CSV file would pass the limit of ten million rows: lengthen the report step, or use --json");
        IEnumerable<IReadOnlyList<Cell>> RowsAt(NetworkState state)
        {
            cancellation.ThrowIfCancellationRequested();
            Cell none = default;
            return Network.Nodes.Select((node, i) => new Cell[]
            {
                state.TimeS, "node", node.Id, state.HeadM[i], state.HeadM[i] - node.ElevationM, state.OutflowM3PerS[i], none, none, none,
                none, HasQuality ? state.NodeQuality[i] : none,
            }).Concat(Network.Links.Select((link, k) => new Cell[]
            {
                state.TimeS, "link", link.Id, none, none, none, state.FlowM3PerS[k], VelocityMPerS(link, state.FlowM3PerS[k]), DropM(state, k),
                state.Status[k].ToString().ToLowerInvariant(), HasQuality ? state.LinkQuality[k] : none,
            }));
        }

        string quality = HasQuality ? $"quality ({Network.Quality.ResultUnit})" : "quality";
        string[] headings = ["time_s", "element", "id", "head_m", "pressure_m", "demand_m3s", "flow_m3s", "velocity_ms", "head_drop_m", "status", quality];
        return CsvExport.Write(headings, result.States.SelectMany(RowsAt), language);
    }

    private double? DropM(NetworkState state, int link) =>
        state.HeadM[result.NodeIndex(Network.Links[link].From)] - state.HeadM[result.NodeIndex(Network.Links[link].To)];

    /// <summary>A steady run has one value in each column, and a longer one the least and the greatest.</summary>
    private NetworkTable Table(string caption, IEnumerable<string> ids, Column[] columns)
    {
        IEnumerable<Cell> Cells(Column column, int index)
        {
            double?[] values = [.. result.States.Select(state => column.Value(state, index))];
            return (IsSteady ? values : [values.Min(), values.Max()]).Select(value => Cell.Number(value, column.Decimals));
        }

        return new NetworkTable(
            caption,
            ["ID", .. columns.SelectMany(column => IsSteady ? [column.Title] : new[] { column.Title + " min", "max" })],
            [.. ids.Select((id, index) => (IReadOnlyList<Cell>)[id, .. columns.SelectMany(column => Cells(column, index))])]);
    }

    private sealed record Column(string Title, int Decimals, Func<NetworkState, int, double?> Value);
}
