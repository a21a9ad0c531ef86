using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Files.Input;

namespace PumpController.Files.Epanet;

/// <summary>Turns the rows of an EPANET file into a network in SI units. The sections may come in any order.</summary>
internal sealed partial class InpReader(InpText file)
{
    private const double DayS = 86_400;

    private readonly InpTable<NetworkNode> _nodes = new("node");
    private readonly InpTable<NetworkLink> _links = new("link");
    private readonly InpTable<TimePattern> _patterns = new("pattern");
    private readonly InpTable<List<(double X, double Y)>> _curves = new("curve");
    private readonly Dictionary<object, InpRow> _rowOf = new(ReferenceEqualityComparer.Instance);
    private HydraulicOptions _options = new();
    private QualityOptions _quality = new();
    private TimePattern? _defaultPattern;

    private NetworkUnits Units => _options.Units;

    public InpFile Read()
    {
        ReadPatterns();
        ReadCurves();
        ReadOptions();
        ReadNodes();
        ReadLinks();
        ReadDemands();
        ReadOutlets();
        ReadStatuses();
        ReadQuality();
        ReadReactions();
        ReadMap();
        var network = new Network
        {
            Title = string.Join('\n', file.Rows("TITLE").Select(row => row.Text)),
            Energy = ReadEnergy(),
            Times = ReadTimes(),
            Controls = [.. file.Rows("CONTROLS").Select(ReadControl).OfType<LinkControl>()],
            Rules = ReadRules(),
            Nodes = [.. _nodes.Items],
            Links = [.. _links.Items],
            Options = _options,
            Quality = _quality,
        };
        ReportFaults(network);
        InputException.ThrowIfAny(file.Errors);
        file.Rows("ROUGHNESS").FirstOrDefault()?.Note("[ROUGHNESS] has no effect, here or in EPANET", "give each pipe's roughness in [PIPES]");
        file.Rows("END").FirstOrDefault()?.Note("nothing after [END] is read", "move it above [END], or remove it");
        return new InpFile(network, [.. file.Notes.OrderBy(note => note.Line)], KeptLines(network))
        {
            Islands = [.. NetworkCheck.IslandsOf(network).Take(InpText.MaxErrors).Select(node => file.At(
                _nodes.RowOf(node.Id).Line,
                $"junction '{node.Id}' is disconnected: no link leads from it to a tank or reservoir",
                "connect it, or remove it"))],
        };
    }

    /// <summary>The lines that the network does not hold, and that writing it again would lose.</summary>
    private ILookup<string, string> KeptLines(Network network)
    {
        PumpLink[] pumps = [.. network.Links.OfType<PumpLink>()];
        TimePattern?[] patterns =
        [
            network.Energy.PricePattern,
            .. network.Nodes.OfType<JunctionNode>().SelectMany(junction => junction.Demands).Select(demand => demand.Pattern),
            .. network.Nodes.SelectMany(node => new[] { node.Source?.Pattern, (node as ReservoirNode)?.HeadPattern }),
            .. pumps.SelectMany(pump => new[] { pump.SpeedPattern, pump.PricePattern }),
        ];
        NetworkCurve?[] curves =
        [
            .. network.Nodes.OfType<TankNode>().Select(tank => tank.VolumeCurve),
            .. network.Links.OfType<ValveLink>().Select(valve => valve.Curve),
            .. pumps.SelectMany(pump => new[] { pump.HeadCurve, pump.EfficiencyCurve }),
        ];
        IEnumerable<(string Section, string Line)> Unused(string section, HashSet<string?> used) =>
            file.Rows(section).Where(row => !used.Contains(row[0])).Select(row => (section, row.WithPlainNumbers()));

        return file.Tagged("TAGS", "LABELS", "BACKDROP", "REPORT").Select(item => (item.Section, Line: item.Row.Text))
            .Concat(Unused("PATTERNS", [.. patterns.Select(pattern => pattern?.Id)]))
            .Concat(Unused("CURVES", [.. curves.Select(curve => curve?.Id)]))
            .ToLookup(item => item.Section, item => item.Line);
    }

    private void ReportFaults(Network network)
    {
        foreach (NetworkFault fault in NetworkCheck.FaultsOf(network))
        {
            InpRow? row = fault.Subject switch
            {
                NetworkNode node => _nodes.RowOf(node.Id),
                NetworkLink link => _links.RowOf(link.Id),
                NetworkTimes => file.Rows("TIMES").FirstOrDefault(),
                HydraulicOptions or QualityOptions => file.Rows("OPTIONS").FirstOrDefault(),
                _ => _rowOf.GetValueOrDefault(fault.Subject),
            };

            // A row with a mistake holds stand-ins, whose faults are not the user's.
            if (row is not { HasError: true })
            {
                file.Error(row?.Line ?? 1, fault.Cause, fault.Fix);
            }
        }
    }

    private void ReadPatterns()
    {
        foreach (IGrouping<string, InpRow> rows in file.Rows("PATTERNS").GroupBy(row => row[0]))
        {
            double[] factors = [.. rows.SelectMany(row => Enumerable.Range(1, Math.Max(1, row.Count - 1)).Select(i => row.Number(i, "a multiplier")))];
            _patterns.Add(rows.First(), new TimePattern(rows.Key, factors));
        }
    }

    private void ReadCurves()
    {
        foreach (IGrouping<string, InpRow> rows in file.Rows("CURVES").GroupBy(row => row[0]))
        {
            List<(double X, double Y)> points = [];
            InpRow? disordered = null;
            foreach (InpRow row in rows.Where(row => row.Fits(3, row[3] is [>= 'A', ..] ? 4 : 3, "ID X Y [TYPE]")))
            {
                (double x, double y) = (row.Number(1, "the curve's x"), row.Number(2, "the curve's y"));
                if (!row.HasError && points.Count > 0 && x <= points[^1].X && disordered is null)
                {
                    disordered = row;
                }

                if (!row.HasError)
                {
                    points.Add((x, y));
                }
            }

            disordered?.Note(
                $"the x of curve '{rows.Key}' does not rise here, so its points are put in order",
                "list its points in rising order of x, each once");
            _curves.Add(rows.First(), points.Count > 0 ? Rising(points) : [(1, 1)]);
        }
    }

    // Two points at one x are a step, which is given a very small width.
    private static List<(double X, double Y)> Rising(List<(double X, double Y)> points)
    {
        const double StepWidth = 1e-9;
        List<(double X, double Y)> rising = [];
        foreach ((double x, double y) in points.Distinct().OrderBy(point => point.X))
        {
            double least = rising.Count == 0 ? x : rising[^1].X + StepWidth * Math.Max(1, Math.Abs(x));
            rising.Add((Math.Max(x, least), y));
        }

        return rising;
    }

    private NetworkCurve? Curve(InpRow row, int word, double xUnit, double yUnit) =>
        row[word] is "" or "*" || _curves.Find(row, word) is not (>= 0 and int index)
        ? null
        : new NetworkCurve(_curves.Rows[index][0], new Polyline(_curves.Items[index].Select(point => (point.X * xUnit, point.Y * yUnit))));

    private void ReadMap()
    {
        static MapPoint Point(InpRow row) => new(row.Number(1, "x"), row.Number(2, "y"));

        // Editors leave the places of deleted elements behind. They change no result.
        static bool IsKnown(InpRow row, int index)
        {
            if (index < 0)
            {
                row.Note($"'{InpRow.Shorten(row[0])}' is not in the network, so it is not drawn", "remove the line");
            }

            if (index < 0 || !row.Fits(3, 4, "ID X Y"))
            {
                return false;
            }

            bool hasPlace = row.IsNumber(1) && row.IsNumber(2);
            if (!hasPlace)
            {
                row.Note($"'{InpRow.Shorten(row[0])}' has no usable place, so it is not drawn", "give it two numbers");
            }

            return hasPlace;
        }

        foreach (InpRow row in file.Rows("COORDINATES").Where(row => IsKnown(row, _nodes.IndexOf(row[0]))))
        {
            _nodes.Change<NetworkNode>(row, 0, "a node", node => node with { Position = Point(row) });
        }

        foreach (IGrouping<string, InpRow> rows in file.Rows("VERTICES").Where(row => IsKnown(row, _links.IndexOf(row[0]))).GroupBy(row => row[0]))
        {
            _links.Change<NetworkLink>(rows.First(), 0, "a link", link => link with { Vertices = [.. rows.Select(Point)] });
        }
    }
}
