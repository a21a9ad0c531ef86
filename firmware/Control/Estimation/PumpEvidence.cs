using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>What one pump's own instruments say of its flow, each as a range that allows for its error.</summary>
internal sealed class PumpEvidence
{
    // A start has shown in the samples by this long after the run-up.
    private const int SettleMs = 2000;

    // A motor's load is known only roughly from its current.
    private const int LoadTolerancePercent = 25;

    /// <summary>By its rise, if the pump is sound. A weak one passes less.</summary>
    public int ByRiseLowMlPerS;

    public int ByRiseMlPerS;
    public int ByRiseHighMlPerS = PumpCurve.Unbounded;
    public int ByCurrentLowMlPerS;
    public int ByCurrentHighMlPerS = PumpCurve.Unbounded;

    /// <summary>The least that it passes, sound or not.</summary>
    public int LowMlPerS;

    /// <summary>The most.</summary>
    public int HighMlPerS = PumpCurve.Unbounded;

    /// <summary>Whether its current or its check valve shows less flow than a sound pump has at its rise.</summary>
    public bool SeemsWeak;

    /// <summary>The least that it passes, taking it for sound unless it seems weak.</summary>
    public int LikelyLowMlPerS;

    /// <summary>Whether nothing stands between its transducer and the main's but an open valve.</summary>
    public bool WideOpen;

    /// <summary>Whether someone may have part shut its hand valve, which nothing shows.</summary>
    public bool MayBeThrottledByHand;

    /// <summary>Its part in sharing out the flow: 1 where all pumps are alike.</summary>
    public int Weight = 1;

    /// <summary>Whether its motor has been on for long enough for its instruments to show it.</summary>
    public bool Settled;

    private readonly StationModel _model;
    private readonly PumpCurve _curve;

    public PumpEvidence(StationModel model)
    {
        _model = model;
        _curve = model.Curve;
    }

    /// <summary>Forgets what it showed, since its motor is off or only just on.</summary>
    public void Clear()
    {
        ByRiseLowMlPerS = ByRiseMlPerS = ByCurrentLowMlPerS = LowMlPerS = LikelyLowMlPerS = 0;
        ByRiseHighMlPerS = ByCurrentHighMlPerS = HighMlPerS = PumpCurve.Unbounded;
        WideOpen = Settled = SeemsWeak = false;
    }

    /// <param name="suctionErrorMm">How far the suction's head may be out.</param>
    public void Refresh(
        PumpReadings instruments, Reading main, int suctionMm, int suctionErrorMm, PumpEstimate pump, PumpMotion motion)
    {
        Clear();
        Settled = motion.MotorOn && motion.OnMs > _model.Settings.RunUpMs + SettleMs
            && motion.Step != PumpStep.Stopping;
        WideOpen = Settled && motion.Delivering && pump.Valve is not { IsOpen: false } && !MayBeThrottledByHand;
        if (!Settled || motion.Speed < StationModel.TellingSpeed)
        {
            return;
        }

        Reading head = instruments.Head;
        if (head.Usable)
        {
            ReadRise(pump.RiseMm, head.Error + suctionErrorMm, motion.Speed);
        }
        else if (motion.Delivering && main.Usable)
        {
            int lossMm = _model.Settings.OpenValveLossMm;
            ReadRise(main.Value + lossMm - suctionMm, main.Error + suctionErrorMm + lossMm, motion.Speed);

            // A valve that throttles only adds to the rise, so the main's head still sets the most that can pass.
            ByRiseLowMlPerS = WideOpen ? ByRiseLowMlPerS : 0;
        }

        if (instruments.Current.Usable && _curve.HasCurrents)
        {
            ReadCurrent(instruments.Current, motion.Speed);
        }

        // A motor that binds draws more than any flow explains. Behind a shut check valve, nothing passes.
        bool shut = head.Usable && main.Usable && !pump.LiftsCheckValve;
        HighMlPerS = shut ? 0 : IntMath.Min(ByRiseHighMlPerS, ByCurrentHighMlPerS);
        LowMlPerS = ByCurrentLowMlPerS <= HighMlPerS ? ByCurrentLowMlPerS : 0;
        SeemsWeak = ByRiseLowMlPerS > HighMlPerS;
        LikelyLowMlPerS = !SeemsWeak && ByRiseLowMlPerS > LowMlPerS ? ByRiseLowMlPerS : LowMlPerS;
    }

    private void ReadRise(int riseMm, int errorMm, int speed)
    {
        int toleranceMm = errorMm + _curve.ToleranceMm;
        if (speed != Limits.FullTravel)
        {
            // The sample is older than the speed, which may be changing.
            riseMm = IntMath.ScaleBySquare(riseMm, Limits.FullTravel, speed);
            toleranceMm = IntMath.ScaleBySquare(toleranceMm, Limits.FullTravel, speed) + _curve.ToleranceMm / 2;
        }

        int highMlPerS = _curve.FlowAtRise(riseMm - toleranceMm);
        ByRiseHighMlPerS = highMlPerS < _curve.EndMlPerS ? AtSpeed(highMlPerS, speed) : PumpCurve.Unbounded;
        ByRiseLowMlPerS = AtSpeed(_curve.FlowAtRise(riseMm + toleranceMm), speed);
        ByRiseMlPerS = AtSpeed(_curve.FlowAtRise(riseMm), speed);
    }

    private void ReadCurrent(Reading current, int speed)
    {
        int leastLoad = PumpCurve.LoadOf(IntMath.Max(0, current.Value - current.Error));
        int mostLoad = PumpCurve.LoadOf(current.Value + current.Error);
        leastLoad = AtRatedSpeed(leastLoad / (100 + LoadTolerancePercent) * 100, speed);
        mostLoad = AtRatedSpeed(mostLoad / 100 * (100 + LoadTolerancePercent), speed);
        ByCurrentLowMlPerS = AtSpeed(_curve.FlowAtLoad(leastLoad), speed);

        // Beyond its catalogue, a pump may unload again.
        bool beyond = ByRiseMlPerS >= AtSpeed(_curve.CurrentsEndMlPerS, speed) || _curve.IsFullLoad(mostLoad);
        ByCurrentHighMlPerS = beyond ? PumpCurve.Unbounded : AtSpeed(_curve.FlowAtLoad(mostLoad), speed);
    }

    private static int AtSpeed(int ratedMlPerS, int speed) => (int)((long)ratedMlPerS * speed / Limits.FullTravel);

    // The torque goes with the square of the speed, and a load is a torque squared.
    private static int AtRatedSpeed(int load, int speed) => speed == Limits.FullTravel
        ? load
        : IntMath.ScaleBySquare(IntMath.ScaleBySquare(load, Limits.FullTravel, speed), Limits.FullTravel, speed);
}
