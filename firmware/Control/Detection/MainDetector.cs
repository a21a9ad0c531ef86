using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Compares head and flow with the system curve, to find a burst, a shut outlet or a high pressure.</summary>
internal sealed class MainDetector
{
    private const int ConfirmMs = 10_000;
    private const int HighConfirmMs = 2000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private int _burstMs;
    private int _shutMs;
    private int _highMs;

    public MainDetector(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    public void Scan(int elapsedMs, Readings readings, Estimate estimate, Motion previousMotion, Conditions found)
    {
        bool anyPresses = false;
        bool anyHeld = false;
        for (int i = 0; i < found.Pumps.Length; i++)
        {
            PumpConditions pump = found.Pumps[i];
            anyPresses = anyPresses || pump.Proved && previousMotion.Pumps[i].Delivering;
            anyHeld |= pump.HeldByOutlet;
        }

        if (estimate.Flow.Delivering == 0)
        {
            _burstMs = _shutMs = _highMs = 0;
            found.HeadHigh = false;
        }
        else
        {
            WatchDelivery(elapsedMs, readings, estimate, anyPresses, found);
        }

        found.OutletShut = _shutMs == ConfirmMs || anyHeld;
    }

    private void WatchDelivery(int elapsedMs, Readings readings, Estimate estimate, bool anyPresses, Conditions found)
    {
        Reading head = readings.MainHead;
        FlowEstimate flow = estimate.Flow;
        int frictionMm = IntMath.ScaleBySquare(_settings.FrictionMm, flow.TotalMlPerS, _model.DutyFlowMlPerS);
        bool pastTrip = estimate.Surge.SinceTripMs > 2 * _settings.PeriodMs;
        bool steady = estimate.Surge.SinceMoveMs > 2 * _settings.PeriodMs;

        // While a stroke's wave runs, only a head far outside the surge band means anything.
        int aboveStaticMm = steady ? frictionMm / 2 : -_settings.SurgeBelowMm * 3 / 2;
        bool headLow = head.Usable && head.Value < _settings.StaticLowMm - _settings.HeadToleranceMm + aboveStaticMm;
        bool flowFull = flow.TotalMlPerS >= flow.ExpectedMlPerS - flow.ExpectedMlPerS / 10;
        _burstMs = IntMath.Leaky(_burstMs, headLow && flowFull && pastTrip && !found.Filling, elapsedMs, ConfirmMs);
        if (_burstMs == ConfirmMs)
        {
            found.Report(Reason.Burst);
        }

        int curveTopMm = _settings.StaticHighMm + frictionMm * 4 / 3 + _settings.HeadToleranceMm;
        found.HeadHigh = head.Usable && head.Value > (readings.Flow.Usable ? curveTopMm : _settings.FullHeadMm);

        // A low flow is the pump's fault, not the outlet's, unless a pump makes its pressure.
        bool shut = (found.HeadHigh || !head.Usable) && anyPresses
            && ShowsShutOutlet(readings, flow, steady, pastTrip, found.HeadHigh);
        _shutMs = IntMath.Leaky(_shutMs, shut, elapsedMs, ConfirmMs);

        bool tooHigh = head.Usable && head.Value > _settings.HighHeadMm;
        _highMs = IntMath.Leaky(_highMs, tooHigh && pastTrip, elapsedMs, HighConfirmMs);
        if (_highMs == HighConfirmMs)
        {
            found.Report(Reason.HighPressure);
        }
    }

    private bool ShowsShutOutlet(Readings readings, FlowEstimate flow, bool steady, bool pastTrip, bool headHigh)
    {
        if (!readings.Flow.Usable)
        {
            return headHigh && steady;
        }

        // A drive that is turned down may rightly pass less than the minimum flow of its rated speed.
        long minimumMlPerS = (long)flow.Delivering * _settings.MinFlowMlPerS;
        bool belowMinimum = flow.TotalMlPerS < minimumMlPerS;
        bool flowLow = flow.TotalMlPerS < flow.ExpectedMlPerS * 6L / 10 || belowMinimum && !_model.ThrottlesBySpeed;

        // No stroke's own wave holds the flow below the minimum once the pumps are well open.
        bool heldBack = belowMinimum && _model.Throttles && flow.ExpectedMlPerS > 2 * minimumMlPerS;
        return flowLow && (steady || heldBack && pastTrip);
    }
}
