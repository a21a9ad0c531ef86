using PumpController.Design.Numerics;
using PumpController.Design.Systems;

namespace PumpController.Design.Pumps;

/// <summary>Some of a booster's pumps, at the one speed at which they meet a demand.</summary>
/// <param name="Pumps">The pumps, counted from 0.</param>
/// <param name="Speed">As a fraction of rated speed.</param>
/// <param name="HeadM">The head at the header, above datum. It is below the set point if the pumps fall short.</param>
/// <param name="FlowsM3PerS">The flow of each.</param>
/// <param name="PowerW">The shaft power of all.</param>
public sealed record BoosterPoint(
    IReadOnlyList<int> Pumps, double Speed, double HeadM, IReadOnlyList<double> FlowsM3PerS, double PowerW);

/// <summary>How the drives of a station that holds a closed zone's pressure meet each demand.</summary>
public sealed class BoosterDuty(WaterSystem system, Station station)
{
    private const double SlowestSpeed = 0.05;

    // A pump is asked for no more than this share of what it gives at full speed, so that it can still regulate.
    private const double FullShare = 0.93;

    // Pumps in parallel differ a little, so each is given this many times its minimum flow.
    private const double SharedOverMinimum = 2.25;

    private readonly HeldPressure _held =
        station.Holds ?? throw new DesignException($"station '{station.Name}' holds no pressure");

    /// <summary>The head at the pumps' inlets, above datum.</summary>
    public double SuctionHeadM(double flowM3PerS)
    {
        Tank source = system.Tank(station.SuctionTank);
        double surfaceM = source.Aquifer?.SurfaceM(flowM3PerS) ?? source.SurfaceM;
        return surfaceM - (station.Suction?.HeadLossM(flowM3PerS, system.Water) ?? 0);
    }

    /// <summary>What the pumps must add at a demand.</summary>
    public double LiftM(double flowM3PerS) => _held.HeadAt(flowM3PerS) - SuctionHeadM(flowM3PerS);

    /// <summary>What one pump passes against a lift, with its riser and valve.</summary>
    public double FlowM3PerS(int pump, double liftM, double speed = 1)
    {
        LikePumps group = station.GroupOf(pump);
        PumpCurve curve = group.Pumps.Curve;
        double ShortM(double flow) =>
            liftM - curve.HeadM(flow, speed) + (group.Riser?.HeadLossM(flow, system.Water) ?? 0)
            + (group.Valve is { } valve ? Pipes.Fittings.HeadLossM(valve.LossOpen, flow, valve.BoreM) : 0);
        return ShortM(0) >= 0 ? 0 : Roots.WhereRising(ShortM, 0, curve.MaxFlowM3PerS, "a pump's flow");
    }

    /// <summary>The largest demand at which those pumps hold the set point, inside their curves.</summary>
    public double CapacityM3PerS(IReadOnlyList<int> pumps)
    {
        double BeyondM3PerS(double flow) => flow - pumps.Sum(pump =>
            Math.Min(FlowM3PerS(pump, LiftM(flow)), station.GroupOf(pump).Pumps.Curve.MaxFlowM3PerS));
        return BeyondM3PerS(0) >= 0 ? 0 : Roots.WhereRising(BeyondM3PerS, 0, -BeyondM3PerS(0), "the pumps' capacity");
    }

    /// <summary>A pump's minimum flow, at the speed at which it passes that against the set point.</summary>
    public double MinFlowM3PerS(int pump)
    {
        PumpSet set = station.GroupOf(pump).Pumps;
        double speed = Math.Sqrt(Math.Max(0, LiftM(set.MinFlowM3PerS)) / set.Curve.HeadM(set.MinFlowM3PerS));
        return set.MinFlowM3PerS * Math.Clamp(speed, 0.3, 1);
    }

    /// <summary>How those pumps meet a demand, at no more than a fraction of rated speed.</summary>
    public BoosterPoint Run(IReadOnlyList<int> pumps, double flowM3PerS, double topSpeed = 1)
    {
        double liftM = LiftM(flowM3PerS);
        double TotalM3PerS(double lift, double speed) => pumps.Sum(pump => FlowM3PerS(pump, lift, speed));
        double shutoffM = pumps.Max(pump => station.GroupOf(pump).Pumps.Curve.ShutoffHeadM);
        double speed = Math.Clamp(Math.Sqrt(Math.Max(0, liftM) / shutoffM), Math.Min(SlowestSpeed, topSpeed), topSpeed);
        if (flowM3PerS > 0 && TotalM3PerS(liftM, speed) < flowM3PerS && TotalM3PerS(liftM, topSpeed) > flowM3PerS)
        {
            speed = Roots.Between(trial => TotalM3PerS(liftM, trial) - flowM3PerS, speed, topSpeed, "the pumps' speed");
        }
        else
        {
            // The pumps are at the end of their range of speed, so the head is theirs to set.
            speed = flowM3PerS > 0 && TotalM3PerS(liftM, speed) < flowM3PerS ? topSpeed : speed;
            double mostM = speed * speed * shutoffM;
            liftM = flowM3PerS > 0
                ? mostM - Roots.WhereRising(fall => TotalM3PerS(mostM - fall, speed), flowM3PerS, mostM,
                    "the pumps' head")
                : mostM;
        }

        // On a curve that droops, the flow jumps as the check valve opens. The demand is shared out all the same.
        double[] flows = [.. pumps.Select(pump => FlowM3PerS(pump, liftM, speed) + 1e-12)];
        flows = [.. flows.Select(flow => flow * Math.Max(0, flowM3PerS) / flows.Sum())];
        double powerW = pumps.Zip(flows, (pump, flow) => station.GroupOf(pump).Pumps.Curve.PowerW(flow, speed)).Sum();
        return new BoosterPoint(pumps, speed, SuctionHeadM(flowM3PerS) + liftM, flows, powerW);
    }

    /// <summary>The first so many duty pumps.</summary>
    public int[] Stage(int count) => [.. station.DutyPumps.Take(count)];

    /// <summary>The station's jockey, if it has one.</summary>
    public int? Jockey =>
        station.StartOrder.Where(pump => station.GroupOf(pump).IsJockey).Cast<int?>().FirstOrDefault();

    /// <summary>The demand from which one more than so many pumps take less power, or are needed.</summary>
    public double StageUpM3PerS(int count)
    {
        const int Steps = 40;
        (int[] fewer, int[] more) = (Stage(count), Stage(count + 1));
        double fullM3PerS = FullShare * CapacityM3PerS(fewer);
        double leastM3PerS = Math.Min(fullM3PerS, SharedOverMinimum * more.Sum(MinFlowM3PerS));
        return Enumerable.Range(0, Steps).Select(step => double.Lerp(leastM3PerS, fullM3PerS, (double)step / Steps))
            .FirstOrDefault(flow => Run(more, flow).PowerW < Run(fewer, flow).PowerW, fullM3PerS);
    }

    /// <summary>How the controller meets a demand: with the jockey, or with the stage that takes least power.</summary>
    public BoosterPoint Choose(double flowM3PerS)
    {
        if (Jockey is { } jockey && (flowM3PerS < FullShare * CapacityM3PerS([jockey]) || Sags(jockey, flowM3PerS)))
        {
            return Run([jockey], flowM3PerS);
        }

        int count = 1;
        while (count < station.Pumps.Duty && flowM3PerS > StageUpM3PerS(count))
        {
            count++;
        }

        return Run(Stage(count), flowM3PerS);
    }

    /// <summary>How far below its set point the head may stay while the jockey does what it can.</summary>
    public double SagM => 2.5 * _held.WakeM;

    // The demand is too small for a duty pump, and the jockey at full speed keeps the head near enough.
    private bool Sags(int jockey, double flowM3PerS) => flowM3PerS < 1.25 * MinFlowM3PerS(Stage(1)[0])
        && flowM3PerS < FlowM3PerS(jockey, LiftM(flowM3PerS) - SagM);
}
