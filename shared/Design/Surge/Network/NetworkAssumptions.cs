using PumpController.Design.Networks;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Tells the user what a network's transient assumed, and of which elements.</summary>
internal static class NetworkAssumptions
{
    private const int MaxNamed = 3;

    public static void Note(Recorder recorder, NetworkPlant plant, NetworkPump[] pumps, Network network)
    {
        void About(IEnumerable<string> ids, FormattableString english, FormattableString french)
        {
            string[] all = [.. ids];
            (string first, int more, var text) = (string.Join(", ", all.Take(MaxNamed)), all.Length - MaxNamed, new Phrase(english, french));
            if (more > 0)
            {
                recorder.Note($"{first} and {more} more: {text}", $"{first} et {more} autres : {text}");
            }
            else if (all.Length > 0)
            {
                recorder.Note($"{first}: {text}", $"{first} : {text}");
            }
        }

        About(
            plant.Pipes.Where(pipe => pipe.Rating.WaveSpeedMPerS is null).Select(pipe => pipe.Link.Id),
            $"the wave speed is assumed to be {NetworkEquipment.AssumedWaveSpeedMPerS} m/s",
            $"la célérité est supposée de {NetworkEquipment.AssumedWaveSpeedMPerS} m/s");
        About(
            plant.Pipes.Where(pipe => pipe.Rating.AllowablePressurePa is null).Select(pipe => pipe.Link.Id),
            $"with no allowable pressure, the highest pressure is not checked",
            $"sans pression admissible, la pression maximale n’est pas vérifiée");
        About(
            pumps.Where(pump => pump.Set.StatedInertiaKgM2 is null && !pump.Unit.IsSpeedImposed).Select(pump => pump.Id),
            $"the inertia is estimated from power and speed",
            $"l’inertie est estimée d’après la puissance et la vitesse");
        About(
            plant.Valves.Where(valve => valve.Regulates).Select(valve => valve.Id),
            $"a control valve keeps its steady opening, and does not regulate during the event",
            $"une vanne de régulation garde son ouverture, et ne régule pas pendant l’événement");
        About(
            network.Controls.Select(control => control.Action).Concat(network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)))
                .Select(action => action.Link).Distinct(),
            $"controls and rules do not act during the event",
            $"les commandes et les règles n’agissent pas pendant l’événement");
    }
}
