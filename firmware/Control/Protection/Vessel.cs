using PumpController.Control.Sensing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>Compares the vessel's air with what it should be at the present head, and runs the compressor.</summary>
internal sealed class Vessel
{
    private const int TopUpPermille = 850;
    private const int FullPermille = 980;
    private const int LostPermille = 650;
    private const int ConfirmMs = 20_000;

    // Even a compressor that needs a whole day to fill its vessel moves the level this far in this time.
    private const int MovedPermille = 5;
    private const int NoEffectMs = 600_000;

    public bool CompressorOn;

    /// <summary>Whether the vessel cannot be counted on.</summary>
    public bool AirLost;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private readonly LoopSensor _air;
    private int _lowMs;
    private int _lostMs;
    private int _stillAtPermille;
    private int _stillMs;

    public Vessel(Context context)
    {
        _context = context;
        _settings = context.Settings;
        _air = context.Sensors.Loops[Channel.VesselAir];
    }

    /// <summary>Lets a reset try a compressor that had no effect again.</summary>
    public void Reset() => _stillMs = 0;

    /// <param name="mainFull">The air of a drained main's vessel has expanded, and tells nothing.</param>
    public void Scan(int elapsedMs, bool powered, bool mainFull)
    {
        if (_settings.VesselHeadsMm.Length == 0)
        {
            return;
        }

        // Without the head, the most air that it could rightly hold is not known, so the least stands in.
        LoopSensor head = _context.Sensors.MainHead;
        int headMm = head.Usable ? head.Value : _settings.StaticHighMm + _settings.FrictionMm;
        int permille = _air.Value * 1000 / IntMath.Interpolate(_settings.VesselHeadsMm, _settings.VesselAirPermille, headMm);

        // Across the nozzle of a swinging vessel, its head is not the main's.
        if (!_context.Lockout.Surging || _context.Lockout.SinceTripMs > _settings.PeriodMs || !_air.Usable)
        {
            _lowMs = IntMath.Leaky(_lowMs, _air.Usable && permille < (CompressorOn ? FullPermille : TopUpPermille), elapsedMs, ConfirmMs);
            _lostMs = IntMath.Leaky(_lostMs, !_air.Usable || permille < (AirLost ? TopUpPermille : LostPermille), elapsedMs, ConfirmMs);
        }

        AirLost = _lostMs == ConfirmMs || AirLost && _lostMs > 0;
        if (AirLost)
        {
            _context.Faults.Report(Reason.VesselAirLow);
        }

        WatchEffect(elapsedMs);
        bool run = _settings.HasCompressor && powered && mainFull && head.Usable && _air.Usable && _stillMs < NoEffectMs
            && _lowMs > (CompressorOn ? ConfirmMs * 3 / 4 : ConfirmMs - 1);
        if (run != CompressorOn)
        {
            CompressorOn = run;
            _context.Journal.Add(EventKind.CompressorChanged, Reason.None, -1, run ? 1 : 0);
        }
    }

    // On the word of a stuck probe the compressor would blow the vessel's water, and then air, into the main. A level that
    // moves either way shows that the probe works, and against a leak the compressor is best left running.
    private void WatchEffect(int elapsedMs)
    {
        if (_air.Value >= _stillAtPermille + MovedPermille || _air.Value <= _stillAtPermille - MovedPermille)
        {
            _stillAtPermille = _air.Value;
            _stillMs = 0;
        }

        _stillMs += CompressorOn ? elapsedMs : 0;
        if (_stillMs >= NoEffectMs)
        {
            _context.Faults.Report(Reason.CompressorNoEffect);
        }
    }
}
