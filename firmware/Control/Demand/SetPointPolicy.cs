using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// Holds a head or a flow with drives, for as long as the far tank calls for water. It is integral control of the
/// stroke's progress, which is even in flow, so one gain serves the whole range.
/// </summary>
internal sealed class SetPointPolicy : IDemandPolicy
{
    private const int DeadBandPermille = 5;
    private const int ShortfallPermille = 15;
    private const int StageMs = 30_000;
    private const int LeastLoopMs = 15_000;

    // One pump fewer must be able to pass the flow with this share of its capacity.
    private const int StageDownTwentieths = 17;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly FarLevelPolicy _farLevel;
    private readonly int _headSpanMm;
    private readonly int _loopMs;
    private int _pumps = 1;
    private int _stageUpMs;
    private int _stageDownMs;

    public SetPointPolicy(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
        _farLevel = new FarLevelPolicy(_settings);
        _headSpanMm = 2 * IntMath.Max(1000, IntMath.Max(_settings.FrictionMm, _settings.SurgeBelowMm));

        // The loop is made slower than the main's own swing, which it could otherwise feed.
        _loopMs = IntMath.Max(LeastLoopMs, 2 * _settings.PeriodMs);
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Motion previousMotion, Call call)
    {
        _farLevel.Scan(elapsedMs, readings, estimate, conditions, permits, previousMotion, call);
        bool onHead = _settings.Mode == ControlMode.Pressure;
        call.Trim = Trim.Hold;
        if (!onHead || readings.MainHead.Usable)
        {
            long errorPermille = onHead
                ? (_settings.SetPoint - (long)readings.MainHead.Value) * 1000 / _headSpanMm
                : (_settings.SetPoint - (long)estimate.Flow.TotalMlPerS) * 1000 / _model.DutyFlowMlPerS;
            call.Trim = TrimFor(errorPermille);
            Stage(elapsedMs, errorPermille, estimate.Flow, permits, previousMotion);
        }

        call.Pumps = call.Pumps > 0 ? _pumps : 0;
    }

    private static bool AllAtTheirLimit(Permits permits, Motion previousMotion)
    {
        for (int i = 0; i < permits.Pumps.Length; i++)
        {
            PumpMotion pump = previousMotion.Pumps[i];
            if (pump.Delivering && pump.Progress < PumpMotion.FullProgress && permits.Pumps[i].Trim > Trim.Hold)
            {
                return false;
            }
        }

        return true;
    }

    // The full Lower is kept for protection, which has precedence in the sequencer.
    private int TrimFor(long errorPermille)
    {
        long trim = errorPermille * 2 * _settings.OpenMs[0] / _loopMs;
        return errorPermille is > -DeadBandPermille and < DeadBandPermille ? Trim.Hold
            : trim > Trim.Raise ? Trim.Raise
            : trim <= Trim.Lower ? Trim.Lower + 1
            : (int)trim;
    }

    private void Stage(int elapsedMs, long errorPermille, FlowEstimate flow, Permits permits, Motion previousMotion)
    {
        bool settled = flow.Delivering == _pumps && !flow.Moving;
        bool tooFew = settled && errorPermille > ShortfallPermille && AllAtTheirLimit(permits, previousMotion);
        bool tooMany = settled && _pumps > 1 && errorPermille < ShortfallPermille
            && flow.TotalMlPerS < CapacityMlPerS(_pumps - 1) / 20 * StageDownTwentieths;
        _stageUpMs = IntMath.Timed(_stageUpMs, tooFew, elapsedMs);
        _stageDownMs = IntMath.Timed(_stageDownMs, tooMany, elapsedMs);
        int delayMs = StageMs + _settings.PeriodMs;
        if (_stageUpMs > delayMs && _pumps < _settings.DutyCount)
        {
            _pumps++;
        }
        else if (_stageDownMs > delayMs)
        {
            _pumps--;
        }
    }

    private int CapacityMlPerS(int pumps) =>
        IntMath.Min(_settings.StageFlowsMlPerS[pumps - 1], pumps * _settings.MaxPumpFlowMlPerS);
}
