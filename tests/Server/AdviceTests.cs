using System.Globalization;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Performance;

namespace PumpController.Server.Tests;

/// <summary>The healthy week is in benchmarks/Host.</summary>
public sealed class AdviceTests
{
    internal static readonly SystemFile Bouira = SystemFile.Read(Repository.Example("bouira-ra"));
    internal static readonly StationPlan Plan = StationPlan.Derive(StationSite.All(Bouira)[0]);

    [Fact]
    public void A_healthy_station_agrees_with_its_design()
    {
        (Assessment measured, IReadOnlyList<Advice> raised) = AdviceTrial.Run(Bouira, Plan, new Defects(), hours: 3);
        Assert.Empty(raised);
        Assert.Equal(0, measured.Pumps[0].HeadLostShare!.Value, 0.005);
        Assert.Equal(0, measured.MainLossM!.ExcessShare, 0.01);
        Assert.Equal(0, measured.EnergyKwhPerM3!.ExcessShare, 0.05);
    }

    [Fact]
    public void Wear_friction_and_a_blocked_strainer_are_told_apart_and_measured()
    {
        (Assessment measured, IReadOnlyList<Advice> raised) = AdviceTrial.Run(Bouira, Plan, new Defects(Wear: 0.05, Friction: 0.2, StrainerM: 0.8), hours: 2);
        Assert.Equal([(Finding.Wear, "P1"), (Finding.Friction, null), (Finding.Suction, null)], raised.Select(advice => (advice.Finding, advice.Pump)));
        Assert.Equal(0.05, measured.Pumps[0].HeadLostShare!.Value, 0.005);
        Assert.Equal(0.2, measured.MainLossM!.ExcessShare, 0.01);
    }

    [Fact]
    public void A_leak_is_found_after_a_whole_day()
    {
        (Assessment measured, IReadOnlyList<Advice> raised) = AdviceTrial.Run(Bouira, Plan, new Defects(Leak: 0.05), hours: 24);
        Assert.Equal(Finding.Leak, Assert.Single(raised).Finding);
        Assert.InRange(measured.BalanceM3!.Excess / measured.BalanceM3.Measured, 0.045, 0.07);
    }

    [Fact]
    public void A_transducer_that_reads_high_is_not_taken_for_friction_and_is_zeroed_by_a_rest()
    {
        (Assessment rested, IReadOnlyList<Advice> raised) =
            AdviceTrial.Run(Bouira, Plan with { Site = Plan.Site.AtLevels(null, 2.9) }, new Defects(Friction: 0.07, InstrumentError: 0.005), hours: 2);
        Assert.Empty(raised);
        Assert.Equal(0.07, rested.MainLossM!.ExcessShare, 0.01);

        var hour = new HourTotals { MainLossM = Comparison.Over(900, 7.2, 6), MainDoubtMS = 900 * 1.3 };
        var unrested = new Adviser(Assessment.Of(new Yardstick(Plan.Site, Bouira.System), [hour], 0, null), Language.English);
        Assert.Empty(unrested.Advice);
        Assert.Contains(unrested.BlindSpots, spot => spot is { Finding: Finding.Friction, Why: Blindness.NotZeroed });
    }

    [Fact]
    public void The_resting_head_is_found_under_a_swing_whose_period_is_not_the_designs()
    {
        var mean = new RestingMean(periodS: 40);
        for (double timeS = 0; timeS < 330; timeS += 0.5)
        {
            mean.Observe(2 + 30 * Math.Exp(-timeS / 200) * Math.Cos(2 * Math.PI * timeS / 47), 0.5);
        }

        Assert.Equal(2, mean.MeanM!.Value, 0.05);
    }

    [Fact]
    public void With_only_floats_friction_is_found_from_the_resting_head_and_a_leak_cannot_be_told()
    {
        var file = SystemFile.Parse("floats.yaml", Bouira.Text.Replace("    axis:", "    control: {far_level: floats}\n    axis:"));
        StationPlan plan = StationPlan.Derive(StationSite.All(file)[0]);
        (Assessment measured, IReadOnlyList<Advice> raised) = AdviceTrial.Run(file, plan, new Defects(Friction: 0.2), hours: 4);

        Assert.Equal(Finding.Friction, Assert.Single(raised).Finding);
        Assert.Equal(0.2, measured.MainLossM!.ExcessShare, 0.02);
        Assert.Contains("A leak: no probe gives the far tank’s level.", new Adviser(measured, Language.English).BlindSpots.Select(spot => spot.Text));
    }

    [Theory]
    [InlineData("P1 P2 2.5, P2 P3 2.5, P1 P3 0", "Sound Worn Sound")]
    [InlineData("P1 P2 2.5, P2 P3 0", "Worn Sound Sound")]
    [InlineData("P1 P2 2.5", "Undecided Undecided Unmeasured")]
    [InlineData("P1 P2 4, P2 P3 4", "Undecided Undecided Undecided")]
    [InlineData("P1 P2 4, P2 P3 4, P1 P3 4", "Worn Worn Worn")]
    [InlineData("P1 P2 0.3, P3 3.1", "Sound Sound Worn")]
    [InlineData("P1 P2 P3 P4 P5 1, P2 P3 P4 P5 P6 0", "Worn Sound Sound Sound Sound Sound")]
    [InlineData("P1 P2 P3 P4 P5 0.2, P2 P3 P4 P5 P6 -1", "Worn Sound Sound Sound Sound Sound")]
    [InlineData("P1 P2 P3 P4 P5 1, P2 P3 P4 P5 P6 1", "Undecided Undecided Undecided Undecided Undecided Undecided")]
    public void A_pump_is_called_worn_or_sound_only_where_its_groups_leave_no_doubt(string percentLostByGroup, string conditions)
    {
        PumpGroup[] groups = [.. percentLostByGroup.Split(", ").Select(group => group.Split(' ')).Select(words =>
            new PumpGroup(words[..^1].Sum(pump => 1 << pump[1] - '1'), double.Parse(words[^1], CultureInfo.InvariantCulture) / 100))];
        int pumps = conditions.Split(' ').Length;
        Assert.Equal(conditions, string.Join(' ', Enumerable.Range(0, pumps).Select(new WearFit(groups, pumps).ConditionOf)));
    }

    [Theory]
    [InlineData(97.4, "P1, P2 together make 2.6 % less head than their curve")]
    [InlineData(98.2, null)]
    public void Pumps_that_have_never_run_apart_are_blamed_together_for_more_than_the_instruments_explain(double headM, string? advised)
    {
        var hour = new HourTotals { PumpHeadM = { [0b11] = Comparison.Over(900, headM, 100) } };
        var adviser = new Adviser(Assessment.Of(new Yardstick(Plan.Site, Bouira.System), [hour], 0, null), Language.English);

        Assert.Equal(advised, adviser.Advice.SingleOrDefault()?.Text.Split(", and ")[0]);
        Assert.Equal(Blindness.NeverApart, adviser.BlindSpots[0].Why);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(0.15, true)]
    public async Task A_recorded_trip_is_set_against_the_prediction_and_remembered(double airShare, bool advised)
    {
        await using var host = new SimulatedHost(Bouira.Text);
        Design.Systems.Station design = Plan.Site.Station!;
        Design.Systems.AirVessel vessel = design.AirVessel! with { AirM3 = design.AirVessel.AirM3 * airShare };
        StationSite built = Plan.Site.With(Plan.Site.System.With(design with { AirVessel = vessel }));
        StationPlan plan = airShare == 1 ? Plan : StationPlan.Derive(built);
        var station = new SimulatedStation(built.AtLevels(null, 2), plan.Settings);
        host.Link("booster", station.Board.Firmware);
        host.Run(600, eachStep: () => station.Run(0.5));
        station.Plant.PowerOn = false;
        host.Run(400, eachStep: () => station.Run(0.5));
        await host.RunUntilAsync(() => host.Core.Fleet.All[0].Meter.Assess(null)!.TripSwingM is not null);
        await host.RestartAsync();

        Assessment measured = host.Core.Fleet.All[0].Meter.Assess(null)!;
        Assert.Equal(advised, new Adviser(measured, Language.French).Advice.Any(advice => advice.Finding == Finding.Surge));
        Assert.True(advised || Math.Abs(measured.TripSwingM!.ExcessShare) < 0.03, $"{measured.TripSwingM}");
        Assert.Equal(Reason.PowerFailed, Assert.Single(host.Core.Journal.Trips(new(null, Clock.MaxUtcMs, 10))).Cause);
    }
}
