using PumpController.Design;
using PumpController.Design.Surge;

namespace PumpController.Cli.Commands;

/// <summary>A transient, and the sizing that led to it if there was one.</summary>
internal sealed record SurgeOutcome(SurgeResult Result, bool Feasible = true)
{
    /// <summary>What the sizing found and then its advice, a sentence each.</summary>
    public IReadOnlyList<Phrase> Findings { get; private init; } = [];

    /// <summary>The sizing as it goes into the JSON document.</summary>
    public Dictionary<string, object?>? Sizing { get; private init; }

    public bool IsAcceptable => Feasible && Result.Passed;

    public static SurgeOutcome Of(string station, VesselDesign design, IReadOnlyList<Phrase> advice) =>
        new SurgeOutcome(design.Result, design.Feasible).Sized(station, design.Wording, advice, new()
        {
            ["vessel_m3"] = design.Vessel?.VolumeM3,
            ["air_m3"] = design.Vessel?.AirM3,
            ["diameter_m"] = design.Vessel?.DiameterM,
            ["surface_m"] = design.Vessel?.SurfaceM,
            ["exponent"] = design.Vessel?.Exponent,
            ["nozzle_bore_m"] = design.Vessel?.Nozzle?.BoreM,
            ["nozzle_loss_out"] = design.Vessel?.Nozzle?.LossOut,
            ["nozzle_loss_in"] = design.Vessel?.Nozzle?.LossIn,
            ["data_error"] = design.DataError,
        });

    public static SurgeOutcome Of(string valve, StrokeDesign design) =>
        new SurgeOutcome(design.Result, design.StrokeS is not null)
            .Sized(valve, design.Wording, SizingAdvice.Of(design), new() { ["stroke_s"] = design.StrokeS });

    private SurgeOutcome Sized(string at, Phrase finding, IReadOnlyList<Phrase> advice, Dictionary<string, object?> figures) => this with
    {
        Findings = [new($"{at}: {finding}.", $"{at} : {finding}."), .. advice],
        Sizing = new(figures) { ["at"] = at, ["feasible"] = Feasible, ["finding"] = finding.ToString(), ["advice"] = advice.Select(line => line.ToString()) },
    };
}
