using PumpController.Control.Sensing;
using PumpController.Protocol;

namespace PumpController.Control.Duty;

/// <summary>What the station knows of where its water goes: by probe, relay, floats or trial, in that order of preference.</summary>
internal sealed class FarTank
{
    private const int DisagreeMs = 30_000;
    private const int GraceMs = 5000;

    public readonly RelayedValue RelayedLevel = new();
    public readonly RelayedValue RelayedReady = new();

    /// <summary>Whether <see cref="LevelMm"/> is to be followed.</summary>
    public bool LevelKnown;

    public int LevelMm;

    /// <summary>Without a level: whether the floats, or the lack of any sign of a full tank, call for water.</summary>
    public bool Calls;

    /// <summary>Why no pump may deliver, or None.</summary>
    public Reason Refusal;

    /// <summary>Whether a shut outlet is to be taken for a full tank.</summary>
    public bool OnTrials;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private bool _full;
    private int _disagreeMs;
    private int _lostMs;
    private int _trialInMs;

    public FarTank(Context context)
    {
        _context = context;
        _settings = context.Settings;
    }

    public void Scan(int elapsedMs, bool outletShut)
    {
        int contacts = _context.Sensors.Contacts;
        bool floats = _settings.FarHighFloatMm >= 0;
        bool floatFull = floats && (contacts & StationContact.FarBelowHighFloat) == 0;
        bool floatLow = floats && !floatFull && (contacts & StationContact.FarBelowLowFloat) != 0;
        bool measured = _settings.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
        ReadLevel(elapsedMs);
        if (floats && LevelKnown)
        {
            CrossCheck(floatFull, floatLow, elapsedMs);
        }

        OnTrials = !LevelKnown && !floats && (!measured || _settings.FarLostRule == FarLevelLostRule.Trial);
        _lostMs = IntMath.Timed(_lostMs, measured && !LevelKnown && !floats, elapsedMs);
        if (_lostMs > GraceMs)
        {
            _context.Faults.Report(OnTrials ? Reason.SensorFailed : Reason.FarLevelLost);
        }

        if (outletShut && !OnTrials)
        {
            _context.Faults.Report(Reason.OutletShut);
        }

        if (LevelKnown && LevelMm <= _settings.FarLowMm + (_context.Faults.Has(Reason.FarLevelLow) ? _settings.FarHighMm / 20 : 0) && _settings.FarLowMm > 0)
        {
            _context.Faults.Report(Reason.FarLevelLow);
        }

        _trialInMs = !OnTrials ? 0 : outletShut ? _settings.RetryMs : IntMath.Max(0, _trialInMs - elapsedMs);
        _full = floatFull || LevelKnown && LevelMm >= (_full ? _settings.FarResumeMm : _settings.FarHighMm);
        Calls = floats ? floatLow || Calls && !_full : OnTrials;
        bool ready = _settings.Interlock switch
        {
            InterlockSource.Contact => (contacts & StationContact.DownstreamReady) != 0,
            InterlockSource.Relayed => RelayedReady.Age(elapsedMs) <= _settings.RelayMaxAgeMs && RelayedReady.Value != 0,
            _ => true,
        };
        Refusal = _full ? Reason.FarTankFull
            : _trialInMs > 0 ? Reason.WaitingForTrial
            : _lostMs > 0 && !OnTrials ? Reason.FarLevelLost
            : ready ? Reason.None
            : Reason.DownstreamNotReady;
    }

    private void ReadLevel(int elapsedMs)
    {
        if (_settings.FarSource == FarLevelSource.Relayed)
        {
            LevelKnown = RelayedLevel.Age(elapsedMs) <= _settings.RelayMaxAgeMs;
            LevelMm = RelayedLevel.Value;
        }
        else
        {
            LoopSensor probe = _context.Sensors.Loops[Channel.FarLevel];
            LevelKnown = probe.Usable;
            LevelMm = probe.Value;
        }
    }

    // Whichever says "full" is believed. Only when both floats say "low" against it is the probe overruled,
    // since the high float then still guards the tank.
    private void CrossCheck(bool floatFull, bool floatLow, int elapsedMs)
    {
        int toleranceMm = _settings.FarHighMm / 12;
        int aboveHighMm = LevelMm - _settings.FarHighFloatMm;
        int aboveLowMm = LevelMm - _settings.FarLowFloatMm;
        bool probeTooHigh = floatLow && aboveLowMm > toleranceMm;
        bool disagree = probeTooHigh || (floatFull ? aboveHighMm < -toleranceMm : aboveHighMm > toleranceMm / 4 || !floatLow && aboveLowMm < -toleranceMm);
        _disagreeMs = IntMath.Leaky(_disagreeMs, disagree, elapsedMs, DisagreeMs);
        if (_disagreeMs == DisagreeMs)
        {
            _context.Faults.Report(Reason.FarLevelDisagrees);
            LevelKnown = !probeTooHigh;
        }
    }
}
