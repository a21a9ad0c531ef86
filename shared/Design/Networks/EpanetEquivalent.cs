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
        NetworkLink[] links =
            [.. network.Links.Select(link => link is PumpLink { HeadCurve: { } curve } pump ? pump with { HeadCurve = Falling(curve) } : link)];
        int[] restated =
            [.. Enumerable.Range(0, links.Length).Where(k => links[k] is PipeLink { FollowsColebrook: true } or PipeLink { FittingsFraction: > 0 })];
        if (restated.Length == 0)
        {
            return network with { Links = links };
        }

        // An idle pipe is matched at 1 m/s.
        double[] flows = [.. NetworkSolver.Steady(network).States[0].FlowM3PerS.Select((flow, k) =>
            links[k] is PipeLink pipe && Physics.CircleAreaM2(pipe.BoreM) is var areaM2 && Math.Abs(flow) < 0.05 * areaM2 ? areaM2 : Math.Abs(flow))];
        double[] wantedM = LossesM(network, flows);

        // A common roughness to start from, and the power of an excess of loss that takes it away.
        (double? usualRoughness, double smoothing) = network.Options.Friction switch
        {
            HeadLossFormula.HazenWilliams => (100.0, 0.5),
            HeadLossFormula.ChezyManning => (0.015, -0.5),
            _ => ((double?)null, -4.0),
        };
        Restate((pipe, _) => pipe with
        {
            FollowsColebrook = false,
            FittingsFraction = 0,
            Roughness = pipe.FollowsColebrook ? usualRoughness ?? pipe.Roughness : pipe.Roughness,
        });

        Network plain = network with { Links = links };
        double[] lossesM = LossesM(plain, flows);
        for (int round = 0; round < 40; round++)
        {
            Restate((pipe, k) => pipe with { Roughness = pipe.Roughness * Math.Pow(Math.Max(1, lossesM[k] / wantedM[k]), smoothing) });
            lossesM = LossesM(plain, flows);
        }

        Restate((pipe, k) =>
        {
            double velocityHeadM = Physics.VelocityHeadM(flows[k] / Physics.CircleAreaM2(pipe.BoreM), 32.2 * NetworkUnits.FootM);
            return pipe with { MinorLoss = Math.Round(pipe.MinorLoss + Math.Max(0, wantedM[k] - lossesM[k]) / velocityHeadM, 4) };
        });
        return plain;

        void Restate(Func<PipeLink, int, PipeLink> change) => Array.ForEach(restated, k => links[k] = change((PipeLink)links[k], k));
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
