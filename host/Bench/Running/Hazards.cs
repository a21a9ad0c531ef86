using PumpController.Files.Systems;

namespace PumpController.Bench;

/// <summary>Which hazard each step of a scenario brings, and what harm it can do where nothing shows it.</summary>
internal static class Hazards
{
    // A transmitter that is out by no more than this share of its span is sound.
    public const double SoundErrorShare = 0.015;

    /// <summary>The blind spot that a step runs into at this site, if any.</summary>
    /// <param name="delivering">Whether the pump that it is done to is passing water.</param>
    public static BlindSpot? Unseen(StationPlan plan, ScenarioStep step, bool delivering) =>
        Of(plan, step, delivering) is { } hazard ? Unseen(plan, hazard) : null;

    public static BlindSpot? Unseen(StationPlan plan, Hazard hazard) =>
        plan.BlindSpots.FirstOrDefault(spot => spot.Hazard == hazard);

    /// <summary>
    /// Whether a hazard that goes unseen can make a run fail in that way. Any other failure still counts.
    /// </summary>
    public static bool Explains(Hazard hazard, FailureKind kind) => kind == FailureKind.Expectation || hazard switch
    {
        Hazard.BlockedStrainer or Hazard.ShutSuction => kind is FailureKind.ShortOfNpsh or FailureKind.LowFlow,
        Hazard.DryStart or Hazard.LostPrime => kind is FailureKind.Dry or FailureKind.LowFlow,
        Hazard.WeakPump or Hazard.ShutOutlet => kind is FailureKind.LowFlow,
        Hazard.FailedCheckValve => kind is FailureKind.WrongStart or FailureKind.ShortOfNpsh,
        Hazard.LyingSwitch => kind is FailureKind.LowFlow or FailureKind.NeedlessCut || IsSurge(kind),
        Hazard.WrongValve or Hazard.LostAir => IsSurge(kind),
        Hazard.Burst or Hazard.SmallBurst => kind is FailureKind.ShortOfNpsh,
        Hazard.DrainedMain => kind is FailureKind.FastFill or FailureKind.ShortOfNpsh,
        Hazard.WrongSuctionReading => kind is FailureKind.ShortOfNpsh or FailureKind.Dry or FailureKind.NeedlessCut,
        Hazard.WrongDeliveryReading => kind is FailureKind.LowFlow or FailureKind.NeedlessCut || IsSurge(kind),
        Hazard.WrongFarLevel => kind is FailureKind.Overflow,
        _ => false,
    };

    /// <summary>Whether a step makes a transmitter wrong while its current stays that of a sound loop.</summary>
    public static bool IsWrongInRange(ScenarioStep step) => step.Do switch
    {
        Act.FailSensor => step.Fault >= LoopFault.PinnedLow,
        Act.DriftSensor or Act.OffsetSensor => Math.Abs(step.Value!.Value) > SoundErrorShare,
        _ => false,
    };

    private static bool IsSurge(FailureKind kind) => kind is FailureKind.Band or FailureKind.PipeLimits;

    private static Hazard? Of(StationPlan plan, ScenarioStep step, bool delivering) => step.Do switch
    {
        // Where a blockage takes the flow before the NPSH, a meter shows it in time.
        Act.ClogStrainer when plan.Site.Has(Instrument.Flow) && Applicability.Has(plan, Need.AmpleSuction) => null,
        Act.ClogStrainer or Act.WeakenSuction => Hazard.BlockedStrainer,
        Act.ShutSuction => Hazard.ShutSuction,
        Act.LosePrime or Act.ReverseRotation => delivering ? Hazard.LostPrime : Hazard.DryStart,
        Act.WearPump => Hazard.WeakPump,
        Act.BindMotor => Hazard.BoundMotor,
        Act.FailCheckValve => Hazard.FailedCheckValve,
        Act.LieShutSwitch or Act.LieOpenSwitch => Hazard.LyingSwitch,
        Act.Burst when !plan.Site.Has(Instrument.MainPressure) => Hazard.Burst,

        // A closed zone's leak calls for nothing but more water.
        Act.Burst when plan.Site.Zone is not null && step.Value < 0.05 => null,
        Act.Burst when !MainRules.BurstShowsAtRest(plan.Site, plan.Settings,
            step.Value ?? MainFaults.UsualBurstShare) =>
            Hazard.SmallBurst,
        Act.ShutOutlet => Hazard.ShutOutlet,
        Act.DrainMain => Hazard.DrainedMain,
        Act.LoseAir => Hazard.LostAir,
        _ when IsWrongInRange(step) && Applicability.IsFitted(plan, step.Sensor) => step.Sensor switch
        {
            Sensor.SuctionLevel or Sensor.SuctionPressure => Hazard.WrongSuctionReading,
            Sensor.FarLevel => Hazard.WrongFarLevel,
            Sensor.VesselLevel or Sensor.ValvePosition => null,
            _ => Hazard.WrongDeliveryReading,
        },
        _ => null,
    };
}
