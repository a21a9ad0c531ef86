using PumpController.Design.Pumps;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using static System.FormattableString;

namespace PumpController.Files.Systems;

/// <summary>Writes what a study sized into the user's own text, so that its comments and layout are kept.</summary>
public sealed class CompletedFile
{
    private readonly string _text;
    private readonly Dictionary<string, Place> _places = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(int Start, int End, string Text)> _edits = [];
    private readonly SystemFile _file;

    private CompletedFile(SystemFile file)
    {
        (_file, _text) = (file, file.Text);
        var parser = new Parser(new StringReader(_text.Replace('\u00A0', ' ').Replace('\u202F', ' ')));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        Locate(parser, "", 0);
    }

    /// <summary>The file's text with the sizes in it, checked by reading it as if it stood at a path.</summary>
    public static string TextOf(SystemFile file, StudyResult study, string path)
    {
        var completed = new CompletedFile(file);
        foreach (SizedItem item in study.Sized)
        {
            completed.Fill(item, study.System);
        }

        string text = completed._edits.Index().OrderByDescending(edit => edit.Item.Start).ThenByDescending(edit => (edit.Item.End, edit.Index))
            .Aggregate(file.Text, (whole, edit) => whole[..edit.Item.Start] + edit.Item.Text + whole[edit.Item.End..]);
        try
        {
            SystemFile.Parse(path, text);
            return text;
        }
        catch (InputException refusal)
        {
            throw new InputException(path, 1,
                $"the completed file would not read here ({refusal.Errors[0].Cause})", $"write it in the folder of {file.Path}, beside the files that it names");
        }
    }

    private static string Point(PumpPoint point) => Invariant($"{{flow: {point.FlowM3PerS * 1000:G7} l/s, head: {point.HeadM:G7} m")
        + (point.Efficiency is { } efficiency ? Invariant($", efficiency: {efficiency * 100:G5} %") : "")
        + (point.NpshRequiredM is { } npshM ? Invariant($", npshr: {npshM:G5} m") : "") + "}";

    private static string Vessel(AirVessel vessel) =>
        Invariant($"{{volume: {vessel.VolumeM3:G7} m3, air: {vessel.AirM3:G7} m3, surface: {vessel.SurfaceM:G7} m, diameter: {vessel.DiameterM:G5} m, exponent: {vessel.Exponent}")
        + (vessel.Nozzle is { } nozzle ? Invariant($", nozzle: {{bore: {nozzle.BoreM * 1000:G5} mm, loss_out: {nozzle.LossOut}, loss_in: {nozzle.LossIn}}}") : "")
        + (vessel.HasBladder ? ", bladder: yes" : "")
            + (vessel.CompressorM3PerS > 0 ? Invariant($", compressor: {vessel.CompressorM3PerS * 1000:G7} l/s") : "") + "}";

    private void Fill(SizedItem item, WaterSystem system)
    {
        switch (item.Kind)
        {
            case SizedKind.Bore:
                Main main = system.Main(item.Name);
                Set($"/mains/{item.Name}", "bore", Invariant($"{main.BoreM * 1000:G7} mm"));
                if (main.DesignFlowM3PerS is { } flowM3PerS && _file.System.Main(item.Name).DesignFlowM3PerS is null)
                {
                    Set($"/mains/{item.Name}", "flow", Invariant($"{flowM3PerS * 1000:G7} l/s"));
                }

                break;
            case SizedKind.Tank:
                Set($"/tanks/{item.Name}", "volume", Invariant($"{system.Tank(item.Name).VolumeM3:0.###} m3"));
                break;
            case SizedKind.Pump:
                (PumpSet pumps, string owner) = (system.Station(item.Name).Pumps, $"/stations/{item.Name}/pumps");
                Set(owner, "duty", Invariant($"{pumps.Duty}"));
                Set(owner, "speed", Invariant($"{pumps.SpeedRpm} rpm"));
                Set(owner, "motor", pumps.MotorPowerW is { } motorW ? Invariant($"{motorW / 1000:G7} kW") : null);
                Set(owner, "curve", $"[\n{string.Join(",\n", pumps.Curve.Points.Select(Point))}]");
                break;
            default:
                Set($"/stations/{item.Name}", "air_vessel", system.Station(item.Name).AirVessel is { } vessel ? Vessel(vessel) : null);
                break;
        }
    }

    /// <summary>Gives a key a value, or with null takes it out.</summary>
    private void Set(string owner, string key, string? value)
    {
        if (_places.GetValueOrDefault(owner) is not { IsOwn: true } map)
        {
            throw new InputException(_file.Path, 1,
                $"{owner[1..].Replace('/', '.')} is shared through a YAML anchor, so its size cannot be written into it", "write that item out in full");
        }

        int column = map.FirstKey - (_text.LastIndexOf('\n', Math.Max(0, map.FirstKey - 1)) + 1);
        string entry = value is null ? "" : $"{key}: {value.Replace("\n", map.InBrackets ? " " : "\n" + new string(' ', column + 2))}";
        if (_places.GetValueOrDefault($"{owner}/{key}") is { } old)
        {
            bool commaFollows = value is null && _text.AsSpan(old.End).TrimStart() is [',', ..];
            _edits.Add((old.KeyStart, commaFollows ? _text.IndexOf(',', old.End) + 1 : old.End, entry));
        }
        else if (value is not null)
        {
            _edits.Add((map.FirstKey, map.FirstKey, entry + (map.InBrackets ? ", " : "\n" + new string(' ', column))));
        }
    }

    /// <summary>Notes where a value and all inside it lie, and gives its end.</summary>
    private int Locate(Parser parser, string path, int keyStart)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        (int firstKey, int end) = ((int)parser.Current!.Start.Index, (int)start.End.Index);
        bool inBrackets = start is MappingStart { Style: MappingStyle.Flow } or SequenceStart { Style: SequenceStyle.Flow };
        if (start is MappingStart or SequenceStart)
        {
            while (parser.Current is not (MappingEnd or SequenceEnd))
            {
                Scalar? key = start is MappingStart ? parser.Consume<Scalar>() : null;

                // Names of items are taken as they are typed, and keys as the reader folds them.
                string name = key is null ? "" : path.Count('/') == 1 ? key.Value.Trim() : Spelling.Fold(key.Value);
                end = Locate(parser, $"{path}/{name}", (int)(key?.Start.Index ?? 0));
            }

            int closer = (int)parser.Consume<ParsingEvent>().Start.Index;
            end = inBrackets ? closer + 1 : end;
        }

        _places[path] = new(keyStart, firstKey, end, inBrackets, start is MappingStart { Anchor.IsEmpty: true });
        return end;
    }

    private sealed record Place(int KeyStart, int FirstKey, int End, bool InBrackets, bool IsOwn);
}
