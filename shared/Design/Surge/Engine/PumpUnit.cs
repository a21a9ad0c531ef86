namespace PumpController.Design.Surge.Engine;

/// <summary>One pump with its motor, check valve, pipework and delivery valve.</summary>
/// <param name="rundownS">See <see cref="FourQuadrantPump.RundownS"/>.</param>
internal sealed class PumpUnit(Node from, Node to, FourQuadrantPump pump, double rundownS) : Link(from, to)
{
    // Torques are fractions of that at best efficiency.
    private const double BearingTorque = 0.01;
    private const double MotorTorque = 1.8;
    private const double LeastSpareTorque = 0.3;
    private const double QuickestStartS = 1;

    private double _lastFlowM3PerS;
    private double _damping;
    private double _triedDropM;

    public FourQuadrantPump Pump { get; } = pump;

    public double Speed { get; set; }

    /// <summary>The speed that the motor drives towards, or null without power.</summary>
    public double? DriveSpeed { get; set; }

    /// <summary>Whether the speed is imposed, whatever the torque and inertia.</summary>
    public bool IsSpeedImposed { get; set; }

    public bool HasCheckValve { get; set; } = true;

    public required CheckValve CheckValve { get; init; }

    public double HeadFactor { get; set; } = 1;

    public double ValveResistance { get; set; }

    public LossLaw Riser { get; init; }

    /// <summary>The inertance of the water in the riser.</summary>
    public double Inertance { get; init; }

    /// <summary>The suction pipe that it shares, if it is in a station.</summary>
    public Intake? Intake { get; init; }

    /// <summary>The torque that the water takes. A pump that makes little head takes little.</summary>
    public double Torque => Speed == 0 && FlowM3PerS == 0 ? 0 : Pump.Torque(FlowM3PerS, Speed) * Math.Min(1, 0.1 + 1.2 * Effect(FlowM3PerS));

    /// <summary>The head that it makes at zero flow.</summary>
    public double ShutoffM => Speed == 0 ? 0 : Effect(0) * Pump.HeadM(0, Speed, out _);

    /// <summary>The longest that its motor takes from rest to full speed.</summary>
    public double RunUpS => Math.Max(QuickestStartS, rundownS / LeastSpareTorque);

    /// <summary>See <see cref="FourQuadrantPump.RundownS"/>.</summary>
    public double RundownS => rundownS;

    public override bool HasSlammed => HasCheckValve && CheckValve.SlamM3PerS > 0;

    private bool CanRunBack => !HasCheckValve || CheckValve.IsOpen;

    public override void Prepare(double stepS)
    {
        _lastFlowM3PerS = FlowM3PerS;
        _triedDropM = double.NaN;
        CheckValve.Move(FlowM3PerS, stepS);
        if (!IsSpeedImposed && DriveSpeed != Speed && (Speed != 0 || FlowM3PerS != 0 || DriveSpeed > 0))
        {
            Speed = NextSpeed(stepS);
        }

        _damping = (CanRunBack ? Pump.ReverseDamping : Pump.Damping) + Inertance / stepS;
    }

    protected override double Flow(double dropM, out double conductance)
    {
        conductance = 0;
        if (ValveResistance >= LossLaw.Shut || Intake is { IsShut: true } || (Speed == 0 && _lastFlowM3PerS == 0 && HasCheckValve && dropM <= 0))
        {
            return 0;
        }

        // Start from the last trial, moved along its tangent.
        double flowM3PerS = double.IsNaN(_triedDropM) ? FlowM3PerS : FlowM3PerS + Conductance * (dropM - _triedDropM);
        double leastM3PerS = CanRunBack ? double.NegativeInfinity : 0;
        double mostM3PerS = Intake is { IsDry: true } ? 0 : double.PositiveInfinity;
        double strideM3PerS = Pump.BestFlowM3PerS + Math.Abs(_lastFlowM3PerS);
        _triedDropM = dropM;
        var bracket = new Bracket();
        for (int tries = 0; tries < Bracket.MaxTries; tries++)
        {
            flowM3PerS = Math.Clamp(flowM3PerS, leastM3PerS, mostM3PerS);
            double excessM = GainM(flowM3PerS, out double fall) + dropM;
            if (excessM <= 0 ? flowM3PerS <= leastM3PerS : flowM3PerS >= mostM3PerS)
            {
                conductance = 0;
                return flowM3PerS;
            }

            conductance = 1 / fall;
            double moveM3PerS = excessM * conductance;
            if (Math.Abs(moveM3PerS) < 1e-7 * Math.Abs(flowM3PerS) || Math.Abs(excessM) < 1e-9)
            {
                return flowM3PerS + moveM3PerS;
            }

            // Newton's step is far too long from zero flow against a nearly shut valve, so take the valve's own parabola there.
            moveM3PerS = flowM3PerS == 0 ? new LossLaw(fall, ValveResistance).FlowM3PerS(excessM, out _) : moveM3PerS;
            flowM3PerS = bracket.Next(flowM3PerS, Math.Clamp(moveM3PerS, -strideM3PerS, strideM3PerS));
        }

        return Math.Clamp(flowM3PerS, leastM3PerS, mostM3PerS);
    }

    /// <summary>The head gained from node to node at a trial flow, and how steeply it falls with more flow.</summary>
    private double GainM(double flowM3PerS, out double fall)
    {
        double headM = Pump.HeadM(flowM3PerS, Speed, out double slope);
        double effect = Effect(flowM3PerS);
        if (effect != 1 && headM > 0)
        {
            double nudgeM3PerS = 1e-6 * Pump.BestFlowM3PerS;
            slope = effect * slope + headM * (Effect(flowM3PerS + nudgeM3PerS) - effect) / nudgeM3PerS;
            headM *= effect;
        }

        // An impeller that does no work still stands in the way.
        var losses = new LossLaw(Riser.Linear, Riser.Quadratic + ValveResistance + (1 - effect) * (1 - effect) * Pump.StoppedResistance);
        double suctionSlope = 0;
        double suctionM = Intake?.LossM(flowM3PerS - _lastFlowM3PerS, out suctionSlope) ?? 0;
        fall = double.MaxNative(_damping - slope, 0.1 * _damping) + losses.Slope(flowM3PerS) + suctionSlope;
        return headM - losses.LossM(flowM3PerS) - suctionM - _damping * (flowM3PerS - _lastFlowM3PerS);
    }

    private double Effect(double flowM3PerS) => HeadFactor * (Intake?.Priming(Pump.Curve, flowM3PerS, flowM3PerS - _lastFlowM3PerS, Speed) ?? 1);

    private double NextSpeed(double stepS)
    {
        double torque = Torque;
        if (DriveSpeed is { } target and > 0 && Speed < target)
        {
            return Math.Min(target, Speed + stepS * Math.Min(1 / QuickestStartS, Math.Max(LeastSpareTorque, MotorTorque - torque) / rundownS));
        }

        double coasted = Coast(torque, stepS);
        return DriveSpeed > 0 ? Math.Clamp(coasted, DriveSpeed.Value, Speed) : coasted;
    }

    // Linearly implicit: exact while torque goes as the square of speed, and stable however light the rotor.
    private double Coast(double torque, double stepS)
    {
        if (rundownS == 0 && FlowM3PerS >= 0)
        {
            return 0;
        }

        double stiffness = Pump.IsOnCatalogue(FlowM3PerS, Speed) ? torque / Speed : 1.5 * (Math.Abs(Speed) + Math.Abs(FlowM3PerS) / Pump.BestFlowM3PerS);
        double response = stepS / (rundownS + stepS * stiffness);
        double free = Speed - response * torque;
        return Math.Sign(free) * Math.Max(0, Math.Abs(free) - response * BearingTorque);
    }
}
