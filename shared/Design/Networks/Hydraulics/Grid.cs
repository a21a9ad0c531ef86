using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>A link's status, with the reason for it where the solver needs to know.</summary>
internal enum Mode : byte
{
    /// <summary>A pump faces more head than it can give.</summary>
    Stalled,

    /// <summary>Shut for now, since a tank is full or empty.</summary>
    Blocked,
    Closed,
    Open,
    Active,

    /// <summary>A flow control valve is wide open and short of its setting.</summary>
    Short,
}

/// <summary>The network as arrays, with the heads, flows and statuses that all parts of the solver share.</summary>
/// <remarks>
/// The methods that run in every step are compiled fully at once (AggressiveOptimization),
/// since most runs are over before tiered compilation would come back to them.
/// </remarks>
internal sealed class Grid
{
    /// <summary>EPANET's thresholds are round numbers of feet and cubic feet a second. This is its unit of head loss over flow.</summary>
    public const double GradientUnit = NetworkUnits.FootM / NetworkUnits.CubicFootM3;

    /// <summary>A closed link keeps this conductance, so that the nodes behind it still have a head.</summary>
    public const double ClosedConductance = 1e-8 / GradientUnit;

    /// <summary>The conductance that pins a head.</summary>
    public const double RigidConductance = 1e8 / GradientUnit;

    /// <summary>The conductance of an open valve without losses.</summary>
    public const double OpenConductance = 1e6 / GradientUnit;

    /// <summary>A flow that counts as none.</summary>
    public const double TrickleM3PerS = 1e-6 * NetworkUnits.CubicFootM3;

    /// <summary>Link arrays are padded to a multiple of the widest vector.</summary>
    private const int Padding = 8;

    private readonly int[] _firstLink;
    private readonly int[] _linksAtNodes;

    /// <summary>A network made from a system agrees with the design methods, so it does without EPANET's rounded constants.</summary>
    private readonly bool _exact;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Grid(Network network, NetworkCheck index)
    {
        (Network, Options, Index, From, To) = (network, network.Options, index, index.From, index.To);
        (Nodes, Links) = ([.. network.Nodes], [.. network.Links]);
        (ElevationM, HeadM, Outflow) = (new double[Nodes.Length], new double[Nodes.Length], new double[Nodes.Length]);
        (IsFixed, IsFull, IsEmpty) = (new bool[Nodes.Length], new bool[Nodes.Length], new bool[Nodes.Length]);
        (Flow, Modes) = (new double[(Links.Length + Padding - 1) / Padding * Padding], new Mode[Links.Length]);
        List<int> fixedNodes = [];
        for (int i = 0; i < Nodes.Length; i++)
        {
            ElevationM[i] = HeadM[i] = Nodes[i].ElevationM;
            IsFixed[i] = Nodes[i] is not JunctionNode;
            if (IsFixed[i])
            {
                fixedNodes.Add(i);
            }
        }

        FixedNodes = [.. fixedNodes];
        (_firstLink, _linksAtNodes) = (new int[Nodes.Length + 1], new int[2 * Links.Length]);
        for (int k = 0; k < Links.Length; k++)
        {
            _firstLink[From[k]]++;
            _firstLink[To[k]]++;
        }

        _exact = index.HasColebrookPipes;
        FlowScale = _exact ? 1 : Options.Units.SolverFlowScale;
        for (int i = 0; i < Nodes.Length; i++)
        {
            _firstLink[i + 1] += _firstLink[i];
        }

        for (int k = 0; k < Links.Length; k++)
        {
            _linksAtNodes[--_firstLink[From[k]]] = k;
            _linksAtNodes[--_firstLink[To[k]]] = k;
        }
    }

    public Network Network { get; }

    public HydraulicOptions Options { get; }

    public NetworkCheck Index { get; }

    public NetworkNode[] Nodes { get; }

    public NetworkLink[] Links { get; }

    public int[] From { get; }

    public int[] To { get; }

    /// <summary>The solver's flows are the network's times this. See <see cref="NetworkUnits.SolverFlowScale"/>.</summary>
    public double FlowScale { get; }

    public double[] ElevationM { get; }

    /// <summary>Whether a node is a tank or a reservoir.</summary>
    public bool[] IsFixed { get; }

    public int[] FixedNodes { get; }

    /// <summary>Whether a node is a tank that can take no more.</summary>
    public bool[] IsFull { get; }

    public bool[] IsEmpty { get; }

    public double[] HeadM { get; }

    /// <summary>What leaves the network at each node.</summary>
    public double[] Outflow { get; }

    public double[] Flow { get; }

    public Mode[] Modes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> LinksAt(int node) => _linksAtNodes.AsSpan(_firstLink[node], _firstLink[node + 1] - _firstLink[node]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Across(int link, int node) => From[link] + To[link] - node;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsShut(int link) => Modes[link] <= Mode.Closed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LinkStatus StatusOf(int link) => IsShut(link) ? LinkStatus.Closed : Modes[link] == Mode.Active ? LinkStatus.Active : LinkStatus.Open;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InflowBy(int link, int node) => To[link] == node ? Flow[link] : -Flow[link];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DropM(int link) => HeadM[From[link]] - HeadM[To[link]];

    /// <summary>The head lost at unit flow to a loss coefficient. EPANET rounds 8/(π²g) to 0.02517 s²/ft.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MinorResistance(double loss, double boreM) => loss / (boreM * boreM * boreM * boreM)
        * (_exact ? 8 / (Math.PI * Math.PI * Physics.GravityMPerS2) : 0.02517 / NetworkUnits.FootM);
}
