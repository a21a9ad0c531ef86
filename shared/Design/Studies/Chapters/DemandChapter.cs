using PumpController.Design.Demand;
using PumpController.Design.Numerics;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Turns towns, estates, fires and monthly volumes into draws, and sets them against the sources.</summary>
internal sealed class DemandChapter(Sheet sheet)
{
    private readonly DemandBrief _brief = sheet.Brief.Demand;
    private readonly List<Draw> _draws = [];

    public IReadOnlyList<Draw> Write()
    {
        sheet.Chapter("Demand", "Besoins en eau");
        Towns();
        Estates();
        Seasonal();
        _draws.AddRange(_brief.Fires.Select(fire => new Draw(fire.At, 0, fire.FlowM3PerS, HourlyPattern.Constant)));
        sheet.Table("fires", "Fires, taken together with the peak hour", "Incendies, simultanés avec l’heure de pointe",
            [Sheet.Column("at", "Junction", "Nœud"), Sheet.Column("flow", "Flow", "Débit", LPerS)],
            _brief.Fires.Select(fire => (object?[])[fire.At, fire.FlowM3PerS]));

        double needL = 1000 * _draws.Sum(draw => draw.MeanM3PerS);
        double sourcesL = 1000 * sheet.System.Tanks.Sum(tank => tank.InflowM3PerS + (tank.Aquifer?.YieldM3PerS ?? 0) * sheet.Rules.HoursPerDay / 24);

        // A tank that nothing fills is a source of unknown yield, so the balance cannot be struck.
        bool known = sheet.System.Tanks.All(tank => tank.InflowM3PerS > 0 || tank.Aquifer is not null || sheet.System.Mains.Any(main => main.To == tank.Name));
        if (needL > 0 && sourcesL > 0 && known)
        {
            sheet.Check(Sheet.Supplied(sourcesL, needL), "resources", sheet.System.Name,
                $"The sources give {sourcesL:0.#} l/s, and the peak day needs {needL:0.#} l/s.",
                $"Les ressources donnent {sourcesL:0.#} l/s, et le jour de pointe demande {needL:0.#} l/s.",
                new($"Find {needL - sourcesL:0.#} l/s more.", $"Mobiliser {needL - sourcesL:0.#} l/s de plus."));
        }

        return _draws;
    }

    private Draw Add(string? at, double meanM3PerS, HourlyPattern pattern)
    {
        _draws.Add(new(at ?? "", meanM3PerS, _brief.PeakHour * meanM3PerS ?? pattern.FlowM3PerS(meanM3PerS, pattern.PeakHour), pattern));
        return _draws[^1];
    }

    private void Towns()
    {
        if (_brief.Towns.MaxBy(town => town.Population) is not { } largest)
        {
            return;
        }

        sheet.Topic(largest.Name, $"Towns, worked for {largest.Name}", $"Agglomérations : calcul détaillé pour {largest.Name}");
        double people = _brief.Years == 0 ? largest.Population : sheet.Step(
            "population", ("population", largest.Population), ("years", _brief.Years), ("growth", _brief.Growth),
            ("migration", _brief.Migration))["population"];
        double peakM3PerS = sheet.Step(
            "daily_demand", ("population", people), ("allowance", _brief.AllowanceM3PerS), ("losses", _brief.Losses), ("margin", _brief.Margin),
            ("peak_day", _brief.PeakDay), ("low_day", _brief.LowDay))["peak"];
        if (largest.ProductionM3PerS > 0)
        {
            sheet.Step("deficit", ("need", peakM3PerS), ("production", largest.ProductionM3PerS));
        }

        List<object?[]> rows = [];
        foreach (Town town in _brief.Towns)
        {
            double population = WaterDemand.Population(town.Population, _brief.Years, _brief.Growth, _brief.Migration);
            var flows = WaterDemand.Flows(population, WaterDemand.GrossAllowance(_brief.AllowanceM3PerS, _brief.Losses, _brief.Margin), _brief.PeakDay);
            double deficitM3PerS = WaterDemand.DeficitM3PerS(flows.PeakM3PerS, town.ProductionM3PerS);
            HourlyPattern pattern = town.Pattern ?? sheet.System.Tanks.FirstOrDefault(tank => tank.Name == town.At)?.Pattern ?? _brief.Pattern
                ?? HourlyPattern.ForPopulation(population);
            Draw draw = Add(town.At, town.AllocationM3PerS ?? deficitM3PerS, pattern);
            rows.Add([town.Name, town.Population, Math.Round(population), flows.MeanM3PerS, flows.PeakM3PerS, town.ProductionM3PerS, draw.MeanM3PerS,
                draw.PeakM3PerS, town.At]);
            if (town.AllocationM3PerS is { } granted)
            {
                double netL = WaterDemand.AllowanceFrom(granted + town.ProductionM3PerS, population, _brief.Losses + _brief.Margin).NetM3PerS / LPerDay.Size;
                double targetL = _brief.AllowanceM3PerS / LPerDay.Size;
                sheet.Check(Sheet.WarnUnless(netL >= 0.99 * targetL), "allocation", town.Name,
                    $"Its allocation leaves {netL:0} l a day for each person, against a target of {targetL:0}.",
                    $"Son allocation laisse {netL:0} l/j par habitant, pour un objectif de {targetL:0}.",
                    new($"Allocate {deficitM3PerS * 1000:0.#} l/s.", $"Allouer {deficitM3PerS * 1000:0.#} l/s."));
            }
        }

        sheet.Table("towns", "Demand of the towns at the horizon", "Besoins des agglomérations à l’horizon",
            [
                Sheet.Column("name", "Town", "Agglomération"), Sheet.Column("base_population", "Census", "Recensement", None),
                Sheet.Column("population", "Horizon", "Horizon", None), Sheet.Column("mean_day", "Mean day", "Jour moyen", M3PerDay),
                Sheet.Column("peak_day", "Peak day", "Jour de pointe", M3PerDay), Sheet.Column("production", "Own sources", "Ressources propres", M3PerDay),
                Sheet.Column("supply", "To supply", "À fournir", M3PerDay), Sheet.Column("peak_hour", "Peak hour", "Heure de pointe", LPerS),
                Sheet.Column("at", "Served at", "Desservie en"),
            ],
            rows);
        (double total, double supplyM3PerS) = (Tally.Total(rows.Select(row => (double)row[2]!)), _draws.Sum(draw => draw.MeanM3PerS));
        sheet.Note(
            $"In all, {total:N0} people need a supply of {supplyM3PerS * 86_400:N0} m³ on the peak day, or {supplyM3PerS * 1000:0.#} l/s.",
            $"Au total, {total:N0} habitants demandent un apport de {supplyM3PerS * 86_400:N0} m³ le jour de pointe, soit {supplyM3PerS * 1000:0.#} l/s.");
    }

    private void Estates()
    {
        List<object?[]> rows = [];
        foreach (Estate estate in _brief.Estates)
        {
            if (rows.Count == 0)
            {
                sheet.Topic(estate.Name, $"Estates, worked for {estate.Name}", $"Zones d’activité : calcul détaillé pour {estate.Name}");
                sheet.Step("area_demand", ("area", estate.AreaM2), ("allowance", estate.AllowanceMPerS), ("losses", _brief.Losses), ("margin", _brief.Margin),
                    ("peak_factor", _brief.PeakDay));
            }

            var flows = WaterDemand.Flows(estate.AreaM2, WaterDemand.GrossAllowance(estate.AllowanceMPerS, _brief.Losses, _brief.Margin), _brief.PeakDay);
            Draw draw = Add(estate.At, flows.PeakM3PerS, _brief.Pattern ?? HourlyPattern.Constant);
            rows.Add([estate.Name, estate.AreaM2, draw.MeanM3PerS, draw.PeakM3PerS, estate.At]);
        }

        sheet.Table("estates", "Demand of the estates", "Besoins des zones d’activité",
            [
                Sheet.Column("name", "Estate", "Zone"), Sheet.Column("area", "Area", "Surface", Ha),
                Sheet.Column("peak_day", "Peak day", "Jour de pointe", M3PerDay), Sheet.Column("peak_hour", "Peak hour", "Heure de pointe", LPerS),
                Sheet.Column("at", "Served at", "Desservie en"),
            ],
            rows);
    }

    private void Seasonal()
    {
        double hours = sheet.Rules.HoursPerDay;
        foreach (SeasonalDemand demand in _brief.Seasonal)
        {
            sheet.Topic(demand.Name, $"Monthly demand: {demand.Name}", $"Besoins mensuels : {demand.Name}");
            double flowM3PerS = sheet.Step("monthly_flow", [.. Sheet.Each("volumes", demand.VolumesM3), ("hours", hours * 3600)])["flow"];
            _draws.Add(new(demand.At ?? "", flowM3PerS * hours / 24, flowM3PerS, HourlyPattern.Window(hours)));
        }
    }
}
