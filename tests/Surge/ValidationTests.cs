using System.Globalization;
using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using Xunit.Abstractions;

namespace PumpController.Surge.Tests;

/// <summary>The cases of the validation table in docs/surge.md. Each prints what it computed.</summary>
public class ValidationTests(ITestOutputHelper output)
{
    private static readonly string[] Tnet3Junctions = ["JUNCTION-16", "JUNCTION-20", "JUNCTION-30", "JUNCTION-45", "JUNCTION-90"];

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.9)]
    public void Bouira_RA_trips_as_the_reference_does(double inertiaKgM2)
    {
        SurgeResult result = SurgeStudy.Run(Systems.Booster.WithPumps(pumps => pumps with { StatedInertiaKgM2 = inertiaKgM2 }), SurgeEvent.Trip);
        Near("lowest head", 629.7, result.Main("RA-RM").HeadMinM[0], 0.01 * (657.4 - 629.7));
        Near("largest air", 3.74, result.Vessel("booster").AirMaxM3, 0.02 * 0.74);
        Assert.True(result.Passed);
    }

    [Fact]
    public void The_Bouira_gravity_main_peaks_and_then_parts()
    {
        SurgeResult result = SurgeStudy.Run(Systems.Gravity, SurgeEvent.Close);
        Near("highest head", 714.9, result.Main("RM-R1").HeadMaxM[^1], 0.01 * (714.9 - 625));
        Assert.Equal(SurgeLimit.VapourPressure, Assert.Single(result.Checks, check => !check.Passed).Limit);
    }

    [Fact]
    public void One_pipe_closes_as_in_case_4a()
    {
        WaterSystem system = Line(150, 0.47753, 143.49, (600, 0.5, 1200, 0.018));
        var stroke = new Polyline(Enumerable.Range(0, 421).Select(i => (i * 0.005, Math.Pow(1 - i / 420.0, 1.5))));
        MainEnvelope main = SurgeStudy.Run(system, SurgeEvent.Close, new SurgeOptions { Stroke = stroke, DurationS = 4.3 }).Mains[^1];
        Near("highest head", 285.21, main.HeadMaxM[^1], 0.01 * (285.21 - 143.49));
        Near("lowest head", 92.87, main.HeadMinM[^1], 0.01 * (143.49 - 92.87));
    }

    [Fact]
    public void Two_pipes_close_as_in_case_4b()
    {
        WaterSystem system = Line(67.7, 1, 60.05, (550, 0.75, 1100, 0.010), (450, 0.6, 900, 0.012));
        var stroke = new Polyline([(0, 1), (1, 0.9), (2, 0.7), (3, 0.5), (4, 0.3), (5, 0.1), (6, 0)]);
        MainEnvelope main = SurgeStudy.Run(system, SurgeEvent.Close, new SurgeOptions { Stroke = stroke, DurationS = 10 }).Mains[^1];
        Near("highest head", 165.99, main.HeadMaxM[^1], 0.01 * (165.99 - 60.05));
        Near("lowest head", 12.06, main.HeadMinM[^1], 0.01 * (60.05 - 12.06));
    }

    [Fact]
    public void A_vessel_swings_as_the_rigid_column_of_case_5()
    {
        SurgeResult result = SurgeStudy.Run(Systems.Frictionless(), SurgeEvent.Trip, new SurgeOptions { DurationS = 45 });
        Near("largest air", 6.284, result.Vessel("S").AirMaxM3, 0.01 * 1.284);
        Near("smallest air", 3.920, result.Vessel("S").AirMinM3, 0.01 * 1.080);
        double vacuumM = -Water.Standard.HeadM(Physics.SeaLevelPressurePa);
        Near("lowest absolute head", 45.61, result.Mains[0].HeadMinM[0] - vacuumM, 0.01 * 14.39);
        Near("highest absolute head", 80.35, result.Mains[0].HeadMaxM[0] - vacuumM, 0.01 * 20.35);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_Adelaide_rig_parts_and_slams_as_measured(bool unsteadyFriction)
    {
        var options = new SurgeOptions { DurationS = 0.6, UnsteadyFriction = unsteadyFriction };
        static double AbsoluteKPa(double headM) => (Water.Standard.PressurePa(headM - 2.03) + Physics.SeaLevelPressurePa) / 1000;
        Near("peak at 0.3 m/s", 1015, AbsoluteKPa(SurgeStudy.Run(Adelaide(0.3), SurgeEvent.Close, options).Mains[0].HeadMaxM[^1]), 101.5);

        SurgeResult fast = SurgeStudy.Run(Adelaide(1.4), SurgeEvent.Close, options);
        (double TimeS, double KPa)[] trace = [.. fast.TimesS.Zip(fast.Trace("M0", Traced.HeadM).Select(AbsoluteKPa))];
        double partsS = trace.First(point => point.KPa < 10).TimeS;
        double slamsS = trace.First(point => point.TimeS > partsS && point.KPa > 500).TimeS;
        Near("first peak at 1.4 m/s", 2100, trace.Where(point => point.TimeS < partsS).Max(point => point.KPa), 210);
        Near("peak after the collapse", 2057, trace.Where(point => point.TimeS > slamsS).Max(point => point.KPa), 205.7);
        Near("cavity time", 0.386 - 0.062, slamsS - partsS, 0.0324);
    }

    [SkippableFact]
    public void The_TNET3_pump_event_lies_among_three_published_programs()
    {
        (double Low, double High)[] lowest = [(241.2, 244.8), (245.3, 247.9), (235.9, 240.2), (339.4, 344.8), (229.6, 235.0)];
        (double Low, double High)[] highest = [(287.3, 294.5), (274.5, 277.6), (274.2, 276.4), (359.0, 361.3), (288.4, 292.5)];
        SurgeResult result = SurgeStudy.Run(
            Tnet3(), SurgeEvent.Trip, new SurgeOptions { At = ["PUMP-172"], OverS = 1, DurationS = 20, Watch = Tnet3Junctions });
        output.WriteLine($"step {result.StepS}");
        Assert.All(Tnet3Junctions.Index().SelectMany(junction => new[]
        {
            (What: $"{junction.Item} lowest", Range: lowest[junction.Index], Found: result.Trace(junction.Item, Traced.HeadM).Min()),
            (What: $"{junction.Item} highest", Range: highest[junction.Index], Found: result.Trace(junction.Item, Traced.HeadM).Max()),
        }), extreme => Near(extreme.What, (extreme.Range.Low + extreme.Range.High) / 2, extreme.Found, (extreme.Range.High - extreme.Range.Low) / 2 + 3));
    }

    [SkippableFact]
    public void The_TNET3_burst_draws_the_heads_down_as_PTSNet_does()
    {
        string[][] rows = [.. File.ReadLines(Needs.ReferenceFile("transients/tnet3-burst-ptsnet.csv")).Select(row => row.Split(','))];
        var options = new SurgeOptions
        {
            At = ["JUNCTION-73"],
            DelayS = 1,
            OverS = 1,
            BurstAreaM2 = 0.02 / Math.Sqrt(2 * 9.81),
            DurationS = 20,
            RefineIfParted = false,
            Watch = Tnet3Junctions
        };
        SurgeResult result = SurgeStudy.Run(Tnet3(), SurgeEvent.Burst, options);
        Assert.All(Tnet3Junctions, junction => Near(
            $"{junction} lowest", rows.Skip(1)
                .Min(row => double.Parse(row[Array.IndexOf(rows[0], junction)], CultureInfo.InvariantCulture)), result.Trace(junction, Traced.HeadM).Min(), 5));
    }

    [Theory]
    [InlineData(SurgeEvent.Trip, true)]
    [InlineData(SurgeEvent.Trip, false)]
    [InlineData(SurgeEvent.Start, false)]
    [InlineData(SurgeEvent.Close, false)]
    public void Halving_the_step_or_nudging_the_curve_changes_little(SurgeEvent surgeEvent, bool withVessel)
    {
        WaterSystem system = withVessel ? Systems.Booster : Systems.Booster.WithoutVessel();
        SurgeResult usual = SurgeStudy.Run(system, surgeEvent);
        (double highM, double lowM) = (usual.Mains[0].HeadMaxM[0], usual.Mains[0].HeadMinM[0]);

        // Collapsing cavities add brief spikes whose timing shifts with the grid, so a parted column is held to 2 % of the swing.
        double toleranceM = (usual.Mains[0].CavityMaxM3.Max() > 0 ? 0.02 : 0.005) * (highM - lowM);
        Assert.All(
            [
                SurgeStudy.Run(system, surgeEvent, new SurgeOptions { MaxStepS = usual.StepS / 2 }),
                SurgeStudy.Run(system.WithPumps(pumps => pumps with { StatedCurve = pumps.Curve.WithHeadScaled(1.001) }), surgeEvent),
            ],
            other =>
            {
                Near("highest head", highM, other.Mains[0].HeadMaxM[0], toleranceM);
                Near("lowest head", lowM, other.Mains[0].HeadMinM[0], toleranceM);
            });
    }

    private static Network Tnet3() => InpFile.Read(Needs.ReferenceFile("transients/TNET3.inp")).Network;

    // The rig's friction factor is not published, so the copper is taken as smooth.
    private static WaterSystem Adelaide(double velocityMPerS)
    {
        double flowM3PerS = velocityMPerS * Physics.CircleAreaM2(0.0221);
        WaterSystem line = Line(22, 1, 1, (37.23, 0.0221, 1319, 0.03))
            .WithMain(main => main with { FittingsFraction = 0, Profile = new Polyline([(0, 0), (37.23, 2.03)]) });
        double lossOpen = (22 - 2.03 - line.Mains[0].HeadLossM(flowM3PerS, Water.Standard)) / Physics.VelocityHeadM(velocityMPerS);
        return line.With(new Tank("down", 1.03, 2, 1, 1))
            .WithMain(main => main with { RoughnessM = 0, Valve = new Valve(ValveKind.Linear, 0.0221, lossOpen, 0.009) });
    }

    /// <summary>Level pipes in series from a reservoir to a valve that discharges at datum, each with a given friction factor at the initial flow.</summary>
    private static WaterSystem Line(
        double reservoirM, double flowM3PerS, double valveHeadM, params (double LengthM, double BoreM, double WaveMPerS, double Factor)[] pipes) => new()
        {
            Tanks = [new Tank("up", reservoirM - 1, 2, 1, 1), new Tank("down", -1, 2, 1, 1)],
            Junctions = [.. Enumerable.Range(1, pipes.Length - 1).Select(i => new Junction($"J{i}", 0))],
            Mains = [.. pipes.Select((pipe, i) =>
        {
            double velocityHeadM = Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(pipe.BoreM));
            var main = new Main
            {
                Name = $"M{i}",
                From = i == 0 ? "up" : $"J{i}",
                To = i == pipes.Length - 1 ? "down" : $"J{i + 1}",
                LengthM = pipe.LengthM,
                BoreM = pipe.BoreM,
                RoughnessM = pipe.BoreM < 0.1 ? 0 : 0.01 * pipe.BoreM,
                StatedWaveSpeedMPerS = pipe.WaveMPerS,
                Profile = new Polyline([(0, 0)]),
                Valve = i == pipes.Length - 1 ? new Valve(ValveKind.Linear, pipe.BoreM, valveHeadM / velocityHeadM, 1) : null,
            };

            // A fully rough pipe has a constant factor, as the cases assume, and the fittings scale it to theirs.
            return main with { FittingsFraction = pipe.Factor * pipe.LengthM / pipe.BoreM * velocityHeadM / main.HeadLossM(flowM3PerS, Water.Standard) - 1 };
        })],
        };

    private void Near(string what, double expected, double found, double tolerance)
    {
        output.WriteLine(FormattableString.Invariant($"{what}: {found:G5} against {expected:G5}"));
        Assert.InRange(found, expected - tolerance, expected + tolerance);
    }
}
