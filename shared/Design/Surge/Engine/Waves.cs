using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PumpController.Design.Surge.Engine;

/// <summary>The two characteristics along a pipe, at Courant number 1, with discrete vapour cavities.</summary>
/// <remarks>
/// What is stored is H + B·Q leaving each point downstream and H - B·Q leaving it upstream, less a reach's friction. A value keeps its
/// slot while it travels, and the window on the slots slides instead, so a step updates in place. Flows (as B·Q) and cavities
/// (as the head that would fill them in one step) are in metres, which leaves no division in the loop.
/// </remarks>
internal sealed class Waves
{
    private readonly int _points;
    private readonly int _slack;
    private readonly double[] _down;
    private readonly double[] _up;
    private readonly double[] _vapourM;
    private readonly double[] _cavityM;
    private readonly double[] _cavityMaxM;
    private readonly LossLaw _friction;
    private int _slid;
    private bool _hadCavity;
    private bool _hasCavity;

    /// <param name="friction">A reach's loss against B·Q.</param>
    public Waves(double[] vapourM, LossLaw friction)
    {
        (_points, _vapourM, _friction) = (vapourM.Length, vapourM, friction);
        _slack = Math.Max(16, _points / 8);
        (_down, _up) = (new double[_points + _slack], new double[_points + _slack]);
        (HeadM, HeadMaxM, HeadMinM) = (new double[_points], new double[_points], new double[_points]);
        (_cavityM, _cavityMaxM) = (new double[_points], new double[_points]);
    }

    public double[] HeadM { get; }

    public double[] HeadMaxM { get; }

    public double[] HeadMinM { get; }

    public ReadOnlySpan<double> VapourM => _vapourM;

    /// <summary>Each point's largest cavity, as V·B/(2·Δt).</summary>
    public Span<double> CavityMaxM => _cavityMaxM;

    public bool HasCavitated { get; private set; }

    /// <summary>At a point, the downstream characteristic: as it arrives until the point is solved, and then as it leaves.</summary>
    public ref double Down(int point) => ref _down[_slack - _slid + point];

    public ref double Up(int point) => ref _up[_slid + point];

    /// <summary>The characteristic that leaves a point with a head and a flow B·Q in the direction that it travels.</summary>
    public double Leaving(double headM, double flowM) => headM + flowM - _friction.LossM(flowM);

    /// <summary>Sets a point to a head and a flow, with no cavity.</summary>
    public void Set(int point, double headM, double flowM)
    {
        Down(point) = Leaving(headM, flowM);
        Up(point) = Leaving(headM, -flowM);
        _cavityM[point] = 0;
        Record(point, headM);
    }

    public void Record(int point, double headM)
    {
        HeadM[point] = headM;
        HeadMaxM[point] = double.MaxNative(HeadMaxM[point], headM);
        HeadMinM[point] = double.MinNative(HeadMinM[point], headM);
    }

    public void RecordCavity(int point, double cavityM)
    {
        HasCavitated = true;
        _cavityMaxM[point] = Math.Max(_cavityMaxM[point], cavityM);
    }

    public void ResetEnvelope()
    {
        HeadM.CopyTo(HeadMaxM, 0);
        HeadM.CopyTo(HeadMinM, 0);
        Array.Clear(_cavityMaxM);
        HasCavitated = false;
    }

    /// <summary>Moves every characteristic on by one reach.</summary>
    public void Travel()
    {
        if (_slid == _slack)
        {
            Array.Copy(_down, 0, _down, _slack, _points);
            Array.Copy(_up, _slack, _up, 0, _points);
            _slid = 0;
        }

        _slid++;
        (_hadCavity, _hasCavity) = (_hasCavity, false);
    }

    /// <summary>Evens out each characteristic with its neighbours across the points from the first up to, but without, the end.</summary>
    /// <remarks>What one reach loses the next gains, so no water or momentum is made. Nothing crosses a cavity, where the column is in two.</remarks>
    public void Smooth(int first, int end)
    {
        (double downM, double upM) = (Down(first - 1), Up(first));
        for (int point = first; point < end; point++)
        {
            double share = _cavityM[point] > 0 ? 0 : 0.25;
            (double nextDownM, double nextUpM) = (Down(point), Up(point + 1));
            (double downMovedM, double upMovedM) = (share * (nextDownM - downM), share * (nextUpM - upM));
            Down(point - 1) += downMovedM;
            Down(point) -= downMovedM;
            Up(point) += upMovedM;
            Up(point + 1) -= upMovedM;
            (downM, upM) = (nextDownM, nextUpM);
        }
    }

    /// <summary>Solves the points from the first up to, but without, the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(int first, int end)
    {
        ref double down = ref Down(0);
        ref double up = ref Up(0);
        ref double heads = ref MemoryMarshal.GetArrayDataReference(HeadM);
        ref double highest = ref MemoryMarshal.GetArrayDataReference(HeadMaxM);
        ref double lowest = ref MemoryMarshal.GetArrayDataReference(HeadMinM);
        ref double vapours = ref MemoryMarshal.GetArrayDataReference(_vapourM);
        ref double cavities = ref MemoryMarshal.GetArrayDataReference(_cavityM);
        ref double largest = ref MemoryMarshal.GetArrayDataReference(_cavityMaxM);
        Vector<double> linear = new(_friction.Linear), quadratic = new(_friction.Quadratic), half = new(0.5), open = default;
        bool hadCavity = _hadCavity;
        nuint at = (nuint)first;
        for (nuint width = (nuint)Vector<double>.Count; at + width <= (nuint)end; at += width)
        {
            Vector<double> plus = Vector.LoadUnsafe(ref down, at), minus = Vector.LoadUnsafe(ref up, at), vapour = Vector.LoadUnsafe(ref vapours, at);
            Vector<double> head = half * (plus + minus);
            Vector<double> filled = hadCavity ? head - Vector.LoadUnsafe(ref cavities, at) : head;
            if (hadCavity || Vector.LessThanAny(filled, vapour))
            {
                head = Vector.MaxNative(filled, vapour);
                Vector<double> cavity = head - filled, arriving = plus - head, leaving = head - minus;
                cavity.StoreUnsafe(ref cavities, at);
                Vector.MaxNative(Vector.LoadUnsafe(ref largest, at), cavity).StoreUnsafe(ref largest, at);
                open |= cavity;
                (head + leaving - leaving * (linear + quadratic * Vector.Abs(leaving))).StoreUnsafe(ref down, at);
                (head - arriving + arriving * (linear + quadratic * Vector.Abs(arriving))).StoreUnsafe(ref up, at);
            }
            else
            {
                Vector<double> flow = plus - head;
                Vector<double> loss = flow * (linear + quadratic * Vector.Abs(flow));
                (plus - loss).StoreUnsafe(ref down, at);
                (minus + loss).StoreUnsafe(ref up, at);
            }

            head.StoreUnsafe(ref heads, at);
            Vector.MaxNative(Vector.LoadUnsafe(ref highest, at), head).StoreUnsafe(ref highest, at);
            Vector.MinNative(Vector.LoadUnsafe(ref lowest, at), head).StoreUnsafe(ref lowest, at);
        }

        _hasCavity |= open != Vector<double>.Zero;
        for (int point = (int)at; point < end; point++)
        {
            SolvePoint(point, ref Unsafe.Add(ref down, point), ref Unsafe.Add(ref up, point));
        }

        HasCavitated |= _hasCavity;
    }

    // A cavity that closes within the step takes exactly its own volume, so no water is made or lost.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolvePoint(int point, ref double plus, ref double minus)
    {
        double filledM = 0.5 * (plus + minus) - _cavityM[point];
        double headM = double.MaxNative(filledM, _vapourM[point]);
        (plus, minus) = (Leaving(headM, headM - minus), Leaving(headM, headM - plus));
        _cavityM[point] = headM - filledM;
        Record(point, headM);
        if (headM > filledM)
        {
            _hasCavity = true;
            RecordCavity(point, headM - filledM);
        }
    }
}
