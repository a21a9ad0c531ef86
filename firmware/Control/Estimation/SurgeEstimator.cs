using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// The main is calm once its head has stayed in a narrow range for a whole period of its swing. With no transducer to
/// prove that, it is calm once the computed lock-out has run.
/// </summary>
internal sealed class SurgeEstimator
{
    // A vessel that has lost its air rings for this many lock-outs, and an endless swing must not keep a town dry.
    private const int LongestLockouts = 6;
    private const int LiveMs = 1000;

    private readonly StationSettings _settings;
    private int _lowestMm;
    private int _highestMm;
    private int _narrowMs;

    public SurgeEstimator(StationSettings settings) => _settings = settings;

    public void Scan(int elapsedMs, Reading head, Motion previousMotion, bool moving, SurgeEstimate surge)
    {
        if (previousMotion.Cut)
        {
            surge.SinceTripMs = 0;
            surge.Surging = true;
        }

        if (previousMotion.Cut || previousMotion.Stepped)
        {
            surge.SinceMoveMs = surge.UnsteadyMs = _narrowMs = 0;
        }

        // A frozen signal looks calm, so it must have moved a little, lately.
        bool live = head.UnchangedMs < LiveMs || head.UnchangedMs * 4L < _settings.PeriodMs || _settings.FrozenMs == 0;
        bool watching = head.Quality == Quality.Good && live;
        TimeNarrowRange(elapsedMs, head.Value, watching && !moving && elapsedMs <= Limits.ValveGateMs);
        bool shownSteady = _narrowMs >= _settings.PeriodMs;
        surge.SinceTripMs += surge.SinceTripMs < IntMath.ForeverMs ? elapsedMs : 0;
        surge.SinceMoveMs = IntMath.Timed(surge.SinceMoveMs, !moving, elapsedMs);
        surge.UnsteadyMs = IntMath.Timed(surge.UnsteadyMs, !moving && !shownSteady, elapsedMs);

        bool waited = surge.SinceTripMs >= _settings.MinLockoutMs && surge.SinceMoveMs >= _settings.StaggerMs;
        bool timedOut = surge.UnsteadyMs >= (watching ? LongestLockouts : 1) * _settings.LockoutMs;
        surge.Calm = waited && (shownSteady || timedOut);
        surge.Surging &= !surge.Calm;
    }

    private void TimeNarrowRange(int elapsedMs, int headMm, bool counts)
    {
        _lowestMm = headMm < _lowestMm ? headMm : _lowestMm;
        _highestMm = headMm > _highestMm ? headMm : _highestMm;
        if (!counts || _highestMm - _lowestMm > _settings.CalmSwingMm)
        {
            _lowestMm = _highestMm = headMm;
            _narrowMs = 0;
        }
        else if (_narrowMs < IntMath.ForeverMs)
        {
            _narrowMs += elapsedMs;
        }
    }
}
