using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>How a <see cref="SystemTransient"/> starts and steps.</summary>
public sealed record TransientOptions
{
    /// <summary>How many of each station's pumps run at the start, with their valves open. The rest stand with valves shut. Default: the duty pumps.</summary>
    public Func<Station, int> PumpsRunning { get; init; } = station => station.Pumps.Duty;

    /// <summary>A controller's scan. When set, the step is the largest even part of it that keeps travel times within 2 %.</summary>
    public double? ScanS { get; init; }

    /// <summary>Without a scan, the longest step to take. Default: a hundredth of the longest main's travel time, and at most 0.02 s.</summary>
    public double? MaxStepS { get; init; }

    /// <summary>Whether tank levels follow the flows.</summary>
    public bool TanksMove { get; init; }

    /// <summary>Whether a pump loses head when it lacks NPSH or draws air. If not, it keeps its catalogue curve.</summary>
    public bool PumpsCavitate { get; init; } = true;

    /// <summary>Whether the water parts at vapour pressure. If not, heads may fall without limit.</summary>
    public bool ColumnSeparation { get; init; } = true;

    /// <summary>Whether to add the wall shear of changing flow, which damps later peaks.</summary>
    public bool UnsteadyFriction { get; init; }
}

/// <summary>A system in motion, from a steady state on. Set its pumps and valves, advance it, and read its heads and flows.</summary>
/// <remarks>It is deterministic, allocates nothing while it steps, and is not safe for use by two threads at once.</remarks>
public sealed class SystemTransient
{
    private readonly Dictionary<string, TransientTank> _tanks = [];
    private readonly Dictionary<string, TransientStation> _stations = [];
    private readonly Dictionary<string, TransientMain> _mains = [];
    private readonly TransientTank[] _movingTanks;
    private readonly TransientStation[] _allStations;
    private readonly ValveMotion[] _valves;
    private readonly Dictionary<string, Action<double>> _draws;
    private double _owedS;

    /// <summary>Starts from the steady state with the pumps that the options name.</summary>
    public SystemTransient(WaterSystem system, TransientOptions options)
    {
        Require.That(system.Mains.Count > 0, "a transient needs at least one main");
        SteadyState duty = SteadyState.AtDuty(system);
        Initial = system.Stations.All(station => options.PumpsRunning(station) == station.Pumps.Duty) ? duty : SteadyState.Solve(system, options.PumpsRunning);
        Grid = new Grid(ChooseStep(system, options));
        var site = new Site(Grid, system, options, Initial, duty);
        (Nodes, _draws) = (site.Nodes, site.Draws);
        foreach (Tank tank in system.Tanks)
        {
            _tanks[tank.Name] = new TransientTank(tank, site.Nodes[tank.Name], options.TanksMove);
        }

        foreach (Main main in system.Mains)
        {
            _mains[main.Name] = new TransientMain(main, site);
        }

        foreach (Station station in system.Stations)
        {
            _stations[station.Name] = new TransientStation(station, site, Tank(station.SuctionTank), Main(system.MainFrom(station).Name));
        }

        _movingTanks = options.TanksMove ? [.. _tanks.Values] : [];
        _allStations = [.. _stations.Values];
        _valves = [.. _mains.Values.Select(main => main.EndValve), .. _allStations.SelectMany(station => station.Pumps).Select(pump => pump.Valve)];
    }

    /// <summary>The steady state that it started from.</summary>
    public SteadyState Initial { get; }

    /// <summary>The time since then.</summary>
    public double TimeS => Grid.TimeS;

    /// <summary>The time step that it chose.</summary>
    public double StepS => Grid.StepS;

    internal Grid Grid { get; }

    internal IReadOnlyDictionary<string, Node> Nodes { get; }

    /// <summary>The station of that name.</summary>
    public TransientStation Station(string name) => SteadyState.Find(_stations, name, "station");

    /// <summary>The tank or borehole of that name.</summary>
    public TransientTank Tank(string name) => SteadyState.Find(_tanks, name, "tank");

    /// <summary>The main of that name.</summary>
    public TransientMain Main(string name) => SteadyState.Find(_mains, name, "main");

    /// <summary>Changes what a junction that has a demand draws. It gets less once it lacks its pressure.</summary>
    public void SetDemand(string junction, double flowM3PerS) =>
        SteadyState.Find(_draws, junction, "junction with a demand")(Require.NotNegative(flowM3PerS, "a demand"));

    /// <summary>Moves on by the nearest whole number of steps. What is left over is carried to the next call.</summary>
    public void Advance(double seconds)
    {
        _owedS += Require.NotNegative(seconds, "the time to advance");
        long steps = (long)(_owedS / StepS + 0.5);
        _owedS -= steps * StepS;
        for (; steps > 0; steps--)
        {
            foreach (ValveMotion valve in _valves)
            {
                valve.Move(steps);
            }

            Grid.Step();
            foreach (TransientTank tank in _movingTanks)
            {
                tank.Step(StepS);
            }

            foreach (TransientStation station in _allStations)
            {
                station.FinishStep();
            }
        }
    }

    private static double ChooseStep(WaterSystem system, TransientOptions options)
    {
        double[] travelS = [.. system.Mains.Select(main => Require.Positive(main.LengthM / main.WaveSpeedMPerS, $"the travel time of main '{main.Name}'"))];
        return options.ScanS is { } scanS
            ? TimeStep.Dividing(Require.Positive(scanS, "the scan"), travelS)
            : TimeStep.AtMost(options.MaxStepS ?? Math.Clamp(travelS.Max() / 100, 1e-4, 0.02), travelS);
    }
}
