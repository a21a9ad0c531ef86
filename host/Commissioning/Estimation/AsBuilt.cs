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

    /// <summary>Each group of like pumps.</summary>
    public IReadOnlyList<BuiltPumps> Groups { get; init; } = [];

    /// <summary>Of the first duty pump, as are the valve's values.</summary>
    public Estimate? ShutoffHeadM => Lead?.ShutoffHeadM;

    public Estimate? AirM3 { get; init; }

    public Estimate? ValveStrokeS => Lead?.ValveStrokeS;

    /// <summary>The valve's K when it is three tenths open, on its designed bore. Strokes do their work about there.</summary>
    public Estimate? ValveLoss => Lead?.ValveLoss;

    public ResponseFit? Response { get; init; }

    private BuiltPumps? Lead => Groups.Count == 0 ? null : Of(Site.Station!.StartOrder[0]);

    /// <summary>The group that a pump is in.</summary>
    public BuiltPumps Of(int pump) => Groups[Site.Station!.GroupIndexOf(pump)];
}

/// <summary>A group of like pumps as it was measured.</summary>
/// <param name="Name">Such as "P2, P3", or empty where the station has no other group.</param>
internal sealed record BuiltPumps(string Name, Estimate ShutoffHeadM, Estimate? ValveStrokeS, Estimate? ValveLoss);
