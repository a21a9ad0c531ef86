using PumpController.Control.Duty;
using PumpController.Control.Protection;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Lets one pump start or stop at a time, stops before starts, and trims the running ones between times.</summary>
internal sealed class Sequencer
{
    // Pumps this close in progress are trimmed together; otherwise the one that is out of line goes first.
    private const int InLine = StrokeTable.Full / 50;

    public readonly Orders Orders = new();
    public readonly PumpSequence[] Sequences;

    private readonly Context _context;
    private readonly Permissives _permissives;

    public Sequencer(Context context, Permissives permissives)
    {
        _context = context;
        _permissives = permissives;
        Sequences = new PumpSequence[context.Pumps.Length];
        for (int i = 0; i < Sequences.Length; i++)
        {
            Sequences[i] = new PumpSequence(context, context.Pumps[i], Orders);
        }
    }

    /// <param name="trim">How fast the station's flow is to change, from <see cref="FlowLimiter.Lower"/> to <see cref="FlowLimiter.Raise"/>.</param>
    /// <param name="floorMlPerS">The pump flow below which that lowers no further.</param>
    public void Scan(int elapsedMs, int trim, int floorMlPerS)
    {
        for (int i = 0; i < Sequences.Length; i++)
        {
            Sequences[i].TripIfDue();
        }

        Orders.FlowReached = trim < 0;
        Orders.PauseBelowProgress = 0;
        if (_context.Flows.Delivering > 0 && _context.Settings.Shaping != Shaping.None)
        {
            Trim(elapsedMs, trim, floorMlPerS);
        }

        GiveTurn();
        for (int i = 0; i < Sequences.Length; i++)
        {
            Sequences[i].Scan(elapsedMs);
        }
    }

    private void GiveTurn()
    {
        Pump[] pumps = _context.Pumps;
        bool moving = _context.Flows.Moving;
        bool stopWaits = false;
        for (int i = 0; i < pumps.Length; i++)
        {
            if (pumps[i].Step != PumpStep.Running || pumps[i].Wanted)
            {
                continue;
            }

            stopWaits = true;
            bool atOnce = Orders.Together || pumps[i].Runaway && AnotherIsWelded(pumps[i]);
            if (atOnce || !moving && (Orders.Hurry || _context.Lockout.SinceMoveMs >= _context.Settings.StaggerMs))
            {
                Sequences[i].Close(0);
                moving = true;
            }
        }

        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            if (!pump.Wanted || pump.MotorOn || pump.Step == PumpStep.Starting)
            {
                continue;
            }

            Reason refusal = moving || stopWaits ? Reason.OtherPumpMoving : _permissives.RefusesStart(pump);
            if (refusal == Reason.None)
            {
                Sequences[i].Start();
                moving = true;
            }
            else if (refusal != pump.Refusal)
            {
                pump.Refusal = refusal;
                _permissives.Journal(pump, refusal);
            }
        }
    }

    // One line contactor stops them all, so one that closed first would wait for the rest against its shut valve.
    private bool AnotherIsWelded(Pump pump)
    {
        foreach (Pump other in _context.Pumps)
        {
            if (other != pump && (other.Runaway || other.Watch.Uncommanded))
            {
                return true;
            }
        }

        return false;
    }

    private void Trim(int elapsedMs, int trim, int floorMlPerS)
    {
        Pump[] pumps = _context.Pumps;
        int delivering = _context.Flows.Delivering;
        int highest = 0;
        int lowest = StrokeTable.Full;
        bool mustTrim = trim < 0;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            if (pump.Step == PumpStep.Running)
            {
                Sequences[i].Stroke.Restage(delivering);
                highest = pump.Progress > highest ? pump.Progress : highest;
                lowest = pump.Progress < lowest && pump.Trim > 0 && pump.Progress < pump.Cap ? pump.Progress : lowest;
                mustTrim |= pump.Trim < 0 || pump.Progress > pump.Cap + InLine || Sequences[i].IsStarved();
            }
        }

        bool settled = !_context.Flows.Moving && _context.Lockout.SinceMoveMs >= _context.Settings.StaggerMs;
        if (settled && trim == FlowLimiter.Hold && !mustTrim && highest - lowest > 2 * InLine && _context.Settings.Shaping == Shaping.Speed)
        {
            EvenOut(elapsedMs, highest, lowest);
        }

        bool mayRaise = trim > 0 && settled;
        for (int i = 0; i < pumps.Length && (mustTrim || mayRaise && lowest < StrokeTable.Full); i++)
        {
            Pump pump = pumps[i];
            if (pump.Step != PumpStep.Running)
            {
                continue;
            }

            bool aboveFloor = pump.FlowMlPerS > Sequences[i].FloorMlPerS();
            int rate = Sequences[i].IsStarved() ? FlowLimiter.Raise
                : aboveFloor && (pump.Trim < 0 || pump.Progress > pump.Cap + InLine) ? FlowLimiter.Lower
                : aboveFloor && trim < 0 && pump.FlowMlPerS > floorMlPerS && pump.Progress >= highest - InLine ? trim
                : mayRaise && pump.Wanted && pump.Trim > 0 && pump.Progress < pump.Cap && pump.Progress <= lowest + InLine ? trim
                : 0;
            if (rate != 0)
            {
                PumpStroke stroke = Sequences[i].Stroke;
                stroke.Move(TrimStep(stroke, elapsedMs, rate));
                if (rate == FlowLimiter.Lower && !Orders.Together)
                {
                    Orders.PauseBelowProgress = IntMath.Max(Orders.PauseBelowProgress, pump.Progress);
                }
            }
        }
    }

    // A drive that starts against a limit on the flow gets only what the others leave, and a little more head stops that altogether.
    // So the fastest gives way to the slowest, step for step, and the station's flow stays as it is.
    private void EvenOut(int elapsedMs, int highest, int lowest)
    {
        PumpStroke? fastest = null;
        PumpStroke? slowest = null;
        for (int i = 0; i < Sequences.Length; i++)
        {
            Pump pump = _context.Pumps[i];
            if (pump.Step == PumpStep.Running && pump.Wanted && !pump.Testing)
            {
                fastest = pump.Progress == highest ? Sequences[i].Stroke : fastest;
                slowest = pump.Progress == lowest && pump.Trim > 0 && pump.Progress < pump.Cap ? Sequences[i].Stroke : slowest;
            }
        }

        if (fastest != null && slowest != null)
        {
            int step = IntMath.Min(-TrimStep(fastest, elapsedMs, FlowLimiter.Lower), TrimStep(slowest, elapsedMs, FlowLimiter.Raise));
            fastest.Move(-step);
            slowest.Move(step);
        }
    }

    // All together they change the flow at half the pace of a stroke.
    private int TrimStep(PumpStroke stroke, int elapsedMs, int rate)
    {
        int pace = StrokeTable.Advance(elapsedMs, stroke.TimeMs(rate, Orders.Cautious));
        return pace * rate / (2 * FlowLimiter.Raise * _context.Flows.Delivering) + (rate > 0 ? 1 : -1);
    }
}
