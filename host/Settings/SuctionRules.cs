using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The NPSH table and its margins.</summary>
internal static class SuctionRules
{
    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        (Station station, PumpingHydraulics hydraulics) = (site.Station!, site.Hydraulics!);
        double duty = hydraulics.DutyFlowM3PerS;
        work.ForEachGroup((group, own) => DeriveOwn(work, group, own));
        work.Set(ref s.NpshBaseMm, Mm(hydraulics.NpshBaseM),
            $"{hydraulics.NpshBaseM + station.AxisM:0.00} m of atmosphere over vapour pressure, at {station.AxisM:0.#} m and {site.System.Water.TemperatureC:0.#} °C.");
        work.Set(ref s.SuctionLossMm, Mm(hydraulics.SuctionLossM(duty)), $"The suction pipe's friction and fittings.");
        double velocityHeadM = station.Suction is { } pipe ? Physics.VelocityHeadM(duty / Physics.CircleAreaM2(pipe.BoreM)) : 0;
        work.Set(ref s.SuctionVelocityHeadMm, Mm(velocityHeadM), $"A transducer does not see it, but the pump does.");

        double marginM = station.Groups.Max(group => group.Pumps.NpshMarginM);
        double designM = LeastMarginM(hydraulics, s, station.Pumps.Duty);
        double bestM = LeastMarginM(site.AtLevels(0.9 * site.Tank.DepthM, null).Hydraulics!, s, 1);
        work.Set(ref s.NpshMarginMm, Mm(marginM), $"The equipment's limit.");
        work.Set(ref s.NpshEaseMm, Mm(marginM + Math.Clamp((designM - marginM) / 2, 0, 0.3)),
            $"Up to 0.3 m above the margin, and below the {designM:0.00} m that the file's levels give.");
        work.Set(ref s.NpshRestartMm, Mm(marginM + Math.Clamp(0.6 * (bestM - marginM), 0.05, 0.6)), $"Up to 0.6 m to spare, as far as a full tank gives it.");
        work.Set(ref s.NpshTripMs, 7000, $"Long enough to ride through a transient, and under the 10 s that the bench allows.");
        work.Check(designM >= marginM ? Verdict.Pass : Verdict.Fail, "NPSH",
            $"At the file's levels the NPSH available is at least {designM:0.00} m above the required, and {marginM:0.00} m is asked for.",
            "Lower the pumps, widen the suction pipe or keep the tank fuller.");
        if (station.Groups.Any(group => !group.Pumps.Curve.HasNpsh))
        {
            work.Check(Verdict.Warn, "NPSH", $"The pump curve gives no NPSH required, so 3 m at best efficiency is assumed.", "Add npshr from the catalogue.");
        }
    }

    /// <summary>The least margin with one pump running, or two, and so on up to that many.</summary>
    public static double LeastMarginM(PumpingHydraulics hydraulics, StationSettings s, int upToPumps) =>
        hydraulics.MainGroups.Min(
            group => group.Runs.Where(run => run.Count <= upToPumps).Min(run => MarginM(group, run, s)));

    /// <summary>A pump's margin in one run, with its flow held to its own limit and the station's.</summary>
    public static double MarginM(GroupDuty group, PumpRun run, StationSettings s)
    {
        double limitM3PerS = s.MaxFlowMlPerS > 0 ? s.MaxFlowMlPerS / 1e6 : double.MaxValue;
        double held = group.Group.CanEaseFlow && run.OwnM3PerS > 0
            ? Math.Min(1, Math.Min(s.Of(group).MaxPumpFlowMlPerS / 1e6 / run.OwnM3PerS, limitM3PerS / run.TotalM3PerS))
            : 1;
        return group.NpshMarginM(held * run.OwnM3PerS, held * run.TotalM3PerS);
    }

    private static void DeriveOwn(Derivation work, GroupDuty group, StationSettings s)
    {
        PumpCurve curve = group.Curve;
        double last = curve.MaxFlowM3PerS;
        IEnumerable<double> points = curve.Head.X.Count <= 40
            ? curve.Head.X
            : Enumerable.Range(0, 41).Select(i => last * i / 40);
        int[] flows = [.. points.Concat([1.1 * last, 1.25 * last, 1.5 * last, 2 * last]).Select(MlPerS).Distinct()];
        work.Set(ref s.NpshFlowsMlPerS, flows, $"The catalogue's points, and on to twice the last.");
        work.Set(ref s.NpshRequiredMm, [.. flows.Select(flow => Mm(curve.NpshRequiredM(flow / 1e6)))],
            $"The catalogue's curve, rising at least as the square of the flow beyond its end.");
        (int limitMlPerS, PumpRun duty) = (work.Settings.MaxFlowMlPerS, group.Fullest);
        double held = limitMlPerS > 0 ? Math.Min(1, limitMlPerS / 1e6 / duty.TotalM3PerS) : 1;
        work.Set(ref s.EaseFloorMlPerS, MlPerS(0.9 * held * duty.OwnM3PerS),
            $"90 % of a pump's full-duty flow: easing buys time, but does not hide a failing suction.");
    }
}
