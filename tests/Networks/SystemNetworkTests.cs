using PumpController.Design.Networks;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Networks.Tests;

public sealed class SystemNetworkTests
{
    private static readonly WaterSystem Booster = SystemFile.Read(Repository.Example("bouira-ra")).System;

    [Fact]
    public void A_system_has_the_duty_point_of_its_own_friction()
    {
        NetworkResult result = NetworkSolver.Steady(SystemNetwork.Of(Booster));

        double flow = result.Flow("RA-RM");
        Assert.Equal(0.0485, flow, 1e-4);
        Assert.Equal(657.4, result.Head("booster"), 0.1);
        Assert.Equal(Booster.Main("RA-RM").HeadLossM(flow, Booster.Water), result.Head("booster") - result.Head("RM"), 1e-6);
        Assert.Equal(Booster.Stations[0].Pumps.Curve.HeadM(flow), result.Head("booster.P1.valve") - result.Head("booster.inlet"), 1e-3);
        Assert.Equal(LinkStatus.Closed, result.Status("booster.P2"));
        Assert.True(result.Acceptable);
    }

    [Theory]
    [InlineData("bouira-ra")]
    [InlineData("bouira-gravity")]
    [InlineData("bouira-f5")]
    [InlineData("chlef-sr4-sr5")]
    [InlineData("tichy-haf-cascade")]
    [InlineData("ain-kercha")]
    public void Its_flows_are_those_that_a_surge_starts_from(string example)
    {
        WaterSystem system = SystemFile.Read(Repository.Example(example)).System;
        SteadyState start = SteadyState.AtDuty(system);

        NetworkResult result = NetworkSolver.Steady(SystemNetwork.Of(system));

        Assert.All(system.Mains, main => Assert.Equal(1, result.Flow(main.Name) / start.MainFlowM3PerS(main.Name), 1e-4));
    }

    [Fact]
    public void Its_tanks_take_their_inflow_and_outflow()
    {
        Network network = SystemNetwork.Of(Booster);

        NetworkResult result = NetworkSolver.Run(network with { Times = new NetworkTimes { DurationS = 3600 } });

        Assert.Equal((0.038 - result.Flow("RA-RM")) * 3600 / 60, result.Head("RA", 1) - result.Head("RA"), 1e-3);
        Assert.Equal((result.Flow("RA-RM") - 0.040) * 3600 / 160, result.Head("RM", 1) - result.Head("RM"), 1e-3);
    }

    [Fact]
    public void A_borehole_is_drawn_down_by_its_flow()
    {
        var aquifer = new Aquifer(562, 556, 0.05, 1);

        NetworkResult result = NetworkSolver.Steady(SystemNetwork.Of(Booster.With(new Tank("RA", 500, 70, 10, 62) { Aquifer = aquifer })));

        Assert.Equal(aquifer.SurfaceM(result.Flow("RA-RM")), result.Head("RA"), 1e-4);
    }

    [Fact]
    public void Names_that_EPANET_cannot_hold_are_exported_apart()
    {
        string[] names = ["Réservoir haut de la ville de Bouira; cuve 1", "Réservoir haut de la ville de Bouira; cuve 2"];
        var network =
            new Network
            {
                Nodes = [new ReservoirNode(names[0], 10), new ReservoirNode(names[1], 0)],
                Links = [new PipeLink("a b", names[0], names[1], 100, 0.1, 100)]
            };

        Network written = InpFile.Parse("out.inp", new InpFile(network).ToText()).Network;

        Assert.Equal(NetworkSolver.Steady(network).Flow("a b"), NetworkSolver.Steady(written).Flow("a_b"), 1e-12);
    }

    [Fact]
    public void A_system_joins_its_own_main_to_the_network_that_it_names()
    {
        using var folder = new ScratchFolder();
        folder.Write("town.inp", "[JUNCTIONS]\nMarket 10 5\n[RESERVOIRS]\nLake 60\n[PIPES]\nOld Lake Market 900 200 110\n[OPTIONS]\nUnits LPS\nAccuracy 1e-5");
        WaterSystem system = SystemFile.Read(folder.Write("plan.yaml", """
            network: town.inp
            junctions: {Market: {level: 10 m}}
            tanks: {Tower: {floor: 40 m, depth: 4 m, volume: 200 m3, level: 2 m}}
            mains: {New: {from: Market, to: Tower, length: 800 m, bore: 150 mm, fittings: 10 %}}
            """)).System;

        Network network = SystemNetwork.Of(system);
        NetworkResult result = NetworkSolver.Steady(network);

        Assert.Equal(0.005, result.Flow("Old") - result.Flow("New"), 1e-9);
        Assert.Equal(system.Main("New").HeadLossM(result.Flow("New"), system.Water), result.Head("Market") - 42, 0.02);
        Assert.Equal(result.Flow("New"), Results.Solve(new InpFile(network).ToText()).Flow("New"), 1e-5);
    }

    [Fact]
    public void Mistakes_in_the_named_network_come_with_its_own_lines()
    {
        using var folder = new ScratchFolder();
        string inp = folder.Write("town.inp", "[RESERVOIRS]\nLake sixty");

        InputError error = Assert.Single(Assert.Throws<InputException>(() => SystemFile.Read(folder.Write("plan.yaml", "network: town.inp"))).Errors);

        Assert.Equal((inp, 2), (error.File, error.Line));
    }
}
