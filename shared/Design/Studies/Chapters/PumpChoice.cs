using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Chooses the pumps that have no curve: from the catalogue, or else as a specification to send to makers.</summary>
internal sealed class PumpChoice(Sheet sheet, FlowPlan plan)
{
    private const int MostShown = 12;
    private const int MostInParallel = 5;

    // The points of a specified curve, as shares of its duty flow.
    private static readonly double[] Shares = [0, 0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5];

    /// <summary>The head that a station's pumps must give at a total flow. Other stations of its zone give their own design flows.</summary>
    public static double NeededHeadM(WaterSystem system, FlowPlan plan, Station station, double flowM3PerS)
    {
        WaterSystem part = plan.AtPeak(plan.ZoneOf(system.MainFrom(station)).Cut(system));
        var flows = part.Stations.ToDictionary(other => other.Name, other => other.Name == station.Name ? flowM3PerS : plan.SizingM3PerS(part.MainFrom(other)));
        return Zone.HeaderHeadM(part, station.Name, flows) - Zone.SuctionLevelM(system, station, flowM3PerS)
            + Zone.StationLossM(station, flowM3PerS, system.Water);
    }

    public void Write()
    {
        sheet.Chapter("Choosing the pumps", "Choix des pompes");
        foreach (Station station in sheet.System.Stations.Where(station => station.Pumps.StatedCurve is null))
        {
            Main main = sheet.System.MainFrom(station);
            double flowM3PerS = plan.SizingM3PerS(main) is > 0 and double flow ? flow : throw GravityBores.NoFlow(main);
            double headM = NeededHeadM(sheet.System, plan, station, flowM3PerS);
            Require.That(headM > 0.1, $"station '{station.Name}' needs no pump: the water runs by gravity, so start the main at its tank");
            sheet.Topic(station.Name, $"Station {station.Name}: {flowM3PerS * 1000:0.#} l/s at {headM:0.#} m",
                $"Station {station.Name} : {flowM3PerS * 1000:0.#} l/s à {headM:0.#} m");
            sheet.System = sheet.System.With(station with { Pumps = FromCatalogue(station, flowM3PerS) ?? Specify(station, flowM3PerS, headM) });
        }
    }

    private PumpSet? FromCatalogue(Station station, double flowM3PerS)
    {
        if (sheet.Brief.Pumps.Count == 0)
        {
            return null;
        }

        var system = new Polyline(Sheet.Sample(0, 2 * flowM3PerS, flow => NeededHeadM(sheet.System, plan, station, flow)));

        // A borehole has room for no more pumps than the file gives it, and one that would uncover itself is no choice at all.
        Aquifer? aquifer = sheet.System.Tank(station.SuctionTank).Aquifer;
        int[] counts = aquifer is null ? [.. Enumerable.Range(1, Math.Max(MostInParallel, station.Pumps.Duty))] : [station.Pumps.Duty];
        IReadOnlyList<PumpOption> options = [.. PumpSelection.Fitting(sheet.Brief.Pumps, flow => system.Extended(flow, out _), flowM3PerS, counts)
            .Where(option => aquifer is null || aquifer.SurfaceM(option.Duty.FlowM3PerS) - station.AxisM >= aquifer.MinSubmergenceM)];
        if (options.Count == 0)
        {
            return null;
        }

        // A pump that would cavitate comes last, and the file's own number of pumps first.
        bool Cavitates(PumpOption option) =>
            SuctionCheck.AvailableM(sheet.System, station, option.Duty.FlowM3PerS) < option.NpshRequiredM + station.Pumps.NpshMarginM;
        PumpOption chosen = options.OrderBy(Cavitates).ThenBy(option => option.Count != station.Pumps.Duty)
            .ThenBy(option => option.Duty.FlowM3PerS > 1.2 * flowM3PerS).First();
        PumpOption[] shown = [.. options.Take(MostShown).Union([chosen])];
        sheet.Options("pump_options",
            new($"Catalogue pumps that suit {station.Name}, least energy first", $"Pompes du catalogue convenant à {station.Name}, par énergie croissante"),
            [
                Sheet.Column("model", "Model", "Modèle"), Sheet.Column("count", "Duty pumps", "Pompes en service", None),
                Sheet.Column("flow", "Flow", "Débit", LPerS), Sheet.Column("head", "Head", "HMT", Head),
                Sheet.Column("efficiency", "Efficiency", "Rendement", Percent), Sheet.Column("power", "Power", "Puissance", KW),
                Sheet.Column("npsh_required", "NPSH required", "NPSH requis", Head),
            ],
            shown.Select(option => (object?[])[option.Model!.Name, (double)option.Count, option.Duty.FlowM3PerS, option.Duty.HeadM, option.Efficiency,
                option.PowerW, option.NpshRequiredM]),
            Array.IndexOf(shown, chosen));
        sheet.Note(
            $"The choice takes least energy among those that keep their NPSH margin, where possible with the file's number of duty pumps and at most 20 % too much flow.",
            $"Le choix consomme le moins parmi les pompes qui gardent leur marge de NPSH, avec si possible le nombre de pompes du fichier et au plus 20 % de débit en trop.");
        sheet.Sized(SizedKind.Pump, station.Name,
            $"{chosen.Count} × {chosen.Model!.Name}, giving {chosen.Duty.FlowM3PerS * 1000:0.#} l/s at {chosen.Duty.HeadM:0.#} m",
            $"{chosen.Count} × {chosen.Model.Name}, soit {chosen.Duty.FlowM3PerS * 1000:0.#} l/s à {chosen.Duty.HeadM:0.#} m");
        return station.Pumps with { Duty = chosen.Count, StatedCurve = chosen.Model.Curve, SpeedRpm = chosen.Model.SpeedRpm };
    }

    private PumpSet Specify(Station station, double flowM3PerS, double headM)
    {
        (double eachM3PerS, double efficiency) = (flowM3PerS / station.Pumps.Duty, sheet.Rules.Efficiency);
        PowerLawCurve parabola = PowerLawCurve.ThroughRated(eachM3PerS, headM);
        sheet.Step("pump_curve", ("flows", eachM3PerS), ("heads", headM), ("flow", eachM3PerS));
        sheet.Sized(SizedKind.Pump, station.Name,
            $"{station.Pumps.Duty} × {eachM3PerS * 1000:0.#} l/s at {headM:0.#} m (a specification)",
            $"{station.Pumps.Duty} × {eachM3PerS * 1000:0.#} l/s à {headM:0.#} m (spécification)");
        Phrase why = sheet.Brief.Pumps.Count > 0
            ? Phrase.Of("No catalogue pump gives this duty", "Aucune pompe du catalogue ne donne ce point")
            : Phrase.Of("The file has no pump catalogue", "Le fichier n’a pas de catalogue de pompes");
        sheet.Check(Verdict.Warn, "pump_choice", station.Name,
            $"{why}, so the study uses a typical curve through {eachM3PerS * 1000:0.#} l/s at {headM:0.#} m.",
            $"{why} ; l’étude emploie une courbe type passant par {eachM3PerS * 1000:0.#} l/s à {headM:0.#} m.",
            Phrase.Of("Ask makers for this duty, and run the study again with their curve.",
                "Consulter les constructeurs sur ce point, puis relancer l’étude avec leur courbe."));
        return station.Pumps with
        {
            StatedCurve = new PumpCurve(Shares.Select(share => new PumpPoint(share * eachM3PerS, parabola.HeadM(share * eachM3PerS),
                share > 0 ? efficiency * share * (2 - share) : null))),
        };
    }
}
