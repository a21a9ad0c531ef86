namespace PumpController.Design.Surge.Engine;

/// <summary>The water-hammer engine: elastic pipes by the method of characteristics, joined by nodes and links, on one time step.</summary>
internal sealed class Grid(double stepS)
{
    private readonly List<Node> _nodes = [];
    private readonly HashSet<Node> _known = [];
    private readonly List<Link> _links = [];
    private readonly List<Pipe> _pipes = [];
    private readonly double _perStep = 1 / stepS;
    private Cluster[]? _clusters;
    private Node[] _fixedNodes = [];
    private Link[] _fixedLinks = [];

    public double StepS { get; } = stepS;

    public long Steps { get; private set; }

    public double TimeS => Steps * StepS;

    /// <summary>A fixed node at datum, for devices that hold their own head.</summary>
    public Node Datum { get; } = Node.Fixed(0);

    public IReadOnlyList<Pipe> Pipes => _pipes;

    /// <summary>Whether a column has parted or something has slammed.</summary>
    public bool HasSlammed => _pipes.Exists(pipe => pipe.Waves.HasCavitated) || _links.Exists(link => link.HasSlammed);

    public T Add<T>(T link)
        where T : Link
    {
        _links.Add(link);
        foreach (Node node in (ReadOnlySpan<Node>)[link.From, link.To])
        {
            if (node != Datum)
            {
                Know(node).Links = [.. node.Links, link];
            }
        }

        return link;
    }

    /// <summary>Lays a pipe between two nodes, carrying a steady flow.</summary>
    public Pipe Lay(PipeLayout layout, Node from, Node to, double flowM3PerS)
    {
        var pipe = new Pipe(layout, StepS, from, to, flowM3PerS);
        _pipes.Add(pipe);
        if (pipe.Column is { } column)
        {
            Add(column);
        }
        else
        {
            Join(from, pipe.Start);
            Join(to, pipe.End);
        }

        return pipe;
    }

    /// <summary>The node nearest to a chainage, made if there is none, so that a device can be put there.</summary>
    /// <param name="point">Which of the pipe's points that is.</param>
    public Node Tap(Pipe pipe, double chainageM, out int point)
    {
        // Nothing has any effect on a tank, and the last point may lie behind a valve, so a device goes just inside those.
        int last = pipe.ChainageM.Length - 1;
        point = (int)Math.Round(Math.Clamp(chainageM / pipe.Layout.LengthM, 0, 1) * last);
        point = last >= 2 ? Math.Clamp(point, pipe.NodeAt(0)!.IsFixed ? 1 : 0, last - 1) : point;
        if (pipe.NodeAt(point) is { } known)
        {
            return known;
        }

        (Node node, PipeEnd before, PipeEnd after) = pipe.Split(point);
        Join(node, before);
        Join(node, after);
        return node;
    }

    /// <summary>The period with which water of that inertance would swing against the softest vessel or tank.</summary>
    public double SwingS(double inertance) => 2 * Math.PI * Math.Sqrt(inertance * _links.Select(link => link.StorageM2).DefaultIfEmpty().Max());

    public void Step()
    {
        _clusters ??= Regroup();
        foreach (Pipe pipe in _pipes)
        {
            pipe.Step();
        }

        foreach (Link link in _links)
        {
            link.Prepare(StepS);
        }

        foreach (Cluster cluster in _clusters)
        {
            cluster.Step(StepS, _perStep);
        }

        foreach (Link link in _fixedLinks)
        {
            link.Try();
        }

        foreach (Node node in _fixedNodes)
        {
            foreach (PipeEnd end in node.Ends)
            {
                end.CommitAtTank(node);
            }
        }

        foreach (Link link in _links)
        {
            link.Commit(StepS);
        }

        Steps++;
    }

    private void Join(Node node, PipeEnd end) => Know(node).Ends = [.. node.Ends, end];

    private Node Know(Node node)
    {
        _clusters = null;
        if (_known.Add(node))
        {
            _nodes.Add(node);
        }

        return node;
    }

    private Cluster[] Regroup()
    {
        _fixedNodes = [.. _nodes.Where(node => node.IsFixed && node.Ends.Length > 0)];
        _fixedLinks = [.. _links.Where(link => link.From.IsFixed && link.To.IsFixed)];
        return Cluster.Group(_nodes);
    }
}
