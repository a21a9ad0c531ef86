using PumpController.Design.Surge;

namespace PumpController.Cli.Commands;

/// <summary>A transient, and the sizing that led to it if there was one.</summary>
/// <param name="Sizing">That sizing as it goes into the JSON document.</param>
internal sealed record SurgeOutcome(SurgeResult Result, bool Feasible = true, string? Finding = null, Dictionary<string, object?>? Sizing = null)
{
    public bool IsAcceptable => Feasible && Result.Passed;

    public static SurgeOutcome Of(string station, VesselDesign design) => Sized(design.Result, station, design.Feasible, design.Finding, new()
    {
        ["vessel_m3"] = design.Vessel?.VolumeM3,
        ["air_m3"] = design.Vessel?.AirM3,
        ["diameter_m"] = design.Vessel?.DiameterM,
        ["surface_m"] = design.Vessel?.SurfaceM,
        ["exponent"] = design.Vessel?.Exponent,
        ["nozzle_bore_m"] = design.Vessel?.Nozzle?.BoreM,
        ["nozzle_loss_out"] = design.Vessel?.Nozzle?.LossOut,
        ["nozzle_loss_in"] = design.Vessel?.Nozzle?.LossIn,
    });

    public static SurgeOutcome Of(string valve, StrokeDesign design) =>
        Sized(design.Result, valve, design.StrokeS is not null, design.Finding, new() { ["stroke_s"] = design.StrokeS });

    private static SurgeOutcome Sized(SurgeResult result, string at, bool feasible, string finding, Dictionary<string, object?> figures) =>
        new(result, feasible, $"{at}: {finding}", new(figures) { ["at"] = at, ["feasible"] = feasible, ["finding"] = finding });
}
