namespace PumpController.Bench;

/// <summary>The crew that puts a plant right.</summary>
internal static class Mending
{
    /// <summary>Puts everything right, and the tanks where water is wanted and can be had.</summary>
    public static void MendAll(BenchRun run)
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

            // Not by its volume: on a main that has lost its head, a part of the charge fills the whole vessel.
            run.AirTaken = plant.Header!.FreeAirM3 < 0.95 * run.ChargeM3;
            plant.Header.AddFreeAir(MainFaults.FreeAirM3(plant) / (5 * plant.Site.Hydraulics!.PeriodS));
        }
    }
}
