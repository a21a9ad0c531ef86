using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The crew that puts a plant right.</summary>
internal static class Mending
{
    // The tanks are left this share of their depth beyond their set points, so that a probe within its class calls too.
    private const double SpareShare = 0.05;

    /// <summary>Puts everything right, and the tanks where water is wanted and can be had.</summary>
    public static void MendAll(BenchRun run)
    {
        Plant plant = run.Plant;
        run.Ongoing.Clear();
        run.Mending = true;
        run.HoldClock(dear: false);
        (plant.PowerOn, plant.EmergencyStop, plant.Remote, plant.DownstreamReady, plant.BrokenContacts) = (true, false, true, true, 0);
        run.Station.Relaying = true;
        (plant.Panel.EmergencyKey, plant.Panel.Worked, plant.Panel.BusCut) = (false, 0, false);
        run.Excuses.OverpressureShown = false;
        Array.Clear(plant.Loops.Faults);
        Array.Clear(plant.Loops.Drift);
        foreach (PumpUnit unit in plant.Pumps)
        {
            MendPump(run, unit);
        }

        foreach (Actuator valve in plant.Pumps.Select(unit => unit.Valve).Append(plant.InletValve).OfType<Actuator>())
        {
            (valve.Stuck, valve.ShutSwitchLie, valve.OpenSwitchLie) = (false, null, null);
        }

        plant.Tank.OutflowM3PerS = 0;
        RestoreLevels(run);
        plant.Demand?.RampTo(ZoneWatch.FullDutyShare(run.Plan.Site.Zone!), ZoneRules.RampS);
        if (plant.Header is not null)
        {
            plant.BlockStrainer(0);
            run.Ongoing.Add(() => MendMain(run));
        }

        if (run.Station.Controller is SimulatedBoard board)
        {
            (board.Powered, board.Flash.Broken, board.Flash.TearAfter) = (true, false, null);
        }
    }

    // To mend a pump while it runs is as sudden as its failure was.
    private static void MendPump(BenchRun run, PumpUnit unit)
    {
        if (unit.Pump.HeadFactor == 0 || run.Plant.Header!.ExtraSuctionLoss > 0)
        {
            run.Excuses.Strike(Exemption.Suction, unit);
        }

        if (unit.Runaway || unit.Pump.HeadFactor != unit.SoundHeadFactor)
        {
            run.Excuses.Strike(Exemption.Motor, unit);
        }

        if (unit.Valve is { Stuck: true })
        {
            run.Excuses.Strike(Exemption.Valve, unit);
        }

        // Welded contacts are parted once the line contactor has made them dead.
        unit.Welded = unit.Runaway;
        run.Ongoing.Add(() => unit.Welded &= !run.Mending || unit.Energised);
        (unit.Selector, unit.OverloadTripped, unit.StarterFailed, unit.LoadFactor) = (Selector.Auto, false, false, 1);
        (unit.Pump.HeadFactor, unit.Pump.CheckValveFailed) = (unit.SoundHeadFactor, false);
    }

    // Slowly enough to be no transient: a ramp of head sets off a swing of its rise in 1/π of a period.
    private static void RestoreLevels(BenchRun run)
    {
        (Plant plant, StationPlan plan) = (run.Plant, run.Plan);
        double depthM = plant.Site.Tank.DepthM;
        double gentleMPerS = plan.Site.Hydraulics is { } at ? 0.02 * Math.PI * at.BandM / at.PeriodS : double.MaxValue;
        double stepM = Math.Min(gentleMPerS, depthM / 120) * Plant.ScanS;
        double spareM =
            SpareShare * depthM * (plant.Header is null ? -1 : plan.Settings.Mode == ControlMode.SuctionLevel ? 1 : 0);
        double? ownM = plant.Site.Tank.Aquifer is null
            ? Math.Clamp(Applicability.SuctionLevelM(plan, StartLevel.Easy) + spareM, 0, depthM)
            : null;
        double? farM = plant.Site.FarTank is { } far
            ? Math.Max(0, Applicability.FarLevelM(plan, StartLevel.Easy) - SpareShare * far.DepthM)
            : null;
        double? Toward(double? levelM, double? goalM) =>
            levelM is { } from && goalM is { } to ? Math.Clamp(to, from - stepM, from + stepM) : null;

        // A later step that frees a tank has its way.
        plant.HoldLevels();
        run.LevelsMoving = true;
        run.Ongoing.Add(() =>
        {
            (double? ownWasM, double? farWasM) = (plant.HeldLevelM, plant.HeldFarLevelM);
            (plant.HeldLevelM, plant.HeldFarLevelM) = (Toward(ownWasM, ownM), Toward(farWasM, farM));
            run.LevelsMoving = plant.HeldLevelM != ownWasM || plant.HeldFarLevelM != farWasM;
        });
    }

    // A crew closes a burst, opens an outlet and charges a vessel slowly, as it must.
    private static void MendMain(BenchRun run)
    {
        Plant plant = run.Plant;
        if (run.Mending && (plant.BurstShare > 0 || plant.OutletTravel < 1))
        {
            double step = Plant.ScanS / (10 * plant.Site.Hydraulics!.RoundTripS);
            plant.BurstShare = Math.Max(0, plant.BurstShare * (1 - step) - step / 1000);
            plant.OutletTravel = Math.Min(1, plant.OutletTravel * (1 + step) + step / 1000);
        }

        if (run.Mending && run.Excuses.AirTaken)
        {
            if (plant.Demand is not null)
            {
                // A closed zone that draws nothing has nowhere to put the water that the air drives out.
                run.Rules.Band.Upset();
            }

            // Not by its volume: on a main that has lost its head, a part of the charge fills the whole vessel.
            run.Excuses.AirTaken = plant.Header!.FreeAirM3 < 0.95 * run.ChargeM3;
            plant.Header.AddFreeAir(MainFaults.FreeAirM3(plant) * Plant.ScanS / (20 * plant.Site.Hydraulics!.PeriodS));
        }
    }
}
