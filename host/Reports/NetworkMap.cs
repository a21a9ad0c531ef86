using System.Text;
using PumpController.Design.Networks;
using static System.FormattableString;

namespace PumpController.Reports;

/// <summary>Draws a network as SVG, coloured by a value at its junctions or in its links.</summary>
internal sealed class NetworkMap
{
    private const double Width = 860, MostHeight = 640, Margin = 50, LegendHeight = 56;
    private const int MostLabels = 40, MostTooltips = 5000;
    private const string LabelStyle = "y=\"-11\" text-anchor=\"middle\" font-size=\"11\" stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"";

    private readonly NetworkResult _result;
    private readonly Language _language;
    private readonly MapPoint?[] _places;
    private readonly double _left, _top, _scale, _height;

    public NetworkMap(NetworkResult result, Language language)
    {
        (_result, _language) = (result, language);
        IsSchematic = Network.Nodes.Count(node => node.Position is not null) * 2 <= Network.Nodes.Count;
        _places = IsSchematic ? NetworkSchematic.Places(result, Width, MostHeight) : [.. Network.Nodes.Select(node => node.Position)];
        MapPoint[] all = [.. _places.OfType<MapPoint>().Concat(IsSchematic ? [] : Network.Links.SelectMany(link => link.Vertices))];
        double width = all.Max(point => point.X) - all.Min(point => point.X), height = all.Max(point => point.Y) - all.Min(point => point.Y);
        _scale = Math.Min((Width - 2 * Margin) / Math.Max(width, 1e-9), (MostHeight - Margin) / Math.Max(height, 1e-9));
        (_left, _top, _height) =
            (all.Min(point => point.X) - (Width / _scale - width) / 2, all.Max(point => point.Y) + Margin / 2 / _scale, height * _scale + Margin);
    }

    /// <summary>Whether the nodes are laid out here, for want of coordinates.</summary>
    public bool IsSchematic { get; }

    private Network Network => _result.Network;

    private double Radius => Math.Clamp(60 / Math.Sqrt(Network.Nodes.Count), 1, 6);

    /// <param name="values">One for each node, or for each link.</param>
    public string Draw(string title, double?[] values, bool ofLinks)
    {
        var shading = new Shading(values);
        var svg = new StringBuilder(Invariant($"<svg viewBox=\"0 0 {Width} {_height + LegendHeight:0}\" role=\"img\" "))
            .Append(Invariant($"aria-label=\"{Report.Escape(title)}\" font-size=\"12\"><g fill=\"none\" stroke-linecap=\"round\">"));

        // Symbols and names are kept apart, to be drawn over everything else.
        var symbols = new StringBuilder();
        DrawLinks(svg, symbols, ofLinks ? shading : null);
        svg.Append("</g>");
        DrawNodes(svg, symbols, ofLinks ? null : shading);
        return svg.Append(symbols).Append(Legend(title, shading)).Append("</svg>").ToString();
    }

    private static string Symbol(object element, string at, double size, string tip)
    {
        (string shape, string fill) = element switch
        {
            ReservoirNode => ("M-8-6H8L0 8Z", "#56b4e9"),
            TankNode => ("M-7-7H7V7H-7Z", "#56b4e9"),
            PumpLink => ("M0-6A6 6 0 1 0 5.7-2H10V-6Z", "#e69f00"),
            _ => ("M-7-5L7 5V-5L-7 5Z", "#fff"),
        };
        double scale = Math.Max(size, element is ValveLink ? 0.45 : 0.65);
        return Invariant($"<path transform=\"translate({at}) scale({scale:0.##})\" d=\"{shape}\" fill=\"{fill}\" stroke=\"#1b2530\">{tip}</path>");
    }

    private void DrawLinks(StringBuilder svg, StringBuilder symbols, Shading? shading)
    {
        double width = Math.Max(0.7, Radius * (shading is null ? 0.3 : 0.6));
        foreach ((int k, NetworkLink link) in Network.Links.Index())
        {
            if ((_places[_result.NodeIndex(link.From)], _places[_result.NodeIndex(link.To)]) is not ({ } from, { } to))
            {
                continue;
            }

            MapPoint[] line = [from, .. IsSchematic ? [] : link.Vertices, to];
            svg.Append(Invariant($"<path d=\"M{string.Join(' ', line.Select(At))}\" stroke=\"{shading?.Of(k) ?? "#aab4be"}\" stroke-width=\"{width:0.#}\">"))
                .Append(Tip(link.Id, shading?.Values[k])).Append("</path>");
            if (link is not PipeLink)
            {
                (MapPoint before, MapPoint after) = (line[line.Length / 2 - 1], line[line.Length / 2]);
                symbols.Append(Symbol(link, At(new MapPoint((before.X + after.X) / 2, (before.Y + after.Y) / 2)), Radius / 6, Tip(link.Id)));
            }
        }
    }

    private void DrawNodes(StringBuilder svg, StringBuilder symbols, Shading? shading)
    {
        bool namesAll = Network.Nodes.Count <= MostLabels;
        bool namesSources = Network.Nodes.Count(node => node is not JunctionNode) <= MostLabels / 2;
        foreach ((int i, NetworkNode node) in Network.Nodes.Index().Where(item => _places[item.Index] is not null))
        {
            string at = At(_places[i]!.Value);
            if (node is not JunctionNode)
            {
                symbols.Append(Symbol(node, at, Radius / 6, Tip(node.Id)));
            }
            else if (shading is not null)
            {
                svg.Append(Invariant($"<circle transform=\"translate({at})\" r=\"{Radius:0.#}\" fill=\"{shading.Of(i)}\">"))
                    .Append(Tip(node.Id, shading.Values[i])).Append("</circle>");
            }

            if (namesAll || (namesSources && node is not JunctionNode))
            {
                symbols.Append(Invariant($"<text transform=\"translate({at})\" {LabelStyle}>{Report.Escape(node.Id)}</text>"));
            }
        }
    }

    private string Tip(string id, double? value = null) =>
        Network.Nodes.Count > MostTooltips ? "" : $"<title>{Report.Escape(id)}{(value is { } known ? ": " + _language.Number(known) : "")}</title>";

    private string At(MapPoint point) => Invariant($"{(point.X - _left) * _scale:0.#},{(_top - point.Y) * _scale:0.#}");

    private string Legend(string title, Shading shading)
    {
        (object? Example, string Name)[] kinds =
        [
            (Network.Nodes.OfType<ReservoirNode>().FirstOrDefault(), _language.Pick("Reservoir", "Source")),
            (Network.Nodes.OfType<TankNode>().FirstOrDefault(), _language.Pick("Tank", "Réservoir")),
            (Network.Links.OfType<PumpLink>().FirstOrDefault(), _language.Pick("Pump", "Pompe")),
            (Network.Links.OfType<ValveLink>().FirstOrDefault(), _language.Pick("Valve", "Vanne")),
        ];
        var legend = new StringBuilder(Invariant($"<g transform=\"translate(0,{_height + 18:0})\"><text font-weight=\"600\">{Report.Escape(title)}</text>"));
        foreach ((int i, (string shade, string label)) in shading.Classes(_language).Index())
        {
            legend.Append(Invariant($"<rect x=\"{230 + 100 * i}\" y=\"-11\" width=\"14\" height=\"14\" fill=\"{shade}\"/>"))
                .Append(Invariant($"<text x=\"{250 + 100 * i}\">{Report.Escape(label)}</text>"));
        }

        foreach ((int i, (object? example, string name)) in kinds.Where(kind => kind.Example is not null).Index())
        {
            legend.Append(Symbol(example!, Invariant($"{237 + 100 * i},20"), 1, "")).Append(Invariant($"<text x=\"{250 + 100 * i}\" y=\"24\">{name}</text>"));
        }

        return legend.Append("</g>").ToString();
    }

    /// <summary>Sorts values into classes of about equal numbers, with round limits. Those below zero get a class of their own.</summary>
    private sealed class Shading
    {
        private const string Unknown = "#55616d";
        private const string Negative = "#e0281b";

        // Steps of viridis, which keep their order in grey and for readers with weak colour vision.
        private static readonly string[] Shades = ["#d8c200", "#5ec962", "#21918c", "#3b528b", "#440154"];

        private readonly double[] _limits;

        public Shading(double?[] values)
        {
            double[] sorted = [.. values.OfType<double>().Order()];
            IEnumerable<int> cuts = Enumerable.Range(1, sorted.Length == 0 ? 0 : Shades.Length - 1);
            (Values, _limits) = (values, [.. cuts.Select(cut => TwoDigits(sorted[cut * sorted.Length / Shades.Length])).Distinct()]);
        }

        public double?[] Values { get; }

        public string Of(int index) => Values[index] is not { } value ? Unknown : value < 0 ? Negative : Shades[_limits.Count(limit => value >= limit)];

        public IEnumerable<(string Shade, string Label)> Classes(Language language) => _limits.Select((limit, i) => (Shades[i], "< " + language.Number(limit)))
            .Concat(_limits.TakeLast(1).Select(limit => (Shades[_limits.Length], "≥ " + language.Number(limit))))
            .Concat(Values.Any(value => value < 0) ? [(Negative, "< 0")] : []);

        private static double TwoDigits(double value)
        {
            double step = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
            return value > 0 ? Math.Round(value / step) * step : 0;
        }
    }
}
