using System.Numerics;
using System.Runtime.CompilerServices;
using PumpController.Design.Pipes;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Linearises the head loss of all pipes at once. What it writes for other links, <see cref="Switchgear"/> replaces.</summary>
/// <remarks>The constants are those of the EPANET 2.2 manual, table 3.1, converted from feet without further rounding.</remarks>
internal sealed unsafe class PipeLosses
{
    private const double HazenExponent = 1.852;
    private const double Foot = NetworkUnits.FootM;

    /// <summary>The links that are taken through all of a law's loops at a time, so that they stay in the nearest cache.</summary>
    private const int Batch = 512;

    private readonly Grid _grid;
    private readonly double[] _resistance, _minor, _relativeRoughness, _reynoldsPerFlow;
    private readonly List<int> _colebrook = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PipeLosses(Grid grid)
    {
        _grid = grid;
        int count = grid.Flow.Length;
        int darcyCount = grid.Options.Friction == HeadLossFormula.DarcyWeisbach || grid.Index.HasColebrookPipes ? count : 0;
        (_resistance, _minor, _relativeRoughness, _reynoldsPerFlow) = (new double[count], new double[count], new double[darcyCount], new double[darcyCount]);
        Array.Fill(_resistance, 1);
        Array.Fill(_reynoldsPerFlow, 1);
        double hazen = 4.727 * Math.Pow(Foot, 4.871 - 3 * HazenExponent);
        for (int k = 0; k < grid.Links.Length; k++)
        {
            if (grid.Links[k] is PipeLink { BoreM: var boreM } pipe)
            {
                double areaM2 = Physics.CircleAreaM2(boreM);
                _resistance[k] = pipe.LengthM * (1 + pipe.FittingsFraction) * grid.Options.Friction switch
                {
                    _ when pipe is { FollowsColebrook: true, OwnHazenWilliams: { } c } => MonomialLaw.HazenWilliams(c).Gradient(1, boreM),
                    _ when pipe.FollowsColebrook => 1 / (2 * Physics.GravityMPerS2 * boreM * areaM2 * areaM2),
                    HeadLossFormula.HazenWilliams => hazen * Math.Exp(-HazenExponent * Math.Log(pipe.Roughness) - 4.871 * Math.Log(boreM)),
                    HeadLossFormula.ChezyManning => Math.Pow(pipe.Roughness / (1.49 * Foot * areaM2), 2) * Math.Pow(boreM / (4 * Foot), -1.333),
                    _ => 1 / (2 * 32.2 * Foot * boreM * areaM2 * areaM2),
                };
                if (pipe.FollowsColebrook)
                {
                    _colebrook.Add(k);
                }

                _minor[k] = grid.MinorResistance(pipe.MinorLoss, boreM);
                if (darcyCount > 0)
                {
                    (_relativeRoughness[k], _reynoldsPerFlow[k]) = (pipe.Roughness / boreM, boreM / (areaM2 * grid.Options.ViscosityM2PerS));
                }
            }
        }
    }

    /// <summary>Writes each link's tangent at its present flow: flow = intercept + conductance × drop in head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Linearise(double[] conductances, double[] intercepts)
    {
        for (int first = 0; first < _resistance.Length; first += Batch)
        {
            int end = Math.Min(first + Batch, _resistance.Length);
            if (_grid.Options.Friction == HeadLossFormula.DarcyWeisbach)
            {
                SwameeJain(conductances, intercepts, first, end);
            }
            else
            {
                PowerLaw(conductances, intercepts, first, end, _grid.Options.Friction == HeadLossFormula.HazenWilliams);
            }
        }

        if (_colebrook.Count > 0)
        {
            Colebrook(conductances, intercepts);
        }
    }

    /// <param name="secant">Friction loss over flow.</param>
    /// <param name="tangent">The slope of friction loss.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> flow, Vector<double> secant, Vector<double> tangent, double* minor, double* conductance, double* intercept)
    {
        Vector<double> fittings = Vector.Load(minor) * Vector.Abs(flow);
        Vector<double> inverse = Vector<double>.One / (tangent + fittings + fittings);
        inverse.Store(conductance);
        (flow * (tangent - secant + fittings) * inverse).Store(intercept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PowerLaw(double[] conductances, double[] intercepts, nint first, nint end, bool hazen)
    {
        double exponent = hazen ? HazenExponent : 2;
        Vector<double> least = new(_grid.Options.MinGradientSPerM2 / exponent), power = new(exponent);
        fixed (double* flows = _grid.Flow, resistance = _resistance, minor = _minor, conductance = conductances, intercept = intercepts)
        {
            // Three short loops keep more vectors in flight than one long one.
            nint width = Vector<double>.Count;
            for (nint k = first; k < end; k += width)
            {
                // The trace added keeps a hair-thin placeholder pipe from looking wide open at exactly zero flow.
                Vector<double> size = Vector.Abs(Vector.Load(flows + k)) + new Vector<double>(1e-14);
                (hazen ? VectorMath.Log(size) * (HazenExponent - 1) : size).Store(intercept + k);
            }

            for (nint k = first; hazen && k < end; k += width)
            {
                VectorMath.Exp(Vector.Load(intercept + k)).Store(intercept + k);
            }

            for (nint k = first; k < end; k += width)
            {
                Vector<double> secant = Vector.Load(resistance + k) * Vector.Load(intercept + k);
                Vector<long> linear = Vector.LessThan(secant, least);
                Store(Vector.Load(flows + k), Vector.ConditionalSelect(linear, least, secant),
                    Vector.ConditionalSelect(linear, least, secant * power), minor + k, conductance + k, intercept + k);
            }
        }
    }

    /// <summary><see cref="Friction.SwameeJain"/> and its slope, for several pipes at once. A test holds the two together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwameeJain(double[] conductances, double[] intercepts, nint first, nint end)
    {
        Vector<double> one = Vector<double>.One, laminarEnd = new(2000), turbulentStart = new(4000);
        fixed (double* flows = _grid.Flow, resistance = _resistance, minor = _minor, conductance = conductances, intercept = intercepts)
        fixed (double* roughness = _relativeRoughness, perFlow = _reynoldsPerFlow)
        {
            nint width = Vector<double>.Count;
            for (nint k = first; k < end; k += width)
            {
                (VectorMath.Log(Vector.MaxNative(Vector.Abs(Vector.Load(flows + k)) * Vector.Load(perFlow + k), turbulentStart)) * -0.9).Store(intercept + k);
            }

            for (nint k = first; k < end; k += width)
            {
                (VectorMath.Exp(Vector.Load(intercept + k)) * 5.74).Store(intercept + k);
            }

            for (nint k = first; k < end; k += width)
            {
                VectorMath.Log(Vector.Load(roughness + k) * (1 / 3.7) + Vector.Load(intercept + k)).Store(conductance + k);
            }

            for (nint k = first; k < end; k += width)
            {
                Vector<double> flow = Vector.Load(flows + k), reynolds = Vector.Abs(flow) * Vector.Load(perFlow + k);
                Vector<double> smooth = Vector.Load(intercept + k), inverseLog = one / Vector.Load(conductance + k);

                // The slope is that of the factor against ln Re. 1.3254745 is (ln 10)²/4.
                Vector<double> factor = inverseLog * inverseLog * 1.3254745276195996;
                Vector<double> slope = factor * smooth * inverseLog * 1.8 / (Vector.Load(roughness + k) * (1 / 3.7) + smooth);
                Vector<double> t = reynolds * (1.0 / 2000) - one, start = new(0.032);
                Vector<double> cubic = slope * 0.5 - factor * 2 + start, square = factor - cubic;
                Vector<long> between = Vector.LessThan(reynolds, turbulentStart), laminar = Vector.LessThanOrEqual(reynolds, laminarEnd);
                factor = Vector.ConditionalSelect(between, start + t * (t * (square + t * cubic) - start), factor);
                slope = Vector.ConditionalSelect(between, (t + one) * (t * (square * 2 + t * cubic * 3) - start), slope);

                Vector<double> scale = Vector.Load(resistance + k) * Vector.Abs(flow), viscous = Vector.Load(resistance + k) * 64 / Vector.Load(perFlow + k);
                Vector<double> secant = Vector.ConditionalSelect(laminar, viscous, scale * factor);
                Store(flow, secant, Vector.ConditionalSelect(laminar, viscous, scale * (factor + factor + slope)), minor + k, conductance + k, intercept + k);
            }
        }
    }

    private void Colebrook(double[] conductances, double[] intercepts)
    {
        const double Nudge = 1e-4, LinearBelowM3PerS = 1e-6;
        foreach (int k in _colebrook)
        {
            double flow = _grid.Flow[k], size = Math.Max(Math.Abs(flow), 1e-20);
            bool isHazen = _grid.Links[k] is PipeLink { OwnHazenWilliams: not null };
            double Secant(double at) => isHazen
                ? _resistance[k] * Math.Pow(Math.Max(at, LinearBelowM3PerS), HazenExponent - 1) + at * _minor[k]
                : at * (_resistance[k] * Friction.Factor(at * _reynoldsPerFlow[k], _relativeRoughness[k]) + _minor[k]);
            double secant = Secant(size);
            conductances[k] = Nudge / (Secant(size * (1 + Nudge)) * (1 + Nudge) - secant);
            intercepts[k] = flow * (1 - secant * conductances[k]);
        }
    }
}
