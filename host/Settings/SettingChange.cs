using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>One setting that would change. Before is null if the settings in force are not known here.</summary>
internal sealed record SettingChange(string Name, IReadOnlyList<int>? Before, IReadOnlyList<int> After, string Reason)
{
    /// <summary>What differs between two encoded sets of settings.</summary>
    public static List<SettingChange> Between(byte[]? before, byte[]? after, IReadOnlyDictionary<string, string> reasons)
    {
        Dictionary<string, IReadOnlyList<int>> old = Lines(before).ToDictionary(line => line.Name, line => line.Values);
        return
        [
            .. from line in Lines(after)
               let was = old.GetValueOrDefault(line.Name)
               where was is null || !was.SequenceEqual(line.Values)
               select new SettingChange(line.Name, was, line.Values, reasons.GetValueOrDefault(line.Name, "")),
        ];
    }

    private static IReadOnlyList<SettingLine> Lines(byte[]? encoded) =>
        encoded is not null && SettingsCodec.Decode(encoded) is { } settings ? StationPlan.List(settings) : [];
}
