using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Opens and closes the valve of the gravity main that feeds the station's tank, on a shaped stroke.</summary>
internal sealed class InletValve
{
    // It has no transmitter, and after a boot it may be a whole stroke from where it is taken to be.
    private const int PatiencePercent = 110;

    public readonly ValveDriver Driver;

    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private int _progress;
    private int _direction = ValveDriver.Shut;
    private int _pauseMs;
    private bool _located;

    public InletValve(StationSettings settings, ValveEstimate position, EventJournal journal)
    {
        _settings = settings;
        _journal = journal;
        Driver = new ValveDriver(
            position, settings.InletStrokeMs, settings.InletPulseMs, settings.InletRestMs, settings.InletDeadMs,
            settings.InletStartsPerHour);
    }

    public bool AtRest() => _direction == ValveDriver.Open ? Driver.Position.IsOpen : Driver.Position.IsShut;

    /// <param name="free">Whether the actuator has power and may move.</param>
    /// <param name="stopped">Whether an operator wants it shut.</param>
    /// <param name="stuck">Whether it has been found stuck, and waits for its next try.</param>
    public void Scan(int elapsedMs, SuctionEstimate tank, bool free, bool stopped, bool stuck)
    {
        if (!_located && Driver.Position.IsOpen)
        {
            _progress = PumpMotion.FullProgress;
            _direction = ValveDriver.Open;
        }

        _located = true;
        Driver.Begin();
        if (!free)
        {
            Driver.Cut();
            _pauseMs = _settings.InletMoveMs / 8;
            return;
        }

        bool shuts = !tank.Known || stopped || tank.LevelMm >= _settings.InletShutMm;
        bool opens = tank.LevelMm <= _settings.InletOpenMm && Driver.StartsLeft > 2 * _settings.InletPulses;
        int wanted = shuts ? ValveDriver.Shut : opens ? ValveDriver.Open : _direction;
        if (wanted != _direction)
        {
            // The wave of one stroke has time to fade before the other begins.
            _pauseMs = AtRest() ? 0 : _settings.InletMoveMs / 4;
            _direction = wanted;
            _journal.Add(EventKind.InletChanged, Reason.None, -1, wanted == ValveDriver.Open ? 1 : 0);
        }

        if (_pauseMs > 0 || stuck)
        {
            _pauseMs = IntMath.Max(0, _pauseMs - elapsedMs);
            Driver.Rest();
        }
        else
        {
            Move(elapsedMs);
        }
    }

    private void Move(int elapsedMs)
    {
        int[] shape = _settings.InletShape;
        bool opening = _direction == ValveDriver.Open;
        if (_progress == (opening ? PumpMotion.FullProgress : 0))
        {
            int paceMs = opening ? 0 : Driver.PaceMs(shape[1], _settings.InletMoveMs / (Limits.StrokePoints - 1));
            Driver.Seat(_direction, paceMs, PatiencePercent);
            return;
        }

        if (!Driver.Lags(StrokeTable.ValueAt(shape, 1, _progress), _direction))
        {
            int step = _direction * StrokeTable.Advance(elapsedMs, _settings.InletMoveMs);
            _progress = IntMath.Clamp(_progress + step, 0, PumpMotion.FullProgress);
        }

        Driver.Follow(StrokeTable.ValueAt(shape, 1, _progress), _direction, opening ? _settings.InletPulses : 0);
    }
}
