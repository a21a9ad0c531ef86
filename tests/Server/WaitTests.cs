using PumpController.Bench;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Api;
using PumpController.Server.Stations;

namespace PumpController.Server.Tests;

/// <summary>The time left that the host works out, against what the real firmware then does.</summary>
public sealed class WaitTests
{
    [Theory]
    [InlineData("min_rest_ms", 300_000, Reason.MinimumRest)]
    [InlineData("starts_per_hour", 1, Reason.StartsPerHour)]
    public async Task A_wait_ends_when_the_host_says(string setting, int value, Reason reason)
    {
        StationPlan plan = new OwnValues(new Dictionary<string, int[]> { [setting] = [value] }).Over(AdviceTests.Plan);
        await using var host = new SimulatedHost(AdviceTests.Bouira.Text);
        FleetStation booster = host.Core.Fleet.All[0];
        await host.Core.Settings.RememberAsync(booster, plan);
        var station = new SimulatedStation(plan.Site, plan.Settings);
        station.Plant.HoldLevels();
        host.Link("booster", station.Board.Firmware);
        PumpStatus Pump() => booster.Session.Status.Pumps[0];
        void RunUntil(Func<bool> holds)
        {
            for (int step = 0; !holds(); step++)
            {
                Assert.True(step < 10_000, $"P1 is {Pump().Step}: {Pump().Reason}");
                host.Run(0.5, eachStep: () => station.Run(0.5));
            }
        }

        RunUntil(() => station.Plant.TimeS > 5);
        station.Controller.Command(CommandKind.Start, 0, 0);
        RunUntil(() => Pump().Step == PumpStep.Running);
        station.Controller.Command(CommandKind.Stop, 0, 0);
        RunUntil(() => Pump().Step == PumpStep.Stopped);
        station.Controller.Command(CommandKind.Start, 0, 0);
        RunUntil(() => Pump().Reason == reason);
        await Wait.UntilAsync(() =>
        {
            host.Run(0.1, stepMs: 100, () => station.Run(0.1));
            return !station.Board.Firmware.PeekEvent(0, new EventRecord());
        });

        var detail = StationDetail.Of(booster, [], Language.English, host.Core.Circumstances.Of(booster));
        double dueS = station.Plant.TimeS + Assert.Single(detail.Pumps[0].Obstacles).Wait!.LeftS!.Value;
        RunUntil(() => Pump().Reason != reason);
        Assert.Equal(dueS, station.Plant.TimeS, tolerance: 3);
    }
}
