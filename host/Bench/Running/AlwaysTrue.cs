using PumpController.Bench.Wording;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Checks, every scan and on the plant's true state, what must hold in every run.</summary>
internal sealed class AlwaysTrue
{
    private const double ShortOfNpshS = 10;
    private const double DryS = 20;
    private const int ScansPerLook = 5;
    private const int ScansPerPipeCheck = 100;

    private readonly StationPlan _plan;
    private readonly Plant _plant;
    private readonly PumpRecord[] _pumps;
    private readonly PulseRecord? _inlet;
    private double _tripAtS = double.MinValue;
    private double _overflowedM3;
    private long _pumpingScans;
    private long _judgedScans;
    private Coverage _switchings = Coverage.None;

    /// <param name="design">The site as designed, at the plant's levels.</param>
    public AlwaysTrue(StationPlan plan, StationSite design, Plant plant, IReadOnlyList<Exemption> named)
    {
        (_plan, _plant) = (plan, plant);
        _pumps = [.. plant.Pumps.Select((unit, index) => new PumpRecord(unit, Words.PumpName(index))
        {
            Unshaped = plan.Settings.OfPump(index).Shaping == Shaping.None,
        })];
        _inlet = plant.Site.Inlet is { } inlet ? new PulseRecord(inlet.Valve!, "the inlet valve") : null;
        Band = new SurgeBand(plan, design, plant);
        Excuses = new Excuses(plan, plant, Band, named);
    }

    public SurgeBand Band { get; }

    public Excuses Excuses { get; }

    /// <summary>
    /// Whether an operator has reset the station since the main drained, and so allowed it to be filled.
    /// </summary>
    public bool FillAllowed { get; set; }

    public Coverage Coverage =>
        _switchings with { PumpingS = _pumpingScans * Plant.ScanS, JudgedS = _judgedScans * Plant.ScanS };

    private double StaggerS => _plan.Settings.StaggerMs / 1000.0;

    public void Check(SimulatedStation station)
    {
        bool cut = station.Controller.Interrupted || !_plant.PowerOn || _plant.EmergencyStop;
        bool pumping = false;
        Excuses.Watch(station, _pumps);
        for (int i = 0; i < _pumps.Length; i++)
        {
            CheckSwitching(station, _pumps[i]);
            _pumps[i].Pulses?.Check(station, i, cut);
            pumping |= _pumps[i].Unit.Energised;
        }

        foreach (PumpRecord record in _pumps)
        {
            Follow(record, station.Scans % ScansPerLook == 0);
        }

        _pumpingScans += pumping ? 1 : 0;
        _judgedScans += pumping && !Band.Exempt ? 1 : 0;
        _inlet?.Check(station, ValveTimes.Inlet, cut);
        Band.Check();
        if (station.Scans % ScansPerPipeCheck == 0)
        {
            Band.CheckPipes();
        }

        if (_plant.FarTank is { } far && far.OverflowedM3 > _overflowedM3)
        {
            _overflowedM3 = far.OverflowedM3;
            if (_pumps.Any(pump => pump.Unit is { Energised: true, Pump.FlowM3PerS: > 0 }))
            {
                throw new BenchFailure(FailureKind.Overflow, $"the far tank is pumped to overflow");
            }
        }
    }

    private void CheckSwitching(SimulatedStation station, PumpRecord record)
    {
        PumpUnit unit = record.Unit;
        if (unit.Energised && !record.WasEnergised && !unit.Welded)
        {
            CheckStart(record);
            _switchings = _switchings.Plus(Coverage.None with { Starts = 1, JudgedStarts = Band.Exempt ? 0 : 1 });
        }

        // A soft starter's stop has two edges: the ramp begins, and the motor goes off, perhaps before the ramp's end.
        bool goesOff = record.WasEnergised && !unit.Energised;
        if (record.WasDriven && !unit.Driven || goesOff)
        {
            CheckStop(station, record, goesOff);
        }

        if (goesOff)
        {
            _switchings = _switchings.Plus(Coverage.None with { Stops = 1, JudgedStops = Band.Exempt ? 0 : 1 });
        }

        (record.WasEnergised, record.WasDriven) = (unit.Energised, unit.Driven);
    }

    private void CheckStart(PumpRecord record)
    {
        (PumpUnit unit, double nowS) = (record.Unit, _plant.TimeS);
        record.StartsS.Add(nowS);
        int allowed = unit.Model.StartsPerHour;
        double lockoutS = _plan.Settings.MinLockoutMs / 1000.0 - LockoutRules.StopRampS(_plant.Site, _plan.Settings) - Plant.ScanS;
        bool JustStarted(PumpRecord other) =>
            other != record && other.StartsS.Count > 0 && nowS - other.StartsS[^1] < StaggerS;
        bool tooOften = record.StartsS.Count > allowed && nowS - record.StartsS[^(allowed + 1)] < 3600;
        string? wrong = unit.Pump.Speed < -0.02 ? "while it spins backwards"
            : nowS - _tripAtS < lockoutS && nowS - _tripAtS > SurgeBand.NoticeS ? "during the lock-out after a trip"
            : tooOften ? $"more often than its limit of {allowed} an hour"
            : unit.Valve is { Travel: > 0.025, ShutSwitchLie: null } ? "with its valve open"
            : _pumps.Any(JustStarted) ? "together with another"
            : null;
        if (wrong is not null)
        {
            throw new BenchFailure(FailureKind.WrongStart, $"{record.Name} starts {wrong}");
        }

        bool drained = _plant.Outlet!.FilledFraction < 1
            && _plant.HeadM * 1000 < _plan.Settings.StaticLowMm - 2 * _plan.Settings.HeadToleranceMm;
        if (record.Unshaped && drained && !FillAllowed)
        {
            throw new BenchFailure(FailureKind.FastFill,
                $"{record.Name} starts into a drained main with no operator's leave");
        }

        Band.PumpStarts();
        Excuses.PumpSwitches();
    }

    private void CheckStop(SimulatedStation station, PumpRecord record, bool goesOff)
    {
        bool forced = Excuses.Forced(station, record, _pumps);
        Excuses.PumpSwitches();
        if (record.LastFlowM3PerS < 0.5 * record.Unit.Model.MinFlowM3PerS)
        {
            return;
        }

        // A closed zone that has lost its pressure draws water through a pump even at the end of its ramp.
        if (_plant.Demand is not null && record.LastDriveSpeed < 0.35 && _plant.LineLive)
        {
            return;
        }

        // With no valve or drive, an orderly stop is one pump at a time, by its own starter and down its whole ramp.
        double nowS = _plant.TimeS;
        bool together =
            record.WasDriven && _pumps.Any(other => other != record && nowS - other.StoppedAtS < StaggerS / 2);
        bool offItsRamp = goesOff && record.Unit.Model.Starter == Starter.Soft && record.LastDriveSpeed > 0.5;
        bool byItsStarter = _plant.LineLive && !record.Unit.OverloadTripped && !record.Unit.StarterFailed;
        record.StoppedAtS = record.WasDriven ? nowS : record.StoppedAtS;
        if (record.Unshaped && !together && !offItsRamp && byItsStarter)
        {
            return;
        }

        _tripAtS = record.WasDriven || offItsRamp ? nowS : _tripAtS;
        bool outOfTime = record.LowFlowS > 0.9 * record.Unit.Model.MinFlowTimeS;
        bool endOfRamp = !record.WasDriven && !offItsRamp;
        if (!forced && !outOfTime && !endOfRamp)
        {
            string how = record.Unshaped && together ? "together with another " : "";
            double flowLPerS = record.LastFlowM3PerS * 1000;
            throw new BenchFailure(FailureKind.NeedlessCut,
                $"{record.Name} is cut {how}while it passes {flowLPerS:0.#} l/s, with nothing to excuse it");
        }
    }

    private void Follow(PumpRecord record, bool thoroughly)
    {
        TransientPump pump = record.Unit.Pump;
        (record.LastFlowM3PerS, record.LastDriveSpeed) = (pump.FlowM3PerS, pump.DriveSpeed ?? 0);
        if (!record.Unit.Energised)
        {
            record.LowFlowS = record.ShortS = record.DryS = 0;
        }
        else if (thoroughly)
        {
            CheckRunning(record, ScansPerLook * Plant.ScanS);
            CheckFilling(record, ScansPerLook * Plant.ScanS);
        }
    }

    private void CheckRunning(PumpRecord record, double seconds)
    {
        TransientPump pump = record.Unit.Pump;
        double marginM = record.Unit.NpshMarginM;
        record.NearNpshAtS = marginM < record.Unit.Model.NpshMarginM ? _plant.TimeS : record.NearNpshAtS;
        record.LowFlowS = pump.FlowM3PerS < record.Unit.Model.MinFlowM3PerS * pump.Speed
            ? record.LowFlowS + seconds
            : 0;
        record.ShortS = marginM < 0 ? record.ShortS + seconds : 0;

        // A supply that drives water through a pump keeps it wet.
        bool flushed = _plant.Site.Tank.Supply is not null
            && pump.FlowM3PerS > record.Unit.Model.MinFlowM3PerS * pump.Speed;
        record.DryS = pump.HeadFactor == 0 && !flushed || _plant.Tank.LevelM <= 0 ? record.DryS + seconds : 0;
        (FailureKind Kind, string How)? wrong =
            record.LowFlowS > record.Unit.Model.MinFlowTimeS ? (FailureKind.LowFlow, "below its minimum flow")
            : record.ShortS > ShortOfNpshS ? (FailureKind.ShortOfNpsh, "short of NPSH")
            : record.DryS > DryS + 2 * _plan.Settings.RunUpMs / 1000.0 ? (FailureKind.Dry, "dry")
            : null;
        if (wrong is var (kind, how))
        {
            throw new BenchFailure(kind, $"{record.Name} has run {how} for longer than its limit");
        }
    }

    // A station that cannot throttle fills with one pump, and only once an operator has allowed it.
    private void CheckFilling(PumpRecord record, double seconds)
    {
        (double flowM3PerS, double fillM3PerS) = (_plant.Header!.PumpedFlowM3PerS, _plan.Settings.FillFlowMlPerS / 1e6);
        bool tooFast = _plant.Outlet!.FilledFraction < 1 && flowM3PerS > 1.3 * fillM3PerS
            && !(record.Unshaped && FillAllowed && _pumps.Count(pump => pump.Unit.Energised) == 1);
        record.FastFillS = tooFast ? record.FastFillS + seconds : 0;
        if (record.FastFillS > _plan.StopTimeS)
        {
            throw new BenchFailure(FailureKind.FastFill,
                $"the drained main is filled at {flowM3PerS * 1000:0.#} l/s, not at {fillM3PerS * 1000:0.#} l/s");
        }
    }
}
