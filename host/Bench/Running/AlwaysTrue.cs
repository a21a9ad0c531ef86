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

    // A sudden change needs a moment to show in the transducer, and a start decided in that moment is not a late one.
    private const double NoticeS = 4;

    private readonly StationPlan _plan;
    private readonly Plant _plant;
    private readonly PumpRecord[] _pumps;
    private readonly PulseRecord? _inlet;
    private readonly double _staticOffsetM;
    private readonly double _dutyOffsetM;
    private readonly double _startLevelM;
    private readonly double _inletStaticM;
    private readonly double _inletShareOfDrop;
    private double _upsetAtS = double.MinValue;
    private double _tripAtS = double.MinValue;
    private double _overflowedM3;
    private double _lastFullS;
    private bool _excused;
    private bool _inletExcused;

    public AlwaysTrue(StationPlan plan, Plant plant)
    {
        (_plan, _plant) = (plan, plant);
        _pumps = [.. plant.Pumps.Select((unit, index) => new PumpRecord(unit, Words.PumpName(index)))];
        _startLevelM = plant.Tank.LevelM;
        if (plant.Site.Hydraulics is { } hydraulics)
        {
            (_staticOffsetM, _dutyOffsetM) = (hydraulics.StaticHeadM - plant.FarTank!.LevelM, hydraulics.DutyHeadM - plant.FarTank.LevelM);
        }

        if (plant.Site.Inlet is { } inlet)
        {
            _inlet = new PulseRecord(inlet.Valve!, "the inlet valve");
            _inletStaticM = plant.Site.System.Tank(inlet.From).SurfaceM;
            _inletShareOfDrop = (_inletStaticM - plant.Water.Main(inlet.Name).EndHeadM) / (_inletStaticM - plant.Site.Tank.SurfaceM);
        }
    }

    /// <summary>Whether something that excuses the station from the band is still wrong with the plant.</summary>
    public bool Upset { get; set; }

    /// <summary>The head that the station, or else the gravity main's valve, is held above now.</summary>
    public double LowM => _plan.Envelope is { } envelope ? _staticOffsetM + _plant.FarTank!.LevelM - envelope.BelowM : InletLowM;

    public double HighM => _plan.Envelope is { } envelope
        ? _dutyOffsetM + _plant.FarTank!.LevelM + envelope.AboveM + (_plant.Site.Tank.Aquifer is null ? Math.Max(0, _plant.Tank.LevelM - _startLevelM) : 0)
        : InletHighM;

    private double InletDropM => _inletStaticM - _plant.Site.Tank.FloorM - _plant.Tank.LevelM;

    private double InletLowM => _inletStaticM - _inletShareOfDrop * InletDropM - _plan.InletEnvelope!.BelowM;

    private double InletHighM => _inletStaticM + _plan.InletEnvelope!.AboveM;

    /// <summary>Excuses the station from the band until it next starts a pump on a sound plant.</summary>
    public void Excuse()
    {
        CheckPipes();
        (_excused, _inletExcused, _upsetAtS) = (true, true, _plant.TimeS);
    }

    public void Check(SimulatedStation station)
    {
        bool cut = station.Controller.Interrupted || !_plant.PowerOn || _plant.EmergencyStop;
        if (Upset || _excused && _plant.BurstShare > 0 || _plant.Outlet is { EndValveTravel: < 1 })
        {
            if (!_excused)
            {
                Excuse();
            }

            _upsetAtS = _plant.TimeS;
        }

        _lastFullS = _plan.Envelope is null || _plant.HeadM >= LowM ? _plant.TimeS : _lastFullS;
        for (int i = 0; i < _pumps.Length; i++)
        {
            CheckPump(_pumps[i], station.Scans % 5 == 0);
            _pumps[i].Pulses?.Check(station, i, cut);
        }

        if (_plan.Envelope is not null && !_excused)
        {
            CheckHead(_plant.HeadM, LowM, HighM, "the station");
        }

        if (_inlet is not null)
        {
            CheckInlet(station, cut);
        }

        if (_plant.FarTank is { } far && far.OverflowedM3 > _overflowedM3)
        {
            _overflowedM3 = far.OverflowedM3;
            if (_pumps.Any(pump => pump.Unit is { Energised: true, Pump.FlowM3PerS: > 0 }))
            {
                throw new BenchFailure($"the far tank is pumped to overflow");
            }
        }
    }

    /// <summary>Checks the whole of each main since its envelope was last reset.</summary>
    public void CheckPipes()
    {
        string? breach = (_plan.Envelope is { KeepsPipeLimits: true } && !_excused ? PipeLimits.Breach(_plant, pumped: true) : null)
            ?? (_plan.InletEnvelope is { KeepsPipeLimits: true } && !_inletExcused ? PipeLimits.Breach(_plant, pumped: false) : null);
        if (breach is not null)
        {
            throw new BenchFailure($"with nothing to excuse it, {breach}");
        }
    }

    private static void CheckHead(double headM, double lowM, double highM, string place)
    {
        if (!(headM >= lowM && headM <= highM))
        {
            throw new BenchFailure($"the head at {place} is {headM:0.00} m, outside its band of {lowM:0.00} to {highM:0.00} m");
        }
    }

    private void CheckInlet(SimulatedStation station, bool cut)
    {
        TransientMain main = _plant.Water.Main(_plant.Site.Inlet!.Name);
        _inlet!.Check(station, ValveTimes.Inlet, cut);
        if (_inletExcused && _plant.TimeS - _upsetAtS > 10 * _plan.Settings.InletMoveMs / 1000.0)
        {
            _inletExcused = false;
            main.ResetEnvelope();
        }

        if (!_inletExcused)
        {
            CheckHead(main.EndHeadM, InletLowM, InletHighM, "the inlet valve");
        }
    }

    private void CheckPump(PumpRecord record, bool thoroughly)
    {
        PumpUnit unit = record.Unit;
        if (unit.Energised != record.WasEnergised)
        {
            record.WasEnergised = unit.Energised;
            if (!unit.Energised)
            {
                CheckStop(record);
            }
            else if (!unit.Welded)
            {
                CheckStart(record);
            }
        }

        record.LastFlowM3PerS = unit.Pump.FlowM3PerS;
        if (!unit.Energised)
        {
            record.LowFlowS = record.ShortS = record.DryS = 0;
        }
        else if (thoroughly)
        {
            CheckRunning(record, 5 * Plant.ScanS);
        }
    }

    private void CheckStart(PumpRecord record)
    {
        (PumpUnit unit, double nowS) = (record.Unit, _plant.TimeS);
        record.StartsS.Add(nowS);
        int allowed = _plant.Site.Station!.Pumps.StartsPerHour;

        // The controller counts from its order to stop, and this from the moment that the motor was really off.
        double lockoutS = _plan.Settings.MinLockoutMs / 1000.0 - LockoutRules.StopRampS(_plant.Site, _plan.Settings) - Plant.ScanS;
        bool JustStarted(PumpRecord other) => other != record && other.StartsS.Count > 0 && nowS - other.StartsS[^1] < _plan.Settings.StaggerMs / 1000.0;
        string? wrong = unit.Pump.Speed < -0.02 ? "while it spins backwards"
            : nowS - _tripAtS < lockoutS && nowS - _tripAtS > NoticeS ? "during the lock-out after a trip"
            : record.StartsS.Count > allowed && nowS - record.StartsS[^(allowed + 1)] < 3600 ? $"more often than its limit of {allowed} an hour"
            : unit.Valve is { Travel: > 0.025, ShutSwitchLie: null } ? "with its valve open"
            : _pumps.Any(JustStarted) ? "together with another"
            : null;
        if (wrong is not null)
        {
            throw new BenchFailure($"{record.Name} starts {wrong}");
        }

        // A head that has been low for longer than any swing is a main that has yet to be filled.
        double periodS = _plan.Settings.PeriodMs / 1000.0;
        if (_excused && nowS - _upsetAtS > periodS + NoticeS && _plant.Outlet!.FilledFraction >= 1 && nowS - _lastFullS < periodS)
        {
            _excused = false;
            foreach (Main main in _plant.Site.System.Mains.Where(main => main != _plant.Site.Inlet))
            {
                _plant.Water.Main(main.Name).ResetEnvelope();
            }
        }
    }

    private void CheckStop(PumpRecord record)
    {
        if (_plan.Settings.Shaping == Shaping.None || record.LastFlowM3PerS < 0.5 * _plant.Site.Station!.Pumps.MinFlowM3PerS)
        {
            return;
        }

        _tripAtS = _plant.TimeS;
        if (!_excused && _plan.Envelope!.IsBand)
        {
            throw new BenchFailure($"{record.Name} is cut while it passes {record.LastFlowM3PerS * 1000:0.#} l/s, with nothing to excuse it");
        }
    }

    private void CheckRunning(PumpRecord record, double seconds)
    {
        TransientPump pump = record.Unit.Pump;
        PumpSet set = _plant.Site.Station!.Pumps;
        record.LowFlowS = pump.FlowM3PerS < set.MinFlowM3PerS * pump.Speed ? record.LowFlowS + seconds : 0;
        record.ShortS = pump.NpshAvailableM < pump.NpshRequiredM ? record.ShortS + seconds : 0;
        record.DryS = pump.HeadFactor == 0 || _plant.Tank.LevelM <= 0 ? record.DryS + seconds : 0;
        string? wrong = record.LowFlowS > set.MinFlowTimeS ? "below its minimum flow"
            : record.ShortS > ShortOfNpshS ? "short of NPSH"
            : record.DryS > DryS + 2 * _plan.Settings.RunUpMs / 1000.0 ? "dry"
            : null;
        if (wrong is not null)
        {
            throw new BenchFailure($"{record.Name} has run {wrong} for longer than its limit");
        }

        double fillM3PerS = Math.Max(_plan.Settings.FillFlowMlPerS / 1e6, _plan.Settings.Shaping == Shaping.None ? double.MaxValue : 0);
        record.FastFillS = _plant.Outlet!.FilledFraction < 1 && _plant.Header!.PumpedFlowM3PerS > 1.3 * fillM3PerS ? record.FastFillS + seconds : 0;
        if (record.FastFillS > _plan.StopTimeS)
        {
            throw new BenchFailure($"the drained main is filled at {_plant.Header!.PumpedFlowM3PerS * 1000:0.#} l/s, not at {fillM3PerS * 1000:0.#} l/s");
        }
    }

    private sealed class PumpRecord(PumpUnit unit, string name)
    {
        public PumpUnit Unit => unit;

        public string Name => name;

        public PulseRecord? Pulses { get; } = unit.Valve is null ? null : new PulseRecord(unit.Valve.Valve, $"{name}'s valve");

        public List<double> StartsS { get; } = [];

        public bool WasEnergised { get; set; }

        public double LastFlowM3PerS { get; set; }

        public double LowFlowS { get; set; }

        public double ShortS { get; set; }

        public double DryS { get; set; }

        public double FastFillS { get; set; }
    }
}
