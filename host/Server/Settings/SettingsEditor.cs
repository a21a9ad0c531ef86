using PumpController.Bench;
using PumpController.Protocol;
using PumpController.Server.Api;

namespace PumpController.Server.Settings;

/// <summary>Puts an engineer's own values in place of derived ones, by the settings' names.</summary>
internal sealed class SettingsEditor(Dictionary<string, int[]> changes) : ISettingVisitor
{
    private static readonly Dictionary<string, bool> IsTable = StationPlan.List(new StationSettings()).ToDictionary(line => line.Name, line => line.IsTable);

    /// <summary>Refuses a name that is no setting, and the wrong number of values. Their ranges are the bench's business.</summary>
    public static void Check(Dictionary<string, int[]>? changes)
    {
        foreach ((string name, int[]? values) in changes ?? [])
        {
            if (!IsTable.TryGetValue(name, out bool table) || values is null || (table ? values.Length > Limits.MaxTableLength : values.Length != 1))
            {
                throw Refusal.BadRequest(
                    $"'{name}' is not a setting, or has the wrong number of values.", $"« {name} » n’est pas un réglage, ou n’a pas le bon nombre de valeurs.");
            }
        }
    }

    public static StationSettings Apply(byte[] encoded, Dictionary<string, int[]>? changes)
    {
        StationSettings settings = SettingsCodec.Decode(encoded)!;
        settings.Visit(new SettingsEditor(changes ?? []));
        return settings;
    }

    public int Value(int id, string name, int value, int min, int max) => changes.GetValueOrDefault(name)?[0] ?? value;

    public int[] Table(int id, string name, int[] values, int min, int max) => changes.GetValueOrDefault(name) ?? values;
}
