using PumpController.Design.Pumps;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>The checks of a closed zone and its booster, which the design study and the settings share.</summary>
public static class ZoneChecks
{
    /// <summary>
    /// Whether the pumps meet the peak, the draw-offs get their pressure, and the vessel keeps the starts.
    /// </summary>
    public static IReadOnlyList<Check> Of(ClosedZone zone)
    {
        var duty = new BoosterDuty(zone.System, zone.Station);
        List<Check> checks = [Capacity(zone, duty), Pressure(zone, duty)];
        checks.AddRange(zone.Station.AirVessel is { VolumeM3: > 0 } ? [Starts(zone), Holding(zone)] : [NoVessel(zone)]);
        checks.AddRange(new[] { Lift(zone, duty), Jockey(zone, duty) }.OfType<Check>());
        return checks;
    }

    /// <summary>
    /// Whether a station's supply has more than the pressure that must be left in it; null without one.
    /// </summary>
    public static Check? OfSupply(WaterSystem system, Station station)
    {
        if (system.Tank(station.SuctionTank) is not { Supply: { } supply } source)
        {
            return null;
        }

        (double usualM, double leastM) = (source.LevelM, supply.MinPressureM);
        return Made(usualM > leastM, "supply_pressure", station,
            new($"{source.Name} stands at {usualM:0.0} m, and the pumps stop if it falls to {leastM:0.0} m.",
                $"{source.Name} est à {usualM:0.0} m, et les pompes s’arrêtent si la pression y tombe à {leastM:0.0} m."),
            Phrase.Of("Draw from a tank instead.", "Aspirer plutôt dans une bâche."));
    }

    private static Check Made(
        bool holds, string rule, Station station, Phrase finding, Phrase remedy, Verdict otherwise = Verdict.Fail) =>
        new(holds ? Verdict.Pass : otherwise, rule, station.Name, finding, holds ? null : remedy);

    private static Check Capacity(ClosedZone zone, BoosterDuty duty)
    {
        (double givenL, double peakL) = (1000 * duty.CapacityM3PerS(zone.Station.DutyPumps), 1000 * zone.PeakM3PerS);
        double liftM = duty.LiftM(zone.PeakM3PerS);
        return Made(givenL >= peakL, "pump_duty", zone.Station,
            new($"The duty pumps hold the set point up to {givenL:0.#} l/s, and the zone's peak is {peakL:0.#} l/s.",
                $"Les pompes de service tiennent la consigne jusqu’à {givenL:0.#} l/s, pour {peakL:0.#} l/s en pointe."),
            new($"Choose pumps that give {peakL:0.#} l/s together at {liftM:0.0} m, or lower the set point.",
                $"Choisir des pompes donnant ensemble {peakL:0.#} l/s à {liftM:0.0} m, ou baisser la consigne."));
    }

    // The head is lowest as the station wakes, or as the jockey does what it can.
    private static Check Pressure(ClosedZone zone, BoosterDuty duty)
    {
        HeldPressure held = zone.Station.Holds!;
        (Junction junction, double spareM, double flowL) = (
            from hour in Enumerable.Range(0, 24).DistinctBy(hour => zone.HourlyM3PerS[hour])
            let flow = zone.HourlyM3PerS[hour]
            let critical = zone.Critical(hour)
            let sleeps = flow < duty.MinFlowM3PerS(duty.Stage(1)[0])
            let headM = Math.Min(duty.Choose(flow).HeadM, held.HeadAt(flow) - (sleeps ? held.WakeM : 0))
            select (critical.Junction, SpareM: headM - critical.HeadM, FlowL: 1000 * flow)).MinBy(hour => hour.SpareM);
        (double neededM, string name) = (zone.MinPressureM(junction), junction.Name);
        return Made(spareM > -0.01, "zone_pressure", zone.Station,
            new($"The pressure at {name} falls to {neededM + spareM:0.0} m at {flowL:0.#} l/s, and it needs {neededM:0.0} m.",
                $"La pression à {name} descend à {neededM + spareM:0.0} m à {flowL:0.#} l/s, pour {neededM:0.0} m requis."),
            Phrase.Of("Raise the set point, or enlarge the mains.", "Relever la consigne, ou agrandir les conduites."));
    }

    private static Check? Lift(ClosedZone zone, BoosterDuty duty)
    {
        Tank source = zone.System.Tank(zone.Station.SuctionTank);
        (double setM, double sourceM) = (zone.Station.Holds!.HeadAt(0), duty.SuctionHeadM(0));
        double leastLiftM = zone.Station.Groups.Max(group => 0.1 * group.Pumps.Curve.ShutoffHeadM);
        return setM - sourceM > leastLiftM ? null : Made(false, "zone_lift", zone.Station,
            new($"{source.Name} stands at {sourceM:0.0} m and the set point at {setM:0.0} m, so even the slowest pump gives too much.",
                $"{source.Name} est à {sourceM:0.0} m et la consigne à {setM:0.0} m : même au ralenti, une pompe donne trop."),
            Phrase.Of("Raise the set point, or choose pumps of less head.",
                "Relever la consigne, ou choisir des pompes de moindre hauteur."));
    }

    private static Check? Jockey(ClosedZone zone, BoosterDuty duty)
    {
        if (duty.Jockey is not { } jockey)
        {
            return null;
        }

        (double givenL, double leastL) =
            (1000 * duty.CapacityM3PerS([jockey]), 1000 * duty.MinFlowM3PerS(duty.Stage(1)[0]));
        double ownLeastL = 1000 * duty.MinFlowM3PerS(jockey);
        Phrase gap = givenL >= leastL ? Phrase.Of("", "") : new(
            $" Between the two the pressure sags, by up to {duty.SagM:0.#} m.",
            $" Entre les deux, la pression baisse, de {duty.SagM:0.#} m au plus.");
        return Made(givenL >= leastL, "jockey", zone.Station,
            new($"The jockey holds the set point up to {givenL:0.0#} l/s, and a duty pump needs {leastL:0.0#} l/s.{gap}",
                $"La pompe d’appoint tient la consigne jusqu’à {givenL:0.0#} l/s ; une pompe de service demande {leastL:0.0#} l/s.{gap}"),
            Phrase.Of("Choose a larger jockey.", "Choisir une pompe d’appoint plus forte."),
            givenL > 1.5 * ownLeastL ? Verdict.Warn : Verdict.Fail);
    }

    // It fails at a demand that the zone's pattern has, and warns of any other.
    private static Check Starts(ClosedZone zone)
    {
        var cycling = new ZoneCycling(zone);
        double inPatternM3PerS = zone.HourlyM3PerS.Distinct().MaxBy(cycling.Load);
        bool fails = cycling.Load(inPatternM3PerS) > 1;
        double worstM3PerS = fails ? inPatternM3PerS : cycling.SmallDemands().MaxBy(cycling.Load);
        (double percent, double flowL, double airM3) =
            (100 * cycling.Load(worstM3PerS), 1000 * worstM3PerS, cycling.AirNeededM3(worstM3PerS));
        Phrase pattern = fails || percent <= 100 ? Phrase.Of("", "") : Phrase.Of(
            " No hour of the zone's pattern needs too many.", " Aucune heure du profil de la zone n’en demande trop.");
        return Made(percent <= 100, "zone_starts", zone.Station,
            new($"With a boost of {cycling.BoostM:0.#} m, a steady {flowL:0.0#} l/s takes {percent:0} % of the starts allowed.{pattern}",
                $"Avec une surpression de {cycling.BoostM:0.#} m, un débit de {flowL:0.0#} l/s prend {percent:0} % des démarrages permis.{pattern}"),
            new($"Fit a jockey for that flow, a vessel with {airM3:0.0#} m³ of air, or motors that may start more often.",
                $"Installer une pompe d’appoint pour ce débit, {airM3:0.0#} m³ d’air, ou des moteurs admettant plus de démarrages."),
            fails ? Verdict.Fail : Verdict.Warn);
    }

    private static Check Holding(ClosedZone zone)
    {
        Phrase holds = zone.DescribeHolding();
        return new(Verdict.Pass, "vessel_holds", zone.Station.Name,
            new($"A power cut drains the zone: {holds}.", $"Une coupure de courant vide la zone : {holds}."), null);
    }

    private static Check NoVessel(ClosedZone zone) => Made(false, "zone_starts", zone.Station,
        Phrase.Of("With no air vessel, the pressure is lost whenever the last pump stops.",
            "Sans réservoir d’air, la pression tombe dès que la dernière pompe s’arrête."),
        Phrase.Of("Fit one. With 'air_vessel: {bladder: yes}', 'pumpctl design' sizes it.",
            "En installer un. Avec « air_vessel: {bladder: yes} », « pumpctl design » le dimensionne."));
}
