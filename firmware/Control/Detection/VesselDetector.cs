using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Compares the vessel's air with what it should be at the present head.</summary>
internal sealed class VesselDetector
{
    private const int TopUpPermille = 850;
    private const int FullPermille = 980;
    private const int LostPermille = 650;
    private const int ConfirmMs = 20_000;

    // Even a compressor that needs a whole day to fill its vessel moves the level this far in this time.
    private const int MovedPermille = 5;
    private const int NoEffectMs = 600_000;

    private readonly StationSettings _settings;
    private int _lowMs;
    private int _lostMs;
    private int _stillAtPermille;
    private int _stillMs;

    public VesselDetector(StationSettings settings) => _settings = settings;

    /// <summary>Lets a compressor that had no effect be tried again.</summary>
    public void Reset() => _stillMs = 0;

    public void Scan(int elapsedMs, Readings readings, SurgeEstimate surge, bool compressorWasOn, Conditions found)
    {
        Reading air = readings.VesselAir;

        // Across the nozzle of a swinging vessel, its head is not the main's.
        if (!surge.Surging || surge.SinceTripMs > _settings.PeriodMs || !air.Usable)
        {
            int chargePermille = ChargePermille(air, readings.MainHead);
            bool low = air.Usable && chargePermille < (compressorWasOn ? FullPermille : TopUpPermille);
            bool lost = !air.Usable || chargePermille < (found.AirLost ? TopUpPermille : LostPermille);
            _lowMs = IntMath.Leaky(_lowMs, low, elapsedMs, ConfirmMs);
            _lostMs = IntMath.Leaky(_lostMs, lost, elapsedMs, ConfirmMs);
        }

        found.AirLost = _lostMs == ConfirmMs || found.AirLost && _lostMs > 0;
        if (found.AirLost)
        {
            found.Report(Reason.VesselAirLow);
        }

        WatchEffect(elapsedMs, air.Value, compressorWasOn, found);

        // The air of a drained main's vessel has expanded, and tells nothing.
        bool trusted = air.Usable && readings.MainHead.Usable && !found.Filling && !found.MayBeDrained;
        bool shortOfAir = compressorWasOn ? _lowMs > ConfirmMs * 3 / 4 : _lowMs == ConfirmMs;
        found.AirWanted = trusted && shortOfAir && _stillMs < NoEffectMs;
    }

    // Without the head, the least air that the vessel could rightly hold stands in for what it should.
    private int ChargePermille(Reading air, Reading head)
    {
        int headMm = head.Usable ? head.Value : _settings.StaticHighMm + _settings.FrictionMm;
        return air.Value * 1000 / IntMath.Interpolate(_settings.VesselHeadsMm, _settings.VesselAirPermille, headMm);
    }

    // On the word of a stuck probe the compressor would blow the vessel's water, and then air, into the main. A level
    // that moves either way shows that the probe works, and against a leak the compressor is best left running.
    private void WatchEffect(int elapsedMs, int airPermille, bool compressorWasOn, Conditions found)
    {
        if (airPermille >= _stillAtPermille + MovedPermille || airPermille <= _stillAtPermille - MovedPermille)
        {
            _stillAtPermille = airPermille;
            _stillMs = 0;
        }

        _stillMs += compressorWasOn ? elapsedMs : 0;
        if (_stillMs >= NoEffectMs)
        {
            found.Report(Reason.CompressorNoEffect);
        }
    }
}
