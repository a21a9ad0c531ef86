using PumpController.Control.Detection;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>The Detection stage alone, on a scene.</summary>
internal sealed class Detecting(Scene scene)
{
    private readonly DetectionStage _stage = new(scene.Model, scene.Journal);

    public Conditions Found => _stage.Conditions;

    public Detecting For(int ms)
    {
        scene.Repeat(ms, () => _stage.Scan(
            Limits.ScanMs, scene.Readings, scene.Estimate, scene.Requests, scene.Permits, scene.Roster, scene.Motion));
        return this;
    }

    /// <summary>Whether it reports that of the station or of any pump.</summary>
    public bool Reports(Reason fault) =>
        (Found.Pumps.Aggregate(Found.Present, (all, pump) => all | pump.Present) & Faults.Bit(fault)) != 0;
}
