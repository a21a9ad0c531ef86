using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Raises and lowers the flow of running pumps, for their limits or a set point.</summary>
internal sealed class Trimmer
{
    // Pumps this close in progress are trimmed together; otherwise the one that is out of line goes first.
    private const int InLine = PumpMotion.FullProgress / 50;

    private readonly StationModel _model;
    private readonly PumpSequence[] _sequences;
    private readonly Orders _orders;
    private int _highest;
    private int _lowest;

    public Trimmer(StationModel model, PumpSequence[] sequences, Orders orders)
    {
        _model = model;
        _sequences = sequences;
        _orders = orders;
    }

    /// <param name="trim">How the station's flow is to change.</param>
    /// <param name="floored">Whether that lowers no pump below its floor for easing.</param>
    /// <param name="settled">Whether no pump moves, and the wave of the last move has had its time.</param>
    public void Scan(
        int elapsedMs, int trim, bool floored, bool settled, Estimate estimate, Permits permits, Roster roster)
    {
        bool mustTrim = Survey(estimate, permits) || trim < Trim.Hold;
        if (settled && trim == Trim.Hold && !mustTrim && _highest - _lowest > 2 * InLine && _model.ThrottlesBySpeed)
        {
            EvenOut(elapsedMs, permits, roster);
        }

        bool mayRaise = settled && trim > Trim.Hold;
        if (!mustTrim && !(mayRaise && _lowest < PumpMotion.FullProgress))
        {
            return;
        }

        for (int i = 0; i < _sequences.Length; i++)
        {
            PumpMotion pump = _sequences[i].Pump;
            StationModel own = _model.Pumps[i];
            if (pump.Step != PumpStep.Running || !own.Throttles)
            {
                continue;
            }

            int floorMlPerS = floored ? own.Settings.EaseFloorMlPerS : 0;
            int flowMlPerS = estimate.Pumps[i].FlowMlPerS;
            bool aboveFloor = flowMlPerS > pump.AtItsSpeed(own.FloorMlPerS);
            bool lowers = trim < Trim.Hold && flowMlPerS > floorMlPerS && pump.Progress >= _highest - InLine;
            bool rises = mayRaise && roster.Pumps[i].Wanted && pump.Progress <= _lowest + InLine;
            int rate = IsStarved(own, pump, flowMlPerS) ? Trim.Raise
                : aboveFloor && IsOverItsLimit(pump, permits.Pumps[i]) ? Trim.Lower
                : aboveFloor && lowers || rises && HasRoom(pump, permits.Pumps[i]) ? trim
                : Trim.Hold;
            if (rate != Trim.Hold)
            {
                Move(_sequences[i], elapsedMs, rate);
            }
        }
    }

    private static bool IsOverItsLimit(PumpMotion pump, PumpPermit permit) =>
        permit.Trim < Trim.Hold || pump.Progress > pump.Cap + InLine;

    private static bool HasRoom(PumpMotion pump, PumpPermit permit) => permit.Trim > Trim.Hold && pump.Progress < pump.Cap;

    // A throttled pump this near its minimum flow must open, whatever else would hold it.
    private static bool IsStarved(StationModel own, PumpMotion pump, int flowMlPerS) =>
        pump.Progress < pump.Cap && flowMlPerS < pump.AtItsSpeed(own.FloorMlPerS) / 10 * 9;

    // Finds the widest pump, and the narrowest that may open. Returns whether any pump's own limits need a trim.
    private bool Survey(Estimate estimate, Permits permits)
    {
        int delivering = _orders.Delivering;
        bool mustTrim = false;
        _highest = 0;
        _lowest = PumpMotion.FullProgress;
        for (int i = 0; i < _sequences.Length; i++)
        {
            PumpMotion pump = _sequences[i].Pump;
            if (pump.Step != PumpStep.Running || !_model.Throttles && !_model.Pumps[i].Throttles)
            {
                continue;
            }

            if (pump.Stage != delivering && delivering <= _model.Settings.DutyCount)
            {
                _sequences[i].Shaper.Join(delivering);
            }

            _highest = pump.Progress > _highest ? pump.Progress : _highest;
            if (pump.Progress < pump.Cap)
            {
                _lowest = HasRoom(pump, permits.Pumps[i]) ? IntMath.Min(_lowest, pump.Progress) : _lowest;
                mustTrim |= IsStarved(_model.Pumps[i], pump, estimate.Pumps[i].FlowMlPerS);
            }

            bool limited = pump.Cap < PumpMotion.FullProgress || permits.Pumps[i].Trim < Trim.Hold;
            mustTrim |= limited && IsOverItsLimit(pump, permits.Pumps[i]);
        }

        return mustTrim;
    }

    private void Move(PumpSequence sequence, int elapsedMs, int rate)
    {
        sequence.Shaper.Move(Step(sequence, elapsedMs, rate));
        if (rate == Trim.Lower && !_orders.Together)
        {
            _orders.PauseBelowProgress = IntMath.Max(_orders.PauseBelowProgress, sequence.Pump.Progress);
        }
    }

    // A drive that starts against a limit on the flow gets only what the others leave, and a little more head stops
    // that altogether. So the fastest gives way to the slowest, step for step, and the station's flow stays as it is.
    private void EvenOut(int elapsedMs, Permits permits, Roster roster)
    {
        PumpSequence? fastest = null;
        PumpSequence? slowest = null;
        for (int i = 0; i < _sequences.Length; i++)
        {
            PumpMotion pump = _sequences[i].Pump;
            PumpRequest request = roster.Pumps[i];
            if (pump.Step == PumpStep.Running && request.Wanted && request.Why != Reason.Commissioning)
            {
                fastest = pump.Progress == _highest ? _sequences[i] : fastest;
                slowest = pump.Progress == _lowest && HasRoom(pump, permits.Pumps[i]) ? _sequences[i] : slowest;
            }
        }

        if (fastest != null && slowest != null)
        {
            int down = -Step(fastest, elapsedMs, Trim.Lower);
            int step = IntMath.Min(down, Step(slowest, elapsedMs, Trim.Raise));
            fastest.Shaper.Move(-step);
            slowest.Shaper.Move(step);
        }
    }

    // All together, the pumps change the flow at half the pace of a stroke.
    private int Step(PumpSequence sequence, int elapsedMs, int rate)
    {
        int pace = StrokeTable.Advance(elapsedMs, sequence.StrokeMs(rate));
        return pace * rate / (2 * Trim.Raise * _orders.Delivering) + (rate > 0 ? 1 : -1);
    }
}
