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
            anyPresses = anyPresses || pump.Proved && previousMotion.Pumps[i].Delivering
                && !(found.HeadHigh && LosesHeadInItsValve(readings.Pumps[i].Head, readings.MainHead));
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

    // Against a shut main no water passes, so a pump stands at the main's head however little its valve is open.
    private static bool LosesHeadInItsValve(Reading pump, Reading main) =>
        pump.Usable && pump.Value - pump.Error > main.Value + main.Error;

    private void WatchDelivery(int elapsedMs, Readings readings, Estimate estimate, bool anyPresses, Conditions found)
    {
        bool known = readings.MainHead.Usable;
        HeadEstimate head = estimate.Head;
        FlowEstimate flow = estimate.Flow;
        int frictionMm = IntMath.ScaleBySquare(_settings.FrictionMm, flow.TotalMlPerS, _model.DutyFlowMlPerS);
        bool pastTrip = estimate.Surge.SinceTripMs > 2 * _settings.PeriodMs;
        bool steady = estimate.Surge.SinceMoveMs > 2 * _settings.PeriodMs;

        // While a stroke's wave runs, only a head far outside the surge band means anything.
        int aboveStaticMm = steady ? frictionMm / 2 : -_settings.SurgeBelowMm * 3 / 2;
        bool low = known && head.HighMm < _settings.StaticLowMm - _model.HeadSlackMm + aboveStaticMm;
        if (low || _burstMs > 0)
        {
            WatchBurst(elapsedMs, low && pastTrip && !found.Filling, readings, estimate, found);
        }

        int curveTopMm = _settings.StaticHighMm + frictionMm * 4 / 3 + _model.HeadSlackMm;
        int fullHeadMm = IntMath.Max(_settings.FullHeadMm, curveTopMm);
        found.HeadHigh = known && head.LowMm > (readings.Flow.Usable ? curveTopMm : fullHeadMm);

        // A low flow is the pump's fault, not the outlet's, unless a pump makes its pressure.
        bool shut = (found.HeadHigh || !known) && anyPresses && ShowsShutOutlet(readings, estimate, steady, pastTrip);
        if (shut || _shutMs > 0)
        {
            _shutMs = IntMath.Leaky(_shutMs, shut, elapsedMs, ConfirmMs);
        }

        bool tooHigh = known && head.LowMm > _settings.HighHeadMm && pastTrip;
        if (tooHigh || _highMs > 0)
        {
            _highMs = IntMath.Leaky(_highMs, tooHigh, elapsedMs, HighConfirmMs);
            if (_highMs == HighConfirmMs)
            {
                // Such a head would hold the pumps back.
                bool heldBack = flow.TotalMlPerS < flow.ExpectedMlPerS * 6L / 10;
                found.Report(IsBorneOut(heldBack, readings, head) ? Reason.HighPressure : Reason.InstrumentsDisagree);
            }
        }
    }

    // To close all pumps together gives up the band, so the main's transducer needs a second witness, if one is fitted.
    private static bool IsBorneOut(bool byTheFlow, Readings readings, HeadEstimate head) =>
        byTheFlow || head.Witnessed || !readings.Flow.Usable && !readings.Pumps[0].Head.Fitted;

    private void WatchBurst(int elapsedMs, bool headLow, Readings readings, Estimate estimate, Conditions found)
    {
        FlowEstimate flow = estimate.Flow;
        bool flowFull = flow.TotalMlPerS >= flow.ExpectedMlPerS - flow.ExpectedMlPerS / 10;
        _burstMs = IntMath.Leaky(_burstMs, headLow && flowFull, elapsedMs, ConfirmMs);
        if (_burstMs == ConfirmMs)
        {
            bool runsOut = flow.TotalMlPerS > flow.ExpectedMlPerS + flow.ExpectedMlPerS / 20;
            found.Report(IsBorneOut(runsOut, readings, estimate.Head) ? Reason.Burst : Reason.InstrumentsDisagree);
        }
    }

    private bool ShowsShutOutlet(Readings readings, Estimate estimate, bool steady, bool pastTrip)
    {
        if (!readings.Flow.Usable)
        {
            return readings.MainHead.Usable && steady;
        }

        FlowEstimate flow = estimate.Flow;
        long flowMlPerS = 0;
        long minimumMlPerS = 0;
        for (int i = 0; i < estimate.Pumps.Length; i++)
        {
            bool delivers = _model.Sets == null ? i < flow.Delivering : (flow.DeliveringSet >> i & 1) != 0;
            flowMlPerS += estimate.Pumps[i].FlowHighMlPerS;
            minimumMlPerS += delivers ? _model.Pumps[i].Settings.MinFlowMlPerS : 0;
        }

        // A drive that is turned down may rightly pass less than the minimum flow of its rated speed.
        bool belowMinimum = flowMlPerS < minimumMlPerS;
        bool flowLow = flowMlPerS < flow.ExpectedMlPerS * 6L / 10 || belowMinimum && !_model.ThrottlesBySpeed;

        // No stroke's own wave holds the flow below the minimum once the pumps are well open.
        bool heldBack = belowMinimum && _model.Throttles && flow.ExpectedMlPerS > 2 * minimumMlPerS;
        return flowLow && (steady || heldBack && pastTrip);
    }
}
