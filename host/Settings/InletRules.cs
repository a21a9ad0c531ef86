using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The stroke and levels of a gravity main's valve, found like a pump's: by trying ever slower ones.</summary>
internal static class InletRules
{
    // The share of the band that a stroke may take, and the ladder of times that is tried.
    private const double Share = 0.8;
    private const double Rung = 1.25;
    private const int MostRungs = 14;

    public static Envelope Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        (Main main, Tank tank) = (site.Inlet!, site.Tank);
        Valve valve = main.Valve!;
        StationSite empty = site.AtLevels(0.1 * tank.DepthM, null);
        double flow = FlowM3PerS(site);
        double tripS = 2 * main.LengthM / main.WaveSpeedMPerS;
        double bandM = site.System.SurgeBand * main.WaveSpeedMPerS * flow / main.AreaM2 / Physics.GravityMPerS2;
        work.Set(ref s.InletStrokeMs, Math.Max(Limits.ScanMs, Ms(valve.StrokeS)), $"The equipment's travel time.");
        work.Set(ref s.InletShape, StrokeShapes.ForInlet(site.System, main, flow), $"What gives each twentieth of {flow * 1000:0.#} l/s.");
        work.Set(ref s.InletDeadMs, Ms(valve.DeadTimeS), $"The equipment's dead time.");
        work.Set(ref s.InletRestMs, ScansMs(valve.MinRestS), $"The equipment's limit, in whole scans.");
        work.Set(ref s.InletPulseMs, StrokeShapes.PulseMs(valve, s.InletShape), $"The equipment's limit, or longer if a stroke would use too many starts.");
        work.Set(ref s.InletStartsPerHour, valve.StartsPerHour, $"The equipment's limit.");

        double Excess(TrialResult result) => Math.Max(result.BelowM, result.AboveM) / bandM + (result.KeepsPipeLimits ? 0 : 10);
        (double TimeS, TrialResult Result)? best = null;
        double timeS = Math.Max(5, 0.6 * tripS / site.System.SurgeBand);
        for (int rung = 0; rung < MostRungs && (best is null || Excess(best.Value.Result) > Share); rung++, timeS *= Rung)
        {
            s.InletMoveMs = ScansMs(timeS);
            TrialResult result = Try(work, site, tripS).Worst(Try(work, empty, tripS));
            best = best is null || Excess(result) < Excess(best.Value.Result) - 0.02 ? (timeS, result) : best;
        }

        (double moveS, TrialResult seen) = best!.Value;
        bool holds = Excess(seen) <= 1;
        double Widened(double seenM) => holds ? bandM : Math.Max(bandM, 1.3 * seenM);
        var envelope = new Envelope(Widened(seen.BelowM), Widened(seen.AboveM), holds, seen.KeepsPipeLimits);
        moveS *= Math.Pow(Rung, ToleranceRules.Bear(work, main.Name, ToleranceRules.MostSlower, (rungs, built) =>
        {
            s.InletMoveMs = ScansMs(moveS * Math.Pow(Rung, rungs));
            return Try(work, built.Build(empty), tripS).Keeps(envelope);
        }));
        double shutM = Math.Max(0.5 * tank.DepthM, 0.98 * tank.DepthM - FlowM3PerS(site.AtLevels(tank.DepthM, null)) * (moveS + valve.StrokeS) / tank.AreaM2);
        work.Set(ref s.InletMoveMs, ScansMs(moveS), $"The quickest tried that keeps the gravity main in its band, turn-rounds included.");
        work.Set(ref s.InletPulses, StrokeShapes.Pulses(valve, s.InletShape, s.InletPulseMs, s.InletRestMs, s.InletMoveMs), $"The most that a stroke takes.");
        work.Set(ref s.InletShutMm, Mm(shutM), $"Leaves room below the overflow for what comes in while the valve closes.");
        work.Set(ref s.InletOpenMm, Mm(shutM - 0.12 * tank.DepthM), $"12 % of the depth below that.");

        FormattableString heads = $"{seen.AboveM:0.0} m above static and {seen.BelowM:0.0} m below its flowing head";
        FormattableString stroke = $"A shaped stroke of {best.Value.TimeS:0} s";
        string why = holds ? "" : " " + Waivers.WhyOnBand(site.System, [main], seen.KeepsPipeLimits);
        work.Check(holds ? Verdict.Pass : Waivers.OnBand(site.System, [main], seen.KeepsPipeLimits), "Inlet valve",
            $"{stroke} takes the head at the valve of {main.Name} {heads}; the band is {bandM:0.0} m.{why}",
            "Fit a slower actuator or a smaller valve, whose pulses are finer.");
        return envelope;
    }

    /// <summary>The gravity main's flow with its valve open.</summary>
    public static double FlowM3PerS(StationSite site) => SteadyState.Solve(site.System, _ => 0).MainFlowM3PerS(site.Inlet!.Name);

    // The valve alone, under a controller whose levels make it open unless it is told to stop.
    private static TrialResult Try(Derivation work, StationSite whole, double tripS)
    {
        StationSite site = whole.InletAlone();
        StationSettings s = Copy(work.Settings);
        SensorRanges ranges = SensorRanges.Of(site);
        (s.PumpCount, s.DutyCount, s.SensorLow, s.SensorHigh, s.SuctionFloatMm) = (0, 0, ranges.Low, ranges.High, -1);
        (s.InletOpenMm, s.InletShutMm, s.InletStartsPerHour) = (1_000_000, 1_000_001, 100_000);
        var station = new SimulatedStation(site, s);
        Plant plant = station.Plant;
        plant.HoldLevels();
        (double flowingM, double lowestM, double highestM) = (plant.HeadM, plant.HeadM, plant.HeadM);
        double moveS = s.InletMoveMs / 1000.0;
        double wholeS = 1.5 * moveS + s.InletStrokeMs / 1000.0 + 4 * tripS;

        // A whole closing, a turn-round while it opens, a whole opening, and a turn-round while it closes.
        double halfShutS = 0.6 * moveS + s.InletStrokeMs / 2000.0;
        (bool, double)[] story = [(true, 2), (false, wholeS), (true, 0.5 * moveS), (false, wholeS + tripS), (true, wholeS), (false, halfShutS), (true, wholeS)];
        foreach ((bool open, double forS) in story)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            station.Controller.Command(open ? CommandKind.Auto : CommandKind.Stop, -1, 0);
            for (double endS = plant.TimeS + forS; plant.TimeS < endS;)
            {
                station.Step();
                (lowestM, highestM) = (Math.Min(lowestM, plant.HeadM), Math.Max(highestM, plant.HeadM));
            }
        }

        return new TrialResult(flowingM - lowestM, highestM - site.System.Tank(site.Main.From).SurfaceM, PipeLimits.Breach(plant, pumped: false) is null, true);
    }
}
