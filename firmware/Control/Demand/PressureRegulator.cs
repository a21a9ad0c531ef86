using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// Holds a closed zone's head by asking for a flow. The vessel turns flow into head, so one proportional and integral
/// gain suits every pump and speed. The sequencer finds the speeds from the pumps' curves.
/// </summary>
internal sealed class PressureRegulator
{
    private const int IntegralMs = 10_000;

    // The head aimed at is never further than this above the true one, so a zone that has fallen comes back on a ramp.
    private const int LeadMm = 2500;

    // The ramp eases into its end over about this time.
    private const int EasingMs = 6000;
    private const int SuctionFilterParts = 16;

    // A limit on the flow comes down by the pumps' whole capacity in the first time, and goes back up in the second.
    private const int LimitFallMs = 40_000;
    private const int LimitRiseMs = 120_000;
    private const int HighCurrentPermille = 1030;
    private const int BoundCurrentPermille = 1150;
    private const int Fine = 1000;

    /// <summary>Whether the pumps can give no more, by their speed or their limits.</summary>
    public bool Saturated;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private long _integral;
    private long _aim;
    private long _limit;
    private int _suctionMm;
    private int _capacityMlPerS;
    private bool _atFullSpeed;
    private bool _overloaded;

    public PressureRegulator(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
        _suctionMm = _settings.SuctionFloorMm + (_settings.SuctionRestartMm + _settings.SuctionHighMm) / 2;
    }

    /// <summary>Forgets that the head has stood above its set point, so that a boost begins at once.</summary>
    public void Unwind() => _integral = _integral < 0 ? 0 : _integral;

    public void Scan(
        int elapsedMs, int goalMm, Readings readings, Estimate estimate, Permits permits, Motion previousMotion,
        Call call)
    {
        ZoneEstimate zone = estimate.Zone!;
        int stepMs = IntMath.Min(elapsedMs, 2 * Limits.ScanMs);
        if (!Survey(readings, estimate, previousMotion))
        {
            Rest(goalMm, estimate, permits);
        }
        else if (zone.HeadKnown)
        {
            Aim(stepMs, goalMm, zone.HeadMm);
        }
        else
        {
            // With nothing to go by, the pumps are set for the meter's flow or for half of what they can give.
            _aim = (long)goalMm * Fine;
            _integral = (long)(readings.Flow.Usable ? estimate.Flow.TotalMlPerS * 7 / 8 : _capacityMlPerS / 2) * Fine;
        }

        int aimMm = (int)(_aim / Fine);
        FollowSuction(estimate.Suction, aimMm - zone.HeadMm);
        call.LiftMm = aimMm - _suctionMm;
        if (_capacityMlPerS == 0)
        {
            call.FlowMlPerS = (int)((_integral < _limit ? _integral : _limit) / Fine);
            return;
        }

        Limit(stepMs, call.FlowMlPerS, estimate, permits);
        call.FlowMlPerS = zone.DropTesting
            ? IntMath.Min(0, (int)(_integral / Fine)) - _capacityMlPerS / 2
            : Regulate(stepMs, zone.HeadKnown ? aimMm - zone.HeadMm : 0, zone.StorageMlPerM);
    }

    // Returns whether any pump follows the regulator.
    private bool Survey(Readings readings, Estimate estimate, Motion previousMotion)
    {
        _capacityMlPerS = 0;
        _atFullSpeed = true;
        _overloaded = false;
        for (int i = 0; i < previousMotion.Pumps.Length; i++)
        {
            PumpMotion pump = previousMotion.Pumps[i];
            if (pump.Step is PumpStep.Opening or PumpStep.Running)
            {
                Reading current = readings.Pumps[i].Current;
                int mostMlPerS = _model.Pumps[i].Settings.MaxPumpFlowMlPerS;
                _capacityMlPerS += mostMlPerS;
                _atFullSpeed &= pump.Speed == Limits.FullTravel;

                // A high current at a small flow is the motor's fault, and no reason to starve the zone.
                int flowMlPerS = estimate.Pumps[i].FlowMlPerS;
                bool runsOut = flowMlPerS > mostMlPerS
                    && (!readings.Flow.Usable || estimate.Pumps[i].FlowLowMlPerS > mostMlPerS);
                _overloaded |= runsOut || flowMlPerS > mostMlPerS / 4 * 3 && current.Usable
                    && current.Value > HighCurrentPermille && current.Value < BoundCurrentPermille;
            }
        }

        return _capacityMlPerS > 0;
    }

    // Instruments that disagree may show a blocked strainer or be wrong. They are followed as far as the head bears
    // out.
    private void FollowSuction(SuctionEstimate suction, int shortfallMm)
    {
        int changeMm = (suction.HeadMm - _suctionMm) / SuctionFilterParts;
        int mostMm = IntMath.Abs(shortfallMm) / SuctionFilterParts;
        bool helps = _capacityMlPerS > 0 && (changeMm < 0 ? shortfallMm > 0 : shortfallMm < 0);
        _suctionMm += !suction.Disagrees ? changeMm : helps ? IntMath.Clamp(changeMm, -mostMm, mostMm) : 0;
    }

    // The next pump to start takes over what the vessel is giving.
    private void Rest(int goalMm, Estimate estimate, Permits permits)
    {
        ZoneEstimate zone = estimate.Zone!;
        int limitMlPerS = permits.Flow.LimitMlPerS;
        _aim = (long)IntMath.Min(goalMm, zone.HeadMm + LeadMm / 2) * Fine;
        _integral = (long)zone.DemandMlPerS * Fine;
        _limit = (long)(limitMlPerS > 0 ? limitMlPerS / 2 : PumpCurve.Unbounded) * Fine;
        Saturated = false;
    }

    private void Aim(int stepMs, int goalMm, int headMm)
    {
        long left = (long)goalMm * Fine - _aim;
        long eased = left * stepMs / EasingMs;
        long fastest = (long)_model.Zone!.RiseMmPerS * stepMs;
        _aim += eased < fastest ? eased : fastest;
        long highest = (long)(headMm + LeadMm) * Fine;
        _aim = _aim < highest ? _aim : highest;
    }

    private void Limit(int stepMs, int askedMlPerS, Estimate estimate, Permits permits)
    {
        FlowPermit permit = permits.Flow;
        FlowEstimate flow = estimate.Flow;
        long whole = (long)_capacityMlPerS * Fine;
        bool lowers = permit.Trim == Trim.Lower && flow.TotalMlPerS > permit.FloorMlPerS * flow.Delivering;
        if (lowers || _overloaded)
        {
            long asked = (long)askedMlPerS * Fine;
            _limit = (_limit < asked ? _limit : asked) - whole * stepMs / LimitFallMs;
        }
        else
        {
            // Only a flow near its limit need come back slowly.
            bool near = permit.LimitMlPerS > 0 || flow.TotalMlPerS > _capacityMlPerS / 8 * 7 || permit.FloorMlPerS > 0;
            _limit += whole * stepMs / (near ? LimitRiseMs : IntegralMs);
        }

        // The curves and the transducers are a little out, so full speed may take more than the whole capacity.
        long most = whole * 5 / 4;
        _limit = _limit > most ? most : _limit < -whole ? -whole : _limit;
    }

    // A flow below zero asks for less head than would open a check valve.
    private int Regulate(int stepMs, int errorMm, int storageMlPerM)
    {
        // A vessel that has lost air needs less flow for the same change of head.
        int gain = IntMath.Scale(
            _settings.ZoneGainMlPerSPerM, IntMath.Min(storageMlPerM, _settings.ZoneStorageMlPerM),
            _settings.ZoneStorageMlPerM);
        long proportional = (long)gain * errorMm;
        Saturated = _atFullSpeed || _integral + proportional >= _limit;
        if (errorMm < 0 || !Saturated)
        {
            _integral += (long)_settings.ZoneGainMlPerSPerM * errorMm * stepMs / IntegralMs;
        }

        long least = -(long)_capacityMlPerS * Fine;
        _integral = _integral > _limit ? _limit : _integral < least ? least : _integral;
        long wanted = _integral + proportional;
        return (int)((wanted > _limit ? _limit : wanted < least ? least : wanted) / Fine);
    }
}
