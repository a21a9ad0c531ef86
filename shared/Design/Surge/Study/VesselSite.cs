using PumpController.Design.Networks;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Where a vessel is to be sized: at a station, or at a junction of an imported network.</summary>
internal sealed class VesselSite
{
    // A network's pipes beside a pump are often placeholders, so the bore is taken to be the one that carries the flow this fast.
    private const double UsualVelocityMPerS = 1.2;

    /// <summary>The system with a vessel here in place of any that it had, or with none.</summary>
    public required Func<AirVessel?, WaterSystem> With { get; init; }

    /// <summary>What a result calls the vessel.</summary>
    public required string VesselName { get; init; }

    /// <summary>The vessel that is there now, if any.</summary>
    public required AirVessel? Fitted { get; init; }

    public required double UsualSurfaceM { get; init; }

    /// <summary>The bore of the main, of which nozzles are shares.</summary>
    public required double BoreM { get; init; }

    /// <summary>What the pipes beyond it hold.</summary>
    public required double WaterM3 { get; init; }

    /// <summary>The pumps that feed it, as an event names them.</summary>
    public required IReadOnlyList<string> Pumps { get; init; }

    /// <summary>Where it stands in a network. Only its own pumps trip there, since others may be far away and have protection of their own.</summary>
    public string? Junction { get; init; }

    /// <param name="name">A station, or a network's junction, or a network's pump for the junction that it delivers to.</param>
    public static VesselSite Of(WaterSystem system, string name) => system.ImportedNetwork is null || system.Stations.Any(station => station.Name == name)
        ? AtStation(system, system.Station(name))
        : InNetwork(system, name);

    private static VesselSite AtStation(WaterSystem whole, Station station)
    {
        WaterSystem system = SurgeSizing.Reached(whole, whole.MainFrom(station));
        return new VesselSite
        {
            With = vessel => system.With(station with { AirVessel = vessel }),
            VesselName = station.Name,
            Fitted = station.AirVessel,
            UsualSurfaceM = system.UsualVesselSurfaceM(station),
            BoreM = system.MainFrom(station).BoreM,
            WaterM3 = system.Mains.Sum(main => main.AreaM2 * main.LengthM),
            Pumps = [station.Name],
        };
    }

    private static VesselSite InNetwork(WaterSystem system, string name)
    {
        NetworkResult steady = NetworkStudy.Steady(SystemNetwork.Of(system), "the network");
        (Network network, NetworkState state) = (steady.Network, steady.States[0]);
        double FlowOf(NetworkLink link) => state.Status[steady.LinkIndex(link.Id)] == LinkStatus.Closed ? 0 : state.FlowM3PerS[steady.LinkIndex(link.Id)];
        PumpLink? named = network.Links.OfType<PumpLink>().FirstOrDefault(pump => pump.Id == name);
        Require.That(named is null || FlowOf(named) > 0, $"pump '{name}' delivers nothing at time zero, where a transient starts: switch it on in the file");
        string id = named?.To ?? name;
        NetworkNode node = network.Nodes.FirstOrDefault(candidate => candidate.Id == id)
            ?? throw new DesignException($"there is no station, pump or junction '{name}'");
        Require.That(node is JunctionNode, $"a vessel needs a junction to stand on, and '{id}' is a tank or a reservoir");

        HashSet<string> zone = Zone(steady, id);
        bool IsInZone(string other) => zone.Contains(other) && network.Nodes[steady.NodeIndex(other)] is JunctionNode;
        PumpLink[] pumps = [.. network.Links.OfType<PumpLink>().Where(pump => IsInZone(pump.To) && FlowOf(pump) > 0)];
        Require.That(pumps.Length > 0, $"no pump delivers to '{id}' at time zero, where a transient starts: switch one on in the file");
        Require.That(network.Nodes.Any(other => other is not JunctionNode && zone.Contains(other.Id)),
            $"no tank or reservoir lies beyond '{id}', so the demands drain any vessel in the end: fit one, and run a trip for as long as it must last");

        NetworkEquipment equipment = system.NetworkEquipment;
        var isHere = equipment.Devices.ToLookup(device => device.Junction == id && device.Device is LineVessel);
        return new VesselSite
        {
            With = vessel => system with
            {
                NetworkEquipment = equipment with { Devices = vessel is null ? [.. isHere[false]] : [(id, new LineVessel(0, vessel)), .. isHere[false]] },
            },
            VesselName = FittedDevice.NameOf(id, FittedDevice.VesselKind),
            Fitted = isHere[true].Select(device => ((LineVessel)device.Device).Vessel).FirstOrDefault(),
            UsualSurfaceM = node.ElevationM + 1,
            BoreM = Math.Sqrt(pumps.Sum(FlowOf) / UsualVelocityMPerS / Physics.CircleAreaM2(1)),
            WaterM3 = network.Links.OfType<PipeLink>().Where(pipe => IsInZone(pipe.From) || IsInZone(pipe.To))
                .Sum(pipe => Physics.CircleAreaM2(pipe.BoreM) * pipe.LengthM),
            Pumps = [.. pumps.Select(pump => pump.Id)],
            Junction = id,
        };
    }

    /// <summary>The nodes that open pipes and valves join to a junction, without passing a pump, a tank or a reservoir.</summary>
    private static HashSet<string> Zone(NetworkResult steady, string junction)
    {
        Network network = steady.Network;
        ILookup<string, string> neighbours = network.Links
            .Where((link, i) => link is not PumpLink && steady.States[0].Status[i] != LinkStatus.Closed)
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .Where(ends => network.Nodes[steady.NodeIndex(ends.From)] is JunctionNode)
            .ToLookup(ends => ends.From, ends => ends.To);
        (HashSet<string> zone, Stack<string> waiting) = ([junction], new([junction]));
        while (waiting.TryPop(out string? node))
        {
            neighbours[node].Where(zone.Add).ToList().ForEach(waiting.Push);
        }

        return zone;
    }
}
