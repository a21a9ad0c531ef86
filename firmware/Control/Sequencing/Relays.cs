using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Proposes the relays and speeds for what the sequences have decided, and works the line contactor.</summary>
internal sealed class Relays
{
    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private readonly SpareRelays? _spares;
    private bool _accepting;

    public Relays(StationSettings settings, EventJournal journal)
    {
        _settings = settings;
        _journal = journal;
        _spares = settings.SpareRelays.Length > 0 ? new SpareRelays(settings) : null;
    }

    /// <param name="inverted">The relays that a test turns the other way. It can open the line, but not close it.</param>
    public void Propose(Readings readings, SuctionEstimate tank, Permits permits, int inverted, Motion motion)
    {
        bool runaway = ProposePumps(motion);
        SwitchLine(readings, permits, runaway, motion);
        int highMm = _settings.SuctionHighMm;
        _accepting = tank.Known && tank.LevelMm < highMm - (_accepting ? 0 : highMm / 20);
        int inlet = motion.Inlet == null ? 0 : motion.Inlet.Direction;
        int line = motion.LineClosed ? StationRelay.LineContactor : 0;
        int others = (permits.Healthy ? StationRelay.Healthy : 0)
            | (motion.CompressorOn ? StationRelay.Compressor : 0)
            | (_spares == null ? 0 : _spares.Propose(readings, permits, motion))
            | (inlet > 0 ? StationRelay.InletOpen : inlet < 0 ? StationRelay.InletClose : 0)
            | (_accepting ? StationRelay.Accepting : 0);
        motion.Proposed.Relays = (line & ~inverted) | (others ^ (inverted & ~StationRelay.LineContactor));
    }

    // Returns whether any pump runs on a welded contactor.
    private bool ProposePumps(Motion motion)
    {
        StationOutputs proposed = motion.Proposed;
        bool runaway = false;
        motion.StartingPumps = motion.MovingPumps = 0;
        for (int i = 0; i < motion.Pumps.Length; i++)
        {
            PumpMotion pump = motion.Pumps[i];
            int direction = pump.Valve == null ? 0 : pump.Valve.Direction;
            int valve = direction == 0 ? 0 : direction > 0 ? PumpRelay.ValveOpen : PumpRelay.ValveClose;
            bool driven = pump.MotorOn && !pump.Runaway;
            proposed.PumpRelays[i] = (driven ? PumpRelay.Run : 0) | valve;
            proposed.Speeds[i] = driven && _settings.HasDrive ? pump.Speed : 0;
            runaway |= pump.Runaway;
            if (pump.Step is not (PumpStep.Running or PumpStep.Stopped or PumpStep.Securing))
            {
                motion.MovingPumps |= 1 << i;
                motion.StartingPumps |= pump.Step == PumpStep.Starting ? 1 << i : 0;
            }
        }

        return runaway;
    }

    // The line closes only on starters that are all open. It opens on a weld as soon as that pump has closed.
    private void SwitchLine(Readings readings, Permits permits, bool runaway, Motion motion)
    {
        bool closed = permits.OpenLine ? false
            : permits.OpenLineAfterStop ? motion.LineClosed && runaway
            : motion.LineClosed || readings.Settled && !readings.AnyStarterClosed;
        if (motion.LineClosed && !closed)
        {
            _journal.Add(EventKind.LineOpened, permits.Faults.First, -1, 0);
            motion.Cut = true;
        }

        motion.LineClosed = closed;
    }
}
