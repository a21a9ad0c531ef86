using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What an operator does: commands, selectors and resets.</summary>
internal static class Operating
{
    public static void Do(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        switch (step.Do)
        {
            case Act.Start: Command(run, CommandKind.Start, step.Pump ?? -1, (int)(step.Value ?? 0)); break;
            case Act.Stop: Command(run, CommandKind.Stop, step.Pump ?? -1); break;
            case Act.Auto: Command(run, CommandKind.Auto, step.Pump ?? -1); break;
            case Act.Reset when step.Reasons.Count == 0 || step.Reasons.Any(fault => Latches(plant.Site, fault)): Command(run, CommandKind.Reset); break;
            case Act.ReleaseFireReserve: Command(run, CommandKind.ReleaseFireReserve, value: 1); break;
            case Act.PressReset: PressReset(run); break;
            case Act.SelectHand: plant.Pumps[run.PumpOf(step)].Selector = Selector.Hand; break;
            case Act.SelectOff: plant.Pumps[run.PumpOf(step)].Selector = Selector.Off; break;
            case Act.SelectAuto: plant.Pumps[run.PumpOf(step)].Selector = Selector.Auto; break;
            case Act.SelectLocal or Act.SelectRemote:
                plant.Remote = step.Do == Act.SelectRemote;
                run.Pass(0.5);
                break;
            case Act.GoToStep: GoTo(run, run.TargetStep!.Value); break;
            case Act.Settle: Settle(run); break;
            case Act.Mend: Mending.MendAll(run); break;
            case Act.Recover: Recover(run); break;
        }
    }

    private static bool Latches(StationSite site, Reason fault) => ((site.Control.Latching | Faults.AlwaysLatching) & Faults.Bit(fault)) != 0;

    private static void Command(BenchRun run, CommandKind kind, int pump = -1, int value = 0)
    {
        run.Rules.FillAllowed |= kind == CommandKind.Reset;
        Task<Reason?> answer = run.Station.Controller.CommandAsync(kind, pump, value);
        run.Pass(0.5);
        run.Until(() => answer.IsCompleted, 60, "an answer");
        run.Answer = answer.Result;
    }

    private static void PressReset(BenchRun run)
    {
        run.Plant.ResetPressed = run.Rules.FillAllowed = true;
        run.Pass(0.5);
        run.Plant.ResetPressed = false;
        run.Pass(0.5);
    }

    // A technician mends everything, and presses reset until the lamp goes out. Water must then flow within the stated time.
    private static void Recover(BenchRun run)
    {
        Mending.MendAll(run);
        long worthAReset = ~Faults.AllAlarms | Faults.AlwaysLatching | Faults.Bit(Reason.InletValveStuck);

        // A wet well's probe that its floats set aside counts again once it moves. Here the level is held, so it
        // cannot.
        worthAReset |= run.Plan.Site.IsWetWell ? Faults.Bit(Reason.SuctionDisagrees) : 0;
        double pressedS = run.Plant.TimeS;
        run.Until(() => run is
        {
            Excuses.AirTaken: false, LevelsMoving: false,
            Plant: { BurstShare: 0, OutletTravel: 1 }
        }, double.MaxValue, "the main to be mended");
        run.Until(() => run.Heard, 60, "the controller to boot");
        Command(run, CommandKind.Auto);
        run.Until(
            () =>
            {
                if (run.Plant.TimeS - pressedS > 15 && (run.Faults() & worthAReset) != 0)
                {
                    pressedS = run.Plant.TimeS;
                    PressReset(run);
                }

                Sign flowing = run.Plant.Pumps.Count > 0 ? Sign.Delivering : Sign.InletOpen;
                return Signs.Shows(run, flowing, new ScenarioStep()) && (run.Faults() & ~Faults.AllAlarms) == 0;
            },
            run.Plan.RecoveryS,
            "water flowing again");
        run.Zone?.Recovered();
    }

    // Until no output has changed for a minute and for longer than any pause in a sequence. A regulator never quite rests.
    private static void Settle(BenchRun run)
    {
        StationSettings s = run.Plan.Settings;
        double quietS = 75 + (2.0 * s.PeriodMs + s.StaggerMs) / 1000;
        double startS = run.Plant.TimeS;
        double longestS = 2 * run.Plan.StopTimeS + 4 * quietS;
        bool IsQuiet() => run.Plant.TimeS - Math.Max(startS, run.OutputsChangedS) >= quietS;
        run.Until(() => IsQuiet() || run.Plant.TimeS - startS > longestS, double.MaxValue, "settling");
    }

    private static void GoTo(BenchRun run, PumpStep target)
    {
        StationSettings s = run.Plan.Settings;
        bool Reached(PumpStep step, Func<PumpUnit, bool> truly)
        {
            int pump = Array.FindIndex(run.Status.Pumps, 0, s.PumpCount, shown => shown.Step == step);
            if (pump >= 0 && truly(run.Plant.Pumps[pump]))
            {
                run.Lead(pump);
                return true;
            }

            return false;
        }

        // Without a valve or a drive there is no stroke, and opening and closing pass in a scan.
        bool strokes = s.Shaping != Shaping.None;
        int leadMlPerS = s.OfPump(run.Plan.Site.Hydraulics!.StagePumps[0][0]).MaxPumpFlowMlPerS;
        double halfM3PerS = 0.55 * Math.Min(s.StageFlowsMlPerS[0],
            Math.Min(leadMlPerS, s.MaxFlowMlPerS > 0 ? s.MaxFlowMlPerS : int.MaxValue)) / 1e6;
        bool HalfOpened() => Reached(PumpStep.Opening, unit => unit.Pump.FlowM3PerS > halfM3PerS);
        bool HalfClosed() => Reached(PumpStep.Closing, unit => unit.Pump.FlowM3PerS < halfM3PerS);
        Command(run, target == PumpStep.Stopped ? CommandKind.Stop : CommandKind.Start, value: target == PumpStep.Running ? 0 : 1);
        run.Until(
            target switch
            {
                PumpStep.Stopped => () => Signs.Shows(run, Sign.Stopped, new ScenarioStep()),
                PumpStep.Starting => () => Reached(PumpStep.Starting, unit => unit.Energised),
                PumpStep.Opening when strokes => () => HalfOpened() || Reached(PumpStep.Running, _ => true),
                PumpStep.Running => () => Signs.Shows(run, Sign.FullDuty, new ScenarioStep()) && Reached(PumpStep.Running, _ => true),
                _ => () => Reached(PumpStep.Running, _ => true),
            },
            run.PatienceS,
            $"step {target}");
        if (target is PumpStep.Closing or PumpStep.Stopping)
        {
            run.Pass(s.PeriodMs / 1000.0);
            Command(run, CommandKind.Stop);
            run.Until(() => target == PumpStep.Closing && HalfClosed() || Reached(PumpStep.Stopping, _ => true), run.PatienceS, $"step {target}");
        }
    }
}
