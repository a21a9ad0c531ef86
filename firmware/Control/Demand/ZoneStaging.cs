using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// How many pumps a closed zone's demand needs. One more runs from the flow at which that takes less power, or as soon
/// as the pressure cannot be held. The jockey has the flows that are too small for a duty pump.
/// </summary>
internal sealed class ZoneStaging
{
    /// <summary>The stage at which only the jockey runs.</summary>
    public const int Jockey = 0;

    private const int UpMs = 8000;
    private const int UrgentMs = 2000;
    private const int DownMs = 60_000;
    private const int JockeyDownMs = 30_000;

    // Pumps that fall short for this long are worn or in trouble, whatever the flow.
    private const int ShortMs = 20_000;
    private const int ShortMm = 1000;

    // A stage is left downwards at this share of the flow at which it was entered.
    private const int DownPercent = 90;
    private const int JockeyFullPercent = 95;
    private const int JockeyEasyPercent = 80;

    // Pumps in parallel differ a little, so each needs this many halves of its least flow on average.
    private const int SharedHalves = 3;

    /// <summary>How many duty pumps are to run, or <see cref="Jockey"/>.</summary>
    public int Stage;

    private readonly StationSettings _settings;
    private readonly ZoneModel _zone;
    private int _upMs;
    private int _downMs;
    private int _shortMs;

    // The demand at which the stage below fell short, if that is why this one runs.
    private int _fellShortAtMlPerS = int.MaxValue;

    // Of the duty pumps that run.
    private int _running;
    private int _capacityMlPerS;
    private int _largestMlPerS;
    private int _leastMlPerS;

    // Of all that are installed.
    private int _jockeyMlPerS;
    private int _smallestLeastMlPerS;

    public ZoneStaging(StationModel model)
    {
        _settings = model.Settings;
        _zone = model.Zone!;
    }

    /// <summary>Chooses the stage that wakes.</summary>
    /// <param name="shortfallMm">How far the head is below its set point.</param>
    public void Wake(int shortfallMm, ZoneEstimate zone, Motion previousMotion)
    {
        Survey(zone, previousMotion);
        Enter(_jockeyMlPerS > 0 && !OutgrowsJockey(shortfallMm, zone.DemandMlPerS) ? Jockey : 1, int.MaxValue);
    }

    /// <param name="saturated">Whether the pumps can give no more.</param>
    /// <param name="asked">The number of pumps that an operator has asked for, or 0.</param>
    public void Scan(int elapsedMs, int shortfallMm, bool saturated, int asked, Estimate estimate,
        Motion previousMotion)
    {
        ZoneEstimate zone = estimate.Zone!;
        Survey(zone, previousMotion);
        int most = asked > 0 ? IntMath.Min(asked, _settings.DutyCount) : _settings.DutyCount;
        _shortMs = IntMath.Timed(_shortMs, saturated && shortfallMm > ShortMm && !estimate.Flow.Moving, elapsedMs);
        if (Stage > most)
        {
            Enter(most, int.MaxValue);
        }
        else if (Stage == Jockey)
        {
            _upMs = IntMath.Timed(_upMs, OutgrowsJockey(shortfallMm, zone.DemandMlPerS), elapsedMs);
            if (_upMs > UrgentMs / 2)
            {
                Enter(1, int.MaxValue);
            }
        }
        else if (_running > 0 && !estimate.Flow.Moving && !zone.DropTesting)
        {
            StageDutyPumps(elapsedMs, most, asked > 0, zone);
        }
    }

    // Between what the jockey can give and what a duty pump may, the jockey runs on and the head sags a little.
    private bool OutgrowsJockey(int shortfallMm, int demandMlPerS) => shortfallMm > _zone.SagMm
        || demandMlPerS > IntMath.Max(_smallestLeastMlPerS, IntMath.Scale(_jockeyMlPerS, JockeyFullPercent, 100));

    private void StageDutyPumps(int elapsedMs, int most, bool asked, ZoneEstimate zone)
    {
        int demandMlPerS = zone.DemandMlPerS;
        int sharedMlPerS = _leastMlPerS / _running * SharedHalves / 2;
        bool mayRise = Stage == _running && Stage < most;
        int savingMlPerS =
            mayRise && !asked ? IntMath.Scale(_capacityMlPerS, _settings.ZoneStagePermille[Stage - 1], 1000) : 0;
        int upMlPerS = mayRise ? IntMath.Max(savingMlPerS, (Stage + 1) * sharedMlPerS * 9 / 8) : int.MaxValue;
        _upMs = IntMath.Timed(_upMs, demandMlPerS > upMlPerS, elapsedMs);
        bool fallsShort = mayRise && _shortMs > (demandMlPerS > _capacityMlPerS / 4 * 3 ? UrgentMs : ShortMs);
        if (_upMs > UpMs || fallsShort)
        {
            Enter(Stage + 1, fallsShort ? demandMlPerS : int.MaxValue);
            return;
        }

        // A meter that reads low must not stop a pump that the curves show to be needed.
        demandMlPerS = IntMath.Max(demandMlPerS, zone.CurveLowMlPerS);
        int downMlPerS = DownMlPerS();
        bool starved = zone.DemandTooSmall || _running > 1 && demandMlPerS < _running * sharedMlPerS * 7 / 8;
        bool urgent = Stage == 1
            ? starved && demandMlPerS < IntMath.Scale(_jockeyMlPerS, JockeyFullPercent, 100)
            : starved && _shortMs == 0 && demandMlPerS < _fellShortAtMlPerS - _fellShortAtMlPerS / 8;
        bool spare = demandMlPerS < downMlPerS && !asked || Stage > _running && demandMlPerS < downMlPerS;
        _downMs = IntMath.Timed(_downMs, urgent || spare, elapsedMs);
        if (_downMs > (urgent ? UrgentMs : Stage == 1 ? JockeyDownMs : DownMs))
        {
            Enter(Stage - 1, int.MaxValue);
        }
    }

    private int DownMlPerS()
    {
        if (Stage == 1)
        {
            return IntMath.Scale(_jockeyMlPerS, JockeyEasyPercent, 100);
        }

        int leftMlPerS = Stage > _running ? _capacityMlPerS : _capacityMlPerS - _largestMlPerS;
        int upMlPerS = IntMath.Scale(leftMlPerS, _settings.ZoneStagePermille[Stage - 2], 1000);
        return IntMath.Scale(IntMath.Min(upMlPerS, _fellShortAtMlPerS), DownPercent, 100);
    }

    private void Enter(int stage, int fellShortAtMlPerS)
    {
        Stage = stage;
        _fellShortAtMlPerS = fellShortAtMlPerS;
        _upMs = _downMs = _shortMs = 0;
    }

    private void Survey(ZoneEstimate zone, Motion previousMotion)
    {
        _running = _capacityMlPerS = _largestMlPerS = _leastMlPerS = _jockeyMlPerS = 0;
        _smallestLeastMlPerS = int.MaxValue;
        for (int i = 0; i < previousMotion.Pumps.Length; i++)
        {
            int capacityMlPerS = zone.CapacityMlPerS[i];
            int leastMlPerS = zone.LeastMlPerS[i];
            if ((_zone.Jockeys >> i & 1) != 0)
            {
                _jockeyMlPerS = capacityMlPerS > _jockeyMlPerS ? capacityMlPerS : _jockeyMlPerS;
                continue;
            }

            _smallestLeastMlPerS = leastMlPerS < _smallestLeastMlPerS ? leastMlPerS : _smallestLeastMlPerS;
            if (previousMotion.Pumps[i].Step == PumpStep.Running)
            {
                _running++;
                _capacityMlPerS += capacityMlPerS;
                _leastMlPerS += leastMlPerS;
                _largestMlPerS = capacityMlPerS > _largestMlPerS ? capacityMlPerS : _largestMlPerS;
            }
        }
    }
}
