namespace PumpController.Design.Networks;

/// <summary>What a network does in one hour when a flow is put into one of its junctions.</summary>
internal sealed class NetworkResponse
{
    private static readonly TimePattern Constant = new("\0constant", [1]);

    private readonly NetworkResult _result;
    private readonly NetworkState _without;
    private readonly NetworkState _with;
    private readonly int _junction;
    private readonly double _flowM3PerS;

    public NetworkResponse(Network frozen, string junction, double flowM3PerS)
    {
        var inflow = new NodeDemand(-flowM3PerS / frozen.Options.DemandMultiplier, Constant);
        NetworkNode Fed(NetworkNode node) =>
            node is JunctionNode fed && fed.Id == junction ? fed with { Demands = [.. fed.Demands, inflow] } : node;
        _result = NetworkSolver.Steady(frozen);
        NetworkResult fed = NetworkSolver.Steady(frozen with { Nodes = [.. frozen.Nodes.Select(Fed)] });
        (_junction, _flowM3PerS) = (_result.NodeIndex(junction), flowM3PerS);
        Require.That(_result.States.Count > 0 && fed.States.Count > 0,
            $"the network does not converge with a flow into '{junction}'");
        (_without, _with) = (_result.States[0], fed.States[0]);
        IsSound = !_result.Warnings.Concat(fed.Warnings).Any(warning => warning.Kind == WarningKind.NotConverged
            || warning.Kind == WarningKind.Disconnected && warning.Element == junction);
    }

    /// <summary>Whether the junction has an open way to a tank or a reservoir, with the flow and without it.</summary>
    public bool IsSound { get; }

    /// <summary>The share of the flow that ends in a tank or reservoir.</summary>
    public double ShareTo(string node) =>
        (_with.OutflowM3PerS[_result.NodeIndex(node)] - _without.OutflowM3PerS[_result.NodeIndex(node)]) / _flowM3PerS;

    /// <summary>The junction's head above a tank's water, without the flow and with it.</summary>
    public (double RestM, double FlowingM) Above(string tank)
    {
        double surfaceM = _without.HeadM[_result.NodeIndex(tank)];
        return (_without.HeadM[_junction] - surfaceM, _with.HeadM[_junction] - surfaceM);
    }

    /// <summary>
    /// The one pipe that is as long as the water's mean way, holds its kinetic energy, and lies at its mean level.
    /// </summary>
    public (double LengthM, double InertiaPerM, double LevelM) Path()
    {
        (double lengthM, double inertiaPerM, double momentM2) = (0, 0, 0);
        Network network = _result.Network;
        foreach ((int index, NetworkLink link) in network.Links.Index())
        {
            if (link is PipeLink pipe)
            {
                double share = Math.Abs(_with.FlowM3PerS[index] - _without.FlowM3PerS[index]) / _flowM3PerS;
                lengthM += share * pipe.LengthM;
                inertiaPerM += share * share * pipe.LengthM / Physics.CircleAreaM2(pipe.BoreM);
                momentM2 += share * pipe.LengthM * Math.Min(LevelOf(pipe.From), LevelOf(pipe.To));
            }
        }

        return (lengthM, inertiaPerM, lengthM > 0 ? momentM2 / lengthM : network.Nodes[_junction].ElevationM);
    }

    private double LevelOf(string node) => _result.Network.Nodes[_result.NodeIndex(node)].ElevationM;
}
