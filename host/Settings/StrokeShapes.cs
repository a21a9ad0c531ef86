using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Works out the valve travel or pump speed that gives each twentieth of a flow.</summary>
internal static class StrokeShapes
{
    private const int Steps = Limits.StrokePoints - 1;

    public static int[] ForPumps(StationSite site, GroupDuty group, Shaping shaping)
    {
        // A drive's stroke must begin below the lowest head that the main can stand at, or the flow would begin with a jump.
        (PumpingHydraulics usual, PumpingHydraulics lowest) =
            (site.Hydraulics!, site.AtLevels(site.Tank.DepthM, 0).Hydraulics!);
        return [.. Enumerable.Range(1, site.Station!.Pumps.Duty).SelectMany(stage => Table(step => shaping switch
        {
            Shaping.Valve => step == 0 ? 0 : Travel(group, Duty(site, usual, group.Index, stage, step)),
            Shaping.Speed => Math.Max(group.Pumps.MinSpeed,
                (step == 0 ? 0.99 : 1) * Speed(group,
                    Duty(site, step == 0 ? lowest : usual, group.Index, stage, step))),
            _ => 1,
        }))];
    }

    public static int[] ForInlet(WaterSystem system, Main main, double flowM3PerS)
    {
        double dropM = system.Tank(main.From).SurfaceM - system.Tank(main.To).SurfaceM;
        double TravelFor(double flow) => TravelToLose(main.Valve!, dropM - main.HeadLossM(flow, system.Water), flow);
        return Table(step => step == 0 ? 0 : TravelFor(flowM3PerS * step / Steps));
    }

    /// <summary>The pulse for a stroke: as short as the actuator allows, unless that would take more than a twelfth of its hourly starts.</summary>
    public static int PulseMs(Valve valve, int[] shape) =>
        Derivation.ScansMs(Math.Max(valve.MinPulseS, valve.DeadTimeS + Math.Max(0.05, ThrottlingS(valve, shape) / (valve.StartsPerHour / 12.0))));

    /// <summary>The most pulses that a stroke of that time can take.</summary>
    public static int Pulses(Valve valve, int[] shape, int pulseMs, int restMs, int strokeMs)
    {
        double byTime = (double)strokeMs / (pulseMs + restMs);
        double byTravel = ThrottlingS(valve, shape) / (pulseMs / 1000.0 - valve.DeadTimeS) + byTime / Steps;
        return Math.Clamp((int)Math.Min(byTime, byTravel) + 5, 1, Math.Max(1, valve.StartsPerHour / 3));
    }

    private static double ThrottlingS(Valve valve, int[] shape) =>
        valve.StrokeS * shape.Where((_, i) => i % Limits.StrokePoints == Steps - 1).Max() / Limits.FullTravel;

    private static int[] Table(Func<int, double> share)
    {
        int[] table = new int[Limits.StrokePoints];
        for (int step = 0; step <= Steps; step++)
        {
            // Each entry lies above the last, and leaves room for those to come.
            (int least, int most) = (step == 0 ? 0 : table[step - 1] + 1, Limits.FullTravel - Steps + step);
            table[step] = step == Steps ? Limits.FullTravel : Math.Clamp((int)Math.Round(share(step) * Limits.FullTravel), least, most);
        }

        return table;
    }

    private static double Travel(GroupDuty group, (double FlowM3PerS, double NeededM) at) =>
        TravelToLose(group.Group.Valve!, group.Curve.HeadM(at.FlowM3PerS) - at.NeededM, at.FlowM3PerS);

    private static double Speed(GroupDuty group, (double FlowM3PerS, double NeededM) at)
    {
        double Excess(double speed) =>
            group.Curve.HeadM(at.FlowM3PerS, speed) - at.NeededM - OpenLossM(group.Group, at.FlowM3PerS);
        return Excess(1) <= 0 ? 1 : Excess(0.3) >= 0 ? 0.3 : Roots.Between(Excess, 0.3, 1, "pump speed");
    }

    private static double TravelToLose(Valve valve, double headM, double flowM3PerS) =>
        ValveCharacteristic.Travel(valve, headM / Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(valve.BoreM)));

    private static double OpenLossM(LikePumps group, double flowM3PerS) =>
        group.Valve is { } valve
            ? valve.LossOpen * Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(valve.BoreM))
            : 0;

    // One pump's flow at a step of its stroke, and the head that it must make, its valve apart, beside the others fully open.
    private static (double FlowM3PerS, double NeededM) Duty(
        StationSite site, PumpingHydraulics hydraulics, int index, int stage, int step)
    {
        GroupDuty group = hydraulics.Groups[index];
        PumpRun run = group.Among(stage);
        double own = Math.Max(run.OwnM3PerS, 1e-3 * group.Curve.BestFlowM3PerS) * step / Steps;
        double RiserM(LikePumps pumps, double flow) => pumps.Riser?.HeadLossM(flow, site.System.Water) ?? 0;
        double RiseM(double total) =>
            hydraulics.SystemHeadM(total) - hydraulics.SurfaceM(total) + hydraulics.SuctionLossM(total);

        // Only the part of a curve beyond its peak is a duty point.
        double FlowAt(LikePumps pumps, double riseM)
        {
            PumpCurve curve = pumps.Pumps.Curve;
            double peak = curve.Head.X.MaxBy(flow => curve.HeadM(flow));
            double Lack(double flow) => riseM + RiserM(pumps, flow) + OpenLossM(pumps, flow) - curve.HeadM(flow);
            return Lack(peak) >= 0 ? peak
                : Lack(curve.MaxFlowM3PerS) >= 0 ? Roots.Between(Lack, peak, curve.MaxFlowM3PerS, "pump flow")
                : Roots.WhereRising(Lack, 0, curve.MaxFlowM3PerS, "pump flow");
        }

        double Excess(double others) =>
            run.Beside.Sum(pump => FlowAt(site.Station!.GroupOf(pump), RiseM(own + others))) - others;
        double most = Excess(0);
        double othersM3PerS = most <= 0 ? 0 : Excess(most) >= 0 ? most : Roots.Between(Excess, 0, most, "pump flow");
        return (own, RiseM(own + othersM3PerS) + RiserM(group.Group, own));
    }
}
