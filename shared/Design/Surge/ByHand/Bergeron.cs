using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Systems;
using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>The air in a vessel before an event.</summary>
/// <param name="WaterHeightM">The water in the vessel above its connection.</param>
public sealed record AirCushion(double AirM3, double WaterHeightM, Nozzle Nozzle, double Exponent = 1.4)
{
    /// <summary>How far the air's head starts above what balances the main. Zero in a vessel that has settled.</summary>
    public double ExcessHeadM { get; init; }
}

/// <summary>One return time of a diagram. Heads are absolute.</summary>
/// <param name="VesselHeadM">The head at the vessel's connection.</param>
/// <param name="NodeHeadM">The head beyond the friction, which the diagram lumps beside the vessel.</param>
public readonly record struct VesselStep(double TimeS, double FlowM3PerS, double AirM3, double VesselHeadM, double NodeHeadM);

/// <summary>The steps of a diagram with a vessel, and their extremes.</summary>
public sealed record VesselDiagram(double StaticAbsoluteM, IReadOnlyList<VesselStep> Steps)
{
    /// <summary>The highest head at the vessel, absolute.</summary>
    public double MaxHeadM => Steps.Max(step => step.VesselHeadM);

    /// <summary>The most that the node rises above the static head.</summary>
    public double NodeRiseM => Steps.Max(step => step.NodeHeadM) - StaticAbsoluteM;

    /// <summary>The most that the node falls below it.</summary>
    public double NodeDropM => StaticAbsoluteM - Steps.Min(step => step.NodeHeadM);

    /// <summary>The most that the vessel's connection falls below it.</summary>
    public double VesselDropM => StaticAbsoluteM - Steps.Min(step => step.VesselHeadM);

    /// <summary>The largest air volume, which the shell must exceed.</summary>
    public double MaxAirM3 => Steps.Max(step => step.AirM3);

    /// <summary>The smallest air volume.</summary>
    public double MinAirM3 => Steps.Min(step => step.AirM3);
}

/// <summary>
/// Bergeron's diagram for one uniform main, solved in steps of the return time. Friction is lumped at the upstream end, and nothing is known
/// of the heads along the main or of column separation; the method of characteristics gives those.
/// </summary>
/// <param name="StaticHeadM">The static head at the vessel, or at the valve of a gravity main.</param>
/// <remarks>Zerara and Mazouzi (1983), ch. IV.</remarks>
public sealed record Bergeron(Reach Pipe, double WaveSpeedMPerS, double StaticHeadM, double AtmosphericHeadM = 10, double GravityMPerS2 = Physics.GravityMPerS2)
{
    private const int MostSteps = 4000;

    // Far beyond any main, so that the flow sought lies within it.
    private const double FastestMPerS = 50;

    private double ReturnS => Joukowsky.ReturnTimeS(Pipe.LengthM, WaveSpeedMPerS);

    private double Impedance => Joukowsky.ImpedanceSPerM2(WaveSpeedMPerS, Pipe.BoreM, GravityMPerS2);

    private double StaticAbsoluteM => Positive(StaticHeadM + AtmosphericHeadM, "the absolute static head");

    /// <summary>The pump stops and its check valve shuts at once. Runs until the flow has turned back and forward again.</summary>
    /// <example>23 l/s in 1,539 m of 200 mm under 28 m, with 1 m³ of air and a 50 mm nozzle, drops 8.6 m, and the air grows to 1.23 m³.</example>
    public VesselDiagram Trip(double flowM3PerS, AirCushion vessel)
    {
        List<VesselStep> steps = [];
        bool reversed = false;
        foreach (VesselStep step in March(vessel, Positive(flowM3PerS), 0, _ => 0))
        {
            steps.Add(step);
            reversed |= step.FlowM3PerS < 0;

            // A heavily damped main creeps to rest and never turns.
            if (reversed && step.FlowM3PerS > 0 || steps.Count > 2 && Math.Abs(step.FlowM3PerS) + Math.Abs(steps[^2].FlowM3PerS) < 1e-6 * flowM3PerS)
            {
                return new(StaticAbsoluteM, steps);
            }
        }

        throw new DesignException("the vessel is so large for this main that the diagram does not finish");
    }

    /// <summary>The pump starts at once against an open valve, with the main at rest.</summary>
    /// <param name="pumpCurve">Head against flow, falling; continued in straight lines beyond its ends.</param>
    /// <param name="connectionHeightM">
    /// The vessel's connection above the suction level, from which the static head is then measured. The results are at the connection.
    /// </param>
    /// <example>Bouira's booster RA peaks at 114.4 m absolute, 27 m above static, and its air shrinks from 3 to 2.46 m³.</example>
    public VesselDiagram Start(Polyline pumpCurve, AirCushion vessel, int steps, double connectionHeightM = 0)
    {
        That(pumpCurve.Y.Count > 1 && pumpCurve.Y.Zip(pumpCurve.Y.Skip(1)).All(pair => pair.First > pair.Second), "a pump's head must fall as its flow rises");
        var flowAtHead = new Polyline(pumpCurve.Y.Zip(pumpCurve.X).Reverse());
        return new(StaticAbsoluteM - connectionHeightM,
            [.. March(vessel, 0, Finite(connectionHeightM), headM => Math.Max(0, flowAtHead.Extended(headM - AtmosphericHeadM, out _)))
            .Take((int)InRange(steps, 1, MostSteps))]);
    }

    /// <summary>The flow through a valve that would pass a given flow if the main lost nothing: Q₀·√(H₀/(H₀ + ΔH)).</summary>
    /// <example>53 l/s under 9.5 m, in a main that loses 4.94 m at that flow, becomes 43 l/s.</example>
    public static double OpenValveFlowM3PerS(Reach pipe, double flowM3PerS, double staticHeadM) =>
        Positive(flowM3PerS) * Math.Sqrt(Positive(staticHeadM) / pipe.HeadNeededM(flowM3PerS, staticHeadM));

    /// <summary>The rise above the static head after each return time, while the area of a gravity main's end valve falls evenly to nothing.</summary>
    /// <param name="flowM3PerS">
    /// What the open valve passes under the whole static head. With friction the main starts from less: see <see cref="OpenValveFlowM3PerS"/>.
    /// </param>
    /// <example>53 l/s in 2,030 m of 300 mm under 9.5 m, closed in four return times without friction, rises 19.4 m.</example>
    public IReadOnlyList<double> Closure(double flowM3PerS, int returnTimes, bool withFriction = true)
    {
        double resistance = withFriction ? Pipe.ResistanceS2PerM5(flowM3PerS) : 0;
        double valveFlow = withFriction ? OpenValveFlowM3PerS(Pipe, flowM3PerS, StaticHeadM) : Positive(flowM3PerS);
        double riseM = -resistance * valveFlow * valveFlow;
        double[] rises = new double[(int)InRange(returnTimes, 1, MostSteps)];
        for (int step = 0; step < returnTimes; step++)
        {
            // The wave leaves the valve, meets the intake's loss curve, and comes back to the valve's next parabola.
            double leaving = Impedance * valveFlow - riseM;
            double intakeFlow = 2 * leaving / (Impedance + Math.Sqrt(Impedance * Impedance + 4 * resistance * Math.Abs(leaving)));
            double arriving = Impedance * intakeFlow - resistance * intakeFlow * Math.Abs(intakeFlow);
            double opening = Math.Pow(flowM3PerS * (1 - (step + 1.0) / returnTimes), 2) / Positive(StaticHeadM);
            double half = opening * Impedance / 2;
            valveFlow = Math.Sqrt(half * half + opening * Math.Max(0, StaticHeadM + arriving)) - half;
            rises[step] = riseM = arriving - Impedance * valveFlow;
        }

        return rises;
    }

    private IEnumerable<VesselStep> March(AirCushion vessel, double firstFlow, double connectionM, Func<double, double> pumpFlow)
    {
        double firstGasM = Positive(StaticAbsoluteM + Pipe.HeadLossM(firstFlow) - connectionM - Finite(vessel.WaterHeightM) + Finite(vessel.ExcessHeadM),
            "the air's absolute head");
        double exponent = InRange(vessel.Exponent, 1, 1.5, "the polytropic exponent");

        // The diagram takes the first step's outflow as the mean of the running flow and the new one.
        (double farFlow, double outflow, double airM3) = (firstFlow, firstFlow, Positive(vessel.AirM3, "the air volume"));
        for (int step = 1; step <= MostSteps; step++)
        {
            (VesselStep Step, double Outflow, double Surplus) Try(double flow)
            {
                double nodeM = StaticAbsoluteM + Impedance * (flow - farFlow);
                double lineM = nodeM + Pipe.HeadLossM(flow);
                double next = flow - pumpFlow(lineM);
                double newAirM3 = Math.Max(1e-9 * vessel.AirM3, airM3 + ReturnS * (outflow + next) / 2);
                double throttleM = Math.Sign(next)
                    * Fittings.HeadLossM(next > 0 ? vessel.Nozzle.LossOut : vessel.Nozzle.LossIn, next, vessel.Nozzle.BoreM, GravityMPerS2);
                double vesselM = firstGasM * Math.Pow(vessel.AirM3 / newAirM3, exponent) + vessel.WaterHeightM + connectionM - throttleM;
                return (new(step * ReturnS, flow, newAirM3, lineM - connectionM, nodeM - connectionM), next, vesselM - lineM);
            }

            double mostM3PerS = FastestMPerS * Pipe.AreaM2;
            (VesselStep found, outflow, _) = Try(Roots.Between(flow => Try(flow).Surplus, -mostM3PerS, mostM3PerS, "flow that balances the vessel"));
            (farFlow, airM3) = (2 * found.FlowM3PerS - farFlow, found.AirM3);
            yield return found;
        }
    }
}
