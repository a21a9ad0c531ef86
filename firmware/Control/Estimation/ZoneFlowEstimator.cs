using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Each pump's flow into a closed zone: by the meter, or else by its curve. Near shut-off a curve is too flat for the
/// transducers' errors, so those are learnt from the meter or from a drop test. A drop test also decides whenever the
/// flow seems too small, since a wrong meter would otherwise put a thirsty zone's pumps to sleep.
/// </summary>
internal sealed class ZoneFlowEstimator
{
    private const int SlowestSpeed = Limits.FullTravel / 4;
    private const int DoubtMs = 8000;
    private const int SteadyMs = 10_000;
    private const int WeakPercent = 85;

    // What is left of the transducers' errors once they are learnt.
    private const int LearntErrorMm = 250;

    // The vessel's storage may be this much less than it is taken for.
    private const int TestErrorPercent = 15;

    /// <summary>What the meter reads with no flow.</summary>
    public int MeterZeroMlPerS;

    /// <summary>The most that the running pumps pass by their curves.</summary>
    public int CurveHighMlPerS;

    private readonly StationModel _model;
    private readonly PumpEvidence[] _evidence;
    private readonly Ballot _ballot;
    private readonly DropTest _test = new();
    private readonly Rounds _rounds;

    // Each pump's flow by its curve: with all the instruments' errors, and with those that are left once learnt.
    private readonly int[] _low;
    private readonly int[] _high;
    private readonly int[] _learntLow;
    private readonly int[] _learnt;
    private readonly int[] _learntHigh;

    // A bit for each pump that turns fast enough to pass water.
    private int _flowing;
    private int _flowingMs;
    private bool _hasLearnt;
    private int _riseErrorMm;
    private int _doubtMs;

    // The pumps as they were when the drop test began.
    private int _testedSpeed;
    private int _testedRiseMm;
    private int _testedMlPerS;
    private int _testedFromVesselMlPerS;
    private int _testedLeastMlPerS;

    public ZoneFlowEstimator(StationModel model, PumpEvidence[] evidence, Ballot ballot)
    {
        int count = evidence.Length;
        _model = model;
        _evidence = evidence;
        _ballot = ballot;
        _rounds = new Rounds(count);
        _low = new int[count];
        _high = new int[count];
        _learntLow = new int[count];
        _learnt = new int[count];
        _learntHigh = new int[count];
    }

    /// <param name="mayTest">Whether a drop test may be made.</param>
    public void Scan(int elapsedMs, Readings readings, bool mayTest, Motion previousMotion, Estimate estimate)
    {
        ZoneEstimate zone = estimate.Zone!;
        FlowEstimate flow = estimate.Flow;
        PumpMotion[] motions = previousMotion.Pumps;
        int riseMm = zone.HeadMm - estimate.Suction.HeadMm;
        Survey(elapsedMs, previousMotion, estimate);
        int turn = _rounds.Next(elapsedMs);
        ReadCurve(turn, motions[turn].Speed, riseMm, readings, estimate);
        if (_test.Running)
        {
            FollowTest(elapsedMs, readings, estimate);
        }

        bool metered = readings.Flow.Usable;
        int meterMlPerS = readings.Flow.Value - (readings.FlowByPulses ? 0 : MeterZeroMlPerS);
        zone.CurveLowMlPerS = Sum(_low);
        CurveHighMlPerS = Sum(_high);
        flow.TotalMlPerS = metered ? meterMlPerS : _test.Running ? 0 : Sum(_learnt);

        // The regulator may ask for much more than the pumps can give.
        flow.ExpectedMlPerS = IntMath.Min(previousMotion.CommandedMlPerS, Sum(zone.CapacityMlPerS));
        flow.Backwards = metered && meterMlPerS < -readings.Flow.Error;
        flow.FallsShort = metered && meterMlPerS + readings.Flow.Error < zone.CurveLowMlPerS;
        flow.GoesAstray = metered && meterMlPerS + readings.Flow.Error < zone.CurveLowMlPerS / 2;
        zone.WeakPumps = 0;
        if (_flowing != 0)
        {
            int leastMlPerS = Share(readings, motions, estimate);
            WatchSmallFlow(elapsedMs, leastMlPerS, mayTest, readings, motions[First()].Speed, estimate);
        }

        zone.DropTesting = _test.Running;
    }

    private void Survey(int elapsedMs, Motion previousMotion, Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        int flowing = 0;
        flow.MotorsOn = flow.Delivering = flow.DeliveringSet = 0;
        flow.Moving = previousMotion.MovingPumps != 0;
        for (int i = 0; i < _low.Length; i++)
        {
            PumpMotion motion = previousMotion.Pumps[i];
            PumpEstimate pump = estimate.Pumps[i];
            flow.MotorsOn += motion.MotorOn ? 1 : 0;
            flow.Delivering += motion.Delivering ? 1 : 0;
            flow.DeliveringSet |= motion.Delivering && _model.Sets != null ? 1 << i : 0;
            flowing |= motion.MotorOn && motion.Speed > SlowestSpeed ? 1 << i : 0;
            pump.FlowMlPerS = pump.FlowLowMlPerS = pump.FlowHighMlPerS = pump.MeteredMlPerS = 0;
        }

        flow.FullSetMlPerS = _model.Sets == null ? 0 : _model.Sets.FlowsMlPerS[flow.DeliveringSet];

        // What was learnt or shown of one set of pumps does not hold for another.
        if (flowing != _flowing || flow.Moving)
        {
            _flowingMs = _doubtMs = 0;
            _hasLearnt = _test.Running = estimate.Zone!.DemandTooSmall = false;
        }

        _flowing = flowing;
        _flowingMs += _flowingMs < IntMath.ForeverMs ? elapsedMs : 0;
    }

    private void ReadCurve(int pump, int speed, int riseMm, Readings readings, Estimate estimate)
    {
        ZoneEstimate zone = estimate.Zone!;
        StationModel own = _model.Pumps[pump];
        int liftMm = _model.Zone!.SetHeadMm(zone.DemandMlPerS) - estimate.Suction.HeadMm;
        zone.CapacityMlPerS[pump] = IntMath.Min(own.Curve.FlowAtRise(liftMm), own.Settings.MaxPumpFlowMlPerS);
        int liftingSpeed = IntMath.SpeedFor(liftMm, own.ShutoffRiseMm);
        zone.LeastMlPerS[pump] =
            IntMath.Scale(own.FloorMlPerS, IntMath.Max(liftingSpeed, SlowestSpeed), Limits.FullTravel);
        if ((_flowing >> pump & 1) == 0)
        {
            _low[pump] = _high[pump] = _learntLow[pump] = _learnt[pump] = _learntHigh[pump] = 0;
            return;
        }

        // The pumps as they were before a test are what it is about.
        if (_test.Running)
        {
            return;
        }

        int errorMm = ErrorMm(own, speed, readings);
        int learntMm = riseMm + _riseErrorMm;
        _low[pump] = zone.HeadKnown ? FlowAt(own, riseMm + errorMm, speed) : 0;
        _high[pump] = zone.HeadKnown ? FlowAt(own, riseMm - errorMm, speed) : PumpCurve.Unbounded;
        _learnt[pump] = FlowAt(own, learntMm, speed);
        if (estimate.Suction.Disagrees)
        {
            // The rise is in doubt, so the motor's current decides.
            PumpEvidence shown = _evidence[pump];
            _learnt[pump] = IntMath.Max(shown.ByCurrentLowMlPerS,
                IntMath.Min(_learnt[pump], shown.ByCurrentHighMlPerS));
        }

        _learntLow[pump] = _hasLearnt ? FlowAt(own, learntMm + LearntErrorMm, speed) : _low[pump];
        _learntHigh[pump] = _hasLearnt ? FlowAt(own, learntMm - LearntErrorMm, speed) : _high[pump];
    }

    private static int ErrorMm(StationModel own, int speed, Readings readings) =>
        readings.MainHead.Error + IntMath.Max(readings.SuctionHead.Error, readings.SuctionLevel.Error)
        + IntMath.ScaleBySquare(own.Curve.ToleranceMm, speed, Limits.FullTravel);

    private static int FlowAt(StationModel own, int riseMm, int speed)
    {
        int ratedMlPerS = own.Curve.FlowAtRise(IntMath.ScaleBySquare(riseMm, Limits.FullTravel, speed));
        return IntMath.Scale(ratedMlPerS, speed, Limits.FullTravel);
    }

    // Shares the total out, and returns the least that the flowing pumps may pass together.
    private int Share(Readings readings, PumpMotion[] motions, Estimate estimate)
    {
        FlowEstimate flow = estimate.Flow;
        bool metered = readings.Flow.Usable;
        int totalMlPerS = IntMath.Max(0, flow.TotalMlPerS);
        int weakest = flow.FallsShort ? Weakest(readings) : -1;
        int byCurvesMlPerS = Sum(_learnt);
        int weights = 0;
        int leastMlPerS = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            weights += Passes(i) ? _learnt[i] + 1 : 0;
        }

        for (int i = 0; i < motions.Length; i++)
        {
            if ((_flowing >> i & 1) == 0)
            {
                continue;
            }

            PumpEstimate pump = estimate.Pumps[i];
            int shareMlPerS = !Passes(i) ? 0
                : !metered ? _learnt[i]
                : i == weakest ? IntMath.Max(0, totalMlPerS - byCurvesMlPerS + _learnt[i])
                : weakest >= 0 ? IntMath.Min(_learnt[i], totalMlPerS)
                : IntMath.Scale(totalMlPerS, _learnt[i] + 1, weights);
            pump.FlowMlPerS = pump.FlowHighMlPerS = shareMlPerS;
            int allowedMlPerS = IntMath.Min(metered ? _learntHigh[i] : _learntLow[i], _evidence[i].HighMlPerS);
            pump.FlowLowMlPerS = IntMath.Min(shareMlPerS, allowedMlPerS);
            pump.MeteredMlPerS = metered
                ? IntMath.Max(0, totalMlPerS - (CurveHighMlPerS - _high[i]))
                : _evidence[i].LowMlPerS;
            leastMlPerS += motions[i].AtItsSpeed(_model.Pumps[i].Settings.MinFlowMlPerS);
            if (estimate.Zone!.HeadMm < _model.Settings.StaticLowMm && IsWeak(i, motions[i].Speed, readings, estimate))
            {
                estimate.Zone.WeakPumps |= 1 << i;
            }
        }

        return leastMlPerS + leastMlPerS / 16;
    }

    private bool IsWeak(int pump, int speed, Readings readings, Estimate estimate)
    {
        StationModel own = _model.Pumps[pump];
        int mostMlPerS = readings.Flow.Usable
            ? IntMath.Max(estimate.Pumps[pump].FlowMlPerS + readings.Flow.Error, _evidence[pump].ByCurrentLowMlPerS)
            : _evidence[pump].ByCurrentHighMlPerS;
        int riseMm = estimate.Zone!.HeadMm - estimate.Suction.HeadMm + ErrorMm(own, speed, readings);
        return speed >= StationModel.TellingSpeed && mostMlPerS < 2 * own.Settings.MaxPumpFlowMlPerS
            && riseMm < own.Curve.RiseMm(mostMlPerS, speed) * WeakPercent / 100;
    }

    // A pump that stands below the main has its check valve shut.
    private bool Passes(int pump) => (_flowing >> pump & 1) != 0 && _evidence[pump].HighMlPerS > 0;

    // Of several pumps that together fall short of their curves, the one whose motor clearly works least; otherwise -1.
    private int Weakest(Readings readings)
    {
        int weakest = -1;
        int leastPermille = int.MaxValue;
        int mostPermille = 0;
        for (int i = 0; i < _low.Length && (_flowing & (_flowing - 1)) != 0; i++)
        {
            Reading current = readings.Pumps[i].Current;
            mostPermille = Passes(i) && current.Usable ? IntMath.Max(mostPermille, current.Value) : mostPermille;
            if (Passes(i) && current.Usable && current.Value < leastPermille)
            {
                weakest = i;
                leastPermille = current.Value;
            }
        }

        return leastPermille < mostPermille - mostPermille / 12 ? weakest : -1;
    }

    private void WatchSmallFlow(
        int elapsedMs, int leastMlPerS, bool mayTest, Readings readings, int speed, Estimate estimate)
    {
        ZoneEstimate zone = estimate.Zone!;
        FlowEstimate flow = estimate.Flow;
        if (_test.Running)
        {
            return;
        }

        bool metered = readings.Flow.Usable;
        int riseMm = zone.HeadMm - estimate.Suction.HeadMm;
        bool steady = _flowingMs > SteadyMs && IntMath.Abs(flow.TotalMlPerS - zone.DemandMlPerS) < leastMlPerS / 4;
        if (metered && !_hasLearnt && steady && zone.HeadKnown && flow.TotalMlPerS > leastMlPerS)
        {
            Learn(flow.TotalMlPerS, speed, riseMm, readings, zone);
        }

        int sureMlPerS = metered ? IntMath.Min(flow.TotalMlPerS, Sum(_learntHigh)) : Sum(_learntLow);
        bool doubtful = sureMlPerS < leastMlPerS;
        zone.DemandTooSmall &= doubtful;
        _doubtMs = IntMath.Timed(_doubtMs, doubtful && !zone.DemandTooSmall, elapsedMs);
        if (_doubtMs < DoubtMs)
        {
            return;
        }

        _doubtMs = 0;
        if (!mayTest || !readings.MainHead.Usable)
        {
            zone.DemandTooSmall = true;
            return;
        }

        _testedSpeed = speed;
        _testedRiseMm = riseMm;
        _testedMlPerS = flow.TotalMlPerS;
        _testedFromVesselMlPerS = zone.FromVesselMlPerS;
        _testedLeastMlPerS = leastMlPerS;
        _test.Begin(zone.HeadMm, zone.StorageMlPerM, leastMlPerS, _model.Settings.MinFlowMs / 6);
    }

    private void FollowTest(int elapsedMs, Readings readings, Estimate estimate)
    {
        ZoneEstimate zone = estimate.Zone!;
        if (!_test.Scan(elapsedMs, zone.HeadMm, zone.StorageMlPerM))
        {
            return;
        }

        // Pumps that could not hold the head passed less than the demand.
        int shownMlPerS = IntMath.Max(0, _test.DemandMlPerS - IntMath.Max(0, _testedFromVesselMlPerS));
        int sureMlPerS = IntMath.Scale(shownMlPerS, 100 - TestErrorPercent, 100);
        int slackMlPerS = IntMath.Max(readings.Flow.Error, _testedLeastMlPerS / 4);
        bool meterIsLow = shownMlPerS > 2 * _testedMlPerS + slackMlPerS && shownMlPerS > _testedLeastMlPerS;
        bool meterIsHigh = _testedMlPerS > shownMlPerS * 3 / 2 + slackMlPerS && shownMlPerS < _testedLeastMlPerS;
        bool believed = readings.Flow.Usable && !meterIsLow && !meterIsHigh;
        if (!believed && readings.FlowLoop.Usable)
        {
            _ballot.Condemn(Channel.Flow, readings.FlowLoop);
        }

        int demandMlPerS = believed ? _testedMlPerS : sureMlPerS;
        int errorWasMm = _riseErrorMm;
        Learn(demandMlPerS, _testedSpeed, _testedRiseMm, readings, zone);
        if (demandMlPerS < _testedLeastMlPerS / 4)
        {
            // A pump that passes nothing may stand any amount below the main.
            _riseErrorMm = IntMath.Max(_riseErrorMm, errorWasMm);
            _hasLearnt = false;
        }

        zone.DemandTooSmall = demandMlPerS < _testedLeastMlPerS;
    }

    // Finds what must be added to the measured rise for the first flowing pump's curve to give its share of that flow.
    private void Learn(int totalMlPerS, int speed, int riseMm, Readings readings, ZoneEstimate zone)
    {
        int first = First();
        StationModel own = _model.Pumps[first];
        int shareMlPerS = IntMath.Scale(totalMlPerS, zone.CapacityMlPerS[first] + 1, Sum(zone.CapacityMlPerS) + 1);

        // A pump may be weak by any amount, but it is never much stronger than its curve.
        _riseErrorMm = IntMath.Max(own.Curve.RiseMm(shareMlPerS, speed) - riseMm, -ErrorMm(own, speed, readings));
        _hasLearnt = true;
    }

    private int First()
    {
        int first = 0;
        while ((_flowing >> first & 1) == 0)
        {
            first++;
        }

        return first;
    }

    // Over the flowing pumps.
    private int Sum(int[] flowsMlPerS)
    {
        int sumMlPerS = 0;
        for (int i = 0; _flowing >> i != 0; i++)
        {
            sumMlPerS += (_flowing >> i & 1) != 0 ? flowsMlPerS[i] : 0;
        }

        return sumMlPerS;
    }
}
