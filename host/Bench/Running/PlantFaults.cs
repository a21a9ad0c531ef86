using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can happen to the plant's supply, pumps, signals and tanks.</summary>
internal static class PlantFaults
{
    public static void FailSupply(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        switch (step.Do)
        {
            case Act.CutPower:
                run.Excuse(Exemption.Power, lasting: false);
                plant.PowerOn = false;
                break;
            case Act.RestorePower: plant.PowerOn = true; break;
            case Act.ResetController:
                run.Excuse(Exemption.Reset, lasting: false);
                run.Station.Controller.Reset();
                run.Pass(1);
                break;
            case Act.PressEmergencyStop:
                run.Excuse(Exemption.EmergencyStop, lasting: false);
                plant.EmergencyStop = true;
                break;
            case Act.ReleaseEmergencyStop: plant.EmergencyStop = false; break;
        }
    }

    public static void FailPump(BenchRun run, ScenarioStep step)
    {
        PumpUnit unit = run.Plant.Pumps[run.PumpOf(step)];
        Actuator Valve() => unit.Valve!;
        if (step.Do is not (Act.LieShutSwitch or Act.LieOpenSwitch or Act.BindMotor))
        {
            run.Excuse(step.Do switch { Act.LosePrime => Exemption.Suction, Act.StickValve or Act.FailCheckValve => Exemption.Valve, _ => Exemption.Motor });
        }

        switch (step.Do)
        {
            case Act.LosePrime: unit.Pump.HeadFactor = 0; break;
            case Act.ReverseRotation: unit.Pump.HeadFactor = 0.5; break;
            case Act.WearPump:
                PumpingHydraulics at = run.Plant.Site.Hydraulics!;
                double liftM = Math.Max(0, at.StaticHeadM - at.SurfaceM(0));
                unit.Pump.HeadFactor = step.Value ?? 0.98 * liftM / run.Plant.Site.Station!.Pumps.Curve.ShutoffHeadM;
                break;
            case Act.TripOverload: unit.OverloadTripped = true; break;
            case Act.FailStarter: unit.StarterFailed = true; break;
            case Act.BindMotor: unit.LoadFactor = step.Value ?? 4; break;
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
        int channel = step.Sensor is not { } sensor ? 0 : (int)sensor + (sensor >= Sensor.PumpPressure ? run.PumpOf(step) * Channel.PerPump : 0);
        switch (step.Do)
        {
            case Act.FailSensor: loops.Faults[channel] = step.Fault!.Value; break;
            case Act.LoseConverters: Array.Fill(loops.Faults, LoopFault.ConverterGone); break;
            case Act.BreakPilotWire: run.Plant.BrokenContacts |= StationContact.FarBelowHighFloat | StationContact.FarBelowLowFloat; break;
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
        if (step.Do is Act.FillTank or Act.DrawTank)
        {
            double flow = plant.Site.Inlet is null ? plant.Site.Hydraulics!.DutyFlowM3PerS : InletRules.FlowM3PerS(plant.Site);
            plant.HeldLevelM = null;
            plant.Tank.InflowM3PerS = step.Do == Act.FillTank && plant.Site.Inlet is null ? flow : 0;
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
}
