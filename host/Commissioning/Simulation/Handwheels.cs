using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>The isolating valves of a station that cannot throttle itself, as a technician turns them while watching the flow meter.</summary>
internal sealed class Handwheels(Plant plant)
{
    private readonly double[] _share = [.. plant.Pumps.Select(_ => 1.0)];
    private readonly double[] _target = [.. plant.Pumps.Select(_ => 1.0)];
    private readonly double[] _perScan = new double[plant.Pumps.Count];
    private readonly int[] _stage = [.. plant.Pumps.Select(_ => 1)];

    public bool Turning => !_share.AsSpan().SequenceEqual(_target);

    /// <summary>The site with such valves, which lose next to nothing when they are open.</summary>
    public static StationSite FitTo(StationSite site) =>
        site.With(site.System.With(site.Station! with { Valve = new Valve(ValveKind.Linear, site.Main.BoreM, 1e-3, 1) { DeadTimeS = 0 } }));

    /// <summary>The same where the station cannot throttle itself, and otherwise the site as it is.</summary>
    public static StationSite FitIfNeeded(StationSite site, StationSettings settings) =>
        site.Hydraulics is { CanThrottle: false } && settings.Shaping == Shaping.None ? FitTo(site) : site;

    /// <summary>The share of a pump's flow that its valve passes now.</summary>
    public double Share(int pump) => _share[pump];

    public void Turn(int pump, double share, double overS)
    {
        (_target[pump], _perScan[pump]) = (share, Math.Abs(share - _share[pump]) * Plant.ScanS / Math.Max(overS, Plant.ScanS));
        _stage[pump] = Math.Clamp(plant.Pumps.Count(unit => unit.Energised), 1, plant.Site.Station!.Pumps.Duty);
    }

    /// <summary>Call it before each scan.</summary>
    public void Step()
    {
        for (int pump = 0; pump < _share.Length; pump++)
        {
            double left = _target[pump] - _share[pump];
            _share[pump] = Math.Abs(left) <= _perScan[pump] ? _target[pump] : _share[pump] + Math.Sign(left) * _perScan[pump];
            Actuator valve = plant.Pumps[pump].Valve!;
            if (left != 0 || _share[pump] == 1 && valve.Travel < 1)
            {
                double travel = TravelFor(_share[pump], _stage[pump]);
                valve.Run(travel - valve.Travel);
            }
        }
    }

    // The valve takes what the pump gains and the main is spared at the lower flow.
    private double TravelFor(double share, int stage)
    {
        (Station station, PumpingHydraulics hydraulics) = (plant.Site.Station!, plant.Site.Hydraulics!);
        double allM3PerS = hydraulics.StageFlowsM3PerS[stage - 1];
        double ownM3PerS = share * allM3PerS / stage;
        if (share >= 1 || ownM3PerS <= 0)
        {
            return share;
        }

        double lossM = station.Pumps.Curve.HeadM(ownM3PerS) - station.Pumps.Curve.HeadM(allM3PerS / stage)
            + hydraulics.SystemHeadM(allM3PerS) - hydraulics.SystemHeadM(allM3PerS * (stage - 1 + share) / stage);
        Valve valve = station.Valve!;
        return ValveCharacteristic.Travel(valve, valve.LossOpen + Math.Max(0, lossM) / Physics.VelocityHeadM(ownM3PerS / Physics.CircleAreaM2(valve.BoreM)));
    }
}
