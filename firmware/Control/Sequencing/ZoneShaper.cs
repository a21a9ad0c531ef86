using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>
/// Gives one pump of a closed zone the speed at which its curve passes its share of the regulator's flow. Its progress
/// is how much of a full share it takes, so the others give way as it comes in, and take over as it leaves.
/// </summary>
internal sealed class ZoneShaper : IFlowShaper
{
    private const int LeastSpeed = 3000;
    private const int MaxSpeedStep = 100;
    private const int StartRounds = 6;

    // A flow as far below zero as the pump's capacity asks for this much less than the lift, of its shut-off head.
    private const int BelowLiftPercent = 15;

    /// <summary>The flow that it is being asked for.</summary>
    public int FlowMlPerS;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly PumpMotion _pump;
    private readonly Orders _orders;
    private readonly int _leastSpeed;
    private int _wantedSpeed = Limits.FullTravel;

    public ZoneShaper(StationModel model, PumpMotion pump, Orders orders)
    {
        _model = model;
        _settings = model.Settings;
        _pump = pump;
        _orders = orders;
        _leastSpeed = IntMath.Max(LeastSpeed, _settings.MinSpeed);
    }

    /// <summary>Its claim on the regulator's flow.</summary>
    public int Weight() => IntMath.Scale(_settings.MaxPumpFlowMlPerS, _pump.Progress, PumpMotion.FullProgress);

    // The first pump takes over from the vessel as it runs up. A later one comes up to its check valve.
    public int StartSpeed(int fillingLiftMm)
    {
        int flowMlPerS = _orders.Delivering == 0 ? IntMath.Min(_orders.ZoneFlowMlPerS, _settings.MaxPumpFlowMlPerS) : 0;
        for (int round = 0; round < StartRounds; round++)
        {
            Solve(flowMlPerS);
        }

        return _wantedSpeed;
    }

    public void Join(int pumps)
    {
        _pump.Stage = IntMath.Clamp(pumps, 1, _settings.DutyCount);
        _pump.Progress = pumps == 1 && _pump.MotorOn ? PumpMotion.FullProgress : 0;
    }

    public void Move(int change) => _pump.Progress = IntMath.Clamp(_pump.Progress + change, 0, PumpMotion.FullProgress);

    public bool Apply(bool cautious)
    {
        PumpMotion pump = _pump;
        if (pump.Step == PumpStep.Running && pump.Progress < PumpMotion.FullProgress)
        {
            Move(StrokeTable.Advance(Limits.ScanMs, _settings.OpenMs[0]));
        }

        // Alone, it has only its own share of the flow.
        int weights = IntMath.Max(_orders.ZoneWeights, _settings.MaxPumpFlowMlPerS);
        FlowMlPerS = IntMath.Scale(_orders.ZoneFlowMlPerS, Weight(), weights);
        Solve(FlowMlPerS);
        pump.Speed += IntMath.Clamp(_wantedSpeed - pump.Speed, -MaxSpeedStep, MaxSpeedStep);
        return IntMath.Abs(_wantedSpeed - pump.Speed) < MaxSpeedStep;
    }

    // A motor on a welded contactor follows no speed.
    public bool CanShape() => !_pump.Runaway;

    public bool IsStuck() => false;

    // What a flow takes off the shut-off head hardly depends on the speed, so each round improves on the last.
    private void Solve(int flowMlPerS)
    {
        int shutoffMm = _model.ShutoffRiseMm;
        int fallMm = flowMlPerS > 0
            ? IntMath.ScaleBySquare(shutoffMm, _wantedSpeed, Limits.FullTravel)
                - _model.Curve.RiseMm(flowMlPerS, _wantedSpeed)
            : IntMath.Scale(shutoffMm * BelowLiftPercent / 100, flowMlPerS, _settings.MaxPumpFlowMlPerS);
        int leastSpeed = _pump.Step == PumpStep.Running
            ? IntMath.Max(_leastSpeed, _orders.ZoneLeastSpeed) : _leastSpeed;
        _wantedSpeed = IntMath.Max(leastSpeed, IntMath.SpeedFor(_orders.ZoneLiftMm + fallMm, shutoffMm));
    }
}
