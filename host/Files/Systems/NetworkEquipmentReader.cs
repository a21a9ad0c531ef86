using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads what a transient needs to know about an imported network.</summary>
internal static class NetworkEquipmentReader
{
    public static WaterSystem Read(Section root, WaterSystem system)
    {
        if (root.Child("network_surge", "What a transient needs to know about the EPANET network, by the ids in it.") is not { } section)
        {
            return system;
        }

        Network? network = system.ImportedNetwork;
        if (!root.Has("network"))
        {
            section.Error("", "there is no network for this to describe", "add 'network: FILE.inp', or put these keys on the mains and stations");
        }

        Dictionary<string, T> ByLink<TLink, T>(string key, string meaning, Func<Section, T> read)
            where TLink : NetworkLink
        {
            IEnumerable<string>? ids = network?.Links.OfType<TLink>().Select(link => link.Id);
            Dictionary<string, T> byId = [];
            foreach ((string name, Section item) in section.Named(key, meaning))
            {
                byId.TryAdd(Resolve(item, "", name, ids, key), read(item));
            }

            return byId;
        }

        return system with
        {
            NetworkEquipment = new NetworkEquipment
            {
                AllPipes = ReadRating(section),
                Pipes = ByLink<PipeLink, PipeRating>("pipes", "Pipes that differ from the rest.", ReadRating),
                Pumps = ByLink<PumpLink, PumpSet>("pumps", "What the pumps run down with.", StationReader.ReadRotor),
                Valves = ByLink<ValveLink, (ValveKind, double)>(
                    "valves", "How valves close. Default: as butterfly valves, in 30 s.", EquipmentReader.ReadClosing),
                Devices = SurgeDeviceReader.Read(section, device => Locate(device, network)),
            },
        };
    }

    private static PipeRating ReadRating(Section section) => MainReader.ReadRating(section, "Default: that of the whole network, or 1000 m/s.");

    private static (string Junction, double LevelM) Locate(Section device, Network? network)
    {
        JunctionNode[]? junctions = network?.Nodes.OfType<JunctionNode>().ToArray();
        string id = Resolve(device, "at", device.Text("at", "The junction that it stands on.", required: true), junctions?.Select(junction => junction.Id),
            "junctions");
        return (id, junctions?.FirstOrDefault(junction => junction.Id == id)?.ElevationM ?? Bounds.Level.Min);
    }

    // Without a network, which is an error of its own, there is nothing to look a name up in.
    private static string Resolve(Section section, string key, string? name, IEnumerable<string>? ids, string kind) =>
        (ids is null ? null : section.Resolve(key, name, ids, $"the network's {kind}")) ?? name ?? "";
}
