using System.Text;
using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using static System.FormattableString;

namespace PumpController.Files.Epanet;

/// <summary>A system file for one pumping station of an EPANET model, and what had to be assumed for it.</summary>
public sealed class StationDraft
{
    private const double ValveMPerS = 3;
    private const double ValveStrokeS = 120;
    private const double RatingMargin = 1.5;
    private const double LevelSlackM = 0.1;
    private const double StubM = 100;
    private const double StubMPerS = 1;
    private const double ReservoirHoldsS = 4 * 3600;

    private readonly string _path;
    private readonly Network _network;
    private readonly NetworkDay _day;
    private readonly ModelledStation _station;
    private readonly ModelledPumps[] _groups;
    private readonly DraftUnits _units;
    private readonly double _flowM3PerS;
    private readonly string _name;
    private readonly List<string> _assumed = [];
    private readonly List<string> _tanks = [];
    private readonly List<string> _supplies = [];

    private StationDraft(string path, string modelPath, Network network, PumpLink pump)
    {
        (_path, _network, _day) = (path, network, new NetworkDay(network));
        _station = new ModelledStation(network, pump);
        _groups = ModelledPumps.GroupsOf(_station.Pumps, _day);
        _units = new DraftUnits(network.Options.Units.IsMetric);
        _flowM3PerS = _groups.Sum(group => group.Duty * group.UsualM3PerS);
        _name = $"station_{string.Concat(pump.Id.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'))}";

        string beside =
            Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, modelPath).Replace('\\', '/');
        string head = $"format: 1\nname: {Quoted($"Pump {pump.Id} of {Path.GetFileNameWithoutExtension(modelPath)}")}\n"
            + $"network: {Quoted(beside)}\n";
        (double axisM, string suction) = Suction();
        string station = $"stations:\n  {_name}:\n    replaces: [{string.Join(", ", _station.Links.Select(link => Quoted(link.Id)))}]\n"
            + $"    suction: {suction}\n    axis: {_units.Length(axisM)}\n{Pumps()}";
        (string main, (double ChainageM, double LevelM)[] profile) = Main();
        string places = Listed("tanks", _tanks) + Listed("supplies", _supplies);
        station += Control(Equivalent(head + places + station + main + Written(profile)));
        main += Written(KeptFull(profile, Equivalent(head + places + station + main + Written(profile))));
        station += Vessel(Equivalent(head + places + station + main));
        Text = $"# Written from an EPANET model. Check what was assumed:\n{string.Concat(_assumed.Select(line => $"# - {line}\n"))}"
            + head + places + station + main;
    }

    /// <summary>The file's text.</summary>
    public string Text { get; }

    /// <summary>What the model does not say, a sentence each.</summary>
    public IReadOnlyList<string> Assumed => _assumed;

    /// <summary>Drafts the file that is to stand at a path, for a pump and those beside it.</summary>
    public static StationDraft Of(string path, string modelPath, string? pumpId)
    {
        Network network = InpFile.Read(modelPath).Network;
        PumpLink[] pumps = [.. network.Links.OfType<PumpLink>()];
        string[] ids = [.. pumps.Select(pump => pump.Id)];
        string? id = pumpId is null ? (ids is [var only] ? only : null) : NameComparer.Find(pumpId, ids);
        if (id is null)
        {
            string cause = ids.Length == 0 ? "the model has no pump"
                : pumpId is null ? "the model has several pumps"
                : $"the model has no pump '{pumpId}'";
            throw new InputException(modelPath, 1, cause,
                ids.Length == 0 ? "write the station with 'pumpctl init'" : $"give --pump with one of {string.Join(", ", ids.Take(40))}");
        }

        return new StationDraft(path, modelPath, network, pumps.First(pump => pump.Id == id));
    }

    private static string Quoted(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private static string Listed(string key, List<string> lines) =>
        lines.Count == 0 ? "" : $"{key}:\n{string.Concat(lines.Select(line => $"  {line}\n"))}";

    private WaterSystem Equivalent(string text) => NetworkEquivalent.Applied(SystemFile.Parse(_path, text).System);

    private Tank AddTank(NetworkNode node, string side)
    {
        Tank tank = NetworkEquivalent.TankOf(node);
        string flows = "";
        if (node is ReservoirNode)
        {
            tank = tank with { VolumeM3 = Math.Ceiling(ReservoirHoldsS * _flowM3PerS) };
            flows = $", {side}: {_units.Flow(_flowM3PerS)}";
            _assumed.Add(
                $"Reservoir {node.Id} is a tank {_units.Length(tank.DepthM)} deep that holds four hours of pumping.");
        }

        _tanks.Add($"{Quoted(tank.Name)}: {{floor: {_units.Length(tank.FloorM)}, depth: {_units.Length(tank.DepthM)}, "
            + $"level: {_units.Length(tank.LevelM)}, volume: {_units.Volume(tank.VolumeM3)}{flows}}}");
        return tank;
    }

    private (double AxisM, string Mapping) Suction()
    {
        PipeRun run = _station.Suction;
        string pipe = run.Pipes.Count == 0 ? "" : Invariant(
            $", bore: {_units.Bore(run.Pipes.Min(one => one.BoreM))}, length: {_units.Length(run.LengthM)}, loss: {run.Pipes.Sum(one => one.MinorLoss)}");
        if (_station.Stubs.Count > 0)
        {
            _assumed.Add($"The pumps' own short pipes ({string.Join(", ", _station.Stubs.Select(stub => stub.Id))}) lose nothing.");
        }

        double pumpsM = Math.Min(run.Nodes[0].ElevationM, _station.Delivery.Nodes[0].ElevationM);
        if (run.End is not JunctionNode)
        {
            double axisM = Math.Min(pumpsM, AddTank(run.End, "inflow").FloorM);
            _assumed.Add($"The pumps stand at {_units.Length(axisM)}, no higher than the floor of {run.End.Id}.");
            return (axisM, $"{{tank: {Quoted(run.End.Id)}{pipe}}}");
        }

        double[] pressuresM = [.. _day.HeadsM(run.End.Id).Select(headM => headM - run.End.ElevationM)];
        Require.That(pressuresM.Min() >= 2,
            $"the pumps draw from junction '{run.End.Id}', which has next to no pressure in the model");
        _supplies.Add($"{Quoted(run.End.Id)}: {{level: {_units.Length(run.End.ElevationM)}, pressure: {_units.Pressure(pressuresM.Min())}, "
            + $"max_pressure: {_units.Pressure(1.1 * pressuresM.Max())}}}");
        _assumed.Add(
            $"Junction {run.End.Id} supplies the pumps at its lowest pressure of the day, whatever they draw.");
        return (pumpsM, $"{{supply: {Quoted(run.End.Id)}{pipe}}}");
    }

    private string Pumps()
    {
        var text = new StringBuilder("    pumps:\n");
        foreach (ModelledPumps group in _groups)
        {
            string ids = string.Join(", ", group.Links.Select(pump => pump.Id));
            string boreText = _units.Bore(Math.Sqrt(4 / Math.PI * group.UsualM3PerS / ValveMPerS));
            text.Append(Invariant($"      - duty: {group.Duty}   # {ids}\n        standby: {group.Links.Count - group.Duty}\n"));
            text.Append(Invariant($"        valve: {{kind: butterfly, bore: {boreText}, stroke: {ValveStrokeS} s}}\n        curve:\n"));
            foreach ((double flowM3PerS, double headM, double efficiency) in group.Points())
            {
                string share = flowM3PerS > 0 ? Invariant($", {100 * efficiency:0.#} %") : "";
                text.Append($"          - [{_units.Flow(flowM3PerS)}, {_units.Length(headM)}{share}]\n");
            }

            _assumed.Add(Invariant($"Pump {ids} has a motorised butterfly valve of {boreText}, with a stroke of {ValveStrokeS} s."));
            if (group.Head.IsConstantPower)
            {
                _assumed.Add(
                    $"Pump {ids} has only a power, so its curve is a parabola through its usual flow and head.");
            }

            if (!group.HasEfficiencies)
            {
                _assumed.Add(
                    $"Pump {ids} is at its best efficiency near its usual flow of {_units.Flow(group.UsualM3PerS)}.");
            }
        }

        _assumed.Add("As many pumps are on duty as run together in the model's first day. They start direct, and run at rated speed.");
        _assumed.Add("Their speed, motor, inertia, minimum flow and NPSH are the defaults, and the station has every instrument.");
        return text.ToString();
    }

    private (string Text, (double ChainageM, double LevelM)[] Profile) Main()
    {
        PipeRun run = _station.Delivery;
        double LevelM(NetworkNode node) =>
            node is JunctionNode ? node.ElevationM : NetworkEquivalent.TankOf(node).FloorM;
        if (run.End is not JunctionNode)
        {
            AddTank(run.End, "outflow");
        }

        bool assumed = run.Pipes.Count == 0;
        double lengthM = assumed ? StubM : run.LengthM;
        double boreM = assumed
            ? Math.Sqrt(4 / Math.PI * _flowM3PerS / StubMPerS)
            : Math.Sqrt(lengthM / run.Pipes.Sum(pipe => pipe.LengthM / (pipe.BoreM * pipe.BoreM)));
        if (assumed || run.Pipes.Count > 1)
        {
            string pipe = $"one main of {_units.Length(lengthM)} and {_units.Bore(boreM)}";
            _assumed.Add(assumed
                ? $"The pumps have no pipe of their own, and reach {run.End.Id} by {pipe}."
                : $"Pipes {string.Join(", ", run.Pipes.Select(one => one.Id))} are {pipe}, with their loss and inertia.");
        }

        (double ChainageM, double LevelM)[] profile = assumed
            ? [(0, LevelM(run.End)), (lengthM, LevelM(run.End))]
            : [.. run.Nodes.Select((node, index) => (run.Pipes.Take(index).Sum(pipe => pipe.LengthM), LevelM(node)))];
        double shutoffM =
            _day.HeadsM(_station.Suction.End.Id).Max() + _groups.Max(group => group.Points().First().HeadM);
        string rating = _units.Class(RatingMargin * (shutoffM - profile.Min(point => point.LevelM)));
        string speed = _units.Speed(NetworkEquipment.AssumedWaveSpeedMPerS);
        _assumed.Add($"The main runs straight between the model's nodes. It and the network bear {rating}, and waves travel at {speed}.");
        return ($"mains:\n  {_name}_main:\n    from: {_name}\n    to: {Quoted(run.End.Id)}\n"
            + $"    length: {_units.Length(lengthM)}\n    bore: {_units.Bore(boreM)}\n{Friction(run, boreM)}"
            + $"    wave_speed: {speed}\n    allowable_pressure: {rating}\n", profile);
    }

    private string Written((double ChainageM, double LevelM)[] profile) =>
        $"    profile: [{string.Join(", ", profile.Select(point => $"[{_units.Length(point.ChainageM)}, {_units.Length(point.LevelM)}]"))}]\n";

    // A steady model lets a pipe stand above its grade line while the pumps rest. A real one would drain.
    private (
        double ChainageM, double LevelM)[] KeptFull((double ChainageM, double LevelM)[] profile, WaterSystem equivalent)
    {
        (double lowestM, double topM) =
            (equivalent.Tank(equivalent.Mains[^1].To).FloorM, profile.Max(point => point.LevelM));
        if (topM > lowestM + LevelSlackM)
        {
            _assumed.Add($"The main lies no higher than {_units.Length(lowestM)}, its lowest head at rest. The model has it at {_units.Length(topM)}, "
                + "where it would be under vacuum between runs: survey it.");
        }

        return topM > lowestM + LevelSlackM
            ? [.. profile.Select(point => point with { LevelM = Math.Min(point.LevelM, lowestM) })]
            : profile;
    }

    // The roughness of the longest pipe, with fittings for whatever else the run loses at the usual flow.
    private string Friction(PipeRun run, double boreM)
    {
        if (run.Pipes.MaxBy(pipe => pipe.LengthM) is not { } longest)
        {
            return "";
        }

        double LossM(PipeLink pipe) => AsMain(pipe).HeadLossM(_flowM3PerS, Water.Standard)
            + pipe.MinorLoss * Physics.VelocityHeadM(_flowM3PerS / Physics.CircleAreaM2(pipe.BoreM));
        Main whole = AsMain(longest with { LengthM = run.LengthM, BoreM = boreM });
        double fittings = Math.Clamp(run.Pipes.Sum(LossM) / whole.HeadLossM(_flowM3PerS, Water.Standard) - 1, 0, 10);
        return (whole.HazenWilliams is { } c ? Invariant($"    hazen_williams: {c:0.#}\n") : $"    roughness: {_units.Roughness(whole.RoughnessM)}\n")
            + (fittings >= 0.001 ? Invariant($"    fittings: {100 * fittings:0.#} %\n") : "");
    }

    private Main AsMain(PipeLink pipe)
    {
        const double HazenWilliamsExponent = 1.852;
        const double ManningFactor = 10.29;
        var main = new Main
        {
            Name = pipe.Id,
            From = pipe.From,
            To = pipe.To,
            LengthM = pipe.LengthM,
            BoreM = pipe.BoreM,
            Profile = null!
        };
        double ManningAsC()
        {
            double lossM = ManningFactor * Math.Pow(pipe.Roughness * _flowM3PerS, 2) * pipe.LengthM / Math.Pow(
                pipe.BoreM, 16.0 / 3);
            return Math.Pow((main with { HazenWilliams = 1 }).HeadLossM(_flowM3PerS, Water.Standard) / lossM,
                1 / HazenWilliamsExponent);
        }

        return _network.Options.Friction switch
        {
            HeadLossFormula.DarcyWeisbach => main with { RoughnessM = pipe.Roughness },
            HeadLossFormula.HazenWilliams => main with { HazenWilliams = Math.Clamp(pipe.Roughness, 20, 200) },
            _ => main with { HazenWilliams = Math.Clamp(ManningAsC(), 20, 200) },
        };
    }

    private string Control(WaterSystem equivalent)
    {
        HashSet<string> tanks =
            [.. _network.Nodes.OfType<TankNode>().Select(tank => tank.Id).Where(id => id != _station.Suction.End.Id)];
        LinkControl[] onLevel =
            [.. _network.Controls.Where(control => tanks.Contains(control.Node ?? "") && _station.Pumps.Any(pump => pump.Id == control.Action.Link))];
        string reached = equivalent.Mains[^1].To;
        string far = equivalent.Mains[^1].StandsForNetwork && onLevel.Length > 0 ? onLevel[0].Node! : reached;
        double[] Levels(ControlTrigger trigger, bool closes) =>
        [
            .. onLevel.Where(control => control.Node == far && control.Trigger == trigger && (control.Action.Status == LinkStatus.Closed) == closes)
                .Select(control => control.Value).OrderDescending().Take(_groups.Sum(group => group.Duty)),
        ];
        (double[] startsM, double[] stopsM) =
            (Levels(ControlTrigger.Below, closes: false), Levels(ControlTrigger.Above, closes: true));
        if (startsM.Length != _groups.Sum(group => group.Duty) || stopsM.Length != startsM.Length
            || startsM.Zip(stopsM).Any(pair => pair.Second < pair.First + 0.02))
        {
            _assumed.Add(
                $"The pumps follow the level of {far}, with derived set points, in place of the model's controls.");
            return $"    control: {{far_tank: {Quoted(far)}}}\n";
        }

        return $"    control:\n      far_tank: {Quoted(far)}\n      start_levels: [{string.Join(", ", startsM.Select(_units.Length))}]\n"
            + $"      stop_levels: [{string.Join(", ", stopsM.Select(_units.Length))}]\n";
    }

    private string Vessel(WaterSystem equivalent)
    {
        if (StationChecks.OfPowerCut(equivalent).All(check => check.Verdict != Verdict.Fail))
        {
            _assumed.Add("There is no air vessel, and a power cut needs none.");
            return "";
        }

        if (SurgeSizing.Vessel(equivalent, _name).Vessel is not { } vessel)
        {
            _assumed.Add(
                "There is no air vessel. The main does not bear a power cut, and no vessel at the station mends that.");
            return "";
        }

        _assumed.Add($"There is an air vessel of {_units.Volume(vessel.VolumeM3)}, since the main does not bear a power cut without one.");
        string nozzle = vessel.Nozzle is { } fitted
            ? Invariant($"      nozzle: {{bore: {_units.Bore(fitted.BoreM)}, loss_out: {fitted.LossOut}, loss_in: {fitted.LossIn}}}\n")
            : "";
        return $"    air_vessel:\n      volume: {_units.Volume(vessel.VolumeM3)}\n      air: {_units.Volume(vessel.AirM3)}\n"
            + $"      surface: {_units.Length(vessel.SurfaceM)}\n      diameter: {_units.Length(vessel.DiameterM)}\n{nozzle}";
    }
}
