using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// The NPSH available comes from the suction pressure and from the level. The lower is the low bound, on which pumps
/// stop in order. The higher is the high bound, which a trip needs, unless something bears the lower out.
/// </summary>
internal sealed class SuctionEstimator
{
    private const int LeastDisagreeMm = 1000;

    // A blockage shows once it is this much beyond what the two instruments may be out by.
    private const int BlockageSlackMm = 50;

    /// <summary>
    /// The difference between the two sources beyond which one of them is wrong, or the strainer is blocked.
    /// </summary>
    public readonly int DisagreeMm;

    /// <summary>The head that the suction would have with no flow, by the probe.</summary>
    public int ByLevelMm;

    /// <summary>The same by the transducer.</summary>
    public int ByHeadMm;

    /// <summary>How far the head at the pumps' inlets may be out.</summary>
    public int ErrorMm;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly PumpEvidence[] _evidence;
    private int _restApartMm;
    private bool _headHolds;

    public SuctionEstimator(StationModel model, PumpEvidence[] evidence)
    {
        _model = model;
        _settings = model.Settings;
        _evidence = evidence;
        int errorsMm = StationModel.ErrorOf(_settings, Channel.SuctionLevel)
            + StationModel.ErrorOf(_settings, Channel.SuctionHead);
        DisagreeMm = IntMath.Max(LeastDisagreeMm, 2 * errorsMm + _settings.SuctionLossMm / 2);
    }

    /// <param name="shortfallMm">What a test takes off the NPSH available.</param>
    /// <param name="headBorneOut">Whether a third instrument bears the suction transducer out.</param>
    public void Scan(Readings readings, int shortfallMm, bool headBorneOut, Motion previousMotion, Estimate estimate)
    {
        SuctionEstimate suction = estimate.Suction;
        bool pumping = estimate.Flow.MotorsOn > 0;
        int flowMlPerS = pumping ? estimate.Flow.TotalMlPerS : 0;
        int lossMm = IntMath.ScaleBySquare(_settings.SuctionLossMm, flowMlPerS, _model.DutyFlowMlPerS);
        Measure(readings, flowMlPerS, lossMm, suction);
        if (_settings.SuctionFloatMm >= 0)
        {
            ReadFloat(readings.Contacts, suction);
            if (estimate.Well != null && _settings.HighFloatMm >= 0)
            {
                ReadWell(estimate.Well, suction);
            }
        }

        suction.StillHeadMm -= shortfallMm;
        if (_settings.PumpCount == 0)
        {
            return;
        }

        suction.AvailableMm = suction.AvailableHighMm = suction.StillHeadMm - lossMm + _settings.NpshBaseMm;
        suction.RequiredMm = suction.RequiredLowMm = pumping ? RequiredMm(previousMotion.Pumps, estimate, false) : 0;
        suction.MarginMm = pumping
            ? suction.AvailableMm - suction.RequiredMm
            : _model.PredictedMarginMm(estimate, 1, 0);
        suction.LevelHighMm = suction.LevelMm;
        if (suction.MarginMm < _settings.NpshMarginMm || suction.LevelMm <= _settings.SuctionDryMm)
        {
            FindHighBound(readings, shortfallMm, headBorneOut, previousMotion, estimate);
        }
    }

    private void Measure(Readings readings, int flowMlPerS, int lossMm, SuctionEstimate suction)
    {
        Reading level = readings.SuctionLevel;
        Reading head = readings.SuctionHead;
        int floorMm = _settings.SuctionFloorMm;
        ByLevelMm = floorMm + level.Value;
        ByHeadMm = head.Value + lossMm + IntMath.ScaleBySquare(
            _settings.SuctionVelocityHeadMm, flowMlPerS, _model.DutyFlowMlPerS);
        suction.Known = level.Usable || head.Usable;
        suction.Proved = level.Quality == Quality.Good || head.Quality == Quality.Good;
        suction.Disagrees = false;
        suction.BlockageMm = 0;
        if (level.Usable && head.Usable)
        {
            int apartMm = ByLevelMm - ByHeadMm;
            suction.StillHeadMm = apartMm < 0 ? ByLevelMm : ByHeadMm;

            // A probe's range reaches above the overflow, so at its very end it needs no more than its error to be
            // wrong.
            bool atTop = level.Value > _settings.SensorHigh[Channel.SuctionLevel] - level.Error / 2;
            suction.Disagrees = apartMm > (atTop ? level.Error : DisagreeMm) || apartMm < -DisagreeMm;
            ErrorMm = head.Error + (suction.Disagrees ? IntMath.Abs(apartMm) : DisagreeMm);

            // What they are apart by at rest is their error, and no blockage.
            _restApartMm = flowMlPerS == 0 ? IntMath.Clamp(apartMm, 0, level.Error + head.Error) : _restApartMm;
            suction.BlockageMm = flowMlPerS > 0 ? apartMm - _restApartMm - 2 * BlockageSlackMm : 0;
        }
        else
        {
            // A float proves no more than its own level. Without the probe, the water still stands above the floor.
            suction.StillHeadMm =
                head.Usable ? ByHeadMm : level.Usable ? ByLevelMm : floorMm + _settings.SuctionFloatMm;
            suction.BlockageMm = head.Usable && flowMlPerS > 0 ? floorMm - ByHeadMm - BlockageSlackMm : 0;
            ErrorMm = (head.Usable ? head.Error : level.Error + lossMm) + DisagreeMm;
        }

        suction.LevelMm = level.Usable ? level.Value : suction.StillHeadMm - floorMm;
        suction.HeadMm = head.Usable ? head.Value : floorMm + suction.LevelMm - lossMm;
        if (_settings.EmergencyRunMs > 0)
        {
            // An emergency run pumps from a level that may be anywhere from the floor to the top.
            int topMm = IntMath.Max(_settings.SuctionHighMm, _settings.SensorHigh[Channel.SuctionLevel]);
            suction.UnseenMm = suction.Known ? 0 : IntMath.Max(0, topMm - suction.LevelMm) / 2;
            suction.HeadMm += suction.UnseenMm;
            ErrorMm += suction.UnseenMm;
        }
    }

    private void ReadFloat(int contacts, SuctionEstimate suction)
    {
        suction.BelowFloat = (contacts & StationContact.SuctionAboveFloat) == 0;
        int aboveFloatMm = suction.LevelMm - _settings.SuctionFloatMm;
        suction.Disagrees |= suction.Known
            && (suction.BelowFloat ? aboveFloatMm : -aboveFloatMm) > DisagreeMm / 4 + ErrorMm / 4;
        suction.Proved |= !suction.Known && !suction.BelowFloat;
    }

    private void ReadWell(WellEstimate well, SuctionEstimate suction)
    {
        suction.BelowFloat &= !well.LowFloatWrong;
        suction.Disagrees |= well.Disagrees;
        if (well.OnFloats && !suction.Known)
        {
            suction.Proved = true;
            suction.LevelMm = _settings.StopLevelsMm[0];
            suction.StillHeadMm = _settings.SuctionFloorMm + suction.LevelMm;
        }
    }

    private void FindHighBound(
        Readings readings, int shortfallMm, bool headBorneOut, Motion previousMotion, Estimate estimate)
    {
        SuctionEstimate suction = estimate.Suction;
        FlowEstimate flow = estimate.Flow;

        // Unless the main's head is low, no pump passes much more than one alone does into a sound main.
        Reading main = readings.MainHead;
        _headHolds = main.Usable && main.Value > _settings.StaticLowMm + main.Error;
        int sureMlPerS = 0;
        for (int i = 0; i < _evidence.Length; i++)
        {
            sureMlPerS += SureFlowMlPerS(i, estimate);
        }

        // A suction that has really failed takes the pumps' flow with it.
        bool starved = sureMlPerS < flow.ExpectedMlPerS * 7L / 10;
        Reading head = readings.SuctionHead;
        int floatMm = _settings.SuctionFloatMm >= 0 && !suction.BelowFloat ? _settings.SuctionFloatMm : 0;
        int levelMm = IntMath.Max(suction.LevelMm, floatMm);
        int lossMm = IntMath.ScaleBySquare(_settings.SuctionLossMm, sureMlPerS, _model.DutyFlowMlPerS);
        int byLevelMm = _settings.SuctionFloorMm + levelMm - lossMm;
        int byHeadMm =
            head.Value + IntMath.ScaleBySquare(_settings.SuctionVelocityHeadMm, sureMlPerS, _model.DutyFlowMlPerS);
        int highMm = !head.Usable ? byLevelMm
            : !readings.SuctionLevel.Usable || headBorneOut || starved ? byHeadMm
            : IntMath.Max(byLevelMm, byHeadMm);

        // Two instruments that agree within their errors are two witnesses for the lower.
        int availableMm = highMm + _settings.NpshBaseMm - shortfallMm;
        bool agree = availableMm - suction.AvailableMm <= head.Error + readings.SuctionLevel.Error;
        suction.AvailableHighMm = agree ? suction.AvailableMm : availableMm;
        suction.LevelHighMm = head.Usable && !agree
            ? IntMath.Max(levelMm, ByHeadMm - _settings.SuctionFloorMm)
            : levelMm;
        suction.RequiredLowMm = flow.MotorsOn > 0 ? RequiredMm(previousMotion.Pumps, estimate, true) : 0;
    }

    // A flow beyond what the pump's own rise or the main's head allows rests on the meter alone.
    private int SureFlowMlPerS(int index, Estimate estimate)
    {
        PumpEvidence own = _evidence[index];
        int flowMlPerS = estimate.Pumps[index].FlowMlPerS;
        int aloneMlPerS = _model.Pumps[index].FullFlowOfEach(1);
        return flowMlPerS > own.ByRiseHighMlPerS ? own.ByRiseMlPerS
            : _headHolds && flowMlPerS > IntMath.Scale(aloneMlPerS, 5, 4) ? aloneMlPerS
            : flowMlPerS;
    }

    // Of the pump that needs most.
    private int RequiredMm(PumpMotion[] motions, Estimate estimate, bool onSureFlows)
    {
        if (_model.Sets != null)
        {
            return RequiredOfUnlikeMm(motions, estimate, onSureFlows);
        }

        int flowMlPerS = -1;
        int speed = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            int ownMlPerS = onSureFlows ? SureFlowMlPerS(i, estimate) : estimate.Pumps[i].FlowHighMlPerS;
            if (ownMlPerS > flowMlPerS && motions[i].MotorOn)
            {
                flowMlPerS = ownMlPerS;
                speed = motions[i].Speed;
            }
        }

        // A pump that runs up on a soft starter delivers before its sequence says so.
        FlowEstimate flow = estimate.Flow;
        if (flow.Ramping && flow.MotorsOn > flow.Delivering)
        {
            int mostMlPerS = onSureFlows ? _model.FullFlowOfEach(1) : int.MaxValue;
            flowMlPerS = IntMath.Max(flowMlPerS, IntMath.Min(flow.TotalMlPerS / flow.MotorsOn, mostMlPerS));
        }

        if (_model.ThrottlesBySpeed && flow.Delivering > 1)
        {
            flowMlPerS = IntMath.Max(flowMlPerS, FastestDriveMlPerS(motions, flow));
        }

        return RequiredAtMm(_model, flowMlPerS, speed);
    }

    private int RequiredOfUnlikeMm(PumpMotion[] motions, Estimate estimate, bool onSureFlows)
    {
        FlowEstimate flow = estimate.Flow;
        int mostMm = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            PumpMotion motion = motions[i];
            if (!motion.MotorOn)
            {
                continue;
            }

            StationModel own = _model.Pumps[i];
            int flowMlPerS = onSureFlows ? SureFlowMlPerS(i, estimate) : estimate.Pumps[i].FlowHighMlPerS;
            if (!motion.Delivering && !own.Throttles)
            {
                // It may already pass whatever the meter shows beyond the others' flow.
                flowMlPerS = IntMath.Clamp(flow.TotalMlPerS - flow.ExpectedMlPerS, 0, own.FullFlowOfEach(1));
            }

            mostMm = IntMath.Max(mostMm, RequiredAtMm(own, flowMlPerS, motion.Speed));
        }

        return mostMm;
    }

    private static int RequiredAtMm(StationModel pump, int flowMlPerS, int speed)
    {
        if (speed == Limits.FullTravel)
        {
            return pump.NpshRequiredMm(flowMlPerS);
        }

        if (speed < Limits.FullTravel / 10)
        {
            return 0;
        }

        // By the affinity laws, it is the rated curve at flow / speed, times speed squared.
        int ratedMm = pump.NpshRequiredMm(IntMath.Scale(flowMlPerS, Limits.FullTravel, speed));
        return IntMath.ScaleBySquare(ratedMm, speed, Limits.FullTravel);
    }

    // The slowest drive loses its flow first as the lift grows. The fastest may keep all that it was shaped for.
    private int FastestDriveMlPerS(PumpMotion[] motions, FlowEstimate flow)
    {
        int slowest = PumpMotion.FullProgress;
        int fastest = 0;
        foreach (PumpMotion motion in motions)
        {
            slowest = motion.Delivering && motion.Progress < slowest ? motion.Progress : slowest;
            fastest = motion.Delivering && motion.Progress > fastest ? motion.Progress : fastest;
        }

        int shapedMlPerS = IntMath.Scale(_model.FullFlowOfEach(flow.Delivering), fastest, PumpMotion.FullProgress);
        return slowest < fastest - PumpMotion.ProgressStep ? IntMath.Min(shapedMlPerS, flow.TotalMlPerS) : 0;
    }
}
