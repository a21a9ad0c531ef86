using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>What the settings say about a closed zone, whose pressure the station holds. It never changes.</summary>
internal sealed class ZoneModel
{
    // The pressure is raised no faster than this, nor than this share of the duty flow can fill the vessel.
    private const int FastestRiseMmPerS = 500;
    private const int RechargePercent = 30;

    // A jockey at full speed may let the head fall by this many halves of the fall that wakes the station.
    private const int SagHalves = 5;

    /// <summary>A bit for each jockey pump.</summary>
    public readonly int Jockeys;

    /// <summary>How far below its set point the head may stay while a jockey does what it can.</summary>
    public readonly int SagMm;

    /// <summary>How fast the head is brought back to its set point.</summary>
    public readonly int RiseMmPerS;

    private readonly StationSettings _settings;

    public ZoneModel(StationSettings settings)
    {
        _settings = settings;
        Jockeys = settings.JockeyPumps;
        SagMm = settings.WakeMm * SagHalves / 2;
        int rechargeMlPerS = IntMath.Scale(settings.StageFlowsMlPerS[settings.DutyCount - 1], RechargePercent, 100);
        RiseMmPerS = IntMath.Clamp(IntMath.Scale(rechargeMlPerS, 1000, settings.ZoneStorageMlPerM), 1,
            FastestRiseMmPerS);
    }

    public bool IsJockey(int pump) => (Jockeys >> pump & 1) != 0;

    /// <summary>The head to hold at a demand. With proportional control it falls as the zone's friction does.</summary>
    public int SetHeadMm(int demandMlPerS)
    {
        int fallMm = _settings.ZoneFallMm;
        if (fallMm == 0)
        {
            return _settings.SetPoint;
        }

        int flowMlPerS = IntMath.Clamp(demandMlPerS, 0, _settings.ZonePeakMlPerS);
        return _settings.SetPoint - fallMm + IntMath.ScaleBySquare(fallMm, flowMlPerS, _settings.ZonePeakMlPerS);
    }
}
