using PumpController.Design.Networks;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the EPANET file that a system takes its network from.</summary>
internal static class NetworkSection
{
    public static WaterSystem Read(Section root, WaterSystem system, Places places)
    {
        string? name = root.Text(
            "network", "An EPANET file, relative to this one, that holds the network. A tank or junction here with the name of one of its nodes is that node.");
        if (name is null || root.ReadBeside("network", name, InpFile.Read) is not { } file)
        {
            return system;
        }

        // An island of that file may be joined to the rest by a main of this one, so the solver is left to tell of it.
        foreach (InputError note in file.Notes)
        {
            InputWarnings.Raise(note);
        }

        WarnOfNearNames(root, system, file);
        places.Imported = file.Network.Nodes.Select(node => node.Id).ToHashSet();
        return system with { ImportedNetwork = file.Network };
    }

    /// <summary>
    /// The system with each node of the network that its mains name, and that it does not list itself.
    /// </summary>
    public static WaterSystem WithNodesNamed(WaterSystem system)
    {
        HashSet<string> named = [.. system.Mains.SelectMany(main => new[] { main.From, main.To })];
        named.ExceptWith(system.Tanks.Select(tank => tank.Name));
        named.ExceptWith(system.Junctions.Select(junction => junction.Name));
        named.ExceptWith(system.Stations.Select(station => station.Name));
        NetworkNode[] nodes = [.. system.ImportedNetwork?.Nodes.Where(node => named.Contains(node.Id)) ?? []];
        return system with
        {
            Junctions = [.. system.Junctions,
                .. nodes.OfType<JunctionNode>().Select(node => new Junction(node.Id, node.ElevationM))],
            Tanks =
                [.. system.Tanks, .. nodes.Where(node => node is not JunctionNode).Select(NetworkEquivalent.TankOf)],
        };
    }

    /// <summary>The names of the system's tanks, and of the network's tanks and reservoirs.</summary>
    public static string[] TankNames(WaterSystem system) =>
    [
        .. system.Tanks.Select(tank => tank.Name)
            .Union(system.ImportedNetwork?.Nodes.Where(node => node is not JunctionNode).Select(node => node.Id) ?? []),
    ];

    public static WaterSystem WithFarTanks(WaterSystem system, Dictionary<string, StationControl> controls) =>
        system.ImportedNetwork is null ? system : system with
        {
            FarTanks = controls.Where(item => item.Value.FarTank is not null).ToDictionary(item => item.Key,
                item => item.Value.FarTank!),
        };

    // Two names that look alike would become two nodes with nothing between them.
    private static void WarnOfNearNames(Section root, WaterSystem system, InpFile file)
    {
        ILookup<string, string> nodes = file.Network.Nodes.Select(node => node.Id).ToLookup(id => id, NameComparer.Instance);
        IEnumerable<string> own = system.Tanks.Select(tank => tank.Name).Concat(system.Junctions.Select(place => place.Name));
        foreach (string name in own.Where(name => nodes.Contains(name) && !nodes[name].Contains(name)))
        {
            root.Warn(
                "network", $"'{name}' is not the network's node '{nodes[name].First()}': their case or Unicode form differs",
                "if they are one place, copy the name from the EPANET file");
        }
    }
}
