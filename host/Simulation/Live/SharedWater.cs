using PumpController.Bench;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Simulation;

/// <summary>Joins the plants of one system, each of which was cut out of it at its tanks.</summary>
internal sealed class SharedWater
{
    private readonly Dictionary<string, SharedTank> _tanks = [];
    private readonly (TransientPump Pump, TransientPump Copy)[] _pumpsOnSharedMains;

    public SharedWater(WaterSystem system, IReadOnlyList<Plant> plants)
    {
        // A main that no controller reaches carries its design flow, for as long as its source has water.
        var duty = new Lazy<SteadyState>(() => SteadyState.AtDuty(system));
        double UncontrolledM3PerS(Main main) =>
            _tanks.GetValueOrDefault(main.From) is { LevelM: <= 0 }
                ? 0
                : Math.Max(0, duty.Value.MainFlowM3PerS(main.Name));

        foreach (Tank tank in system.Tanks.Where(tank => plants.Any(plant => SharedTank.Reaches(plant, tank))))
        {
            _tanks[tank.Name] = new SharedTank(tank, system, plants, UncontrolledM3PerS);
        }

        foreach (Plant plant in plants)
        {
            plant.Others = null;
        }

        // Stations that pump into one main are all in each other's plants, where their pumps do as the real ones do.
        _pumpsOnSharedMains =
        [
            .. from plant in plants
               from station in plant.Site.System.Stations
               where station.Name != plant.Site.Name
               let own = plants.First(other => other.Site.Name == station.Name)
               from pair in own.Header!.Pumps.Zip(plant.Water.Station(station.Name).Pumps)
               select pair,
        ];
    }

    public SharedTank Tank(string name) => _tanks[name];

    /// <summary>Call it after every plant has made a scan.</summary>
    public void Share()
    {
        foreach (SharedTank tank in _tanks.Values)
        {
            tank.Share();
        }

        foreach ((TransientPump pump, TransientPump copy) in _pumpsOnSharedMains)
        {
            (copy.DriveSpeed, copy.ValveTravel) = (pump.DriveSpeed, pump.ValveTravel);
        }
    }
}
