using PumpController.Bench;

namespace PumpController.Server.Commissioning;

/// <summary>One quantity as built, beside its design.</summary>
/// <param name="Uncertainty">Half the width of its 95 % interval, or null where the data cannot tell and the cautious value is kept.</param>
internal sealed record Estimate(double Value, double? Uncertainty, double Designed)
{
    public bool Measured => Uncertainty is not null;
}

/// <summary>A station as it was measured. What was not measured is as designed.</summary>
/// <param name="HeadLossM">That of the main that leaves the station, at the as-built duty flow.</param>
/// <param name="AirM3">At full duty; null without a vessel.</param>
internal sealed record AsBuilt(StationSite Site, Estimate WaveSpeedMPerS, Estimate HeadLossM, Estimate BoreM)
{
    public Estimate? DutyFlowM3PerS { get; init; }

    public Estimate? ShutoffHeadM { get; init; }

    public Estimate? AirM3 { get; init; }

    public Estimate? ValveStrokeS { get; init; }

    /// <summary>The valve's K when it is three tenths open, on its designed bore. Strokes do their work about there.</summary>
    public Estimate? ValveLoss { get; init; }

    public ResponseFit? Response { get; init; }
}
