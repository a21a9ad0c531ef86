using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the sections that only the design study uses.</summary>
internal static class StudyReader
{
    public static WaterSystem Read(Section root, WaterSystem system) => system;
}
