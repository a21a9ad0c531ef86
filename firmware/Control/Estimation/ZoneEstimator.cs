using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>The head of a closed zone, the water that its vessel stores, and from those the zone's demand.</summary>
internal sealed class ZoneEstimator
{
    // The demand passes twice through a filter that moves by one part in this many in each scan.
    private const int FilterParts = 16;
    private const int Fine = 256;

    // Air is lost by itself, but never gained. So this much more than the gas law gives shows a lower head.
    private const int TooMuchAirPercent = 125;
    private const int WakingAirPercent = 105;

    public readonly ZoneFlowEstimator Flows;

    private readonly StationSettings _settings;
    private readonly int _setAirPermille;
    private long _headOnce;
    private long _headTwice;
    private long _flowOnce;
    private long _flowTwice;
    private bool _following;

    public ZoneEstimator(StationModel model, PumpEvidence[] evidence, Ballot ballot)
    {
        _settings = model.Settings;
        Flows = new ZoneFlowEstimator(model, evidence, ballot);
        _setAirPermille = _settings.VesselHeadsMm.Length > 0 ? AirPermille(_settings.SetPoint) : 0;
    }

    /// <param name="testing">Whether the station is being commissioned.</param>
    public void Scan(
        int elapsedMs, Readings readings, bool testing, Conditions previousConditions, Motion previousMotion,
        Estimate estimate)
    {
        ZoneEstimate zone = estimate.Zone!;
        FindHead(readings, previousMotion, estimate);
        estimate.Flow.Recirculating = false;
        foreach (PumpConditions pump in previousConditions.Pumps)
        {
            estimate.Flow.Recirculating |= pump.MayBeReversed;
        }

        FindStorage(readings, zone);
        Flows.Scan(elapsedMs, readings, !testing && !previousConditions.Filling, previousMotion, estimate);
        FindDemand(elapsedMs, estimate.Flow.TotalMlPerS, zone);
        TimeSurge(elapsedMs, previousMotion.Cut, estimate.Flow.Moving, estimate.Surge);
    }

    /// <summary>The share of the vessel that its air should fill at a head.</summary>
    public int AirPermille(int headMm) =>
        IntMath.Interpolate(_settings.VesselHeadsMm, _settings.VesselAirPermille, headMm);

    // No running pump stands above the main. So one that does shows the main's transducer to read low, and the pumps
    // are never run up on that alone.
    private void FindHead(Readings readings, Motion previousMotion, Estimate estimate)
    {
        ZoneEstimate zone = estimate.Zone!;
        Reading main = readings.MainHead;
        zone.HeadKnown = main.Usable;
        zone.HeadMm = main.Usable ? main.Value : _settings.SetPoint;
        for (int i = 0; i < readings.Pumps.Length; i++)
        {
            Reading own = readings.Pumps[i].Head;
            if (own.Usable && previousMotion.Pumps[i].Step == PumpStep.Running)
            {
                int shownMm = main.Usable ? own.Value - own.Error - main.Error : own.Value;
                zone.HeadMm = !zone.HeadKnown || shownMm > zone.HeadMm ? shownMm : zone.HeadMm;
                zone.HeadKnown = true;
            }
        }
    }

    // By the gas law, the storage goes with the air's volume over its absolute head.
    private void FindStorage(Readings readings, ZoneEstimate zone)
    {
        Reading air = readings.VesselAir;
        int setMm = _settings.SetPoint + _settings.NpshBaseMm;
        int nowMm = IntMath.Max(zone.HeadMm + _settings.NpshBaseMm, setMm / 2);
        int atSetMlPerM = _settings.ZoneStorageMlPerM;
        zone.StorageMlPerM = IntMath.ScaleBySquare(atSetMlPerM, setMm, nowMm);
        zone.VesselLow = false;
        if (!air.Usable || _setAirPermille == 0)
        {
            return;
        }

        int byProbeMlPerM = IntMath.Scale(IntMath.Scale(atSetMlPerM, air.Value, _setAirPermille), setMm, nowMm);
        zone.StorageMlPerM = IntMath.Clamp(byProbeMlPerM, zone.StorageMlPerM / 8 + 1, zone.StorageMlPerM * 5 / 4 + 1);
        int rightPermille = readings.MainHead.Usable
            ? AirPermille(readings.MainHead.Value) * TooMuchAirPercent / 100
            : AirPermille(_settings.SetPoint - _settings.ZoneFallMm - _settings.WakeMm) * WakingAirPercent / 100;
        zone.VesselLow = air.Value - air.Error > rightPermille;
    }

    private void FindDemand(int elapsedMs, int pumpedMlPerS, ZoneEstimate zone)
    {
        long head = (long)zone.HeadMm * Fine;
        long flow = (long)pumpedMlPerS * Fine;
        if (!_following || !zone.HeadKnown)
        {
            _headOnce = _headTwice = head;
        }

        _following = zone.HeadKnown;
        _headOnce += (head - _headOnce) / FilterParts;
        _flowOnce += (flow - _flowOnce) / FilterParts;
        _flowTwice += (_flowOnce - _flowTwice) / FilterParts;
        long rise = (_headOnce - _headTwice) / FilterParts;
        _headTwice += rise;
        long stored = rise * zone.StorageMlPerM / IntMath.Max(elapsedMs, Limits.ScanMs);
        zone.FromVesselMlPerS = (int)(-stored / Fine);
        zone.DemandMlPerS = IntMath.Max(0, (int)((_flowTwice - stored) / Fine));
    }

    // The zone's draw-offs damp its swing, and its head never stands still. So after a trip only the time counts.
    private void TimeSurge(int elapsedMs, bool cut, bool moving, SurgeEstimate surge)
    {
        surge.SinceTripMs = IntMath.Timed(surge.SinceTripMs, !cut, elapsedMs);
        surge.SinceMoveMs = IntMath.Timed(surge.SinceMoveMs, !cut && !moving, elapsedMs);
        surge.UnsteadyMs = surge.SinceTripMs;
        surge.Surging = surge.SinceTripMs < _settings.MinLockoutMs;
        surge.Calm = !surge.Surging && surge.SinceMoveMs >= _settings.StaggerMs;
    }
}
