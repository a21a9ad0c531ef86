using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Checks that each of a station's unlike pumps can deliver, alone and at full duty.</summary>
internal static class UnlikeChecks
{
    public static IEnumerable<Check> Of(Station station, PumpSets sets)
    {
        foreach (RunningSet alone in sets.All.Where(set => set.Pumps.Count == 1))
        {
            LikePumps group = station.GroupOf(alone.Pumps[0]);

            // A jockey is not meant to carry the flow at which these sets are tried.
            if (alone.Obstacle != SetObstacle.None && !group.IsJockey)
            {
                yield return new(Verdict.Fail, "pump_sets", station.Name,
                    new($"Even alone, {Why(alone)}.", $"Même seule, {Why(alone)}."),
                    Phrase.Of("Choose a pump of more head.", "Choisir une pompe de plus grande hauteur."));
            }
            else if (!group.IsJockey && alone.FlowM3PerS > 1.05 * sets.Stages[^1].FlowM3PerS)
            {
                (double flowL, double dutyL) = (1000 * alone.FlowM3PerS, 1000 * sets.Stages[^1].FlowM3PerS);
                yield return new(Verdict.Fail, "pump_sets", station.Name,
                    new($"The standby {alone.Name} passes {flowL:0.#} l/s, and the main is studied for {dutyL:0.#} l/s.",
                        $"Le secours {alone.Name} débite {flowL:0.#} l/s, et la conduite est étudiée pour {dutyL:0.#} l/s."),
                    Phrase.Of("Make it a duty pump.", "En faire une pompe de service."));
            }
        }

        if (sets.Like(station.DutyPumps) is { Obstacle: not SetObstacle.None, Pumps.Count: > 1 } duty)
        {
            string most = sets.Stages[^1].Name;
            yield return new(Verdict.Warn, "pump_sets", station.Name,
                new($"{duty.Name} never run together: at the most lift, {Why(duty)}. Full duty is {most}.",
                    $"{duty.Name} ne tournent jamais ensemble : à la plus forte hauteur, {Why(duty)}. Le plein régime est {most}."),
                Phrase.Of(
                    "If their joint flow is needed, choose pumps of nearer heads, or enlarge the main.",
                    "Si leur débit commun est nécessaire, choisir des pompes de hauteurs voisines, ou agrandir la conduite."));
        }
    }

    /// <summary>A set's obstacle in words, or that it has none.</summary>
    public static Phrase Why(RunningSet set)
    {
        string pump = Station.NameOf([set.HeldPump ?? 0]);
        return set.Obstacle switch
        {
            SetObstacle.CheckValve =>
                new($"{pump} cannot open its check valve", $"{pump} ne peut pas ouvrir son clapet"),
            SetObstacle.MinimumFlow =>
                new($"{pump} stays too near its minimum flow", $"{pump} reste trop près de son débit minimal"),
            SetObstacle.BeyondDuty => Phrase.Of("more than full duty", "plus que le plein régime"),
            _ => Phrase.Of("may run", "permis"),
        };
    }
}
