using PumpController.Design.Networks;

namespace PumpController.Networks.Tests;

/// <summary>Cases with a closed-form answer, among them those that EPANET gets wrong.</summary>
public sealed class ValveTests
{
    private const string DeadEnd = """
        [JUNCTIONS]
        A 0
        B 0
        Town 0 30
        [RESERVOIRS]
        High 100
        [PIPES]
        1 High A 1000 200 100
        2 B Town 1000 200 100
        [OPTIONS]
        Units LPS
        [VALVES]
        V A B 200
        """;

    [Fact]
    public void A_sustaining_and_a_reducing_valve_in_series_pass_the_least_that_either_allows()
    {
        foreach ((int sustained, int reduced, bool adjacent) in
            from s in new[] { 10, 55, 65, 80, 95, 99, 101, 120 } from r in new[] { 10, 21, 30, 40, 55, 70, 110 } from a in new[] { true, false } select (s, r, a))
        {
            NetworkResult result = Results.Solve($"""
                [JUNCTIONS]
                A 0
                B 0
                D 0
                {(adjacent ? "" : "C 0\n[PIPES]\n2 B C 500 200 100")}
                [RESERVOIRS]
                High 100
                Low 20
                [PIPES]
                1 High A 1000 200 100
                3 D Low 1000 200 100
                [VALVES]
                S A B 200 PSV {sustained}
                R {(adjacent ? "B" : "C")} D 200 PRV {reduced}
                [OPTIONS]
                Units LPS
                """);

            double flow = new[] { Flow(80, adjacent ? 2000 : 2500), Flow(100 - sustained, 1000), Flow(reduced - 20, 1000) }.Min();
            Assert.True(result.Acceptable, $"PSV {sustained}, PRV {reduced}");
            Assert.All("1 S R 3".Split(' '), link => Assert.Equal(flow, result.Flow(link), 1e-5));
        }
    }

    [Fact]
    public void A_sustaining_valve_that_cannot_reach_its_setting_shuts_and_nothing_flows_towards_it()
    {
        NetworkResult result = Results.Solve(DeadEnd + " PSV 120");

        Assert.Equal(LinkStatus.Closed, result.Status("V"));
        Assert.Equal(0, result.Flow("1"), 1e-6);
        Assert.Equal(100, result.Head("A"), 1e-3);
        Assert.Equal((0, 0), (result.Head("Town"), result.Outflow("Town")));
        Assert.Equal(
            [(WarningKind.Disconnected, "Town"), (WarningKind.PressureNotReached, "V")], result.Warnings.Select(warning => (warning.Kind, warning.Element)));
    }

    [Theory]
    [InlineData("PSV 99")]
    [InlineData("FCV 9.698")]
    public void A_valve_that_passes_less_than_the_demand_starves_the_town_and_makes_no_water(string valve)
    {
        NetworkResult result = Results.Solve($"{DeadEnd} {valve}");

        Assert.All([result.Flow("1"), result.Flow("V"), result.Flow("2"), result.Outflow("Town")], flow => Assert.Equal(Flow(1, 1000), flow, 1e-5));
        Assert.InRange(result.Head("Town"), 0, 1);
        Assert.Equal(WarningKind.Starved, Assert.Single(result.Warnings).Kind);
        Assert.False(result.Acceptable);
    }

    [Fact]
    public void Two_reducing_valves_may_follow_one_another()
    {
        NetworkResult result = Results.Solve(DeadEnd.Replace("V A B 200", "V A M 200 PRV 70\nW M B 200 PRV 40\n[JUNCTIONS]\nM 0"));

        Assert.Equal(70, result.Head("M"), 1e-6);
        Assert.Equal(40, result.Head("B"), 1e-6);
        Assert.Equal(0.030, result.Flow("1"), 1e-7);
    }

    [Fact]
    public void A_pump_of_ten_kilowatts_gives_the_water_ten_kilowatts()
    {
        NetworkResult result = Results.Solve("[RESERVOIRS]\nLow 0\nHigh 50\n[PUMPS]\nU Low High POWER 10\n[OPTIONS]\nUnits LPS");

        Assert.Equal(10_000, 9802 * result.Flow("U") * 50, 5.0);
    }

    /// <summary>Hazen-Williams for 200 mm and C = 100.</summary>
    private static double Flow(double lossM, double lengthM) => 100 * Math.Pow(Math.Max(0, lossM) * Math.Pow(0.2, 4.871) / (10.667 * lengthM), 1 / 1.852);
}
