using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>The station's flow, measured or else modelled from the strokes, and each pump's share of it.</summary>
internal sealed class FlowEstimator
{
    // A current this far above that at shut-off shows that water is being moved.
    private const int LoadedPermille = 100;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private int _progressSum;
    private int _widestProgress;
    private int _dryPumps;
    private bool _leaking;

    public FlowEstimator(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    public void Scan(
        Readings readings, Conditions previousConditions, Permits previousPermits, Motion previousMotion,
        Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        Survey(readings, previousConditions, previousPermits, previousMotion, estimate);
        int eachMlPerS = flow.Delivering == 0 ? 0 : _model.FullFlowOfEach(flow.Delivering);
        flow.ExpectedMlPerS = (int)((long)eachMlPerS * _progressSum / PumpMotion.FullProgress);
        flow.TotalMlPerS = readings.Flow.Usable ? readings.Flow.Value : flow.ExpectedMlPerS;
        if (_progressSum > 0 && flow.TotalMlPerS > 0)
        {
            Share(eachMlPerS, previousMotion.Pumps, estimate);
        }

        // A pump that is dry or ramping may pass none of the metered flow. One that leaks hides some from the meter.
        bool unmetered = !readings.Flow.Usable || _leaking;
        int soundPumps = flow.Delivering - _dryPumps;
        bool inDoubt = soundPumps > 0 && (unmetered || flow.Ramping || _dryPumps > 0);
        for (int i = 0; (inDoubt || flow.Recirculating) && i < estimate.Pumps.Length; i++)
        {
            PumpEstimate pump = estimate.Pumps[i];
            PumpMotion previous = previousMotion.Pumps[i];
            int byRiseMlPerS = previous.Delivering ? FlowByRise(readings.Pumps[i].Head, pump.RiseMm, previous) : 0;
            if (inDoubt && previous.Delivering && !previousConditions.Pumps[i].MayBeDry)
            {
                int mostMlPerS = unmetered ? int.MaxValue : flow.TotalMlPerS / soundPumps;
                int modelledMlPerS = IntMath.Min(pump.FlowMlPerS, eachMlPerS);
                bool runsOut = pump.LiftsCheckValve && byRiseMlPerS > modelledMlPerS + modelledMlPerS / 8;
                int shownMlPerS = runsOut ? byRiseMlPerS : modelledMlPerS;
                pump.FlowMlPerS = IntMath.Max(pump.FlowMlPerS, IntMath.Min(shownMlPerS, mostMlPerS));
            }

            pump.FlowMlPerS = flow.Recirculating ? IntMath.Max(pump.FlowMlPerS, byRiseMlPerS) : pump.FlowMlPerS;
        }
    }

    /// <summary>Whether a pump is well down its curve, open to the main, and draws more than at shut-off.</summary>
    public bool ShowsFlow(PumpReadings instruments, PumpMotion motion, PumpEstimate pump, FlowEstimate flow)
    {
        bool atFullSpeed = motion.MotorOn && motion.Delivering && motion.Speed == Limits.FullTravel;
        bool downItsCurve = instruments.Head.Usable && _model.DutyFallMm > 0
            && pump.RiseMm < _model.ShutoffRiseMm - _model.DutyFallMm / 2;
        int shutoffPermille = 2 * _settings.DryCurrentPermille - StationModel.IdlePermille;
        bool loaded = instruments.Current.Usable && instruments.Current.Value > shutoffPermille + LoadedPermille;
        return atFullSpeed && !flow.Recirculating && downItsCurve && pump.LiftsCheckValve && loaded;
    }

    // Counts what the pumps are doing.
    private void Survey(
        Readings readings, Conditions previousConditions, Permits previousPermits, Motion previousMotion,
        Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        int liftingMm = readings.MainHead.Usable ? readings.MainHead.Value - _settings.HeadToleranceMm : int.MaxValue;
        flow.MotorsOn = flow.Delivering = _progressSum = _widestProgress = _dryPumps = 0;
        flow.Moving = flow.Ramping = flow.Recirculating = _leaking = false;
        for (int i = 0; i < estimate.Pumps.Length; i++)
        {
            PumpEstimate pump = estimate.Pumps[i];
            PumpMotion motion = previousMotion.Pumps[i];
            PumpConditions found = previousConditions.Pumps[i];
            PumpStep step = motion.Step;
            pump.FlowMlPerS = 0;
            pump.LiftsCheckValve = readings.Pumps[i].Head.Value > liftingMm;
            flow.MotorsOn += motion.MotorOn ? 1 : 0;
            flow.Moving |= step is not (PumpStep.Running or PumpStep.Stopped or PumpStep.Securing)
                || motion.ClosingOnReverseFlow;

            // Reverse flow is confirmed only once a pump has coasted to rest, which is too late for the others' NPSH.
            if (found.MayBeDry || !motion.MotorOn && motion.OffMs < _settings.CoastMs)
            {
                _leaking |= StandsAtMainHead(readings.Pumps[i].Head, pump);
            }

            if (motion.Delivering)
            {
                flow.Delivering++;
                _dryPumps += found.MayBeDry ? 1 : 0;
                _progressSum += motion.Progress + 1;
                _widestProgress = motion.Progress > _widestProgress ? motion.Progress : _widestProgress;
            }
            else
            {
                bool leaksForGood = pump.Valve == null && previousPermits.Pumps[i].Faults.Has(Reason.ReverseFlow);
                flow.Recirculating |= found.MayBeReversed || motion.ClosingOnReverseFlow || leaksForGood;
                flow.Ramping |= step is PumpStep.Starting or PumpStep.Stopping && !_model.Throttles;
            }
        }
    }

    // Unless such a pump drives water, its check valve has not closed.
    private bool StandsAtMainHead(Reading head, PumpEstimate pump) =>
        pump.Valve is not { IsShut: true } && head.Usable && pump.RiseMm > _settings.HeadToleranceMm && pump.LiftsCheckValve;

    // On a parabola through shut-off and full duty, erring high. It is 0 where that does not tell.
    private int FlowByRise(Reading head, int riseMm, PumpMotion motion)
    {
        int dutyFallMm = _model.DutyFallMm;
        if (!head.Usable || dutyFallMm <= 0 || motion.Speed < StationModel.TellingSpeed)
        {
            return 0;
        }

        // By the affinity laws, the rise goes with the square of the speed, and the flow with the speed.
        int fallMm = _model.ShutoffRiseMm - IntMath.ScaleBySquare(riseMm, Limits.FullTravel, motion.Speed);
        int halfMlPerS = motion.AtItsSpeed(_model.HalfPumpFlowMlPerS);
        return fallMm < dutyFallMm ? 0 : halfMlPerS + IntMath.Scale(halfMlPerS, IntMath.Min(fallMm, 3 * dutyFallMm), dutyFallMm);
    }

    // A pump that is throttled more than the widest passes no more than its stroke was shaped for. The widest pass
    // the rest. This errs on the safe side both for minimum flow and for NPSH.
    private void Share(int eachMlPerS, PumpMotion[] motions, Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        int totalMlPerS = flow.TotalMlPerS;
        if (flow.Ramping)
        {
            int leastMlPerS = IntMath.Scale(totalMlPerS, flow.Delivering, flow.Delivering + 1);
            totalMlPerS = IntMath.Clamp(flow.ExpectedMlPerS, leastMlPerS, totalMlPerS);
        }

        int restMlPerS = totalMlPerS;
        int wideProgress = _progressSum;
        int wideFrom = _widestProgress - PumpMotion.ProgressStep;
        for (int i = 0; i < motions.Length; i++)
        {
            PumpMotion motion = motions[i];
            if (motion.Progress < wideFrom && motion.Delivering)
            {
                int shapedMlPerS = IntMath.Scale(eachMlPerS, motion.Progress, PumpMotion.FullProgress);
                int shareMlPerS = IntMath.Min(IntMath.Scale(totalMlPerS, motion.Progress + 1, _progressSum), shapedMlPerS);
                estimate.Pumps[i].FlowMlPerS = shareMlPerS;
                restMlPerS -= shareMlPerS;
                wideProgress -= motion.Progress + 1;
            }
        }

        for (int i = 0; i < motions.Length; i++)
        {
            PumpMotion motion = motions[i];
            if (motion.Delivering && motion.Progress >= wideFrom)
            {
                estimate.Pumps[i].FlowMlPerS = (int)((long)restMlPerS * (motion.Progress + 1) / wideProgress);
            }
        }
    }
}
