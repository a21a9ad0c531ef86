using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>The isolating valves of a station that cannot throttle itself, as a technician turns them while watching the flow meter.</summary>
internal sealed class Handwheels(Plant plant, StationSettings settings)
{
    private readonly double[] _share = [.. plant.Pumps.Select(_ => 1.0)];
    private readonly double[] _target = [.. plant.Pumps.Select(_ => 1.0)];
    private readonly double[] _perScan = new double[plant.Pumps.Count];
    private readonly int[] _stage = [.. plant.Pumps.Select(_ => 1)];

    public bool Turning => !_share.AsSpan().SequenceEqual(_target);

    /// <summary>The site with such valves, which lose next to nothing when they are open.</summary>
    public static StationSite FitTo(StationSite site) =>
        site.With(site.System.With(site.Station!.WithGroups(group => group.CanEaseFlow ? group
            : group with { Valve = new Valve(ValveKind.Linear, site.Main.BoreM, 1e-3, 1) { DeadTimeS = 0 } })));

    /// <summary>The same where the station cannot throttle itself, and otherwise the site as it is.</summary>
    public static StationSite FitIfNeeded(StationSite site, StationSettings settings) =>
        site.Station?.Groups.Any(group => !group.CanEaseFlow) == true
            && settings.AndGroups().Any(own => own.Shaping == Shaping.None)
            ? FitTo(site)
            : site;

    /// <summary>Whether a pump is throttled by hand. Of unlike pumps, only some may be.</summary>
    public bool Has(int pump) => settings.OfPump(pump).Shaping == Shaping.None;

    /// <summary>The share of a pump's flow that its valve passes now.</summary>
    public double Share(int pump) => _share[pump];

    public void Turn(int pump, double share, double overS)
    {
        if (!Has(pump))
        {
            return;
        }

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
            if (Has(pump) && (left != 0 || _share[pump] == 1 && valve.Travel < 1))
            {
                double travel = TravelFor(plant.Site.Hydraulics!.GroupOf(pump), _share[pump], _stage[pump]);
                valve.Run(travel - valve.Travel);
            }
        }
    }

    // The valve takes what the pump gains and the main is spared at the lower flow.
    private double TravelFor(GroupDuty group, double share, int stage)
    {
        (PumpRun open, PumpingHydraulics hydraulics) = (group.Among(stage), plant.Site.Hydraulics!);
        double ownM3PerS = share * open.OwnM3PerS;
        if (share >= 1 || ownM3PerS <= 0)
        {
            return share;
        }

        double lossM = group.Curve.HeadM(ownM3PerS) - group.Curve.HeadM(open.OwnM3PerS)
            + hydraulics.SystemHeadM(open.TotalM3PerS) - hydraulics.SystemHeadM(
                open.TotalM3PerS - open.OwnM3PerS + ownM3PerS);
        Valve valve = group.Group.Valve!;
        return ValveCharacteristic.Travel(valve, valve.LossOpen + Math.Max(0, lossM) / Physics.VelocityHeadM(ownM3PerS / Physics.CircleAreaM2(valve.BoreM)));
    }
}
