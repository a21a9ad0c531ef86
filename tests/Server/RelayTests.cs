using PumpController.Bench;
using PumpController.Protocol;

namespace PumpController.Server.Tests;

/// <summary>S0, under the real firmware, fills the tank that S1 draws from, and knows of it only through the host.</summary>
public sealed class RelayTests
{
    [Fact]
    public async Task A_station_runs_on_relayed_values_and_stops_by_its_rule_when_they_grow_old()
    {
        await using var host = new SimulatedHost(Cascade(sitesOnFarTank: 1));
        StationPlan plan = StationPlan.Derive(host.Core.Fleet.All[0].Site);
        var upstream = new SimulatedStation(plan.Site, plan.Settings) { Relaying = false };
        upstream.Plant.HoldLevels();
        host.Link("S0", upstream.Board.Firmware);
        FakeStation downstream = host.Link("S1", new FakeStation());
        bool Runs(double seconds)
        {
            host.Run(seconds, eachStep: () => upstream.Run(0.5));
            return upstream.Plant.Pumps.Any(pump => pump.Energised);
        }

        downstream.Change(status => status.Values[Channel.SuctionLevel] = 900);
        Assert.False(Runs(plan.RecoveryS));
        Assert.Contains(upstream.Board.Describe()!.Pumps, pump => pump.Reason == Reason.DownstreamNotReady);

        downstream.Change(status => status.Relays = StationRelay.Accepting);
        Assert.True(Runs(200));
        Assert.Equal(900, upstream.Board.Describe()!.Values[Channel.FarLevel]);

        // The host goes on, but the value that it has is no newer than the station that it came from.
        host.Unlink("S1");
        Assert.True(Runs(plan.Settings.RelayMaxAgeMs / 1000.0 - 15));
        Assert.False(Runs(30 + plan.StopTimeS));
        Assert.Equal(Reason.FarLevelLost, upstream.Board.Describe()!.FirstCause);
    }

    [Fact]
    public async Task The_level_comes_from_any_site_on_the_far_tank_that_is_sure_of_it()
    {
        await using var host = new SimulatedHost(Cascade(sitesOnFarTank: 2));
        FakeStation upstream = host.Link("S0", new FakeStation());
        host.Link("S2", new FakeStation()).Change(status => status.Values[Channel.SuctionLevel] = 1700);
        host.Run(10);

        Assert.Equal((RelayKind.FarLevelMm, 1700), (upstream.Relayed?.Kind, upstream.Relayed?.Value));
    }

    private static string Cascade(int sitesOnFarTank) => Enumerable.Range(1, sitesOnFarTank).Aggregate(
        Deployment.FleetText(1 + sitesOnFarTank).ReplaceLineEndings("\n").Replace("  S0:\n", "  S0:\n    control: {far_level: relayed, interlock: relayed}\n"),
        (text, i) => text
            .Replace($"tank: A{i}, bore: 250 mm, length: 8 m, loss: 4}}\n    axis: 560 m", "tank: B0}\n    axis: 636 m")
            .Replace($"  A{i}: {{floor: 559 m, depth: 3 m, volume: 180 m3, level: 2.8 m, inflow: 40 l/s}}\n", "")
            .Replace($"B{i}: {{floor: 637 m", $"B{i}: {{floor: 715 m"));
}
