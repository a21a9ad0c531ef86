using PumpController.Bench.Link;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can happen inside the controller and on its link. Only a simulated board can be given these.</summary>
internal static class BoardFaults
{
    public static void Do(BenchRun run, ScenarioStep step)
    {
        SimulatedBoard board = run.Station.Board;
        switch (step.Do)
        {
            case Act.Blackout:
                run.Excuses.Interrupt(Exemption.Power);
                run.Plant.PowerOn = board.Powered = false;
                run.Pass(step.Seconds ?? 30);
                run.Plant.PowerOn = board.Powered = true;
                break;
            case Act.StallScan:
                if (step.Seconds * 1000 >= Limits.WatchdogMs - Limits.ScanMs)
                {
                    run.Excuses.Interrupt(Exemption.Watchdog);
                }

                board.Stall((int)(step.Seconds!.Value * 1000));
                run.Pass(Math.Min(step.Seconds.Value, 6) + 0.5);
                break;
            case Act.StepClock: run.StepClock((long)(Math.CopySign(step.Seconds!.Value, step.Value ?? 1) * 1000)); break;
            case Act.EnterDearHours: run.HoldClock(dear: true); break;
            case Act.AgeController: Age(run, step.Seconds!.Value); break;
            case Act.TearFlashWrite:
                board.Flash.TearAfter = (int)(step.Value ?? 0);
                run.Ongoing.Add(() =>
                {
                    if (board.Flash.TearAfter is not null)
                    {
                        run.Excuses.Interrupt(Exemption.Reset);
                    }
                });
                break;
            case Act.BreakFlash: board.Flash.Broken = true; break;
            case Act.CorruptSettings: board.Flash.Corrupt("settings"); break;
        }
    }

    public static void OnLink(BenchRun run, ScenarioStep step)
    {
        LoopbackLink link = run.Link!;
        switch (step.Do)
        {
            case Act.LoseBroker: link.Broker = BrokerState.Gone; break;
            case Act.SilenceBroker: link.Broker = BrokerState.Silent; break;
            case Act.RestoreBroker: link.Broker = BrokerState.Up; break;
            case Act.RestartBroker:
                for (int i = 0; i < (step.Value ?? 1); i++)
                {
                    link.RestartBroker();
                    run.Pass(3);
                }

                break;
            case Act.SendOldCommand: Send(run, () => link.Command(CommandKind.Stop, flaw: CommandFlaw.Old)); break;
            case Act.SendRepeatedCommand: Send(run, () => link.Command(CommandKind.Stop, flaw: CommandFlaw.Repeated)); break;
            case Act.SendRetainedCommand: Send(run, () => link.Command(CommandKind.Stop, flaw: CommandFlaw.Retained)); break;
            case Act.SendMalformedCommand: Send(run, () => link.Command(CommandKind.Stop, flaw: CommandFlaw.Malformed)); break;
            default: Send(run, () => link.SendSettings(OtherSettings(run, step.Do!.Value))); break;
        }
    }

    // Minutes pass for the controller in single scans, on a plant that stays as it is.
    private static void Age(BenchRun run, double seconds)
    {
        for (double passedS = 0; passedS < seconds; passedS += 60)
        {
            run.Plant.Read(run.Station.Inputs);
            run.Station.Board.Firmware.Scan(run.Station.Inputs, 60_000);
        }
    }

    private static void Send(BenchRun run, Func<Reason?> send)
    {
        for (double endS = run.Plant.TimeS + 120; !run.Link!.Session.Online && run.Link.Broker == BrokerState.Up && run.Plant.TimeS < endS;)
        {
            run.Pass(1);
        }

        run.Answer = send();
    }

    private static byte[] OtherSettings(BenchRun run, Act act)
    {
        StationSettings s = Derivation.Copy(run.Plan.Settings);
        s.ExerciseMs += 1000;
        s.DutyCount += act == Act.SendInvalidSettings ? 1 : 0;
        if (act == Act.SendUnworkableSettings && run.Plan.Site.Zone is not null)
        {
            // A closed zone's pump is proved by its flow too. So every motor is made to seem bound.
            for (int channel = Channel.MotorCurrent; channel < Channel.Count; channel += Channel.PerPump)
            {
                s.SensorHigh[channel] *= 6;
            }
        }
        else if (act == Act.SendUnworkableSettings)
        {
            // Within every range, but no pump can prove such a pressure or such a current.
            foreach (StationSettings own in s.AndGroups())
            {
                (own.ProveRiseMm, own.DryCurrentPermille) = (3 * own.ProveRiseMm, 1000);
            }

            for (int channel = Channel.PumpHead; channel < Channel.Count; channel += Channel.PerPump)
            {
                // With no valve, a pump is also proved by standing at the main's head. So that range is wrong too.
                s.SensorLow[channel] -= s.ProveRiseMm;
                s.SensorHigh[channel] -= s.ProveRiseMm;
            }
        }

        byte[] encoded = SettingsCodec.Encode(s);
        encoded[encoded.Length / 2] ^= (byte)(act == Act.SendCorruptSettings ? 1 : 0);
        run.SentHash = SettingsCodec.Hash(encoded);
        return encoded;
    }
}
