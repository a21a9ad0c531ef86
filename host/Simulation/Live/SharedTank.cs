using PumpController.Bench;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Simulation;

/// <summary>
/// One tank, of which each plant that reaches it has a copy. The first plant keeps its water: that one is given the
/// flows of all the others, and they are given its level.
/// </summary>
internal sealed class SharedTank
{
    private readonly Tank _tank;
    private readonly (Plant Plant, TransientTank Copy)[] _copies;
    private readonly List<Func<double>> _otherInflowsM3PerS = [];

    /// <param name="plants">All the plants of the system.</param>
    /// <param name="uncontrolledM3PerS">The flow in a main that is in none of them.</param>
    public SharedTank(Tank tank, WaterSystem system, IReadOnlyList<Plant> plants, Func<Main, double> uncontrolledM3PerS)
    {
        _tank = tank;
        _copies = [.. plants.Where(plant => Reaches(plant, tank))
            .Select(plant => (plant, plant.Water.Tank(tank.Name)))];
        Plant keeper = _copies[0].Plant;
        foreach (Main main in system.Mains.Where(main =>
            (main.To == tank.Name || main.From == tank.Name) && !Has(keeper, main)))
        {
            TransientMain? water = plants.FirstOrDefault(plant => Has(plant, main))?.Water.Main(main.Name);
            _otherInflowsM3PerS.Add(main.To == tank.Name
                ? () => water?.EndFlowM3PerS ?? uncontrolledM3PerS(main)
                : () => -(water?.StartFlowM3PerS ?? uncontrolledM3PerS(main)));
        }

        foreach (Plant other in plants.Where(plant => plant.Site.Station?.SuctionTank == tank.Name))
        {
            if (keeper.Site.System.Stations.All(station => station.Name != other.Site.Name))
            {
                _otherInflowsM3PerS.Add(() => -other.Header!.PumpedFlowM3PerS);
            }
        }

        Kept.OutflowM3PerS = tank.OutflowM3PerS;
        Share();
    }

    public double LevelM
    {
        get => Kept.LevelM;
        set => Array.ForEach(_copies, one => one.Copy.LevelM = value);
    }

    /// <summary>What is drawn to outside the system.</summary>
    public double OutflowM3PerS
    {
        get => Kept.OutflowM3PerS;
        set => Kept.OutflowM3PerS = value;
    }

    /// <summary>Whether the inflow that the file states for it has stopped.</summary>
    public bool InflowCut { get; set; }

    private TransientTank Kept => _copies[0].Copy;

    public static bool Reaches(Plant plant, Tank tank) => plant.Site.System.Tanks.Any(own => own.Name == tank.Name);

    /// <summary>Call it after every plant has made a scan.</summary>
    public void Share()
    {
        double inflowM3PerS = InflowCut ? 0 : _tank.InflowM3PerS;
        foreach (Func<double> other in _otherInflowsM3PerS)
        {
            inflowM3PerS += other();
        }

        Kept.InflowM3PerS = inflowM3PerS;
        double levelM = Kept.LevelM;
        foreach ((Plant plant, TransientTank copy) in _copies)
        {
            double? heldM = copy == plant.Tank ? plant.HeldLevelM : copy == plant.FarTank ? plant.HeldFarLevelM : null;
            levelM = heldM ?? levelM;
        }

        foreach ((_, TransientTank copy) in _copies)
        {
            copy.LevelM = levelM;
        }
    }

    private static bool Has(Plant plant, Main main) => plant.Site.System.Mains.Any(own => own.Name == main.Name);
}
