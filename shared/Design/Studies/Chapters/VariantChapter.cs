using PumpController.Design.Economics;
using PumpController.Design.Pipes;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Compares routes by their annual cost.</summary>
internal static class VariantChapter
{
    public static void Write(Sheet sheet)
    {
        sheet.Chapter("Route variants", "Variantes de tracé");
        if (sheet.Brief.Economics is not { Variants.Count: > 0 } prices)
        {
            return;
        }

        double annuity = Costs.Annuity(prices.InterestRate, prices.Years);
        AnnualCost Cost(RouteReach reach)
        {
            PipePrice price = prices.Prices.FirstOrDefault(listed => listed.IsFor(reach.BoreM));
            Require.That(price.BoreM > 0, FormattableString.Invariant($"a variant has a bore of {reach.BoreM * 1000:0} mm, which is not in the price list"));
            Reach pipe = new Reach(reach.BoreM, reach.LengthM, new DarcyLaw(reach.RoughnessM, sheet.System.Water.ViscosityM2PerS)).WithFittings(reach.Fittings);
            return reach.LiftM is { } liftM
                ? RisingBores.Study(sheet.Brief, pipe, reach.FlowM3PerS, liftM).Cost(price).Cost : Costs.Annual(reach.LengthM, price.PricePerM, annuity, 0, 0);
        }

        (RouteVariant Variant, AnnualCost Cost)[] costed =
            [.. prices.Variants.Select(variant => (variant, AnnualCost.Sum([.. variant.Reaches.Select(Cost), new(variant.OtherCapital * annuity, 0)])))];
        (RouteVariant best, AnnualCost least) = costed.MinBy(item => item.Cost.Total);
        sheet.Table("variants", $"Annual cost of each variant, in {prices.Currency}", $"Bilan annuel de chaque variante, en {prices.Currency}",
            [
                Sheet.Column("name", "Variant", "Variante"), Sheet.Column("length", "Length", "Longueur", M),
                Sheet.Column("pumped_reaches", "Pumped reaches", "Tronçons refoulés", None), Sheet.Column("capital", "Works", "Amortissement", Money),
                Sheet.Column("energy", "Energy", "Énergie", Money), Sheet.Column("total", "Total", "Total", Money),
            ],
            costed.Select(item => (object?[])
            [
                item.Variant.Name, item.Variant.Reaches.Sum(reach => reach.LengthM), (double)item.Variant.Reaches.Count(reach => reach.LiftM is not null),
                item.Cost.Capital, item.Cost.Energy, item.Cost.Total,
            ]));
        sheet.Note(
            $"The cheapest is {best.Name}, at {least.Total:N0} {prices.Currency} a year. Each reach is costed alone, so head that an offtake burns is not counted.",
            $"La moins chère est {best.Name}, à {least.Total:N0} {prices.Currency} par an. Chaque tronçon est chiffré seul : la charge dissipée à un piquage n’est pas comptée.");
    }
}
