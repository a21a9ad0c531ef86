using PumpController.Design.Studies;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>Unlike pumps, and stations that share a main.</summary>
public sealed class UnlikePumpsTests
{
    private static readonly string Text = File.ReadAllText(Repository.Example("us-transfer"));

    private static StationPlan Transfer => Plans.Of("us-transfer");

    [Fact]
    public void Each_pump_has_its_own_limits_and_they_survive_the_codec()
    {
        StationSettings stored = SettingsCodec.Decode(Transfer.Encoded)!;

        Assert.True(Transfer.Acceptable);
        Assert.InRange((double)stored.ForPump(0).MinFlowMlPerS / stored.ForPump(1).MinFlowMlPerS, 2.7, 3);
        Assert.Equal((91_440, 85_344), (stored.ForPump(0).CurveRisesMm[0], stored.ForPump(1).CurveRisesMm[0]));
        Assert.Equal(Transfer.Encoded, SettingsCodec.Encode(stored));
    }

    [Fact]
    public void Two_pumps_share_one_header_and_each_gives_less_than_alone()
    {
        PumpSets sets = Transfer.Site.Sets!;
        RunningSet both = sets.Like([0, 1])!;

        Assert.Equal(SetObstacle.None, both.Obstacle);
        Assert.True(
            both.FlowsM3PerS[0] < sets.Like([0])!.FlowM3PerS && both.FlowsM3PerS[1] < sets.Like([1])!.FlowM3PerS);
        Assert.All([0, 1], pump =>
            Assert.InRange(
                Transfer.Site.Station!.GroupOf(pump).Pumps.Curve.HeadM(both.FlowsM3PerS[pump]) - both.RiseM, 0, 0.1));
    }

    [Fact]
    public void A_pump_that_the_other_would_hold_shut_never_starts_beside_it()
    {
        string weak = Text.Replace("280 ft], [400 gpm, 262 ft", "225 ft], [400 gpm, 215 ft").Replace(
            "700 gpm, 220 ft", "700 gpm, 195 ft");
        StationPlan plan = Plans.From(weak);

        SimulatedStation station = Plans.Started(plan, 0, 600);
        station.Plant.Pumps[1].Selector = Selector.Hand;
        station.Run(600);

        Assert.NotEqual(SetObstacle.None, plan.Site.Sets!.Like([0, 1])!.Obstacle);
        Assert.Single(station.Plant.Pumps, pump => pump.Energised);
    }

    [Theory]
    [InlineData("stages-rise-and-fall")]
    [InlineData("unlike-pump-stands-in")]
    [InlineData("unlike-pumps-by-hand")]
    public void The_example_passes_its_own_scenarios(string scenario) =>
        Assert.Equal("", Plans.Failures([Plans.Result("us-transfer", scenario)]));

    [Fact]
    public void A_station_that_is_called_waits_for_those_before_it()
    {
        StationSettings settings = SettingsCodec.Decode(Plans.Bouira.Encoded)!;
        settings.StartDelayMs = 300_000;
        var station =
            new SimulatedStation(Plans.Bouira.Site.AtLevels(null, 0.2 * Plans.Bouira.Site.FarTank!.DepthM), settings);
        station.Plant.HoldLevels();

        station.Run(299);
        Assert.Equal(Reason.OthersStartFirst, station.Controller.Describe()!.Pumps[0].Reason);

        station.Run(settings.LockoutMs / 1000.0 + 60);
        Assert.Contains(station.Plant.Pumps, pump => pump.Energised);
    }

    [Fact]
    public void Generated_stations_are_read_and_their_pumps_deliver()
    {
        IEnumerable<string> files =
            Enumerable.Range(1, 8).Select(UnlikeGenerator.Station).Append(UnlikeGenerator.SharedMain(1));

        StationSite[] sites = [.. files.SelectMany(text => StationSite.All(SystemFile.Parse("made.yaml", text)))];

        Assert.Equal((8, 2), (sites.Count(site => site.Station!.HasUnlikePumps), sites.Count(site => site.SharesMain)));
        Assert.All(sites, site => Assert.True(site.Hydraulics!.DutyFlowM3PerS > 0.005));
    }
}
