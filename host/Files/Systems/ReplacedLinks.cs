using PumpController.Design.Networks;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Takes out of an imported network the links that the file's own stations stand in for.</summary>
internal static class ReplacedLinks
{
    public static WaterSystem Read(IReadOnlyList<(string Name, Section Section)> stations, WaterSystem system)
    {
        HashSet<string> replaced = [];
        foreach ((_, Section section) in stations)
        {
            IReadOnlyList<string> names = section.Texts("replaces",
                "The pumps and pipes of the EPANET network that it and its main stand in for. Their controls go too.") ?? [];
            if (system.ImportedNetwork is { } network)
            {
                string[] ids = [.. network.Links.Select(link => link.Id)];
                replaced.UnionWith(names.Select(name => section.Resolve("replaces", name, ids, "the network's links")).OfType<string>());
            }
            else if (names.Count > 0)
            {
                section.Error("replaces", "there is no network whose links it could replace",
                    "add 'network: FILE.inp', or remove the key");
            }
        }

        return replaced.Count == 0
            ? system
            : system with { ModelledNetwork = system.ImportedNetwork, ImportedNetwork = Without(replaced, system) };
    }

    private static Network Without(HashSet<string> replaced, WaterSystem system)
    {
        Network network = system.ImportedNetwork!;
        NetworkLink[] links = [.. network.Links.Where(link => !replaced.Contains(link.Id))];
        HashSet<string> bare = [.. network.Links.Where(link => replaced.Contains(link.Id)).SelectMany(Ends)];
        bare.ExceptWith(links.SelectMany(Ends));
        bare.ExceptWith(system.Tanks.Where(tank => tank.Supply is null).Select(tank => tank.Name));
        bare.ExceptWith(system.Junctions.Select(junction => junction.Name));

        bool Stays(LinkAction action) => !replaced.Contains(action.Link);
        bool Holds(Premise premise) =>
            premise.Element is not { } id || !(premise.IsAboutLink ? replaced : bare).Contains(id);
        return network with
        {
            Links = links,
            Nodes = [.. network.Nodes.Where(node => !bare.Contains(node.Id))],
            Controls =
                [.. network.Controls.Where(control => Stays(control.Action) && !bare.Contains(control.Node ?? ""))],
            Rules =
            [
                .. network.Rules.Where(rule => rule.Premises.All(Holds))
                    .Select(rule => rule with { Then = [.. rule.Then.Where(Stays)], Else = [.. rule.Else.Where(Stays)] })
                    .Where(rule => rule.Then.Count > 0),
            ],
            Quality = bare.Contains(network.Quality.TraceNode ?? "") ? new QualityOptions() : network.Quality,
        };
    }

    private static string[] Ends(NetworkLink link) => [link.From, link.To];
}
