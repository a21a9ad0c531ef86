using PumpController.Control.Protection;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Opens and closes the valve of the gravity main that feeds the station's tank, on its level and on a shaped stroke.</summary>
internal sealed class InletValve
{
    public readonly ValveDriver Driver;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private int _progress;
    private int _direction = -1;
    private int _pauseMs;
    private bool _located;

    public InletValve(Context context)
    {
        _context = context;
        _settings = context.Settings;

        // To take it for more shut than it is only makes the next stroke slower.
        Driver = new ValveDriver(
            _settings.InletStrokeMs, _settings.InletPulseMs, _settings.InletRestMs, _settings.InletDeadMs, _settings.InletStartsPerHour, null, 0);
    }

    public bool AtRest() => _direction > 0 ? Driver.IsOpen : Driver.IsShut;

    public void Scan(int elapsedMs, Suction tank, bool free)
    {
        int contacts = _context.Sensors.Contacts;
        bool openSwitch = (contacts & StationContact.InletOpen) != 0;
        if (!_located && openSwitch)
        {
            Driver.Assume(Limits.FullTravel);
            _progress = StrokeTable.Full;
            _direction = 1;
        }

        _located = true;
        Driver.Scan(elapsedMs, _context.Journal.UptimeMs, openSwitch, (contacts & StationContact.InletShut) != 0);
        if (!free)
        {
            Driver.Cut();
            _pauseMs = _settings.InletMoveMs / 8;
            return;
        }

        bool stopped = _context.Retained.RemoteStop && _settings.PumpCount == 0;
        int wanted = !tank.Known || stopped || tank.LevelMm >= _settings.InletShutMm ? -1 : tank.LevelMm <= _settings.InletOpenMm ? 1 : _direction;
        if (wanted != _direction && (wanted < 0 || Driver.Budget.Left > 2 * _settings.InletPulses))
        {
            // The wave of one stroke has time to fade before the other begins.
            _pauseMs = AtRest() ? 0 : _settings.InletMoveMs / 4;
            _direction = wanted;
            _context.Journal.Add(EventKind.InletChanged, Reason.None, -1, wanted > 0 ? 1 : 0);
        }

        Move(elapsedMs);
        if (Driver.Stuck)
        {
            _context.Faults.Report(Reason.InletValveStuck);
        }
    }

    private void Move(int elapsedMs)
    {
        int[] shape = _settings.InletShape;
        if (_pauseMs > 0 || _context.Faults.Has(Reason.InletValveStuck))
        {
            _pauseMs = IntMath.Max(0, _pauseMs - elapsedMs);
            Driver.Rest();
        }
        else if (_progress == (_direction > 0 ? StrokeTable.Full : 0))
        {
            Driver.Seat(_direction, _direction > 0 ? 0 : Driver.PaceMs(shape[1], _settings.InletMoveMs / (Limits.StrokePoints - 1)), 110);
        }
        else
        {
            if (!Driver.Lags(StrokeTable.ValueAt(shape, 1, _progress), _direction))
            {
                _progress = IntMath.Clamp(_progress + _direction * StrokeTable.Advance(elapsedMs, _settings.InletMoveMs), 0, StrokeTable.Full);
            }

            Driver.Follow(StrokeTable.ValueAt(shape, 1, _progress), _direction, _direction > 0 ? _settings.InletPulses : 0);
        }
    }
}
