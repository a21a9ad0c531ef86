using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>
/// Finds a station that does not move its water, whatever the cause: its tank is high or spills, its main's pressure is
/// low, or it has rested for too long. All are slow, so it looks once a second.
/// </summary>
internal sealed class ServiceDetector
{
    public const int LookMs = 1000;

    private const int ConfirmMs = 5000;
    private const int HysteresisPercent = 3;
    private const int LowHeadMs = 30_000;
    private const int LowHeadHysteresisMm = 1000;

    /// <summary>What the last look found, as a <see cref="Faults"/> mask.</summary>
    public long Present;

    private readonly StationSettings _settings;
    private readonly SpillDetector _spill;
    private int _highMs;
    private int _lowHeadMs;
    private long _restMs;

    public ServiceDetector(StationSettings settings, EventJournal journal)
    {
        _settings = settings;
        _spill = new SpillDetector(journal);
    }

    public void Look(int elapsedMs, Readings readings, Estimate estimate)
    {
        int alarmMm = _settings.SuctionAlarmMm;
        int limitMm = _highMs > ConfirmMs ? alarmMm - alarmMm / 100 * HysteresisPercent : alarmMm;
        bool high = alarmMm > 0 && readings.SuctionLevel.Usable && readings.SuctionLevel.Value >= limitMm;
        _highMs = IntMath.Timed(_highMs, high || estimate.Well is { AboveHighFloat: true }, elapsedMs);
        _restMs = estimate.Flow.Delivering > 0 ? 0 : _restMs + elapsedMs;

        bool spills = estimate.Well != null && _spill.Look(elapsedMs, estimate.Well, estimate.Flow);
        bool idle = _settings.NoPumpingS > 0 && _restMs > _settings.NoPumpingS * 1000L;
        Present = (_highMs > ConfirmMs ? 1L << (int)Reason.SuctionLevelHigh : 0)
            | (spills ? 1L << (int)Reason.Spill : 0)
            | (idle ? 1L << (int)Reason.NoPumping : 0)
            | (IsHeadLow(elapsedMs, readings.MainHead, estimate.Zone) ? 1L << (int)Reason.DeliveryPressureLow : 0);
    }

    // The downsurge of a trip passes within a period.
    private bool IsHeadLow(int elapsedMs, Reading main, ZoneEstimate? zone)
    {
        int confirmMs = LowHeadMs + _settings.PeriodMs;
        int limitMm = _settings.LowHeadMm + (_lowHeadMs > confirmMs ? LowHeadHysteresisMm : 0);
        bool low = zone == null ? main.Usable && main.Value < limitMm : zone.HeadKnown && zone.HeadMm < limitMm;
        _lowHeadMs = IntMath.Timed(_lowHeadMs, low, elapsedMs);
        return _lowHeadMs > confirmMs;
    }
}
