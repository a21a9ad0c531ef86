using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>How a station is to be run.</summary>
public sealed record StationControl;

/// <summary>Reads a station's control and sensors.</summary>
internal static class ControlReader
{
    public static StationControl Read(Section station, WaterSystem system, string name) => new();
}
