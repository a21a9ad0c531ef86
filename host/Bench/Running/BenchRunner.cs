using PumpController.Bench.Rig;
using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Runs scenarios against a site's plant.</summary>
public static class BenchRunner
{
    /// <summary>Runs every built-in scenario that applies, or would with more instruments.</summary>
    public static IReadOnlyList<ScenarioResult> RunAll(StationPlan plan, BenchOptions? options = null) =>
        Run([.. Applicability.BuiltInFor(plan).Select(scenario => (plan, scenario))], options ?? new BenchOptions());

    internal static IReadOnlyList<ScenarioResult> RunThoseThatApply(StationPlan plan, IEnumerable<Scenario> scenarios, BenchOptions options) =>
        Run([.. scenarios.Where(scenario => Applicability.Lacks(plan, scenario) is null).Select(scenario => (plan, scenario))], options);

    /// <summary>Runs scenarios, on every core unless the controller is a real one. The results keep their order.</summary>
    public static IReadOnlyList<ScenarioResult> Run(IReadOnlyList<(StationPlan Plan, Scenario Scenario)> jobs, BenchOptions options)
    {
        if (options.Controller is not null)
        {
            return RunInTurn(jobs, options);
        }

        var results = new ScenarioResult[jobs.Count];
        int done = 0;
        Parallel.For(0, jobs.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = options.Cancellation }, i =>
        {
            results[i] = Run(jobs[i].Plan, jobs[i].Scenario, options);
            options.Progress?.Invoke((double)Interlocked.Increment(ref done) / jobs.Count);
        });
        return results;
    }

    public static ScenarioResult Run(StationPlan plan, Scenario scenario, BenchOptions options)
    {
        if (Applicability.Lacks(plan, scenario) is { } need)
        {
            return Applicability.Unseen(plan, scenario) is { } spot
                ? new ScenarioResult(plan, scenario, Outcome.Unprotected, CannotShow(spot), 0)
                : new ScenarioResult(plan, scenario, Outcome.Skipped, $"it needs {Vocabulary.Word(need)}", 0);
        }

        if (options.Controller is not null && scenario.Steps.FirstOrDefault(Vocabulary.ReachesInside) is { } inner)
        {
            return new ScenarioResult(plan, scenario, Outcome.Skipped, $"'{inner}' reaches inside the controller, which a rig cannot", 0);
        }

        ScenarioResult? result = null;
        (double simulatedS, Coverage coverage) = (0, Coverage.None);
        foreach (PumpStep? step in scenario.AtEachStep.Select(step => (PumpStep?)step).DefaultIfEmpty())
        {
            ScenarioResult told = Tell(plan, scenario, step, options);
            (simulatedS, coverage) = (simulatedS + told.SimulatedS, coverage.Plus(told.Coverage));
            result = result is { Outcome: Outcome.Unprotected } && told.Outcome == Outcome.Passed ? result : told;
            if (result.Outcome == Outcome.Failed)
            {
                break;
            }
        }

        return result! with { SimulatedS = simulatedS, Coverage = coverage };
    }

    // A series on a rig takes hours, so a module that fails late in it must not cost the results so far.
    private static List<ScenarioResult> RunInTurn(IReadOnlyList<(StationPlan Plan, Scenario Scenario)> jobs, BenchOptions options)
    {
        List<ScenarioResult> results = [];
        foreach ((StationPlan plan, Scenario scenario) in jobs)
        {
            try
            {
                results.Add(Run(plan, scenario, options));
            }
            catch (RigException failure) when (results.Exists(result => result.Outcome != Outcome.Skipped))
            {
                results.Add(new ScenarioResult(plan, scenario, Outcome.Failed, $"the rig failed: {failure.Message}", 0));
                var left = jobs.Skip(results.Count).Select(job => new ScenarioResult(job.Plan, job.Scenario, Outcome.Skipped, "the rig had failed", 0));
                return [.. results, .. left];
            }

            options.Progress?.Invoke((double)results.Count / jobs.Count);
        }

        return results;
    }

    private static ScenarioResult Tell(StationPlan plan, Scenario scenario, PumpStep? target, BenchOptions options)
    {
        BenchRun? run = null;
        try
        {
            run = new BenchRun(plan, scenario, target, options);
            foreach ((int index, ScenarioStep step) in scenario.Steps.Index())
            {
                run.Where = $"in step {index + 1} ({step})";
                options.Watch?.Invoke(run);
                Take(run, step);
            }

            run.Rules.Band.CheckPipes();
            return run.Unseen is [var spot, ..]
                ? Result(Outcome.Unprotected, CannotShow(spot)) : Result(Outcome.Passed, "");
        }
        catch (BenchFailure failure)
        {
            string from = target is null ? "" : $"from {Vocabulary.Word(target)}, ";
            string when =
                FormattableString.Invariant($"{from}at {run?.Plant.TimeS ?? 0:0.0} s, {run?.Where ?? "at the start"}");
            string message = $"{when}: {failure.Message}{(run is null ? "" : Shown(run))}";
            if (run?.Unseen.Find(spot => Hazards.Explains(spot.Hazard, failure.Kind)) is { } cause)
            {
                return Result(Outcome.Unprotected, $"{CannotShow(cause)}; {message}");
            }

            ScenarioResult failed = Result(Outcome.Failed, message) with { Failure = failure.Kind };
            return failure.Kind switch
            {
                FailureKind.PipeLimits => failed with { LeftPipeLimits = true },
                FailureKind.Band or FailureKind.NeedlessCut or FailureKind.WrongStart
                    when run?.RunOut() is { } breach =>
                    failed with { LeftPipeLimits = true, Message = $"{message}. Then {breach}" },
                _ => failed,
            };
        }

        ScenarioResult Result(Outcome outcome, string message) =>
            new(plan, scenario, outcome, message, run?.Plant.TimeS ?? 0)
            {
                Samples = run?.Samples ?? [],
                Events = run?.Events ?? [],
                Coverage = run?.Rules.Coverage ?? Coverage.None,
            };
    }

    private static string CannotShow(BlindSpot spot) => $"its instruments cannot show {spot.What}: fit {spot.Remedy}";

    private static void Take(BenchRun run, ScenarioStep step)
    {
        if (step.Expect is { } awaited)
        {
            run.Until(() => Signs.Shows(run, awaited, step), (step.Seconds ?? run.PatienceS) + run.HearingS, Vocabulary.Word(awaited));
        }
        else if (step.Keep is { } kept)
        {
            for (double endS = run.Plant.TimeS + step.Seconds!.Value; run.Plant.TimeS < endS; run.Pass(0.5))
            {
                if (!Signs.Shows(run, kept, step))
                {
                    throw new BenchFailure($"'{Vocabulary.Word(kept)}' did not last");
                }
            }
        }
        else if (step.Do is not { } act)
        {
            run.Pass(step.Seconds!.Value);
        }
        else
        {
            // What the mains have borne until now must not be put down to what this step does.
            run.Rules.Band.CheckPipes();
            bool delivering = Vocabulary.IsOnOnePump(act) && run.Plant.Pumps[run.PumpOf(step)].Pump.FlowM3PerS > 0;
            if (Hazards.Unseen(run.Plan, step, delivering) is { } spot)
            {
                run.Unseen.Add(spot);
            }

            run.Zone?.Before(step);
            DoerOf(act)(run, step);
        }
    }

    private static Action<BenchRun, ScenarioStep> DoerOf(Act act) => Vocabulary.KindOf(act) switch
    {
        ActKind.Operator => Operating.Do,
        ActKind.Supply => PlantFaults.FailSupply,
        ActKind.Suction => SuctionFaults.Do,
        ActKind.Pump => PlantFaults.FailPump,
        ActKind.Main => MainFaults.Do,
        ActKind.Signal => PlantFaults.FailSignal,
        ActKind.Tank => PlantFaults.ChangeDemand,
        ActKind.Panel => PanelWork.Do,
        ActKind.Board => BoardFaults.Do,
        _ => BoardFaults.OnLink,
    };

    private static string Shown(BenchRun run)
    {
        IEnumerable<string> pumps = run.Status.Pumps.Take(run.Status.PumpCount)
            .Select((pump, i) => $"{Words.PumpName(i)} {Vocabulary.Word(pump.Step)} ({Vocabulary.Word(pump.Reason)})");
        IEnumerable<string> faults = Enum.GetValues<Reason>().Where(fault => (run.Faults() & Faults.Bit(fault)) != 0).Select(fault => Vocabulary.Word(fault));
        return run.Status.PumpCount == 0 ? "" : $". The controller shows {string.Join(", ", pumps.Concat(faults))}";
    }
}
