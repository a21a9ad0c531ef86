using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// What is the water doing, and which instrument disagrees with the rest? A pump's own instruments are sampled only
/// twice a second, so the pumps take turns to be read and cross-checked, one in each scan.
/// </summary>
internal sealed class EstimationStage
{
    public readonly Estimate Estimate;

    private readonly StationModel _model;
    private readonly Ballot _ballot = new();
    private readonly PumpEvidence[] _evidence;
    private readonly PumpWitness[] _pumpWitnesses;
    private readonly FlowEstimator _flow;
    private readonly SurgeEstimator _surge;
    private readonly SuctionEstimator _suction;
    private readonly HeadEstimator _head;
    private readonly FarTankEstimator _farTank;
    private readonly SuctionWitness _suctionWitness;
    private readonly MeterWitness _meterWitness;
    private readonly MainWitness _mainWitness;
    private readonly ZoneEstimator? _zone;
    private readonly ZoneWitness? _zoneWitness;
    private readonly ValveTracker?[] _valves;
    private readonly ValveTracker? _inlet;
    private readonly WellFloats? _wellFloats;
    private readonly WellGauge? _wellGauge;
    private readonly Rounds _pumpRounds;
    private readonly Rounds _stationRounds = new(3);

    // The pumps whose transducers agree with the main's, and those whose contradict it.
    private int _agreeWithMain;
    private int _contradictMain;
    private bool _inletLocated;

    public EstimationStage(StationModel model)
    {
        StationSettings settings = model.Settings;
        int count = settings.PumpCount;
        _model = model;
        _evidence = new PumpEvidence[count];
        _pumpWitnesses = new PumpWitness[count];
        _valves = new ValveTracker[count];
        _pumpRounds = new Rounds(IntMath.Max(count, 2));
        var pumps = new PumpEstimate[count];
        for (int i = 0; i < count; i++)
        {
            StationModel own = model.Pumps[i];
            _evidence[i] = new PumpEvidence(own);
            _pumpWitnesses[i] = new PumpWitness(own, i, _evidence[i], _ballot);

            // A pump's valve is taken for open, so that it is shut before the first start.
            _valves[i] = own.HasValves ? new ValveTracker(own.Settings.ValveStrokeMs, own.Settings.ValveDeadMs) : null;
            _valves[i]?.Assume(Limits.FullTravel);
            _valves[i]?.CheckBy(new PositionWitness(_ballot, Channel.ValvePosition + i * Channel.PerPump));
            pumps[i] = new PumpEstimate(_valves[i]);
        }

        _flow = new FlowEstimator(model, _evidence);
        _surge = new SurgeEstimator(model);
        _suction = new SuctionEstimator(model, _evidence);
        _head = new HeadEstimator(model);
        _farTank = new FarTankEstimator(settings);
        _suctionWitness = new SuctionWitness(settings, _suction, _ballot);
        _meterWitness = new MeterWitness(model, _evidence, _flow, _ballot);
        _mainWitness = new MainWitness(model, _ballot);

        // To take the inlet valve for more shut than it is only makes its next stroke slower.
        _inlet = settings.InletStrokeMs > 0 ? new ValveTracker(settings.InletStrokeMs, settings.InletDeadMs) : null;
        Estimate = new Estimate(pumps, _inlet);
        if (settings.WellAreaCm2 > 0 && count > 0)
        {
            Estimate.Well = new WellEstimate();
            _wellGauge = new WellGauge(settings);
            _wellFloats = settings.HighFloatMm >= 0 ? new WellFloats(settings) : null;
        }

        if (model.Zone != null)
        {
            Estimate.Zone = new ZoneEstimate(count);
            _zone = new ZoneEstimator(model, _evidence, _ballot);
            _zoneWitness = new ZoneWitness(model, _zone, _evidence, _ballot);
        }
    }

    public void Scan(
        int elapsedMs, Readings readings, Requests requests, Conditions previousConditions, Permits previousPermits,
        Motion previousMotion)
    {
        Estimate estimate = Estimate;

        // In commissioning, references are put on the loops and valves are turned by hand. The host judges them.
        _ballot.Suspended = requests.Testing;
        if (requests.Reset || requests.ResetOnSite)
        {
            _ballot.Reset();
        }

        bool throttled = ReadPumps(elapsedMs, readings, previousMotion);
        if (_zone == null)
        {
            _flow.Scan(readings, previousConditions, previousPermits, previousMotion, estimate);
            _surge.Scan(elapsedMs, readings.MainHead, previousMotion, estimate.Flow, estimate.Surge);
        }
        else
        {
            _zone.Scan(elapsedMs, readings, requests.Testing, previousConditions, previousMotion, estimate);
        }

        if (estimate.Well is { } well)
        {
            _wellFloats?.Scan(elapsedMs, readings, estimate.Flow, requests.Reset || requests.ResetOnSite, well);
            _wellGauge!.Scan(elapsedMs, readings.SuctionLevel, estimate, previousMotion, well);
        }

        _suction.Scan(readings, requests.NpshShortfallMm, _suctionWitness.HeadBorneOut, previousMotion, estimate);
        if (_inlet != null)
        {
            TrackInlet(_inlet, elapsedMs, readings.Contacts, previousMotion.Inlet!);
        }

        if (_evidence.Length > 0)
        {
            if (_zone == null)
            {
                _farTank.Scan(elapsedMs, readings, estimate.FarTank);
                _head.Scan(readings.MainHead, throttled || estimate.Flow.Moving, previousConditions.Filling, estimate);
            }

            bool byHand = !_model.Throttles && (requests.Testing || previousConditions.Filling);
            TakePumpsTurn(elapsedMs, byHand, readings, previousMotion);
            TakeStationsTurn(elapsedMs, readings, previousMotion);
            estimate.SetAside = _ballot.SetAside | (_farTank.Overruled ? 1 << Channel.FarLevel : 0);
            if (estimate.Well is { ProbeOverruled: true } && !requests.Testing)
            {
                estimate.SetAside |= 1 << Channel.SuctionLevel;
            }
        }
    }

    // Finds each pump's rise and valve position, and the bounds on the main's head. Returns whether any is throttled.
    private bool ReadPumps(int elapsedMs, Readings readings, Motion previousMotion)
    {
        Estimate estimate = Estimate;
        Reading main = readings.MainHead;
        int suctionMm = estimate.Suction.HeadMm;
        int errorMm = _evidence.Length > 0 ? main.Error + readings.Pumps[0].Head.Error : 0;
        int liftingMm = main.Usable ? main.Value - errorMm : int.MaxValue;
        int witnessMm = int.MinValue;
        bool throttled = false;
        for (int i = 0; i < _evidence.Length; i++)
        {
            PumpReadings instruments = readings.Pumps[i];
            PumpEstimate pump = estimate.Pumps[i];
            PumpMotion motion = previousMotion.Pumps[i];
            int headMm = instruments.Head.Value;
            pump.RiseMm = headMm - suctionMm;
            pump.LiftsCheckValve = headMm >= liftingMm;
            _valves[i]?.Scan(elapsedMs, motion.Valve!, instruments.Contacts, instruments.ValvePosition);
            if (!motion.Delivering)
            {
                _evidence[i].WideOpen = false;
            }
            else if (_evidence[i].WideOpen && instruments.Head.Usable && headMm > witnessMm)
            {
                // A weak pump stands lower than the main, so the highest counts.
                witnessMm = headMm;
            }

            throttled |= motion.Progress < PumpMotion.FullProgress && motion.Delivering;
        }

        HeadEstimate head = estimate.Head;
        head.Witnessed = witnessMm != int.MinValue;
        int lossMm = 3 * _model.Settings.OpenValveLossMm;

        // A transducer at the top of its range does not say how much higher the head is.
        bool bounds = head.Witnessed && witnessMm < _model.Settings.SensorHigh[Channel.PumpHead] - errorMm / 4;
        head.LowMm = bounds && witnessMm < main.Value - errorMm ? witnessMm : main.Value;
        head.HighMm = head.Witnessed && witnessMm - lossMm > main.Value + errorMm ? witnessMm : main.Value;
        return throttled;
    }

    private void TakePumpsTurn(int elapsedMs, bool throttledByHand, Readings readings, Motion previousMotion)
    {
        int index = _pumpRounds.Next(elapsedMs);
        if (index >= _evidence.Length)
        {
            return;
        }

        Estimate estimate = Estimate;
        PumpMotion motion = previousMotion.Pumps[index];
        PumpWitness witness = _pumpWitnesses[index];
        int bit = 1 << index;
        _evidence[index].MayBeThrottledByHand = throttledByHand;
        _evidence[index].Refresh(
            readings.Pumps[index], readings.MainHead, estimate.Suction.HeadMm, _suction.ErrorMm, estimate.Pumps[index],
            motion);
        estimate.Pumps[index].ShownMlPerS = _evidence[index].LikelyLowMlPerS;
        witness.Scan(_pumpRounds.WaitedMs, readings, estimate, motion, (_agreeWithMain & ~bit) != 0, _suction.ErrorMm);
        _agreeWithMain = witness.OnMain == Verdict.Agrees ? _agreeWithMain | bit : _agreeWithMain & ~bit;
        _contradictMain = witness.OnMain == Verdict.Contradicted ? _contradictMain | bit : _contradictMain & ~bit;
    }

    private void TakeStationsTurn(int elapsedMs, Readings readings, Motion previousMotion)
    {
        Estimate estimate = Estimate;
        int turn = _stationRounds.Next(elapsedMs);
        int waitedMs = _stationRounds.WaitedMs;
        estimate.Flow.ShownVolumeMl = 0;
        if (turn == 0)
        {
            bool flowIsSure = (_ballot.Pending & ~_ballot.SetAside & 1 << Channel.Flow) == 0;
            _suctionWitness.Scan(waitedMs, readings, estimate, previousMotion, flowIsSure);
        }
        else if (_zoneWitness != null)
        {
            _zoneWitness.Scan(waitedMs, turn == 1, readings, estimate, previousMotion, OnMain());
        }
        else if (turn == 1)
        {
            _meterWitness.Scan(waitedMs, readings, estimate, previousMotion, _agreeWithMain != 0);
        }
        else
        {
            _mainWitness.Scan(waitedMs, readings.MainHead, estimate, OnMain());
        }
    }

    private Verdict OnMain() =>
        _agreeWithMain != 0 ? Verdict.Agrees : _contradictMain != 0 ? Verdict.Contradicted : Verdict.Open;

    private void TrackInlet(ValveTracker inlet, int elapsedMs, int contacts, ValveCommand previousCommand)
    {
        int switches = ((contacts & StationContact.InletOpen) != 0 ? PumpContact.ValveOpen : 0)
            | ((contacts & StationContact.InletShut) != 0 ? PumpContact.ValveShut : 0);
        if (!_inletLocated && (switches & PumpContact.ValveOpen) != 0)
        {
            inlet.Assume(Limits.FullTravel);
        }

        _inletLocated = true;
        inlet.Scan(elapsedMs, previousCommand, switches, null);
    }
}
