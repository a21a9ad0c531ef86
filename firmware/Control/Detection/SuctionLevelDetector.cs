using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds a suction level that is at its limit, and suction instruments that contradict each other.</summary>
internal sealed class SuctionLevelDetector
{
    private const int ConfirmMs = 2000;
    private const int DisagreeMs = 20_000;

    private readonly StationSettings _settings;
    private readonly Reason _fault;
    private int _lowMs;
    private int _disagreeMs;

    public SuctionLevelDetector(StationSettings settings)
    {
        _settings = settings;
        _fault = settings.FromSupply ? Reason.SupplyPressureLow : Reason.SuctionLevelLow;
    }

    public void Scan(
        int elapsedMs, Readings readings, SuctionEstimate suction, bool fireReserveReleased,
        ActiveFaults previousFaults, Conditions found)
    {
        if (suction.Disagrees || _disagreeMs > 0)
        {
            _disagreeMs = IntMath.Leaky(_disagreeMs, suction.Disagrees, elapsedMs, DisagreeMs);
        }

        if (_disagreeMs == DisagreeMs)
        {
            found.Report(Reason.SuctionDisagrees);
        }

        // A level read from the pressure includes a blocked strainer's loss, which the NPSH deals with.
        bool shown = readings.SuctionLevel.Usable || suction.Known && _disagreeMs == 0;
        int limitMm = LimitMm(previousFaults.Has(_fault), fireReserveReleased);
        bool low = suction.BelowFloat || shown && suction.LevelMm < limitMm;
        if (low || _lowMs > 0)
        {
            _lowMs = IntMath.Leaky(_lowMs, low, elapsedMs, ConfirmMs);
        }

        if (_lowMs == ConfirmMs && _settings.PumpCount > 0)
        {
            found.Report(_fault);
        }
    }

    private int LimitMm(bool stopped, bool fireReserveReleased)
    {
        int restartMm = stopped ? _settings.SuctionRestartMm - _settings.SuctionStopMm : 0;
        int reserveMm = _settings.FireReserveMm;

        // In a fire, the pumps do not wait for the whole restart level.
        bool inFire = fireReserveReleased && reserveMm > 0;
        return _settings.SuctionStopMm + (inFire ? IntMath.Min(restartMm, reserveMm / 4) : restartMm + reserveMm);
    }
}
