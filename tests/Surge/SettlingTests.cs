using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using Xunit.Abstractions;

namespace PumpController.Surge.Tests;

/// <summary>Peaks after a column has parted or a valve has slammed, which are the ones that depend on the grid.</summary>
public class SettlingTests(ITestOutputHelper output)
{
    private static readonly WaterSystem Summit = Systems.Booster.WithoutVessel()
        .WithMain(main => main with { Profile = new Polyline([(0, 540), (1800, 545), (2000, 615), (2200, 545), (3400, 560)]) });

    public enum Fitted
    {
        Nothing,
        SlowCheckValve,
        AirValve,
    }

    [Theory]
    [InlineData(Fitted.Nothing)]
    [InlineData(Fitted.SlowCheckValve)]
    [InlineData(Fitted.AirValve)]
    public void On_unprotected_mains_half_the_step_or_a_nudged_curve_stays_within_the_doubt(Fitted fitted)
    {
        int seeds = int.TryParse(Environment.GetEnvironmentVariable("SURGE_SEEDS"), out int given) ? given : 1;
        var changes = new List<(double Halved, double Nudged, double Beyond, bool IsSettled)>();
        for (int seed = 0; seed < seeds; seed++)
        {
            WaterSystem system = Generate(new Random(seed), fitted);
            SurgeResult usual = SurgeStudy.Run(system, SurgeEvent.Trip);
            MainEnvelope main = usual.Mains[0];
            double Change(WaterSystem other, double stepS) =>
                (SurgeStudy.Run(other, SurgeEvent.Trip, new SurgeOptions { MaxStepS = stepS }).Mains[0].PressureMaxM - main.PressureMaxM) / main.SwingM;

            double halved = Change(system, usual.StepS / 2);
            double nudged = Change(system.WithPumps(pumps => pumps with { StatedCurve = pumps.Curve.WithHeadScaled(1.001) }), usual.StepS);
            changes.Add((Math.Abs(halved), Math.Abs(nudged), Math.Max(halved, nudged) - main.PeakDoubtM / main.SwingM, usual.IsSettled));
        }

        string Spread(IEnumerable<double> shares) => $"median {shares.Order().ElementAt(seeds / 2):P1}, worst {shares.Max():P1}";
        output.WriteLine($"{fitted}: half the step, {Spread(changes.Select(change => change.Halved))}; "
            + $"nudged, {Spread(changes.Select(change => change.Nudged))}; "
            + $"beyond the doubt, {Spread(changes.Select(change => change.Beyond))}; not settled, {changes.Count(change => !change.IsSettled)} of {seeds}");
        Assert.All(changes, change => Assert.InRange(change.Beyond, -1, 0.03));
    }

    [Fact]
    public void A_spike_of_forward_flow_does_not_set_off_a_second_slam()
    {
        WaterSystem system = Systems.Booster.WithoutVessel().WithPumps(pumps => pumps with { CheckValveClosingS = 1 });
        double[] peaksM = Array.ConvertAll([0.01, 0.005, 0.0025], stepS =>
            SurgeStudy.Run(system, SurgeEvent.Trip, new SurgeOptions { MaxStepS = stepS, DurationS = 70 }).Mains[0].PressureMaxM);
        Assert.InRange(peaksM.Max() - peaksM.Min(), 0, 2);
    }

    [Fact]
    public void A_pipe_that_holds_the_computed_peak_but_not_its_doubt_fails()
    {
        var options = new SurgeOptions { DurationS = 30 };
        MainEnvelope main = SurgeStudy.Run(Summit, SurgeEvent.Trip, options).Mains[0];
        Assert.True(main.PeakDoubtM > 0.1);

        WaterSystem marginal = Summit.WithMain(pipe => pipe with { AllowablePressurePa = Water.Standard.PressurePa(main.PressureMaxM + main.PeakDoubtM / 2) });
        SurgeCheck check = SurgeStudy.Run(marginal, SurgeEvent.Trip, options).Checks[0];
        Assert.Equal((SurgeLimit.AllowablePressure, false), (check.Limit, check.Passed));
        Assert.Contains("added for doubt", check.Finding, StringComparison.Ordinal);
    }

    [Fact]
    public void A_parted_run_at_a_given_step_says_that_its_peaks_are_not_settled()
    {
        var options = new SurgeOptions { MaxStepS = 0.1 };
        SurgeResult parted = SurgeStudy.Run(Summit, SurgeEvent.Trip, options);
        Assert.False(parted.IsSettled);
        Assert.Contains("not settled", parted.Notes[^1], StringComparison.Ordinal);
        Assert.True(SurgeStudy.Run(Systems.Booster, SurgeEvent.Trip, options).IsSettled);
    }

    // A rising main over a knee, with a pump of estimated inertia and no vessel.
    private static WaterSystem Generate(Random random, Fitted fitted)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        (double flow, double liftM, double lengthM) = (Between(0.02, 0.5), Between(20, 150), Between(400, 8000));
        double boreM = Math.Sqrt(4 * flow / (Math.PI * Between(0.7, 1.8)));
        (double kneeM, double heightM) = (lengthM * (0.3 + 0.5 * random.NextDouble()), liftM * (0.3 + 0.55 * random.NextDouble()));
        var main = new Main
        {
            Name = "M",
            From = "S",
            To = "B",
            LengthM = lengthM,
            BoreM = boreM,
            StatedWaveSpeedMPerS = Between(350, 1200),
            Profile = new Polyline([(0, 0), (0.8 * kneeM, 0.5 * heightM), (kneeM, heightM), (0.7 * kneeM + 0.3 * lengthM, 0.6 * heightM), (lengthM, liftM)]),
        };
        (double headM, double closingS, double outletM) = (liftM + main.HeadLossM(flow, Water.Standard), Between(0.05, 0.6), boreM * Between(0.02, 0.25));
        var pumps = new PumpSet
        {
            SpeedRpm = 1450,
            StatedCurve = new PumpCurve([new(0, 1.3 * headM), new(0.5 * flow, 1.22 * headM, 0.6), new(flow, headM, 0.8), new(1.3 * flow, 0.72 * headM, 0.7)]),
            CheckValveClosingS = fitted == Fitted.SlowCheckValve ? closingS : 0,
        };
        return new WaterSystem
        {
            Tanks = [new Tank("A", 0, 4, 1000, 3), new Tank("B", 1 + liftM, 4, 1000, 2)],
            Stations = [new Station("S", "A", 0, pumps)],
            Mains = [main with { Devices = fitted == Fitted.AirValve ? [new AirValve(kneeM, boreM / 4, outletM)] : [] }],
        };
    }
}
