using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>
/// Watches a closed zone for a high pressure, a draw beyond its peak, a burst and drained pipes. A fire draws as a
/// burst does. So a burst is reported only when the head is too low for any draw-off to have water: to stop then takes
/// water from nobody.
/// </summary>
internal sealed class ZoneDetector
{
    private const int HighConfirmMs = 2000;
    private const int HighDrawMs = 30_000;
    private const int BurstMs = 60_000;
    private const int DrainedMs = 10_000;

    // By then a meter that reads low has been set aside.
    private const int WeakMs = 75_000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private int _highMs;
    private int _weakMs;
    private int _highDrawMs;
    private int _burstMs;
    private int _drainedMs;
    private int _fillingMs;
    private int _pressureBackMs;

    public ZoneDetector(StationModel model, EventJournal journal)
    {
        _model = model;
        _settings = model.Settings;
        _journal = journal;
    }

    public void Scan(int elapsedMs, Readings readings, Estimate estimate, Permits previousPermits, Conditions found)
    {
        WatchWeakPumps(elapsedMs, estimate, previousPermits, found);
        WatchHighPressure(elapsedMs, readings.MainHead, estimate, found);
        WatchDraw(elapsedMs, readings, estimate, found);
        WatchFilling(elapsedMs, readings.MainHead, estimate.Flow, found);
        found.FarRefusal = readings.DownstreamReady ? Reason.None : Reason.DownstreamNotReady;
    }

    // A weak pump is better than none, so it is taken out only while a duty pump stands by.
    private void WatchWeakPumps(int elapsedMs, Estimate estimate, Permits previousPermits, Conditions found)
    {
        int weak = estimate.Zone!.WeakPumps;
        _weakMs = IntMath.Timed(_weakMs, weak != 0 && estimate.Zone.HeadKnown && !estimate.Flow.Moving, elapsedMs);
        if (_weakMs < WeakMs)
        {
            return;
        }

        int first = 0;
        int fit = 0;
        for (int i = found.Pumps.Length - 1; i >= 0; i--)
        {
            first = (weak >> i & 1) != 0 ? i : first;
            fit += previousPermits.Pumps[i].OutOfService || _model.Zone!.IsJockey(i) ? 0 : 1;
        }

        if (fit > estimate.Flow.Delivering)
        {
            found.Pumps[first].Report(Reason.LowFlow);
        }
    }

    private void WatchHighPressure(int elapsedMs, Reading main, Estimate estimate, Conditions found)
    {
        bool high = main.Usable && estimate.Head.LowMm > _settings.HighHeadMm && estimate.Flow.Delivering > 0;
        _highMs = IntMath.Leaky(_highMs, high, elapsedMs, HighConfirmMs);
        if (_highMs == HighConfirmMs)
        {
            found.Report(estimate.Head.Witnessed ? Reason.HighPressure : Reason.InstrumentsDisagree);
        }
    }

    private void WatchDraw(int elapsedMs, Readings readings, Estimate estimate, Conditions found)
    {
        ZoneEstimate zone = estimate.Zone!;
        FlowEstimate flow = estimate.Flow;

        // Pumps that cannot hold the pressure at the zone's peak meet more than that, even if they pass no more.
        bool sags = zone.HeadKnown && zone.HeadMm < _settings.LowHeadMm
            && zone.DemandMlPerS > _model.DutyFlowMlPerS - _model.DutyFlowMlPerS / 16;
        int usualMlPerS = sags ? _settings.ZonePeakMlPerS : _settings.ZoneHighDrawMlPerS;
        int sureMlPerS = readings.Flow.Usable ? zone.DemandMlPerS : IntMath.Min(zone.DemandMlPerS, zone.CurveLowMlPerS);
        bool highDraw = sureMlPerS > usualMlPerS && flow.Delivering > 0 && !found.Filling;
        _highDrawMs = IntMath.Leaky(_highDrawMs, highDraw, elapsedMs, HighDrawMs);
        if (_highDrawMs == HighDrawMs)
        {
            found.Report(Reason.HighDraw);
        }

        bool nobodyServed = readings.MainHead.Usable && zone.HeadMm < _settings.ZoneBurstMm && !found.Filling;
        bool pours = flow.Delivering > 0 && flow.TotalMlPerS > _model.HalfPumpFlowMlPerS;
        bool borneOut = readings.Flow.Usable && !flow.FallsShort || estimate.Head.Witnessed;
        _burstMs = IntMath.Leaky(_burstMs, nobodyServed && pours && borneOut, elapsedMs, BurstMs);
        if (_burstMs == BurstMs)
        {
            found.Report(Reason.Burst);
        }
    }

    // A filling that takes too long ends too, since the zone may only be drawing more than the filling gives.
    private void WatchFilling(int elapsedMs, Reading main, FlowEstimate flow, Conditions found)
    {
        bool low = main.Usable && main.Value < _settings.ZoneTopMm - _model.HeadSlackMm;
        _drainedMs = IntMath.Timed(_drainedMs, low && flow.MotorsOn == 0, elapsedMs);
        found.MayBeDrained = _drainedMs > 0 && !found.Filling;
        if (!found.Filling)
        {
            if (_drainedMs > DrainedMs)
            {
                SetFilling(true, found);
            }

            return;
        }

        _fillingMs = IntMath.Timed(_fillingMs, true, flow.Delivering > 0 ? elapsedMs : 0);
        _pressureBackMs = IntMath.Timed(_pressureBackMs, !low && flow.Delivering > 0, elapsedMs);

        // Air that is still leaving would not let the head get this far above the top of the zone.
        bool tight = main.Value > (_settings.ZoneTopMm + _settings.StaticLowMm) / 2;
        if (!main.Usable || tight || _pressureBackMs / 1000 > _settings.FillTailS
            || _fillingMs / 1000 > _settings.FillTimeoutS)
        {
            SetFilling(false, found);
        }
    }

    private void SetFilling(bool filling, Conditions found)
    {
        found.Filling = filling;
        _fillingMs = _pressureBackMs = 0;
        _journal.Add(EventKind.FillingChanged, Reason.Filling, -1, filling ? 1 : 0);
    }
}
