using PumpController.Design.Systems;

namespace PumpController.Design.Surge.Engine;

/// <summary>An air valve and the air that it has let in, which stays under it. The link's flow is the growth of that pocket.</summary>
/// <remarks>Air passes the orifices isentropically, choking below a pressure ratio of 0.528, and is isothermal in the pipe.</remarks>
internal sealed class AirPocket(Node datum, Node node, AirValve valve, double levelM, double atmosphereM) : Link(datum, node)
{
    private const double ChokingRatio = 0.528282;

    // Within this of equal pressures the flow is taken as linear, since the true slope there is infinite.
    private const double LinearBand = 1e-4;

    // √(R·T) for air at 20 °C.
    private const double AirSpeedMPerS = 290.1;

    private readonly double _inletM3PerS = valve.DischargeCoefficient * Physics.CircleAreaM2(valve.InletBoreM) * AirSpeedMPerS;
    private readonly double _outletM3PerS = valve.DischargeCoefficient * Physics.CircleAreaM2(valve.OutletBoreM) * AirSpeedMPerS;
    private double _freeAirM3;
    private double _stepS;

    public double AirM3 { get; private set; }

    public double AirMaxM3 { get; private set; }

    public override bool HasSlammed => AirMaxM3 > 0;

    public override void Prepare(double stepS) => _stepS = stepS;

    public override void Commit(double stepS)
    {
        double ratio = Ratio(To.HeadM);
        _freeAirM3 = FreeAirAfterM3(ratio);
        AirM3 = _freeAirM3 / ratio;
        AirMaxM3 = Math.Max(AirMaxM3, AirM3);
    }

    protected override double Flow(double dropM, out double conductance)
    {
        const double Nudge = 1e-7;
        double ratio = Ratio(-dropM);
        double airM3 = FreeAirAfterM3(ratio) / ratio;
        conductance = airM3 == 0 ? 0 : Math.Max(0, FreeAirAfterM3(ratio - Nudge) / (ratio - Nudge) - airM3) / (Nudge * atmosphereM * _stepS);
        return (airM3 - AirM3) / _stepS;
    }

    // The mass flux through an orifice over p/√(R·T) upstream, at a ratio of downstream to upstream pressure.
    private static double Flux(double ratio)
    {
        double held = Math.Clamp(ratio, ChokingRatio, 1 - LinearBand);
        return Math.Sqrt(7 * (Math.Pow(held, 10 / 7.0) - Math.Pow(held, 12 / 7.0))) * Math.Min(1, (1 - ratio) / LinearBand);
    }

    private double Ratio(double headM) => Math.Max(1e-3, 1 + (headM - levelM) / atmosphereM);

    private double FreeAirAfterM3(double ratio) => ratio < 1
        ? _freeAirM3 + _stepS * _inletM3PerS * Flux(ratio)
        : _freeAirM3 == 0 ? 0 : Math.Max(0, _freeAirM3 - _stepS * _outletM3PerS * ratio * Flux(1 / ratio));
}
