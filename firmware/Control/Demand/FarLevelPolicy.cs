using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>Fills the far tank: each duty pump between its own levels, or else all of them on floats or trials.</summary>
internal sealed class FarLevelPolicy : IDemandPolicy
{
    private readonly StationSettings _settings;
    private int _pumps;
    private bool _floatsCall;

    public FarLevelPolicy(StationSettings settings) => _settings = settings;

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Motion previousMotion, Call call)
    {
        FarTankEstimate tank = estimate.FarTank;
        _floatsCall = tank.BelowLowFloat || _floatsCall && !conditions.FarTankFull;
        if (tank.LevelKnown && call.PlanId != 0)
        {
            _pumps = LevelStages.Pumps(
                call.PlannedStartsMm!, call.PlannedStopsMm!, _pumps, tank.LevelMm, LevelStages.Filling);
            call.WhyIdle = tank.LevelMm <= _settings.StartLevelsMm[0] ? Reason.PlanWaits : Reason.NoDemand;
        }
        else if (tank.LevelKnown)
        {
            _pumps = LevelStages.Pumps(
                _settings.StartLevelsMm, _settings.StopLevelsMm, _pumps, tank.LevelMm, LevelStages.Filling);
        }
        else
        {
            _pumps = _floatsCall || conditions.OnTrials ? _settings.DutyCount : 0;
        }

        call.Pumps = _pumps;
    }
}
