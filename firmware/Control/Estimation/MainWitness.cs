using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Checks the main's transducer: it must agree with the pumps' own, and must move when the flow does.
/// </summary>
internal sealed class MainWitness
{
    private const int NoticeMs = 3000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly Ballot _ballot;
    private readonly int _noiseMm;
    private int _stillAtMm;

    // The range of the expected and of the estimated flow while the reading has stood still.
    private int _leastExpectedMlPerS;
    private int _mostExpectedMlPerS;
    private int _leastTotalMlPerS;
    private int _mostTotalMlPerS;
    private bool _stillSinceStroke;
    private int _stillMs;
    private int _overdueMs;
    private int _tooHighMs;

    public MainWitness(StationModel model, Ballot ballot)
    {
        _model = model;
        _settings = model.Settings;
        _ballot = ballot;
        _noiseMm = StationModel.ErrorOf(_settings, Channel.MainHead) / 10;
    }

    /// <param name="byPumps">What the pumps' transducers say of it.</param>
    public void Scan(int elapsedMs, Reading head, Estimate estimate, Verdict byPumps)
    {
        Verdict verdict = byPumps;

        // No pump can have left the main far above its shut-off head, and no surge stays there.
        int shutoffMm = estimate.Suction.HeadMm + _model.ShutoffRiseMm + _model.Curve.ToleranceMm + head.Error;
        bool tooHigh = estimate.Flow.MotorsOn == 0 && head.Value > shutoffMm + estimate.Suction.UnseenMm;
        _tooHighMs = IntMath.Timed(_tooHighMs, tooHigh, elapsedMs);
        if (IsStuck(elapsedMs, head.Value, estimate) || _tooHighMs > 2 * _settings.PeriodMs)
        {
            verdict = Verdict.Contradicted;
        }
        else if (estimate.Flow.MotorsOn == 0 && head.Value >= _settings.StaticLowMm - head.Error
            && head.Value <= _settings.StaticHighMm + head.Error)
        {
            verdict = Verdict.Agrees;
        }

        _ballot.Vote(Channel.MainHead, head, verdict, elapsedMs);
    }

    private bool IsStuck(int elapsedMs, int headMm, Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;

        // During a stroke, the water's inertia may just offset the change of friction. Compare steady flows.
        if (IntMath.Abs(headMm - _stillAtMm) > _noiseMm || _stillSinceStroke && !flow.Moving)
        {
            _stillSinceStroke = flow.Moving;
            _stillAtMm = headMm;
            _leastExpectedMlPerS = _mostExpectedMlPerS = flow.ExpectedMlPerS;
            _leastTotalMlPerS = _mostTotalMlPerS = flow.TotalMlPerS;
            _stillMs = _overdueMs = 0;
            return false;
        }

        _leastExpectedMlPerS = IntMath.Min(_leastExpectedMlPerS, flow.ExpectedMlPerS);
        _mostExpectedMlPerS = IntMath.Max(_mostExpectedMlPerS, flow.ExpectedMlPerS);
        _leastTotalMlPerS = IntMath.Min(_leastTotalMlPerS, flow.TotalMlPerS);
        _mostTotalMlPerS = IntMath.Max(_mostTotalMlPerS, flow.TotalMlPerS);

        // Such a change of flow shows in the friction, or at least in the surge of a trip.
        int changeMlPerS = _model.DutyFlowMlPerS / 3;
        bool changed = _mostExpectedMlPerS - _leastExpectedMlPerS > changeMlPerS
            && _mostTotalMlPerS - _leastTotalMlPerS > changeMlPerS;
        bool mustShow = _settings.FrictionMm / 9 > 2 * _noiseMm || estimate.Surge.Surging || !_model.Throttles;

        // Pumps that run on make up for one that trips, so then any move at all shows that it has been noticed.
        _stillMs = IntMath.Timed(_stillMs, true, elapsedMs);
        bool noticed = flow.MotorsOn > 0 && _stillMs + NoticeMs < estimate.Surge.SinceTripMs;
        bool missedTrip = estimate.Surge.UnseenSwingMm > 2 * _noiseMm && !noticed;
        _overdueMs = IntMath.Timed(_overdueMs, changed && mustShow && !flow.Moving || missedTrip, elapsedMs);
        return _overdueMs > NoticeMs + _settings.PeriodMs / 4;
    }
}
