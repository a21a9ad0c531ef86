namespace PumpController.Design.Surge.Engine;

/// <summary>Nodes joined by links, whose heads must be found together. Pipes separate clusters, since a wave takes a step to cross a reach.</summary>
internal sealed class Cluster
{
    private const double ToleranceM = 1e-7;
    private const double RoundingM = 1e-12;
    private const double MaxMoveM = 500;

    // Halvings of a move in the search along it, which is over when the slope has fallen to between these shares of what it was.
    private const int MaxCuts = 40;
    private const double MostOvershoot = -0.3;
    private const double MostShortfall = 0.5;

    private readonly Node[] _nodes;
    private readonly Link[] _links;
    private readonly bool _isPlain;
    private readonly Outlet? _outlet;
    private readonly Skyline? _matrix;
    private readonly double[] _surplus;
    private readonly double[] _conductance;
    private readonly double[] _move;
    private readonly double[] _start;

    private Cluster(Node[] nodes)
    {
        _nodes = nodes;
        _links = [.. nodes.SelectMany(node => node.Links).Distinct()];
        _outlet = _links is [Outlet { LimitM3PerS: double.PositiveInfinity } only] ? only : null;
        _isPlain = nodes.Length == 1 && (_links.Length == 0 || _outlet is not null);
        _matrix = nodes.Length > 1 ? new Skyline(nodes.Length, _links.Select(link => (link.From.Index, link.To.Index))) : null;
        (_surplus, _conductance, _move, _start) = (new double[nodes.Length], new double[nodes.Length], new double[nodes.Length], new double[nodes.Length]);
    }

    /// <summary>Groups the nodes that are not fixed. Breadth-first numbering keeps each matrix narrow.</summary>
    public static Cluster[] Group(IReadOnlyList<Node> nodes)
    {
        List<Cluster> clusters = [];
        HashSet<Node> seen = [];
        foreach (Node seed in nodes.Where(node => !node.IsFixed && seen.Add(node)))
        {
            List<Node> members = [seed];
            for (int i = 0; i < members.Count; i++)
            {
                Node member = members[i];
                member.Index = i;
                members.AddRange(member.Links.Select(link => link.From == member ? link.To : link.From).Where(other => !other.IsFixed && seen.Add(other)));
            }

            clusters.Add(new Cluster([.. members]));
        }

        return [.. clusters];
    }

    public void Step(double stepS, double perStep)
    {
        if (_isPlain && _nodes[0].TrySolvePlain(_outlet, perStep))
        {
            return;
        }

        if (_matrix is null)
        {
            SolveOne(_nodes[0], stepS, perStep);
            return;
        }

        SolveMany(_matrix, perStep);
        for (int i = 0; i < _nodes.Length; i++)
        {
            _nodes[i].Commit(_surplus[i], stepS);
        }
    }

    // A wide tank or an open valve passes a large flow on a tiny head, so the flows must balance as well, on the scale of the pipes'.
    private static bool IsSettled(double moveM, double surplusM3PerS, double pipeConductance) =>
        moveM < ToleranceM && (surplusM3PerS < 100 * ToleranceM * pipeConductance || moveM < RoundingM);

    private void SolveOne(Node node, double stepS, double perStep)
    {
        var bracket = new Bracket();
        double surplus;
        for (int tries = 0; ; tries++)
        {
            double linked = 0;
            foreach (Link link in _links)
            {
                link.Try();
                linked += link.Conductance;
            }

            surplus = node.SurplusM3PerS(perStep, out double conductance);
            double moveM = surplus / (conductance + linked);
            if (IsSettled(Math.Abs(moveM), Math.Abs(surplus), conductance) || (moveM < 0 && node.HeadM <= node.VapourHeadM)
                || bracket.Width < RoundingM || tries == Bracket.MaxTries)
            {
                break;
            }

            double nextM = bracket.Next(node.HeadM, Math.Clamp(moveM, -MaxMoveM, MaxMoveM));
            node.HeadM = nextM > node.VapourHeadM ? nextM : node.VapourHeadM;
        }

        node.Commit(surplus, stepS);
    }

    // The surpluses are the downhill gradient of a convex function, so Newton's direction with a search along it always converges.
    private void SolveMany(Skyline matrix, double perStep)
    {
        TryAll(perStep);
        for (int tries = 0; tries < Bracket.MaxTries && !FindMove(matrix); tries++)
        {
            double atStart = Downhill();
            (double low, double high, double share) = (0, 1, 1);
            for (int cuts = 0; cuts < MaxCuts; cuts++, share = (low + high) / 2)
            {
                for (int i = 0; i < _nodes.Length; i++)
                {
                    _nodes[i].HeadM = Math.Max(_nodes[i].VapourHeadM, _start[i] + share * _move[i]);
                }

                TryAll(perStep);
                double slope = Downhill();
                if (slope >= MostOvershoot * atStart && (cuts == 0 || slope <= MostShortfall * atStart))
                {
                    break;
                }

                (low, high) = slope < 0 ? (low, share) : (share, high);
            }
        }
    }

    private void TryAll(double perStep)
    {
        foreach (Link link in _links)
        {
            link.Try();
        }

        for (int i = 0; i < _nodes.Length; i++)
        {
            _surplus[i] = _nodes[i].SurplusM3PerS(perStep, out _conductance[i]);
        }
    }

    /// <summary>Finds Newton's move, with cavities held at vapour pressure, and tells whether it is too small to make.</summary>
    private bool FindMove(Skyline matrix)
    {
        matrix.Clear();
        (double surplus, double conductance) = (0, 0);
        for (int i = 0; i < _nodes.Length; i++)
        {
            _start[i] = _nodes[i].HeadM;
            _move[i] = IsCavity(i) ? 0 : _surplus[i];
            (surplus, conductance) = (surplus + Math.Abs(_move[i]), conductance + _conductance[i]);
            matrix.Couple(i, -1, _conductance[i]);
        }

        foreach (Link link in _links)
        {
            matrix.Couple(Unknown(link.From), Unknown(link.To), link.Conductance);
        }

        matrix.Solve(_move);
        double largestM = 0;
        foreach (double moveM in _move)
        {
            largestM = Math.Max(largestM, Math.Abs(moveM));
        }

        for (int i = 0; largestM > MaxMoveM && i < _move.Length; i++)
        {
            _move[i] *= MaxMoveM / largestM;
        }

        return IsSettled(largestM, surplus, conductance);
    }

    private double Downhill()
    {
        double sum = 0;
        for (int i = 0; i < _nodes.Length; i++)
        {
            sum += _move[i] < 0 && _nodes[i].HeadM <= _nodes[i].VapourHeadM && _surplus[i] < 0 ? 0 : _move[i] * _surplus[i];
        }

        return sum;
    }

    private int Unknown(Node node) => node.IsFixed || IsCavity(node.Index) ? -1 : node.Index;

    private bool IsCavity(int index) => _surplus[index] < 0 && _nodes[index].HeadM <= _nodes[index].VapourHeadM;
}
