using PumpController.Control.Sensing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>
/// Knows whether the water has stopped swinging. The main is calm once its head has stayed in a narrow range for a whole
/// period, or, with no transducer to prove it, once the computed lock-out has run. A boot counts as a trip.
/// </summary>
internal sealed class SurgeLockout
{
    /// <summary>The time since a motor last went off with water moving, or since boot.</summary>
    public int SinceTripMs;

    /// <summary>The time since a pump last started, stopped, stroked or tripped.</summary>
    public int SinceMoveMs;

    public bool Calm;

    /// <summary>Whether a trip's surge has yet to die down.</summary>
    public bool Surging = true;

    private readonly StationSettings _settings;
    private readonly LoopSensor _head;
    private int _lowestMm;
    private int _highestMm;
    private int _narrowMs;
    private int _sinceNarrowMs;

    public SurgeLockout(StationSettings settings, LoopSensor head)
    {
        _settings = settings;
        _head = head;
    }

    public void Tripped()
    {
        SinceTripMs = 0;
        Surging = true;
        Moved();
    }

    public void Moved()
    {
        SinceMoveMs = _narrowMs = _sinceNarrowMs = 0;
        Calm = false;
    }

    public int LeftMs() => Calm ? 0 : IntMath.Max(0, _settings.LockoutMs - _sinceNarrowMs);

    public void Scan(int elapsedMs, bool moving)
    {
        SinceTripMs = SinceTripMs < IntMath.ForeverMs ? SinceTripMs + elapsedMs : SinceTripMs;
        SinceMoveMs = moving ? 0 : SinceMoveMs < IntMath.ForeverMs ? SinceMoveMs + elapsedMs : SinceMoveMs;
        int headMm = _head.Value;
        _lowestMm = headMm < _lowestMm ? headMm : _lowestMm;
        _highestMm = headMm > _highestMm ? headMm : _highestMm;

        // A frozen signal looks calm, so it must have moved a little, lately.
        bool watching = _head.Quality == Quality.Good && (_head.UnchangedMs * 4L < _settings.PeriodMs || _head.UnchangedMs < 1000 || _settings.FrozenMs == 0);
        if (moving || !watching || _highestMm - _lowestMm > _settings.CalmSwingMm || elapsedMs > Limits.ValveGateMs)
        {
            _lowestMm = _highestMm = headMm;
            _narrowMs = 0;
        }
        else if (_narrowMs < IntMath.ForeverMs)
        {
            _narrowMs += elapsedMs;
        }

        // Where the transducer still shows a swing, the timer overrules it only after six times as long. A vessel
        // that has lost its air rings for that long, and a swing that never ends must not keep a town dry.
        _sinceNarrowMs = moving || _narrowMs >= _settings.PeriodMs ? 0 : _sinceNarrowMs < IntMath.ForeverMs ? _sinceNarrowMs + elapsedMs : _sinceNarrowMs;
        int timerMs = watching ? 6 * _settings.LockoutMs : _settings.LockoutMs;
        Calm = SinceTripMs >= _settings.MinLockoutMs && SinceMoveMs >= _settings.StaggerMs && (_narrowMs >= _settings.PeriodMs || _sinceNarrowMs >= timerMs);
        Surging &= !Calm;
    }
}
