using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>A pipe's place in a loop.</summary>
/// <param name="Pipe">Its index.</param>
/// <param name="Sign">+1 if the loop runs the way that its flow is counted, else -1.</param>
public readonly record struct LoopPipe(int Pipe, int Sign);

/// <summary>One loop in one pass: ΣΔH, Σ(ΔH/Q) and the correction that follows.</summary>
public readonly record struct LoopBalance(double HeadLossM, double HeadLossOverFlowSPerM2, double CorrectionM3PerS);

/// <summary>The flows that a pass starts from, and what it finds in each loop.</summary>
public sealed record HardyCrossPass(IReadOnlyList<double> FlowsM3PerS, IReadOnlyList<LoopBalance> Loops);

/// <summary>Balances a few dozen loops as a study does by hand, keeping every pass. Larger networks belong to the network solver.</summary>
/// <remarks>Cross's method, as in Taiebi and Yahia (1984), II.1.5 to II.1.7.</remarks>
public static class HardyCross
{
    private const int MostPasses = 2000;

    /// <summary>ΔQ = −ΣΔH/(2·Σ|ΔH/Q|) for one loop, with flows signed along it.</summary>
    /// <example>ΣΔH = −0.219 m and Σ(ΔH/Q) = 102.5 s/m² give +1.07 l/s.</example>
    public static LoopBalance Balance(IEnumerable<(Reach Pipe, double FlowM3PerS)> loop)
    {
        (double lossM, double ratio) = (0, 0);
        foreach ((Reach pipe, double flowM3PerS) in loop.Where(item => item.FlowM3PerS != 0))
        {
            double pipeLossM = pipe.HeadLossM(flowM3PerS);
            (lossM, ratio) = (lossM + pipeLossM, ratio + pipeLossM / flowM3PerS);
        }

        return new(lossM, ratio, ratio > 0 ? -lossM / (2 * ratio) : 0);
    }

    /// <summary>Corrects all loops from the same flows, pass after pass. The last pass holds the balanced flows.</summary>
    /// <param name="firstFlowsM3PerS">A guess that balances at every node.</param>
    public static IReadOnlyList<HardyCrossPass> Solve(
        IReadOnlyList<Reach> pipes, IReadOnlyList<double> firstFlowsM3PerS, IReadOnlyList<IReadOnlyList<LoopPipe>> loops, double toleranceM3PerS = 1e-9)
    {
        That(pipes.Count == firstFlowsM3PerS.Count, "each pipe needs a first flow");
        That(loops.All(loop => loop.All(item => item.Pipe >= 0 && item.Pipe < pipes.Count && Math.Abs(item.Sign) == 1)),
            "a loop names a pipe that is not there");

        // A pipe in more than two loops would be corrected too much at once, and the passes would swing ever wider.
        double damping = 2.0 / loops.SelectMany(loop => loop).CountBy(item => item.Pipe).Select(shared => shared.Value).Append(2).Max();
        List<HardyCrossPass> passes = [];
        for (double[] flows = [.. firstFlowsM3PerS]; passes.Count < MostPasses;)
        {
            LoopBalance[] balances = [.. loops.Select(loop => Balance(loop.Select(item => (pipes[item.Pipe], item.Sign * flows[item.Pipe]))))];
            passes.Add(new([.. flows], balances));
            if (balances.All(balance => Math.Abs(balance.CorrectionM3PerS) < Positive(toleranceM3PerS)))
            {
                return passes;
            }

            foreach ((IReadOnlyList<LoopPipe> loop, LoopBalance balance) in loops.Zip(balances))
            {
                foreach (LoopPipe item in loop)
                {
                    flows[item.Pipe] += damping * item.Sign * balance.CorrectionM3PerS;
                }
            }
        }

        throw new DesignException($"the loops do not balance in {MostPasses} passes");
    }

    /// <summary>Loops that cover a network, each closed by the shortest way round, as an engineer would draw them.</summary>
    public static IReadOnlyList<IReadOnlyList<LoopPipe>> FindLoops(IReadOnlyList<(string From, string To)> pipes)
    {
        List<IReadOnlyList<LoopPipe>> loops = [];
        for (int next = 0; next < pipes.Count; next++)
        {
            if (Routes(pipes[next].To, [.. pipes.Take(next)]).TryGetValue(pipes[next].From, out LoopPipe[]? back))
            {
                loops.Add([new LoopPipe(next, 1), .. back]);
            }
        }

        return loops;
    }

    /// <summary>A first guess that balances at every node: each draw-off comes from the source by the fewest pipes.</summary>
    public static IReadOnlyList<double> FirstFlowsM3PerS(
        IReadOnlyList<(string From, string To)> pipes, string source, IReadOnlyDictionary<string, double> drawsM3PerS)
    {
        double[] flows = new double[pipes.Count];
        foreach ((string node, LoopPipe[] route) in Routes(source, pipes))
        {
            Array.ForEach(route, item => flows[item.Pipe] += item.Sign * drawsM3PerS.GetValueOrDefault(node));
        }

        return flows;
    }

    /// <summary>The head at every node that the source reaches, from the losses at given flows.</summary>
    public static IReadOnlyDictionary<string, double> HeadsM(
        IReadOnlyList<(string From, string To)> ends, IReadOnlyList<Reach> pipes, IReadOnlyList<double> flowsM3PerS, string source, double sourceHeadM) =>
        Routes(source, ends).ToDictionary(
            route => route.Key,
            route => GravityMain.EndHeadM(sourceHeadM, route.Value.Select(item => new Leg(pipes[item.Pipe], item.Sign * flowsM3PerS[item.Pipe]))));

    private static Dictionary<string, LoopPipe[]> Routes(string start, IReadOnlyList<(string From, string To)> pipes)
    {
        ILookup<string, (string Far, LoopPipe Step)> leaving = pipes
            .SelectMany((pipe, index) => new[] { (Near: pipe.From, Far: pipe.To, Step: new LoopPipe(index, 1)),
                (Near: pipe.To, Far: pipe.From, Step: new LoopPipe(index, -1)) })
            .ToLookup(end => end.Near, end => (end.Far, end.Step));
        Dictionary<string, LoopPipe[]> routes = new() { [start] = [] };
        for (var waiting = new Queue<string>([start]); waiting.TryDequeue(out string? node);)
        {
            foreach ((string far, LoopPipe step) in leaving[node].Where(end => !routes.ContainsKey(end.Far)))
            {
                routes[far] = [.. routes[node], step];
                waiting.Enqueue(far);
            }
        }

        return routes;
    }
}
