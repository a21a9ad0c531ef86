using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// Empties the suction tank: each duty pump between its own levels. A wet well is also emptied when its high float
/// lifts, and when it has stood for long.
/// </summary>
internal sealed class SuctionLevelPolicy : IDemandPolicy
{
    // Steps of the golden ratio fill the spread evenly, so that fat finds no line to settle on.
    private const int GoldenPermille = 618;

    private readonly StationSettings _settings;
    private readonly int _worthAStartMm;
    private int _pumps;
    private int _spreadPermille;
    private long _restMs;
    private Reason _why = Reason.Demand;

    public SuctionLevelPolicy(StationSettings settings)
    {
        _settings = settings;

        // A pump stops no sooner than the stagger after its start, and must have the water for that.
        long shortestRunMl = (long)settings.StageFlowsMlPerS[0] * (settings.RunUpMs + settings.StaggerMs) / 1000;
        int shortestRunMm = (int)(shortestRunMl * 10 / IntMath.Max(1, settings.WellAreaCm2));
        int quarterMm = (settings.StartLevelsMm[0] - settings.StopLevelsMm[0]) / 4;
        _worthAStartMm = settings.StopLevelsMm[0] + IntMath.Max(quarterMm, shortestRunMm);
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Motion previousMotion, Call call)
    {
        SuctionEstimate tank = estimate.Suction;
        bool wasCalled = _pumps > 0;
        int earlyMm = wasCalled ? 0 : IntMath.Scale(_settings.StartSpreadMm, _spreadPermille, 1000);
        _pumps = tank.Known ? LevelStages.Pumps(_settings, _pumps, tank.LevelMm + earlyMm, LevelStages.Emptying) : 0;
        if (wasCalled && _pumps == 0)
        {
            _spreadPermille = (_spreadPermille + GoldenPermille) % 1000;
            _why = Reason.Demand;
        }

        _restMs = estimate.Flow.Delivering > 0 ? 0 : _restMs + elapsedMs;
        if (_pumps == 0 && HasStoodTooLong(tank))
        {
            _pumps = 1;
            _why = Reason.LongestRest;
        }

        bool onFloats = estimate.Well is { OnFloats: true };
        call.Pumps = onFloats ? _settings.DutyCount : _pumps;
        call.Why = onFloats ? Reason.HighFloat : _why;
    }

    private bool HasStoodTooLong(SuctionEstimate tank) =>
        _settings.LongestRestS > 0 && _restMs > _settings.LongestRestS * 1000L && tank.Known
        && tank.LevelMm > _worthAStartMm;
}
