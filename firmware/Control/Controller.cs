using PumpController.Control.Commissioning;
using PumpController.Control.Duty;
using PumpController.Control.Journal;
using PumpController.Control.Protection;
using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>The scan of a station under one set of settings: sense, protect, decide, sequence, drive.</summary>
internal sealed class Controller
{
    private const long TripsAll = 1L << (int)Reason.EmergencyStop | 1L << (int)Reason.PowerFailed | 1L << (int)Reason.SuctionLost;
    private const long StopsTogether = 1L << (int)Reason.Burst | 1L << (int)Reason.HighPressure | 1L << (int)Reason.OutletShut;

    // The converters have given each channel a few samples by then.
    private const int BootMs = 1000;

    public readonly Context Context;
    public readonly Suction Suction;
    public readonly MainWatch Main;
    public readonly FlowLimiter Limiter;
    public readonly FarTank Far;
    public readonly Permissives Permissives;
    public readonly Sequencer Sequencer;
    public readonly Roster Roster;
    public readonly InletValve? Inlet;
    public readonly TestMode Tests;

    private readonly StationSettings _settings;
    private readonly TripRecorder _recorder;
    private readonly Vessel _vessel;
    private readonly Demand _demand;
    private readonly Relays _relays;
    private int _ageMs;
    private int _secondMs;
    private int _resetsDue;
    private long _resetMask;
    private bool _resetWasPressed = true;

    public Controller(Context context, TripRecorder recorder)
    {
        Context = context;
        _settings = context.Settings;
        _recorder = recorder;
        recorder.Span(_settings.PeriodMs);
        Suction = new Suction(context);
        Main = new MainWatch(context);
        _vessel = new Vessel(context);
        Limiter = new FlowLimiter(context);
        Far = new FarTank(context);
        _demand = new Demand(context);
        Permissives = new Permissives(context, Suction, Limiter, Main);
        Sequencer = new Sequencer(context, Permissives);
        Roster = new Roster(context, Permissives, Sequencer.Sequences);
        Inlet = _settings.InletStrokeMs > 0 ? new InletValve(context) : null;
        Tests = new TestMode(this, recorder);
        _relays = new Relays(context, Suction, _vessel, Inlet);
    }

    /// <summary>Whether the panel shuts the host out: its selector is at Local, and the commissioning key is not turned.</summary>
    public bool IsLocal => (Context.Sensors.Contacts & (StationContact.Remote | StationContact.CommissioningKey)) == 0;

    /// <summary>Whether nothing turns or moves, so that the settings may change.</summary>
    public bool AtRest() => Context.Flows.MotorsOn == 0 && !Context.Flows.Moving && !ValveMoving() && (Inlet == null || Inlet.AtRest());

    /// <summary>Whether a stroke is under way, which a write to flash could stall.</summary>
    public bool Stroking() => Context.Flows.Moving || ValveMoving() || Inlet != null && !Inlet.AtRest();

    /// <summary>Clears the faults in a mask whose cause has gone.</summary>
    public void Reset(long mask)
    {
        Suction.Reset();
        Main.Reset();
        _vessel.Reset();
        foreach (Pump pump in Context.Pumps)
        {
            pump.Watch.DroppedOut = false;
        }

        // Some checks need a scan to withdraw their report.
        _resetMask = mask;
        _resetsDue = 2;
    }

    /// <summary>Journals the end of the faults that the next controller does not inherit.</summary>
    public void Retire()
    {
        Context.Faults.Retire();
        foreach (Pump pump in Context.Pumps)
        {
            pump.Faults.Retire();
        }
    }

    public void Scan(StationInputs inputs, int elapsedMs, StationOutputs outputs)
    {
        Context context = Context;
        _ageMs = _ageMs < BootMs ? _ageMs + elapsedMs : _ageMs;
        bool surging = context.Lockout.SinceTripMs < _settings.MinLockoutMs || context.Lockout.Surging;
        context.Sensors.Scan(inputs, elapsedMs, context.Flows.Delivering > 0, surging);
        Count(elapsedMs);
        context.Flows.Scan();
        context.Lockout.Scan(elapsedMs, context.Flows.Moving);
        Record(inputs, elapsedMs);
        if (Tests.Active)
        {
            Tests.Scan(elapsedMs);
        }

        Protect(elapsedMs);
        if (context.Pumps.Length > 0)
        {
            Limiter.Scan(elapsedMs, Suction, Main.Filling, _vessel.AirLost);
            _demand.Scan(elapsedMs, inputs.UtcMs, Far, Suction);
            Permissives.Scan(Far.Refusal);
            Roster.Scan(_demand);
            bool regulating = _demand.Trim < Limiter.Trim && Roster.RemotePumps == 0;
            Sequencer.Scan(elapsedMs, regulating ? _demand.Trim : Limiter.Trim, regulating ? 0 : Limiter.FloorMlPerS);
        }

        RecordTrips();
        _relays.Drive(outputs, _ageMs >= BootMs, Tests.InvertedRelays);
    }

    private bool ValveMoving()
    {
        foreach (Pump pump in Context.Pumps)
        {
            if (pump.Valve != null && pump.Valve.Direction != 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Count(int elapsedMs)
    {
        _secondMs += elapsedMs;
        int seconds = _secondMs / 1000;
        _secondMs -= seconds * 1000;
        Context.Retained.ClockS += seconds;
        Context.Retained.VolumeMl += Context.Flows.MotorsOn > 0 ? Context.Sensors.VolumeMl : 0;
        Pump[] pumps = Context.Pumps;
        for (int i = 0; i < pumps.Length; i++)
        {
            pumps[i].Count(elapsedMs, seconds, Context.Retained.ClockS);
        }
    }

    private void Record(StationInputs inputs, int elapsedMs)
    {
        if (_recorder.IsDue(elapsedMs))
        {
            Sensors sensors = Context.Sensors;
            LoopSensor meter = sensors.Loops[Channel.Flow];
            _recorder.Add(
                sensors.MainHead.Unfiltered(inputs.LoopsMicroA[Channel.MainHead]),
                inputs.MainHeadAgeMs,
                meter.Usable || !sensors.FlowUsable ? meter.Unfiltered(inputs.LoopsMicroA[Channel.Flow]) : sensors.FlowMlPerS,
                inputs.FlowAgeMs);
        }
    }

    private void Protect(int elapsedMs)
    {
        FaultSet faults = Context.Faults;
        Orders orders = Sequencer.Orders;
        int contacts = Context.Sensors.Contacts;
        bool emergency = (contacts & StationContact.EmergencyStopHealthy) == 0;
        bool powered = (contacts & StationContact.PowerHealthy) != 0;
        if (emergency)
        {
            faults.Report(Reason.EmergencyStop);
        }

        if (!powered)
        {
            faults.Report(Reason.PowerFailed);
        }

        if (Context.Sensors.AnyBad)
        {
            faults.Report(Reason.SensorFailed);
        }

        orders.ValvesFree = powered && !emergency && _ageMs >= BootMs;
        Suction.Scan(elapsedMs);
        Inlet?.Scan(elapsedMs, Suction, orders.ValvesFree);
        if (Context.Pumps.Length > 0)
        {
            WatchPumps(elapsedMs);
            Main.Scan(elapsedMs);
            _vessel.Scan(elapsedMs, orders.ValvesFree, !Main.Filling && !Main.Undecided);
            Far.Scan(elapsedMs, Main.OutletShut);
        }

        faults.Update();
        ReadPanel(contacts);

        // Once the line has been opened on a weld, every starter drops out, through no fault of its own.
        orders.Trip = (faults.Active & TripsAll) != 0 ? Faults.Gravest(faults.Active & TripsAll)
            : !_relays.LineClosed && faults.Has(Reason.ContactorWelded) ? Reason.ContactorWelded
            : Reason.None;
        orders.Together = (faults.Active & StopsTogether) != 0 || Far.Refusal == Reason.WaitingForTrial;
        orders.Hurry = faults.Has(Reason.NpshLow) && Suction.MarginMm < _settings.NpshMarginMm / 2 && _settings.Shaping != Shaping.None;
        orders.FillingLiftMm = Main.Filling ? IntMath.Max(0, Context.Sensors.MainHead.Value - _settings.SuctionFloorMm - Suction.LevelMm) : -1;
        orders.Cautious = _vessel.AirLost || Main.Filling;
        if ((faults.Raised & StopsTogether) != 0)
        {
            _recorder.Trigger(Context.Journal, Faults.Gravest(faults.Raised & StopsTogether), Context.Flows.Delivering);
        }
    }

    private void WatchPumps(int elapsedMs)
    {
        Pump[] pumps = Context.Pumps;
        Sensors sensors = Context.Sensors;
        bool outletClosed = Main.HeadHigh || Context.Faults.Has(Reason.OutletShut) || Far.Refusal == Reason.WaitingForTrial;
        bool outletOpen = !outletClosed && sensors.MainHead.Usable;
        int suctionMm = sensors.SuctionHead.Usable ? sensors.SuctionHead.Value : _settings.SuctionFloorMm + Suction.LevelMm;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            ValveDriver? valve = pump.Valve;
            if (valve != null)
            {
                int contacts = sensors.PumpContacts[i];
                valve.Scan(elapsedMs, Context.Journal.UptimeMs, (contacts & PumpContact.ValveOpen) != 0, (contacts & PumpContact.ValveShut) != 0);
                if (valve.TimedMs != 0 && Tests.Active && !pump.MotorOn && pump.OffMs > _settings.ValveStrokeMs / 4)
                {
                    Context.Journal.Add(EventKind.ValveTimed, Reason.Commissioning, i, valve.TimedMs);
                }

                if (valve.Stuck || valve.SwitchWrong)
                {
                    pump.Faults.Report(valve.Stuck ? Reason.ValveStuck : Reason.ValveSwitchWrong);
                }
            }

            pump.Watch.Scan(elapsedMs, suctionMm, outletClosed);
            if (pump.Watch.LowFlowSpent && Main.HeadHigh && pump.Watch.NearShutoff)
            {
                Main.HeldLowFlow();
            }
            else if (pump.Wanted && (pump.Watch.LowFlowSpent || pump.Watch.LowFlow && outletOpen && Sequencer.Sequences[i].MustLeaveLowFlow()))
            {
                pump.Faults.Report(Reason.LowFlow);
            }

            if (pump.Watch.Uncommanded || pump.Runaway)
            {
                HandleWeld(i);
            }

            pump.Faults.Update();
        }
    }

    private void HandleWeld(int index)
    {
        Context.Faults.Report(Reason.ContactorWelded);
        Pump pump = Context.Pumps[index];
        bool waterMoving = Context.Flows.MotorsOn > 0 || _settings.Shaping == Shaping.Valve && !pump.Valve!.IsShut;
        bool ending = false;
        foreach (Pump other in Context.Pumps)
        {
            // Once a welded pump is stopping, the line is about to open, and to start on another would hold it closed for ever.
            ending |= other.Runaway && !other.Wanted;
        }

        if (!pump.Runaway && _relays.LineClosed && waterMoving && !ending && (Context.Faults.Active & TripsAll) == 0)
        {
            Sequencer.Sequences[index].AdoptRunaway();
        }
    }

    private void ReadPanel(int contacts)
    {
        bool pressed = (contacts & StationContact.ResetButton) != 0;
        if (pressed && !_resetWasPressed)
        {
            Context.Journal.Add(EventKind.PanelReset, Reason.None, -1, 0);
            Reset(long.MaxValue);
        }

        _resetWasPressed = pressed;
        if (_resetsDue > 0)
        {
            _resetsDue--;
            Context.Faults.Reset(_resetMask);
            foreach (Pump pump in Context.Pumps)
            {
                pump.Faults.Reset(_resetMask);
            }
        }

        if (IsLocal)
        {
            Operator.ReturnToAuto(this, -1);
        }
    }

    private void RecordTrips()
    {
        PumpSequence[] sequences = Sequencer.Sequences;
        for (int i = 0; i < sequences.Length; i++)
        {
            if (sequences[i].TrippedBy != Reason.None)
            {
                _recorder.Trigger(Context.Journal, sequences[i].TrippedBy, Context.Flows.Delivering);
            }
        }
    }
}
