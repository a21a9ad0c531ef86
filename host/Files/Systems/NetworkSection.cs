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

        return system with { ImportedNetwork = file.Network };
    }
}
