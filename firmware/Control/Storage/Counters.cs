using PumpController.Control.Results;

namespace PumpController.Control.Storage;

/// <summary>Runs the station's clock, its volume and each pump's hours.</summary>
internal sealed class Counters
{
    private readonly Retained _retained;
    private int _secondMs;

    public Counters(Retained retained) => _retained = retained;

    /// <summary>Counts the time since the previous scan, and returns the whole seconds that the clock has moved.</summary>
    public int Count(int elapsedMs, long pumpedMl, Motion previousMotion)
    {
        _retained.VolumeMl += pumpedMl;
        _secondMs += elapsedMs;
        int seconds = _secondMs / 1000;
        _secondMs -= seconds * 1000;
        _retained.ClockS += seconds;
        for (int i = 0; seconds > 0 && i < previousMotion.Pumps.Length; i++)
        {
            if (previousMotion.Pumps[i].MotorOn)
            {
                _retained.Pumps[i].RunS += seconds;
                _retained.Pumps[i].LastRunClockS = _retained.ClockS;
            }
        }

        return seconds;
    }
}
