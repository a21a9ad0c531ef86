using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can happen to the pumps' suction.</summary>
internal static class SuctionFaults
{
    public static void Do(BenchRun run, ScenarioStep step)
    {
        switch (step.Do)
        {
            case Act.LoseInflow: LoseInflow(run); break;
            case Act.ClogStrainer: ClogStrainer(run); break;
            case Act.WeakenSuction: WeakenSuction(run); break;
            case Act.ShutSuction:
                foreach (PumpUnit unit in run.Plant.Pumps)
                {
                    run.Excuses.Strike(Exemption.Suction, unit);
                }

                run.Ongoing.Add(run.Excuses.SuctionFails);
                run.Plant.BlockStrainer(double.PositiveInfinity);
                break;
        }
    }

    // A tank so large that it would take days is drawn down a little faster than the pumps alone would.
    private static void LoseInflow(BenchRun run)
    {
        (Plant plant, Tank tank) = (run.Plant, run.Plant.Site.Tank);
        double duty = plant.Site.Hydraulics!.DutyFlowM3PerS;
        if (tank.Supply is not null)
        {
            // Its pressure falls to nothing, as when its own pumps or its reservoir fail.
            double overS = Math.Max(300, 10 * run.Plan.StopTimeS);
            run.Ongoing.Add(() =>
                plant.HeldLevelM =
                    Math.Max(0.01, (plant.HeldLevelM ?? plant.Tank.LevelM) - tank.LevelM * Plant.ScanS / overS));
            run.ExtraPatienceS += overS;
            return;
        }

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

        // It grows only while water passes. Where it takes the flow before the NPSH, it goes on until little is left.
        double leastM3PerS = plant.Site.Station!.Pumps.MinFlowM3PerS * (Applicability.Has(run.Plan, Need.TightSuction) ? 1 : 0.3);
        run.Ongoing.Add(() =>
        {
            // A blockage does not show at rest, so to a pump that opens on a bad one it is a sudden failure.
            if (lossM > spareM && (plant.Header!.PumpedFlowM3PerS <= 0 || run.Status.Pumps.Any(pump => pump.Step == PumpStep.Opening)))
            {
                run.Excuses.SuctionFails();
            }

            if (run.Station.Scans % 10 == 0 && plant.Header!.PumpedFlowM3PerS > leastM3PerS)
            {
                double marginM = plant.Pumps.Where(unit => unit.Energised).Select(unit => unit.NpshMarginM).DefaultIfEmpty(0).Min();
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
            double toDuty = plant.Site.Hydraulics!.DutyFlowM3PerS / Math.Max(pump.FlowM3PerS, plant.Site.Station!.Pumps.MinFlowM3PerS);
            lossM += Math.Clamp(spareM / 30, 0, 0.05) * Math.Pow(toDuty, 2);
            plant.BlockStrainer(lossM);
            run.Pass(1);
        }
    }
}
