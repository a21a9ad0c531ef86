using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Uses a wet well as a measuring tank. At rest, the inflow is the area times the rise. A pump's capacity is that
/// inflow plus the area times the fall as it starts to run alone.
/// </summary>
internal sealed class WellGauge
{
    private const int LeastSpanMs = 15_000;
    private const int UsualSpanMs = 60_000;
    private const int LongestSpanMs = 600_000;

    // Less than this is lost in the probe's noise and the ripple.
    private const int LeastMoveMm = 50;
    private const int SpillHysteresisMm = 30;
    private const int Unsteady = -1;

    private readonly StationSettings _settings;
    private int _running = Unsteady;
    private int _fromMm;
    private int _toMm;
    private int _spanMs;
    private long _pumpedMl;
    private bool _inflowIsFromRest;
    private long _aboveFloatMl;

    public WellGauge(StationSettings settings) => _settings = settings;

    /// <summary>The water in that much of the well's depth.</summary>
    public static long VolumeMl(StationSettings settings, int depthMm) => (long)depthMm * settings.WellAreaCm2 / 10;

    public void Scan(int elapsedMs, Reading probe, Estimate estimate, Motion previousMotion, WellEstimate well)
    {
        FlowEstimate flow = estimate.Flow;
        int pumpedMlPerS = flow.MotorsOn > 0 ? flow.TotalMlPerS : 0;
        well.Spilling = _settings.SpillMm > 0 && IsSpilling(elapsedMs, probe, pumpedMlPerS, well);

        // A pump passes less while it sets the main in motion.
        bool settled = flow.MotorsOn == 0 || estimate.Surge.SinceMoveMs >= IntMath.Min(_settings.PeriodMs, UsualSpanMs);
        bool steady = probe.Quality == Quality.Good && settled && !flow.Moving && !well.Spilling && !well.Disagrees;
        int running = steady ? RunningPumps(previousMotion) : Unsteady;
        bool moved = IntMath.Abs(_toMm - _fromMm) >= LeastMoveMm;
        bool ends = running != _running || moved && _spanMs >= UsualSpanMs || _spanMs >= LongestSpanMs;
        if (ends)
        {
            if (_running != Unsteady && _spanMs >= (moved ? LeastSpanMs : LongestSpanMs))
            {
                Measure(previousMotion, well);
            }

            _running = running;
            _fromMm = probe.Value;
            _pumpedMl = _spanMs = 0;
        }
        else
        {
            _spanMs += elapsedMs;
            _pumpedMl += (long)pumpedMlPerS * elapsedMs / 1000;
        }

        _toMm = probe.Value;
    }

    private static int RunningPumps(Motion motion)
    {
        int running = 0;
        for (int i = 0; i < motion.Pumps.Length; i++)
        {
            running |= motion.Pumps[i].MotorOn ? 1 << i : 0;
        }

        return running;
    }

    // The inflow soon changes, so only a run's first span shows the pump. Later spans show the inflow.
    private void Measure(Motion motion, WellEstimate well)
    {
        int storedMlPerS = (int)(VolumeMl(_settings, _toMm - _fromMm) * 1000 / _spanMs);
        int pump = 0;
        while (pump < motion.Pumps.Length && _running != 1 << pump)
        {
            pump++;
        }

        if (_inflowIsFromRest && pump < motion.Pumps.Length)
        {
            int measuredMlPerS = IntMath.Max(0, well.InflowMlPerS - storedMlPerS);
            int knownMlPerS = well.CapacitiesMlPerS[pump];
            well.CapacitiesMlPerS[pump] = knownMlPerS < 0
                ? measuredMlPerS
                : knownMlPerS + (measuredMlPerS - knownMlPerS) / 4;
        }
        else
        {
            well.InflowMlPerS = IntMath.Max(0, storedMlPerS + (int)(_pumpedMl * 1000 / _spanMs));
        }

        _inflowIsFromRest = _running == 0;
    }

    // The probe needs the high float behind it. With no probe, the level is reckoned on from that float.
    private bool IsSpilling(int elapsedMs, Reading probe, int pumpedMlPerS, WellEstimate well)
    {
        bool hasFloat = _settings.HighFloatMm >= 0;
        long freeboardMl = VolumeMl(_settings, _settings.SpillMm - _settings.HighFloatMm);
        long reckonedMl = _aboveFloatMl + (long)(well.InflowMlPerS - pumpedMlPerS) * elapsedMs / 1000;
        _aboveFloatMl = !well.AboveHighFloat || reckonedMl < 0 ? 0
            : reckonedMl < freeboardMl ? reckonedMl
            : freeboardMl;
        if (!probe.Usable)
        {
            return well.AboveHighFloat && _aboveFloatMl == freeboardMl;
        }

        int limitMm = _settings.SpillMm - (well.Spilling ? SpillHysteresisMm : 0);
        return probe.Value >= limitMm && (well.AboveHighFloat || !hasFloat);
    }
}
