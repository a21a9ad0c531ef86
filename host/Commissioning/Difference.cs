using PumpController.Bench;

namespace PumpController.Server.Commissioning;

/// <summary>Shows a changed setting.</summary>
internal static class Difference
{
    private const int Shown = 4;

    /// <summary>Its name, and its value before and after. Of a table, only the first entries that differ.</summary>
    public static string[] Cells(SettingChange change)
    {
        int first = change.Before?.Zip(change.After).TakeWhile(pair => pair.First == pair.Second).Count() ?? 0;
        string Values(IReadOnlyList<int>? values) =>
            values is null ? "–" : values.Count <= Shown ? string.Join(", ", values)
            : (first > 0 ? "… " : "") + string.Join(", ", values.Skip(first).Take(Shown)) + (first + Shown < values.Count ? " …" : "");
        return [change.Name, Values(change.Before), Values(change.After)];
    }
}
