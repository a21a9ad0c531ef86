using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Weighs a wet well's probe against its two floats. A float outweighs the probe. Where the floats contradict each
/// other the probe decides, and with no probe the one that shows water is believed.
/// </summary>
internal sealed class WellFloats
{
    // A pump that starts at once lets the high float down again within seconds.
    private const int ContradictedMs = 2000;
    private const int AgreedMs = 10_000;

    // A float tips over about this much of the level.
    private const int FloatPlayMm = 100;

    private readonly StationSettings _settings;
    private readonly int _toleranceMm;
    private readonly long _pumpDownMl;
    private bool _highFloatWrong;
    private bool _probeMoved;
    private int _overruledAtMm;
    private int _contradictedMs;
    private int _agreedMs;
    private long _leftMl;

    public WellFloats(StationSettings settings)
    {
        _settings = settings;
        _toleranceMm = FloatPlayMm + StationModel.ErrorOf(settings, Channel.SuctionLevel);
        _pumpDownMl = WellGauge.VolumeMl(settings, settings.HighFloatMm - settings.StopLevelsMm[0]);
    }

    public void Scan(int elapsedMs, Readings readings, FlowEstimate flow, bool reset, WellEstimate well)
    {
        Reading probe = readings.SuctionLevel;
        bool lifted = (readings.Contacts & StationContact.WellBelowHighFloat) == 0;
        bool dry = (readings.Contacts & StationContact.SuctionAboveFloat) == 0;

        // A float that was found wrong counts again once it has changed over.
        _highFloatWrong &= lifted;
        well.LowFloatWrong &= dry;
        if (lifted && dry)
        {
            BlameAFloat(probe, well);
        }

        well.AboveHighFloat = lifted && !_highFloatWrong;
        bool belowLowFloat = dry && !well.LowFloatWrong;
        _probeMoved |= reset;
        JudgeProbe(elapsedMs, probe, IsContradicted(probe, belowLowFloat, dry, well), well);

        bool floatStaysDown = probe.Live && !lifted && probe.Value > _settings.HighFloatMm + _toleranceMm;
        well.Disagrees = _highFloatWrong || well.LowFloatWrong || well.ProbeOverruled || floatStaysDown;

        int pumpedMlPerS = flow.MotorsOn > 0 ? IntMath.Max(flow.TotalMlPerS, flow.ExpectedMlPerS) : 0;
        bool shownDown = belowLowFloat || probe.Usable && probe.Value <= _settings.StopLevelsMm[0];
        _leftMl = well.AboveHighFloat ? _pumpDownMl : shownDown ? 0 : _leftMl - (long)pumpedMlPerS * elapsedMs / 1000;
        well.OnFloats = _leftMl > 0;
    }

    // With both wires broken, the probe finds each float wrong in turn as the level passes between them.
    private void BlameAFloat(Reading probe, WellEstimate well)
    {
        bool showsLow = probe.Live && probe.Value < (_settings.SuctionFloatMm + _settings.HighFloatMm) / 2;
        _highFloatWrong |= showsLow;
        well.LowFloatWrong |= !showsLow;
        _probeMoved = true;
    }

    private bool IsContradicted(Reading probe, bool belowLowFloat, bool dry, WellEstimate well)
    {
        bool belowLiftedFloat = well.AboveHighFloat && probe.Value < _settings.HighFloatMm - _toleranceMm;
        bool belowCoveredFloat = !dry && probe.Value < _settings.SuctionFloatMm - _toleranceMm;
        bool aboveDryFloat = belowLowFloat && probe.Value > _settings.SuctionFloatMm + _toleranceMm;
        return probe.Live && (belowLiftedFloat || belowCoveredFloat || aboveDryFloat);
    }

    // It counts again once it has moved, which a stuck one never does, and has agreed for some time.
    private void JudgeProbe(int elapsedMs, Reading probe, bool contradicted, WellEstimate well)
    {
        _contradictedMs = IntMath.Timed(_contradictedMs, contradicted, elapsedMs);
        _agreedMs = IntMath.Timed(_agreedMs, !contradicted, elapsedMs);
        _probeMoved |= IntMath.Abs(probe.Value - _overruledAtMm) > probe.Error;
        if (_contradictedMs >= ContradictedMs && !well.ProbeOverruled)
        {
            well.ProbeOverruled = true;
            _overruledAtMm = probe.Value;
            _probeMoved = false;
        }
        else if (_agreedMs >= AgreedMs && _probeMoved)
        {
            well.ProbeOverruled = false;
        }
    }
}
