using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Checks the flow meter, the main's transducer and the vessel's probe of a closed zone against the rest.
/// </summary>
internal sealed class ZoneWitness
{
    // A vessel with less than this share of its air has lost some, or stands at a higher head than it is taken to.
    private const int TooLittleAirPercent = 80;

    private readonly StationModel _model;
    private readonly ZoneEstimator _zone;
    private readonly PumpEvidence[] _evidence;
    private readonly Ballot _ballot;

    public ZoneWitness(StationModel model, ZoneEstimator zone, PumpEvidence[] evidence, Ballot ballot)
    {
        _model = model;
        _zone = zone;
        _evidence = evidence;
        _ballot = ballot;
    }

    /// <param name="metersTurn">Whether the meter is to be judged, or else the main's transducer.</param>
    /// <param name="byPumps">What the pumps' transducers say of the main's.</param>
    public void Scan(int elapsedMs, bool metersTurn, Readings readings, Estimate estimate, Motion motion,
        Verdict byPumps)
    {
        if (metersTurn)
        {
            JudgeMeter(elapsedMs, readings, estimate, motion, byPumps == Verdict.Agrees);
        }
        else
        {
            JudgeMain(elapsedMs, readings, estimate, motion, byPumps);
        }
    }

    private void JudgeMeter(int elapsedMs, Readings readings, Estimate estimate, Motion motion, bool headsAgree)
    {
        FlowEstimate flow = estimate.Flow;
        Verdict verdict = Verdict.Open;
        if (flow.MotorsOn == 0 && !readings.AnyStarterClosed)
        {
            verdict = JudgeMeterAtRest(readings, estimate);
        }
        else if (flow.Delivering == flow.MotorsOn && !flow.Moving && !estimate.Zone!.DropTesting)
        {
            verdict = JudgeMeterInFlow(elapsedMs, readings.FlowLoop, estimate, motion, headsAgree);
        }

        _ballot.Vote(Channel.Flow, readings.FlowLoop, verdict, elapsedMs);
    }

    private void JudgeMain(int elapsedMs, Readings readings, Estimate estimate, Motion motion, Verdict byPumps)
    {
        ZoneEstimate zone = estimate.Zone!;
        Reading main = readings.MainHead;
        Reading air = readings.VesselAir;
        bool airIsHigh = main.Usable && zone.VesselLow;
        bool airIsLow = main.Usable && air.Usable && _model.Settings.VesselHeadsMm.Length > 0
            && (air.Value + air.Error) * 100 < _zone.AirPermille(main.Value) * TooLittleAirPercent;
        Verdict verdict = byPumps;
        if (byPumps == Verdict.Open && !estimate.Flow.Moving && estimate.Flow.Delivering > 0)
        {
            // Where the pumps' transducers cannot decide, the vessel and the pumps' curves together do.
            bool readsHigh = airIsHigh && StandsAbovePumps(readings, estimate, motion);
            bool readsLow = airIsLow && estimate.Flow.FallsShort && !estimate.Head.Witnessed;
            verdict = readsHigh || readsLow ? Verdict.Contradicted : Verdict.Open;
        }

        _ballot.Vote(Channel.MainHead, main, verdict, elapsedMs);
        if (air.Live && _model.Settings.VesselHeadsMm.Length > 0)
        {
            bool tooMuch = (air.Value - air.Error) * 4 > _zone.AirPermille(main.Value) * 5;
            Verdict onAir = byPumps != Verdict.Agrees ? Verdict.Open : tooMuch ? Verdict.Contradicted : Verdict.Agrees;
            _ballot.Vote(Channel.VesselAir, air, onAir, elapsedMs);
        }
    }

    // Whether the main reads more than any running pump could make at its speed.
    private bool StandsAbovePumps(Readings readings, Estimate estimate, Motion motion)
    {
        int riseMm = readings.MainHead.Value - readings.MainHead.Error - estimate.Suction.HeadMm;
        bool above = true;
        for (int i = 0; i < _evidence.Length; i++)
        {
            PumpMotion pump = motion.Pumps[i];
            int shutoffMm = IntMath.ScaleBySquare(_model.Pumps[i].ShutoffRiseMm, pump.Speed, Limits.FullTravel);
            above &= !pump.Delivering || shutoffMm < riseMm;
        }

        return above;
    }

    // Water runs on through stopped pumps only to a lower head, and back only through one that stands at the main's.
    private Verdict JudgeMeterAtRest(Readings readings, Estimate estimate)
    {
        Reading meter = readings.FlowLoop;
        Reading main = readings.MainHead;
        bool noneOn = main.Usable && main.Value > estimate.Suction.HeadMm + 2 * _model.HeadSlackMm
            && main.Value > _model.Settings.StaticLowMm - _model.HeadSlackMm && !estimate.Zone!.VesselLow;
        bool noneBack = noneOn;
        for (int i = 0; i < _evidence.Length; i++)
        {
            noneBack &= readings.Pumps[i].Head.Usable && !estimate.Pumps[i].LiftsCheckValve;
        }

        if (meter.Value > meter.Error || meter.Value < -meter.Error)
        {
            return (meter.Value > 0 ? noneOn : noneBack) ? Verdict.Contradicted : Verdict.Open;
        }

        if (noneOn && meter.Live && estimate.Surge.SinceMoveMs > _model.Settings.StaggerMs)
        {
            _zone.Flows.MeterZeroMlPerS += (meter.Value - _zone.Flows.MeterZeroMlPerS) / 8;
        }

        return Verdict.Agrees;
    }

    private Verdict JudgeMeterInFlow(int elapsedMs, Reading meter, Estimate estimate, Motion motion, bool headsAgree)
    {
        int byCurrentsLowMlPerS = 0;
        int byCurrentsHighMlPerS = 0;
        for (int i = 0; i < _evidence.Length; i++)
        {
            byCurrentsLowMlPerS += motion.Pumps[i].Delivering ? _evidence[i].LowMlPerS : 0;
            byCurrentsHighMlPerS += motion.Pumps[i].Delivering ? _evidence[i].ByCurrentHighMlPerS : 0;
        }

        int lowMlPerS = estimate.Zone!.CurveLowMlPerS;
        int highMlPerS = _zone.Flows.CurveHighMlPerS;
        int shownMlPerS = IntMath.Min(lowMlPerS, byCurrentsLowMlPerS);
        estimate.Flow.ShownVolumeMl = (long)shownMlPerS * elapsedMs / 1000;
        int meterMlPerS = meter.Value - _zone.Flows.MeterZeroMlPerS;

        // Water also runs through the stopped pumps into a zone that stands below the suction.
        bool lifts = estimate.Zone.HeadMm > estimate.Suction.HeadMm + 2 * _model.HeadSlackMm;
        int leastMlPerS = meterMlPerS - meter.Error;
        bool tooHigh = lifts && leastMlPerS > highMlPerS && (headsAgree || leastMlPerS > byCurrentsHighMlPerS);
        bool tooLow = meterMlPerS + meter.Error < shownMlPerS && !estimate.Flow.Recirculating;
        return tooHigh || tooLow ? Verdict.Contradicted
            : lowMlPerS > 0 && meterMlPerS >= lowMlPerS && meterMlPerS <= highMlPerS ? Verdict.Agrees
            : Verdict.Open;
    }
}
