using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>What the station needs to check its instruments against each other, and to pace its strokes.</summary>
internal static class CurveRules
{
    private const int CurveSteps = 16;
    private const int HoldSparePercent = 4;

    // The head is foreseen a little further out than it goes, so a hold beyond 100 % can still keep the band.
    private static readonly int[] HoldPercents = [92, 100, 110, 125];

    // A pump runs this far beyond its catalogue only into a burst.
    private static readonly int[] StepsBeyond = [20, 24, 32];

    public static void Derive(Derivation work)
    {
        StationSettings s = work.Settings;
        work.ForEachGroup((group, own) => Derive(work, group, own));
        work.Set(
            ref s.SensorErrorPermille, s.SensorErrorPermille, $"A transmitter's class, with its drift and its loop.");
    }

    private static void Derive(Derivation work, GroupDuty duty, StationSettings s)
    {
        (LikePumps group, PumpCurve curve) = (duty.Group, duty.Curve);
        double motorW = SensorRanges.MotorPowerW(group.Pumps);
        double dutyEachM3PerS = duty.DutyEachM3PerS;
        int FlowAt(int step) => MlPerS(curve.MaxFlowM3PerS * step / CurveSteps);
        int[] catalogued = [.. Enumerable.Range(0, CurveSteps + 1).Select(FlowAt).Distinct()];
        int[] flows = [.. catalogued.Union(StepsBeyond.Select(FlowAt))];
        double RiserM(double flowM3PerS) => group.Riser?.HeadLossM(flowM3PerS, work.Site.System.Water) ?? 0;
        int RiseMm(int flowMlPerS) => Mm(curve.HeadM(flowMlPerS / 1e6) - RiserM(flowMlPerS / 1e6));
        int CurrentPermille(int flowMlPerS) =>
            (int)Math.Min(10_000, 1000 * SensorRanges.CurrentShare(curve.PowerW(flowMlPerS / 1e6) / motorW));

        work.Set(ref s.CurveFlowsMlPerS, flows, $"Even steps to the catalogue's end, and on to twice that.");
        work.Set(ref s.CurveRisesMm, [.. flows.Select(RiseMm)], $"The catalogue's head, less the riser's loss.");
        work.Set(ref s.CurveCurrentsPermille, [.. catalogued.Select(CurrentPermille)],
            $"From the catalogue's power and a motor of {motorW / 1000:0.#} kW.");
        double lossM = group.Valve is { } valve
            ? valve.LossOpen * Physics.VelocityHeadM(dutyEachM3PerS / Physics.CircleAreaM2(valve.BoreM))
            : 0;
        work.Set(ref s.OpenValveLossMm, Mm(lossM), $"From the valve's bore and its loss when open.");
    }

    /// <summary>
    /// Comes after the strokes are tuned, since they must keep the band with the transducer lost too.
    /// </summary>
    public static void DerivePacing(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        bool paced = site.Has(Instrument.MainPressure) && s.AndGroups().Any(own => own.Shaping != Shaping.None);
        double leadS = paced && site.Station!.AirVessel is not null ? site.Hydraulics!.PeriodS / (2 * Math.PI) : 0;
        work.Set(ref s.SwingLeadMs, Ms(Math.Min(leadS, 3600)), $"How long the vessel's swing runs on after a hold.");
        bool HoldsTunedStrokes(int percent)
        {
            s.HoldPercent = percent - HoldSparePercent;
            return new Trial(site, s, work.Cancellation).HoldsAStroke();
        }

        int holdPercent = paced
            ? HoldPercents.FirstOrDefault(percent => !HoldsTunedStrokes(percent), HoldPercents[^1])
            : 0;
        work.Set(ref s.HoldPercent, holdPercent,
            $"The least tried that holds no tuned stroke. It needs a valve or a drive, and the main's transducer.");
    }
}
