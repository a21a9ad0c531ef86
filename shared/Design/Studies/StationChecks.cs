using PumpController.Design.Pumps;
using PumpController.Design.Storage;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>The checks that a station's design study and its settings share.</summary>
public static class StationChecks
{
    /// <summary>What is wrong with the pumps' curve, or with starting them one after another.</summary>
    public static IReadOnlyList<Check> OfPumps(WaterSystem system, Station station)
    {
        List<Check> checks = [];
        foreach ((int index, _) in station.Groups.Index().Where(item => item.Item.Pumps.Curve.IsEstimated))
        {
            checks.Add(new(Verdict.Warn, "pump_curve", station.TitleOf(index),
                Phrase.Of(
                    "The curve is a parabola through a shut-off head and one duty point, so other flows are estimates.",
                    "La courbe est une parabole passant par la hauteur à débit nul et un seul point ; les autres débits sont estimés."),
                Phrase.Of("Get the whole curve from the maker.", "Demander la courbe complète au constructeur.")));
        }

        if (PumpStart.FirstBlocked(system, station) is { } start)
        {
            checks.Add(new(Verdict.Fail, "pump_start", station.Name, Describe(start, station.GroupOf(start.Pump).Pumps.Curve), Phrase.Of(
                "Choose pumps whose head rises all the way to shut-off, or lower the system's head.",
                "Choisir des pompes dont la hauteur croît jusqu’au débit nul, ou réduire la hauteur du réseau.")));
        }

        return station is { HasUnlikePumps: true, Holds: null }
            ? [.. checks, .. UnlikeChecks.Of(station, PumpSets.Of(system, station))]
            : checks;
    }

    /// <summary>
    /// What is wrong if, with the pumps at rest, the tanks cannot feed a draw-off. No transient can start from there.
    /// </summary>
    public static Check? OfRest(WaterSystem system)
    {
        if (system.Stations.Any(station => station.Holds is not null)
            || !system.Junctions.Any(junction => junction.DemandM3PerS > 0))
        {
            return null;
        }

        SteadyState rest = SteadyState.Solve(system, _ => 0);
        Junction? starved = system.Junctions.FirstOrDefault(junction => junction.DemandM3PerS > 0
            && rest.HeadM(junction.Name) - junction.LevelM < system.Water.VapourGaugeHeadM(junction.LevelM));
        return starved is null ? null : new(Verdict.Fail, "rest", starved.Name,
            new(
                $"With the pumps at rest, no tank can feed the {1000 * starved.DemandM3PerS:0.#} l/s drawn at {starved.Name}, and the main empties.",
                $"Pompes à l’arrêt, aucun réservoir ne fournit les {1000 * starved.DemandM3PerS:0.#} l/s prélevés à {starved.Name}, et la conduite se vide."),
            Phrase.Of(
                "Enlarge the main to the tank, or remove the tank and hold the pressure of a closed zone.",
                "Agrandir la conduite vers le réservoir, ou supprimer celui-ci et réguler la pression d’une zone fermée."));
    }

    /// <summary>The checks of a power cut at full duty, passed or not.</summary>
    public static IReadOnlyList<Check> OfPowerCut(WaterSystem system, CancellationToken cancellation = default)
    {
        var options = new SurgeOptions { Cancellation = cancellation, SkipsRefiningIfFailed = true };
        Phrase remedy = Phrase.Of(
            "No setting can help. Fit or enlarge an air vessel or a flywheel; 'pumpctl surge' sizes them.",
            "Aucun réglage n’y remédie. Installer ou agrandir un réservoir d’air ou un volant ; « pumpctl surge » les dimensionne.");
        SurgeResult trip = SurgeStudy.Run(system, SurgeEvent.Trip, options);
        return [.. SurgeVerdict.Of(trip, system.Water, SurgeVerdict.TripRule, SurgeVerdict.AfterPowerCut, Verdict.Fail, remedy)];
    }

    /// <summary>A warning if the water between a pump's start and stop levels is too little for its starts per hour.</summary>
    /// <param name="tank">The tank whose level starts and stops the pumps.</param>
    /// <param name="stageFlowsM3PerS">The station's flow with one pump running, two, and so on.</param>
    public static IReadOnlyList<Check> OfSetPoints(
        Station station, Tank tank, IReadOnlyList<double> stageFlowsM3PerS, IReadOnlyList<double> startsM, IReadOnlyList<double> stopsM)
    {
        LikePumps[] called = [.. station.Groups.Where(group => group.Duty > 0)];
        (int starts, int inTurn) =
            (called.Min(group => group.Pumps.StartsPerHour), called.Min(group => group.Pumps.Standby) + 1);
        for (int stage = 0; stage < Math.Min(stageFlowsM3PerS.Count, startsM.Count); stage++)
        {
            double addedM3PerS = Math.Max(0, stageFlowsM3PerS[stage] - (stage == 0 ? 0 : stageFlowsM3PerS[stage - 1]));
            double heldM3 = Math.Abs(stopsM[stage] - startsM[stage]) * tank.AreaM2;
            double neededM3 = Reservoir.CyclingM3(addedM3PerS, starts);
            if (Sheet.Supplied(heldM3, neededM3) == Verdict.Pass)
            {
                continue;
            }

            Phrase shared = inTurn == 1 ? Phrase.Of("", "") : new(
                $" ({neededM3 / inTurn:0.0#} m³ while {inTurn} pumps take turns)",
                $" ({neededM3 / inTurn:0.0#} m³ tant que {inTurn} pompes alternent)");
            Phrase finding = new(
                $"{tank.Name} holds {heldM3:0.0} m³ between the start and stop levels, and {starts} starts an hour need {neededM3:0.0} m³{shared}.",
                $"{tank.Name} contient {heldM3:0.0} m³ entre marche et arrêt, et {starts} démarrages par heure demandent {neededM3:0.0} m³{shared}.");
            Phrase remedy = new(
                $"Set the levels {neededM3 / tank.AreaM2:0.00} m apart, or enlarge the tank.",
                $"Écarter les niveaux de {neededM3 / tank.AreaM2:0.00} m, ou agrandir le réservoir.");
            return [new(Verdict.Warn, "set_points", station.Name, finding, remedy)];
        }

        return [];
    }

    private static Phrase Describe(PumpStart start, PumpCurve curve)
    {
        (double shutoffM, double madeM) = (curve.ShutoffHeadM, curve.HeadM(start.EachM3PerS));
        return start.Running == 0
            ? new(
                $"The curve droops, and its {shutoffM:0.0} m at shut-off cannot open the check valve against {start.HeadM:0.0} m at rest.",
                $"La courbe est instable : ses {shutoffM:0.0} m à débit nul n’ouvrent pas le clapet contre {start.HeadM:0.0} m au repos.")
            : new(
                $"With {start.Running} running, a pump makes {madeM:0.0} m, above the next one's {shutoffM:0.0} m at shut-off, so that one cannot open its check valve.",
                $"Avec {start.Running} en marche, une pompe donne {madeM:0.0} m, plus que les {shutoffM:0.0} m à débit nul de la suivante, qui ne peut pas ouvrir son clapet.");
    }
}
