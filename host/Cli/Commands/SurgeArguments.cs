using System.CommandLine;
using System.Text.RegularExpressions;
using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

/// <summary>The options of 'surge' that describe the event and the model.</summary>
internal sealed partial class SurgeArguments
{
    private readonly Option<string[]> _at =
        new("--at")
        { Description = "The station, main, pump, valve or junction that it happens to. May be repeated. Default: all.", HelpName = "NAME" };
    private readonly Option<string> _over =
        Valued("--over", "TIME", "How long it takes: a valve's stroke, a burst's opening, or an imposed ramp of pump speed.");
    private readonly Option<string> _stroke = Valued("--stroke", "POINTS", "A valve's travel against time, like \"0s=100% 5s=10% 60s=0%\".");
    private readonly Option<string> _delay = Valued("--delay", "TIME", "The time before it begins.");
    private readonly Option<string> _chainage = Valued("--chainage", "LENGTH", "Where a main bursts. Default: half-way.");
    private readonly Option<string> _area = Valued("--area", "AREA", "A burst's area times its discharge coefficient. Default: a tenth of the pipe's.");
    private readonly Option<bool> _checkValvesFail = new("--check-valves-fail") { Description = "Let the water run back through tripped pumps." };
    private readonly Option<string> _duration = Valued("--duration", "TIME", "How long to run. Default: until the swings have peaked.");
    private readonly Option<string> _step = Valued("--step", "TIME", "The longest time step. Default: chosen from the pipes.");
    private readonly Option<bool> _noSeparation = new("--no-separation") { Description = "Let heads fall below vapour pressure, as hand methods do." };
    private readonly Option<bool> _unsteadyFriction =
        new("--unsteady-friction") { Description = "Add the friction of changing flow, which damps later peaks." };
    private readonly Option<string> _waveSpeed = Valued("--wave-speed", "SPEED", "For an EPANET network's pipes. Default 1000m/s.");
    private readonly Option<string> _allowable = Valued("--allowable-pressure", "PRESSURE", "For an EPANET network's pipes.");
    private readonly Option<string[]> _watch = new("--watch") { Description = "A junction whose head is traced. May be repeated.", HelpName = "NAME" };
    private readonly Option<string> _time = Valued("--time", "TIME", "How far into an EPANET network's run it happens, such as 6h. Default 0.");
    private readonly Option<string[]> _running =
        new("--running") { Description = "A pump of an EPANET network to switch on first. May be repeated.", HelpName = "NAME" };

    public IEnumerable<Option> Options =>
    [
        _at, _over, _stroke, _delay, _chainage, _area, _checkValvesFail, _duration, _step, _noSeparation, _unsteadyFriction,
        _waveSpeed, _allowable, _watch, _time, _running,
    ];

    public static Option<string> Valued(string name, string helpName, string description) => new(name) { Description = description, HelpName = helpName };

    public static double? Read(ParseResult parsed, Option<string> option, Dimension dimension) =>
        parsed.GetValue(option) is { } text ? QuantityOption.Parse(option.Name, text, dimension) : null;

    /// <param name="sizing">Whether the event's timing is being sought, and so cannot be given.</param>
    public SurgeOptions ReadOptions(ParseResult parsed, SurgeEvent surgeEvent, bool sizing)
    {
        void Allow(bool fits, string needs, params Option[] options)
        {
            if (!fits && Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            {
                throw new UsageException($"{given.Name} applies only {needs}");
            }
        }

        Allow(!sizing, "without --size", _over, _stroke, _delay, _time);
        Allow(surgeEvent == SurgeEvent.Close && parsed.GetValue(_over) is null, "to --event close, in place of --over", _stroke);
        Allow(surgeEvent == SurgeEvent.Burst, "to --event burst", _chainage, _area);
        Allow(surgeEvent == SurgeEvent.Trip, "to --event trip", _checkValvesFail);
        Allow(surgeEvent != SurgeEvent.None, "to an event", _at, _over);
        return new SurgeOptions
        {
            At = parsed.GetValue(_at) ?? [],
            Watch = parsed.GetValue(_watch) ?? [],
            NetworkTimeS = TimeS(parsed),
            OverS = Read(parsed, _over, Dimension.Time),
            Stroke = parsed.GetValue(_stroke) is { } points ? ReadStroke(points) : null,
            DelayS = Read(parsed, _delay, Dimension.Time) ?? 0,
            BurstChainageM = Read(parsed, _chainage, Dimension.Length),
            BurstAreaM2 = Read(parsed, _area, Dimension.Area),
            CheckValvesFail = parsed.GetValue(_checkValvesFail),
            DurationS = Read(parsed, _duration, Dimension.Time),
            MaxStepS = Read(parsed, _step, Dimension.Time),
            ColumnSeparation = !parsed.GetValue(_noSeparation),
            UnsteadyFriction = parsed.GetValue(_unsteadyFriction),
        };
    }

    /// <summary>The system with what the command line says of its network's pipes.</summary>
    public WaterSystem Rate(WaterSystem system, ParseResult parsed)
    {
        (double? waveSpeed, double? allowablePa) = (Read(parsed, _waveSpeed, Dimension.Velocity), Read(parsed, _allowable, Dimension.Pressure));
        if (system.ImportedNetwork is null && (waveSpeed ?? allowablePa) is not null)
        {
            throw new UsageException("--wave-speed and --allowable-pressure are for EPANET networks; a system file gives them for each main");
        }

        PipeRating all = system.NetworkEquipment.AllPipes;
        all = all with { WaveSpeedMPerS = waveSpeed ?? all.WaveSpeedMPerS, AllowablePressurePa = allowablePa ?? all.AllowablePressurePa };
        return system with { NetworkEquipment = system.NetworkEquipment with { AllPipes = all } };
    }

    /// <summary>The system with the pumps of its network switched on that are named to run, or to trip or start.</summary>
    public WaterSystem SwitchOn(WaterSystem system, ParseResult parsed, SurgeEvent surgeEvent)
    {
        string[] running = parsed.GetValue(_running) ?? [];
        if (system.ImportedNetwork is not { } network)
        {
            return running.Length == 0 && parsed.GetValue(_time) is null
                ? system
                : throw new UsageException("--time and --running are for EPANET networks");
        }

        string[] pumps = [.. network.Links.OfType<PumpLink>().Select(pump => pump.Id)];
        IEnumerable<string> ids = running.Select(name => NameComparer.Find(name, pumps)
            ?? throw new UsageException($"--running: there is no pump '{name}': {Spelling.Offer(name, pumps)}"));
        string[] named = surgeEvent is SurgeEvent.Trip or SurgeEvent.Start ? parsed.GetValue(_at) ?? [] : [];
        ids = ids.Union(named.Select(name => NameComparer.Find(name, pumps)).OfType<string>());
        return system with { ImportedNetwork = WithRunning(network, [.. ids], TimeS(parsed)) };
    }

    // A pump that runs already keeps its speed.
    private static Network WithRunning(Network network, string[] pumps, long timeS)
    {
        if (pumps.Length == 0)
        {
            return network;
        }

        Network upTo = network with { Times = network.Times with { DurationS = timeS, ReportStartS = timeS } };
        NetworkResult before = NetworkSolver.Run(upTo, withQuality: false);
        IEnumerable<LinkControl> starts = pumps
            .Where(id => before.States.All(state => state.Status[before.LinkIndex(id)] == LinkStatus.Closed))
            .Select(id => new LinkControl(new LinkAction(id, LinkStatus.Open), ControlTrigger.Time, timeS));
        return network with { Controls = [.. network.Controls, .. starts] };
    }

    private long TimeS(ParseResult parsed) =>
        (long)Math.Round(Require.InRange(Read(parsed, _time, Dimension.Time) ?? 0, 0, NetworkTimes.MaxDurationS, "--time in seconds"));

    // Points are parted by semicolons or spaces. A space beside an '=' or before a unit parts nothing.
    [GeneratedRegex(@"\s*;\s*|(?<![=\s])\s+(?=[-+\d.,])")]
    private static partial Regex BetweenPoints();

    private Polyline ReadStroke(string text)
    {
        (double TimeS, double Travel)[] points = [.. BetweenPoints().Split(text.Trim()).Where(point => point != "").Select(ReadPoint)];
        return points.Length > 0 && points.Zip(points.Skip(1)).All(pair => pair.First.TimeS < pair.Second.TimeS)
            ? new Polyline(points)
            : throw new UsageException("--stroke: give its points in the order of time, each time once, like \"0s=100% 5s=10% 60s=0%\"");
    }

    private (double TimeS, double Travel) ReadPoint(string point) => point.Split('=', StringSplitOptions.TrimEntries) is [var time, var travel]
        ? (QuantityOption.Parse(_stroke.Name, time, Dimension.Time), QuantityOption.Parse(_stroke.Name, travel, Dimension.Fraction))
        : throw new UsageException($"--stroke: '{point}' is not a point; write each like 5s=10%, with spaces between them");
}
