using PumpController.Design.Economics;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class EconomicMethods
{
    public static Method[] All =>
    [
        new("annuity", "Annuity", "Annuité", "A = i + i/((1 + i)^n − 1)", $"{Bouira}, II", "1 to 200 years.", s => s.Out("annuity", "A", None, Annuity(s))),
        new("tariff", "Mean price of energy", "Prix moyen de l’énergie", "e = Σ(t(i)·e(i))/Σt(i) + (F/P + cs + ca)/T", $"{Bouira}, II",
            "A pump that runs less than all day takes the cheapest hours.", s =>
        {
            double[] hours = s.List("bands", "t(i)", Hour, [4, 12.5, 7.5], "the hours of each band");
            var tariff = new Tariff(
                [.. hours.Zip(s.Beside(hours, "prices", "e(i)", Money, [0.4735, 0.0981, 0.0248], "of a kWh"),
                    (time, price) => new TariffBand(time / 3600, price))],
                s.Or("fixed", "F", Money, 0, "each month"), s.Or("subscribed", "cs", Money, 0, "for each kW and month"),
                s.Or("absorbed", "ca", Money, 0, "for each kW and month"));
            double running = s.Or("hours", "t", Hour, 24, "of pumping each day") / 3600;
            s.Out("price", "e", Money,
                tariff.MeanPricePerKWh(s.Or("power", "P", KW, 100), s.Out("monthly_hours", "T", Hour, 30 * running * 3600) / 3600, running));
        }),
        new("bonnin_bresse", "First guess at the bore (Bonnin, Bresse)", "Diamètre approché (Bonnin, Bresse)", "√Q ≤ D ≤ 1.5·√Q", $"{Tichy}, IV-8-2",
            "Short rising mains of modest size.", s =>
        {
            var guess = EconomicDiameter.FirstGuess(s.Flow(43.36));
            s.Out("bonnin", "√Q", Mm, guess.BonninM);
            s.Out("bresse", "1.5·√Q", Mm, guess.BresseM);
        }),
        new("annual_cost", "Annual cost of a rising main", "Bilan annuel d’un refoulement", "H = Hg + ΔH;  P = ρg·Q·H/η;  C = A·p·L + 365·t·P·e",
            $"{Bouira}, II; {Athmania}, III.4",
            "The pumps' own price is left out.", s =>
        {
            double bore = s.Bore(250);
            CostedBore cost = Study(s, bore).Cost(new(bore, s.In("price", "p", Money, 267.22, "of a metre, laid")));
            s.Out("head", "H", Head, cost.HeadM);
            s.Out("power", "P", KW, cost.PowerW);
            s.Out("capital", "A·p·L", Money, cost.Cost.Capital);
            s.Out("energy", "365·t·P·e", Money, cost.Cost.Energy);
            s.Out("total", "C", Money, cost.Cost.Total);
        }),
        new("economic_diameter", "Economic diameter", "Diamètre économique", "min C(D),  Vmin ≤ V ≤ Vmax", $"{Bouira}, II; {Athmania}, III.4",
            "The pumps' own price is left out.", s =>
        {
            double[] bores = s.List("bores", "D", Mm, [200, 250, 300, 350]);
            PipePrice[] prices = [.. bores.Zip(s.Beside(bores, "prices", "p", Money, [229.56, 267.22, 333.07, 437.6], "of a metre, laid"),
                (bore, price) => new PipePrice(bore, price))];
            EconomicDiameter study = Study(s, 1);
            CostedBore best = study.Cheapest(prices, s.Or("min_velocity", "Vmin", MPerS, 0.5), s.Or("max_velocity", "Vmax", MPerS, 2));
            s.Out("bore", "D", Mm, best.BoreM);
            s.Out("velocity", "V", MPerS, best.VelocityMPerS);
            s.Out("costs", "C(D)", Money, prices.Select(price => study.Cost(price).Cost.Total));
        }),
        new("investment", "Cost of pipes", "Coût des conduites", "I = Σ L(i)·p(i)", $"{Tichy}, IV-8-1", "Any route.", s =>
        {
            double[] lengths = s.List("lengths", "L", M, [13_060, 3884]);
            s.Out("cost", "I", Money, Costs.Investment(lengths.Zip(s.Beside(lengths, "prices", "p", Money, [34_004.8, 23_643.04], "of a metre, laid"))));
        }),
    ];

    private static EconomicDiameter Study(Slate s, double boreM) => new(
        s.Pipe(boreM, s.Length(3400), s.Darcy(0.4)), s.Flow(50), s.In("static_head", "Hg", Head, 80.7), s.In("efficiency", "η", Percent, 74.2),
        Costs.HoursPerYear(s.Or("hours", "t", Hour, 24, "of pumping each day") / 3600), s.In("energy_price", "e", Money, 0.19, "of a kWh"), Annuity(s));

    private static double Annuity(Slate s) => Costs.Annuity(s.In("interest", "i", Percent, 8), s.In("years", "n", Year, 30));
}
