using PumpController.Design.Numerics;

namespace PumpController.Design.Surge;

/// <summary>What a transient did, and whether the pipes stayed within their limits.</summary>
/// <param name="Checks">Every check made, passed or failed.</param>
/// <param name="Notes">What the model assumed or left out, where that could matter.</param>
public sealed record SurgeResult(
    double DurationS, double StepS, IReadOnlyList<MainEnvelope> Mains, IReadOnlyList<VesselSwing> Vessels, IReadOnlyList<DeviceDuty> Devices,
    IReadOnlyList<SurgeCheck> Checks, IReadOnlyList<double> TimesS, IReadOnlyList<SurgeTrace> Traces, IReadOnlyList<string> Notes)
{
    /// <summary>Whether every check passed.</summary>
    public bool Passed => Checks.All(check => check.Passed);

    /// <summary>False if the water parted or a valve slammed, and finer steps either went on moving the peaks or were not tried.</summary>
    public bool IsSettled { get; init; } = true;

    /// <summary>What the devices did, and then the notes, in English and French.</summary>
    public IReadOnlyList<Phrase> Remarks { get; init; } =
        [.. Devices.Select(device => $"{device.Name}: {device.Finding}").Concat(Notes).Select(text => Phrase.Of(text, text))];

    /// <summary>What fails no check, and still calls for an engineer's look.</summary>
    public IReadOnlyList<SurgeWarning> Warnings =>
    [
        .. Checks.Where(check => check.DrawsInGroundWater).Select(check => new SurgeWarning(check.Subject, new(
            $"the pressure falls to {check.Value:0.0} m at chainage {check.ChainageM:0} m, so joints may draw in ground water",
            $"la pression descend à {check.Value:0.0} m à l’abscisse {check.ChainageM:0} m, et les joints peuvent aspirer l’eau du sol"))),
        .. Doubts,
    ];

    /// <summary>The warnings that belong to no check. Each is among the notes too.</summary>
    internal IReadOnlyList<SurgeWarning> Doubts { get; init; } = [];

    /// <summary>The fraction by which wave speeds were changed to fit the step, averaged over the length of all pipes.</summary>
    public double MeanWaveSpeedAdjustment => Mains.Sum(main => Math.Abs(main.WaveSpeedAdjustment) * main.ChainageM[^1]) / Mains.Sum(main => main.ChainageM[^1]);

    internal IReadOnlyDictionary<string, Phrase> Titles { private get; init; } = new Dictionary<string, Phrase>();

    /// <summary>What a reader calls a check's subject or a trace's place. A device's name holds its kind, which this translates.</summary>
    public Phrase Title(string name) => Titles.GetValueOrDefault(name) ?? Phrase.Of(name, name);

    /// <summary>The envelope of the main of that name.</summary>
    public MainEnvelope Main(string name) => Mains.FirstOrDefault(main => main.Name == name) ?? throw new DesignException($"there is no main '{name}'");

    /// <summary>The swing of the vessel at the station of that name.</summary>
    public VesselSwing Vessel(string name) =>
        Vessels.FirstOrDefault(vessel => vessel.Name == name) ?? throw new DesignException($"there is no air vessel at '{name}'");

    /// <summary>One quantity at one place, at each of <see cref="TimesS"/>.</summary>
    public IReadOnlyList<double> Trace(string place, Traced quantity) =>
        Traces.FirstOrDefault(trace => trace.Place == place && trace.Quantity == quantity)?.Values
            ?? throw new DesignException($"nothing of that kind was traced at '{place}'");

    internal SurgeResult WithNote(Phrase note) => this with { Notes = [.. Notes, note.ToString()], Remarks = [.. Remarks, note] };

    internal SurgeResult WithDoubt(string subject, Phrase doubt) => WithNote(doubt) with { Doubts = [.. Doubts, new(subject, doubt)] };
}

/// <summary>A hazard that fails no check.</summary>
/// <param name="Subject">The main or the device.</param>
public sealed record SurgeWarning(string Subject, Phrase Finding);

/// <summary>The highest and lowest heads along a main, above datum. Each list has one value for each chainage.</summary>
public sealed record MainEnvelope
{
    /// <summary>The main's name.</summary>
    public required string Name { get; init; }

    /// <summary>Its flow before the event.</summary>
    public required double FlowInitialM3PerS { get; init; }

    /// <summary>Its true wave speed.</summary>
    public required double WaveSpeedMPerS { get; init; }

    /// <summary>The fraction by which the wave speed was changed to fit the time step.</summary>
    public required double WaveSpeedAdjustment { get; init; }

    /// <summary>The reaches that it was cut into; none if it was too short, and moved as a rigid column.</summary>
    public required int Reaches { get; init; }

    /// <summary>The distance from its start.</summary>
    public required IReadOnlyList<double> ChainageM { get; init; }

    /// <summary>The level of its axis.</summary>
    public required IReadOnlyList<double> LevelM { get; init; }

    /// <summary>The head before the event.</summary>
    public required IReadOnlyList<double> HeadInitialM { get; init; }

    /// <summary>The highest head.</summary>
    public required IReadOnlyList<double> HeadMaxM { get; init; }

    /// <summary>The lowest head.</summary>
    public required IReadOnlyList<double> HeadMinM { get; init; }

    /// <summary>The largest vapour cavity.</summary>
    public required IReadOnlyList<double> CavityMaxM3 { get; init; }

    /// <summary>The gauge pressure head at which its water boils.</summary>
    public required double VapourGaugeM { get; init; }

    /// <summary>Its allowable gauge pressure as a head, if known.</summary>
    public required double? AllowableGaugeM { get; init; }

    /// <summary>The lowest gauge pressure head that it may see, if one is stated.</summary>
    public double? MinGaugeM { get; init; }

    /// <summary>How much higher its peak may be, going by how it moved with the step. The check of allowable pressure adds this.</summary>
    public double PeakDoubtM { get; init; }

    /// <summary>The highest gauge pressure head at any of its points.</summary>
    public double PressureMaxM => HeadMaxM.Zip(LevelM, (headM, levelM) => headM - levelM).Max();

    /// <summary>The lowest gauge pressure head at any of its points.</summary>
    public double PressureMinM => HeadMinM.Zip(LevelM, (headM, levelM) => headM - levelM).Min();

    /// <summary>The widest range of head at any of its points.</summary>
    public double SwingM => HeadMaxM.Zip(HeadMinM, (highM, lowM) => highM - lowM).Max();

    /// <summary>Its true profile, whose summits and dips may lie between the computed points.</summary>
    internal Polyline? Profile { get; init; }
}

/// <summary>The least and the most air that a vessel held.</summary>
public sealed record VesselSwing(string Name, double VolumeM3, double AirInitialM3, double AirMinM3, double AirMaxM3);

/// <summary>What a tank or a valve did to protect a main.</summary>
/// <param name="VolumeM3">The most water drawn from a tank, the most air let in by an air valve, or all that a relief valve discharged.</param>
/// <param name="Finding">That as a sentence.</param>
public sealed record DeviceDuty(string Name, double VolumeM3, string Finding);

/// <summary>What a <see cref="SurgeCheck"/> guards against.</summary>
public enum SurgeLimit
{
    /// <summary>A pressure above what the pipe allows.</summary>
    AllowablePressure,

    /// <summary>A pressure down to vapour pressure, where the column parts.</summary>
    VapourPressure,

    /// <summary>A vessel or a tank running out of water, so that air enters the main.</summary>
    Emptying,

    /// <summary>A pressure below the least that is stated for the pipe.</summary>
    MinimumPressure,

    /// <summary>A check valve that slams beside a vessel, which shields the main but not the pipework between the two.</summary>
    Slam,
}

/// <summary>One limit, at the place that came nearest to it or went furthest past it.</summary>
/// <param name="Subject">The main, the station or the device.</param>
/// <param name="Value">A gauge pressure head in m, or for emptying a volume in m³.</param>
/// <param name="Bound">The limit, in the same unit.</param>
/// <param name="Finding">All that as a sentence.</param>
public sealed record SurgeCheck(SurgeLimit Limit, string Subject, bool Passed, double ChainageM, double Value, double Bound, string Finding)
{
    /// <summary>Whether the limit is passed in the steady state already, so that no protection can help.</summary>
    public bool FailsBeforeEvent { get; init; }

    /// <summary>The finding in English and French.</summary>
    public Phrase Wording => new($"{Finding}", (Limit, Passed) switch
    {
        _ when FailsBeforeEvent => (FormattableString)
            $"le régime permanent est déjà à {Value:0.0} m à l’abscisse {ChainageM:0} m, sous la tension de vapeur ({Bound:0.0} m)",
        (SurgeLimit.Slam, _) =>
            $"un clapet claque, et la pression atteint {Value:0} m entre lui et le réservoir d’air, pour {Bound:0} m admissibles",
        (SurgeLimit.AllowablePressure, _) => (FormattableString)
            $"la pression atteint {Value:0.0} m à l’abscisse {ChainageM:0} m, {(Passed ? "sous les" : "au-dessus des")} {Bound:0.0} m admissibles",
        (SurgeLimit.Emptying, _) => $"le réservoir {(Passed ? "garde de l’eau" : "se vide")} : il lui manque jusqu’à {Value:0.###} m³ sur {Bound:0.###} m³",
        (SurgeLimit.VapourPressure, false) => $"la pression tombe à la tension de vapeur ({Bound:0.0} m) vers l’abscisse {ChainageM:0} m, et la veine se rompt",
        (SurgeLimit.VapourPressure, true) =>
            $"la pression descend à {Value:0.0} m à l’abscisse {ChainageM:0} m, au-dessus de la tension de vapeur ({Bound:0.0} m)",
        _ => $"la pression descend à {Value:0.0} m à l’abscisse {ChainageM:0} m, pour un minimum admis de {Bound:0.0} m",
    });

    internal bool DrawsInGroundWater => this is { Limit: SurgeLimit.VapourPressure, Passed: true, Value: < -0.5 };
}

/// <summary>What a <see cref="SurgeTrace"/> follows.</summary>
public enum Traced
{
    /// <summary>Head above datum. A main's is at its far end, before the valve, and an open tank's is its surface.</summary>
    HeadM,

    /// <summary>Flow. A station's is through its pumps, and a main's is at its far end.</summary>
    FlowM3PerS,

    /// <summary>A pump's speed as a fraction of rated.</summary>
    Speed,

    /// <summary>The air in a vessel or behind an air valve.</summary>
    AirM3,
}

/// <summary>One quantity at one place, through time.</summary>
public sealed record SurgeTrace(string Place, Traced Quantity, IReadOnlyList<double> Values);
