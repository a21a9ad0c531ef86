using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PumpController.Reports;

/// <summary>A chart's colours, which readers with weak colour vision can tell apart (Okabe and Ito).</summary>
public enum Ink
{
    Blue,
    Orange,
    Green,
    Purple,
    Red,
    Sky,
    Black,
    Grey,
}

/// <summary>An XY chart, drawn as SVG. Put the units in the axis titles. A series with an empty name stays out of the legend.</summary>
public sealed class Chart(string caption, string xTitle, string yTitle)
{
    private const int Width = 860;
    private const int MostPoints = 1600;

    private static readonly OxyColor[] Colours =
        Array.ConvertAll(["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#C8321E", "#56B4E9", "#222222", "#8894A0"], OxyColor.Parse);

    // An OxyPlot series belongs to one model, so each drawing makes its own.
    private readonly List<Action<PlotModel>> _layers = [];
    private readonly List<double> _limitsY = [];
    private readonly (string Text, double Factor) _x = UsUnits.Heading(xTitle);
    private readonly (string Text, double Factor) _y = UsUnits.Heading(yTitle);
    private int _inksUsed;

    public string Caption => caption;

    /// <summary>Its height, on a width of 860.</summary>
    public int Height { get; init; } = 360;

    /// <summary>Fixed ends for the axes. By default they fit the data and the horizontal limits.</summary>
    public double? MinX { get; init; }

    public double? MaxX { get; init; }

    public double? MinY { get; init; }

    public double? MaxY { get; init; }

    /// <summary>The title of a second axis on the right, for lines drawn with onRight.</summary>
    public string? RightTitle { get; init; }

    /// <summary>A line. A very long one is thinned, keeping its peaks.</summary>
    public Chart Line(string name, IEnumerable<(double X, double Y)> points, Ink? ink = null, bool dashed = false, bool onRight = false)
    {
        double factorY = onRight && RightTitle is not null ? UsUnits.Heading(RightTitle).Factor : _y.Factor;
        (OxyColor colour, DataPoint[] data) = (Colour(ink), Thin(points, factorY));
        return Layer(model =>
        {
            var line = new LineSeries { Title = Plain(name), Color = colour, StrokeThickness = 1.8, Dashes = dashed ? [7, 4] : null };
            line.YAxisKey = onRight && RightTitle is not null ? "right" : "left";
            line.Points.AddRange(data);
            model.Series.Add(line);
        });
    }

    public Chart Points(string name, IEnumerable<(double X, double Y)> points, Ink? ink = null)
    {
        (OxyColor colour, DataPoint[] data) = (Colour(ink), Thin(points));
        return Layer(model =>
        {
            var dots = new ScatterSeries
            {
                Title = Plain(name),
                MarkerType = MarkerType.Circle,
                MarkerFill = colour,
                MarkerSize = data.Length > 60 ? 2 : 4.5,
                YAxisKey = "left"
            };
            dots.Points.AddRange(data.Select(point => new ScatterPoint(point.X, point.Y)));
            model.Series.Add(dots);
        });
    }

    /// <summary>The shaded area between two lines. Add it first, so that it lies behind.</summary>
    public Chart Band(string name, IEnumerable<(double X, double Low, double High)> points, Ink? ink = null)
    {
        (double X, double Low, double High)[] all = [.. points];
        (OxyColor colour, DataPoint[] low, DataPoint[] high) = (Colour(ink), Thin(all.Select(at => (at.X, at.Low))), Thin(all.Select(at => (at.X, at.High))));
        return Layer(model =>
        {
            var area = new AreaSeries { Title = Plain(name), Color = colour, Fill = OxyColor.FromAColor(45, colour), StrokeThickness = 0.8, YAxisKey = "left" };
            area.Points.AddRange(high);
            area.Points2.AddRange(low);
            model.Series.Add(area);
        });
    }

    /// <summary>A labelled horizontal line. The axis stretches to show it.</summary>
    public Chart LimitY(string label, double y, Ink ink = Ink.Red)
    {
        _limitsY.Add(y * _y.Factor);
        return Limit(label, LineAnnotationType.Horizontal, y * _y.Factor, ink);
    }

    /// <summary>A labelled vertical line.</summary>
    public Chart LimitX(string label, double x, Ink ink = Ink.Grey) =>
        Limit(label, LineAnnotationType.Vertical, x * _x.Factor, ink);

    /// <summary>An svg element to put in a page.</summary>
    /// <param name="id">Unique in the page: clip paths are found by name, and would otherwise cut one chart to another's frame.</param>
    public string ToSvg(Language language, string id = "chart")
    {
        XElement svg = XElement.Parse(SvgExporter.ExportToString(Model(language), Width, Height, isDocument: false, new TextMeasure()));
        foreach (XAttribute attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{id}-clip");
        }

        svg.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        foreach (XElement text in svg.Descendants().Where(element => element.Name.LocalName == "text"))
        {
            // Browsers do not know the "baseline" that OxyPlot writes.
            if (text.Attribute("dominant-baseline") is { Value: "baseline" } baseline)
            {
                baseline.Value = "text-after-edge";
            }
        }

        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Plain(caption));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    // OxyPlot reads ^{ and _{ as markup, and XML cannot hold control characters.
    private static string? Plain(string text) => text == "" ? null :
        string.Concat(UsUnits.Sentence(text).Where(XmlConvert.IsXmlChar)).Replace("^{", "^ {").Replace("_{", "_ {");

    private DataPoint[] Thin(IEnumerable<(double X, double Y)> points, double? factorY = null)
    {
        DataPoint[] all = [.. points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            .Select(point => new DataPoint(point.X * _x.Factor, point.Y * (factorY ?? _y.Factor)))];
        return all.Length <= MostPoints ? all : [all[0], .. all.Chunk(2 * all.Length / MostPoints + 1)
            .SelectMany(chunk => new[] { chunk.MinBy(point => point.Y), chunk.MaxBy(point => point.Y) }.OrderBy(point => point.X)), all[^1]];
    }

    private static LinearAxis Axis(AxisPosition position, string title, Language language, double? min, double? max) => new()
    {
        Position = position,
        Key = position.ToString().ToLowerInvariant(),
        Title = Plain(title),
        Minimum = min ?? double.NaN,
        Maximum = max ?? double.NaN,
        MinimumPadding = position == AxisPosition.Bottom ? 0.01 : 0.06,
        MaximumPadding = position == AxisPosition.Bottom ? 0.01 : 0.06,
        IntervalLength = position == AxisPosition.Bottom ? 70 : 28,
        AxisTitleDistance = 8,
        MinorTickSize = 0,
        MajorGridlineStyle = position == AxisPosition.Right ? LineStyle.None : LineStyle.Solid,
        MajorGridlineColor = OxyColor.Parse("#E3E8ED"),
        LabelFormatter = value => language.Number(Math.Round(value, 10)),
    };

    private PlotModel Model(Language language)
    {
        var model = new PlotModel { DefaultFont = "Arial, Helvetica, sans-serif", DefaultFontSize = 13, PlotAreaBorderColor = Colours[(int)Ink.Grey] };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 24,
            LegendMargin = 0,
            LegendItemSpacing = 16,
            LegendLineSpacing = 4,
        });
        model.Axes.Add(Axis(AxisPosition.Bottom, _x.Text, language, MinX * _x.Factor, MaxX * _x.Factor));
        LinearAxis left = Axis(AxisPosition.Left, _y.Text, language, MinY * _y.Factor, MaxY * _y.Factor);
        model.Axes.Add(left);
        if (RightTitle is not null)
        {
            model.Axes.Add(Axis(AxisPosition.Right, UsUnits.Heading(RightTitle).Text, language, null, null));
        }

        _layers.ForEach(layer => layer(model));

        // Annotations do not count in an axis's range, so an unseen line carries the limits into it.
        if (model.Series.Select(series => (series as LineSeries)?.Points.Select(point => point.X) ?? ((ScatterSeries)series).Points.Select(point => point.X))
            .SelectMany(all => all).Take(1).ToArray() is [double x])
        {
            var unseen = new LineSeries { LineStyle = LineStyle.None, YAxisKey = left.Key };
            unseen.Points.AddRange(_limitsY.Where(double.IsFinite).Select(y => new DataPoint(x, y)));
            model.Series.Add(unseen);
        }

        return model;
    }

    private Chart Limit(string label, LineAnnotationType type, double value, Ink ink) =>
        !double.IsFinite(value) ? this : Layer(model => model.Annotations.Add(new LineAnnotation
        {
            Type = type,
            X = value,
            Y = value,
            YAxisKey = "left",
            Text = Plain(label),
            Color = Colours[(int)ink],
            TextColor = Colours[(int)ink],
            StrokeThickness = 1.3,
            TextVerticalAlignment = VerticalAlignment.Bottom,
            TextMargin = 10,
        }));

    private OxyColor Colour(Ink? ink) => Colours[(int?)ink ?? _inksUsed++ % Colours.Length];

    private Chart Layer(Action<PlotModel> layer)
    {
        _layers.Add(layer);
        return this;
    }

    // OxyPlot's own measure knows ASCII in a font that readers may lack, and clips what it underrates. This one errs wide.
    private sealed class TextMeasure() : PdfRenderContext(Width, Width, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * (text ?? "")
                .Sum(letter => letter switch
                {
                    'm' or 'w' or 'M' or 'W' or '%' => 0.9,
                    ' ' or 'i' or 'l' or 't' or 'r' => 0.36,
                    >= 'A' and <= 'Z' => 0.72,
                    _ => 0.58
                }), fontSize * 1.2);
    }
}
