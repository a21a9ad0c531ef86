using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>What the parts of a <see cref="SystemTransient"/> share while it is built.</summary>
internal sealed class Site
{
    // A junction's demand is met in full down to its least pressure, or else this one, and then fails as flow through
    // an orifice.
    private const double FullDemandM = 5;

    public Site(Grid grid, WaterSystem system, TransientOptions options, SteadyState initial, SteadyState duty)
    {
        (Grid, System, Options, Initial, Duty) = (grid, system, options, initial, duty);
        foreach (Tank tank in system.Tanks)
        {
            Nodes[tank.Name] = Node.Fixed(initial.HeadM(tank.Name));
        }

        foreach (string name in system.Junctions.Select(junction => junction.Name).Concat(system.Stations.Select(station => station.Name)))
        {
            Nodes[name] = new Node(initial.HeadM(name), double.NegativeInfinity);
        }

        foreach (Junction junction in system.Junctions.Where(junction => junction.DemandM3PerS != 0))
        {
            Node node = Nodes[junction.Name];
            double pressureM =
                Math.Min(Math.Max(FullDemandM, junction.MinPressureM ?? 0), node.HeadM - junction.LevelM);
            if (pressureM > 0 && junction.DemandM3PerS > 0)
            {
                Outlet outlet = grid.Add(new Outlet(node, junction.LevelM) { LimitM3PerS = junction.DemandM3PerS });
                Draws[junction.Name] = flow =>
                    (outlet.Coefficient, outlet.LimitM3PerS) = (flow / Math.Sqrt(pressureM), flow);
            }
            else
            {
                Draws[junction.Name] = flow => node.DemandM3PerS = flow;
            }

            Draws[junction.Name](junction.DemandM3PerS);
        }
    }

    public Grid Grid { get; }

    public WaterSystem System { get; }

    public Water Water => System.Water;

    public TransientOptions Options { get; }

    public SteadyState Initial { get; }

    public SteadyState Duty { get; }

    public Dictionary<string, Node> Nodes { get; } = [];

    /// <summary>What sets the demand of each junction that has one.</summary>
    public Dictionary<string, Action<double>> Draws { get; } = [];

    public static double AtmosphereM(Water water, double levelM) => water.HeadM(Physics.AtmosphericPressurePa(Altitude(levelM)));

    public static double VapourGaugeM(Water water, double levelM) => water.VapourGaugeHeadM(Altitude(levelM));

    // A deep borehole's pump may lie below the range of the standard atmosphere.
    private static double Altitude(double levelM) => Math.Clamp(levelM, -500, 11_000);
}
