using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// Says when a closed zone's head must not dip below its band. Its vessel holds only seconds of water, so any stop or
/// failure lets the head fall. It is judged on a sound plant under automatic control, once the head is up, and while
/// the demand is within the pumps' reach and changes no faster than the station was tried for.
/// </summary>
internal sealed class ZoneWatch(StationPlan plan, Plant plant, SurgeBand band)
{
    private const double UpForS = 30;
    private const double ReachShare = 0.97;

    private readonly ZoneDemand _demand = plant.Demand!;
    private readonly double _steepestM3PerS2 = 1.01 * 2 * plant.Site.Zone!.MeanM3PerS / ZoneRules.RampS;
    private readonly double _reachM3PerS = ReachShare * ReachM3PerS(plant.Site.Zone!);
    private bool _disturbed;
    private bool _startsSpent;
    private double _upSinceS = double.MaxValue;

    /// <summary>The multiple of its mean that a zone draws as a scenario begins.</summary>
    public static double StartingShare(StationSite site, Scenario scenario) =>
        site.Zone is null || scenario.Seed is null && scenario.Steps.Any(Vocabulary.SetsDemand)
            ? 1 : FullDutyShare(site.Zone);

    public static double FullDutyShare(ClosedZone zone) => ZoneRules.FullDutyM3PerS(zone) / zone.MeanM3PerS;

    public static bool Has(ClosedZone zone, Need need)
    {
        var duty = new BoosterDuty(zone.System, zone.Station);
        if (need == Need.SteadyDemand)
        {
            return zone.MeanM3PerS > 1.3 * duty.Stage(1).Max(duty.MinFlowM3PerS) && 1.5 * zone.MeanM3PerS < ReachShare
                * ReachM3PerS(zone);
        }

        double nightM3PerS = 0.1 * zone.MeanM3PerS;
        return Enumerable.Range(0, zone.Station.Pumps.Count).Any(pump => zone.Station.GroupOf(pump).IsJockey
            && nightM3PerS > 1.2 * duty.MinFlowM3PerS(pump) && nightM3PerS < 0.75 * duty.CapacityM3PerS([pump]));
    }

    /// <summary>A step is about to be done.</summary>
    public void Before(ScenarioStep step) => band.MayFall |= _disturbed |= step.Do switch
    {
        Act.Settle or Act.StepClock or Act.SelectLocal or Act.SelectRemote or Act.Miscalibrate or Act.MiscalibrateApart =>
            false,
        Act.Start => step.Pump is not null || step.Value > 0,
        Act.SendSettings or Act.SendUnworkableSettings => true,
        _ => !Vocabulary.SetsDemand(step) && !Vocabulary.NeedsLink(step),
    };

    /// <summary>Everything has been mended, and the station is back on its automatic control.</summary>
    public void Recovered() => _disturbed = false;

    /// <summary>Tells the band whether the head is to be held up now.</summary>
    public void Look(StationStatus status)
    {
        bool outOfStarts = Array.Exists(status.Pumps, static pump => pump.Reason == Reason.StartsPerHour);
        bool fair = !_disturbed && _demand.FlowM3PerS <= _reachM3PerS && _demand.SlopeM3PerS2 <= _steepestM3PerS2;
        bool isUp = plant.HeadM > _demand.SetHeadM - plan.Settings.WakeMm / 1000.0;
        bool begun = plant.TimeS - _upSinceS > UpForS;

        // Starts that the faults of a story have used up are not the regulator's doing.
        _startsSpent = _disturbed && (_startsSpent || outOfStarts) || _startsSpent && outOfStarts;
        _upSinceS = !fair || _startsSpent || !begun && !isUp ? double.MaxValue : Math.Min(_upSinceS, plant.TimeS);
        band.MayFall = plant.TimeS - _upSinceS <= UpForS;
    }

    private static double ReachM3PerS(ClosedZone zone) =>
        new BoosterDuty(zone.System, zone.Station).CapacityM3PerS(zone.Station.DutyPumps);
}
