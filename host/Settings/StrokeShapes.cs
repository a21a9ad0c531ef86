using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Works out the valve travel or pump speed that gives each twentieth of a flow.</summary>
internal static class StrokeShapes
{
    private const int Steps = Limits.StrokePoints - 1;

    public static int[] ForPumps(StationSite site, Shaping shaping)
    {
        // A drive's stroke must begin below the lowest head that the main can stand at, or the flow would begin with a jump.
        PumpingHydraulics lowest = site.AtLevels(site.Tank.DepthM, 0).Hydraulics!;
        return [.. Enumerable.Range(1, site.Station!.Pumps.Duty).SelectMany(stage => Table(step => shaping switch
        {
            Shaping.Valve => step == 0 ? 0 : Travel(site, stage, step),
            Shaping.Speed => Math.Max(site.Station.Pumps.MinSpeed,
                step == 0 ? 0.99 * Speed(site, lowest, stage, 0) : Speed(site, site.Hydraulics!, stage, step)),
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

    private static double Travel(StationSite site, int stage, int step)
    {
        (double flow, double neededM) = Duty(site, site.Hydraulics!, stage, step);
        return TravelToLose(site.Station!.Valve!, site.Station.Pumps.Curve.HeadM(flow) - neededM, flow);
    }

    private static double Speed(StationSite site, PumpingHydraulics hydraulics, int stage, int step)
    {
        (double flow, double neededM) = Duty(site, hydraulics, stage, step);
        double Excess(double speed) => site.Station!.Pumps.Curve.HeadM(flow, speed) - neededM - OpenLossM(site.Station, flow);
        return Excess(1) <= 0 ? 1 : Excess(0.3) >= 0 ? 0.3 : Roots.Between(Excess, 0.3, 1, "pump speed");
    }

    private static double TravelToLose(Valve valve, double headM, double flowM3PerS) =>
        ValveCharacteristic.Travel(valve, headM / Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(valve.BoreM)));

    private static double OpenLossM(Station station, double flowM3PerS) =>
        station.Valve is { } valve ? valve.LossOpen * Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(valve.BoreM)) : 0;

    // One pump's flow at a step of its stroke, and the head that it must make, its valve apart, beside the others fully open.
    private static (double FlowM3PerS, double NeededM) Duty(StationSite site, PumpingHydraulics hydraulics, int stage, int step)
    {
        Station station = site.Station!;
        double own = hydraulics.StageFlowsM3PerS[stage - 1] / stage * step / Steps;
        double NeededM(double each, double others)
        {
            double total = own + (stage - 1) * others;
            double riserM = station.Riser?.HeadLossM(each, site.System.Water) ?? 0;
            return hydraulics.SystemHeadM(total) - hydraulics.SurfaceM(total) + hydraulics.SuctionLossM(total) + riserM;
        }

        double Excess(double others) => station.Pumps.Curve.HeadM(others) - NeededM(others, others) - OpenLossM(station, others);
        double from = 0.9 * hydraulics.StageFlowsM3PerS[stage - 1] / stage;
        double to = 4 * Math.Max(hydraulics.StageFlowsM3PerS[0], station.Pumps.Curve.MaxFlowM3PerS);
        double othersEach = stage == 1 ? 0 : Excess(from) <= 0 ? from : Roots.Between(Excess, from, to, "pump flow");
        return (own, NeededM(own, othersEach));
    }
}
