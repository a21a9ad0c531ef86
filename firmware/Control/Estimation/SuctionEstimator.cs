using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>The NPSH available comes from the suction pressure and from the level, and the lower counts.</summary>
internal sealed class SuctionEstimator
{
    private const int DisagreeMm = 1000;
    private const int SensorErrorMm = 100;

    private readonly StationModel _model;
    private readonly StationSettings _settings;

    public SuctionEstimator(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    /// <param name="shortfallMm">What a test takes off the NPSH available.</param>
    public void Scan(Readings readings, int shortfallMm, Motion previousMotion, Estimate estimate)
    {
        SuctionEstimate suction = estimate.Suction;
        bool pumping = estimate.Flow.MotorsOn > 0;
        int flowMlPerS = pumping ? estimate.Flow.TotalMlPerS : 0;
        int lossMm = IntMath.ScaleBySquare(_settings.SuctionLossMm, flowMlPerS, _model.DutyFlowMlPerS);
        Measure(readings, flowMlPerS, lossMm, suction);
        if (_settings.SuctionFloatMm >= 0)
        {
            ReadFloat(readings.Contacts, suction);
        }

        suction.StillHeadMm -= shortfallMm;
        if (_settings.PumpCount > 0)
        {
            suction.AvailableMm = suction.StillHeadMm - lossMm + _settings.NpshBaseMm;
            suction.RequiredMm = HighestRequiredMm(previousMotion.Pumps, estimate);
            suction.MarginMm = pumping ? suction.AvailableMm - suction.RequiredMm : _model.PredictedMarginMm(estimate, 1, 0);
        }
    }

    private void Measure(Readings readings, int flowMlPerS, int lossMm, SuctionEstimate suction)
    {
        Reading level = readings.SuctionLevel;
        Reading head = readings.SuctionHead;
        int floorMm = _settings.SuctionFloorMm;
        int byLevelMm = floorMm + level.Value;
        suction.Known = level.Usable || head.Usable;
        suction.Proved = level.Quality == Quality.Good || head.Quality == Quality.Good;
        suction.Disagrees = false;
        suction.BlockageMm = 0;
        if (head.Usable)
        {
            int velocityHeadMm = IntMath.ScaleBySquare(_settings.SuctionVelocityHeadMm, flowMlPerS, _model.DutyFlowMlPerS);
            int byHeadMm = head.Value + lossMm + velocityHeadMm;
            suction.StillHeadMm = level.Usable && byLevelMm < byHeadMm ? byLevelMm : byHeadMm;
            suction.Disagrees = level.Usable && (byLevelMm - byHeadMm > DisagreeMm || byHeadMm - byLevelMm > DisagreeMm);

            // Without the probe, the water is still known to stand above the floor.
            suction.BlockageMm = flowMlPerS > 0 ? (level.Usable ? byLevelMm : floorMm) - byHeadMm - SensorErrorMm : 0;
        }
        else
        {
            // A float proves no more than its own level.
            suction.StillHeadMm = level.Usable ? byLevelMm : floorMm + _settings.SuctionFloatMm;
        }

        suction.LevelMm = level.Usable ? level.Value : suction.StillHeadMm - floorMm;
        suction.HeadMm = head.Usable ? head.Value : floorMm + suction.LevelMm;
    }

    private void ReadFloat(int contacts, SuctionEstimate suction)
    {
        suction.BelowFloat = (contacts & StationContact.SuctionAboveFloat) == 0;
        int aboveFloatMm = suction.LevelMm - _settings.SuctionFloatMm;
        suction.Disagrees |= suction.Known && (suction.BelowFloat ? aboveFloatMm : -aboveFloatMm) > DisagreeMm / 4;
        suction.Proved |= !suction.Known && !suction.BelowFloat;
    }

    private int HighestRequiredMm(PumpMotion[] motions, Estimate estimate)
    {
        int flowMlPerS = -1;
        int speed = 0;
        int slowest = PumpMotion.FullProgress;
        int fastest = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            PumpMotion motion = motions[i];
            if (motion.MotorOn && estimate.Pumps[i].FlowMlPerS > flowMlPerS)
            {
                flowMlPerS = estimate.Pumps[i].FlowMlPerS;
                speed = motion.Speed;
            }

            if (_model.ThrottlesBySpeed && motion.Delivering)
            {
                slowest = motion.Progress < slowest ? motion.Progress : slowest;
                fastest = motion.Progress > fastest ? motion.Progress : fastest;
            }
        }

        // A pump that runs up on a soft starter delivers before its sequence says so.
        FlowEstimate flow = estimate.Flow;
        if (flow.Ramping && flow.MotorsOn > flow.Delivering)
        {
            flowMlPerS = IntMath.Max(flowMlPerS, flow.TotalMlPerS / flow.MotorsOn);
        }

        // The slowest drive loses its flow first as the lift grows. The fastest may keep all that it was shaped for.
        if (slowest < fastest - PumpMotion.ProgressStep)
        {
            int shapedMlPerS = IntMath.Scale(_model.FullFlowOfEach(flow.Delivering), fastest, PumpMotion.FullProgress);
            flowMlPerS = IntMath.Max(flowMlPerS, IntMath.Min(shapedMlPerS, flow.TotalMlPerS));
        }

        if (speed == Limits.FullTravel)
        {
            return _model.NpshRequiredMm(flowMlPerS);
        }

        if (speed < Limits.FullTravel / 10)
        {
            return 0;
        }

        // By the affinity laws, it is the rated curve at flow / speed, times speed squared.
        int ratedMm = _model.NpshRequiredMm(IntMath.Scale(flowMlPerS, Limits.FullTravel, speed));
        return IntMath.ScaleBySquare(ratedMm, speed, Limits.FullTravel);
    }
}
