using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Pipes;

namespace PumpController.Networks.Tests;

/// <summary>The solution against the equations themselves, with no other program as the judge.</summary>
public sealed class EquationTests
{
    [Theory]
    [InlineData(40, 12.0)]
    [InlineData(300, 0.6)]
    [InlineData(300, 5.0)]
    [InlineData(1500, 1.5)]
    [InlineData(7000, 0.0)]
    [InlineData(7000, 0.05)]
    public void One_iteration_balances_every_junction_of_a_tangle(int junctions, double loopsPerJunction)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            AssertBalancedAtOnce(Tangle(new Random(seed), junctions, (int)(loopsPerJunction * junctions)));
        }
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(1)]
    public void One_iteration_balances_every_junction_of_a_town(double crossShare) => AssertBalancedAtOnce(StreetGrid.Of(10_000, crossShare, 0));

    [Fact]
    public void Darcy_Weisbach_pipes_lose_what_the_design_methods_say_in_every_regime()
    {
        (double boreM, double lengthM, var random) = (0.1, 500, new Random(1));
        var options = new HydraulicOptions { Friction = HeadLossFormula.DarcyWeisbach, Units = new(FlowUnit.Cfs, PressureUnit.Feet) };
        (double Reynolds, double RoughnessM)[] cases = [.. Enumerable.Range(0, 600).Select(i => (500 * Math.Pow(4000, i / 600.0), 1e-3 * random.NextDouble()))];
        double VelocityMPerS(int i) => cases[i].Reynolds * options.ViscosityM2PerS / boreM;

        NetworkResult result = NetworkSolver.Steady(new Network
        {
            Options = options,
            Nodes = [new ReservoirNode("R", 0), .. cases.Select((_, i) =>
                new JunctionNode($"J{i}", -1e5) { Demands = [new NodeDemand(VelocityMPerS(i) * Physics.CircleAreaM2(boreM))] })],
            Links = [.. cases.Select((pipe, i) => new PipeLink($"P{i}", "R", $"J{i}", lengthM, boreM, pipe.RoughnessM))],
        }.WithAccuracy(1e-10));

        Assert.All(cases.Index(), pipe =>
        {
            double factor = Friction.SwameeJain(pipe.Item.Reynolds, pipe.Item.RoughnessM / boreM);
            double lossM = factor * lengthM / boreM * Physics.VelocityHeadM(VelocityMPerS(pipe.Index), 32.2 * NetworkUnits.FootM);
            Assert.Equal(lossM, -result.Head($"J{pipe.Index}"), 1e-6 * lossM);
        });
    }

    /// <summary>Continuity is linear, so a single Newton step meets it if, and only if, the linear system was solved exactly.</summary>
    private static void AssertBalancedAtOnce(Network network)
    {
        NetworkResult result = NetworkSolver.Steady(network with { Options = network.Options with { Accuracy = 1e9 } });

        double[] surplusM3PerS = [.. result.States[0].OutflowM3PerS.Select(outflow => -outflow)];
        foreach ((NetworkLink link, double flowM3PerS) in network.Links.Zip(result.States[0].FlowM3PerS))
        {
            surplusM3PerS[result.NodeIndex(link.From)] -= flowM3PerS;
            surplusM3PerS[result.NodeIndex(link.To)] += flowM3PerS;
        }

        Assert.Equal(1, result.Iterations);
        Assert.InRange(surplusM3PerS.Max(Math.Abs), 0, 1e-11);
    }

    /// <summary>Two separate random trees, each with its reservoir, and more pipes between any two nodes of one, doubled pipes included.</summary>
    private static Network Tangle(Random random, int junctions, int loops)
    {
        NetworkNode[] nodes = [.. Enumerable.Range(0, junctions + 2).Select(NetworkNode (i) => i < 2
            ? new ReservoirNode($"N{i}", 100)
            : new JunctionNode($"N{i}", 0) { Demands = [new NodeDemand(1e-5 * random.NextDouble())] })];
        PipeLink ToEarlier(int node, int id, int reach) => new(
            $"P{id}", $"N{node}", $"N{node - 2 * random.Next(1, Math.Min(node / 2, reach) + 1)}", random.Next(10, 500), 0.05 + 0.4 * random.NextDouble(), 120);

        int treeReach = random.Next(2) == 0 ? 2 : junctions;
        PipeLink[] links = [.. Enumerable.Range(0, junctions + loops).Select(k =>
            k < junctions ? ToEarlier(k + 2, k, treeReach) : ToEarlier(random.Next(2, nodes.Length), k, junctions))];
        random.Shuffle(nodes);
        random.Shuffle(links);
        return new Network { Nodes = nodes, Links = links };
    }
}
