using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the EPANET file that a system takes its network from.</summary>
internal static class NetworkSection
{
    public static WaterSystem Read(Section root, WaterSystem system)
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
        return system with { ImportedNetwork = file.Network };
    }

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
