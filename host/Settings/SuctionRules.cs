using PumpController.Design;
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
        PumpSet pumps = station.Pumps;
        double duty = hydraulics.DutyFlowM3PerS;
        double last = pumps.Curve.MaxFlowM3PerS;
        IEnumerable<double> points = pumps.Curve.Head.X.Count <= 40 ? pumps.Curve.Head.X : Enumerable.Range(0, 41).Select(i => last * i / 40);
        int[] flows = [.. points.Concat([1.1 * last, 1.25 * last, 1.5 * last, 2 * last]).Select(MlPerS).Distinct()];
        work.Set(ref s.NpshFlowsMlPerS, flows, $"The catalogue's points, and on to twice the last.");
        work.Set(ref s.NpshRequiredMm, [.. flows.Select(flow => Mm(pumps.Curve.NpshRequiredM(flow / 1e6)))],
            $"The catalogue's curve, rising at least as the square of the flow beyond its end.");
        work.Set(ref s.NpshBaseMm, Mm(hydraulics.NpshBaseM),
            $"{hydraulics.NpshBaseM + station.AxisM:0.00} m of atmosphere over vapour pressure, at {station.AxisM:0.#} m and {site.System.Water.TemperatureC:0.#} °C.");
        work.Set(ref s.SuctionLossMm, Mm(hydraulics.SuctionLossM(duty)), $"The suction pipe's friction and fittings.");
        double velocityHeadM = station.Suction is { } pipe ? Physics.VelocityHeadM(duty / Physics.CircleAreaM2(pipe.BoreM)) : 0;
        work.Set(ref s.SuctionVelocityHeadMm, Mm(velocityHeadM), $"A transducer does not see it, but the pump does.");

        double marginM = pumps.NpshMarginM;
        double designM = LeastMarginM(hydraulics, s, pumps.Duty);
        double bestM = LeastMarginM(site.AtLevels(0.9 * site.Tank.DepthM, null).Hydraulics!, s, 1);
        work.Set(ref s.NpshMarginMm, Mm(marginM), $"The equipment's limit.");
        work.Set(ref s.NpshEaseMm, Mm(marginM + Math.Clamp((designM - marginM) / 2, 0, 0.3)),
            $"Up to 0.3 m above the margin, and below the {designM:0.00} m that the file's levels give.");
        work.Set(ref s.NpshRestartMm, Mm(marginM + Math.Clamp(0.6 * (bestM - marginM), 0.05, 0.6)), $"Up to 0.6 m to spare, as far as a full tank gives it.");
        work.Set(ref s.NpshTripMs, 7000, $"Long enough to ride through a transient, and under the 10 s that the bench allows.");
        work.Set(ref s.EaseFloorMlPerS, MlPerS(0.9 * Math.Min(duty, s.MaxFlowMlPerS > 0 ? s.MaxFlowMlPerS / 1e6 : duty) / pumps.Duty),
            $"90 % of a pump's full-duty flow: easing buys time, but does not hide a failing suction.");

        work.Check(designM >= marginM ? Verdict.Pass : Verdict.Fail, "NPSH",
            $"At the file's levels the NPSH available is at least {designM:0.00} m above the required, and {marginM:0.00} m is asked for.",
            "Lower the pumps, widen the suction pipe or keep the tank fuller.");
        if (!pumps.Curve.HasNpsh)
        {
            work.Check(Verdict.Warn, "NPSH", $"The pump curve gives no NPSH required, so 3 m at best efficiency is assumed.", "Add npshr from the catalogue.");
        }
    }

    /// <summary>The least margin with one pump running, or two, and so on up to that many.</summary>
    public static double LeastMarginM(PumpingHydraulics hydraulics, StationSettings s, int upToPumps) => Enumerable.Range(1, upToPumps).Min(count =>
    {
        double each = hydraulics.StageFlowsM3PerS[count - 1] / count;
        bool throttles = hydraulics.CanThrottle;
        each = throttles ? Math.Min(each, s.MaxPumpFlowMlPerS / 1e6) : each;
        return hydraulics.NpshMarginM(count, throttles && s.MaxFlowMlPerS > 0 ? Math.Min(each, s.MaxFlowMlPerS / 1e6 / count) : each);
    });
}
