using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>The dear hours. They are kept only with a clock, and only while a level shows that the tank can wait.</summary>
internal sealed class Tariff
{
    private const int MinuteMs = 60_000;
    private const int DayMinutes = 1440;

    private readonly StationSettings _settings;
    private bool _givesWay;

    public Tariff(StationSettings settings) => _settings = settings;

    public bool Forbids(long utcMs, FarTankEstimate tank)
    {
        int lowestStartMm = _settings.Mode == ControlMode.SuctionLevel
            ? _settings.FarResumeMm
            : _settings.StartLevelsMm[_settings.DutyCount - 1];
        int urgentMm = _givesWay ? lowestStartMm : (2 * _settings.FarLowMm + lowestStartMm) / 3;
        _givesWay = !tank.LevelKnown || tank.LevelMm < urgentMm;
        return !_givesWay && utcMs > 0 && IsDear(utcMs);
    }

    private bool IsDear(long utcMs)
    {
        int minute = (int)((utcMs / MinuteMs + _settings.UtcOffsetMinutes + DayMinutes) % DayMinutes);
        int[] windows = _settings.TariffMinutes;
        for (int i = 0; i < windows.Length; i += 2)
        {
            bool begun = minute >= windows[i];
            bool ended = minute >= windows[i + 1];
            bool overMidnight = windows[i] > windows[i + 1];
            if (overMidnight ? begun || !ended : begun && !ended)
            {
                return true;
            }
        }

        return false;
    }
}
