using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>The station's flow, measured or else modelled from the strokes, and each pump's share of it.</summary>
internal sealed class Flows
{
    /// <summary>How many motors are on.</summary>
    public int MotorsOn;

    /// <summary>How many pumps are opening, running or closing.</summary>
    public int Delivering;

    /// <summary>Whether a pump is starting or stopping.</summary>
    public bool Moving;

    /// <summary>Whether a pump with nothing to hold its water back is running up or down, and so passes an unknown part of the flow.</summary>
    public bool Ramping;

    /// <summary>Whether water runs back through a stopped pump. It then passes the running ones, but not the meter.</summary>
    public bool Recirculating;

    /// <summary>What the pumps should give, at their present strokes, into a sound main.</summary>
    public int ExpectedMlPerS;

    public int TotalMlPerS;

    private readonly Context _context;

    public Flows(Context context) => _context = context;

    public void Scan()
    {
        Pump[] pumps = _context.Pumps;
        int coastMs = _context.Settings.CoastMs;
        int motors = 0;
        int delivering = 0;
        int progress = 0;
        int highest = 0;
        bool moving = false;
        bool ramping = false;
        int dry = 0;
        bool leaking = false;
        Recirculating = false;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            PumpStep step = pump.Step;
            pump.FlowMlPerS = 0;
            motors += pump.MotorOn ? 1 : 0;
            moving |= step != PumpStep.Stopped && step != PumpStep.Running && step != PumpStep.Securing || pump.ClosingOnReverseFlow;

            // Reverse flow is confirmed only once a pump has coasted to rest, which is too late for the others' NPSH.
            leaking |= (pump.Watch.MayBeDry || !pump.MotorOn && pump.OffMs < coastMs) && pump.Watch.StandsAtMainHead();
            if (pump.Delivering)
            {
                delivering++;
                dry += pump.Watch.MayBeDry ? 1 : 0;
                progress += pump.Progress + 1;
                highest = pump.Progress > highest ? pump.Progress : highest;
            }
            else
            {
                Recirculating |= pump.Watch.MayBeReversed || pump.ClosingOnReverseFlow || pump.Valve == null && pump.Faults.Has(Reason.ReverseFlow);
                ramping |= step is PumpStep.Starting or PumpStep.Stopping;
            }
        }

        MotorsOn = motors;
        Delivering = delivering;
        Moving = moving;
        Ramping = ramping && _context.Settings.Shaping == Shaping.None;
        int eachMlPerS = delivering == 0 ? 0 : FullFlowOfEach(delivering);
        ExpectedMlPerS = (int)((long)eachMlPerS * progress / StrokeTable.Full);
        TotalMlPerS = _context.Sensors.FlowUsable ? _context.Sensors.FlowMlPerS : ExpectedMlPerS;
        if (progress > 0 && TotalMlPerS > 0)
        {
            Share(eachMlPerS, progress, highest);
        }

        // A pump that is dry or ramping may pass none of the metered flow. One that lets water back hides some of it from the meter.
        bool unmetered = !_context.Sensors.FlowUsable || leaking;
        if (delivering > dry && (unmetered || Ramping || dry > 0))
        {
            CheckByRise(eachMlPerS, unmetered ? int.MaxValue : TotalMlPerS / (delivering - dry));
        }

        for (int i = 0; i < pumps.Length && Recirculating; i++)
        {
            pumps[i].FlowMlPerS = pumps[i].Delivering ? IntMath.Max(pumps[i].FlowMlPerS, pumps[i].Watch.FlowByRiseMlPerS()) : 0;
        }
    }

    /// <summary>The flow of each pump when that many run fully open.</summary>
    public int FullFlowOfEach(int pumps)
    {
        int stage = IntMath.Min(pumps, _context.Settings.DutyCount);
        return _context.Settings.StageFlowsMlPerS[stage - 1] / stage;
    }

    // Where the shares are in doubt, each sound pump passes what its own rise shows, up to the most that is left for it.
    private void CheckByRise(int eachMlPerS, int mostMlPerS)
    {
        foreach (Pump pump in _context.Pumps)
        {
            if (pump.Delivering && !pump.Watch.MayBeDry)
            {
                int shownMlPerS = pump.Watch.CheckedByRiseMlPerS(IntMath.Min(pump.FlowMlPerS, eachMlPerS));
                pump.FlowMlPerS = IntMath.Max(pump.FlowMlPerS, IntMath.Min(shownMlPerS, mostMlPerS));
            }
        }
    }

    // A pump that is throttled more than the widest passes no more than its stroke was shaped for. The widest, further out on
    // their curve, pass the rest. This errs on the safe side both for minimum flow and for NPSH.
    private void Share(int eachMlPerS, int progress, int highest)
    {
        Pump[] pumps = _context.Pumps;
        int totalMlPerS = Ramping ? IntMath.Clamp(ExpectedMlPerS, IntMath.Scale(TotalMlPerS, Delivering, Delivering + 1), TotalMlPerS) : TotalMlPerS;
        int restMlPerS = totalMlPerS;
        int wideProgress = progress;
        int wideFrom = highest - StrokeTable.Segment;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            if (pump.Delivering && pump.Progress < wideFrom)
            {
                int shapedMlPerS = IntMath.Scale(eachMlPerS, pump.Progress, StrokeTable.Full);
                pump.FlowMlPerS = IntMath.Min(IntMath.Scale(totalMlPerS, pump.Progress + 1, progress), shapedMlPerS);
                restMlPerS -= pump.FlowMlPerS;
                wideProgress -= pump.Progress + 1;
            }
        }

        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            if (pump.Delivering && pump.Progress >= wideFrom)
            {
                pump.FlowMlPerS = (int)((long)restMlPerS * (pump.Progress + 1) / wideProgress);
            }
        }
    }
}
