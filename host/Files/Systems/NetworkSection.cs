using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the EPANET file that a system takes its network from.</summary>
internal static class NetworkSection
{
    public static WaterSystem Read(Section root, WaterSystem system) => system;
}
