using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>The bench looks away only from the swing of a named failure, and says how much it saw.</summary>
public sealed class JudgingTests
{
    private static readonly ScenarioStep[] ToFullDuty = [new() { Do = Act.Start }, new() { Expect = Sign.FullDuty }];

    [Fact]
    public void With_stops_four_times_too_fast_at_least_90_of_100_runs_fail()
    {
        var options = new BenchOptions
        {
            Tamper = s => (s.CloseMs, s.HoldPercent) = ([.. s.CloseMs.Select(ms => ms / 4)], 0),
        };

        IReadOnlyList<ScenarioResult> results = Random("no-vessel", 100, options);

        Assert.InRange(results.Count(result => result.Outcome == Outcome.Failed), 90, 100);
        Assert.InRange(results.Count(result => result.Failure is FailureKind.Band), 80, 100);
    }

    [Fact]
    public void Random_runs_judge_at_least_85_percent_of_pumping_time()
    {
        Coverage coverage = Coverage.Of(
            [.. Random("bouira-ra", 40, new BenchOptions()), .. Random("no-vessel", 40, new BenchOptions())]);

        Assert.InRange(coverage.BandShare, 0.85, 0.9999);
        Assert.InRange(coverage.JudgedStops, 1, coverage.Stops - 1);
    }

    [Fact]
    public void A_trip_is_exempt_until_its_swing_has_died_down_though_no_pump_starts()
    {
        bool[] exempt = new bool[2];
        ScenarioStep[] steps = [.. ToFullDuty, new() { Do = Act.PressEmergencyStop },
            new() { Seconds = 3 * Plans.Bouira.Settings.LockoutMs / 1000.0 }];
        var options = new BenchOptions
        {
            Watch = run => (exempt[0], exempt[1]) = (exempt[0] || run.Rules.Band.Exempt, run.Rules.Band.Exempt)
        };

        ScenarioResult result = BenchRunner.Run(Plans.Bouira,
            new Scenario("", "", steps) { Exemptions = [Exemption.EmergencyStop] }, options);

        Assert.Equal([true, false], exempt);
        Assert.Equal(("", 1, 0), (result.Message, result.Coverage.Stops, result.Coverage.JudgedStops));
    }

    [Theory]
    [InlineData("bouira-ra", StationRelay.LineContactor)]
    [InlineData("bouira-f5", StationRelay.LineContactor)]
    [InlineData("bouira-ra", 0)]
    public void A_cut_with_no_need_fails_whatever_is_named_and_whatever_has_failed_on_an_idle_pump(string site,
        int dropped)
    {
        ScenarioStep[] steps =
        [
            new() { Do = Act.Start, Pump = 0 }, new() { Expect = Sign.PumpDelivering, Pump = 0 },
            new() { Do = Act.TripOverload, Pump = 1 }, new() { Seconds = 2000 },
        ];
        void Cut(StationOutputs outputs, double timeS)
        {
            outputs.Relays &= timeS > 1000 ? ~dropped : ~0;
            outputs.PumpRelays[0] &= timeS > 1000 && dropped == 0 ? ~PumpRelay.Run : ~0;
        }

        ScenarioResult result =
            Meddled(site, new Scenario("", "", steps) { Exemptions = Enum.GetValues<Exemption>() }, Cut);

        Assert.Equal(FailureKind.NeedlessCut, result.Failure);
    }

    [Fact]
    public void With_no_valve_or_drive_a_start_in_the_lockout_fails()
    {
        ScenarioStep[] steps =
        [
            new() { Do = Act.Stop }, new() { Seconds = 500 },
            new() { Do = Act.CutPower }, new() { Seconds = 8 }, new() { Do = Act.RestorePower }, new() { Seconds = 5 },
        ];
        var story = new Scenario("", "", steps) { Exemptions = [Exemption.Power] };

        ScenarioResult result = Meddled("bouira-f5", story, (outputs, timeS) => Run(outputs, timeS > 400));

        Assert.Contains("during the lock-out", result.Message);
    }

    [Fact]
    public void With_no_valve_or_drive_filling_without_an_operator_fails()
    {
        ScenarioStep[] steps = [new() { Do = Act.Stop }, new() { Do = Act.DrainMain }, new() { Seconds = 2000 }];

        Assert.Equal(FailureKind.FastFill,
            Meddled("bouira-f5", new Scenario("", "", steps), (outputs, timeS) => Run(outputs, timeS > 1000)).Failure);
    }

    [Fact]
    public void A_failure_that_leaves_the_pipes_limits_is_told_from_one_that_does_not()
    {
        var story = new Scenario("", "", [.. ToFullDuty, new() { Do = Act.CutPower }, new() { Seconds = 1 }]);
        StationPlan weak = Plans.Of("no-vessel");
        weak = weak with
        {
            Site = weak.Site.With(weak.Site.System.With(weak.Site.Main with { AllowablePressurePa = 17e5 }))
        };

        Assert.True(BenchRunner.Run(weak, story, new BenchOptions()).LeftPipeLimits);
        Assert.True(BenchRunner.Run(Plans.Bouira, story,
            new BenchOptions()) is { Outcome: Outcome.Failed, LeftPipeLimits: false });
    }

    [Theory]
    [InlineData(Channel.MainHead, 100)]
    [InlineData(Channel.SuctionLevel, 500)]
    public void A_loop_is_held_between_its_samples_and_comes_in_counts(int channel, int periodMs)
    {
        var station = new SimulatedStation(Plans.Bouira.Site, Plans.Bouira.Settings);
        station.Plant.Loops.SampleAsBoard(2);
        station.Run(1);
        int fresh = 0;
        for (int scan = 0; scan < 100; scan++)
        {
            int before = station.Inputs.LoopsMicroA[channel];
            station.Step();
            bool isNew = station.Plant.Loops.AgeMs(channel) < Limits.ScanMs;
            fresh += isNew ? 1 : 0;
            Assert.True(isNew || station.Inputs.LoopsMicroA[channel] == before);
            Assert.NotEqual(2, station.Inputs.LoopsMicroA[channel] % 5);
        }

        Assert.Equal(10_000 / periodMs, fresh);
    }

    [Fact]
    public void Each_random_run_has_its_own_plant_within_the_tolerances()
    {
        double Built(int seed) =>
            TruePlant.Build(Plans.Bouira, Plans.Bouira.Site, RandomScenario.Of(Plans.Bouira, seed), new BenchOptions())
            .Plant.Site.Main.WaveSpeedMPerS / Plans.Bouira.Site.Main.WaveSpeedMPerS;

        double[] shares = [.. Enumerable.Range(1, 40).Select(Built)];

        Assert.InRange(shares.Min(), 0.9, 0.93);
        Assert.InRange(shares.Max(), 1.07, 1.1);
    }

    private static void Run(StationOutputs outputs, bool on)
    {
        outputs.Relays |= on ? StationRelay.LineContactor : 0;
        outputs.PumpRelays[0] |= on ? PumpRelay.Run : 0;
    }

    private static IReadOnlyList<ScenarioResult> Random(string site, int runs, BenchOptions options) =>
        BenchRunner.Run([.. Enumerable.Range(1, runs)
            .Select(seed => (Plans.Of(site), RandomScenario.Of(Plans.Of(site), seed)))], options);

    private static ScenarioResult Meddled(string site, Scenario story, Action<StationOutputs, double> meddle) =>
        BenchRunner.Run(
        Plans.Of(site), story,
            new BenchOptions { Controller = plan => new Meddler(new SimulatedBoard(plan.Settings), meddle) });

    /// <summary>The firmware, with its outputs changed on their way to the terminals.</summary>
    private sealed class Meddler(SimulatedBoard board, Action<StationOutputs, double> meddle) : IBenchController
    {
        private readonly StationOutputs _outputs = new();
        private int _scans;

        public bool Interrupted => board.Interrupted;

        public StationOutputs Exchange(StationInputs inputs)
        {
            StationOutputs own = board.Exchange(inputs);
            own.PumpRelays.CopyTo(_outputs.PumpRelays, 0);
            own.Speeds.CopyTo(_outputs.Speeds, 0);
            _outputs.Relays = own.Relays;
            meddle(_outputs, ++_scans * Plant.ScanS);
            return _outputs;
        }

        public StationStatus? Describe() => board.Describe();

        public Task<Reason?> CommandAsync(CommandKind kind, int pump, int value) =>
            board.CommandAsync(kind, pump, value);

        public void Relay(RelayKind kind, int value) => board.Relay(kind, value);

        public void Reset() => board.Reset();
    }
}
