using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds whether one pump makes its pressure: by its rise, else by its current, else by the meter.</summary>
internal sealed class DryRunDetector
{
    private const int ConfirmMs = 3000;
    private const int LiveMs = 1000;

    /// <summary>Whether nothing is being timed against the pump.</summary>
    public bool Content = true;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private int _dryMs;
    private int _shutValvePermille;

    public DryRunDetector(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    /// <param name="outletClosed">Whether the main's head is high, or the pumps are stopping because it was.</param>
    public void Scan(
        int elapsedMs, Readings readings, PumpReadings instruments, FlowEstimate flow, PumpEstimate pump,
        PumpMotion previous, bool outletClosed, PumpConditions found)
    {
        Reading head = instruments.Head;
        Reading current = instruments.Current;

        // An instrument that is fitted but has failed proves nothing.
        if (!head.Usable && !current.Usable && (head.Quality == Quality.Bad || current.Quality == Quality.Bad))
        {
            found.Report(Reason.PumpUnproven);
        }

        if (previous.FailedToProve)
        {
            found.Report(Reason.NoPressure);
        }

        // Its rise would not tell: through a failed check valve, that may be the other pumps'.
        found.HoldsWater = current.Usable && current.Value > _settings.DryCurrentPermille + current.Error;
        if (!previous.MotorOn)
        {
            _dryMs = 0;
            Content = true;
            found.Proved = found.MayBeDry = false;
            return;
        }

        int proofMm = previous.Speed == Limits.FullTravel
            ? _settings.ProveRiseMm
            : IntMath.ScaleBySquare(_settings.ProveRiseMm, previous.Speed, Limits.FullTravel);
        bool risen = head.Usable && pump.RiseMm >= proofMm;
        found.NearShutoff = !head.Usable || pump.RiseMm > proofMm + proofMm / 4;
        found.Proved = risen;
        found.MayBeDry = false;
        if (!risen)
        {
            Weigh(readings, instruments, flow, pump, previous, proofMm, outletClosed, found);
        }
        else if (flow.GoesAstray && pump.LiftsCheckValve && previous.Delivering && flow.Delivering > 1)
        {
            // Behind a failed check valve, the rise is the other pumps', and their water runs back through it.
            bool runs = (instruments.Contacts & PumpContact.Running) != 0;
            found.MayBeDry = runs && current.Usable && current.Value <= _model.DryCurrentPermille(previous.Speed);
        }

        if (found.MayBeDry || _dryMs > 0)
        {
            _dryMs = IntMath.Leaky(_dryMs, found.MayBeDry, elapsedMs, ConfirmMs);
            Content = _dryMs == 0;
            if (_dryMs == ConfirmMs)
            {
                found.Report(Reason.NoPressure);
            }
        }
    }

    // It seems dry if its rise and its current both say so, or if one does and no other instrument shows it at work.
    private void Weigh(
        Readings readings, PumpReadings instruments, FlowEstimate flow, PumpEstimate pump, PumpMotion previous,
        int proofMm, bool outletClosed, PumpConditions found)
    {
        Reading head = instruments.Head;
        Reading current = instruments.Current;
        int dryPermille = _model.DryCurrentPermille(previous.Speed);

        // At a low speed, or under a motor far too large for it, a pump draws much the same wet as dry.
        bool telling = current.Usable && dryPermille > StationModel.IdlePermille + current.Error;
        bool idles = current.Usable && current.Value <= (telling ? dryPermille : StationModel.TurningPermille);

        // A wet well's floats run a pump whose instruments have all failed.
        bool unwatched = !head.Fitted && !current.Fitted || _settings.HighFloatMm >= 0;
        found.Proved = head.Usable ? !_model.HasValves && pump.LiftsCheckValve : current.Usable ? !idles : unwatched;

        bool noRise = head.Usable && pump.RiseMm < proofMm / 2 && !RunsOut(readings, flow, pump, previous);
        _shutValvePermille = previous.Progress < PumpMotion.ProgressStep / 2 ? current.Value : _shutValvePermille;
        bool noFlow = !head.Usable && !telling && !outletClosed && (readings.Flow.Usable
            ? MeterShowsNothing(readings, instruments, flow, pump)
            : TakesNoLoad(current, previous));
        bool loaded = current.Usable
            && current.Value > IntMath.Max(dryPermille, StationModel.IdlePermille + current.Error);

        // Water runs by itself into a main that stands no higher than the suction.
        Reading main = readings.MainHead;
        bool runsByItself = main.Usable && main.Value < head.Value - pump.RiseMm + main.Error;
        bool atWork = loaded || !runsByItself && pump.MeteredMlPerS > previous.AtItsSpeed(_settings.MinFlowMlPerS) / 2;
        if (_model.Zone != null)
        {
            // A closed zone may have lost its pressure, and then a sound pump has its flow but little rise.
            found.Proved |= pump.MeteredMlPerS > previous.AtItsSpeed(_settings.MinFlowMlPerS)
                || DrawsMoreThanAtShutoff(current, previous);
            atWork |= head.Usable && pump.RiseMm > proofMm / 4 + 2 * head.Error && !flow.GoesAstray;
        }

        bool dry = noRise && idles || (noRise || idles || noFlow) && !atWork;
        bool rampsDown = previous.Step == PumpStep.Stopping && previous.Speed >= StationModel.TellingSpeed;
        found.MayBeDry = dry && (previous.Delivering || rampsDown)
            && (instruments.Contacts & PumpContact.Running) != 0;
    }

    private bool DrawsMoreThanAtShutoff(Reading current, PumpMotion previous) =>
        current.Usable && previous.Speed == Limits.FullTravel && _settings.CurveCurrentsPermille.Length > 0
        && current.Value > _settings.CurveCurrentsPermille[0] + 2 * current.Error;

    // A sound pump far out on its curve has little rise too, but it holds its check valve open.
    private bool RunsOut(Readings readings, FlowEstimate flow, PumpEstimate pump, PumpMotion previous)
    {
        if (!readings.MainHead.Usable)
        {
            return pump.FlowMlPerS > _settings.MaxPumpFlowMlPerS;
        }

        // A drained main may stand no higher than the suction, so that even a dry pump seems to hold it open. But a
        // sound one would pass more than its duty flow. A meter that has just frozen is still good, so it must be live.
        Reading meter = readings.FlowLoop;
        bool drained = readings.MainHead.Value < _settings.StaticLowMm - _model.HeadSlackMm;
        bool littleFlow = meter.Quality == Quality.Good && meter.UnchangedMs < LiveMs && !flow.Recirculating
            && flow.TotalMlPerS < previous.AtItsSpeed(_model.HalfPumpFlowMlPerS);
        return pump.LiftsCheckValve && !(drained && littleFlow);
    }

    // A current that is too small to compare with a threshold still rises as the valve lets the water through.
    private bool TakesNoLoad(Reading current, PumpMotion previous)
    {
        int shapedMlPerS =
            IntMath.Scale(_model.FullFlowOfEach(previous.Stage), previous.Progress, PumpMotion.FullProgress);
        bool unmoved = current.Usable && current.Value <= _shutValvePermille + current.Error / 8;
        return unmoved && _model.ThrottlesByValve && shapedMlPerS > _model.Curve.FlowThatAdds(current.Error / 2);
    }

    // Only a loop can vouch for its zero, and only a valve's opening, not a speed, says that water must be passing.
    private bool MeterShowsNothing(Readings readings, PumpReadings instruments, FlowEstimate flow, PumpEstimate pump)
    {
        bool open = (instruments.Contacts & PumpContact.ValveShut) == 0 || pump.Valve is { SwitchWrong: true };
        bool mustFlow = open && !_model.ThrottlesBySpeed && flow.ExpectedMlPerS > _settings.MinFlowMlPerS;

        // It may be the outlet that is shut, unless the main's head or a motor that has lost its load says otherwise.
        Reading current = instruments.Current;
        bool unloaded = _model.ThrottlesByValve && current.Usable
            && current.Value < _shutValvePermille - current.Error / 4;
        bool trusted = readings.FlowLoop.Quality == Quality.Good && (readings.MainHead.Usable || unloaded);
        return mustFlow && trusted && flow.TotalMlPerS < _settings.MinFlowMlPerS / 4;
    }
}
