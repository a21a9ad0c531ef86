using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Orders the junctions so that eliminating them joins few new pairs: approximate minimum degree (Amestoy, Davis and Duff, 1996).</summary>
/// <remarks>
/// An eliminated node lives on as a clique of its neighbours, so the graph never grows. A node's list holds its cliques first and
/// then its plain neighbours. Nodes with equal lists are merged and eliminated together.
/// </remarks>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly int[] _start, _length, _cliques, _weight, _degree, _cliqueWeight, _outside, _stamp;
    private readonly int[] _bucket, _next, _previous, _follower, _lastFollower, _hash, _hashBucket, _hashNext, _seen;
    private int[] _lists;
    private int _used;
    private int _lowest;
    private int _comparison;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MinimumDegree(Grid grid)
    {
        int count = grid.Nodes.Length;
        int[] Filled(int value)
        {
            int[] array = new int[count + 1];
            Array.Fill(array, value);
            return array;
        }

        (_start, _length, _cliques, _weight, _degree, _cliqueWeight, _outside) = (Filled(0), Filled(0), Filled(0), Filled(0), Filled(0), Filled(0), Filled(0));
        (_stamp, _bucket, _next, _previous, _follower) = (Filled(None), Filled(None), Filled(None), Filled(None), Filled(None));
        (_lastFollower, _hash, _hashBucket, _hashNext, _seen) = (Filled(0), Filled(0), Filled(None), Filled(None), Filled(None));
        _lists = new int[4 * grid.Links.Length + count];
        for (int node = count - 1; node >= 0; node--)
        {
            if (grid.IsFixed[node])
            {
                continue;
            }

            _start[node] = _used;
            foreach (int link in grid.LinksAt(node))
            {
                int other = grid.Across(link, node);
                if (!grid.IsFixed[other] && _seen[other] != node)
                {
                    _seen[other] = node;
                    _lists[_used++] = other;
                }
            }

            (_weight[node], _lastFollower[node], _length[node]) = (1, node, _used - _start[node]);
            Enqueue(node, _length[node]);
        }

        _comparison = count;
    }

    /// <summary>The junctions in the order of their elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Order(Grid grid)
    {
        var graph = new MinimumDegree(grid);
        int[] order = new int[grid.Nodes.Length - grid.FixedNodes.Length];
        for (int done = 0; done < order.Length;)
        {
            while (graph._bucket[graph._lowest] == None)
            {
                graph._lowest++;
            }

            int pivot = graph._bucket[graph._lowest];
            graph.Eliminate(pivot, order.Length - done);
            for (int node = pivot; node != None; node = graph._follower[node])
            {
                order[done++] = node;
            }
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int pivot, int remaining)
    {
        Dequeue(pivot);
        _weight[pivot] = 0;
        Span<int> clique = FormClique(pivot, remaining);
        foreach (int node in clique)
        {
            foreach (int other in _lists.AsSpan(_start[node], _cliques[node]))
            {
                _outside[other] = (_stamp[other] == pivot ? _outside[other] : _cliqueWeight[other]) - _weight[node];
                _stamp[other] = pivot;
            }
        }

        foreach (int node in clique)
        {
            Prune(node, pivot);
        }

        int weight = 0;
        foreach (int node in clique)
        {
            weight += _weight[node];
        }

        foreach (int node in clique)
        {
            MergeTwins(_hash[node]);
        }

        _cliqueWeight[pivot] = weight;
        foreach (int node in clique)
        {
            if (_weight[node] > 0)
            {
                Enqueue(node, Math.Min(_degree[node] + weight, remaining) - _weight[node]);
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

        int first = _used;
        for (int i = 0; i < _length[pivot]; i++)
        {
            int entry = _lists[_start[pivot] + i];
            bool isClique = i < _cliques[pivot];
            foreach (int node in isClique ? _lists.AsSpan(_start[entry], _length[entry]) : _lists.AsSpan(_start[pivot] + i, 1))
            {
                if (_weight[node] > 0 && _stamp[node] != pivot)
                {
                    _stamp[node] = pivot;
                    _lists[_used++] = node;
                    Dequeue(node);
                }
            }

            if (isClique)
            {
                _cliqueWeight[entry] = 0;
            }
        }

        (_start[pivot], _length[pivot]) = (first, _used - first);
        return _lists.AsSpan(first, _used - first);
    }

    /// <summary>Drops from a node's list all that the new clique covers, and bounds its degree outside that clique.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prune(int node, int pivot)
    {
        Span<int> list = _lists.AsSpan(_start[node], _length[node]);
        (int kept, int degree, uint hash) = (0, 0, 0);
        for (int i = 0; i < _cliques[node]; i++)
        {
            if (_outside[list[i]] > 0)
            {
                degree += _outside[list[i]];
                hash += (uint)(list[kept++] = list[i]);
            }
        }

        int cliques = kept;
        for (int i = _cliques[node]; i < list.Length; i++)
        {
            if (_weight[list[i]] > 0 && _stamp[list[i]] != pivot)
            {
                degree += _weight[list[i]];
                hash += (uint)(list[kept++] = list[i]);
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
        (_cliques[node], _length[node], _degree[node]) = (cliques + 1, kept + 1, Math.Min(_degree[node], degree));
        _hash[node] = (int)(hash % (uint)_hashBucket.Length);
        (_hashNext[node], _hashBucket[_hash[node]]) = (_hashBucket[_hash[node]], node);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeTwins(int hash)
    {
        for (int node = _hashBucket[hash]; node != None && _hashNext[node] != None; node = _hashNext[node])
        {
            if (_weight[node] == 0)
            {
                continue;
            }

            _comparison++;
            foreach (int entry in _lists.AsSpan(_start[node], _length[node]))
            {
                _seen[entry] = _comparison;
            }

            for (int other = _hashNext[node]; other != None; other = _hashNext[other])
            {
                bool same = _weight[other] > 0 && _length[other] == _length[node];
                for (int i = 0; same && i < _length[other]; i++)
                {
                    same = _seen[_lists[_start[other] + i]] == _comparison;
                }

                if (same)
                {
                    _weight[node] += _weight[other];
                    Absorb(node, other);
                }
            }
        }

        _hashBucket[hash] = None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Absorb(int leader, int node)
    {
        _follower[_lastFollower[leader]] = node;
        _lastFollower[leader] = _lastFollower[node];
        _weight[node] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int node, int degree)
    {
        (_degree[node], _next[node], _previous[node]) = (degree, _bucket[degree], None);
        if (_next[node] != None)
        {
            _previous[_next[node]] = node;
        }

        _bucket[degree] = node;
        _lowest = Math.Min(_lowest, degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(int node)
    {
        if (_next[node] != None)
        {
            _previous[_next[node]] = _previous[node];
        }

        (_previous[node] == None ? ref _bucket[_degree[node]] : ref _next[_previous[node]]) = _next[node];
    }
}
