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
    public void The_worn_pump_is_named_though_pumps_never_run_alone()
    {
        StationSite site = Plan.Site.With(Plan.Site.System.With(Plan.Site.Station! with { Pumps = Plan.Site.Station.Pumps with { Duty = 2 } }));
        var hour = new HourTotals
        {
            PumpHeadM = { [0b011] = Comparison.Over(900, 97.5, 100), [0b110] = Comparison.Over(900, 97.5, 100), [0b101] = Comparison.Over(900, 100, 100) },
        };
        Assert.Equal("P2", Assert.Single(Assessment.Of(site, new Yardstick(site, site.System), [hour], 0, null).Advise(Language.English)).Pump);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(0.15, true)]
    public async Task A_recorded_trip_is_set_against_the_prediction_and_remembered(double airShare, bool advised)
    {
        await using var host = new SimulatedHost(Bouira.Text);
        Design.Systems.Station design = Plan.Site.Station!;
        StationSite built = Plan.Site.With(Plan.Site.System.With(design with { AirVessel = design.AirVessel! with { AirM3 = design.AirVessel.AirM3 * airShare } }));
        StationPlan plan = airShare == 1 ? Plan : StationPlan.Derive(built);
        var station = new SimulatedStation(built.AtLevels(null, 2), plan.Settings);
        host.Link("booster", station.Board.Firmware);
        host.Run(600, eachStep: () => station.Run(0.5));
        station.Plant.PowerOn = false;
        host.Run(400, eachStep: () => station.Run(0.5));
        await host.RunUntilAsync(() => host.Core.Fleet.All[0].Meter.Assess(null)!.TripSwingM is not null);
        await host.RestartAsync();

        Assessment measured = host.Core.Fleet.All[0].Meter.Assess(null)!;
        Assert.Equal(advised, measured.Advise(Language.French).Any(advice => advice.Finding == Finding.Surge));
        Assert.True(advised || Math.Abs(measured.TripSwingM!.ExcessShare) < 0.03, $"{measured.TripSwingM}");
        Assert.Equal(Reason.PowerFailed, Assert.Single(host.Core.Journal.Trips(new(null, Clock.MaxUtcMs, 10))).Cause);
    }
}
