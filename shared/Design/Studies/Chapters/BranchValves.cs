using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Where new rising mains branch to several tanks, throttles the easier branches so that each tank gets its share.</summary>
internal sealed class BranchValves(Sheet sheet, FlowPlan plan)
{
    // A stroke of this many of the zone's return times sheds the flow gently. The closure is run and checked like any other.
    private const double ReturnTimes = 10;
    private const double ShortestStrokeS = 120;
    private const double LongestStrokeS = 3600;

    // Less than this is not worth a valve.
    private const double LeastSpareM = 0.01;

    public void Write()
    {
        sheet.Chapter("Sharing the flow among tanks", "Répartition du débit entre les réservoirs");
        foreach (Zone zone in plan.Zones.Where(zone => zone.IsPumped))
        {
            WaterSystem part = plan.AtPeak(zone.Cut(sheet.System));
            Main[] ends = plan.Deliveries(part);
            if (ends.DistinctBy(end => end.To).Count() > 1 && !part.Mains.Any(main => plan.IsTank(main.From))
                && ends.All(end => sheet.WasSized(SizedKind.Bore, end.Name) && end.Valve is null && plan.RequiredM3PerS(end) > 0))
            {
                Balance(part, ends);
            }
        }
    }

    private void Balance(WaterSystem part, Main[] ends)
    {
        Dictionary<string, double> pumped = part.Stations.ToDictionary(station => station.Name, station => plan.SizingM3PerS(part.MainFrom(station)));
        double scale = (pumped.Values.Sum() - part.Junctions.Sum(junction => junction.DemandM3PerS)) / ends.Sum(plan.RequiredM3PerS);
        if (scale <= 0)
        {
            return;
        }

        // The first tank holds the heads, and takes what the others leave, which is its own share.
        Dictionary<string, double> flows = ends.ToDictionary(end => end.Name, end => scale * plan.RequiredM3PerS(end));
        SteadyState state = SteadyState.AtDuty(Zone.Delivering(Zone.Pumping(part, pumped), flows.Where(flow => flow.Key != ends[0].Name).ToDictionary()));
        double[] spareM = [.. ends.Select((end, i) => i == 0 ? 0 : state.HeadM(Zone.EndOf(end.Name)) - part.Tank(end.To).SurfaceM)];
        double returnS = part.Mains.Sum(main => Joukowsky.ReturnTimeS(main.LengthM, main.WaveSpeedMPerS));
        double strokeS = Math.Clamp(10 * Sizes.RoundUp(ReturnTimes * returnS / 10), ShortestStrokeS, LongestStrokeS);
        (Main Main, double BurntM)[] throttled =
        [
            .. from item in ends.Zip(spareM, (end, spare) => (End: end, BurntM: spare - spareM.Min()))
               where item.BurntM > LeastSpareM
               let loss = Fittings.CoefficientFor(item.BurntM, flows[item.End.Name], item.End.BoreM)
               select (item.End with { Valve = new Valve(ValveKind.Linear, item.End.BoreM, loss, strokeS) }, item.BurntM),
        ];

        // With the pumps stopped, the tanks feed whoever draws on the way. A valve that would starve them is no answer.
        SteadyState stopped = SteadyState.Solve(throttled.Aggregate(part, (system, item) => system.With(item.Main)), _ => 0);
        if (part.Junctions.All(junction => junction.DemandM3PerS == 0 || stopped.HeadM(junction.Name) >= plan.HeadNeededM(junction.Name)))
        {
            Array.ForEach(throttled, item => Adopt(item.Main, item.BurntM, flows[item.Main.Name]));
        }
    }

    private void Adopt(Main main, double burntM, double flowM3PerS)
    {
        sheet.System = sheet.System.With(main);
        (double loss, double flowL) = (main.Valve!.LossOpen, flowM3PerS * 1000);
        sheet.Note(
            $"{main.Name} has {burntM:0.0} m more head than the hardest branch, so its inlet valve is set to K = {loss:0.#} to pass {flowL:0.#} l/s.",
            $"{main.Name} a {burntM:0.0} m de charge de plus que la branche la plus défavorisée : sa vanne d’arrivée est réglée à K = {loss:0.#} pour {flowL:0.#} l/s.");
        sheet.Amend(SizedKind.Bore, main.Name, new($"and an inlet valve that burns {burntM:0.0} m", $"avec une vanne d’arrivée dissipant {burntM:0.0} m"));
    }
}
