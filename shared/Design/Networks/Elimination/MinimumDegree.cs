using System.Runtime.CompilerServices;
using PumpController.Design.Networks.Hydraulics;

namespace PumpController.Design.Networks.Elimination;

/// <summary>The junctions in an order of elimination. Any order that puts each before its parent joins the same pairs.</summary>
/// <param name="Parents">By node. A root's parent is the number of nodes, and the arrays have room for that index.</param>
/// <param name="Neighbours">By node: how many it has when its turn comes.</param>
internal sealed record EliminationTree(int[] Order, int[] Parents, int[] Neighbours)
{
    public int NoParent => Parents.Length - 1;
}

/// <summary>Orders the junctions so that eliminating them joins few new pairs: approximate minimum degree (Amestoy, Davis and Duff, 1996).</summary>
/// <remarks>
/// An eliminated node lives on as a clique of its neighbours, so the graph never grows. A node's list holds its cliques first and
/// then its plain neighbours. Nodes with equal lists are merged and eliminated together.
/// </remarks>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly Vertex[] _vertices;

    /// <summary>The first node of each degree, and of each hash.</summary>
    private readonly int[] _byDegree, _byHash = new int[1024];
    private readonly int[] _parents, _neighbours;
    private int[] _lists;
    private int _used;
    private int _lowestDegree;
    private int _comparison;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MinimumDegree(Grid grid)
    {
        int count = _comparison = grid.Nodes.Length;
        (_vertices, _byDegree, _parents, _neighbours) = (new Vertex[count], new int[count + 1], new int[count + 1], new int[count + 1]);
        Array.Fill(_byDegree, None);
        Array.Fill(_byHash, None);
        _lists = new int[5 * grid.Links.Length + count];
        for (int node = count - 1; node >= 0; node--)
        {
            if (grid.IsFixed[node])
            {
                continue;
            }

            ref Vertex vertex = ref _vertices[node];
            (vertex.Start, vertex.Weight, vertex.Stamp, vertex.Follower, vertex.LastFollower) = (_used, 1, None, None, node);
            foreach (int link in grid.LinksAt(node))
            {
                int other = grid.Across(link, node);
                if (!grid.IsFixed[other] && _vertices[other].Seen != node + 1)
                {
                    _vertices[other].Seen = node + 1;
                    _lists[_used++] = other;
                }
            }

            vertex.Length = _used - vertex.Start;
            Enqueue(node, vertex.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EliminationTree Order(Grid grid)
    {
        var graph = new MinimumDegree(grid);
        int[] order = new int[grid.Nodes.Length - grid.FixedNodes.Length];
        for (int done = 0; done < order.Length;)
        {
            while (graph._byDegree[graph._lowestDegree] == None)
            {
                graph._lowestDegree++;
            }

            (int pivot, int first) = (graph._byDegree[graph._lowestDegree], done);
            graph.Eliminate(pivot, order.Length - done);
            for (int node = pivot; node != None; node = graph._vertices[node].Follower)
            {
                order[done++] = node;
            }

            // Nodes that are eliminated together form a chain in the tree. The last gets its parent when their clique is replaced.
            for (int i = first; i < done; i++)
            {
                graph._neighbours[order[i]] = graph._vertices[pivot].CliqueWeight + done - 1 - i;
                graph._parents[order[i]] = i + 1 < done ? order[i + 1] : grid.Nodes.Length;
            }
        }

        return new EliminationTree(order, graph._parents, graph._neighbours);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int pivot, int remaining)
    {
        Vertex[] vertices = _vertices;
        Dequeue(pivot);
        vertices[pivot].Weight = 0;
        Span<int> clique = FormClique(pivot, remaining);
        foreach (int node in clique)
        {
            foreach (int entry in _lists.AsSpan(vertices[node].Start, vertices[node].Cliques))
            {
                ref Vertex other = ref vertices[entry];
                (other.Outside, other.Stamp) = ((other.Stamp == pivot ? other.Outside : other.CliqueWeight) - vertices[node].Weight, pivot);
            }
        }

        int weight = 0;
        foreach (int node in clique)
        {
            Prune(node, pivot);
            weight += vertices[node].Weight;
        }

        foreach (int node in clique)
        {
            MergeTwins(vertices[node].Hash);
        }

        vertices[pivot].CliqueWeight = weight;
        foreach (int node in clique)
        {
            if (vertices[node].Weight > 0)
            {
                Enqueue(node, Math.Min(vertices[node].Degree + weight, remaining) - vertices[node].Weight);
            }
        }
    }

    /// <summary>Gathers all that the pivot touches into a new clique, which replaces the cliques that the pivot was in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> FormClique(int pivot, int remaining)
    {
        if (_used + remaining > _lists.Length)
        {
            Array.Resize(ref _lists, 2 * (_used + remaining));
        }

        ref Vertex own = ref _vertices[pivot];
        int first = _used;
        for (int i = 0; i < own.Length; i++)
        {
            int entry = _lists[own.Start + i];
            bool isClique = i < own.Cliques;
            foreach (int node in isClique ? ListOf(entry) : _lists.AsSpan(own.Start + i, 1))
            {
                if (_vertices[node].Weight > 0 && _vertices[node].Stamp != pivot)
                {
                    _vertices[node].Stamp = pivot;
                    _lists[_used++] = node;
                    Dequeue(node);
                }
            }

            if (isClique)
            {
                Replace(entry, pivot);
            }
        }

        (own.Start, own.Length) = (first, _used - first);
        return ListOf(pivot);
    }

    /// <summary>Drops from a node's list all that the new clique covers, and bounds its degree outside that clique.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prune(int node, int pivot)
    {
        ref Vertex own = ref _vertices[node];
        Span<int> list = ListOf(node);
        (int kept, int degree, int hash) = (0, 0, 0);
        foreach (int entry in list[..own.Cliques])
        {
            if (_vertices[entry].Outside > 0)
            {
                degree += _vertices[entry].Outside;
                hash += list[kept++] = entry;
            }
            else if (_vertices[entry].CliqueWeight > 0)
            {
                Replace(entry, pivot);
            }
        }

        int cliques = kept;
        foreach (int entry in list[own.Cliques..])
        {
            if (_vertices[entry].Weight > 0 && _vertices[entry].Stamp != pivot)
            {
                degree += _vertices[entry].Weight;
                hash += list[kept++] = entry;
            }
        }

        if (kept == 0)
        {
            Absorb(pivot, node);
            return;
        }

        // There is room, since the pivot or one of its cliques has just left the list.
        list[kept] = list[cliques];
        list[cliques] = pivot;
        (own.Cliques, own.Length, own.Degree, own.Hash) = (cliques + 1, kept + 1, Math.Min(own.Degree, degree), hash & (_byHash.Length - 1));
        (own.NextOfHash, _byHash[own.Hash]) = (_byHash[own.Hash], node);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeTwins(int hash)
    {
        Vertex[] vertices = _vertices;
        for (int node = _byHash[hash]; node != None && vertices[node].NextOfHash != None; node = vertices[node].NextOfHash)
        {
            if (vertices[node].Weight == 0)
            {
                continue;
            }

            _comparison++;
            foreach (int entry in ListOf(node))
            {
                vertices[entry].Seen = _comparison;
            }

            for (int other = vertices[node].NextOfHash; other != None; other = vertices[other].NextOfHash)
            {
                bool same = vertices[other].Weight > 0 && vertices[other].Length == vertices[node].Length;
                for (int i = 0; same && i < vertices[other].Length; i++)
                {
                    same = vertices[_lists[vertices[other].Start + i]].Seen == _comparison;
                }

                if (same)
                {
                    vertices[node].Weight += vertices[other].Weight;
                    Absorb(node, other);
                }
            }
        }

        _byHash[hash] = None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> ListOf(int node) => _lists.AsSpan(_vertices[node].Start, _vertices[node].Length);

    /// <summary>Retires a clique that the pivot's own covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Replace(int clique, int pivot) => (_vertices[clique].CliqueWeight, _parents[_vertices[clique].LastFollower]) = (0, pivot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Absorb(int leader, int node)
    {
        _vertices[_vertices[leader].LastFollower].Follower = node;
        _vertices[leader].LastFollower = _vertices[node].LastFollower;
        _vertices[node].Weight = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int node, int degree)
    {
        ref Vertex own = ref _vertices[node];
        (own.Degree, own.Next, own.Previous) = (degree, _byDegree[degree], None);
        if (own.Next != None)
        {
            _vertices[own.Next].Previous = node;
        }

        _byDegree[degree] = node;
        _lowestDegree = Math.Min(_lowestDegree, degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(int node)
    {
        ref Vertex own = ref _vertices[node];
        if (own.Next != None)
        {
            _vertices[own.Next].Previous = own.Previous;
        }

        (own.Previous == None ? ref _byDegree[own.Degree] : ref _vertices[own.Previous].Next) = own.Next;
    }

    /// <summary>A node, and after its elimination its clique. All that is known of one lies together, since they are visited out of order.</summary>
    private struct Vertex
    {
        /// <summary>Where its list is, and how many entries at its head are cliques.</summary>
        public int Start, Length, Cliques;

        /// <summary>How many nodes it stands for, or zero once it is eliminated or merged. Those others are chained to it as followers.</summary>
        public int Weight, Follower, LastFollower;

        /// <summary>A bound on its number of neighbours, and its place among the nodes that share it.</summary>
        public int Degree, Next, Previous;

        /// <summary>As a clique: the weight of its nodes, and of those that the newest clique lacks.</summary>
        public int CliqueWeight, Outside;

        /// <summary>The last pivot that touched it, and the last list that it was seen in.</summary>
        public int Stamp, Seen;

        /// <summary>Nodes with equal lists have equal hashes.</summary>
        public int Hash, NextOfHash;
    }
}
