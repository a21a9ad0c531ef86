using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Systems;

namespace PumpController.Server.Commissioning;

/// <summary>The main's friction, from the head that steady flows need above the head at rest.</summary>
internal static class MainFit
{
    /// <summary>
    /// The main with its loss at a flow multiplied: by its roughness, or else by its fittings, or where even a smooth bare pipe loses more, by its
    /// bore.
    /// </summary>
    public static Main Losing(Main main, double factor, double flowM3PerS, Water water)
    {
        if (main.HazenWilliams is { } c)
        {
            return main with { HazenWilliams = Math.Clamp(c / Math.Pow(factor, 1 / 1.852), 20, 200) };
        }

        flowM3PerS = Math.Max(flowM3PerS, 0.05 * main.AreaM2);
        double wantedM = factor * main.HeadLossM(flowM3PerS, water);
        double Over(Main other) => other.HeadLossM(flowM3PerS, water) / wantedM;
        Main smooth = main with { RoughnessM = 0 };
        Main roughest = main with { RoughnessM = Math.Min(0.04, 0.05 * main.BoreM) };
        if (Over(smooth) <= 1 && Over(roughest) >= 1)
        {
            return main with { RoughnessM = Roots.Between(roughnessM => Over(main with { RoughnessM = roughnessM }) - 1, 0, roughest.RoughnessM, "roughness") };
        }

        Main nearest = Over(smooth) > 1 ? smooth : roughest;
        double fittings = (1 + main.FittingsFraction) / Over(nearest) - 1;
        nearest = nearest with { FittingsFraction = Math.Clamp(fittings, 0, 10) };
        return fittings is >= 0 and <= 10 ? nearest : nearest with
        {
            StatedWaveSpeedMPerS = main.WaveSpeedMPerS,
            BoreM = Roots.Between(boreM => Over(nearest with { BoreM = boreM }) - 1, main.BoreM / 2, 4 * main.BoreM, "bore"),
        };
    }

    /// <summary>Each point that has a flow, with how far its head stood above the head at rest.</summary>
    public static IEnumerable<(SteadyPoint Point, double RiseM)> Rises(IReadOnlyList<SteadyPoint> points)
    {
        SteadyPoint? rest = null;
        foreach (SteadyPoint point in points.Where(point => point.MainHeadM is not null))
        {
            rest = point.Pumps.Count == 0 ? point : rest;
            if (point is { Pumps.Count: > 0, FlowM3PerS: > 0 } && rest is not null)
            {
                yield return (point with { MainHeadErrorM = double.Hypot(point.MainHeadErrorM, rest.MainHeadErrorM) },
                    point.MainHeadM!.Value - rest.MainHeadM!.Value - (point.FarLevelM - rest.FarLevelM).GetValueOrDefault());
            }
        }
    }

    public static (StationSite Site, double? Error) Friction(StationSite site, IReadOnlyList<SteadyPoint> points)
    {
        // The head of a closed zone is held whatever its friction.
        (SteadyPoint Point, double RiseM)[] rises = [.. Rises(points)];
        if (rises.Length == 0 || site.Zone is not null || site.Hydraulics!.DutyFlowM3PerS <= 0)
        {
            return (site, null);
        }

        double mostM3PerS = rises.Max(rise => rise.Point.FlowM3PerS!.Value);
        StationSite Scaled(double logFactor) => site.With(site.Hydraulics.Path.Aggregate(site.System,
            (system, main) => system.With(Losing(main, Math.Exp(Math.Clamp(logFactor, -3, 3.5)), mostM3PerS, system.Water))));

        // The shape of the system curve is known less well than any point of it, so the flows near full duty count most.
        double ErrorM(SteadyPoint point, double riseM) =>
            point.MainHeadErrorM + (point.FarLevelM is null ? 0.05 : 0.003) + Math.Abs(riseM) * (0.002 + 0.04 * (1 - point.FlowM3PerS!.Value / mostM3PerS));
        Fit fit = LeastSquares.Solve(
            at =>
            {
                PumpingHydraulics hydraulics = Scaled(at[0]).Hydraulics!;
                return rises.Select(rise => (hydraulics.SystemHeadM(rise.Point.FlowM3PerS!.Value) - hydraulics.StaticHeadM - rise.RiseM)
                    / ErrorM(rise.Point, rise.RiseM));
            },
            [0], [3]);

        // Every point shares the one head at rest, so its error does not average out.
        (SteadyPoint top, double topM) = rises.MaxBy(rise => rise.Point.FlowM3PerS);
        return (Scaled(fit.Values[0]), double.Hypot(double.Hypot(fit.Errors[0], Estimator.PressureError), top.MainHeadErrorM / Math.Max(0.01, topM)));
    }
}
