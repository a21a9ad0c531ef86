using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>What is wrong? Each detector reports what it finds, and none acts on it.</summary>
internal sealed class DetectionStage
{
    public readonly Conditions Conditions;

    private readonly StationModel _model;
    private readonly SuctionLevelDetector _suctionLevel;
    private readonly NpshDetector _npsh;
    private readonly MotorDetector[] _motors;
    private readonly DryRunDetector[] _dryRuns;
    private readonly LowFlowDetector[] _lowFlows;
    private readonly ReverseFlowDetector[] _reverseFlows;
    private readonly Rounds _rounds;
    private readonly int[] _contacts;
    private readonly WeldDetector _weld;
    private readonly MainDetector _main;
    private readonly FillingDetector _filling;
    private readonly VesselDetector? _vessel;
    private readonly FarTankDetector _farTank;
    private readonly ServiceDetector _service;
    private readonly ZoneDetector? _zone;
    private readonly ContactDetector? _spareContacts;
    private readonly EmergencyDetector? _emergency;

    // Half a second out of step with the counters, so that no scan has both to do.
    private int _sinceLookMs = ServiceDetector.LookMs / 2;

    // A bit for each pump in which the last look found nothing, not even the beginnings of a fault.
    private int _sound;

    public DetectionStage(StationModel model, EventJournal journal)
    {
        StationSettings settings = model.Settings;
        int pumps = settings.PumpCount;
        _model = model;
        Conditions = new Conditions(pumps);
        _suctionLevel = new SuctionLevelDetector(settings);
        _npsh = new NpshDetector(model);
        _motors = new MotorDetector[pumps];
        _dryRuns = new DryRunDetector[pumps];
        _lowFlows = new LowFlowDetector[pumps];
        _reverseFlows = new ReverseFlowDetector[pumps];
        for (int i = 0; i < pumps; i++)
        {
            _motors[i] = new MotorDetector(model.Pumps[i]);
            _dryRuns[i] = new DryRunDetector(model.Pumps[i]);
            _lowFlows[i] = new LowFlowDetector(model.Pumps[i]);
            _reverseFlows[i] = new ReverseFlowDetector(model.Pumps[i]);
        }

        _rounds = new Rounds(IntMath.Max(pumps, 1));
        _contacts = new int[pumps];
        _spareContacts = settings.SpareContacts.Length > 0 ? new ContactDetector(settings, journal) : null;
        _emergency = settings.EmergencyRunMs > 0 ? new EmergencyDetector(settings) : null;
        _weld = new WeldDetector(model);
        _main = new MainDetector(model);
        _filling = new FillingDetector(model, journal);
        _vessel = settings.VesselHeadsMm.Length > 0 ? new VesselDetector(settings) : null;
        _farTank = new FarTankDetector(settings);
        _service = new ServiceDetector(settings, journal);
        _zone = model.Zone == null ? null : new ZoneDetector(model, journal);
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Requests requests, Permits previousPermits,
        Roster previousRoster, Motion previousMotion)
    {
        Conditions found = Conditions;
        ActiveFaults previousFaults = previousPermits.Faults;
        _sinceLookMs += elapsedMs;
        if (_sinceLookMs >= ServiceDetector.LookMs)
        {
            _service.Look(_sinceLookMs, readings, estimate);
            _sinceLookMs = 0;
        }

        found.Present = requests.Faults | _service.Present;
        if (requests.Reset || requests.ResetOnSite)
        {
            Reset();
        }

        ReadSupply(readings, found);
        if (estimate.Inlet is { Stuck: true } && found.ActuatorsFree)
        {
            found.Report(Reason.InletValveStuck);
        }

        _suctionLevel.Scan(elapsedMs, readings, estimate.Suction, requests.FireReserveReleased, previousFaults, found);
        if (found.Pumps.Length == 0)
        {
            return;
        }

        _npsh.Scan(elapsedMs, readings, estimate, previousFaults, found);
        ScanPumps(elapsedMs, readings, estimate, requests, previousPermits, previousRoster, previousMotion);
        if (_zone != null)
        {
            _zone.Scan(elapsedMs, readings, estimate, previousPermits, found);
            _vessel?.Scan(elapsedMs, readings, estimate.Surge, previousMotion.CompressorOn, found);
        }
        else
        {
            _main.Scan(elapsedMs, readings, estimate, previousMotion, found);
            _filling.Scan(elapsedMs, readings.MainHead, estimate.Flow, previousPermits, found);
            _vessel?.Scan(elapsedMs, readings, estimate.Surge, previousMotion.CompressorOn, found);
            _farTank.Scan(elapsedMs, readings, estimate, previousFaults, found);
            if (previousMotion.HeldForLong || estimate.Head.OutsideBand && previousPermits.Healthy)
            {
                found.Report(Reason.StrokeOffDesign);
            }
        }

        _spareContacts?.Scan(elapsedMs, readings, found);
        _emergency?.Scan(readings, estimate, requests, previousRoster, found);
    }

    private static void ReadSupply(Readings readings, Conditions found)
    {
        bool emergency = (readings.Contacts & StationContact.EmergencyStopHealthy) == 0;
        bool powerFailed = (readings.Contacts & StationContact.PowerHealthy) == 0;
        found.ActuatorsFree = readings.Settled && !emergency && !powerFailed;
        if (emergency)
        {
            found.Report(Reason.EmergencyStop);
        }

        if (powerFailed)
        {
            found.Report(Reason.PowerFailed);
        }

        if (readings.AnyFailed)
        {
            found.Report(Reason.SensorFailed);
        }
    }

    // A reset ends the waits after which a detector would try again by itself.
    private void Reset()
    {
        _npsh.Reset();
        _filling.Reset(Conditions);
        _vessel?.Reset();
        foreach (PumpConditions pump in Conditions.Pumps)
        {
            pump.DroppedOut = false;
        }
    }

    private void ScanPumps(
        int elapsedMs, Readings readings, Estimate estimate, Requests requests, Permits previousPermits,
        Roster previousRoster, Motion previousMotion)
    {
        // The detectors of the main, the vessel and the far tank come later, so these are from the previous scan.
        Conditions station = Conditions;
        bool outletClosed = station.HeadHigh || station.FarRefusal == Reason.WaitingForTrial
            || previousPermits.Faults.Has(Reason.OutletShut);

        // While all is well, running pumps in which nothing was found take turns, as their instruments do.
        int turn = _rounds.Next(elapsedMs);
        bool allWell = !outletClosed && !requests.Testing;
        bool anyWeld = false;
        bool anyLeaves = estimate.Flow.Moving;
        for (int i = 0; i < station.Pumps.Length; i++)
        {
            PumpConditions found = station.Pumps[i];
            PumpReadings instruments = readings.Pumps[i];
            PumpEstimate pump = estimate.Pumps[i];
            PumpMotion motion = previousMotion.Pumps[i];
            bool unchanged = (_sound >> i & 1) != 0 && instruments.Contacts == _contacts[i]
                && motion.Step == PumpStep.Running;
            if (unchanged && i != turn && allWell && pump.Valve is not { Stuck: true })
            {
                continue;
            }

            found.Present = requests.Pumps[i].Faults;
            if (pump.Valve is { Stuck: true } or { SwitchWrong: true })
            {
                found.Report(pump.Valve.Stuck ? Reason.ValveStuck : Reason.ValveSwitchWrong);
            }

            _motors[i].Scan(elapsedMs, instruments, pump, motion, found);
            _dryRuns[i].Scan(elapsedMs, readings, instruments, estimate.Flow, pump, motion, outletClosed, found);
            if (_lowFlows[i].Scan(elapsedMs, readings, instruments, pump, motion, outletClosed, found))
            {
                // Where the evidence does not say which pump is starved, stopping one of them will.
                bool unsure = pump.FlowMlPerS > motion.AtItsSpeed(_model.Pumps[i].FloorMlPerS);
                bool onTest = requests.Pumps[i].Testing || previousRoster.Pumps[i].Why == Reason.Commissioning;
                bool mayLeave = !outletClosed && !onTest && !(unsure && anyLeaves);
                bool cautious = station.AirLost || station.Filling;
                bool leaves = mayLeave && _lowFlows[i].MustLeave(pump, motion, cautious, found);
                LowFlowDetector.Blame(previousRoster.Pumps[i].Wanted, leaves, station.HeadHigh, found);
                anyLeaves |= leaves;
            }

            if (!motion.MotorOn || found.MayBeReversed)
            {
                _reverseFlows[i].Scan(elapsedMs, readings, instruments, estimate, pump, motion, found);
            }

            found.RunsAway = false;
            anyWeld |= found.Uncommanded || motion.Runaway;
            bool sound = found.Present == 0 && found.LowFlowMs == 0 && _motors[i].Content && _dryRuns[i].Content;
            _sound = sound && !motion.Runaway ? _sound | 1 << i : _sound & ~(1 << i);
            _contacts[i] = instruments.Contacts;
        }

        if (anyWeld)
        {
            _weld.Scan(estimate, previousPermits, previousRoster, previousMotion, station);
        }
    }
}
