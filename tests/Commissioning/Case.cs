using PumpController.Bench;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Server.Commissioning;

namespace PumpController.Commissioning.Tests;

/// <summary>A design, and a true plant that differs from it. The accuracy benchmark shares this file.</summary>
internal sealed record Case
{
    /// <summary>The bench has tests of its own, so one scenario stands for it here.</summary>
    public static readonly CommissioningOptions Quick = new() { Scenarios = [.. ScenarioFile.Library.Where(scenario => scenario.Name == "start-stop")] };

    private static readonly Lazy<Case> SharedPlain = new(() => Generated(4, duty: 1, vessel: false));

    public Case(SystemFile file)
    {
        File = file;
        Designed = StationPlan.Derive(StationSite.All(file)[0]);
        Truth = Designed.Site;
    }

    /// <summary>One duty pump and a standby, with valves and no vessel. Its settings are derived once.</summary>
    public static Case Plain => SharedPlain.Value;

    public SystemFile File { get; }

    public StationPlan Designed { get; }

    public StationSite Truth { get; init; }

    public static Case Generated(int seed, int? duty = null, bool? vessel = null, Starter starter = Starter.Direct, bool valve = true)
    {
        var drawn = new Case(SystemFile.Parse("generated.yaml", StationGenerator.Yaml(seed, duty, vessel, starter, valve)));
        return drawn with { Truth = Varied(drawn.Truth, seed) };
    }

    /// <summary>
    /// Waves 0.55 to 1.2 times as fast, roughness 0.15 to 8 times, bore to 5 %, pump head to 8 % and flow to 10 %, air 0.55 to 1.35 times,
    /// exponent 1.1 to 1.35, valve stroke 0.7 to 1.45 times and valve bore to 10 %.
    /// </summary>
    public static StationSite Varied(StationSite design, int seed)
    {
        var random = new Random(seed * 31 + 7);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        (Main main, Station station) = (design.Main, design.Station!);
        (double head, double flow) = (Between(0.92, 1.08), Between(0.9, 1.1));
        var curve = new PumpCurve(station.Pumps.Curve.Points.Select(point => point with { HeadM = point.HeadM * head, FlowM3PerS = point.FlowM3PerS * flow }));
        return design.With(design.System
            .With(main with
            {
                StatedWaveSpeedMPerS = main.WaveSpeedMPerS * Between(0.55, 1.2),
                RoughnessM = main.RoughnessM * Between(0.15, 8),
                BoreM = main.BoreM * Between(0.95, 1.05),
            })
            .With(station with
            {
                Pumps = station.Pumps with { StatedCurve = curve },
                Valve = station.Valve is { } valve
                    ? valve with { StrokeS = valve.StrokeS * Between(0.7, 1.45), BoreM = valve.BoreM * Between(0.9, 1.1) }
                    : null,
                AirVessel = station.AirVessel is { } vessel ? vessel with { AirM3 = vessel.AirM3 * Between(0.55, 1.35), Exponent = Between(1.1, 1.35) } : null,
            }));
    }

    public Rehearsal Rehearsal(params Mishap[] mishaps) => new(Designed, Truth, mishaps);

    public Logbook Logbook() => Server.Commissioning.Logbook.Begin(File, Designed.Site.Name);

    public Commissioned Commission(Rehearsal? rehearsal = null) => (rehearsal ?? Rehearsal()).Commission(File, Logbook(), Quick);

    /// <summary>Each estimate that applies, with its true value and the error that it is allowed.</summary>
    public IEnumerable<(string Name, Estimate Found, double True, double Allowed)> Compare(AsBuilt found)
    {
        AirVessel? vessel = Truth.Station!.AirVessel;
        yield return vessel is null ? ("wave speed", found.WaveSpeedMPerS, Truth.Main.WaveSpeedMPerS, 0.03) : ("air volume", found.AirM3!, vessel.AirM3, 0.1);
        yield return ("head loss", found.HeadLossM, Estimator.LossM(Truth), 0.05);
        yield return ("shut-off head", found.ShutoffHeadM!, Truth.Station.Pumps.Curve.ShutoffHeadM, 0.02);
    }
}
