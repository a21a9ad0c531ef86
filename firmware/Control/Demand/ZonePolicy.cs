using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// Holds the pressure of a closed zone. When the demand is too small for the last pump, that pump charges the vessel
/// above the set point and the station sleeps. It wakes as the pressure falls below the set point.
/// </summary>
internal sealed class ZonePolicy
{
    // A pump delivers about this long after it is called, so it is called that much before the head is down.
    private const int StartingMs = 4000;

    // The regulator eases into its aim, so that is set this much beyond the end of the boost.
    private const int BeyondBoostMm = 500;
    private const int LongestBoostMs = 40_000;

    // With nothing to show the pressure at rest, the station wakes after this time.
    private const int BlindSleepMs = 30_000;
    private const int SetPointFilterParts = 256;
    private const int HourS = 3600;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly PressureRegulator _regulator;
    private readonly ZoneStaging _staging;
    private readonly int _boostMs;
    private long _demandSum;
    private bool _awake;
    private bool _boosting;
    private int _stateMs;

    public ZonePolicy(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
        _regulator = new PressureRegulator(model);
        _staging = new ZoneStaging(model);
        _boostMs = IntMath.Min(LongestBoostMs, _settings.MinFlowMs / 4);
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits, Requests requests,
        Motion previousMotion, Call call)
    {
        ZoneEstimate zone = estimate.Zone!;
        int asked = requests.RemotePumps;
        _demandSum += zone.DemandMlPerS - _demandSum / SetPointFilterParts;
        int setMm = _model.Zone!.SetHeadMm((int)(_demandSum / SetPointFilterParts));
        int shortfallMm = zone.HeadKnown ? setMm - zone.HeadMm : 0;
        _stateMs = IntMath.Timed(_stateMs, true, elapsedMs);
        if (requests.Testing)
        {
            _awake = _boosting = false;
        }
        else if (!_awake)
        {
            WhileAsleep(shortfallMm, readings, zone, previousMotion);
        }
        else if (_boosting)
        {
            WhileBoosting(shortfallMm, estimate, conditions, previousMotion);
        }
        else
        {
            _staging.Scan(elapsedMs, shortfallMm, _regulator.Saturated, asked, estimate, previousMotion);
            WhileHolding(estimate, conditions, previousMotion);
        }

        int goalMm = _boosting ? setMm + _settings.BoostMm + BeyondBoostMm : setMm;
        _regulator.Scan(elapsedMs, goalMm, readings, estimate, permits, previousMotion, call);
        call.Jockey = _staging.Stage == ZoneStaging.Jockey && !conditions.Filling;
        call.Pumps = _awake ? IntMath.Max(1, _staging.Stage) : 0;
        call.Why = _boosting ? Reason.Boosting : asked > 0 ? Reason.RemoteStart : Reason.Demand;
        call.WhyIdle = Reason.Asleep;

        // With no lift, a slow pump looks the same wet as dry, unless a meter shows all its water.
        bool unproved = readings.Flow.Usable
            ? estimate.Flow.FallsShort || estimate.Flow.TotalMlPerS < 2 * readings.Flow.Error
            : !conditions.Filling || readings.FlowLoop.Fitted;
        call.Proving = unproved && shortfallMm > _settings.WakeMm
            && zone.HeadMm - estimate.Suction.HeadMm < _model.ShutoffRiseMm / 12;
    }

    private void WhileAsleep(int shortfallMm, Readings readings, ZoneEstimate zone, Motion previousMotion)
    {
        int comingMm = IntMath.Scale(zone.DemandMlPerS, StartingMs, zone.StorageMlPerM + 1);
        bool blind = !zone.HeadKnown && !readings.VesselAir.Usable && _stateMs > BlindSleepMs;
        bool falls = zone.HeadKnown && shortfallMm + comingMm > _settings.WakeMm;
        if (readings.Settled && (falls || zone.VesselLow || blind))
        {
            _staging.Wake(shortfallMm, zone, previousMotion);
            Enter(awake: true, boosting: false);
        }
    }

    // To run for as long as it may at a low flow saves starts. Where the sleep alone is long enough, it begins at once.
    private void WhileHolding(Estimate estimate, Conditions conditions, Motion previousMotion)
    {
        ZoneEstimate zone = estimate.Zone!;
        int last = LastPump(estimate.Flow, previousMotion);
        if (last < 0 || !zone.DemandTooSmall)
        {
            return;
        }

        long bandMl = (long)zone.StorageMlPerM * (_settings.WakeMm + _settings.BoostMm) / 1000;
        int cycleS = HourS / _model.Pumps[last].Settings.StartsPerHour;
        bool sleepsLong = (long)zone.DemandMlPerS * cycleS < bandMl || zone.DemandMlPerS < zone.LeastMlPerS[last] / 8;
        if (sleepsLong || SpareMs(last, conditions, previousMotion) < _boostMs)
        {
            _regulator.Unwind();
            Enter(awake: true, boosting: true);
        }
    }

    private void WhileBoosting(int shortfallMm, Estimate estimate, Conditions conditions, Motion previousMotion)
    {
        ZoneEstimate zone = estimate.Zone!;
        int last = LastPump(estimate.Flow, previousMotion);
        if (last < 0 || zone.DemandMlPerS > zone.LeastMlPerS[last] * 3 / 2 || shortfallMm > _settings.WakeMm)
        {
            Enter(awake: true, boosting: false);
        }
        else if (-shortfallMm >= _settings.BoostMm || _stateMs > _boostMs
            || SpareMs(last, conditions, previousMotion) <= 0)
        {
            Enter(awake: false, boosting: false);
        }
    }

    // The one pump that runs, or -1.
    private static int LastPump(FlowEstimate flow, Motion previousMotion)
    {
        for (int i = 0; flow.MotorsOn == 1 && i < previousMotion.Pumps.Length; i++)
        {
            if (previousMotion.Pumps[i].Step == PumpStep.Running)
            {
                return i;
            }
        }

        return -1;
    }

    // How much longer it may stay at its low flow before that would be a fault.
    private int SpareMs(int pump, Conditions conditions, Motion previousMotion)
    {
        int lowFlowMs = IntMath.Max(1, conditions.Pumps[pump].LowFlowMs);
        return _model.Pumps[pump].SpareLowFlowMs(previousMotion.Pumps[pump], lowFlowMs, false) - 2
            * _settings.StaggerMs;
    }

    private void Enter(bool awake, bool boosting)
    {
        _awake = awake;
        _boosting = boosting;
        _stateMs = 0;
    }
}
