using PumpController.Control.Results;

namespace PumpController.Control.Estimation;

/// <summary>
/// With no vessel, a sudden change of flow is a water hammer. A meter that steps while the main's head stands still
/// is wrong, even where the pumps' own instruments are too coarse to say so.
/// </summary>
internal sealed class MeterStep
{
    // A step of a quarter of full duty moves the head by more than the whole surge band.
    private const int StepParts = 4;

    // The two readings are compared with what they were this long ago, and must stay apart for as long again.
    private const int WindowMs = 1500;

    private readonly StationModel _model;
    private int _fromMlPerS;
    private int _fromHeadMm;
    private int _sinceMs;
    private int _steppedMs;

    public MeterStep(StationModel model) => _model = model;

    public bool StepsAlone(int elapsedMs, Reading meter, Reading head, FlowEstimate flow)
    {
        bool still = IntMath.Abs(head.Value - _fromHeadMm) < _model.Settings.SurgeBelowMm / 8;
        bool comparable = still && meter.Usable && head.Usable && flow.Delivering > 0 && !flow.Moving;
        bool stepped = comparable && IntMath.Abs(meter.Value - _fromMlPerS) > _model.DutyFlowMlPerS / StepParts;
        _steppedMs = IntMath.Timed(_steppedMs, stepped, elapsedMs);
        _sinceMs += elapsedMs;

        // A reading that is on its way is not taken to start from.
        bool steady = IntMath.Abs(meter.Value - _fromMlPerS) < meter.Error || _sinceMs > WindowMs;
        if (!comparable || steady && !stepped)
        {
            _fromMlPerS = meter.Value;
            _fromHeadMm = head.Value;
            _sinceMs = 0;
        }

        return _steppedMs > WindowMs;
    }
}
