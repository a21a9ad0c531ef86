using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Finds the economic bore of each rising main, to size it or to check the one that it has.</summary>
internal sealed class RisingBores(Sheet sheet, FlowPlan plan)
{
    // A shorter pipe is a header, whose bore is not an economic question.
    private const double ShortestM = 50;

    // Costs are not known more closely than this.
    private const double Negligible = 0.005;

    private DesignRules Rules => sheet.Rules;

    /// <summary>The cost study of a reach under a brief's prices.</summary>
    public static EconomicDiameter Study(StudyBrief brief, Reach pipe, double flowM3PerS, double liftM)
    {
        (EconomicBrief prices, DesignRules rules) = (brief.Economics!, brief.Rules);
        double powerW = PumpPower.ShaftW(flowM3PerS, Math.Max(1, liftM), rules.Efficiency);
        return new(
            pipe, flowM3PerS, liftM, rules.Efficiency, Costs.HoursPerYear(rules.HoursPerDay),
            prices.Tariff.MeanPricePerKWh(powerW, 30 * rules.HoursPerDay, rules.HoursPerDay), Costs.Annuity(prices.InterestRate, prices.Years));
    }

    public void Write()
    {
        sheet.Chapter("Economic diameters", "Diamètres économiques");
        Main[] rising = [.. sheet.System.Mains.Where(main => plan.ZoneOf(main).IsPumped)];
        if (rising.Length > 0 && sheet.Brief.Economics is { } prices)
        {
            sheet.Step("annuity", ("interest", prices.InterestRate), ("years", prices.Years));
            sheet.Note(
                $"Money is in {prices.Currency}. Pumps run {Rules.HoursPerDay:0.#} h a day, in the cheapest hours, at an efficiency of {Rules.Efficiency * 100:0.#} %.",
                $"Montants en {prices.Currency}. Pompage de {Rules.HoursPerDay:0.#} h par jour aux heures les moins chères, au rendement de {Rules.Efficiency * 100:0.#} %.");
        }

        foreach (Main main in rising)
        {
            double flowM3PerS = plan.SizingM3PerS(main);
            bool costed = flowM3PerS > 0 && main.LengthM >= ShortestM && sheet.Brief.Economics is { Prices.Count: > 0 }
                && ByCost(main, flowM3PerS, sheet.Brief.Economics);
            if (!costed && main.BoreM == 0)
            {
                sheet.Topic(main.Name, $"Main {main.Name}", $"Conduite {main.Name}");
                double guessM = sheet.Step("bonnin_bresse", ("flow", flowM3PerS > 0 ? flowM3PerS : throw GravityBores.NoFlow(main)))["bonnin"];
                sheet.Note($"With no prices to compare, the first listed bore from Bonnin's up is taken.",
                    $"Faute de prix à comparer, on retient le premier diamètre à partir de celui de Bonnin.");
                Adopt(main, Sizes.AtLeastOrMade(Math.Max(guessM, PipeFlow.BoreM(flowM3PerS, Rules.MaxVelocityMPerS)), Rules.BoresM), flowM3PerS);
            }
        }
    }

    private void Adopt(Main main, double boreM, double flowM3PerS)
    {
        sheet.System = sheet.System.With(main with { BoreM = boreM });
        sheet.Sized(SizedKind.Bore, main.Name,
            $"{boreM * 1000:0} mm, for {flowM3PerS * 1000:0.#} l/s pumped", $"{boreM * 1000:0} mm, pour {flowM3PerS * 1000:0.#} l/s refoulés");
    }

    private double LevelM(string place, double flowM3PerS) =>
        sheet.System.Stations.FirstOrDefault(station => station.Name == place) is { } station ? Zone.SuctionLevelM(sheet.System, station, flowM3PerS)
        : sheet.System.Junctions.FirstOrDefault(junction => junction.Name == place)?.LevelM ?? sheet.System.Tank(place).SurfaceM;

    private bool ByCost(Main main, double flowM3PerS, EconomicBrief prices)
    {
        // The lift costs the same at every bore. A reach that falls still has its friction paid for by the pumps.
        double liftM = Math.Max(0, LevelM(main.To, flowM3PerS) - LevelM(main.From, flowM3PerS));
        EconomicDiameter study = Study(sheet.Brief, Zone.ReachOf(main, sheet.System.Water), flowM3PerS, liftM);
        PipePrice[] near = [.. prices.Prices.OrderBy(price => price.BoreM).Where(price => price.IsFor(main.BoreM)
            || Tally.Within(PipeFlow.VelocityMPerS(flowM3PerS, price.BoreM), Rules.MinVelocityMPerS / 2.5, Rules.MaxVelocityMPerS * 1.5))];
        CostedBore[] costs = [.. near.Select(study.Cost)];
        if (!costs.Any(cost => Tally.Within(cost.VelocityMPerS, Rules.MinVelocityMPerS, Rules.MaxVelocityMPerS)))
        {
            sheet.Check(Verdict.Warn, "economic_diameter", main.Name,
                $"No priced bore carries {flowM3PerS * 1000:0.#} l/s within the velocity limits.",
                $"Aucun diamètre du bordereau ne porte {flowM3PerS * 1000:0.#} l/s dans les limites de vitesse.",
                Phrase.Of("Add sizes to the price list.", "Compléter le bordereau des prix."));
            return false;
        }

        CostedBore best = study.Cheapest(near, Rules.MinVelocityMPerS, Rules.MaxVelocityMPerS);
        CostedBore? stated = near.Where(price => price.IsFor(main.BoreM)).Select(study.Cost).FirstOrDefault();
        sheet.Topic(main.Name, $"Main {main.Name}", $"Conduite {main.Name}");
        sheet.Step("annual_cost",
        [
            ("bore", best.BoreM), .. Zone.PipeInputs(main, sheet.System.Water), ("flow", flowM3PerS), ("static_head", liftM), ("efficiency", Rules.Efficiency),
            ("hours", Rules.HoursPerDay * 3600),
            ("energy_price", study.PricePerKWh), ("interest", prices.InterestRate), ("years", prices.Years),
            ("price", near.First(price => price.BoreM == best.BoreM).PricePerM),
        ]);
        Show(main, costs, best, stated, prices.Currency);
        if (main.BoreM == 0)
        {
            Adopt(main, best.BoreM, flowM3PerS);
        }
        else
        {
            Judge(main, best, stated, prices.Currency);
        }

        return true;
    }

    private void Judge(Main main, CostedBore best, CostedBore? stated, string currency)
    {
        (double statedMm, double bestMm, double extra) = (main.BoreM * 1000, best.BoreM * 1000, (stated?.Cost.Total ?? 0) - best.Cost.Total);
        if (stated is null)
        {
            sheet.Check(Verdict.Warn, "economic_diameter", main.Name,
                $"Its {statedMm:0} mm is not in the price list, whose cheapest bore is {bestMm:0} mm.",
                $"Son diamètre de {statedMm:0} mm manque au bordereau, dont le plus économique est {bestMm:0} mm.",
                Phrase.Of("Add its price.", "Ajouter son prix."));
        }
        else if (extra > Negligible * best.Cost.Total)
        {
            sheet.Check(Verdict.Warn, "economic_diameter", main.Name,
                $"{statedMm:0} mm is uneconomic: it costs {extra:N0} {currency} a year more than {bestMm:0} mm ({100 * extra / best.Cost.Total:0.0} %).",
                $"Le {statedMm:0} mm n’est pas économique : il coûte {extra:N0} {currency} par an de plus que le {bestMm:0} mm ({100 * extra / best.Cost.Total:0.0} %).",
                new($"Lay {bestMm:0} mm, which runs at {best.VelocityMPerS:0.00} m/s.",
                    $"Poser du {bestMm:0} mm, où la vitesse est de {best.VelocityMPerS:0.00} m/s."));
        }
        else
        {
            sheet.Check(Verdict.Pass, "economic_diameter", main.Name,
                $"No bore within the velocity limits is clearly cheaper than {statedMm:0} mm.",
                $"Aucun diamètre dans les limites de vitesse n’est nettement moins cher que le {statedMm:0} mm.");
        }
    }

    private void Show(Main main, CostedBore[] costs, CostedBore best, CostedBore? stated, string currency)
    {
        Column bore = Sheet.Column("bore", "Bore", "Diamètre", Mm);
        sheet.Options("costs", new($"Annual cost of {main.Name}, in {currency}", $"Bilan annuel de {main.Name}, en {currency}"),
            [
                bore, Sheet.Column("velocity", "Velocity", "Vitesse", MPerS), Sheet.Column("head", "Head", "HMT", Head),
                Sheet.Column("power", "Power", "Puissance", KW), Sheet.Column("capital", "Pipe", "Amortissement", Money),
                Sheet.Column("energy", "Energy", "Énergie", Money), Sheet.Column("total", "Total", "Total", Money),
            ],
            costs.Select(cost => (object?[])[cost.BoreM, cost.VelocityMPerS, cost.HeadM, cost.PowerW, cost.Cost.Capital, cost.Cost.Energy, cost.Cost.Total]),
            Array.IndexOf(costs, best));
        (double scale, string english, string french) = best.Cost.Total >= 2e6 ? (1e6, "million", "millions de") : (1e3, "thousand", "milliers de");
        IEnumerable<(double, double)> Of(IEnumerable<CostedBore?> bores, Func<AnnualCost, double> part) =>
            bores.OfType<CostedBore>().Select(cost => (cost.BoreM, part(cost.Cost) / scale));
        sheet.Add(new FigureEntry(new($"Cost against diameter, {main.Name}", $"Coût selon le diamètre, {main.Name}"), bore,
            Sheet.Column("cost", $"Annual cost ({english} {currency})", $"Coût annuel ({french} {currency})", None),
            [
                Sheet.Curve(CurveRole.First, "Total", "Total", Of(costs, cost => cost.Total)),
                Sheet.Curve(CurveRole.Second, "Energy", "Énergie", Of(costs, cost => cost.Energy)),
                Sheet.Curve(CurveRole.Aside, "Pipe", "Amortissement", Of(costs, cost => cost.Capital)),
                Sheet.Curve(CurveRole.Found, "Cheapest within the velocity limits", "Le moins cher dans les limites de vitesse",
                    Of([best], cost => cost.Total)),
                Sheet.Curve(CurveRole.Wanted, "As designed", "Projet", Of([stated == best ? null : stated], cost => cost.Total)),
            ]));
    }
}
