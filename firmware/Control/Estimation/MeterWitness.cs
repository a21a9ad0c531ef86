using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Checks the flow meter against the pumps' own instruments, and learns its zero while no water can pass.
/// </summary>
internal sealed class MeterWitness
{
    private readonly StationModel _model;
    private readonly PumpEvidence[] _evidence;
    private readonly FlowEstimator _flow;
    private readonly Ballot _ballot;
    private readonly MeterStep? _steps;
    private readonly int _pumpHeads;
    private int _unseenBackflowMs;

    public MeterWitness(StationModel model, PumpEvidence[] evidence, FlowEstimator flow, Ballot ballot)
    {
        _model = model;
        _evidence = evidence;
        _flow = flow;
        _ballot = ballot;

        // Paced strokes with no swing to foresee mean that there is no vessel.
        _steps = model.Settings is { HoldPercent: > 0, SwingLeadMs: 0 } ? new MeterStep(model) : null;
        for (int i = 0; i < evidence.Length; i++)
        {
            _pumpHeads |= 1 << Channel.PumpHead + i * Channel.PerPump;
        }
    }

    /// <param name="headsAgree">Whether a wide-open pump's transducer and the main's bear each other out.</param>
    public void Scan(int elapsedMs, Readings readings, Estimate estimate, Motion motion, bool headsAgree)
    {
        FlowEstimate flow = estimate.Flow;
        Reading meter = readings.FlowLoop;
        Verdict verdict = Verdict.Open;
        flow.ShownVolumeMl = 0;
        if (flow.MotorsOn == 0 && !readings.AnyStarterClosed && meter.Live)
        {
            verdict = JudgeAtRest(readings, estimate);
        }
        else if (flow.Delivering > 0 && flow.Delivering == flow.MotorsOn && !flow.Ramping && !_flow.Leaking)
        {
            verdict = JudgeInFlow(elapsedMs, meter, estimate, motion, headsAgree);
        }

        _unseenBackflowMs = IntMath.Timed(_unseenBackflowMs, IsUnseenBackflow(readings, estimate), elapsedMs);
        verdict = _unseenBackflowMs > 2 * _model.Settings.PeriodMs ? Verdict.Contradicted : verdict;
        _ballot.Vote(Channel.Flow, meter, verdict, elapsedMs);
        if (_steps != null && _steps.StepsAlone(elapsedMs, meter, readings.MainHead, flow))
        {
            _ballot.Condemn(Channel.Flow, meter);
        }
    }

    // Water that runs back down the main leaves the head at the station below static, by its friction.
    private bool IsUnseenBackflow(Readings readings, Estimate estimate)
    {
        Reading meter = readings.FlowLoop;
        Reading main = readings.MainHead;
        if (meter.Value >= -meter.Error || !main.Usable)
        {
            return false;
        }

        StationSettings settings = _model.Settings;
        int staticMm = estimate.FarTank.LevelKnown
            ? settings.StaticLowMm + estimate.FarTank.LevelMm + settings.BackgroundMm
            : settings.StaticHighMm;
        int frictionMm = IntMath.ScaleBySquare(settings.FrictionMm, meter.Value, _model.DutyFlowMlPerS);
        return main.Value - main.Error > staticMm - frictionMm * 3 / 4;
    }

    // A main may have half as much friction again as its design, but no more.
    private bool HeadShowsMore(int flowMlPerS, Estimate estimate)
    {
        int frictionMm = IntMath.ScaleBySquare(_model.Settings.FrictionMm, flowMlPerS, _model.DutyFlowMlPerS);
        return estimate.Surge.SinceMoveMs > _model.Settings.PeriodMs
            && estimate.Head.AboveStaticMm > frictionMm * 3 / 2;
    }

    private Verdict JudgeAtRest(Readings readings, Estimate estimate)
    {
        // Water runs on only towards a lower head, and back only through a pump that then stands above the suction.
        Reading meter = readings.FlowLoop;
        int mainMm = readings.MainHead.Usable ? readings.MainHead.Value : _model.Settings.StaticLowMm;
        bool noneOn = estimate.Surge.Calm && mainMm > estimate.Suction.HeadMm + _model.HeadSlackMm;
        bool noneBack = !estimate.Surge.Surging;
        bool allShut = true;
        for (int i = 0; i < _evidence.Length; i++)
        {
            PumpEstimate pump = estimate.Pumps[i];
            Reading head = readings.Pumps[i].Head;
            bool shut = pump.Valve is { IsShut: true, SwitchWrong: false };
            allShut &= shut;
            noneBack &= shut || head.Usable && !pump.LiftsCheckValve && readings.MainHead.Usable;
        }

        if (meter.Value > meter.Error || meter.Value < -meter.Error)
        {
            return allShut || (meter.Value > 0 ? noneOn : noneBack) ? Verdict.Contradicted : Verdict.Open;
        }

        if (allShut && !estimate.Flow.Moving || noneOn)
        {
            _flow.MeterZeroMlPerS += (meter.Value - _flow.MeterZeroMlPerS) / 8;
        }

        return Verdict.Agrees;
    }

    private Verdict JudgeInFlow(int elapsedMs, Reading meter, Estimate estimate, Motion motion, bool headsAgree)
    {
        FlowEstimate flow = estimate.Flow;
        int byRiseLow = 0;
        int byRiseHigh = 0;
        int byCurrentLow = 0;
        int byCurrentHigh = 0;
        for (int i = 0; i < _evidence.Length; i++)
        {
            if (motion.Pumps[i].Delivering)
            {
                PumpEvidence own = _evidence[i];
                byRiseLow += own.ByRiseLowMlPerS;
                byRiseHigh += own.ByRiseHighMlPerS;
                byCurrentLow += own.LowMlPerS;
                byCurrentHigh += own.ByCurrentHighMlPerS;
            }
        }

        // Both the rises and the currents show at least this much.
        int shownMlPerS = IntMath.Min(byRiseLow, byCurrentLow);
        flow.ShownVolumeMl = (long)shownMlPerS * elapsedMs / 1000;
        int meterMlPerS = meter.Value - _flow.MeterZeroMlPerS;
        int mostMlPerS = meterMlPerS + meter.Error;
        bool tooLow = mostMlPerS < byRiseLow
            && (mostMlPerS < byCurrentLow || mostMlPerS < 0 || HeadShowsMore(mostMlPerS, estimate));
        bool asDesigned = flow.ExpectedMlPerS >= byRiseLow && flow.ExpectedMlPerS <= byRiseHigh && !flow.Moving;
        bool aboveRises = meterMlPerS - meter.Error > byRiseHigh;
        bool aboveCurrents = meterMlPerS - meter.Error > byCurrentHigh;

        // A pump's transducer that is itself being voted out is no witness.
        bool risesInDoubt = (_ballot.Pending & ~_ballot.SetAside & _pumpHeads) != 0;
        if (!risesInDoubt && (tooLow || aboveRises && (aboveCurrents || headsAgree || asDesigned)))
        {
            return Verdict.Contradicted;
        }

        return byRiseLow > 0 && meterMlPerS >= byRiseLow && meterMlPerS <= byRiseHigh ? Verdict.Agrees : Verdict.Open;
    }
}
