using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds an NPSH margin that is used up, that is gone, or that nothing can prove.</summary>
internal sealed class NpshDetector
{
    private const int ConfirmMs = 2000;
    private const int SuddenLossMs = 800;
    private const int SensorErrorMm = 100;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private int _lowMs;
    private int _shortMs;
    private int _lostMs;
    private int _retryInMs;
    private bool _wasSurelyShort;

    public NpshDetector(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    /// <summary>Cuts short the wait after a blocked strainer.</summary>
    public void Reset() => _retryInMs = 0;

    public void Scan(int elapsedMs, Readings readings, Estimate estimate, ActiveFaults previousFaults, Conditions found)
    {
        if (estimate.Suction.Known)
        {
            WatchLoss(elapsedMs, readings, estimate, found);
            WatchMargin(elapsedMs, estimate, found);
            WatchRecovery(elapsedMs, estimate, previousFaults, found);
        }
        else if (estimate.Surge.SinceTripMs > ConfirmMs && !FloatProvesMargin(estimate))
        {
            found.Report(Reason.SuctionUnknown);
        }
    }

    private bool FloatProvesMargin(Estimate estimate) => estimate.Suction.Proved
        && estimate.Suction.MarginMm >= _settings.NpshMarginMm
        && _model.PredictedMarginMm(estimate, 1, 0) >= _settings.NpshMarginMm;

    private void WatchLoss(int elapsedMs, Readings readings, Estimate estimate, Conditions found)
    {
        FlowEstimate flow = estimate.Flow;
        SuctionEstimate suction = estimate.Suction;
        bool pumping = flow.MotorsOn > 0;
        bool stoppedShort = !pumping && _shortMs > SuddenLossMs;

        // A margin within the doubt about it is none. Water that goes round a failed check valve makes the doubt large.
        bool goesRound = (flow.Recirculating || flow.FallsShort) && !_model.HasValves;

        // So does a pump that runs out into a burst, where its NPSH curve is steepest and a trip does no more harm.
        bool runsOut = flow.TotalMlPerS > flow.ExpectedMlPerS && readings.MainHead.Usable
            && estimate.Head.HighMm < _settings.StaticLowMm - _settings.SurgeBelowMm - _model.HeadSlackMm;
        int doubtMm = goesRound ? _settings.NpshMarginMm
            : runsOut ? _settings.NpshMarginMm / 2
            : IntMath.Min(SensorErrorMm, _settings.NpshMarginMm / 4);

        // A pump that was short when it was told to stop stays so until its starter opens. A welded one never does.
        bool runsOn = stoppedShort && readings.AnyStarterClosed;
        bool isShort = runsOn || suction.MarginMm < doubtMm;
        _shortMs = pumping || runsOn ? IntMath.Leaky(_shortMs, isShort, elapsedMs, _settings.NpshTripMs) : 0;

        // The time runs on the instruments that show least, but a trip needs those that show most to agree.
        bool surelyShort = suction.AvailableHighMm - suction.RequiredLowMm < doubtMm;
        int neededMm = IntMath.Max(suction.RequiredLowMm, flow.Ramping ? _settings.NpshRequiredMm[0] : 0);
        bool drawsAir = readings.SuctionLevel.Usable && suction.LevelHighMm <= _settings.SuctionDryMm;
        bool lost = (pumping || flow.Ramping) && (suction.AvailableHighMm < neededMm / 2 || drawsAir);
        _lostMs = lost ? IntMath.Timed(_lostMs, true, elapsedMs) : 0;
        _wasSurelyShort = pumping ? surelyShort : _wasSurelyShort;

        // A soft starter would go on driving a cavitating pump all through its stop ramp.
        bool timeIsUp = stoppedShort && !_model.Throttles || _shortMs == _settings.NpshTripMs;
        if (timeIsUp && _wasSurelyShort || _lostMs >= SuddenLossMs)
        {
            found.Report(Reason.SuctionLost);
        }
    }

    private void WatchMargin(int elapsedMs, Estimate estimate, Conditions found)
    {
        FlowEstimate flow = estimate.Flow;
        int marginMm = estimate.Suction.MarginMm;

        // Pumps that cannot be throttled must stop while the last one, alone and far out on its curve, has its margin.
        bool lastIsShort = !_model.Throttles && flow.MotorsOn > 1
            && _model.PredictedMarginMm(estimate, 1, 0) < _settings.NpshMarginMm;
        bool low = flow.MotorsOn > 0 && (marginMm < _settings.NpshMarginMm || lastIsShort);
        _lowMs = IntMath.Leaky(_lowMs, low, elapsedMs, ConfirmMs);
        if (_lowMs < ConfirmMs)
        {
            if (flow.MotorsOn <= found.PumpsFed && !flow.Moving)
            {
                found.PumpsFed = Limits.MaxPumps;
                found.NpshWasShort &= flow.Delivering < _settings.DutyCount;
            }

            return;
        }

        found.NpshWasShort = true;
        if (flow.MotorsOn == 1 || lastIsShort || marginMm < _settings.NpshMarginMm / 2)
        {
            found.Report(Reason.NpshLow);

            // A blocked strainer does not show at rest, so the next try must wait.
            _retryInMs = estimate.Suction.Disagrees ? _settings.RetryMs : _retryInMs;
        }
        else if (found.PumpsFed >= flow.MotorsOn)
        {
            found.PumpsFed = flow.MotorsOn - 1;
        }
    }

    // Once the pumps are stopping for it, the fault stands until they have stopped and there is margin to spare.
    private void WatchRecovery(int elapsedMs, Estimate estimate, ActiveFaults previousFaults, Conditions found)
    {
        bool stands = previousFaults.Has(Reason.NpshLow);
        if (stands && _retryInMs > elapsedMs)
        {
            _retryInMs -= elapsedMs;
        }
        else if (_lowMs < ConfirmMs)
        {
            _retryInMs = 0;
        }

        bool recovered = estimate.Flow.MotorsOn == 0 && estimate.Suction.MarginMm >= _settings.NpshRestartMm;
        if (stands && (!recovered || _retryInMs > 0))
        {
            found.Report(Reason.NpshLow);
        }
    }
}
