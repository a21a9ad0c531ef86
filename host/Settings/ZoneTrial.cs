using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// Runs the firmware against a closed zone. It holds the mean demand, sleeps with none, follows a ramp to twice the
/// mean, and is stopped. Its supply is then lost.
/// </summary>
internal sealed class ZoneTrial
{
    private const double SettledWithinM = 1;
    private const double SettlingS = 240;
    private const double WatchedS = 60;

    // A ramp ends within what the pumps can give, since a shortfall has a check of its own.
    private const double ShareOfCapacity = 0.97;

    private readonly SimulatedStation _station;
    private readonly ClosedZone _zone;
    private readonly CancellationToken _cancellation;
    private double _lowestM;
    private double _highestM;
    private Reason _fault;

    private ZoneTrial(StationSite design, StationSettings settings, Departures? built, CancellationToken cancellation)
    {
        StationSite site = built?.Build(design) ?? design;
        (_zone, _cancellation) = (site.Zone!, cancellation);
        _station = new SimulatedStation(site, Derivation.Copy(settings));
        _station.Plant.HoldLevels();
        _station.Plant.Loops.SampleAsBoard(site.PumpCount);
        built?.Fit(_station.Plant);
    }

    private ZoneDemand Demand => _station.Plant.Demand!;

    /// <summary>
    /// Tries the settings on the design and at both ends of its tolerances, and returns what is really held.
    /// </summary>
    public static Envelope Judge(Derivation work, Envelope envelope)
    {
        StationSite site = work.Site;
        if (SettingsCheck.Of(work.Settings).Name is not null)
        {
            return envelope;
        }

        Departures?[] plants = [null, .. Departures.Ends(site.PumpCount, 1)];
        Result[] results = [.. plants.AsParallel().AsOrdered().WithCancellation(work.Cancellation)
            .Select(built => new ZoneTrial(site, work.Settings, built, work.Cancellation).Run())];
        (Result drawn, double worstDipM) = (results[0], results.Max(result => result.DipM));
        if (drawn.Fault != Reason.None || !drawn.Sleeps)
        {
            string what = drawn.Fault != Reason.None
                ? $"stops on '{Wording.Words.Of(drawn.Fault).English}'" : "does not sleep with no demand";
            work.Check(Verdict.Fail, "Sequence",
                $"On the plant, the station {what}.", "Check the pumps, the suction and the vessel against the zone.");
        }

        bool regulates = drawn.OffM <= SettledWithinM && drawn.DipM <= ZoneRules.DipM;
        work.Check(regulates ? Verdict.Pass : Verdict.Warn, "Regulation",
            $"On the plant the head settles within {drawn.OffM:0.0} m of its set point. It dips by {drawn.DipM:0.0} m as the demand goes from nothing to {drawn.RampM3PerS * 1000:0.#} l/s in 3 min, and by {worstDipM:0.0} m at the ends of the tolerances.",
            drawn.DipM > ZoneRules.DipM
                ? "Fit a larger vessel, or lower wake_below." : "Fit a flow meter, or a jockey that suits the demand.");
        if (results.Select(result => result.Breach).FirstOrDefault(breach => breach is not null) is { } breach)
        {
            work.Check(drawn.Breach is null ? Verdict.Warn : Verdict.Fail, "Pipe limits",
                $"In an orderly stop{(drawn.Breach is null ? " at the ends of the tolerances" : "")}, {drawn.Breach ?? breach}.",
                "Fit a larger vessel, with more of it water.");
        }
        else if (drawn.WithoutSupply is { } parted)
        {
            work.Check(Verdict.Warn, "Pipe limits", $"With the supply lost too, the vessel ran empty and {parted}.",
                "Fit an air valve at the top of the zone, or a vessel with more of it water.");
        }

        double neededM = site.Station!.Holds!.FallM + 1.15 * worstDipM + SettledWithinM;
        envelope = neededM > envelope.BelowM
            ? ZoneRules.SetEnvelope(work, neededM + envelope.BelowM - ZoneRules.DipM) : envelope;
        return envelope with { KeepsPipeLimits = results.All(result => result.Breach is null) };
    }

    private Result Run()
    {
        double capacityM3PerS = new BoosterDuty(_zone.System, _zone.Station).CapacityM3PerS(_zone.Station.DutyPumps);
        double most = Math.Min(2, ShareOfCapacity * capacityM3PerS / _zone.MeanM3PerS);
        double Off()
        {
            Pass(SettlingS);
            (_lowestM, _highestM) = (0, 0);
            Pass(WatchedS);
            return Math.Max(-_lowestM, _highestM);
        }

        double offM = Off();
        Demand.RampTo(0, ZoneRules.RampS);
        Pass(ZoneRules.RampS + SettlingS);
        bool sleeps = _station.Plant.Pumps.All(pump => !pump.Energised);
        _lowestM = 0;
        Demand.RampTo(most, ZoneRules.RampS);
        Pass(ZoneRules.RampS + WatchedS);
        double dipM = -_lowestM;
        offM = Math.Max(offM, Off());
        Reason fault = _fault;
        _station.Controller.Command(CommandKind.Stop, -1, 0);
        Pass(WatchedS + Math.Min(SettlingS, 3 * _zone.VesselGivesM3(double.MinValue) / _zone.PeakM3PerS));
        string? breach = PipeLimits.Breach(_station.Plant, pumped: true);
        if (_station.Plant.Site.Tank is { Supply: not null } supply)
        {
            for (int left = (int)WatchedS; left >= 0; left--)
            {
                _station.Plant.HeldLevelM = supply.LevelM * left / WatchedS;
                Pass(2);
            }

            Pass(WatchedS);
        }

        string? withoutSupply = PipeLimits.Breach(_station.Plant, pumped: true);
        return new Result(offM, dipM, most * _zone.MeanM3PerS, sleeps, fault, breach, withoutSupply);
    }

    private void Pass(double seconds)
    {
        Plant plant = _station.Plant;
        for (double endS = plant.TimeS + seconds; plant.TimeS < endS;)
        {
            _cancellation.ThrowIfCancellationRequested();
            _station.Run(0.5);
            double offM = plant.HeadM - Demand.SetHeadM;
            (_lowestM, _highestM) = (Math.Min(_lowestM, offM), Math.Max(_highestM, offM));
        }

        _fault = _fault == Reason.None ? _station.Controller.Describe()!.FirstCause : _fault;
    }

    private sealed record Result(
        double OffM, double DipM, double RampM3PerS, bool Sleeps, Reason Fault, string? Breach, string? WithoutSupply);
}
