using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>
/// Paces one pump's stroke by the water. It is held while the head is near the edge of the band, or while the flow
/// runs far ahead of an even ramp. Once that shows that its table does not suit the plant, both limits are tightened.
/// </summary>
internal sealed class Pacer
{
    private const int RecoveryMs = 2000;

    // The ramp, in percent of the one that the strokes were tuned for: while the table is trusted, and once it is not.
    private const int TrustedRampPercent = 200;
    private const int DoubtedRampPercent = 85;

    // Holds leave ripples in the main, so with a table in doubt the head is kept this much further inside the band.
    private const int DoubtedMarginPercent = 12;

    // A flow that has lagged may catch up by what the ramp gives in this time, or in this part of the stroke.
    private const int CatchUpMs = 2000;
    private const int CatchUpParts = 20;

    /// <summary>Whether the water sets the pace, so that a longer pulse would gain no time and jolt it more.</summary>
    public bool WantsShortPulses;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly Orders _orders;
    private bool _begun;
    private bool _doubted;
    private int _holdMs;
    private int _heldMs;
    private int _sinceHoldMs;

    // The furthest that the station's flow may have come, in the stroke's direction.
    private long _rampMlPerS;

    public Pacer(StationModel model, Orders orders)
    {
        _model = model;
        _settings = model.Settings;
        _orders = orders;
    }

    public void BeginStroke()
    {
        _begun = false;
        _doubted = _orders.OffDesign;
        _holdMs = _heldMs = 0;
        _sinceHoldMs = IntMath.ForeverMs;
    }

    /// <param name="direction">+1 if the flow is to rise, and -1 if it is to fall.</param>
    /// <param name="lowFlowMs">How long the pump has been below its minimum flow.</param>
    public bool Holds(int elapsedMs, int direction, PumpMotion pump, int lowFlowMs)
    {
        WantsShortPulses = false;
        if (!_orders.Paced)
        {
            return _begun = false;
        }

        // A flow that has not fallen with the stroke will all have to go at its end.
        _doubted |= direction < 0 && _orders.Metered && _orders.Delivering == 1
            && _orders.ExcessMlPerS > _model.FullFlowOfEach(1) / 2;
        bool ahead = _orders.Metered
            && IsAheadOfRamp(elapsedMs, direction, _doubted ? DoubtedRampPercent : TrustedRampPercent);
        int edgePercent = _settings.HoldPercent - (_doubted ? DoubtedMarginPercent : 0);
        if (!ahead && (direction > 0 ? _orders.RisePercent : _orders.FallPercent) <= edgePercent)
        {
            _holdMs = 0;
            _sinceHoldMs = IntMath.Timed(_sinceHoldMs, true, elapsedMs);
            WantsShortPulses = _doubted && _sinceHoldMs < _settings.PeriodMs && !IsCushioned()
                && HasTime(direction, pump, lowFlowMs);
            return false;
        }

        // Water that has not come back in a whole period was not moved by this stroke.
        _holdMs += elapsedMs;
        if (_holdMs > _settings.PeriodMs + RecoveryMs || !HasTime(direction, pump, lowFlowMs))
        {
            return _begun = false;
        }

        // No stroke is quicker than its valve.
        int valveMs = _model.ThrottlesByValve ? _settings.ValveStrokeMs : 0;
        int strokeMs = IntMath.Max(_model.StrokeMs(pump, direction, _orders.Cautious), valveMs);
        _heldMs += elapsedMs;
        _sinceHoldMs = 0;
        _doubted |= ahead && !IsCushioned() || _heldMs > strokeMs / 8;
        _orders.Held = true;
        _orders.HeldForLong |= _heldMs > strokeMs / 4;
        return true;
    }

    // A vessel takes up a single pulse, or a moment's haste.
    private bool IsCushioned() => _settings.SwingLeadMs > 0 && !_orders.Cautious;

    private bool IsAheadOfRamp(int elapsedMs, int direction, int percent)
    {
        int strokeMs = (direction > 0 ? _settings.OpenMs : _settings.CloseMs)[0];
        int catchUpMs = _doubted ? CatchUpMs : IntMath.Max(CatchUpMs, strokeMs / CatchUpParts);
        long wholeMlPerS = (long)_model.FullFlowOfEach(1) * percent / 100;
        long flowMlPerS = (long)direction * _orders.FlowMlPerS;
        long furthestMlPerS = flowMlPerS + wholeMlPerS * catchUpMs / strokeMs;
        _rampMlPerS += wholeMlPerS * elapsedMs / strokeMs;
        _rampMlPerS = _begun && _rampMlPerS < furthestMlPerS ? _rampMlPerS : furthestMlPerS;
        _begun = true;
        return flowMlPerS > _rampMlPerS;
    }

    // The pump's time below its minimum flow comes before the band.
    private bool HasTime(int direction, PumpMotion pump, int lowFlowMs)
    {
        bool toOpen = lowFlowMs < _model.LowFlowLimitMs / 2;
        return lowFlowMs == 0
            || (direction > 0 ? toOpen : _model.SpareLowFlowMs(pump, lowFlowMs, _orders.Cautious) > 0);
    }
}
