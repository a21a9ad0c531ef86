using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>
/// The other stations on a plant's main, or the network beyond it. They come on and go off gently, as their own
/// controllers would see to. Their water is taken to be drawn off as it comes, so they move no tank.
/// </summary>
internal sealed class OtherSources
{
    // A ramp takes this many of the main's periods, and this many times what would just keep the band.
    private const double RampPeriods = 10;
    private const double RampMargin = 5;

    private readonly StationSite _site;
    private readonly Plant _plant;
    private readonly (Station Station, TransientStation Water)[] _stations;
    private readonly double _mostBackgroundM;
    private double _share;

    public OtherSources(StationSite site, Plant plant)
    {
        (_site, _plant, Running, _share) = (site, plant, site.OthersRun, site.OthersRun ? 1 : 0);
        _stations = [.. site.Neighbours.Select(station => (station, plant.Water.Station(station.Name)))];
        PumpingHydraulics own = site.Hydraulics!;
        double othersM3PerS =
            site.Neighbours.Sum(station => station.Groups.Sum(group => group.Duty * group.Pumps.Curve.BestFlowM3PerS));
        double evenS = own.RoundTripS / site.System.SurgeBand * othersM3PerS / Math.Max(1e-6, own.DutyFlowM3PerS);
        RampS = Math.Max(RampPeriods * own.PeriodS, RampMargin * evenS);
        _mostBackgroundM = site.OthersRun ? 0 : site.AtLevels(site.Tank.DepthM, 0).Hydraulics!.BackgroundM();
    }

    /// <summary>Whether they are to be at full duty.</summary>
    public bool Running { get; set; }

    /// <summary>Whether they have yet to get there, or to come to rest.</summary>
    public bool Changing => _share != (Running ? 1 : 0);

    public double RampS { get; }

    /// <summary>The most that they may be adding to the head now.</summary>
    public double BackgroundM => _share > 0 ? _mostBackgroundM : 0;

    public void Advance()
    {
        // Their own protections stop them on a main that is burst, shut or drained.
        bool unsound = _plant.BurstShare > 0 || _plant.Outlet!.EndValveTravel < 1 || _plant.Outlet.FilledFraction < 1;
        Running &= !unsound;
        if (Changing)
        {
            _share = unsound ? 0 : Math.Clamp(_share + (Running ? 1 : -1) * Plant.ScanS / RampS, 0, 1);
            _plant.FarTank!.ExtraHeadM = _share * _site.FarTank!.BackgroundM;
            Array.ForEach(_stations, other => Drive(other.Station, other.Water));
        }

        foreach ((Station station, TransientStation water) in _share > 0 ? _stations : [])
        {
            double volumeM3 = water.PumpedFlowM3PerS * Plant.ScanS;
            Tank source = _site.System.Tank(station.SuctionTank);
            _plant.FarTank!.LevelM -= volumeM3 / _site.FarTank!.AreaM2;
            _plant.Water.Tank(source.Name).LevelM += source.Aquifer is null ? volumeM3 / source.AreaM2 : 0;
        }
    }

    // Above the speed that just lifts, the flow grows as the root of the excess. So the excess grows as a square.
    private void Drive(Station station, TransientStation water)
    {
        double sourceM = _site.System.Tank(station.SuctionTank).FloorM + _plant.Water.Tank(station.SuctionTank).LevelM;
        double liftM = _site.FarTank!.FloorM + _plant.FarTank!.LevelM - sourceM;
        foreach (int index in station.DutyPumps)
        {
            double lifting = Math.Sqrt(Math.Clamp(liftM / station.GroupOf(index).Pumps.Curve.ShutoffHeadM, 0, 1));
            water.Pumps[index].DriveSpeed = _share > 0 ? double.Lerp(0.99 * lifting, 1, _share * _share) : null;
            water.Pumps[index].ValveTravel = Math.Min(1, 2 * _share);
        }
    }
}
