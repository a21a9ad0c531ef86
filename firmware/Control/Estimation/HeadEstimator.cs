using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Places the main's head in the surge band, and foresees where it is going. The transducer's error may be a good part
/// of the band, so the band is measured from what it read when the station last rested.
/// </summary>
internal sealed class HeadEstimator
{
    // The head is foreseen over one pulse and the delay of its samples: this many scans.
    private const int History = 6;

    // The largest recent step of the head fades by one part in this many in each scan.
    private const int FadeParts = 64;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly int[] _historyMm = new int[History];
    private int _oldest;
    private int _stepUpMm;
    private int _stepDownMm;
    private int _restHeadMm;
    private int _restLevelMm = -1;

    // How much of that head was surely put there by other stations or a network, and may go at any time.
    private int _restBackgroundMm;
    private bool _hasRested;
    private bool _following;

    public HeadEstimator(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    /// <param name="changing">Whether a stroke is under way, or a pump is throttled and so may be trimmed.</param>
    /// <param name="filling">Whether the main was being filled in the previous scan.</param>
    public void Scan(Reading transducer, bool changing, bool filling, Estimate estimate)
    {
        HeadEstimate head = estimate.Head;
        bool sound = transducer.Quality == Quality.Good;
        head.AtRest = sound && estimate.Surge.Calm && estimate.Flow.MotorsOn == 0;
        if (head.AtRest)
        {
            NoteRest(transducer, estimate.FarTank);
        }

        FarTankEstimate tank = estimate.FarTank;
        bool tracked = tank.LevelKnown && _restLevelMm >= 0;
        int staticMm = _restHeadMm - _restBackgroundMm + (tracked ? tank.LevelMm - _restLevelMm : 0);
        int unseenMm = tracked ? 0 : _settings.StaticHighMm - _settings.StaticLowMm - _settings.BackgroundMm;
        head.AboveStaticMm = sound && _hasRested
            ? transducer.Value - staticMm - _settings.BackgroundMm - unseenMm - _settings.CalmSwingMm / 2
            : 0;
        bool agreed = head.HighMm == head.LowMm;
        head.Paces = changing && sound && agreed && _hasRested && _settings.HoldPercent > 0 && !filling
            && !estimate.Surge.Surging;
        head.OutsideBand = false;
        if (head.Paces)
        {
            Follow(transducer.Value, staticMm, unseenMm, head);
        }

        _following = head.Paces;
    }

    // What is left of a swing is averaged out over about a period.
    private void NoteRest(Reading transducer, FarTankEstimate tank)
    {
        int slackMm = _model.HeadSlackMm + _settings.CalmSwingMm;
        bool plausible = transducer.Value > _settings.StaticLowMm - slackMm
            && transducer.Value < _settings.StaticHighMm + slackMm;
        int staticLowMm = _settings.StaticLowMm + (tank.LevelKnown ? tank.LevelMm : 0);
        int staticHighMm = tank.LevelKnown ? staticLowMm + _settings.BackgroundMm : _settings.StaticHighMm;
        int headMm = IntMath.Clamp(transducer.Value, staticLowMm - transducer.Error, staticHighMm + transducer.Error);
        int levelMm = tank.LevelKnown ? tank.LevelMm : -1;
        _restHeadMm += levelMm >= 0 && _restLevelMm >= 0 ? levelMm - _restLevelMm : 0;
        int averagedScans = _hasRested ? IntMath.Min(64, 1 + _settings.PeriodMs / Limits.ScanMs / 2) : 1;
        _restHeadMm += (headMm - _restHeadMm) / averagedScans;
        _restBackgroundMm = IntMath.Clamp(_restHeadMm - staticLowMm - transducer.Error, 0, _settings.BackgroundMm);
        _restLevelMm = levelMm;
        _hasRested = plausible;
    }

    /// <param name="unseenMm">
    /// How far the far tank may have moved since the station rested, if nothing shows it.
    /// </param>
    private void Follow(int headMm, int staticMm, int unseenMm, HeadEstimate head)
    {
        for (int i = 0; !_following && i < History; i++)
        {
            _historyMm[i] = headMm;
            _stepUpMm = _stepDownMm = 0;
        }

        int changeMm = headMm - _historyMm[_oldest];
        _historyMm[_oldest] = headMm;
        _oldest = (_oldest + 1) % History;
        _stepUpMm = IntMath.Max(changeMm, _stepUpMm - _stepUpMm / FadeParts - 1);
        _stepDownMm = IntMath.Max(-changeMm, _stepDownMm - _stepDownMm / FadeParts - 1);

        // Behind a vessel, the water's momentum carries the head on after the stroke has stopped.
        int carryMm = IntMath.Scale(changeMm, _settings.SwingLeadMs, History * Limits.ScanMs);
        int aboveMm = headMm - staticMm - _settings.BackgroundMm - _settings.FrictionMm;
        int belowMm = staticMm - headMm;
        head.RisePercent = Percent(Reach(aboveMm, carryMm) + IntMath.Max(0, _stepUpMm), _settings.SurgeAboveMm);
        head.FallPercent = Percent(Reach(belowMm, -carryMm) + IntMath.Max(0, _stepDownMm), _settings.SurgeBelowMm);

        // The friction may be a fifth more than the design's.
        head.OutsideBand = aboveMm > _settings.SurgeAboveMm + _settings.FrictionMm / 4 + unseenMm
            || belowMm > _settings.SurgeBelowMm + _settings.CalmSwingMm / 4 + unseenMm;
    }

    // The amplitude of a swing, √(x² + carry²), to within 4 %.
    private static int Reach(int outMm, int carryMm)
    {
        if (carryMm <= 0 || outMm <= 0)
        {
            return outMm + IntMath.Max(0, carryMm) / 2;
        }

        int largerMm = IntMath.Max(outMm, carryMm);
        return IntMath.Max(largerMm, IntMath.Scale(largerMm, 7, 8) + IntMath.Min(outMm, carryMm) / 2);
    }

    private static int Percent(int outMm, int bandMm) => IntMath.Scale(outMm, 100, IntMath.Max(bandMm, 1));
}
