using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Counts one pump's time near or below its minimum flow.</summary>
internal sealed class LowFlowDetector
{
    // Water that flows again cools the casing this many times as fast as the lack of it heated it.
    private const int CoolingRate = 20;

    private readonly StationModel _model;
    private readonly StationSettings _settings;

    public LowFlowDetector(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    /// <summary>Says whose fault a low flow is, once it can last no longer: the outlet's, or the pump's.</summary>
    public static void Blame(bool wanted, bool mustLeave, bool headHigh, PumpConditions found)
    {
        found.HeldByOutlet = found.LowFlowSpent && headHigh && found.NearShutoff;
        if (!found.HeldByOutlet && wanted && (found.LowFlowSpent || mustLeave))
        {
            found.Report(Reason.LowFlow);
        }
    }

    /// <param name="outletClosed">Whether the main's head is high, or the pumps are stopping because it was.</param>
    /// <returns>Whether the pump runs at a low flow just now.</returns>
    public bool Scan(
        int elapsedMs, Readings readings, PumpReadings instruments, FlowEstimate flow, PumpEstimate pump,
        PumpMotion previous, bool outletClosed, PumpConditions found)
    {
        found.LowFlowSpent = found.HeldByOutlet = false;
        if (!previous.MotorOn)
        {
            // A motor that has not really stopped goes on using up its time against the shut valve.
            bool starterOn = (instruments.Contacts & PumpContact.Running) != 0;
            found.LowFlowMs = starterOn ? IntMath.Timed(found.LowFlowMs, true, elapsedMs) : 0;
            return false;
        }

        // A pump that runs up on a soft starter takes its share before its sequence says so.
        bool joined = flow.Ramping && flow.MotorsOn > flow.Delivering;
        int flowMlPerS = joined ? IntMath.Min(pump.FlowMlPerS, flow.TotalMlPerS / flow.MotorsOn) : pump.FlowMlPerS;
        int leastMlPerS = previous.AtItsSpeed(_settings.MinFlowMlPerS);

        // While a valve closes on a failed check valve, the meter misses water that passes this pump.
        bool unmetered = flow.Recirculating && previous.Step == PumpStep.Running && pump.Valve != null;
        bool low = flowMlPerS < leastMlPerS + leastMlPerS / 16 && !unmetered;

        // With no meter, a high head is the only sign that the water has stopped.
        if (low || outletClosed && !readings.Flow.Usable)
        {
            found.LowFlowMs += elapsedMs;
            found.LowFlowSpent = found.LowFlowMs >= _model.LowFlowLimitMs;
            return true;
        }

        found.LowFlowMs = found.LowFlowMs > CoolingRate * elapsedMs ? found.LowFlowMs - CoolingRate * elapsedMs : 0;
        return false;
    }

    /// <summary>Whether a running pump that still passes some water must close now, to stop within its time.</summary>
    public bool MustLeave(PumpEstimate pump, PumpMotion previous, bool cautious, PumpConditions found)
    {
        bool sinking = _model.Throttles && previous.Step == PumpStep.Running
            && found.LowFlowMs >= _settings.MinFlowMs / 4
            && pump.FlowMlPerS > previous.AtItsSpeed(_settings.MinFlowMlPerS / 2);

        // A wide-open valve must cover most of its travel before the stroke's own time begins to count.
        return sinking && _model.SpareLowFlowMs(previous, found.LowFlowMs, cautious) <= _settings.ValveStrokeMs;
    }
}
