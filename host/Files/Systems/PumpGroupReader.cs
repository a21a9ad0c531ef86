using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads a station's pumps: one group of like pumps, or a list of groups.</summary>
internal static class PumpGroupReader
{
    // Every set of them is solved, and there are up to two to this power.
    private const int MostUnlikePumps = 10;

    /// <summary>A group's valve and riser are null where it leaves them to the station.</summary>
    public static LikePumps[] Read(Section station, bool inBorehole, List<InputError> unsized)
    {
        (IReadOnlyList<Section> sections, bool isList) = station.OneOrMore(
            "pumps", "Its pumps, all of one model, or a list of such groups. They are numbered P1, P2... in order.");
        LikePumps[] groups = [.. sections.Select(section => ReadGroup(section, isList, inBorehole, unsized))];
        if (groups.All(group => group.Duty == 0))
        {
            station.Error("pumps", "no pump carries the duty", "give a group that is no jockey a duty of 1 or more");
        }
        else if (groups.Length > 1 && groups.Sum(group => group.Pumps.Count) > MostUnlikePumps)
        {
            station.Error("pumps", $"a list holds at most {MostUnlikePumps} pumps", "make two stations of them");
        }

        return groups;
    }

    private static LikePumps ReadGroup(Section section, bool isListed, bool inBorehole, List<InputError> unsized)
    {
        PumpSet pumps = StationReader.ReadPumps(section, isListed, inBorehole, unsized) with
        {
            Role = section.Choice<PumpRole>("role", "A jockey runs alone, at times of little demand. Default duty.")
                ?? PumpRole.Duty,
        };
        Valve? valve = EquipmentReader.ReadValve(section.Child("valve", "Their own valve, in place of the station's."));
        Section? riser = section.Child("riser", "Their own riser, in place of the station's.");
        if (isListed && section.Lacks("curve"))
        {
            section.Error("curve", "a group in a list has no curve", "add curve; the design chooses like pumps only");
        }

        if (pumps.Count == 0)
        {
            section.Error("duty", "this group has no pump", "add standby: 1, or give it a duty");
        }

        return new LikePumps(pumps, valve, riser is null ? null : StationReader.ReadPipework(riser));
    }
}
