using System.Globalization;
using System.Text;
using PumpController.Design;
using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

/// <summary>Writes a network as an EPANET file. What only version 2.3 knows is written only where it is used.</summary>
internal sealed partial class InpWriter(InpFile file)
{
    private const double DayS = 86_400;

    private static readonly (string Name, string Columns)[] Sections =
    [
        ("TITLE", ""),
        ("JUNCTIONS", "ID Elevation Demand Pattern"),
        ("RESERVOIRS", "ID Head Pattern"),
        ("TANKS", "ID Elevation Level MinLevel MaxLevel Diameter MinVolume Curve Overflow"),
        ("PIPES", "ID Node1 Node2 Length Diameter Roughness MinorLoss Status"),
        ("PUMPS", "ID Node1 Node2 Parameters"),
        ("VALVES", "ID Node1 Node2 Diameter Type Setting MinorLoss"),
        ("TAGS", ""),
        ("DEMANDS", "Junction Demand Pattern"),
        ("STATUS", "Link Status"),
        ("EMITTERS", "Junction Coefficient"),
        ("LEAKAGE", "Pipe Area Expansion"),
        ("PATTERNS", "ID Multipliers"),
        ("CURVES", "ID X Y"),
        ("CONTROLS", ""),
        ("RULES", ""),
        ("ENERGY", ""),
        ("QUALITY", "Node Quality"),
        ("SOURCES", "Node Type Strength Pattern"),
        ("REACTIONS", ""),
        ("MIXING", "Tank Model Fraction"),
        ("TIMES", ""),
        ("REPORT", ""),
        ("OPTIONS", ""),
        ("COORDINATES", "Node X Y"),
        ("VERTICES", "Link X Y"),
        ("LABELS", ""),
        ("BACKDROP", ""),
    ];

    private readonly Network _network = EpanetEquivalent.Of(file.Network);
    private readonly Dictionary<string, StringBuilder> _text = Sections.ToDictionary(section => section.Name, _ => new StringBuilder());
    private readonly Dictionary<(string Kind, string Key), string> _names = [];
    private readonly HashSet<(string Kind, string Name)> _taken = [];
    private readonly Dictionary<TimePattern, string> _patternNames = [];

    private NetworkUnits Units => _network.Options.Units;

    public string Write()
    {
        foreach (string line in _network.Title.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            _text["TITLE"].Append(line.TrimStart().TrimStart('[', ';')).Append('\n');
        }

        // Names that need no change keep their place ahead of those that do.
        foreach ((string kind, string id) in _network.Nodes.Select(node => ("node", node.Id))
            .Concat(_network.Links.Select(link => ("link", link.Id))).Where(item => Legal(item.Id) == item.Id))
        {
            Name(kind, id, id);
        }

        _network.Nodes.ToList().ForEach(WriteNode);
        _network.Links.ToList().ForEach(WriteLink);
        WriteControls();
        WriteEnergy();
        WriteReactions();
        WriteTimes();
        WriteOptions();
        var whole = new StringBuilder();
        foreach ((string name, string columns) in Sections.Where(section => _text[section.Name].Length > 0 || file.Kept.Contains(section.Name)))
        {
            string heading = columns == "" ? "" : $";{string.Concat(columns.Split(' ').Select(column => column.PadRight(13))).TrimEnd()}\n";
            whole.Append('[').Append(name).Append("]\n").Append(heading).Append(_text[name])
                .AppendJoin("", file.Kept[name].Select(line => $" {line}\n")).Append('\n');
        }

        return whole.Append("[END]\n").ToString();
    }

    /// <summary>EPANET's names have at most 31 bytes, and no spaces, semicolons or quotes.</summary>
    private static string Legal(string id, string suffix = "")
    {
        var name = new StringBuilder();
        int bytes = suffix.Length;
        foreach (Rune letter in id.EnumerateRunes().TakeWhile(letter => (bytes += letter.Utf8SequenceLength) <= 31))
        {
            name.Append(Rune.IsWhiteSpace(letter) || letter.Value is ';' or '"' || (letter.Value == '[' && name.Length == 0) ? "_" : letter.ToString());
        }

        return name + suffix;
    }

    private static string Cell(object? value) =>
        value is double number ? (number + 0.0).ToString("G14", CultureInfo.InvariantCulture) : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    /// <param name="key">What tells this item from others of its kind.</param>
    private string Name(string kind, string key, string id)
    {
        if (!_names.TryGetValue((kind, key), out string? name))
        {
            name = Legal(id);
            for (int copy = 2; !_taken.Add((kind, name)); copy++)
            {
                name = Legal(id, $"~{copy}");
            }

            _names[(kind, key)] = name;
        }

        return name;
    }

    private string Node(string id) => Name("node", id, id);

    private string Link(string id) => Name("link", id, id);

    private void Row(string section, params object?[] cells)
    {
        string columns = string.Join(' ', cells.Where(cell => cell is not null).Select(cell => Cell(cell).PadRight(12)));
        _text[section].Append(' ').Append(columns.TrimEnd()).Append('\n');
    }

    private void RowIf(bool wanted, string section, params object?[] cells)
    {
        if (wanted)
        {
            Row(section, cells);
        }
    }

    private string? Pattern(TimePattern? pattern)
    {
        if (pattern is null)
        {
            return null;
        }

        if (_patternNames.TryGetValue(pattern, out string? known))
        {
            return known;
        }

        string name = _patternNames[pattern] = Name("pattern", Cell(_patternNames.Count), pattern.Id);
        foreach (double[] factors in pattern.Factors.Chunk(6))
        {
            Row("PATTERNS", [name, .. factors.Cast<object>()]);
        }

        return name;
    }

    /// <param name="use">The comment by which EPANET's editor knows the curve's type.</param>
    private string? Curve(NetworkCurve? curve, string use, double xUnit, double yUnit)
    {
        if (curve is null)
        {
            return null;
        }

        (string X, string Y)[] points = [.. curve.Points.X.Zip(curve.Points.Y, (x, y) => (Cell(x / xUnit), Cell(y / yUnit)))];
        string key = $"{curve.Id} {string.Join(' ', points)}";
        if (!_names.ContainsKey(("curve", key)))
        {
            _text["CURVES"].Append(';').Append(use).Append(":\n");
            Array.ForEach(points, point => Row("CURVES", Name("curve", key, curve.Id), point.X, point.Y));
        }

        return Name("curve", key, curve.Id);
    }

    private void WriteNode(NetworkNode node)
    {
        (string id, double length) = (Node(node.Id), Units.LengthM);
        switch (node)
        {
            case JunctionNode junction:
                NodeDemand? only = junction.Demands is [{ Category: "" } first] ? first : null;
                Row("JUNCTIONS", id, node.ElevationM / length, only?.BaseM3PerS / Units.FlowM3PerS, Pattern(only?.Pattern));
                foreach (NodeDemand demand in only is null ? junction.Demands : [])
                {
                    Row("DEMANDS", id, demand.BaseM3PerS / Units.FlowM3PerS, Pattern(demand.Pattern), demand.Category == "" ? null : ";" + demand.Category);
                }

                RowIf(junction.EmitterM3PerS > 0, "EMITTERS", id,
                    junction.EmitterM3PerS / Units.FlowM3PerS * Math.Pow(Units.EmitterPressureM, _network.Options.EmitterExponent));
                break;
            case ReservoirNode reservoir:
                Row("RESERVOIRS", id, node.ElevationM / length, Pattern(reservoir.HeadPattern));
                break;
            case TankNode tank:
                WriteTank(id, tank);
                break;
        }

        RowIf(node.InitialQuality != 0, "QUALITY", id, node.InitialQuality);
        RowIf(node.Position is not null, "COORDINATES", id, node.Position?.X, node.Position?.Y);
        if (node.Source is { } source)
        {
            Row("SOURCES", id, InpWords.Sources[(int)source.Kind], source.Strength * (source.Kind == SourceKind.Mass ? 60 : 1), Pattern(source.Pattern));
        }
    }

    private void WriteTank(string id, TankNode tank)
    {
        double length = Units.LengthM;

        // EPANET takes a tank without a diameter for a reservoir, even if it has a volume curve.
        double diameter = tank.DiameterM > 0 ? tank.DiameterM / length : 1;
        string? curve = Curve(tank.VolumeCurve, "VOLUME", length, Units.VolumeM3) ?? (tank.CanOverflow ? "*" : null);
        Row("TANKS", id, tank.ElevationM / length, tank.LevelM / length, tank.MinLevelM / length, tank.MaxLevelM / length, diameter,
            tank.MinVolumeM3 / Units.VolumeM3, curve, tank.CanOverflow ? "YES" : null);
        double? fraction = tank.Mixing == TankMixing.TwoCompartments ? tank.MixingFraction : null;
        RowIf(tank.Mixing != TankMixing.Complete, "MIXING", id, InpWords.Mixing[(int)tank.Mixing], fraction);
    }

    private void WriteLink(NetworkLink link)
    {
        (string id, string from, string to) = (Link(link.Id), Node(link.From), Node(link.To));
        switch (link)
        {
            case PipeLink pipe:
                Require.That(!(pipe.Closed && pipe.HasCheckValve), $"an EPANET file cannot say that pipe '{pipe.Id}' has a check valve and starts closed");
                Row("PIPES", id, from, to, pipe.LengthM / Units.LengthM, pipe.BoreM / Units.BoreM,
                    Math.Max(1e-9, pipe.Roughness / Units.RoughnessOf(_network.Options.Friction)),
                    pipe.MinorLoss, pipe.HasCheckValve ? "CV" : pipe.Closed ? "Closed" : "Open");
                RowIf(pipe.LeakAreaM2PerM + pipe.LeakGrowthM2PerM2 > 0, "LEAKAGE", id,
                    pipe.LeakAreaM2PerM / Units.LeakM2PerM, pipe.LeakGrowthM2PerM2 / Units.LeakM2PerM);
                break;
            case PumpLink pump:
                string? curve = Curve(pump.HeadCurve, "PUMP", Units.FlowM3PerS, Units.LengthM);
                Row("PUMPS", id, from, to, curve is null ? $"POWER {Cell(pump.PowerW / Units.PowerW)}" : $"HEAD {curve}",
                    pump.Speed == 1 ? null : $"SPEED {Cell(pump.Speed)}", pump.SpeedPattern is null ? null : $"PATTERN {Pattern(pump.SpeedPattern)}");
                RowIf(pump.Closed, "STATUS", id, "Closed");
                break;
            case ValveLink valve:
                bool general = valve.Function == ValveFunction.General;
                Row("VALVES", id, from, to, valve.BoreM / Units.BoreM, InpWords.Valves[(int)valve.Function],
                    general ? Curve(valve.Curve, "HEADLOSS", Units.FlowM3PerS, Units.LengthM) : valve.Setting / Units.SettingOf(valve), valve.MinorLoss,
                    valve.Function == ValveFunction.Positional ? Curve(valve.Curve, "VALVE", 1, 1) : null);
                RowIf(valve.Status == LinkStatus.Closed || (valve.Status == LinkStatus.Open && !general), "STATUS", id, InpWords.Statuses[(int)valve.Status]);
                break;
        }

        foreach (MapPoint vertex in link.Vertices)
        {
            Row("VERTICES", id, vertex.X, vertex.Y);
        }
    }
}
