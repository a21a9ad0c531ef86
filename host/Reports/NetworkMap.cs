using System.Text;
using PumpController.Design.Networks;
using static System.FormattableString;

namespace PumpController.Reports;

/// <summary>Draws a network as SVG, coloured by a value at its junctions or in its links.</summary>
internal sealed class NetworkMap
{
    private const double Width = 860, MostHeight = 640, Margin = 50, LegendHeight = 56;
    private const int MostLabels = 40, MostTooltips = 5000;

    // Steps of viridis, which keep their order in grey and for readers with weak colour vision.
    private static readonly string[] Shades = ["#d8c200", "#5ec962", "#21918c", "#3b528b", "#440154"];

    private readonly NetworkResult _result;
    private readonly Language _language;
    private readonly MapPoint?[] _places;
    private readonly double _left, _top, _scale, _height;

    public NetworkMap(NetworkResult result, Language language)
    {
        (_result, _language) = (result, language);
        IsSchematic = Network.Nodes.Count(node => node.Position is not null) * 2 <= Network.Nodes.Count;
        _places = IsSchematic ? Schematic() : [.. Network.Nodes.Select(node => node.Position)];
        MapPoint[] all = [.. _places.OfType<MapPoint>().Concat(IsSchematic ? [] : Network.Links.SelectMany(link => link.Vertices))];
        double width = all.Max(point => point.X) - all.Min(point => point.X), height = all.Max(point => point.Y) - all.Min(point => point.Y);
        _scale = Math.Min((Width - 2 * Margin) / Math.Max(width, 1e-9), (MostHeight - Margin) / Math.Max(height, 1e-9));
        (_left, _top, _height) =
            (all.Min(point => point.X) - (Width / _scale - width) / 2, all.Max(point => point.Y) + Margin / 2 / _scale, height * _scale + Margin);
    }

    /// <summary>Whether the nodes are laid out here, for want of coordinates.</summary>
    public bool IsSchematic { get; }

    private Network Network => _result.Network;

    /// <param name="values">One for each node, or for each link.</param>
    public string Draw(string title, double?[] values, bool ofLinks)
    {
        double[] sorted = [.. values.OfType<double>().Order()];
        double[] limits =
            [.. Enumerable.Range(1, sorted.Length == 0 ? 0 : Shades.Length - 1).Select(i => Rounded(sorted[i * sorted.Length / Shades.Length])).Distinct()];
        string Shade(double? value) => value is null ? "#55616d" : value < 0 ? "#e0281b" : Shades[limits.Count(limit => value >= limit)];
        string Tip(string id, double? value) =>
            Network.Nodes.Count > MostTooltips ? "" : $"<title>{Report.Escape(id)}{(value is { } known ? ": " + _language.Number(known) : "")}</title>";

        double radius = Math.Clamp(60 / Math.Sqrt(Network.Nodes.Count), 1, 6);
        var svg = new StringBuilder(
            Invariant($"<svg viewBox=\"0 0 {Width} {_height + LegendHeight:0}\" role=\"img\" aria-label=\"{Report.Escape(title)}\" font-size=\"12\"><g fill=\"none\" stroke-linecap=\"round\">"));
        var symbols = new StringBuilder();
        foreach ((int k, NetworkLink link) in Network.Links.Index())
        {
            if ((_places[_result.NodeIndex(link.From)], _places[_result.NodeIndex(link.To)]) is ({ } from, { } to))
            {
                MapPoint[] line = [from, .. IsSchematic ? [] : link.Vertices, to];
                svg.Append(Invariant(
                    $"<path d=\"M{string.Join(' ', line.Select(At))}\" stroke=\"{(ofLinks ? Shade(values[k]) : "#aab4be")}\" stroke-width=\"{Math.Max(0.7, radius * (ofLinks ? 0.6 : 0.3)):0.#}\">"))
                    .Append(Tip(link.Id, ofLinks ? values[k] : null)).Append("</path>");
                (MapPoint before, MapPoint after) = (line[line.Length / 2 - 1], line[line.Length / 2]);
                symbols.Append(link is PipeLink
                    ? ""
                    : Symbol(link, At(new MapPoint((before.X + after.X) / 2, (before.Y + after.Y) / 2)), radius / 6, Tip(link.Id, null)));
            }
        }

        svg.Append("</g>");
        foreach ((int i, NetworkNode node) in Network.Nodes.Index().Where(item => _places[item.Index] is not null))
        {
            string at = At(_places[i]!.Value);
            symbols.Append(node is JunctionNode ? "" : Symbol(node, at, radius / 6, Tip(node.Id, null)));
            svg.Append(node is JunctionNode && !ofLinks
                ? Invariant($"<circle transform=\"translate({at})\" r=\"{radius:0.#}\" fill=\"{Shade(values[i])}\">{Tip(node.Id, values[i])}</circle>")
                : "");
            if (Network.Nodes.Count <= MostLabels || (node is not JunctionNode && Network.Nodes.Count(other => other is not JunctionNode) <= MostLabels / 2))
            {
                symbols.Append(
                    Invariant($"<text transform=\"translate({at})\" y=\"-11\" text-anchor=\"middle\" font-size=\"11\" stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\">{Report.Escape(node.Id)}</text>"));
            }
        }

        IEnumerable<(string, string)> classes = limits.Select((limit, i) => (Shades[i], "&lt; " + _language.Number(limit)))
            .Concat(limits.TakeLast(1).Select(limit => (Shades[limits.Length], "≥ " + _language.Number(limit))))
                .Concat(sorted is [< 0, ..] ? [(Shade(-1), "&lt; 0")] : []);
        return svg.Append(symbols).Append(Legend(title, classes)).Append("</svg>").ToString();
    }

    private static double Rounded(double value) =>
        value <= 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(value)) - 1) is var step ? Math.Round(value / step) * step : 0;

    private static string Symbol(object element, string at, double size, string tip)
    {
        (string shape, string fill) = element switch
        {
            ReservoirNode => ("M-8-6H8L0 8Z", "#56b4e9"),
            TankNode => ("M-7-7H7V7H-7Z", "#56b4e9"),
            PumpLink => ("M0-6A6 6 0 1 0 5.7-2H10V-6Z", "#e69f00"),
            _ => ("M-7-5L7 5V-5L-7 5Z", "#fff"),
        };
        return Invariant(
            $"<path transform=\"translate({at}) scale({Math.Max(size, element is ValveLink ? 0.45 : 0.65):0.##})\" d=\"{shape}\" fill=\"{fill}\" stroke=\"#1b2530\">{tip}</path>");
    }

    private string At(MapPoint point) => Invariant($"{(point.X - _left) * _scale:0.#},{(_top - point.Y) * _scale:0.#}");

    private string Legend(string title, IEnumerable<(string Shade, string Label)> classes)
    {
        (object?, string)[] kinds =
        [
            (Network.Nodes.OfType<ReservoirNode>().FirstOrDefault(), _language.Pick("Reservoir", "Source")),
            (Network.Nodes.OfType<TankNode>().FirstOrDefault(), _language.Pick("Tank", "Réservoir")),
            (Network.Links.OfType<PumpLink>().FirstOrDefault(), _language.Pick("Pump", "Pompe")),
            (Network.Links.OfType<ValveLink>().FirstOrDefault(), _language.Pick("Valve", "Vanne")),
        ];
        return Invariant($"<g transform=\"translate(0,{_height + 18:0})\"><text font-weight=\"600\">{Report.Escape(title)}</text>")
            + string.Concat(
                classes.Select((item, i) =>
                    Invariant($"<rect x=\"{230 + 100 * i}\" y=\"-11\" width=\"14\" height=\"14\" fill=\"{item.Shade}\"/><text x=\"{250 + 100 * i}\">{item.Label}</text>")))
            + string.Concat(kinds.Where(kind => kind.Item1 is not null).Select((kind, i) =>
                Symbol(kind.Item1!, Invariant($"{237 + 100 * i},20"), 1, "") + Invariant($"<text x=\"{250 + 100 * i}\" y=\"24\">{kind.Item2}</text>")))
            + "</g>";
    }

    /// <summary>Draws a spanning tree from left to right, with a row for each of its leaves.</summary>
    private MapPoint?[] Schematic()
    {
        ILookup<int, int> neighbours = Network.Links.SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(end => _result.NodeIndex(end.From), end => _result.NodeIndex(end.To));
        int count = Network.Nodes.Count;
        (int[] parent, int[] depth, int[] leaves, int[] row, int[] taken) =
            (new int[count + 1], new int[count + 1], new int[count + 1], new int[count + 1], new int[count + 1]);
        List<int> order = [];
        foreach (int root in Enumerable.Range(0, count).OrderBy(i => Network.Nodes[i] is ReservoirNode ? 0 : Network.Nodes[i] is TankNode ? 1 : 2)
            .Where(i => depth[i] == 0))
        {
            (parent[root], depth[root]) = (count, 1);
            order.Add(root);
            for (int next = order.Count - 1; next < order.Count; next++)
            {
                foreach (int other in neighbours[order[next]].Where(other => depth[other] == 0))
                {
                    (parent[other], depth[other]) = (order[next], depth[order[next]] + 1);
                    order.Add(other);
                }
            }
        }

        foreach (int node in Enumerable.Reverse(order))
        {
            leaves[parent[node]] += leaves[node] = Math.Max(1, leaves[node]);
        }

        foreach (int node in order)
        {
            row[node] = row[parent[node]] + taken[parent[node]];
            taken[parent[node]] += leaves[node];
        }

        (double across, double down) = (Width / depth.Max(), Math.Min(70, MostHeight / leaves[count]));
        return [.. Enumerable.Range(0, count).Select(node => (MapPoint?)new MapPoint(depth[node] * across, -(row[node] + leaves[node] / 2.0) * down))];
    }
}
