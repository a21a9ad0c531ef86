using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>Empties the suction tank: each duty pump between its own levels.</summary>
internal sealed class SuctionLevelPolicy : IDemandPolicy
{
    private readonly StationSettings _settings;
    private int _pumps;

    public SuctionLevelPolicy(StationSettings settings) => _settings = settings;

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Motion previousMotion, Call call)
    {
        SuctionEstimate tank = estimate.Suction;
        _pumps = tank.Known ? LevelStages.Pumps(_settings, _pumps, tank.LevelMm, LevelStages.Emptying) : 0;
        call.Pumps = _pumps;
    }
}
