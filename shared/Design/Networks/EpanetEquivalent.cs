using PumpController.Design.Networks.Hydraulics;
using PumpController.Design.Numerics;

namespace PumpController.Design.Networks;

/// <summary>Restates what EPANET cannot express, so that it finds the same steady flows.</summary>
public static class EpanetEquivalent
{
    /// <summary>
    /// A pipe with Colebrook friction or a share for fittings gets the minor loss that makes up the difference at its steady flow,
    /// or a smoother wall where EPANET's law loses more. A pump curve's level or rising part is lifted until it falls.
    /// </summary>
    public static Network Of(Network network)
    {
        NetworkLink[] links = [.. network.Links.Select(link => link is PumpLink { HeadCurve: { } curve } pump ? pump with { HeadCurve = Falling(curve) } : link)];
        int[] restated = [.. Enumerable.Range(0, links.Length).Where(k => links[k] is PipeLink { FollowsColebrook: true } or PipeLink { FittingsFraction: > 0 })];
        if (restated.Length == 0)
        {
            return network with { Links = links };
        }

        // An idle pipe is matched at 1 m/s.
        double[] flows = [.. NetworkSolver.Steady(network).States[0].FlowM3PerS.Select((flow, k) =>
            links[k] is PipeLink pipe && Physics.CircleAreaM2(pipe.BoreM) is var areaM2 && Math.Abs(flow) < 0.05 * areaM2 ? areaM2 : Math.Abs(flow))];
        double[] wantedM = LossesM(network, flows);
        HeadLossFormula law = network.Options.Friction;
        foreach (int k in restated)
        {
            var pipe = (PipeLink)links[k];
            double roughness = !pipe.FollowsColebrook ? pipe.Roughness : law == HeadLossFormula.HazenWilliams
                ? 100
                : law == HeadLossFormula.ChezyManning ? 0.015 : pipe.Roughness;
            links[k] = pipe with { FollowsColebrook = false, FittingsFraction = 0, Roughness = roughness };
        }

        Network plain = network with { Links = links };
        for (int round = 40; round >= 0; round--)
        {
            double[] lossesM = LossesM(plain, flows);
            foreach (int k in restated)
            {
                var pipe = (PipeLink)links[k];
                double excess = Math.Max(1, lossesM[k] / wantedM[k]),
                    velocityHeadM = Physics.VelocityHeadM(flows[k] / Physics.CircleAreaM2(pipe.BoreM), 32.2 * NetworkUnits.FootM);
                links[k] = round == 0
                    ? pipe with { MinorLoss = Math.Round(pipe.MinorLoss + Math.Max(0, wantedM[k] - lossesM[k]) / velocityHeadM, 4) }
                    : pipe with
                    {
                        Roughness =
                        pipe.Roughness * Math.Pow(excess, law == HeadLossFormula.HazenWilliams ? 0.5 : law == HeadLossFormula.ChezyManning ? -0.5 : -4)
                    };
            }
        }

        return plain;
    }

    private static double[] LossesM(Network network, double[] flows)
    {
        var grid = new Grid(network, new NetworkCheck(network));
        (double[] conductances, double[] intercepts) = (new double[grid.Flow.Length], new double[grid.Flow.Length]);
        flows.CopyTo(grid.Flow, 0);
        new PipeLosses(grid).Linearise(conductances, intercepts);
        return [.. flows.Select((flow, k) => (flow - intercepts[k]) / conductances[k])];
    }

    private static NetworkCurve Falling(NetworkCurve curve)
    {
        double[] heads = [.. curve.Points.Y];
        for (int i = heads.Length - 2; i >= 0; i--)
        {
            heads[i] = heads[i] > heads[i + 1] ? heads[i] : heads[i + 1] + 0.001;
        }

        return curve with { Points = new Polyline(curve.Points.X.Zip(heads)) };
    }
}
