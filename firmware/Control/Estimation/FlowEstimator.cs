using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Each pump's flow. The meter's total is first shared out by the pumps' strokes. Where a pump's own instruments rule
/// its share out, they are believed as far as the meter allows, and the other pumps pass the rest.
/// </summary>
internal sealed class FlowEstimator
{
    // Once its zero is known, a meter is out by no more than one part in this many.
    private const int MeterErrorParts = 32;

    // The weight of the largest of the unlike pumps that deliver. Six times this, times a full progress, is an int.
    private const int LargestWeight = 256;

    /// <summary>What the meter reads with no flow.</summary>
    public int MeterZeroMlPerS;

    /// <summary>Whether the meter misses water that runs back through a pump, or may.</summary>
    public bool Leaking;

    private readonly StationModel _model;
    private readonly PumpEvidence[] _evidence;
    private readonly FlowReconciler _reconciler;
    private readonly int _fullWeight;
    private int _largestMlPerS;
    private int _progressSum;
    private int _widestProgress;
    private int _narrowestProgress;
    private int _highSumMlPerS;
    private int _soundSumMlPerS;
    private int _lowSumMlPerS;

    public FlowEstimator(StationModel model, PumpEvidence[] evidence)
    {
        _model = model;
        _evidence = evidence;
        _reconciler = new FlowReconciler(evidence);
        _fullWeight = model.Sets == null ? 1 : LargestWeight;
    }

    public void Scan(
        Readings readings, Conditions previousConditions, Permits previousPermits, Motion previousMotion,
        Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        if (_model.Sets != null)
        {
            Weigh(_model.Sets, previousMotion.Pumps, flow);
        }

        Survey(readings, previousConditions, previousPermits, previousMotion, estimate);
        int eachMlPerS = flow.Delivering == 0 ? 0
            : _model.Sets == null ? _model.FullFlowOfEach(flow.Delivering)
            : _largestMlPerS;
        bool metered = readings.Flow.Usable;
        int meterMlPerS = readings.Flow.Value - (readings.FlowByPulses ? 0 : MeterZeroMlPerS);
        flow.ExpectedMlPerS = (int)((long)eachMlPerS * _progressSum / (PumpMotion.FullProgress * _fullWeight));
        flow.TotalMlPerS = metered ? meterMlPerS : flow.ExpectedMlPerS;
        flow.Backwards = metered && meterMlPerS < -readings.Flow.Error && meterMlPerS < -_model.DutyFlowMlPerS / 50;
        flow.FallsShort = metered && meterMlPerS + meterMlPerS / MeterErrorParts < _soundSumMlPerS;
        flow.GoesAstray = metered && meterMlPerS + readings.Flow.Error < _lowSumMlPerS / 2;
        if (flow.Delivering == 0)
        {
            return;
        }

        bool sharesFit = Share(eachMlPerS, metered, previousMotion.Pumps, estimate);
        if (!metered || Leaking)
        {
            TakeOwnEvidence(metered, previousMotion.Pumps, estimate);
        }
        else if (flow.Ramping)
        {
            AllowForRamp(previousMotion.Pumps, estimate);
        }
        else if (!sharesFit || flow.FallsShort)
        {
            _reconciler.Reconcile(flow.FallsShort, previousMotion.Pumps, estimate);
        }
    }

    // Unlike pumps share the flow as they would fully open in the set that delivers.
    private void Weigh(SetModel sets, PumpMotion[] motions, FlowEstimate flow)
    {
        int set = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            set |= motions[i].Delivering ? 1 << i : 0;
        }

        if (set == flow.DeliveringSet)
        {
            return;
        }

        flow.DeliveringSet = set;
        flow.FullSetMlPerS = sets.FlowsMlPerS[set];
        _largestMlPerS = 1;
        for (int i = 0; i < motions.Length; i++)
        {
            _largestMlPerS = IntMath.Max(_largestMlPerS, _model.Pumps[i].FullFlowAmong(flow));
        }

        for (int i = 0; i < motions.Length; i++)
        {
            int weight = IntMath.Scale(LargestWeight, _model.Pumps[i].FullFlowAmong(flow), _largestMlPerS);
            _evidence[i].Weight = IntMath.Max(1, weight);
        }
    }

    // Counts what the pumps are doing, and adds up their evidence.
    private void Survey(
        Readings readings, Conditions previousConditions, Permits previousPermits, Motion previousMotion,
        Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        flow.MotorsOn = flow.Delivering = _progressSum = _widestProgress = _highSumMlPerS = _soundSumMlPerS = 0;
        flow.Moving = previousMotion.MovingPumps != 0;
        flow.Ramping = flow.Recirculating = Leaking = false;
        _lowSumMlPerS = 0;
        _narrowestProgress = PumpMotion.FullProgress;
        for (int i = 0; i < _evidence.Length; i++)
        {
            PumpMotion motion = previousMotion.Pumps[i];
            PumpConditions found = previousConditions.Pumps[i];
            if (motion.Delivering)
            {
                int progress = motion.Progress;
                flow.Delivering++;
                _progressSum += (progress + 1) * _evidence[i].Weight;
                _widestProgress = progress > _widestProgress ? progress : _widestProgress;
                _narrowestProgress = progress < _narrowestProgress ? progress : _narrowestProgress;
                _highSumMlPerS += _evidence[i].HighMlPerS;
                _soundSumMlPerS += _evidence[i].ByRiseLowMlPerS;
                _lowSumMlPerS += _evidence[i].LikelyLowMlPerS;
                Leaking |= found.MayBeDry && StandsAtMainHead(readings.Pumps[i].Head, estimate.Pumps[i]);
            }
            else
            {
                SurveyIdle(
                    _model.Pumps[i], readings.Pumps[i].Head, estimate.Pumps[i], found, previousPermits.Pumps[i], motion,
                    flow);
            }
        }

        flow.MotorsOn += flow.Delivering;
    }

    private void SurveyIdle(
        StationModel own, Reading head, PumpEstimate pump, PumpConditions found, PumpPermit permit, PumpMotion motion,
        FlowEstimate flow)
    {
        pump.FlowMlPerS = pump.FlowLowMlPerS = pump.FlowHighMlPerS = pump.MeteredMlPerS = 0;
        flow.MotorsOn += motion.MotorOn ? 1 : 0;
        flow.Moving |= motion.ClosingOnReverseFlow;
        flow.Ramping |= motion.Step is PumpStep.Starting or PumpStep.Stopping && !own.Throttles;
        bool leaksForGood = pump.Valve == null && permit.OutOfService && permit.Faults.Has(Reason.ReverseFlow);
        flow.Recirculating |= found.MayBeReversed || motion.ClosingOnReverseFlow || leaksForGood;

        // Reverse flow is confirmed only once a pump has coasted to rest, which is too late for the others' NPSH.
        bool coasts = !motion.MotorOn && motion.OffMs < own.Settings.CoastMs;
        Leaking |= flow.Recirculating || coasts && StandsAtMainHead(head, pump);
    }

    // Unless such a pump drives water, its check valve has not closed.
    private bool StandsAtMainHead(Reading head, PumpEstimate pump) =>
        pump.Valve is not { IsShut: true } && head.Usable && pump.LiftsCheckValve && pump.RiseMm > _model.HeadSlackMm;

    // A pump that is throttled more than the widest passes no more than its stroke was shaped for. The widest pass
    // the rest. Returns whether every share is inside its pump's own evidence.
    private bool Share(int eachMlPerS, bool metered, PumpMotion[] motions, Estimate estimate)
    {
        int totalMlPerS = estimate.Flow.TotalMlPerS > 0 ? estimate.Flow.TotalMlPerS : 0;
        int restMlPerS = totalMlPerS;
        int wideProgress = _progressSum;
        int wideFrom = _widestProgress - PumpMotion.ProgressStep;
        for (int i = 0; _narrowestProgress < wideFrom && i < motions.Length; i++)
        {
            int progress = motions[i].Progress;
            if (progress < wideFrom && motions[i].Delivering)
            {
                int weight = _evidence[i].Weight;
                int shapedMlPerS = IntMath.Scale(eachMlPerS, progress * weight, PumpMotion.FullProgress * _fullWeight);
                estimate.Pumps[i].FlowMlPerS =
                    IntMath.Min(IntMath.Scale(totalMlPerS, (progress + 1) * weight, _progressSum), shapedMlPerS);
                restMlPerS -= estimate.Pumps[i].FlowMlPerS;
                wideProgress -= (progress + 1) * weight;
            }
        }

        // What the meter shows beyond all that the pumps' own instruments allow.
        int beyondMlPerS = metered ? totalMlPerS - totalMlPerS / MeterErrorParts - _highSumMlPerS : int.MinValue / 2;
        bool fits = true;
        for (int i = 0; i < motions.Length; i++)
        {
            if (motions[i].Delivering)
            {
                PumpEstimate pump = estimate.Pumps[i];
                PumpEvidence own = _evidence[i];
                int progress = motions[i].Progress;
                int shareMlPerS = progress < wideFrom
                    ? pump.FlowMlPerS
                    : (int)((long)restMlPerS * (progress + 1) * own.Weight / wideProgress);
                int meteredMlPerS = beyondMlPerS + own.HighMlPerS;
                pump.FlowMlPerS = pump.FlowLowMlPerS = pump.FlowHighMlPerS = shareMlPerS;
                pump.MeteredMlPerS = meteredMlPerS > 0 ? meteredMlPerS : 0;
                fits &= shareMlPerS >= own.LikelyLowMlPerS && shareMlPerS <= own.HighMlPerS;
            }
        }

        return fits;
    }

    // With no meter, or one that misses water, a pump's own instruments are all that can correct its share.
    private void TakeOwnEvidence(bool metered, PumpMotion[] motions, Estimate estimate)
    {
        int totalMlPerS = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            PumpEstimate pump = estimate.Pumps[i];
            PumpEvidence own = _evidence[i];
            if (!motions[i].Delivering)
            {
                continue;
            }

            int shareMlPerS = pump.FlowMlPerS;
            if (own.SeemsWeak || shareMlPerS > own.HighMlPerS)
            {
                int leastMlPerS = own.SeemsWeak ? own.LowMlPerS : own.LikelyLowMlPerS;
                pump.FlowLowMlPerS = own.LowMlPerS;
                pump.FlowMlPerS = pump.FlowHighMlPerS = (leastMlPerS + own.HighMlPerS) / 2;
            }
            else if (shareMlPerS < own.ByRiseLowMlPerS || Leaking && own.WideOpen && shareMlPerS < own.ByRiseMlPerS)
            {
                pump.FlowLowMlPerS = IntMath.Max(shareMlPerS, own.ByRiseLowMlPerS);
                pump.FlowMlPerS = pump.FlowHighMlPerS = IntMath.Min(own.ByRiseMlPerS, own.HighMlPerS);
            }

            totalMlPerS += pump.FlowMlPerS;
        }

        estimate.Flow.TotalMlPerS = metered ? estimate.Flow.TotalMlPerS : totalMlPerS;
    }

    // A pump that runs up or down on a soft starter passes anything from none of the metered flow to its full share.
    private void AllowForRamp(PumpMotion[] motions, Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        for (int i = 0; i < motions.Length; i++)
        {
            PumpEstimate pump = estimate.Pumps[i];
            if (motions[i].Delivering)
            {
                int fullMlPerS = _model.Pumps[i].FullFlowAmong(flow);
                int wholeMlPerS = pump.FlowMlPerS;
                int usualMlPerS =
                    IntMath.Max(fullMlPerS, _evidence[i].ByRiseLowMlPerS > fullMlPerS ? _evidence[i].ByRiseMlPerS : 0);
                pump.FlowLowMlPerS = IntMath.Scale(wholeMlPerS, flow.Delivering, flow.Delivering + 1);
                pump.FlowMlPerS = pump.FlowHighMlPerS = IntMath.Clamp(usualMlPerS, pump.FlowLowMlPerS, wholeMlPerS);
            }
        }
    }
}
