using PumpController.Bench;
using PumpController.Protocol;
using PumpController.Server.Api;

namespace PumpController.Server.Settings;

/// <summary>
/// Changes start from the settings in force. With none, the settings are derived from the system file.
/// </summary>
/// <param name="FromVersion">An earlier version to go back to.</param>
/// <param name="Changes">New values, by the setting's name and in the station's units. A single value is a list of
/// one.</param>
/// <param name="FromFile">Derive the settings again, though there are changes too. Engineers' earlier changes are
/// kept.</param>
/// <param name="Forget">When deriving, the earlier changes that are to give way to the derived values.</param>
/// <param name="ForgetAsBuilt">Go by the system file as it stands, and no longer by what commissioning
/// measured.</param>
internal sealed record Proposal(
    string? Note = null, int? FromVersion = null, Dictionary<string, int[]>? Changes = null, bool FromFile = false,
    string[]? Forget = null, bool ForgetAsBuilt = false)
{
    private static readonly Dictionary<string, bool> IsTable =
        StationPlan.List(new StationSettings()).ToDictionary(line => line.Name, line => line.IsTable);

    /// <summary>Refuses a name that is no setting, and the wrong number of values.</summary>
    public void CheckNames()
    {
        foreach ((string name, int[]? values) in Changes ?? [])
        {
            if (!IsTable.TryGetValue(name, out bool table) || values is null
                || (table ? values.Length > Limits.MaxTableLength : values.Length != 1))
            {
                throw Refusal.BadRequest($"'{name}' is not a setting, or has the wrong number of values.",
                    $"« {name} » n’est pas un réglage, ou n’a pas le bon nombre de valeurs.");
            }
        }
    }
}
