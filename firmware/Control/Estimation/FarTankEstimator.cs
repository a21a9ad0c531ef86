using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>The far tank's level, checked against its floats.</summary>
internal sealed class FarTankEstimator
{
    private const int DisagreeMs = 30_000;

    /// <summary>Whether both floats contradict the probe.</summary>
    public bool Overruled;

    private readonly StationSettings _settings;
    private readonly int _toleranceMm;
    private int _disagreeMs;

    public FarTankEstimator(StationSettings settings)
    {
        _settings = settings;
        _toleranceMm = settings.FarHighMm / 12;
    }

    public void Scan(int elapsedMs, Readings readings, FarTankEstimate tank)
    {
        tank.LevelKnown = readings.FarLevel.Usable;
        tank.LevelMm = readings.FarLevel.Value;
        tank.Disagrees = Overruled = false;
        if (_settings.FarHighFloatMm < 0)
        {
            return;
        }

        tank.AboveHighFloat = (readings.Contacts & StationContact.FarBelowHighFloat) == 0;
        tank.BelowLowFloat = !tank.AboveHighFloat && (readings.Contacts & StationContact.FarBelowLowFloat) != 0;
        if (readings.FarLevel.Live)
        {
            CrossCheck(elapsedMs, readings.FarLevel.Error, tank);
        }
    }

    // Whichever says "full" is believed. Only when both floats say "low" against it is the probe overruled, since
    // the high float then still guards the tank.
    private void CrossCheck(int elapsedMs, int errorMm, FarTankEstimate tank)
    {
        int aboveHighMm = tank.LevelMm - _settings.FarHighFloatMm;
        int aboveLowMm = tank.LevelMm - _settings.FarLowFloatMm;
        bool overruled = tank.BelowLowFloat && aboveLowMm > _toleranceMm;
        bool againstHighFloat = tank.AboveHighFloat
            ? aboveHighMm < -_toleranceMm
            : aboveHighMm > _toleranceMm / 4 + errorMm;
        bool againstLowFloat = !tank.AboveHighFloat && !tank.BelowLowFloat && aboveLowMm < -_toleranceMm;
        bool disagree = overruled || againstHighFloat || againstLowFloat;
        _disagreeMs = IntMath.Leaky(_disagreeMs, disagree, elapsedMs, DisagreeMs);
        tank.Disagrees = _disagreeMs == DisagreeMs;
        Overruled = tank.Disagrees && overruled;
        tank.LevelKnown &= !Overruled;
    }
}
