using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The settings that follow from the pumps, their motors and their duty.</summary>
internal static class PumpRules
{
    /// <summary>The least flow that a station holds a pump at, over that pump's minimum flow.</summary>
    public const double FloorShare = 1.25;

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        (PumpSet pumps, PumpingHydraulics hydraulics, StationControl control) = (site.Station!.Pumps, site.Hydraulics!, site.Control);
        work.Set(ref s.PumpCount, pumps.Count, $"{pumps.Duty} duty and {pumps.Standby} standby.");
        work.Set(ref s.DutyCount, pumps.Duty, $"The main, the band and the NPSH are worked out for no more.");
        work.Set(ref s.ProveMs, 5000, $"Time for the transducer or the current to settle after the run-up.");
        work.Set(
            ref s.MinRunMs, Ms(control.MinRunS), $"From the file, or 2 min. Operators and protections override it.");
        work.Set(ref s.Rotation, control.Rotation, $"From the file, or each in turn.");
        work.Set(ref s.ChangeoverS, (int)control.ChangeoverS, $"From the file, or never.");
        work.Set(ref s.ExerciseAfterS, (int)control.ExerciseAfterS, $"From the file, or weekly.");
        work.Set(ref s.ExerciseMs, Ms(control.ExerciseS), $"From the file, or 1 min.");
        work.Set(ref s.StageFlowsMlPerS, [.. hydraulics.StageFlowsM3PerS.Select(MlPerS)],
            $"Where the pump and system curves meet, at the file's levels.");
        work.Set(ref s.MaxFlowMlPerS, MlPerS(FlowLimitM3PerS(site) ?? 0), $"From the file, or the borehole's yield.");
        PumpingHydraulics easiest = site.AtLevels(site.Tank.DepthM, 0).Hydraulics!;
        work.ForEachGroup((group, own) =>
        {
            DeriveMotor(work, group.Pumps, own);
            if (site.Zone is null)
            {
                DeriveFlowLimits(work, group, own, easiest.Groups[group.Index].DutyEachM3PerS);
            }
        });
        CurveRules.Derive(work);
    }

    private static double? FlowLimitM3PerS(StationSite site) =>
        site.Control.MaxFlowM3PerS ?? site.Tank.Aquifer?.YieldM3PerS;

    private static void DeriveMotor(Derivation work, PumpSet pumps, StationSettings s)
    {
        (PumpCurve curve, PumpingHydraulics hydraulics, StationControl control) =
            (pumps.Curve, work.Site.Hydraulics!, work.Site.Control);
        double liftM = Math.Max(0.5, hydraulics.StaticHeadM - hydraulics.SurfaceM(0));

        // With no flow a pump slows as 1/(1 + t/τ), where τ is its momentum over its torque at shut-off.
        double radiansPerS = pumps.SpeedRpm * Math.PI / 30;
        double tauS = pumps.InertiaKgM2 * radiansPerS * radiansPerS / curve.PowerW(0);
        double coastS = Math.Min(3000, 3 + 1.5 * tauS * (Math.Sqrt(Math.Max(1, curve.ShutoffHeadM / (0.2 * liftM))) - 1));

        work.Set(ref s.HasDrive, pumps.Starter == Starter.Variable, $"The starter is {pumps.Starter.ToString().ToLowerInvariant()}.");
        work.Set(ref s.RunUpMs, ScansMs(Math.Min(500, Math.Max(pumps.Starter == Starter.Direct ? 2 : 5, 0.7 * tauS))),
            $"Time to bring {pumps.InertiaKgM2:0.###} kg m² to speed. Set a soft starter's ramps to it.");
        work.Set(ref s.ProveRiseMm, Mm(0.7 * curve.ShutoffHeadM),
            $"70 % of the shut-off head of {curve.ShutoffHeadM:0.#} m. A pump that turns backwards makes about half.");
        double leastLiftM = hydraulics.StaticHeadM - work.Site.Tank.TopM;
        if (work.Site.IsWetWell && !hydraulics.CanThrottle && 0.8 * leastLiftM < 0.7 * curve.ShutoffHeadM)
        {
            work.Set(ref s.ProveRiseMm, Mm(Math.Max(0.8 * leastLiftM, 0.3 * curve.ShutoffHeadM)),
                $"Below the least lift: the pump starts on an open main, and must prove itself with no other instrument.");
        }

        work.Set(ref s.MinFlowMlPerS, MlPerS(pumps.MinFlowM3PerS), $"The maker's limit, or 30 % of the best-efficiency flow.");
        work.Set(ref s.MinFlowMs, Ms(pumps.MinFlowTimeS), $"The equipment's limit.");
        double churning = SensorRanges.CurrentShare(curve.PowerW(0) / SensorRanges.MotorPowerW(pumps));
        work.Set(ref s.DryCurrentPermille, Math.Min(1000, (int)(500 * (SensorRanges.CurrentShare(0) + churning))),
            $"Midway between an idle motor and the {churning:0 %} of rated current drawn at shut-off.");
        work.Set(ref s.StartsPerHour, Math.Min(pumps.StartsPerHour, Limits.MaxStartsPerHour),
            $"The equipment's limit, up to {Limits.MaxStartsPerHour}.");
        work.Set(ref s.CoastMs, Ms(coastS), $"By then a pump with a sound check valve holds under a fifth of the lift.");
        work.Set(ref s.MinRestMs, Ms(Math.Max(control.MinRestS ?? 60, coastS + 8 * tauS)),
            $"From the file, or 1 min, and never less than the pump takes to run down.");
    }

    /// <param name="easiestEach">Its flow at full duty with the least lift.</param>
    private static void DeriveFlowLimits(Derivation work, GroupDuty group, StationSettings s, double easiestEach)
    {
        (PumpSet pumps, PumpCurve curve, double dutyEach) = (group.Pumps, group.Curve, group.DutyEachM3PerS);
        double motorW = SensorRanges.MotorPowerW(pumps);
        double most = 1.05 * easiestEach;

        // It runs furthest out on its curve with one pump fewer beside it.
        int fewer = group.Fullest.Count - 1;
        PumpRun freer = group.Among(Math.Max(1, fewer));
        bool KeepsNpsh(double each) =>
            fewer == 0 || group.NpshMarginM(each, each * freer.TotalM3PerS / freer.OwnM3PerS) > pumps.NpshMarginM + 0.6;
        while (most < curve.MaxFlowM3PerS && curve.PowerW(most) < motorW && KeepsNpsh(most))
        {
            most += 0.005 * (dutyEach > 0 ? dutyEach : curve.BestFlowM3PerS);
        }

        work.Set(ref s.MaxPumpFlowMlPerS, MlPerS(Math.Max(most, 1.5 * pumps.MinFlowM3PerS)),
            $"The least of the curve's end, the motor's power and the NPSH, but above the full-duty flow.");
        if (group.Group.IsJockey)
        {
            return;
        }

        (double? limit, double alone) = (FlowLimitM3PerS(work.Site), group.AloneM3PerS);
        if (dutyEach < FloorShare * pumps.MinFlowM3PerS)
        {
            work.Check(Verdict.Fail, "Minimum flow",
                $"At full duty each pump passes {dutyEach * 1000:0.#} l/s, too near its minimum of {pumps.MinFlowM3PerS * 1000:0.#} l/s.",
                "Choose pumps with more head, or run fewer.");
        }

        if (limit < FloorShare * pumps.MinFlowM3PerS)
        {
            work.Check(Verdict.Fail, "Flow limit",
                $"The station may pass {limit * 1000:0.#} l/s, and a pump cannot be held below {FloorShare * pumps.MinFlowM3PerS * 1000:0.#} l/s.",
                "Choose smaller pumps, or raise the limit.");
        }

        if (dutyEach > curve.MaxFlowM3PerS || curve.PowerW(dutyEach) > motorW)
        {
            work.Check(Verdict.Fail, "Pump range",
                $"At full duty each pump passes {dutyEach * 1000:0.#} l/s and draws {curve.PowerW(dutyEach) / 1000:0.#} kW: beyond its curve or its motor.",
                "Trim the impellers, or fit larger motors.");
        }
        else if (!group.Group.CanEaseFlow && (alone > most || alone > 1.02 * limit))
        {
            work.Check(Verdict.Warn, "Pump range",
                $"One pump alone passes {alone * 1000:0.#} l/s, above the limit of {Math.Min(most, limit ?? most) * 1000:0.#} l/s, and nothing can throttle it.",
                "Fit a motorised valve or a drive.");
        }
    }
}
