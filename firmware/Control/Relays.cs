using PumpController.Control.Protection;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>Turns what a scan has decided into relays and speed references, and has charge of the line contactor.</summary>
internal sealed class Relays
{
    // A loss of suction opens it too, since a soft starter's stop ramp would prolong the cavitation.
    private const long OpensLine = 1L << (int)Reason.EmergencyStop | 1L << (int)Reason.SuctionLost;

    public bool LineClosed;

    private readonly Context _context;
    private readonly Suction _suction;
    private readonly Vessel _vessel;
    private readonly InletValve? _inlet;
    private bool _accepting;

    public Relays(Context context, Suction suction, Vessel vessel, InletValve? inlet)
    {
        _context = context;
        _suction = suction;
        _vessel = vessel;
        _inlet = inlet;
    }

    /// <param name="booted">Whether the inputs have had time to settle.</param>
    /// <param name="inverted">The station's relays that a test turns the other way. It can open the line contactor, but never close it.</param>
    public void Drive(StationOutputs outputs, bool booted, int inverted)
    {
        Pump[] pumps = _context.Pumps;
        long anyFault = _context.Faults.Active;
        bool runaway = false;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            int direction = pump.Valve == null ? 0 : pump.Valve.Direction;
            int valve = direction > 0 ? PumpRelay.ValveOpen : direction < 0 ? PumpRelay.ValveClose : 0;
            outputs.PumpRelays[i] = (pump.MotorOn && !pump.Runaway ? PumpRelay.Run : 0) | valve;
            outputs.Speeds[i] = _context.Settings.HasDrive && !pump.Runaway ? pump.Speed : 0;
            anyFault |= pump.Faults.Active;
            runaway |= pump.Runaway;
        }

        SwitchLine(booted, runaway);
        int highMm = _context.Settings.SuctionHighMm;
        _accepting = _suction.Known && _suction.LevelMm < highMm - (_accepting ? 0 : highMm / 20);
        int inlet = _inlet == null ? 0 : _inlet.Driver.Direction;
        int line = LineClosed ? StationRelay.LineContactor : 0;
        int others = (anyFault == 0 ? StationRelay.Healthy : 0)
            | (_vessel.CompressorOn ? StationRelay.Compressor : 0)
            | (inlet > 0 ? StationRelay.InletOpen : inlet < 0 ? StationRelay.InletClose : 0)
            | (_accepting ? StationRelay.Accepting : 0);
        outputs.Relays = (line & ~inverted) | (others ^ (inverted & ~StationRelay.LineContactor));
    }

    // The line closes only on starters that are all open. It opens on a weld as soon as that pump's sequence has ended.
    private void SwitchLine(bool booted, bool runaway)
    {
        FaultSet faults = _context.Faults;
        bool mayBeClosed = LineClosed || booted && !_context.Sensors.AnyStarterClosed();
        bool closed = (faults.Active & OpensLine) == 0 && (faults.Has(Reason.ContactorWelded) ? LineClosed && runaway : mayBeClosed);
        if (LineClosed && !closed)
        {
            _context.Journal.Add(EventKind.LineOpened, faults.First, -1, 0);
            _context.Lockout.Tripped();
        }

        LineClosed = closed;
    }
}
