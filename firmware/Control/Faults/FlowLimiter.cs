using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.FaultHandling;

/// <summary>Says whether the flow must come down, must stay or may rise, and how many pumps may run.</summary>
internal sealed class FlowLimiter
{
    private const int NpshHysteresisMm = 150;
    private const int HighCurrentPermille = 1050;
    private const int NearHighCurrentPermille = 1020;

    // After the flow has had to come down, it stays down this long, so that the valves do not hunt.
    private const int RestMs = 60_000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly int[] _mostMlPerS;
    private int _sinceLowerMs = RestMs;
    private bool _anyLowered;
    private bool _anyThrottled;

    public FlowLimiter(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
        _mostMlPerS = new int[model.Pumps.Length];
        for (int i = 0; i < _mostMlPerS.Length; i++)
        {
            _mostMlPerS[i] = model.Pumps[i].Settings.MaxPumpFlowMlPerS;
        }
    }

    public void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Motion previousMotion,
        Permits permits)
    {
        LimitFlow(conditions, permits.Flow);
        LimitPumps(conditions.PumpsFed, conditions.Filling, permits);
        _anyLowered = _anyThrottled = false;
        if (estimate.Flow.Delivering > 0)
        {
            TrimPumps(readings, estimate, previousMotion, permits);
        }

        TrimStation(elapsedMs, estimate, conditions.PumpsFed, permits);
    }

    // The lowest of the limits that apply counts.
    private void LimitFlow(Conditions conditions, FlowPermit permit)
    {
        permit.LimitMlPerS = _settings.MaxFlowMlPerS;
        permit.LimitedBy = Reason.FlowLimited;
        if (conditions.AirLost && _settings.NoAirFlowMlPerS > 0)
        {
            Limit(permit, _settings.NoAirFlowMlPerS, Reason.VesselAirLow);
        }

        if (conditions.Filling)
        {
            Limit(permit, _settings.FillFlowMlPerS, Reason.Filling);
        }

        permit.PumpsUseful = conditions.Filling ? 1 : _model.PumpsFor(permit.LimitMlPerS);
    }

    private static void Limit(FlowPermit permit, int limitMlPerS, Reason reason)
    {
        if (permit.LimitMlPerS == 0 || limitMlPerS < permit.LimitMlPerS)
        {
            permit.LimitMlPerS = limitMlPerS;
            permit.LimitedBy = reason;
        }
    }

    private void LimitPumps(int pumpsFed, bool filling, Permits permits)
    {
        bool bySuction = pumpsFed < permits.Flow.PumpsUseful;
        permits.PumpsAllowed = bySuction ? pumpsFed : permits.Flow.PumpsUseful;

        // In a closed zone, a pump that takes over runs before the one that it relieves stops.
        permits.PumpsAllowed += _model.Zone != null && permits.PumpsAllowed == _settings.DutyCount && !filling ? 1 : 0;
        permits.PumpsLimit = bySuction ? Reason.NpshLow
            : permits.PumpsAllowed < _settings.DutyCount ? permits.Flow.LimitedBy
            : Reason.Standby;
    }

    // Each pump is kept inside its range of flow and its motor's current.
    private void TrimPumps(Readings readings, Estimate estimate, Motion previousMotion, Permits permits)
    {
        int runUpMs = _settings.RunUpMs + _settings.ProveMs;
        for (int i = 0; i < permits.Pumps.Length; i++)
        {
            PumpMotion motion = previousMotion.Pumps[i];
            int trim = Trim.Raise;
            if (motion.Delivering)
            {
                Reading current = readings.Pumps[i].Current;
                int currentPermille = current.Usable && motion.OnMs > runUpMs ? current.Value : 0;
                int flowMlPerS = estimate.Pumps[i].FlowMlPerS;
                int mostMlPerS = motion.AtItsSpeed(_mostMlPerS[i]);
                if (flowMlPerS > mostMlPerS - mostMlPerS / 32 || currentPermille > NearHighCurrentPermille)
                {
                    bool beyond = flowMlPerS > mostMlPerS || currentPermille > HighCurrentPermille;
                    trim = beyond ? Trim.Lower : Trim.Hold;
                    _anyLowered |= beyond;
                }

                _anyThrottled |= motion.Progress < PumpMotion.FullProgress && motion.Step == PumpStep.Running;
            }

            permits.Pumps[i].Trim = trim;
        }
    }

    private void TrimStation(int elapsedMs, Estimate estimate, int pumpsFed, Permits permits)
    {
        FlowPermit permit = permits.Flow;
        FlowEstimate flow = estimate.Flow;
        int limitMlPerS = permit.LimitMlPerS;
        bool overLimit = limitMlPerS > 0 && flow.TotalMlPerS > limitMlPerS;
        bool nearLimit = limitMlPerS > 0 && flow.TotalMlPerS > limitMlPerS - limitMlPerS / 16;
        bool watched = flow.Delivering > 0 && estimate.Suction.Known;
        bool easing = watched && estimate.Suction.MarginMm < _settings.NpshEaseMm;
        bool nearEasing = watched && estimate.Suction.MarginMm < _settings.NpshEaseMm + NpshHysteresisMm;
        _sinceLowerMs = overLimit || easing || _anyLowered ? 0 : IntMath.Min(_sinceLowerMs + elapsedMs, RestMs);
        permit.Trim = overLimit || easing ? Trim.Lower
            : nearLimit || nearEasing || _sinceLowerMs < RestMs ? Trim.Hold
            : Trim.Raise;

        // Easing alone gives up at its floor. Once a pump is stopping for it, the flow goes on down.
        bool onlyEasing = easing && !overLimit && pumpsFed >= flow.MotorsOn && !permits.Faults.Has(Reason.NpshLow);
        permit.FloorMlPerS = onlyEasing ? _settings.EaseFloorMlPerS : 0;
        permit.HeldDownBy = easing ? Reason.NpshEasing
            : overLimit ? permit.LimitedBy
            : _anyLowered ? Reason.FlowLimited
            : _anyThrottled ? permit.HeldDownBy
            : flow.Delivering > 0 && permit.PumpsUseful < _settings.DutyCount ? permit.LimitedBy
            : Reason.None;
    }
}
