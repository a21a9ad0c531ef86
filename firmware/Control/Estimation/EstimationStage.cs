using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>What is the water doing?</summary>
internal sealed class EstimationStage
{
    public readonly Estimate Estimate;

    private readonly StationModel _model;
    private readonly FlowEstimator _flow;
    private readonly SurgeEstimator _surge;
    private readonly SuctionEstimator _suction;
    private readonly FarTankEstimator _farTank;
    private readonly ValveTracker?[] _valves;
    private readonly ValveTracker? _inlet;
    private bool _inletLocated;

    public EstimationStage(StationModel model)
    {
        StationSettings settings = model.Settings;
        _model = model;
        _flow = new FlowEstimator(model);
        _surge = new SurgeEstimator(settings);
        _suction = new SuctionEstimator(model);
        _farTank = new FarTankEstimator(settings);
        _valves = new ValveTracker[settings.PumpCount];
        var pumps = new PumpEstimate[settings.PumpCount];
        for (int i = 0; i < pumps.Length; i++)
        {
            // A pump's valve is taken for open, so that it is shut before the first start.
            _valves[i] = model.HasValves ? new ValveTracker(settings.ValveStrokeMs, settings.ValveDeadMs) : null;
            _valves[i]?.Assume(Limits.FullTravel);
            pumps[i] = new PumpEstimate(_valves[i]);
        }

        // To take the inlet valve for more shut than it is only makes its next stroke slower.
        _inlet = settings.InletStrokeMs > 0 ? new ValveTracker(settings.InletStrokeMs, settings.InletDeadMs) : null;
        Estimate = new Estimate(pumps, _inlet);
    }

    public void Scan(
        int elapsedMs, Readings readings, Requests requests, Conditions previousConditions, Permits previousPermits,
        Motion previousMotion)
    {
        Estimate estimate = Estimate;
        _flow.Scan(readings, previousConditions, previousPermits, previousMotion, estimate);
        _surge.Scan(elapsedMs, readings.MainHead, previousMotion, estimate.Flow.Moving, estimate.Surge);
        _suction.Scan(readings, requests.NpshShortfallMm, previousMotion, estimate);
        if (estimate.Pumps.Length > 0)
        {
            ScanPumps(elapsedMs, readings, previousMotion);
            _farTank.Scan(elapsedMs, readings, estimate.FarTank);
        }

        if (_inlet != null)
        {
            TrackInlet(_inlet, elapsedMs, readings.Contacts, previousMotion.Inlet!);
        }
    }

    private void ScanPumps(int elapsedMs, Readings readings, Motion previousMotion)
    {
        Estimate estimate = Estimate;
        int suctionMm = estimate.Suction.HeadMm;
        long shownVolumeMl = 0;
        for (int i = 0; i < _valves.Length; i++)
        {
            PumpReadings instruments = readings.Pumps[i];
            PumpMotion previous = previousMotion.Pumps[i];
            estimate.Pumps[i].RiseMm = instruments.Head.Value - suctionMm;
            _valves[i]?.Scan(
                elapsedMs,
                previous.Valve!,
                (instruments.Contacts & PumpContact.ValveOpen) != 0,
                (instruments.Contacts & PumpContact.ValveShut) != 0,
                instruments.ValvePosition);
            if (readings.FlowByPulses && _flow.ShowsFlow(instruments, previous, estimate.Pumps[i], estimate.Flow))
            {
                shownVolumeMl += (long)_model.HalfPumpFlowMlPerS * elapsedMs / 1000;
            }
        }

        estimate.Flow.ShownVolumeMl = shownVolumeMl;
    }

    private void TrackInlet(ValveTracker inlet, int elapsedMs, int contacts, ValveCommand previousCommand)
    {
        bool openSwitch = (contacts & StationContact.InletOpen) != 0;
        if (!_inletLocated && openSwitch)
        {
            inlet.Assume(Limits.FullTravel);
        }

        _inletLocated = true;
        inlet.Scan(elapsedMs, previousCommand, openSwitch, (contacts & StationContact.InletShut) != 0, null);
    }
}
