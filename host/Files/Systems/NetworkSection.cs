using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the EPANET file that a system takes its network from.</summary>
internal static class NetworkSection
{
    public static WaterSystem Read(Section root, WaterSystem system) =>
        root.Text("network",
            "An EPANET file, relative to this one, that holds the network. A tank or junction here with the name of one of its nodes is that node.") is { } name
            ? system with { ImportedNetwork = root.ReadBeside("network", name, InpFile.Read)?.Network }
            : system;
}
