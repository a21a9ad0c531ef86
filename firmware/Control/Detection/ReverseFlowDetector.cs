using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds water that runs back through one stopped pump, whose check valve has failed.</summary>
internal sealed class ReverseFlowDetector
{
    private const int ConfirmMs = 2000;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private int _reverseMs;

    public ReverseFlowDetector(StationModel model)
    {
        _model = model;
        _settings = model.Settings;
    }

    public void Scan(
        int elapsedMs, Readings readings, PumpReadings instruments, Estimate estimate, PumpEstimate pump,
        PumpMotion previous, PumpConditions found)
    {
        bool openToMain = pump.Valve is not { IsShut: true };
        bool reversed = openToMain && !previous.MotorOn && !found.StillTurning
            && ShowsReverseFlow(readings, instruments.Head, estimate, pump, previous.OffMs);
        if (!reversed && _reverseMs == 0)
        {
            return;
        }

        _reverseMs = previous.MotorOn ? 0 : IntMath.Leaky(_reverseMs, reversed, elapsedMs, ConfirmMs);
        found.MayBeReversed = _reverseMs > 0;
        found.Reversed = _reverseMs == ConfirmMs || found.Reversed && found.MayBeReversed;
        if (found.Reversed)
        {
            found.Report(Reason.ReverseFlow);
        }
    }

    private bool ShowsReverseFlow(Readings readings, Reading head, Estimate estimate, PumpEstimate pump, int offMs)
    {
        bool backwards = estimate.Flow.Backwards;
        bool coasted = offMs > _settings.CoastMs;
        if (!head.Usable)
        {
            return backwards && coasted;
        }

        // A coasting pump holds pressure too. But only with its check valve open does the meter read backwards.
        // A closed zone can stand as low as its supply, and every pump then stands at the main's head.
        bool apart = estimate.Zone == null || pump.RiseMm > head.Error + readings.SuctionHead.Error;
        if (backwards && estimate.Flow.MotorsOn == 0 && pump.LiftsCheckValve && apart)
        {
            return true;
        }

        // A wet well runs on without its probe, so only a head above its overflow is surely the main's.
        int aboveMm = estimate.Well == null ? pump.RiseMm : head.Value - _settings.SuctionFloorMm - _settings.SpillMm;
        int riseMm = aboveMm - head.Error - readings.SuctionHead.Error;
        return coasted && riseMm > 0 && (backwards || HoldsHead(readings, estimate, riseMm, offMs));
    }

    // With a sound check valve, a pump that has run down is at suction head.
    private bool HoldsHead(Readings readings, Estimate estimate, int riseMm, int offMs)
    {
        // A closed zone that has lost its pressure has less to hold, and takes whatever flow the pumps give.
        bool fallen = estimate.Zone != null && estimate.Zone.HeadMm < _settings.LowHeadMm;
        int liftMm = (fallen ? estimate.Zone!.HeadMm : _settings.StaticLowMm) - estimate.Suction.HeadMm;
        bool longAtRest = offMs / 4 > _settings.CoastMs;
        int soundMm = longAtRest ? liftMm / 10 : liftMm * 2 / 5;

        // Pulses count a reverse flow as a forward one, so they cannot show that no water is missing.
        bool noneMissing = !fallen && readings.Flow.Usable && !readings.FlowByPulses
            && estimate.Flow.TotalMlPerS >= estimate.Flow.ExpectedMlPerS;
        return riseMm > soundMm && liftMm > _settings.HeadToleranceMm && !noneMissing;
    }
}
