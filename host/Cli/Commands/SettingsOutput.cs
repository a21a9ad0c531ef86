using PumpController.Bench;
using PumpController.Bench.Documents;
using PumpController.Design;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

/// <summary>A station's settings for people: the verdict, what to set on the equipment, and how it will run.</summary>
internal sealed class SettingsOutput(Terminal terminal, StationPlan plan, string fileText)
{
    private const int MostValuesShown = 6;

    private readonly Subject _subject = new(plan, Language.English, fileText);

    /// <param name="all">Whether to list the firmware's own values too.</param>
    public void Print(bool all)
    {
        PrintVerdict();
        terminal.Line();
        terminal.Line("Set on the equipment");
        terminal.Table(["Tag", "Equipment", "Set to"],
            new EquipmentSettings(_subject).All().Select(one => new[] { one.Tag, one.Equipment, Plain(one.Value) }));
        var operation = new Operation(_subject);
        terminal.Line("How it runs");
        foreach (string line in plan.Settings.PumpCount == 0 ? operation.Duty()
            : [.. operation.Duty(), .. operation.Moves(), .. operation.Limits()])
        {
            terminal.Line($"  {Plain(line)}");
        }

        terminal.Line();
        string hash = $"{SettingsCodec.Hash(plan.Encoded):x8}";
        terminal.Line(all ? $"Settings for {plan.Site.Name} (hash {hash})"
            : $"The settings' hash is {hash}. Add --all to list each one with its reason.");
        if (all)
        {
            terminal.Table(["Setting", "Value", "Why"],
                plan.Lines.Select(line => new[] { line.Name, Values(line), line.Reason }));
        }

        terminal.Line();
    }

    // A search of the output should find "2 m" as it is typed.
    private static string Plain(string text) => text.Replace('\u00A0', ' ');

    private static string Values(SettingLine line) => line.Values.Count == 0 ? "none"
        : string.Join(", ", line.Values.Take(MostValuesShown))
            + (line.Values.Count > MostValuesShown ? $" ... ({line.Values.Count})" : "");

    private void PrintVerdict()
    {
        int Count(Verdict verdict) => plan.Checks.Count(check => check.Verdict == verdict);
        terminal.Line($"{plan.Site.Name}: {(plan.Acceptable ? "acceptable" : "NOT ACCEPTABLE")}. "
            + $"Checks failed: {Count(Verdict.Fail)}; warnings: {Count(Verdict.Warn)}; passed: {Count(Verdict.Pass)}.");
        foreach (PlanCheck check in plan.Checks.OrderBy(check =>
            (check.Verdict != Verdict.Fail, check.Verdict != Verdict.Warn)))
        {
            terminal.Line(
                $"{check.Verdict.ToString().ToUpperInvariant()}  {check.Subject}: "
                    + $"{check.Finding} {check.Remedy}".TrimEnd());
        }

        foreach (BlindSpot spot in plan.BlindSpots)
        {
            terminal.Line($"OPEN  Its instruments cannot show {spot.What}. Fit {spot.Remedy}.");
        }
    }
}
