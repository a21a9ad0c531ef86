namespace PumpController.Design.Networks;

/// <summary>A network's first day under its own controls, from which any hour can be taken and solved again.</summary>
public sealed class NetworkDay
{
    private const long DayS = 86_400;
    private const long StepS = 3600;

    // A tank is kept this share of its range from full and from empty, where the solver would shut it off.
    private const double TankSpareShare = 0.02;

    /// <summary>Runs the day. A network with no duration has one instant.</summary>
    public NetworkDay(Network network)
    {
        NetworkTimes times = network.Times with
        {
            DurationS = Math.Min(network.Times.DurationS, DayS),
            ReportStepS = StepS,
            ReportStartS = 0,
        };
        Result = NetworkSolver.Run(network with { Times = times }, withQuality: false);
        Require.That(Result.States.Count > 0, "the network does not converge: run 'pumpctl network' on it");
    }

    /// <summary>Its state in each hour.</summary>
    public NetworkResult Result { get; }

    /// <summary>A node's head in each hour.</summary>
    public double[] HeadsM(string node) => [.. Result.States.Select(state => state.HeadM[Result.NodeIndex(node)])];

    /// <summary>A link's flow in each hour.</summary>
    public double[] FlowsM3PerS(string link) =>
        [.. Result.States.Select(state => state.FlowM3PerS[Result.LinkIndex(link)])];

    /// <summary>
    /// A network much like this one, stopped in one of its states: levels, demands and switched links.
    /// </summary>
    internal Network Frozen(Network network, NetworkState state)
    {
        Network day = Result.Network;
        HashSet<string> tanks = [.. day.Nodes.OfType<TankNode>().Select(tank => tank.Id)];
        HashSet<string> switched =
        [
            .. day.Controls.Select(control => control.Action.Link),
            .. day.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)).Select(action => action.Link),
        ];
        NetworkNode AtItsLevel(NetworkNode node) => node is TankNode tank
            ? AtLevel(tank,
                tanks.Contains(tank.Id) ? state.HeadM[Result.NodeIndex(tank.Id)] - tank.ElevationM : tank.LevelM)
            : node;
        NetworkLink AsSwitched(NetworkLink link) =>
            switched.Contains(link.Id) ? WithStatus(link, state.Status[Result.LinkIndex(link.Id)]) : link;
        return network with
        {
            Nodes = [.. network.Nodes.Select(AtItsLevel)],
            Links = [.. network.Links.Select(AsSwitched)],
            Controls = [],
            Rules = [],
            Times = day.Times with { DurationS = 0, PatternStartS = day.Times.PatternStartS + state.TimeS },
        };
    }

    private static TankNode AtLevel(TankNode tank, double levelM)
    {
        double spareM = TankSpareShare * (tank.MaxLevelM - tank.MinLevelM);
        return tank with { LevelM = Math.Clamp(levelM, tank.MinLevelM + spareM, tank.MaxLevelM - spareM) };
    }

    private static NetworkLink WithStatus(NetworkLink link, LinkStatus status) => link switch
    {
        PumpLink pump => pump with { Closed = status == LinkStatus.Closed, Speed = pump.Speed > 0 ? pump.Speed : 1 },
        PipeLink pipe => pipe with { Closed = status == LinkStatus.Closed },
        ValveLink valve when status == LinkStatus.Closed || valve.Status == LinkStatus.Closed =>
            valve with { Status = status },
        _ => link,
    };
}
