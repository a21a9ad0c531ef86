using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Performance;

/// <summary>
/// The head that a main loses: its transducer's reading less the far tank's surface. At rest it loses none, so each rest zeroes the
/// errors of the transducer and of the survey. Where no probe gives the far level, the resting head stands in for it for a while.
/// </summary>
internal sealed class LossGauge(StationSite site)
{
    private const double SurveyErrorM = 1;

    // The resting head stands in until the tank could have moved by the larger of these.
    private const double MostDriftM = 0.25;
    private const double MostDriftShareOfLoss = 0.05;

    // Above this share of the depth a float valve may be closing, and its loss is no friction.
    private const double FloatValveOpenShare = 0.8;

    private readonly Tank _far = site.FarTank!;
    private readonly RestingMean _overSurface = new(site.Hydraulics!.PeriodS);
    private readonly RestingMean _overFloor = new(site.Hydraulics.PeriodS);
    private readonly double _transducerErrorM = Yardstick.ErrorM(site, Channel.MainHead);

    /// <param name="resting">Whether every pump has been at rest throughout the step.</param>
    public void Observe(StationStatus status, double? farLevelM, bool resting, double stepS)
    {
        double? headM = resting && IsOutletOpen(farLevelM) ? OverFloorM(status) : null;
        _overSurface.Observe(headM - farLevelM, stepS);
        _overFloor.Observe(headM, stepS);
    }

    /// <returns>The loss, and how far the instruments may have put it off; or null if it cannot be told now.</returns>
    public (double LossM, double DoubtM)? Read(StationStatus status, double? farLevelM, double designLossM)
    {
        if (!IsOutletOpen(farLevelM) || OverFloorM(status) is not { } headM)
        {
            return null;
        }

        // A resting head that is further off than this is not the tank's: the main has drained, or a valve has locked it.
        double slackM = _transducerErrorM + SurveyErrorM;
        if (farLevelM is { } levelM)
        {
            return _overSurface.MeanM is { } zeroM && Math.Abs(zeroM) <= slackM ? (headM - levelM - zeroM, 0) : (headM - levelM, _transducerErrorM);
        }

        double driftM = _overFloor.AgeS * Math.Max(site.Hydraulics!.DutyFlowM3PerS + _far.InflowM3PerS, _far.OutflowM3PerS) / _far.AreaM2;
        return _overFloor.MeanM is { } restingM && restingM >= -slackM && restingM <= _far.DepthM + slackM
            && driftM <= Math.Max(MostDriftM, MostDriftShareOfLoss * designLossM)
            ? (headM - restingM, driftM)
            : null;
    }

    private bool IsOutletOpen(double? farLevelM) => !site.HasFloatValve || farLevelM <= FloatValveOpenShare * _far.DepthM;

    private double? OverFloorM(StationStatus status) => status.Good(Channel.MainHead) / 1000.0 - _far.FloorM;
}
