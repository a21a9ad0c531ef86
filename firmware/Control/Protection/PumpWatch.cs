using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>The checks on one pump and its motor. It finds faults; the sequence acts on them.</summary>
internal sealed class PumpWatch
{
    private const int StarterMs = 1500;
    private const int NoPressureMs = 3000;
    private const int LiveMs = 1000;
    private const int ReverseMs = 2000;
    private const int OvercurrentPermille = 1150;
    private const int OvercurrentMs = 10_000;
    private const int TurningPermille = 150;
    private const int IdlePermille = 300;

    // Below this speed, a pump's rise and current are too small to tell its flow by.
    private const int TellingSpeed = Limits.FullTravel / 10 * 7;

    // A current this far above that at shut-off shows that water is being moved.
    private const int LoadedPermille = 100;

    // The flow estimate lags and is noisy, so the limit on low flow is met with this much to spare, and a stop ramp.
    private const int LowFlowSpareMs = 2000;

    public readonly LoopSensor Current;

    /// <summary>How much less it lifts at full duty than at shut-off.</summary>
    public readonly int DutyFallMm;

    /// <summary>Whether the pump is near or below its minimum flow.</summary>
    public bool LowFlow;

    /// <summary>How long the pump has been near or below its minimum flow.</summary>
    public int LowFlowMs;

    /// <summary>Whether it has had all the time below minimum flow that it may.</summary>
    public bool LowFlowSpent;

    /// <summary>Whether a sensor shows that it makes its pressure.</summary>
    public bool Proved;

    /// <summary>Whether it makes nearly its shut-off head, or nothing shows that it does not.</summary>
    public bool NearShutoff;

    /// <summary>Whether it should deliver but seems to move no water, confirmed or not.</summary>
    public bool MayBeDry;

    public bool Reversed;

    /// <summary>Whether there is any sign of reverse flow, confirmed or not.</summary>
    public bool MayBeReversed;

    /// <summary>Whether its motor runs although it is not told to.</summary>
    public bool Uncommanded;

    /// <summary>Whether its starter has opened by itself while it delivered. This stands until the next try, or a reset.</summary>
    public bool DroppedOut;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private readonly Pump _pump;
    private readonly LoopSensor _head;
    private readonly int _shutoffMm;
    private int _riseMm;
    private int _mismatchMs;
    private int _noPressureMs;
    private int _overcurrentMs;
    private int _reverseMs;

    public PumpWatch(Context context, Pump pump)
    {
        _context = context;
        _settings = context.Settings;
        _pump = pump;
        _head = context.Sensors.Loops[Channel.PumpHead + pump.Index * Channel.PerPump];
        Current = context.Sensors.Loops[Channel.MotorCurrent + pump.Index * Channel.PerPump];

        // The rise that proves a pump is 70 % of its shut-off head.
        _shutoffMm = _settings.ProveRiseMm / 7 * 10;
        DutyFallMm = _shutoffMm - (_settings.StaticLowMm + _settings.FrictionMm - _settings.SuctionFloorMm);
    }

    /// <summary>The time below minimum flow that is left.</summary>
    public int LowFlowLeftMs() => _settings.MinFlowMs - IntMath.Min(LowFlowSpareMs + _settings.RunUpMs, _settings.MinFlowMs / 3) - LowFlowMs;

    /// <summary>Its flow by its own rise and speed, on a parabola through shut-off and full duty, erring high; 0 if that is not known.</summary>
    public int FlowByRiseMlPerS()
    {
        if (!_head.Usable || DutyFallMm <= 0 || _pump.Speed < TellingSpeed)
        {
            return 0;
        }

        // By the affinity laws, the rise goes with the square of the speed, and the flow with the speed.
        int fallMm = _shutoffMm - IntMath.ScaleBySquare(_riseMm, Limits.FullTravel, _pump.Speed);
        int halfMlPerS = _pump.AtItsSpeed(_context.DutyFlowMlPerS / _settings.DutyCount / 2);
        return fallMm < DutyFallMm ? 0 : halfMlPerS + IntMath.Scale(halfMlPerS, IntMath.Min(fallMm, 3 * DutyFallMm), DutyFallMm);
    }

    /// <summary>The same, if it is well beyond a modelled flow while the pump holds its check valve open, as into a burst; else that flow.</summary>
    public int CheckedByRiseMlPerS(int modelledMlPerS)
    {
        int byRiseMlPerS = LiftsCheckValve() ? FlowByRiseMlPerS() : 0;
        return byRiseMlPerS > modelledMlPerS + modelledMlPerS / 8 ? byRiseMlPerS : modelledMlPerS;
    }

    /// <summary>Whether it is open to the main and stands at its head. Unless it drives water, its check valve has then not closed.</summary>
    public bool StandsAtMainHead() => IsOpenToMain() && _head.Usable && _riseMm > _settings.HeadToleranceMm && LiftsCheckValve();

    /// <param name="suctionMm">The head at the pumps' inlets, as well as it is known.</param>
    /// <param name="outletClosed">Whether the main's head is high, or the pumps are stopping because it was.</param>
    public void Scan(int elapsedMs, int suctionMm, bool outletClosed)
    {
        Pump pump = _pump;
        int contacts = _context.Sensors.PumpContacts[pump.Index];
        bool overloaded = (contacts & PumpContact.OverloadHealthy) == 0;
        if (overloaded)
        {
            pump.Faults.Report(Reason.MotorOverload);
        }

        // A sensor that is fitted but has failed proves nothing. Only a pump with neither is proved by its flow alone.
        if (!_head.Usable && !Current.Usable && (_head.Quality == Quality.Bad || Current.Quality == Quality.Bad))
        {
            pump.Faults.Report(Reason.PumpUnproven);
        }

        bool starterOn = (contacts & PumpContact.Running) != 0;
        _riseMm = _head.Value - suctionMm;
        if (pump.MotorOn)
        {
            _reverseMs = 0;
            Reversed = MayBeReversed = Uncommanded = false;
            WatchRunning(elapsedMs, starterOn, overloaded, outletClosed);
            WatchLowFlow(elapsedMs, outletClosed);
            if (_context.Sensors.FlowByPulses && ShowsFlow())
            {
                _context.Sensors.ExpectFlow(_context.DutyFlowMlPerS / _settings.DutyCount / 2, elapsedMs);
            }
        }
        else
        {
            // A motor that has not really stopped goes on using up its time against the shut valve.
            LowFlowMs = starterOn ? IntMath.Timed(LowFlowMs, true, elapsedMs) : 0;
            _noPressureMs = _overcurrentMs = 0;
            LowFlow = LowFlowSpent = Proved = MayBeDry = false;
            WatchResting(elapsedMs, suctionMm, starterOn);
        }

        if (DroppedOut)
        {
            pump.Faults.Report(Reason.StarterDropped);
        }
    }

    private void WatchRunning(int elapsedMs, bool starterOn, bool overloaded, bool outletClosed)
    {
        Pump pump = _pump;

        // Contacts and currents take a few scans to settle, however late those scans are.
        _mismatchMs = starterOn || pump.Runaway ? 0 : _mismatchMs + IntMath.Min(elapsedMs, Limits.ValveGateMs);
        if (_mismatchMs > StarterMs)
        {
            pump.Faults.Report(Reason.MotorFailed);
        }

        bool rated = pump.Speed == Limits.FullTravel;
        int proofMm = rated ? _settings.ProveRiseMm : IntMath.ScaleBySquare(_settings.ProveRiseMm, pump.Speed, Limits.FullTravel);
        NearShutoff = !_head.Usable || _riseMm > proofMm + proofMm / 4;
        bool working = Current.Value > (rated ? _settings.DryCurrentPermille : DryCurrentAt(pump.Speed));
        Proved = _head.Usable ? _riseMm >= proofMm || _settings.ValveStrokeMs == 0 && LiftsCheckValve()
            : Current.Usable ? working
            : !_head.Fitted && !Current.Fitted;

        // A starter that closed again would start the pump into its own surge, so where the current bears the contact out, nothing
        // is waited for. A dip in the supply does this too, so it does not latch: the next start tells whether the starter has failed.
        DroppedOut = pump.Delivering && !starterOn && Current.Usable && !working && !pump.Runaway && !overloaded;

        // A sound pump far out on its curve has little rise too, but it still holds its check valve open and draws current.
        bool outOfLine = _context.Sensors.MainHead.Usable ? !LiftsCheckValve() || BarelyFillsMain() : pump.FlowMlPerS <= _settings.MaxPumpFlowMlPerS;
        bool failing = pump.Delivering && starterOn
            && (_head.Usable && _riseMm < proofMm / 2 && outOfLine || Current.Usable && !working && (!_head.Usable || _riseMm < proofMm));
        failing |= !_head.Fitted && !Current.Fitted && pump.Delivering && starterOn && !outletClosed && MeterShowsNothing();
        MayBeDry = failing;
        _noPressureMs = failing || _noPressureMs > 0 ? IntMath.Leaky(_noPressureMs, failing, elapsedMs, NoPressureMs) : 0;
        if (_noPressureMs == NoPressureMs)
        {
            pump.Faults.Report(Reason.NoPressure);
        }

        _overcurrentMs = pump.Delivering && Current.Usable && Current.Value > OvercurrentPermille ? _overcurrentMs + elapsedMs : 0;
        if (_overcurrentMs > OvercurrentMs)
        {
            pump.Faults.Report(Reason.Overcurrent);
        }
    }

    private void WatchLowFlow(int elapsedMs, bool outletClosed)
    {
        Pump pump = _pump;
        int leastMlPerS = pump.AtItsSpeed(_settings.MinFlowMlPerS);

        // While a valve closes on a failed check valve, the meter misses water that passes this pump. With no valve that has no end.
        Flows flows = _context.Flows;
        bool unmetered = flows.Recirculating && pump.Step == PumpStep.Running && pump.Valve != null;

        // A pump that runs up on a soft starter takes its share before its sequence says so.
        bool joined = flows.Ramping && flows.MotorsOn > flows.Delivering;
        int flowMlPerS = joined ? IntMath.Min(pump.FlowMlPerS, flows.TotalMlPerS / flows.MotorsOn) : pump.FlowMlPerS;
        bool low = flowMlPerS < leastMlPerS + (leastMlPerS >> 4) && !unmetered;

        // With no meter, a high head is the only sign that the water has stopped. It still has once the closing valve hides that sign.
        low |= outletClosed && !_context.Sensors.FlowUsable;
        LowFlowMs = low ? LowFlowMs + elapsedMs : LowFlowMs > 20 * elapsedMs ? LowFlowMs - 20 * elapsedMs : 0;
        LowFlow = low;
        LowFlowSpent = low && LowFlowLeftMs() <= 0;
    }

    // The load's share of the current falls about as the fourth power of the speed. At low speed it tells only that the motor turns.
    private int DryCurrentAt(int speed)
    {
        int loadPermille = IntMath.ScaleBySquare(_settings.DryCurrentPermille - IdlePermille, speed, Limits.FullTravel);
        return speed < TellingSpeed ? TurningPermille : IdlePermille + IntMath.ScaleBySquare(loadPermille, speed, Limits.FullTravel);
    }

    // Well down its curve, open to the main, and drawing more than it does at shut-off. A worn or dry pump shows only some of these.
    private bool ShowsFlow() => _pump.Delivering && _pump.Speed == Limits.FullTravel && !_context.Flows.Recirculating
        && _head.Usable && DutyFallMm > 0 && _riseMm < _shutoffMm - DutyFallMm / 2 && LiftsCheckValve()
        && Current.Usable && Current.Value > 2 * _settings.DryCurrentPermille - IdlePermille + LoadedPermille;

    // Only a loop can vouch for its zero, and only a valve's opening, not a speed, says that water must be passing.
    private bool MeterShowsNothing()
    {
        Sensors sensors = _context.Sensors;
        bool open = (sensors.PumpContacts[_pump.Index] & PumpContact.ValveShut) == 0;
        return open && sensors.Loops[Channel.Flow].Quality == Quality.Good && sensors.MainHead.Usable && _settings.Shaping != Shaping.Speed
            && _context.Flows.ExpectedMlPerS > _settings.MinFlowMlPerS && sensors.FlowMlPerS < _settings.MinFlowMlPerS / 4;
    }

    // A drained main may stand no higher than the suction, so that even a dry pump seems to hold its check valve open. But a sound
    // one with so little rise would pass more than its duty flow. A meter that has just frozen still counts as good, so it must have moved.
    private bool BarelyFillsMain()
    {
        Sensors sensors = _context.Sensors;
        LoopSensor meter = sensors.Loops[Channel.Flow];
        return sensors.MainHead.Value < _settings.StaticLowMm - _settings.HeadToleranceMm && !_context.Flows.Recirculating
            && meter.Quality == Quality.Good && meter.UnchangedMs < LiveMs
            && meter.Value < _pump.AtItsSpeed(_context.DutyFlowMlPerS / _settings.DutyCount / 2);
    }

    private bool LiftsCheckValve()
    {
        LoopSensor main = _context.Sensors.MainHead;
        return main.Usable && _head.Value > main.Value - _settings.HeadToleranceMm;
    }

    private void WatchResting(int elapsedMs, int suctionMm, bool starterOn)
    {
        Pump pump = _pump;
        bool turning = starterOn || Current.Usable && Current.Value > TurningPermille;
        _mismatchMs = turning && pump.OffMs > _settings.RunUpMs ? IntMath.Timed(_mismatchMs, true, IntMath.Min(elapsedMs, Limits.ValveGateMs)) : 0;
        Uncommanded = _mismatchMs > StarterMs;

        // With a sound check valve, a pump that has run down is at suction head.
        Sensors sensors = _context.Sensors;
        int liftMm = _settings.StaticLowMm - suctionMm;
        bool backwards = sensors.FlowUsable && sensors.FlowMlPerS < -_context.DutyFlowMlPerS / 50;
        int soundMm = pump.OffMs / 4 > _settings.CoastMs ? IntMath.Max(liftMm / 10, _settings.HeadToleranceMm) : liftMm * 2 / 5;

        // Pulses count a reverse flow as a forward one, so they cannot show that the station is short of water.
        bool flowShort = !sensors.FlowUsable || sensors.FlowByPulses || sensors.FlowMlPerS < _context.Flows.ExpectedMlPerS;
        bool held = _riseMm > soundMm && liftMm > _settings.HeadToleranceMm && flowShort;
        bool signs = _head.Usable ? held || backwards && _riseMm > _settings.HeadToleranceMm / 4 : backwards;

        // A pump that coasts still holds pressure, but it stands at the main's head with the meter reading backwards only if its check valve is open.
        bool evident = backwards && _context.Flows.MotorsOn == 0 && _head.Usable && LiftsCheckValve();
        bool reversed = !turning && (evident || signs && pump.OffMs > _settings.CoastMs) && IsOpenToMain();
        _reverseMs = reversed || _reverseMs > 0 ? IntMath.Leaky(_reverseMs, reversed, elapsedMs, ReverseMs) : 0;
        MayBeReversed = _reverseMs > 0;
        Reversed = _reverseMs == ReverseMs || Reversed && _reverseMs > 0;
        if (Reversed)
        {
            pump.Faults.Report(Reason.ReverseFlow);
        }
    }

    private bool IsOpenToMain() => _pump.Valve == null || !_pump.Valve.IsShut;
}
