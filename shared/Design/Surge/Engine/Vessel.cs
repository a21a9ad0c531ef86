using PumpController.Design.Numerics;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge.Engine;

/// <summary>An air vessel, whose air follows p·Vⁿ = constant. Flow is positive out of it.</summary>
/// <remarks>Air that outgrows a plain vessel goes on expanding into the main. A bladder stops at the shell, and shuts the outlet.</remarks>
internal sealed class Vessel : Link
{
    // Past the shell the surface follows the pipework, which falls far less. With no fall at all, a deep vacuum would draw air without end.
    private const double FallBeyondShell = 0.05;

    private readonly AirVessel _vessel;
    private readonly double _atmosphereM;
    private readonly double _perArea;
    private readonly double _resistanceOut;
    private readonly double _resistanceIn;
    private readonly double _stiffAbove;
    private double _freeAirM3;
    private double _airHeadM;
    private double _carriedM3;
    private double _weightS;
    private double _stiffness;

    /// <param name="dutyHeadM">The head at which it holds its stated air.</param>
    /// <param name="impedance">That of the main, which tells when the vessel is too stiff for the step.</param>
    public Vessel(Node datum, Node node, AirVessel vessel, double dutyHeadM, double atmosphereM, double impedance)
        : base(datum, node)
    {
        Require.That(vessel.AirM3 > 0 && vessel.AirM3 < vessel.VolumeM3, "an air vessel needs a volume, and some air and some water in it");
        (_vessel, _atmosphereM, _stiffAbove) = (vessel, atmosphereM, impedance / 2);
        _perArea = 1 / Physics.CircleAreaM2(Require.Positive(vessel.DiameterM, "an air vessel's diameter"));
        if (vessel.Nozzle is { } nozzle)
        {
            _resistanceOut = ValveCharacteristic.Resistance(nozzle.LossOut, nozzle.BoreM);
            _resistanceIn = ValveCharacteristic.Resistance(nozzle.LossIn, nozzle.BoreM);
        }

        AirM3 = vessel.AirM3;
        _airHeadM = dutyHeadM - vessel.SurfaceM + atmosphereM;
        Require.That(_airHeadM > 0, "an air vessel's water surface is too far above the head in the main to hold any air: check its level");
        _freeAirM3 = AirM3 * _airHeadM / atmosphereM;
        if (Math.Abs(node.HeadM - dutyHeadM) > 1e-6)
        {
            double mostM3 = (vessel.HasBladder ? 1 : 10) * vessel.VolumeM3;
            double ExcessM(double airM3) => HeadAt(airM3 - AirM3) - node.HeadM;
            Expand((ExcessM(mostM3) >= 0 ? mostM3 : Roots.Between(ExcessM, 1e-9 * AirM3, mostM3, "air volume")) - AirM3);
        }

        AirMaxM3 = AirMinM3 = AirM3;
    }

    public double VolumeM3 => _vessel.VolumeM3;

    public bool HasBladder => _vessel.HasBladder;

    public double AirM3 { get; private set; }

    public double FreeAirM3 => _freeAirM3;

    public double AirMaxM3 { get; private set; }

    public double AirMinM3 { get; private set; }

    public override double StorageM2 => 1 / (_vessel.Exponent * _airHeadM / AirM3 + _perArea);

    /// <summary>Adds air, measured at atmospheric pressure, or lets it out. A flooded vessel keeps a bubble.</summary>
    public void AddFreeAir(double freeM3)
    {
        double afterM3 = Math.Max(_freeAirM3 + freeM3, 1e-3 * _vessel.VolumeM3);
        _airHeadM *= Power(afterM3 / _freeAirM3 - 1, _vessel.Exponent);
        _freeAirM3 = afterM3;
    }

    // The trapezoidal rule keeps a swing's energy, but rings when the air is nearly gone; the step is then fully implicit.
    public override void Prepare(double stepS)
    {
        _stiffness = _vessel.Exponent * _airHeadM / AirM3 + _perArea;
        bool stiff = _stiffness * stepS > _stiffAbove || Math.Abs(FlowM3PerS) * stepS > 0.2 * AirM3
            || (_vessel.HasBladder && AirM3 + FlowM3PerS * stepS >= _vessel.VolumeM3);
        _weightS = stiff ? stepS : stepS / 2;
        _carriedM3 = (stepS - _weightS) * FlowM3PerS;
    }

    public override void Commit(double stepS)
    {
        Expand(_carriedM3 + _weightS * FlowM3PerS);
        AirMaxM3 = double.MaxNative(AirMaxM3, AirM3);
        AirMinM3 = double.MinNative(AirMinM3, AirM3);
    }

    protected override double Flow(double dropM, out double conductance)
    {
        double pushM = HeadAt(0) - _stiffness * _carriedM3 + dropM;
        double onTangentM3PerS = new LossLaw(_stiffness * _weightS, pushM > 0 ? _resistanceOut : _resistanceIn).FlowM3PerS(pushM, out _);
        double flowM3PerS = FlowOnCurve(dropM, onTangentM3PerS, out conductance);
        if (_vessel.HasBladder && AirM3 + _carriedM3 + _weightS * flowM3PerS > _vessel.VolumeM3)
        {
            conductance = 0;
            return (_vessel.VolumeM3 - AirM3 - _carriedM3) / _weightS;
        }

        return flowM3PerS;
    }

    // (1 + x)^n. Most steps change the air so little that four terms are exact to rounding.
    private static double Power(double x, double n) =>
        Math.Abs(x) < 1e-3 ? 1 + n * x * (1 + (n - 1) * 0.5 * x * (1 + (n - 2) * (1 / 3.0) * x * (1 + (n - 3) * 0.25 * x))) : Math.Pow(1 + x, n);

    // Newton's method on the gas law, from a flow that is usually right already.
    private double FlowOnCurve(double dropM, double flowM3PerS, out double conductance)
    {
        double floodingM3PerS = (-AirM3 - _carriedM3) / _weightS;
        var bracket = new Bracket();
        bracket.Next(floodingM3PerS, double.MaxValue);
        flowM3PerS = Math.Max(flowM3PerS, floodingM3PerS / 2);
        for (int tries = 0; ; tries++)
        {
            double growthM3 = _carriedM3 + _weightS * flowM3PerS;
            double airHeadM = AirHeadAt(growthM3);
            double surfaceFall = AirM3 + growthM3 < _vessel.VolumeM3 ? _perArea : FallBeyondShell * _perArea;
            var nozzle = new LossLaw(0, flowM3PerS > 0 ? _resistanceOut : _resistanceIn);
            conductance = 1 / ((_vessel.Exponent * airHeadM / (AirM3 + growthM3) + surfaceFall) * _weightS + nozzle.Slope(flowM3PerS));
            double excessM = airHeadM + BaseAt(growthM3) + dropM - nozzle.LossM(flowM3PerS);
            if (Math.Abs(excessM) < 1e-6 || tries == Bracket.MaxTries)
            {
                return Math.Max(flowM3PerS + excessM * conductance, (flowM3PerS + floodingM3PerS) / 2);
            }

            flowM3PerS = bracket.Next(flowM3PerS, excessM * conductance);
        }
    }

    private void Expand(double growthM3) => (_airHeadM, AirM3) = (AirHeadAt(growthM3), AirM3 + growthM3);

    private double HeadAt(double growthM3) => AirHeadAt(growthM3) + BaseAt(growthM3);

    private double AirHeadAt(double growthM3) => growthM3 == 0 ? _airHeadM : _airHeadM * Power(growthM3 / AirM3, -_vessel.Exponent);

    // The head at which the air would be a perfect vacuum.
    private double BaseAt(double growthM3)
    {
        double beyondM3 = double.MaxNative(0, AirM3 + growthM3 - _vessel.VolumeM3);
        return _vessel.SurfaceM - (AirM3 + growthM3 - (1 - FallBeyondShell) * beyondM3 - _vessel.AirM3) * _perArea - _atmosphereM;
    }
}
