using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>How a plant as built departs from its design, within the tolerances that are stated here.</summary>
/// <remarks>
/// Each is a multiple of the design's value, except the backlash, which is a share of a valve's travel.
/// </remarks>
internal sealed record Departures(
    double WaveSpeed, double Friction, double[] PumpHeads, double ValveFlow, double StrokeTime, double Backlash,
        double Air)
{
    public const string Stated = "wave speed ±10 %, friction ±20 %, each pump's head ±3 %, "
        + "a valve's flow coefficient and travel time ±10 %, its backlash 0.5 %, a vessel's air ±10 %";

    /// <summary>A plant drawn evenly from that share of the tolerances.</summary>
    public static Departures Drawn(Random random, int pumps, double share) =>
        Of(pumps, share, () => 2 * random.NextDouble() - 1);

    /// <summary>
    /// The two ends of that share of the tolerances: the plant whose flow changes most sharply, and least.
    /// </summary>
    public static Departures[] Ends(int pumps, double share)
    {
        Departures sharp = Of(pumps, share, () => 1);
        return [sharp, Of(pumps, share, () => -1) with { Backlash = sharp.Backlash }];
    }

    /// <summary>The site as built. Its pump curve is that of its strongest pump.</summary>
    public StationSite Build(StationSite site)
    {
        WaterSystem system = site.System with { Mains = [.. site.System.Mains.Select(Build)] };
        if (site.Station is not { } station)
        {
            return site.With(system);
        }

        AirVessel? vessel = station.AirVessel is { } drawn
            ? drawn with { AirM3 = Math.Min(drawn.AirM3 * Air, (drawn.AirM3 + drawn.VolumeM3) / 2) }
            : null;
        return site.With(system.With(station.WithGroups(Build) with { AirVessel = vessel }));
    }

    /// <summary>
    /// Gives a plant of that site what a system file cannot say: each pump's own head, and the backlash.
    /// </summary>
    public void Fit(Plant plant)
    {
        foreach ((int index, PumpUnit unit) in plant.Pumps.Index())
        {
            unit.Pump.HeadFactor = unit.SoundHeadFactor = PumpHeads[index] / PumpHeads.Max();
            unit.Valve?.Backlash = Backlash;
        }
    }

    public override string ToString() => FormattableString.Invariant(
        $"wave speed {WaveSpeed:0.00}, friction {Friction:0.00}, heads {Heads()}, valve flow {ValveFlow:0.00}, ")
        + FormattableString.Invariant($"travel time {StrokeTime:0.00}, backlash {Backlash:0.0000}, air {Air:0.00}");

    // Each draw is from -1 to 1, where 1 makes the surge worse.
    private static Departures Of(int pumps, double share, Func<double> draw) => new(
        WaveSpeed: 1 + 0.1 * share * draw(),
        Friction: 1 - 0.2 * share * draw(),
        PumpHeads: [.. Enumerable.Range(0, pumps).Select(_ => 1 + 0.03 * share * draw())],
        ValveFlow: 1 + 0.1 * share * draw(),
        StrokeTime: 1 - 0.1 * share * draw(),
        Backlash: 0.005 * share * (1 + draw()) / 2,
        Air: 1 - 0.1 * share * draw());

    private string Heads() => string.Join(' ', PumpHeads.Select(head => FormattableString.Invariant($"{head:0.000}")));

    private Main Build(Main main) => main with
    {
        StatedWaveSpeedMPerS = main.WaveSpeedMPerS * WaveSpeed,
        FittingsFraction = (1 + main.FittingsFraction) * Friction - 1,
        Valve = Build(main.Valve),
    };

    private LikePumps Build(LikePumps group) => group with
    {
        Pumps = group.Pumps with
        {
            StatedCurve = group.Pumps.Curve.WithHeadScaled(PumpHeads.Max()),
            MotorPowerW = SensorRanges.MotorPowerW(group.Pumps),
        },
        Valve = Build(group.Valve),
    };

    private Valve? Build(Valve? valve) =>
        valve is null
            ? null : valve with { BoreM = valve.BoreM * Math.Sqrt(ValveFlow), StrokeS = valve.StrokeS * StrokeTime };
}
