using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

/// <summary>Pipes end to end, with no branch and no draw-off between them.</summary>
/// <param name="Nodes">From the pumps outwards, one more than the pipes.</param>
internal sealed record PipeRun(IReadOnlyList<PipeLink> Pipes, IReadOnlyList<NetworkNode> Nodes)
{
    public NetworkNode End => Nodes[^1];

    public double LengthM => Pipes.Sum(pipe => pipe.LengthM);
}

/// <summary>
/// A pumping station as an EPANET model has it: pumps side by side, and the pipes that are theirs alone.
/// </summary>
internal sealed class ModelledStation
{
    // Longer pipes than these are mains, and no part of the station's pipework.
    private const double LongestStubM = 100;
    private const double LongestSuctionM = 300;

    private readonly Dictionary<string, NetworkNode> _nodes;
    private readonly ILookup<string, NetworkLink> _meeting;
    private readonly HashSet<string> _switched;

    public ModelledStation(Network network, PumpLink pump)
    {
        _nodes = network.Nodes.ToDictionary(node => node.Id);
        _meeting =
            network.Links.SelectMany(link => new[] { (Node: link.From, Link: link), (Node: link.To, Link: link) })
            .ToLookup(end => end.Node, end => end.Link);
        _switched =
        [
            .. network.Controls.Select(control => control.Action.Link),
            .. network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)).Select(action => action.Link),
        ];

        PumpLink[] all = [.. network.Links.OfType<PumpLink>()];
        (PipeRun Suction, PipeRun Delivery) StubsOf(PumpLink one)
        {
            NetworkLink[] twins = [.. all.Where(other => other.From == one.From && other.To == one.To)];
            return (Follow(one.From, twins, LongestStubM), Follow(one.To, twins, LongestStubM));
        }

        (PipeRun suction, PipeRun delivery) = StubsOf(pump);
        Pumps = [.. all.Where(other => StubsOf(other) is var its && its.Suction.End == suction.End && its.Delivery.End == delivery.End)];
        bool stubbed = Pumps.Any(other => other.From != pump.From || other.To != pump.To);
        Stubs = stubbed
            ? [.. Pumps.Select(StubsOf).SelectMany(its => its.Suction.Pipes.Concat(its.Delivery.Pipes)).Distinct()]
            : [];
        NetworkLink[] inside = [.. Pumps, .. Stubs];
        Suction = Follow(stubbed ? suction.End.Id : pump.From, inside, LongestSuctionM);
        Delivery = Follow(stubbed ? delivery.End.Id : pump.To, inside, double.MaxValue);
    }

    public IReadOnlyList<PumpLink> Pumps { get; }

    /// <summary>The short pipes that join each pump to the others.</summary>
    public IReadOnlyList<PipeLink> Stubs { get; }

    public PipeRun Suction { get; }

    public PipeRun Delivery { get; }

    public IEnumerable<NetworkLink> Links => [.. Pumps, .. Stubs, .. Suction.Pipes, .. Delivery.Pipes];

    private PipeRun Follow(string start, IEnumerable<NetworkLink> behind, double mostM)
    {
        (List<PipeLink> pipes, List<NetworkNode> nodes) = ([], [_nodes[start]]);
        while (nodes[^1] is JunctionNode junction && junction.EmitterM3PerS == 0
            && junction.Demands.All(demand => demand.BaseM3PerS == 0)
            && _meeting[junction.Id].Except(behind).Except(pipes).ToArray() is [PipeLink { Closed: false } next]
            && !_switched.Contains(next.Id) && pipes.Sum(pipe => pipe.LengthM) + next.LengthM <= mostM)
        {
            pipes.Add(next);
            nodes.Add(_nodes[next.From == junction.Id ? next.To : next.From]);
        }

        return new PipeRun(pipes, nodes);
    }
}
