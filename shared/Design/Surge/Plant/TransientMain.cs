using PumpController.Design.Numerics;
using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>A main in a <see cref="SystemTransient"/>. Its spans have one value for each computed point.</summary>
public sealed class TransientMain
{
    private readonly Grid _grid;
    private readonly Dictionary<Node, Outlet> _leaks = [];

    internal TransientMain(Main main, Site site)
    {
        _grid = site.Grid;
        double flowM3PerS = site.Initial.MainFlowM3PerS(main.Name);
        double typicalM3PerS = Math.Max(Math.Abs(site.Duty.MainFlowM3PerS(main.Name)), 0.2 * main.AreaM2);
        var layout = new PipeLayout(
            main.Name, main.LengthM, main.BoreM, main.WaveSpeedMPerS, main.Profile,
            LossLaw.Fit(flow => main.HeadLossM(flow, site.Water), flowM3PerS, typicalM3PerS),
            Site.VapourGaugeM(site.Water, main.Profile.Y.Max()))
        {
            Separates = site.Options.ColumnSeparation,

            // A controller's scan leaves so few reaches that smoothing would blunt the waves themselves.
            IsSmoothed = site.Options.ScanS is null,
        };
        Pipe = _grid.Lay(layout, site.Nodes[main.From], site.Nodes[main.To], flowM3PerS);
        if (site.Options.UnsteadyFriction)
        {
            Pipe.Unsteady = new UnsteadyFriction(Pipe, site.Water.ViscosityM2PerS, flowM3PerS == 0 ? typicalM3PerS : flowM3PerS);
        }

        // A float valve's jet loses its excess velocity, which is nothing when it is wide open.
        EndValve = new ValveMotion(1, travel => Pipe.End.ValveResistance = main.Valve is null
            ? ValveCharacteristic.Resistance((1 / travel - 1) * (1 / travel - 1), main.BoreM)
            : ValveCharacteristic.Resistance(main.Valve, travel));
        double dutyHeadM = site.Duty.HeadM(main.From);
        var dutyLine = new Polyline([(0, dutyHeadM), (main.LengthM, dutyHeadM - main.HeadLossM(site.Duty.MainFlowM3PerS(main.Name), site.Water))]);
        Devices = [.. main.Devices.Select(device => FittedDevice.Fit(_grid, device, Pipe, dutyLine, site.Water))];
    }

    /// <summary>The distance from its start.</summary>
    public ReadOnlySpan<double> ChainageM => Pipe.ChainageM;

    /// <summary>The level of its axis.</summary>
    public ReadOnlySpan<double> LevelM => Pipe.LevelM;

    /// <summary>The head now, above datum.</summary>
    public ReadOnlySpan<double> HeadM => Pipe.Waves.HeadM;

    /// <summary>The highest head since the envelope was reset.</summary>
    public ReadOnlySpan<double> HeadMaxM => Pipe.Waves.HeadMaxM;

    /// <summary>The lowest head since the envelope was reset.</summary>
    public ReadOnlySpan<double> HeadMinM => Pipe.Waves.HeadMinM;

    /// <summary>Whether the water has parted anywhere since the envelope was reset.</summary>
    public bool HasCavitated => Pipe.Waves.HasCavitated;

    /// <summary>The wave speed in use, which is adjusted to fit the time step.</summary>
    public double WaveSpeedMPerS => Pipe.WaveSpeedMPerS;

    /// <summary>The flow in at its start.</summary>
    public double StartFlowM3PerS => Pipe.StartFlowM3PerS;

    /// <summary>The flow out of its far end.</summary>
    public double EndFlowM3PerS => Pipe.EndFlowM3PerS;

    /// <summary>The head at its far end, upstream of the valve.</summary>
    public double EndHeadM => Pipe.Waves.HeadM[^1];

    /// <summary>Where its end valve will stand after the next advance, from 0 (shut) to 1.</summary>
    /// <remarks>A main with no valve has a float valve, lossless when open.</remarks>
    public double EndValveTravel
    {
        get => EndValve.Target;
        set => EndValve.Target = value;
    }

    /// <summary>The share of its length that holds water.</summary>
    public double FilledFraction => Pipe.FilledFraction;

    internal Pipe Pipe { get; }

    internal ValveMotion EndValve { get; }

    internal IReadOnlyList<FittedDevice> Devices { get; }

    /// <summary>Starts the envelope again from the present heads.</summary>
    public void ResetEnvelope() => Pipe.Waves.ResetEnvelope();

    /// <summary>Opens a hole at the point nearest to a chainage, or changes the one there. An area of zero mends it.</summary>
    /// <param name="cdAreaM2">The hole's area times its discharge coefficient.</param>
    public void SetLeak(double chainageM, double cdAreaM2)
    {
        Node node = _grid.Tap(Pipe, Require.Finite(chainageM, "a leak's chainage"), out int point);
        if (!_leaks.TryGetValue(node, out Outlet? leak))
        {
            _leaks[node] = leak = _grid.Add(new Outlet(node, Pipe.LevelM[point]));
        }

        leak.Coefficient = Outlet.CoefficientOf(Require.NotNegative(cdAreaM2, "a leak's area"));
    }

    /// <summary>
    /// Leaves water, at rest, in only the first part of the main. Until it is full again that water moves as a rigid column whose
    /// front is at atmospheric pressure, and leaks and devices along the main do nothing.
    /// </summary>
    public void Drain(double filledFraction) => Pipe.Drain(Require.InRange(filledFraction, 0, 1, "the filled fraction"));
}
