using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// The main is calm once its head has stayed in a narrow range for a whole period of its swing. With no transducer to
/// prove that, it is calm once the computed lock-out has run. A transducer that missed the trip proves nothing.
/// </summary>
internal sealed class SurgeEstimator
{
    // A vessel that has lost its air rings for this many lock-outs, and an endless swing must not keep a town dry.
    public const int LongestLockouts = 6;
    private const int LiveMs = 1000;
    private const int NoticeMs = 2000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private int _lowestMm;
    private int _highestMm;
    private int _narrowMs;
    private int _previousMlPerS;
    private bool _wasPumping;

    // How far the head has yet to be seen to move from where it was at the trip.
    private int _tripHeadMm;
    private int _tripSwingMm;

    // Where the reading has stood, and for how long, and whether it swung before that in this surge.
    private int _stillAtMm;
    private int _stillMs;
    private bool _hasSwung;
    private bool _stoppedDead;

    // Where the reading was after its last wide swing, and how long ago.
    private int _swungToMm = int.MinValue;
    private int _sinceSwingMs = IntMath.ForeverMs;

    public SurgeEstimator(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    public void Scan(int elapsedMs, Reading head, Motion previousMotion, FlowEstimate flow, SurgeEstimate surge)
    {
        // Into a drained main, a drive still passes water at the end of its ramp.
        bool leftFlowing = _wasPumping && flow.MotorsOn == 0 && _model.ThrottlesBySpeed
            && flow.TotalMlPerS > _settings.MinFlowMlPerS * 2L / 5;
        _wasPumping = flow.MotorsOn > 0;
        if (previousMotion.Cut || leftFlowing)
        {
            NoteTrip(head, flow, surge);
        }

        if (previousMotion.Cut || previousMotion.Stepped)
        {
            surge.SinceMoveMs = surge.UnsteadyMs = _narrowMs = 0;
        }

        _previousMlPerS = flow.ExpectedMlPerS < flow.TotalMlPerS ? flow.ExpectedMlPerS : flow.TotalMlPerS;
        bool dead = surge.Surging && HasStoppedDead(elapsedMs, head);
        bool watching = IsWatching(head, flow, surge) && !dead;
        TimeNarrowRange(elapsedMs, head.Value, watching && !flow.Moving && elapsedMs <= Limits.ValveGateMs);
        bool shownSteady = _narrowMs >= _settings.PeriodMs;
        surge.SinceTripMs += surge.SinceTripMs < IntMath.ForeverMs ? elapsedMs : 0;
        surge.SinceMoveMs = IntMath.Timed(surge.SinceMoveMs, !flow.Moving, elapsedMs);
        surge.UnsteadyMs = flow.Moving || shownSteady ? 0 : IntMath.Timed(surge.UnsteadyMs, true, elapsedMs);

        bool waited = surge.SinceTripMs >= _settings.MinLockoutMs && surge.SinceMoveMs >= _settings.StaggerMs;
        bool swingsOn = surge.Surging && SwingsOn(elapsedMs, head);
        bool blind = !watching && !swingsOn;
        bool timedOut = surge.UnsteadyMs >= (blind ? 1 : LongestLockouts) * _settings.LockoutMs;
        surge.Calm = waited && (shownSteady || timedOut);
        surge.Surging &= !surge.Calm;
        _hasSwung &= surge.Surging;
        surge.UnseenSwingMm = _tripSwingMm = surge.Surging ? _tripSwingMm : 0;
    }

    private void NoteTrip(Reading head, FlowEstimate flow, SurgeEstimate surge)
    {
        int lostMlPerS = IntMath.Max(0, _previousMlPerS - flow.ExpectedMlPerS);

        // A main that has burst has little head left to lose.
        bool emptied = head.Value < _settings.StaticLowMm - _settings.SurgeBelowMm - _model.HeadSlackMm;
        int swingMm = emptied ? 0 : IntMath.Scale(_settings.CalmSwingMm, lostMlPerS, _model.DutyFlowMlPerS);

        // With no pump left, the head must also come down to static.
        int fallMm = flow.MotorsOn == 0 && lostMlPerS > 0 ? head.Value - _settings.StaticHighMm - head.Error : 0;
        _tripHeadMm = head.Value;
        _tripSwingMm = IntMath.Max(_tripSwingMm, IntMath.Max(swingMm, fallMm));
        surge.SinceTripMs = 0;
        surge.Surging = true;
    }

    private bool IsWatching(Reading head, FlowEstimate flow, SurgeEstimate surge)
    {
        if (_tripSwingMm > 0 && surge.SinceTripMs < _settings.PeriodMs / 2 + NoticeMs)
        {
            _tripSwingMm = IntMath.Abs(head.Value - _tripHeadMm) > _tripSwingMm ? 0 : _tripSwingMm;
        }

        // A frozen signal looks calm, so it must have moved a little, lately. At rest it must be near static head.
        bool live = head.UnchangedMs < LiveMs || head.UnchangedMs * 4L < _settings.PeriodMs || _settings.FrozenMs == 0;
        bool rests = flow.MotorsOn == 0 && _narrowMs > _settings.PeriodMs / 2;
        bool stuckHigh = rests && _lowestMm > _settings.StaticHighMm + head.Error;

        // A head that stands still far below static may be that of a vapour cavity, which has yet to collapse.
        bool stuckLow = rests && surge.Surging && _highestMm < _settings.StaticLowMm - _model.HeadSlackMm;
        return head.Quality == Quality.Good && live && _tripSwingMm == 0 && !stuckHigh && !stuckLow;
    }

    // A transducer that is too doubtful to prove the main calm can still show that it is not.
    private bool SwingsOn(int elapsedMs, Reading head)
    {
        _swungToMm = _swungToMm == int.MinValue && head.Live ? head.Value : _swungToMm;
        bool swung = head.Live && IntMath.Abs(head.Value - _swungToMm) > _settings.CalmSwingMm;
        _swungToMm = swung ? head.Value : _swungToMm;
        _sinceSwingMs = IntMath.Timed(_sinceSwingMs, !swung, elapsedMs);
        return _sinceSwingMs < 2 * _settings.PeriodMs;
    }

    // A swing dies away over many periods. A reading that stops within one has stuck.
    private bool HasStoppedDead(int elapsedMs, Reading head)
    {
        if (IntMath.Abs(head.Value - _stillAtMm) > head.Error / 16)
        {
            _stillAtMm = head.Value;
            _stillMs = 0;
            _stoppedDead = false;
        }

        _stillMs = IntMath.Timed(_stillMs, true, elapsedMs);
        _stoppedDead |= _stillMs > _settings.PeriodMs / 2 && _narrowMs < _settings.PeriodMs;
        return _hasSwung && _stoppedDead;
    }

    private void TimeNarrowRange(int elapsedMs, int headMm, bool counts)
    {
        _lowestMm = headMm < _lowestMm ? headMm : _lowestMm;
        _highestMm = headMm > _highestMm ? headMm : _highestMm;
        if (!counts || _highestMm - _lowestMm > _settings.CalmSwingMm)
        {
            _hasSwung |= counts && _narrowMs > 0;
            _lowestMm = _highestMm = headMm;
            _narrowMs = 0;
        }
        else if (_narrowMs < IntMath.ForeverMs)
        {
            _narrowMs += elapsedMs;
        }
    }
}
