using PumpController.Bench.Wording;
using PumpController.Reports;

namespace PumpController.Server.Commissioning;

/// <summary>One line of measured against designed, in the unit that people read it in.</summary>
internal sealed record EstimateLine(Phrase Name, string Unit, int Decimals, Estimate Estimate)
{
    public static IReadOnlyList<EstimateLine> Of(AsBuilt found)
    {
        static EstimateLine? Line(string english, string french, Estimate? estimate, string unit, int decimals, double scale = 1) => estimate is null ? null
            : new EstimateLine(new(english, french), unit, decimals,
                new Estimate(estimate.Value * scale, estimate.Uncertainty * scale, estimate.Designed * scale));
        static string Of(BuiltPumps pumps) => pumps.Name == "" ? "" : $", {pumps.Name}";
        EstimateLine?[] lines =
        [
            Line("Wave speed", "Célérité", found.WaveSpeedMPerS, "m/s", 0),
            Line("Bore of the main", "Diamètre intérieur de la conduite", found.BoreM, "mm", 1, 1000),
            Line("Flow at full duty", "Débit à plein régime", found.DutyFlowM3PerS, "l/s", 1, 1000),
            Line("Head loss at full duty", "Perte de charge à plein régime", found.HeadLossM, "m", 2),
            .. found.Groups.Select(pumps => Line($"Shut-off head{Of(pumps)}", $"Hauteur à débit nul{Of(pumps)}", pumps.ShutoffHeadM, "m", 1)),
            Line("Air at full duty", "Air à plein régime", found.AirM3, "m³", 3),
            .. found.Groups.Select(pumps =>
                Line($"Valve stroke{Of(pumps)}", $"Temps de manœuvre des vannes{Of(pumps)}", pumps.ValveStrokeS, "s",
                    1)),
            .. found.Groups.Select(pumps =>
                Line($"Valve K at 30 % open{Of(pumps)}", $"K des vannes ouvertes à 30 %{Of(pumps)}", pumps.ValveLoss,
                    "", 1)),
        ];
        return [.. lines.OfType<EstimateLine>()];
    }

    public static string[] Headings(Language language) =>
        [language.Pick("Quantity", "Grandeur"), language.Pick("Designed", "Étude"), language.Pick("As built", "Réel"),
            language.Pick("± (95 %)", "± (95 %)"), language.Pick("Difference", "Écart")];

    public string[] Cells(Language language) =>
    [
        Name.Text(language) + (Unit == "" ? "" : $" ({Unit})"),
        language.Number(Estimate.Designed, Decimals),
        language.Number(Estimate.Value, Decimals),
        Estimate.Uncertainty is { } within ? language.Number(Math.Max(within, Math.Pow(10, -Decimals)), Decimals) : language.Pick("not measured", "non mesuré"),
        Estimate.Designed == 0 ? "" : (100 * (Estimate.Value / Estimate.Designed - 1)).ToString("+0.0;-0.0;0.0", language.Numbers) + " %",
    ];
}
