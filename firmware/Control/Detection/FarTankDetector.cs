using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds whether the far end can take water: by its level, by its floats, or else by trial.</summary>
internal sealed class FarTankDetector
{
    private const int GraceMs = 5000;
    private const int LongestFullMs = 20 * 3_600_000;

    private readonly StationSettings _settings;
    private readonly bool _needsLevel;
    private readonly bool _hasLevel;
    private int _lostMs;
    private int _trialInMs;
    private int _fullMs;
    private int _fullHeadMm = int.MinValue;

    public FarTankDetector(StationSettings settings)
    {
        _settings = settings;
        _needsLevel = settings.FarHighFloatMm < 0 && settings.FarSource != FarLevelSource.Outfall;
        _hasLevel = settings.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
    }

    public void Scan(int elapsedMs, Readings readings, Estimate estimate, ActiveFaults previousFaults, Conditions found)
    {
        FarTankEstimate tank = estimate.FarTank;
        if (tank.AboveHighFloat && !tank.LevelKnown)
        {
            WatchSilence(elapsedMs, readings.MainHead, estimate.Head.AtRest, found);
        }
        else
        {
            _fullMs = 0;
            _fullHeadMm = int.MinValue;
        }

        if (tank.Disagrees)
        {
            found.Report(Reason.FarLevelDisagrees);
        }

        if (tank.LevelKnown && IsAtReserve(tank.LevelMm, previousFaults))
        {
            found.Report(Reason.FarLevelLow);
        }

        WatchUnseenTank(elapsedMs, !tank.LevelKnown && _needsLevel, found);
        int fullMm = found.FarTankFull ? _settings.FarResumeMm : _settings.FarHighMm;
        found.FarTankFull = tank.AboveHighFloat || tank.LevelKnown && tank.LevelMm >= fullMm;
        found.FarRefusal = found.FarTankFull ? Reason.FarTankFull
            : _trialInMs > 0 ? Reason.WaitingForTrial
            : _lostMs > 0 && !found.OnTrials ? Reason.FarLevelLost
            : readings.DownstreamReady ? Reason.None
            : Reason.DownstreamNotReady;
    }

    // A cut pilot wire reads as a full tank. But the head at rest falls with the tank, and no town goes a day without.
    private void WatchSilence(int elapsedMs, Reading head, bool atRest, Conditions found)
    {
        _fullMs = IntMath.Timed(_fullMs, true, elapsedMs);
        _fullHeadMm = atRest ? IntMath.Max(_fullHeadMm, head.Value) : _fullHeadMm;
        int fallMm =
            (_settings.StaticHighMm - _settings.StaticLowMm + _settings.BackgroundMm) / 2 + _settings.CalmSwingMm;
        if (_fullMs > LongestFullMs || atRest && head.Value + fallMm < _fullHeadMm)
        {
            _fullMs = LongestFullMs;
            found.Report(Reason.FarFloatsSilent);
        }
    }

    private bool IsAtReserve(int levelMm, ActiveFaults previousFaults)
    {
        int hysteresisMm = previousFaults.Has(Reason.FarLevelLow) ? _settings.FarHighMm / 20 : 0;
        return _settings.FarLowMm > 0 && levelMm <= _settings.FarLowMm + hysteresisMm;
    }

    private void WatchUnseenTank(int elapsedMs, bool unseen, Conditions found)
    {
        found.OnTrials = unseen && (!_hasLevel || _settings.FarLostRule == FarLevelLostRule.Trial);
        _lostMs = unseen && _hasLevel ? IntMath.Timed(_lostMs, true, elapsedMs) : 0;
        if (_lostMs > GraceMs)
        {
            found.Report(found.OnTrials ? Reason.SensorFailed : Reason.FarLevelLost);
        }

        // On trials, a shut outlet is the tank's float valve, and no fault.
        if (found.OnTrials)
        {
            _trialInMs = found.OutletShut ? _settings.RetryMs : IntMath.Max(0, _trialInMs - elapsedMs);
            found.TrialInMs = _trialInMs;
            return;
        }

        _trialInMs = 0;
        if (found.OutletShut)
        {
            found.Report(Reason.OutletShut);
        }
    }
}
