using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Shapes a pump's flow by pulsing its valve along a table of travels.</summary>
internal sealed class ValveShaper : IFlowShaper
{
    private const int OpenPatiencePercent = 25;
    private const int ShutPatiencePercent = 10;

    private readonly StationModel _model;
    private readonly int[] _shape;
    private readonly PumpMotion _pump;
    private readonly ValveDriver _valve;
    private int _direction = ValveDriver.Open;
    private int _relocations;

    public ValveShaper(StationModel model, PumpMotion pump, ValveDriver valve)
    {
        _model = model;
        _shape = model.Settings.StrokeShape;
        _pump = pump;
        _valve = valve;
    }

    public int StartSpeed(int fillingLiftMm) => Limits.FullTravel;

    public void Join(int pumps)
    {
        _pump.Stage = IntMath.Clamp(pumps, 1, _model.Settings.DutyCount);
        _pump.Progress = StrokeTable.ProgressAt(_shape, _pump.Stage, _valve.Position.Travel);
    }

    public void Move(int change)
    {
        int direction = change > 0 ? ValveDriver.Open : ValveDriver.Shut;
        if (direction != _direction || _valve.Position.Relocations != _relocations)
        {
            _relocations = _valve.Position.Relocations;
            _direction = direction;
            Join(_pump.Stage);
        }

        if (!_valve.Lags(TravelAt(_pump.Progress), direction))
        {
            _pump.Progress = IntMath.Clamp(_pump.Progress + change, 0, PumpMotion.FullProgress);
        }
    }

    public bool Apply(bool cautious)
    {
        int progress = _pump.Progress;
        if (progress == PumpMotion.FullProgress && _direction == ValveDriver.Open)
        {
            _valve.Seat(ValveDriver.Open, 0, OpenPatiencePercent);
            return _valve.Position.IsOpen;
        }

        if (progress == 0 && _direction == ValveDriver.Shut)
        {
            // If the reckoning is off, the last of the flow is still cut at the stroke's own pace.
            int stepMs = _model.StrokeMs(_pump, ValveDriver.Shut, cautious) / (Limits.StrokePoints - 1);
            _valve.Seat(ValveDriver.Shut, _valve.PaceMs(TravelAt(PumpMotion.ProgressStep), stepMs), ShutPatiencePercent);
            return _valve.Position.IsShut;
        }

        // Only a stop may use the starts that are kept in hand for it.
        bool stopping = _direction == ValveDriver.Shut && _pump.Step != PumpStep.Running;
        _valve.Follow(TravelAt(progress), _direction, stopping ? 0 : _model.Settings.StrokePulses);
        return false;
    }

    public bool CanShape() => true;

    public bool IsStuck() => _valve.Position.Stuck;

    private int TravelAt(int progress) => StrokeTable.ValueAt(_shape, _pump.Stage, progress);
}
