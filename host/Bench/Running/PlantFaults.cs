using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can happen to the plant's supply, pumps, signals and tanks.</summary>
internal static class PlantFaults
{
    /// <summary>The share of its head that a pump makes when it turns the wrong way.</summary>
    public const double ReversedHeadShare = 0.5;

    public static void FailSupply(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        switch (step.Do)
        {
            case Act.CutPower: plant.PowerOn = false; break;
            case Act.RestorePower: plant.PowerOn = true; break;
            case Act.ResetController:
                run.Excuses.Interrupt(Exemption.Reset);
                run.Station.Controller.Reset();
                run.Pass(1);
                break;
            case Act.PressEmergencyStop: plant.EmergencyStop = true; break;
            case Act.ReleaseEmergencyStop: plant.EmergencyStop = false; break;
        }
    }

    public static void FailPump(BenchRun run, ScenarioStep step)
    {
        PumpUnit unit = run.Plant.Pumps[run.PumpOf(step)];
        Actuator Valve() => unit.Valve!;
        if (step.Do is Act.LosePrime or Act.ReverseRotation or Act.WearPump)
        {
            run.Excuses.Strike(step.Do == Act.LosePrime ? Exemption.Suction : Exemption.Motor, unit);
        }

        switch (step.Do)
        {
            case Act.LosePrime: unit.Pump.HeadFactor = 0; break;
            case Act.ReverseRotation: unit.Pump.HeadFactor = ReversedHeadShare * unit.SoundHeadFactor; break;
            case Act.WearPump: unit.Pump.HeadFactor = step.Value * unit.SoundHeadFactor ?? TooWeak(run, unit); break;
            case Act.TripOverload: unit.OverloadTripped = true; break;
            case Act.FailStarter: unit.StarterFailed = true; break;
            case Act.BindMotor:
                unit.LoadFactor =
                step.Value ?? BindingLoad(run.Plant.Site.Hydraulics!.GroupOf(run.PumpOf(step))); break;
            case Act.WeldContactor: unit.Welded = true; break;
            case Act.RunUncommanded: unit.RunUncommanded(); break;
            case Act.StickValve: Valve().Stuck = true; break;
            case Act.LieShutSwitch: Valve().ShutSwitchLie = step.Value != 0; break;
            case Act.LieOpenSwitch: Valve().OpenSwitchLie = step.Value != 0; break;
            default: unit.Pump.CheckValveFailed = true; break;
        }
    }

    public static void FailSignal(BenchRun run, ScenarioStep step)
    {
        Transmitters loops = run.Plant.Loops;
        int channel = step.Sensor is null ? 0 : run.ChannelOf(step);
        switch (step.Do)
        {
            case Act.FailSensor: loops.Faults[channel] = step.Fault!.Value; break;
            case Act.OffsetSensor: loops.Drift[channel] = step.Value!.Value; break;
            case Act.Miscalibrate or Act.MiscalibrateApart:
                // Neighbouring channels check one another: level and suction, main and meter, a pump's head and
                // current.
                for (int each = 0; each < Channel.Count; each++)
                {
                    int kind = each < Channel.PumpHead ? each : 1 + (each - Channel.PumpHead) % Channel.PerPump;
                    loops.ZeroError[each] =
                        step.Value!.Value * (step.Do == Act.MiscalibrateApart && kind % 2 == 1 ? -1 : 1);
                }

                break;
            case Act.LoseConverters: Array.Fill(loops.Faults, LoopFault.ConverterGone); break;
            case Act.BreakPilotWire: run.Plant.BrokenContacts |= StationContact.FarBelowHighFloat | StationContact.FarBelowLowFloat; break;
            case Act.BreakHighFloat or Act.BreakLowFloat:
                bool high = step.Do == Act.BreakHighFloat;
                run.Plant.BrokenContacts |= high ? StationContact.WellBelowHighFloat : StationContact.SuctionAboveFloat;
                break;
            case Act.LoseRelay: run.Station.Relaying = false; break;
            default:
                (double share, double overS) = (step.Value!.Value, Math.Max(Plant.ScanS, step.Seconds ?? 600));
                double most = Math.Abs(share);
                run.Ongoing.Add(() => loops.Drift[channel] = Math.Clamp(loops.Drift[channel] + share * Plant.ScanS / overS, -most, most));
                run.ExtraPatienceS += overS;
                break;
        }
    }

    public static void ChangeDemand(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        if (step.Do is Act.SetDemand)
        {
            plant.Demand!.RampTo(step.Value!.Value, step.Seconds ?? ZoneRules.RampS);
            return;
        }

        if (step.Do is Act.FollowPattern)
        {
            plant.Demand!.FollowPattern();
            return;
        }

        if (step.Do is Act.FillTank or Act.DrawTank)
        {
            double flow = plant.Site.Inlet is null ? plant.Site.Hydraulics!.DutyFlowM3PerS : InletRules.FlowM3PerS(plant.Site);
            plant.HeldLevelM = null;
            plant.Tank.InflowM3PerS = step.Do == Act.FillTank && plant.Site.Inlet is null
                ? (step.Value ?? 1) * flow
                : 0;
            plant.Tank.OutflowM3PerS = step.Do == Act.DrawTank ? 0.7 * flow : 0;
            run.ExtraPatienceS += 2 * plant.Site.Tank.VolumeM3 / flow;
            return;
        }

        double duty = plant.Site.Hydraulics!.DutyFlowM3PerS;
        plant.DownstreamReady = step.Do != Act.StopDownstream;
        (plant.HeldFarLevelM, plant.FarTank!.InflowM3PerS) = (null, 0);
        plant.FarTank.OutflowM3PerS = step.Do == Act.DrawFarTank ? (step.Value ?? 0.7) * duty : 0;
        run.ExtraPatienceS += plant.Site.FarTank!.VolumeM3 / (0.5 * duty / run.Plan.Settings.DutyCount);
    }

    // A bearing that binds overloads the motor, however large that is for its pump.
    private static double BindingLoad(GroupDuty group)
    {
        PumpSet pumps = group.Pumps;
        double usualW = pumps.Curve.PowerW(group.DutyEachM3PerS);
        return Math.Max(4, 2 * SensorRanges.MotorPowerW(pumps) / usualW);
    }

    // Just too weak to open its check valve against the head that the other pumps leave. Drives can lower that to the
    // lift.
    private static double TooWeak(BenchRun run, PumpUnit unit)
    {
        PumpingHydraulics at = run.Plant.Site.Hydraulics!;
        int[] others = run.Plan.Settings.HasDrive ? []
            : [.. run.Plant.Pumps.Index().Where(other => other.Item != unit && other.Item.Energised).Select(other => other.Index)];
        double othersM3PerS = Math.Min(at.Solve(others).StationFlowM3PerS(run.Plant.Site.Name), at.DutyFlowM3PerS);
        double headM = at.SystemHeadM(
            Math.Min(othersM3PerS, others.Sum(pump => run.Plan.Settings.OfPump(pump).MaxPumpFlowMlPerS / 1e6)));

        // With no lift, any pump opens it. One that makes no head at all has lost its prime, which is another fault.
        const double LeastShare = 0.02;
        return Math.Max(LeastShare, 0.98 * (headM - at.SurfaceM(0)) / unit.Model.Curve.ShutoffHeadM);
    }
}
