using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Says what sized protection holds in hand, and what an engineer would add to it. Each phrase is a sentence.</summary>
public static class SizingAdvice
{
    /// <summary>For a stroke that <see cref="SurgeSizing.Stroke"/> found.</summary>
    public static IReadOnlyList<Phrase> Of(StrokeDesign design) => design.StrokeS is null ? [] :
    [
        Margins(design.Result),
        Phrase.Of(
            "It is also safe 10 % and 30 % slower, but no quicker. Order a slower actuator, and compare the real valve's loss near its seat with the model's.",
            "Elle reste sûre 10 % et 30 % plus lente, mais pas plus rapide. Commander un actionneur plus lent, et comparer la perte réelle "
                + "de la vanne près du siège à celle du modèle."),
    ];

    /// <summary>For a vessel that <see cref="SurgeSizing.Vessel"/> found with these arguments. It may size a second one, for comparison.</summary>
    public static IReadOnlyList<Phrase> Of(VesselDesign design, WaterSystem system, string stationName, SizingOptions options)
    {
        if (!design.Feasible)
        {
            return [];
        }

        var site = VesselSite.Of(system, stationName);
        Phrase?[] advice =
        [
            Setting(site),
            Margins(design.Result),
            Robustness(design, options),
            Suction(design, system, stationName, options),
            design.Vessel is null ? null : OpenValveStart(site.With(design.Vessel), site.Pumps, options),
            design.Vessel is null ? null : Phrase.Of(
                "This is a lower bound. Take the next standard shell or larger, keep its air with a bladder or a compressor, "
                    + "and run the trip again at the tanks' extreme levels.",
                "C’est une borne inférieure. Prendre au moins la cuve normalisée supérieure, maintenir son air par vessie ou compresseur, "
                    + "et refaire le calcul aux niveaux extrêmes des réservoirs."),
        ];
        return [.. advice.OfType<Phrase>()];
    }

    private static Phrase? Setting(VesselSite site)
    {
        string pumps = string.Join(", ", site.Pumps);
        return site.Junction is null ? null : new(
            $"This is for junction {site.Junction}, when the power fails at {pumps} and any other pump keeps running.",
            $"Ceci vaut pour le nœud {site.Junction}, quand le courant manque à {pumps} et que toute autre pompe reste en marche.");
    }

    private static Phrase Margins(SurgeResult result)
    {
        Phrase? Least(SurgeLimit limit, Func<SurgeCheck, double> clearance, Func<double, Phrase> say) =>
            result.Checks.Where(check => check.Limit == limit).Min(check => (double?)clearance(check)) is { } least ? say(least) : null;

        Phrase?[] margins =
        [
            Least(SurgeLimit.AllowablePressure, check => check.Bound - check.Value,
                m => new($"{m:0.0} m below the allowable pressure", $"{m:0.0} m sous la pression admissible")),
            Least(SurgeLimit.MinimumPressure, check => check.Value - check.Bound,
                m => new($"{m:0.0} m above the least allowed", $"{m:0.0} m au-dessus du minimum admis")),
            Least(SurgeLimit.VapourPressure, check => check.Value - check.Bound,
                m => new($"{m:0.0} m above vapour pressure", $"{m:0.0} m au-dessus de la tension de vapeur")),
            Least(SurgeLimit.Emptying, check => 100 * (1 - check.Value / check.Bound),
                left => new($"{left:0} % of the shell still water", $"{left:0} % de la cuve encore en eau")),
        ];
        Phrase list = margins.OfType<Phrase>().Aggregate((all, next) => new($"{all}, {next}", $"{all}, {next}"));
        return new($"In hand at the worst moment: {list}.", $"Marges au pire moment : {list}.");
    }

    private static Phrase Robustness(VesselDesign design, SizingOptions options)
    {
        double percent = 100 * options.DataError;
        if (percent == 0)
        {
            return Phrase.Of("It allows for no error in the data.", "Aucune erreur sur les données n’est prévue.");
        }

        return design.DataError > 0
            ? new(
                $"The limits still hold if flow, friction, inertia, wave speed and the vessel's air and nozzle losses are all {percent:0.#} % out.",
                $"Les limites tiennent encore si débit, frottement, inertie, célérité, air et pertes de la tuyère sont tous faux de {percent:0.#} %.")
            : new(
                $"It holds only if the data are exact: with errors of {percent:0.#} % no vessel is enough. Strengthen the pipe, or protect its worst place.",
                $"Il faut des données exactes : avec {percent:0.#} % d’erreur, aucun réservoir ne suffit. Renforcer la conduite, ou protéger son pire point.");
    }

    private static Phrase? Suction(VesselDesign design, WaterSystem system, string stationName, SizingOptions options)
    {
        double lowestM = design.Result.Mains.Where(main => main.MinGaugeM is null).Select(main => main.PressureMinM).DefaultIfEmpty().Min();
        if (lowestM >= 0)
        {
            return null;
        }

        NetworkEquipment network = system.NetworkEquipment;
        WaterSystem strict = system with
        {
            Mains = [.. system.Mains.Select(main => main with { MinPressureM = main.MinPressureM ?? 0 })],
            NetworkEquipment = network with { AllPipes = network.AllPipes with { MinPressureM = network.AllPipes.MinPressureM ?? 0 } },
        };
        Phrase takes = SurgeSizing.Vessel(strict, stationName, options).Vessel is { } vessel
            ? new($"takes {vessel.VolumeM3:0.####} m³", $"demande {vessel.VolumeM3:0.####} m³")
            : Phrase.Of("takes more than a vessel at the station", "demande plus qu’un réservoir d’air à la station");
        return new(
            $"The pressure falls to {lowestM:0.0} m, and joints would draw in ground water. A drinking-water main needs min_pressure: 0 m, which {takes}.",
            $"La pression tombe à {lowestM:0.0} m, et les joints aspireraient l’eau du sol. Pour l’eau potable, il faut min_pressure: 0 m, ce qui {takes}.");
    }

    // Little air gives a starting pump little to cushion it.
    private static Phrase? OpenValveStart(WaterSystem fitted, IReadOnlyList<string> pumps, SizingOptions options)
    {
        SurgeResult start;
        try
        {
            start = SurgeStudy.Run(fitted, SurgeEvent.Start, options.Run with { At = pumps, Progress = null, RefineIfParted = false });
        }
        catch (DesignException error)
        {
            // A network that only these pumps supply has no state of rest.
            return new($"A start could not be tried with it: {error.Message}.", $"Le démarrage n’a pas pu être essayé : {error.Message}.");
        }

        return start.Checks.FirstOrDefault(check => !check.Passed) is not { } failed ? null : new(
            $"A start against open valves fails with it: in {start.Title(failed.Subject)}, {failed.Wording}. Start against shut valves, or take a larger one.",
            $"Un démarrage vanne ouverte échoue : dans {start.Title(failed.Subject)}, {failed.Wording}. Démarrer vanne fermée, ou prendre plus grand.");
    }
}
