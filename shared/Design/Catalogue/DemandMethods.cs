using PumpController.Design.Demand;
using PumpController.Design.Numerics;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class DemandMethods
{
    public static Method[] All =>
    [
        new("population", "Population at the horizon", "Population à l’horizon", "P = P₀·(1 + τ + η)^N", $"{Bouira}, I",
            "Up to 200 years, at rates within 20 % a year.", s =>
            s.Out("population", "P", None, WaterDemand.Population(
                s.In("population", "P₀", None, 22_412), s.In("years", "N", Year, 28), s.In("growth", "τ", Percent, 3.6, "each year"),
                s.Or("migration", "η", Percent, 0)))),
        new("daily_demand", "Daily demand", "Besoins journaliers", "Q = P·q·(1 + l + m);  Qmax = Kmax·Q;  Qmin = Kmin·Q", $"{Bouira}, I; {Tichy}, II",
            "Kmax is usually 1.1 to 1.3, and Kmin 0.7 to 0.9.", s =>
        {
            var flows = WaterDemand.Flows(
                s.In("population", "P", None, 67_487),
                WaterDemand.GrossAllowance(s.In("allowance", "q", LPerDay, 240, "for each person"), s.Or("losses", "l", Percent, 0),
                    s.Or("margin", "m", Percent, 0)),
                s.Or("peak_day", "Kmax", None, 1), s.Or("low_day", "Kmin", None, 1));
            s.Out("mean", "Q", M3PerDay, flows.MeanM3PerS);
            s.Out("peak", "Qmax", M3PerDay, flows.PeakM3PerS);
            s.Out("low", "Qmin", M3PerDay, flows.LowM3PerS);
        }),
        new("allowance", "Allowance that a supply gives", "Dotation permise par une ressource", "qb = Q/P;  qn = qb/(1 + m)", $"{Chlef}, III.3.5",
            "Any supply.", s =>
        {
            var allowance = WaterDemand.AllowanceFrom(s.Flow(503), s.In("population", "P", None, 280_028),
                s.Or("markup", "m", Percent, 0, "losses and margin"));
            s.Out("gross", "qb", LPerDay, allowance.GrossM3PerS);
            s.Out("net", "qn", LPerDay, allowance.NetM3PerS);
        }),
        new("deficit", "Supply deficit", "Déficit", "ΔQ = max(0, Qmax − Qe)", $"{Tichy}, II", "Both on the same day.", s =>
            s.Out("deficit", "ΔQ", M3PerDay, WaterDemand.DeficitM3PerS(s.In("need", "Qmax", M3PerDay, 21_056), s.In("production", "Qe", M3PerDay, 10_200)))),
        new("hourly_demand", "Hourly demand", "Débits horaires", "Qh = 24·Q·p(h)/Σp", $"{Tichy}, II-4", "Towns and villages.", s =>
        {
            (double day, HourlyPattern pattern) = (s.In("flow", "Q", M3PerDay, 21_056, "on the peak day"), Pattern(s));
            s.Out("peak", "Qh max", LPerS, pattern.FlowM3PerS(day, pattern.PeakHour));
            s.Out("peak_start", "h", Hour, pattern.PeakHour * 3600);
            s.Out("flows", "Qh", LPerS, Enumerable.Range(0, 24).Select(hour => pattern.FlowM3PerS(day, hour)));
        }),
        new("estate_allowance", "Allowance of an industrial estate", "Dotation d’une zone industrielle", "a = n·q + p", $"{Blida}, II.1.9",
            "Light industry.", s =>
            s.Out("allowance", "a", M3PerHaDay, WaterDemand.EstateAllowance(
                s.In("staff", "n", PerHa, 40) / Ha.Size, s.In("per_head", "q", LPerDay, 150), s.In("process", "p", M3PerHaDay, 24)).TotalMPerS)),
        new("area_demand", "Demand of an area", "Besoins d’une surface", "Q = S·a·(1 + l + m);  Qp = Kp·Q", $"{Blida}, II.1.3; {Bouira}",
            "An estate, or the area that a node serves.", s =>
        {
            var flows = WaterDemand.Flows(
                s.In("area", "S", Ha, 140),
                WaterDemand.GrossAllowance(s.In("allowance", "a", M3PerHaDay, 30), s.Or("losses", "l", Percent, 0), s.Or("margin", "m", Percent, 0)),
                s.Or("peak_factor", "Kp", None, 1));
            s.Out("mean", "Q", LPerS, flows.MeanM3PerS);
            s.Out("peak", "Qp", LPerS, flows.PeakM3PerS);
        }),
        new("specific_demand", "Specific flow of a town", "Débit spécifique", "d = P/S;  qs = Q/S", Bouira, "An evenly built town.", s =>
        {
            var spread = WaterDemand.SpreadOver(s.In("area", "S", Ha, 675), s.In("population", "P", None, 90_232), s.Flow(241));
            s.Out("density", "d", PerHa, spread.PeoplePerM2 * Ha.Size);
            s.Out("specific_flow", "qs", LPerSHa, spread.FlowMPerS);
        }),
        new("triangle_area", "Area of a triangle (Heron)", "Aire d’un triangle (Héron)", "S = √(p(p − a)(p − b)(p − c)),  p = (a + b + c)/2", Bouira,
            "Any triangle.", s =>
            s.Out("area", "S", Ha, WaterDemand.TriangleAreaM2(s.In("a", "a", M, 300), s.In("b", "b", M, 400), s.In("c", "c", M, 500)))),
        new("fire_flow", "Peak flow with fires", "Débit de pointe avec incendies", "Q = Qp + n·Qi", $"{Blida}, II.1.4",
            "Fires that coincide with the peak.", s =>
            s.Out("flow", "Q", LPerS, WaterDemand.WithFiresM3PerS(s.In("peak", "Qp", LPerS, 81.674), s.Count("fires", "n", 2), s.Or("fire", "Qi", LPerS, 17)))),
        new("monthly_flow", "Design flow from monthly volumes", "Débit de calcul d’après les volumes mensuels", "Q = max V(i)/(N(i)·t)", $"{Athmania}, III.1",
            "Twelve months from January.", s =>
        {
            double[] volumes = s.List("volumes", "V", Hm3, [24.08, 24.74, 31.68, 34.42, 37.35, 32.04, 31.21, 32.93, 29.89, 26.35, 23.43, 23.29]);
            var peak = MonthlyDemand.Peak(volumes, s.Or("hours", "t", Hour, 24, "worked each day") / 3600);
            s.Out("flow", "Q", M3PerS, peak.FlowM3PerS);
            s.Out("month", "i", None, peak.Month + 1);
            s.Out("annual", "ΣV", Hm3, Tally.Total(volumes));
        }),
    ];

    /// <summary>The pattern given, or the standard one for a population.</summary>
    public static HourlyPattern Pattern(Slate s)
    {
        IReadOnlyList<double>? weights =
            s.MaybeList("pattern", "p", None, "24 hourly weights from midnight; without them, the standard pattern for the population");
        double population = s.Or("population", "P", None, 20_000);
        return weights is null ? HourlyPattern.ForPopulation(population) : HourlyPattern.Weighted(weights);
    }
}
