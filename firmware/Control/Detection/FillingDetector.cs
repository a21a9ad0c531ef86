using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds a main that has drained, by its head at rest, and tells when it is full again.</summary>
internal sealed class FillingDetector
{
    private const int ConfirmMs = 10_000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private int _lowAtRestMs;
    private int _fullAtRestMs;
    private int _sinceDeliveryMs = IntMath.ForeverMs;
    private long _fillingMs;
    private long _pressureBackMs;
    private bool _throttledByHand;

    public FillingDetector(StationModel model, EventJournal journal)
    {
        _model = model;
        _settings = model.Settings;
        _journal = journal;
    }

    /// <summary>A reset is the operator's word that a main which the station cannot throttle is throttled by hand.</summary>
    public void Reset(Conditions found)
    {
        _throttledByHand = found.Filling;
        _fillingMs = 0;
    }

    public void Scan(int elapsedMs, Reading head, FlowEstimate flow, Permits previousPermits, Conditions found)
    {
        bool low = head.Usable && head.Value < _settings.StaticLowMm - _model.HeadSlackMm;
        _lowAtRestMs = low && flow.MotorsOn == 0 ? IntMath.Timed(_lowAtRestMs, true, elapsedMs) : 0;
        found.MayBeDrained = _lowAtRestMs > 0 && !found.Filling;
        if (found.Filling)
        {
            WatchFilling(elapsedMs, head, flow, low, found);
            return;
        }

        // No swing stays low for this long.
        _sinceDeliveryMs = flow.Delivering == 0 ? IntMath.Timed(_sinceDeliveryMs, true, elapsedMs) : 0;
        if (_lowAtRestMs > 2 * _settings.PeriodMs + ConfirmMs)
        {
            // A main takes hours to drain through its leaks. One that is empty as soon as the pumps stop has burst.
            if (_sinceDeliveryMs < 2 * _lowAtRestMs && !DrainsThroughAPump(previousPermits, found))
            {
                found.Report(Reason.Burst);
            }

            SetFilling(true, found);
        }
    }

    private static bool DrainsThroughAPump(Permits previousPermits, Conditions found)
    {
        bool drains = false;
        for (int i = 0; i < found.Pumps.Length; i++)
        {
            drains |= found.Pumps[i].Reversed || previousPermits.Pumps[i].Faults.Has(Reason.ReverseFlow);
        }

        return drains;
    }

    private void WatchFilling(int elapsedMs, Reading head, FlowEstimate flow, bool low, Conditions found)
    {
        bool fullAtRest = flow.MotorsOn == 0 && head.Usable && head.Value >= _settings.StaticLowMm - head.Error;
        _fullAtRestMs = IntMath.Timed(_fullAtRestMs, fullAtRest, elapsedMs);
        if (flow.Delivering > 0)
        {
            _fillingMs += elapsedMs;
            _pressureBackMs = low ? 0 : _pressureBackMs + elapsedMs;
        }

        // A transducer that the others have contradicted never showed a drained main.
        bool disproved = head.Live && !head.Usable;
        if (disproved || _pressureBackMs > _settings.FillTailS * 1000L
            || _fullAtRestMs > _settings.PeriodMs + ConfirmMs)
        {
            SetFilling(false, found);
        }
        else if (_fillingMs > _settings.FillTimeoutS * 1000L)
        {
            found.Report(Reason.FillFailed);
            _fillingMs = 0;
        }
        else if (!_model.Throttles && !_throttledByHand)
        {
            found.Report(Reason.MainDrained);
        }
    }

    private void SetFilling(bool filling, Conditions found)
    {
        found.Filling = filling;
        _throttledByHand = false;
        _fillingMs = _pressureBackMs = 0;
        _journal.Add(EventKind.FillingChanged, Reason.Filling, -1, filling ? 1 : 0);
    }
}
