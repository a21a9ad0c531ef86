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
    private readonly int _leastMlPerS;

    public LowFlowDetector(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
        _leastMlPerS = _settings.MinFlowMlPerS + _settings.MinFlowMlPerS / 16;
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
        int elapsedMs, Readings readings, PumpReadings instruments, PumpEstimate pump, PumpMotion previous,
        bool outletClosed, PumpConditions found)
    {
        found.LowFlowSpent = found.HeldByOutlet = false;
        if (!previous.MotorOn)
        {
            // A motor that has not really stopped goes on using up its time against the shut valve.
            bool starterOn = (instruments.Contacts & PumpContact.Running) != 0;
            found.LowFlowMs = starterOn ? IntMath.Timed(found.LowFlowMs, true, elapsedMs) : 0;
            return false;
        }

        // With no meter, a high head is the sign that the water has stopped, once the pump's own instruments allow it.
        int leastMlPerS = previous.AtItsSpeed(_leastMlPerS);
        bool heldBack = outletClosed && !readings.Flow.Usable && pump.ShownMlPerS < leastMlPerS;

        // Near their shut-off head, pumps that differ by a few percent share the water very unequally.
        int doubtMlPerS = outletClosed && previous.Step == PumpStep.Closing ? leastMlPerS / 2 : 0;
        if (pump.FlowLowMlPerS - doubtMlPerS < leastMlPerS || heldBack)
        {
            // The motor is cut only if no instrument shows more flow.
            found.LowFlowMs += elapsedMs;
            found.LowFlowSpent = found.LowFlowMs >= _model.LowFlowLimitMs
                && (pump.FlowHighMlPerS < leastMlPerS || heldBack);
            return true;
        }

        found.LowFlowMs = found.LowFlowMs > CoolingRate * elapsedMs ? found.LowFlowMs - CoolingRate * elapsedMs : 0;
        return false;
    }

    /// <summary>Whether a pump must begin its stop now, to end it within its time.</summary>
    public bool MustLeave(PumpEstimate pump, PumpMotion previous, bool cautious, PumpConditions found)
    {
        if (previous.Step is not (PumpStep.Running or PumpStep.Opening) || found.LowFlowMs < _settings.MinFlowMs / 4)
        {
            return false;
        }

        if (previous.Step == PumpStep.Opening)
        {
            // A sound pump is well past its minimum flow by the time that its stroke is shaped for twice that.
            int shapedMlPerS =
                IntMath.Scale(_model.FullFlowOfEach(previous.Stage), previous.Progress, PumpMotion.FullProgress);
            return shapedMlPerS > 2 * _leastMlPerS && pump.FlowHighMlPerS < previous.AtItsSpeed(_leastMlPerS)
                && _model.SpareLowFlowMs(previous, found.LowFlowMs, cautious) <= _settings.TurnMs;
        }

        // It may have to wait its turn. A wide-open valve must then cover most of its travel before its stroke counts.
        int leadMs = _settings.StaggerMs + _settings.ValveStrokeMs;
        return _model.SpareLowFlowMs(previous, found.LowFlowMs, cautious) <= leadMs;
    }
}
