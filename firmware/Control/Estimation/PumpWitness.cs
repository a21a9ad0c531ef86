using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Checks one pump's transducer and current against the rest, and the main's transducer against them.
/// </summary>
internal sealed class PumpWitness
{
    // A stopped motor's current has shown in the samples by this long after its run-down.
    private const int SettleMs = 2000;

    /// <summary>What this pump's instruments say of the main's transducer.</summary>
    public Verdict OnMain;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly PumpEvidence _own;
    private readonly Ballot _ballot;
    private readonly int _index;

    public PumpWitness(StationModel model, int index, PumpEvidence own, Ballot ballot)
    {
        _model = model;
        _settings = model.Settings;
        _index = index;
        _own = own;
        _ballot = ballot;
    }

    /// <param name="mainAgreed">Whether another pump's transducer agrees with the main's.</param>
    /// <param name="suctionErrorMm">How far the suction's head may be out.</param>
    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, PumpMotion motion, bool mainAgreed, int suctionErrorMm)
    {
        PumpReadings instruments = readings.Pumps[_index];
        PumpEstimate pump = estimate.Pumps[_index];
        int errorMm = instruments.Head.Error + suctionErrorMm;
        bool starterOn = (instruments.Contacts & PumpContact.Running) != 0;
        Verdict onHead = Verdict.Open;
        Verdict onCurrent = Verdict.Open;
        OnMain = Verdict.Open;
        if (_own.Settled && starterOn)
        {
            onHead = JudgeRunningHead(readings, estimate, motion, mainAgreed, errorMm);
            onCurrent = JudgeRunningCurrent(instruments, pump);
        }
        else if (!motion.MotorOn && !starterOn && motion.OffMs > _settings.RunUpMs + SettleMs)
        {
            onHead = JudgeRestingHead(readings, estimate, motion.OffMs, errorMm);
            onCurrent = JudgeRestingCurrent(instruments, pump, motion.OffMs);
        }

        int channel = Channel.PumpHead + _index * Channel.PerPump;
        if (onHead == Verdict.Contradicted || onCurrent == Verdict.Contradicted || _ballot.Pending != 0)
        {
            _ballot.Vote(channel, instruments.Head, onHead, elapsedMs);
            _ballot.Vote(channel + Channel.MotorCurrent - Channel.PumpHead, instruments.Current, onCurrent, elapsedMs);
        }
    }

    // A pump at rest stands at the suction's head, unless it still coasts, or its check valve lets the main in.
    private Verdict JudgeRestingHead(Readings readings, Estimate estimate, int offMs, int errorMm)
    {
        PumpEstimate pump = estimate.Pumps[_index];
        FlowEstimate flow = estimate.Flow;
        bool shut = pump.Valve is { IsShut: true };
        if (!estimate.Suction.Known || !shut && estimate.Surge.Surging)
        {
            return Verdict.Open;
        }

        if (pump.RiseMm <= errorMm)
        {
            return pump.RiseMm >= -errorMm ? Verdict.Agrees : Verdict.Contradicted;
        }

        // By its coasting time a pump holds a fifth of the lift, and that falls with the square of the time.
        int coastingMm = IntMath.ScaleBySquare(_model.ShutoffRiseMm / 4, _settings.CoastMs, offMs);
        if (offMs <= _settings.CoastMs || pump.RiseMm <= errorMm + coastingMm)
        {
            return Verdict.Open;
        }

        Reading main = readings.MainHead;
        Reading head = readings.Pumps[_index].Head;
        bool belowMain = pump.Valve == null && main.Usable && head.Value < main.Value - head.Error - main.Error;
        bool aboveMain = main.Usable && head.Value > main.Value + head.Error + main.Error;
        bool noFlowBack = flow.MotorsOn == 0 && readings.FlowLoop.Usable && flow.TotalMlPerS > -readings.Flow.Error;
        return shut || belowMain || aboveMain || noFlowBack ? Verdict.Contradicted : Verdict.Open;
    }

    private Verdict JudgeRestingCurrent(PumpReadings instruments, PumpEstimate pump, int offMs)
    {
        Reading current = instruments.Current;
        if (current.Value <= StationModel.TurningPermille)
        {
            return current.Value <= current.Error ? Verdict.Agrees : Verdict.Open;
        }

        // Its starter is open. Only a pressure that outlasts the coasting could bear the current out.
        bool mayRun = instruments.Head.Usable && pump.RiseMm > _settings.ProveRiseMm / 2;
        return mayRun || offMs <= _settings.CoastMs ? Verdict.Open : Verdict.Contradicted;
    }

    // Only a current that is too low can be shown wrong, since a motor that binds really draws too much.
    private Verdict JudgeRunningCurrent(PumpReadings instruments, PumpEstimate pump)
    {
        int currentPermille = instruments.Current.Value;
        bool presses = instruments.Head.Usable && pump.RiseMm > _settings.ProveRiseMm / 2;
        bool delivers = pump.MeteredMlPerS > _settings.MinFlowMlPerS / 2;
        bool belowIdle = currentPermille < StationModel.TurningPermille && (presses || delivers);
        int shownMlPerS = IntMath.Min(_own.ByRiseLowMlPerS, pump.MeteredMlPerS);
        bool belowItsFlow = delivers && _own.ByCurrentHighMlPerS < shownMlPerS;
        return belowIdle || belowItsFlow ? Verdict.Contradicted : Verdict.Open;
    }

    private Verdict JudgeRunningHead(
        Readings readings, Estimate estimate, PumpMotion motion, bool mainAgreed, int errorMm)
    {
        PumpEstimate pump = estimate.Pumps[_index];
        Reading head = readings.Pumps[_index].Head;
        Reading main = readings.MainHead;
        int toleranceMm = errorMm + _model.Curve.ToleranceMm;
        if (!head.Live || !estimate.Suction.Known)
        {
            OnMain = IsOffTheCurve(readings, estimate) ? Verdict.Contradicted : Verdict.Open;
            return Verdict.Open;
        }

        // No pump makes more than its shut-off head, unless the main is pushed back into it.
        if (pump.RiseMm > _model.ShutoffRiseMm + toleranceMm && head.Value > main.Value + head.Error + main.Error)
        {
            return Verdict.Contradicted;
        }

        if (!main.Live || !motion.Delivering)
        {
            return Verdict.Open;
        }

        // The pump's sample is the older, and the head may have moved since.
        int apartMm = (head.Error + main.Error) * 9 / 8 + (estimate.Flow.Moving ? _settings.SurgeBelowMm / 2 : 0);
        bool belowMain = head.Value < main.Value - apartMm;
        bool aboveMain = _own.WideOpen && head.Value > main.Value + apartMm + 3 * _settings.OpenValveLossMm;
        if (!belowMain && !aboveMain)
        {
            OnMain = _own.WideOpen && head.Usable ? Verdict.Agrees : Verdict.Open;
            return _own.WideOpen && main.Usable ? Verdict.Agrees : Verdict.Open;
        }

        // A pump that passes nothing may well stand below the main.
        int flowMlPerS = _settings.MinFlowMlPerS / 2;
        bool flows = pump.MeteredMlPerS > flowMlPerS || _own.ByCurrentLowMlPerS > flowMlPerS;
        if (belowMain && !flows || !head.Usable || !main.Usable)
        {
            return Verdict.Open;
        }

        return mainAgreed ? Verdict.Contradicted : DecideByCurve(readings, estimate, motion, toleranceMm);
    }

    // With no transducer of its own, the pump's rise is read from the main's. A meter that shows the design's flow
    // has the design for its second witness.
    private bool IsOffTheCurve(Readings readings, Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        bool asDesigned = readings.Flow.Usable && !flow.Moving
            && IntMath.Abs(flow.TotalMlPerS - flow.ExpectedMlPerS) < flow.ExpectedMlPerS / 8;
        int eachMlPerS = _model.PartOf(flow.TotalMlPerS, flow);
        bool off = _own.ByRiseLowMlPerS > eachMlPerS + eachMlPerS / 8
            || _own.ByRiseHighMlPerS < eachMlPerS - eachMlPerS / 8;
        return _own.WideOpen && asDesigned && off && estimate.Suction.Known;
    }

    // The pump's curve, at the flow that the meter or the stroke gives it, is the third witness.
    private Verdict DecideByCurve(Readings readings, Estimate estimate, PumpMotion motion, int toleranceMm)
    {
        PumpEstimate pump = estimate.Pumps[_index];
        FlowEstimate flow = estimate.Flow;
        int shareMlPerS = _model.PartOf(flow.ExpectedMlPerS, flow);
        int flowMlPerS = readings.Flow.Usable && flow.Delivering == 1 ? flow.TotalMlPerS
            : readings.Flow.Usable && !flow.Moving ? _model.PartOf(flow.TotalMlPerS, flow)
            : _own.WideOpen ? shareMlPerS
            : IntMath.Scale(_model.FullFlowAmong(flow), motion.Progress, PumpMotion.FullProgress);

        // The parts that unlike pumps pass shift with the levels.
        bool partIsSure = flow.Delivering == 1 || flow.DeliveringSet == 0;
        int slackMlPerS = flowMlPerS / (!partIsSure ? 5 : readings.Flow.Usable && !flow.Moving ? 32 : 8);
        int speed = IntMath.Max(motion.Speed, 1);
        int mostMm = _model.Curve.RiseMm(flowMlPerS - slackMlPerS, speed) + toleranceMm;
        int leastMm = _model.Curve.RiseMm(flowMlPerS + slackMlPerS, speed) - toleranceMm;
        int mainRiseMm = readings.MainHead.Value - estimate.Suction.HeadMm;
        bool headIsOff = pump.RiseMm > mostMm || pump.RiseMm < leastMm;
        bool mainIsOff = mainRiseMm > mostMm || _own.WideOpen && mainRiseMm < leastMm - _settings.OpenValveLossMm;
        OnMain = mainIsOff && !headIsOff ? Verdict.Contradicted : Verdict.Open;
        return headIsOff && !mainIsOff ? Verdict.Contradicted : Verdict.Open;
    }
}
