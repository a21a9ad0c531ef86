using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can happen to the plant, and its mending.</summary>
internal static class PlantFaults
{
    public static void Do(BenchRun run, ScenarioStep step)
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
            case Act.LoseInflow: LoseInflow(run); break;
            case Act.ClogStrainer: ClogStrainer(run); break;
            case Act.WeakenSuction: WeakenSuction(run); break;
            case Act.ShutSuction:
                run.Excuse(Exemption.Suction);
                plant.BlockStrainer(double.PositiveInfinity);
                break;
            case <= Act.FailCheckValve: FailPump(run, step, plant.Pumps[run.PumpOf(step)]); break;
            case <= Act.LoseAir: FailMain(run, step); break;
            case <= Act.LoseRelay: FailSignal(run, step); break;
            default: ChangeDemand(run, step); break;
        }
    }

    /// <summary>Puts everything right, and the tanks where water is wanted and can be had.</summary>
    public static void Mend(BenchRun run)
    {
        Plant plant = run.Plant;
        run.Ongoing.Clear();
        run.Mending = true;
        run.HoldClock(dear: false);
        run.Rules.Excuse();
        run.Rules.Upset = false;
        (plant.PowerOn, plant.EmergencyStop, plant.Remote, plant.DownstreamReady, plant.BrokenContacts) = (true, false, true, true, 0);
        run.Station.Relaying = true;
        Array.Clear(plant.Loops.Faults);
        Array.Clear(plant.Loops.Drift);
        foreach (PumpUnit unit in plant.Pumps)
        {
            (unit.Selector, unit.Welded, unit.OverloadTripped, unit.StarterFailed, unit.LoadFactor) = (Selector.Auto, false, false, false, 1);
            (unit.Pump.HeadFactor, unit.Pump.CheckValveFailed) = (1, false);
        }

        foreach (Actuator valve in plant.Pumps.Select(unit => unit.Valve).Append(plant.InletValve).OfType<Actuator>())
        {
            (valve.Stuck, valve.ShutSwitchLie, valve.OpenSwitchLie) = (false, null, null);
        }

        plant.Tank.OutflowM3PerS = 0;
        plant.HeldLevelM = plant.Site.Tank.Aquifer is null ? Applicability.SuctionLevelM(run.Plan, StartLevel.Easy) : null;
        if (plant.Header is not null)
        {
            plant.HeldFarLevelM = Applicability.FarLevelM(run.Plan, StartLevel.Easy);
            plant.BlockStrainer(0);
            run.Ongoing.Add(() => MendMain(run));
        }

        if (run.Station.Controller is SimulatedBoard board)
        {
            (board.Powered, board.Flash.Broken, board.Flash.TearAfter) = (true, false, null);
        }
    }

    // A crew closes a burst, opens an outlet and charges a vessel slowly, as it must.
    private static void MendMain(BenchRun run)
    {
        Plant plant = run.Plant;
        if (run.Mending && (plant.BurstShare > 0 || plant.OutletTravel < 1))
        {
            double step = Plant.ScanS / (10 * plant.Site.Hydraulics!.RoundTripS);
            run.Rules.Excuse();
            plant.BurstShare = Math.Max(0, plant.BurstShare * (1 - step) - step / 1000);
            plant.OutletTravel = Math.Min(1, plant.OutletTravel * (1 + step) + step / 1000);
        }

        if (run.Mending && run.AirTaken && run.Station.Scans % 10 == 0)
        {
            run.Rules.Excuse();
            run.AirTaken = plant.Header!.AirM3 < 0.95 * plant.Site.Hydraulics!.AirM3(Math.Max(plant.HeadM, plant.Site.Hydraulics.StaticHeadM));
            plant.Header.AddFreeAir(FreeAirM3(plant) / (5 * plant.Site.Hydraulics.PeriodS));
        }
    }

    // A tank so large that it would take days is drawn down a little faster than the pumps alone would.
    private static void LoseInflow(BenchRun run)
    {
        (Plant plant, Tank tank) = (run.Plant, run.Plant.Site.Tank);
        double duty = plant.Site.Hydraulics!.DutyFlowM3PerS;
        (plant.HeldLevelM, plant.Tank.InflowM3PerS) = (null, 0);
        if (tank.Aquifer is { } aquifer)
        {
            // The water table sinks by a tenth of the pump's submergence in the time that a stop takes.
            double sinksMPerS = 0.1 * Math.Max(1, aquifer.MinSubmergenceM) / run.Plan.StopTimeS;
            double perMetre = aquifer.YieldM3PerS / (aquifer.StaticLevelM - aquifer.DynamicLevelM);
            double mostM3PerS = perMetre * (aquifer.StaticLevelM - plant.Site.Station!.AxisM - aquifer.MinSubmergenceM);
            run.Ongoing.Add(() => plant.Tank.OutflowM3PerS = Math.Min(mostM3PerS, plant.Tank.OutflowM3PerS + perMetre * sinksMPerS * Plant.ScanS));
            run.ExtraPatienceS += mostM3PerS / perMetre / sinksMPerS;
            return;
        }

        double extraM3PerS = Math.Max(0, 0.01 * tank.VolumeM3 / run.Plan.StopTimeS - duty);
        TransientMain? inlet = plant.Site.Inlet is null ? null : plant.Water.Main(plant.Site.Inlet.Name);
        run.Ongoing.Add(() => plant.Tank.OutflowM3PerS = (inlet?.EndFlowM3PerS ?? 0) + (plant.Header!.PumpedFlowM3PerS > 0 ? extraM3PerS : 0));
        run.ExtraPatienceS += tank.VolumeM3 / (extraM3PerS + 0.5 * duty / run.Plan.Settings.DutyCount);
    }

    // The margin goes quickly while there is plenty, and then by a quarter of a metre in the time that one pump takes to stop.
    private static void ClogStrainer(BenchRun run)
    {
        Plant plant = run.Plant;
        double lossM = 0;
        double spareM = SuctionRules.LeastMarginM(plant.Site.Hydraulics!, run.Plan.Settings, 1);
        double stageS = run.Plan.StopTimeS / run.Plan.Settings.DutyCount;
        run.Ongoing.Add(() =>
        {
            // A blockage does not show at rest, so to a pump that opens on a bad one it is a sudden failure.
            if (lossM > spareM && (plant.Header!.PumpedFlowM3PerS <= 0 || run.Status.Pumps.Any(pump => pump.Step == PumpStep.Opening)))
            {
                run.Excuse(Exemption.Suction);
            }

            if (run.Station.Scans % 10 == 0 && plant.Header!.PumpedFlowM3PerS > plant.Site.Station!.Pumps.MinFlowM3PerS)
            {
                double marginM = plant.Pumps.Where(unit => unit.Energised).Select(unit => unit.Pump.NpshAvailableM - unit.Pump.NpshRequiredM).DefaultIfEmpty(0).Min();
                double share = Math.Min(1, plant.Header.PumpedFlowM3PerS / plant.Site.Hydraulics!.DutyFlowM3PerS);
                lossM += (marginM > plant.Site.Station.Pumps.NpshMarginM + 1 ? 3 : 0.25) / stageS / (share * share);
                plant.BlockStrainer(lossM);
            }
        });
        run.ExtraPatienceS += 40 * run.Plan.StopTimeS;
    }

    // Leaves the one running pump a margin just clear of easing, by a blockage that sets in slowly.
    private static void WeakenSuction(BenchRun run)
    {
        Plant plant = run.Plant;
        TransientPump pump = plant.Pumps[run.PumpOf(new ScenarioStep())].Pump;
        double lossM = 0;
        for (int second = 0; second < 1200; second++)
        {
            double spareM = pump.NpshAvailableM - pump.NpshRequiredM - run.Plan.Settings.NpshEaseMm / 1000.0 - 0.1;
            lossM += Math.Clamp(spareM / 30, 0, 0.05) * Math.Pow(plant.Site.Hydraulics!.DutyFlowM3PerS / Math.Max(pump.FlowM3PerS, plant.Site.Station!.Pumps.MinFlowM3PerS), 2);
            plant.BlockStrainer(lossM);
            run.Pass(1);
        }
    }

    private static void FailPump(BenchRun run, ScenarioStep step, PumpUnit unit)
    {
        Actuator Valve() => unit.Valve ?? throw new BenchFailure($"the pumps have no valve");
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
                unit.Pump.HeadFactor = step.Value ?? 0.98 * (at.StaticHeadM - at.SurfaceM(0)) / run.Plant.Site.Station!.Pumps.Curve.ShutoffHeadM;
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

    private static void FailMain(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        PumpingHydraulics hydraulics = plant.Site.Hydraulics!;
        switch (step.Do)
        {
            case Act.Burst:
                run.Excuse(Exemption.Burst);
                (plant.BurstShare, run.Mending) = (step.Value ?? 0.6, false);
                run.ExtraPatienceS += run.Plan.Settings.FillTimeoutS;
                break;
            case Act.ShutOutlet:
                run.Excuse(Exemption.Valve);
                double share = Math.Cbrt(plant.OutletTravel);
                run.Mending = false;
                run.Ongoing.Add(() => plant.OutletTravel = Math.Pow(share = Math.Max(0, share - Plant.ScanS / (step.Seconds ?? 30 * hydraulics.RoundTripS)), 3));
                run.ExtraPatienceS += step.Seconds ?? 30 * hydraulics.RoundTripS;
                break;
            case Act.ShowOverpressure:
                run.Excuse(Exemption.Valve);
                plant.Loops.Drift[Channel.MainHead] = 1;
                break;
            case Act.DrainMain:
                // Far enough for the head at the station to show it.
                Main last = hydraulics.Path[^1];
                double belowM = (run.Plan.Settings.StaticLowMm - 2.5 * run.Plan.Settings.HeadToleranceMm) / 1000;
                double filled = Enumerable.Range(0, 99).Select(i => 0.99 - i / 100.0).FirstOrDefault(part => last.Profile.At(part * last.LengthM) < belowM);
                run.Rules.Excuse();
                plant.Outlet!.Drain(Math.Max(0.01, filled));
                run.ExtraPatienceS += run.Plan.Settings.FillTimeoutS;
                break;
            default:
                LoseAir(run, step.Value ?? 0.6);
                break;
        }
    }

    private static double FreeAirM3(Plant plant) =>
        plant.Site.Station!.AirVessel!.AirM3 * (plant.Site.Hydraulics!.DutyHeadM - plant.Site.Station.AirVessel.SurfaceM + 10) / 10;

    // Air leaks or dissolves slowly: over twenty periods of the swing, so that its loss is no transient of its own.
    private static void LoseAir(BenchRun run, double share)
    {
        (Plant plant, AirVessel vessel) = (run.Plant, run.Plant.Site.Station!.AirVessel ?? throw new BenchFailure($"the station has no air vessel"));
        PumpingHydraulics hydraulics = plant.Site.Hydraulics!;
        if (run.Plan.Settings.Shaping == Shaping.None)
        {
            // With no valve or drive, the vessel was all that softened a start or a stop.
            run.Excuse(Exemption.Valve);
        }

        double freeM3 = FreeAirM3(plant);
        (run.AirTaken, run.Mending) = (true, false);
        double endS = plant.TimeS + 20 * hydraulics.PeriodS;
        run.Ongoing.Add(() => plant.Header!.AddFreeAir(plant.TimeS < endS ? -share * freeM3 * Plant.ScanS / (20 * hydraulics.PeriodS) : 0));
        run.ExtraPatienceS += 20 * hydraulics.PeriodS + (vessel.CompressorM3PerS > 0 ? 2 * freeM3 / vessel.CompressorM3PerS : 0);
    }

    private static void FailSignal(BenchRun run, ScenarioStep step)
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
                double most = Math.Abs(step.Value!.Value);
                run.Ongoing.Add(() => loops.Drift[channel] = Math.Clamp(loops.Drift[channel] + step.Value.Value * Plant.ScanS / Math.Max(Plant.ScanS, step.Seconds ?? 600), -most, most));
                run.ExtraPatienceS += step.Seconds ?? 600;
                break;
        }
    }

    private static void ChangeDemand(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        if (step.Do is Act.FillTank or Act.DrawTank)
        {
            double flow = plant.Site.Inlet is null ? plant.Site.Hydraulics!.DutyFlowM3PerS : InletRules.FlowM3PerS(plant.Site);
            (plant.HeldLevelM, plant.Tank.InflowM3PerS, plant.Tank.OutflowM3PerS) = (null, step.Do == Act.FillTank && plant.Site.Inlet is null ? flow : 0, step.Do == Act.DrawTank ? 0.7 * flow : 0);
            run.ExtraPatienceS += 2 * plant.Site.Tank.VolumeM3 / flow;
            return;
        }

        double duty = plant.Site.Hydraulics!.DutyFlowM3PerS;
        plant.DownstreamReady = step.Do != Act.StopDownstream;
        (plant.HeldFarLevelM, plant.FarTank!.InflowM3PerS, plant.FarTank.OutflowM3PerS) = (null, 0, step.Do == Act.DrawFarTank ? (step.Value ?? 0.7) * duty : 0);
        run.ExtraPatienceS += plant.Site.FarTank!.VolumeM3 / (0.5 * duty / run.Plan.Settings.DutyCount);
    }
}
