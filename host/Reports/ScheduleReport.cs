using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Scheduling;

namespace PumpController.Reports;

/// <summary>The report of a day's schedule: its cost beside the present control's, prices, pumps and levels.</summary>
/// <param name="currency">The name of the money, or empty if the file gives none.</param>
public sealed class ScheduleReport(PumpSchedule schedule, string currency, Language language)
{
    private const int MostBreaches = 12, MostLines = 7, Hours = ScheduleProblem.Hours;

    /// <summary>The result in a sentence or two.</summary>
    public string Conclusion =>
        schedule.Feasible ? $"{Comparison} {PresentCaveat}".TrimEnd()
        : schedule.HasOneObstacle ? language.Pick(
            "No schedule was found that keeps every limit. The day shown keeps all but this one.",
            "Aucun programme trouvé ne respecte toutes les limites. La journée présentée ne manque que celle-ci.")
        : language.Pick(
            "No schedule was found that keeps every limit. The day shown is the nearest.",
            "Aucun programme trouvé ne respecte toutes les limites. La journée présentée en est la plus proche.");

    private PumpingDay Planned => schedule.Planned;

    private PumpingDay Present => schedule.Present;

    private bool IsPriced => Planned.Pumps.Any(pump => pump.PricesPerKWh.Any(price => price != 0));

    private string ScheduleWord => language.Pick("Schedule", "Programme");

    private string PresentWord => language.Pick("Present control", "Commande actuelle");

    private string CostTitle => language.Pick("Cost", "Coût") + (currency == "" ? "" : $" ({currency})");

    private string EnergyTitle => language.Pick("Energy (kWh)", "Énergie (kWh)");

    private string StartsTitle => language.Pick("Starts", "Démarrages");

    private string Comparison
    {
        get
        {
            string Amount(PumpingDay day) => IsPriced
                ? $"{language.Number(day.Cost, 2)} {currency}".TrimEnd()
                : $"{language.Number(day.EnergyKWh, 0)} kWh";
            (string planned, string present) = (Amount(Planned), Amount(Present));
            return language.Say(
                $"The schedule keeps every limit and takes {planned} a day. The present control takes {present}.",
                $"Le programme respecte toutes les limites, pour {planned} par jour. Commande actuelle : {present}.");
        }
    }

    /// <summary>Two costs compare only if both days store the same water and keep the limits.</summary>
    private string PresentCaveat
    {
        get
        {
            double moreM3 = Present.StoredM3 - Planned.StoredM3;
            string volume = language.Number(Math.Abs(moreM3), 0);
            string side = moreM3 > 0 ? language.Pick("more", "plus") : language.Pick("less", "moins");
            string stored = Math.Abs(moreM3) < 1
                ? ""
                : language.Say($"It leaves {volume} m³ {side} in the tanks.", $"Elle stocke {volume} m³ de {side}.");
            return Present.Breaches.All(breach => breach.Kind == LimitKind.EndLevel)
                ? stored
                : $"{stored} {language.Pick("It breaks limits.", "Elle enfreint des limites.")}".TrimStart();
        }
    }

    /// <summary>The two days side by side.</summary>
    public NetworkTable Totals()
    {
        Cell[] Row(string name, PumpingDay day) =>
        [
            name, Cell.Number(day.Cost, 2), Cell.Number(day.EnergyKWh, 0), Cell.Number(day.StoredM3, 0),
            Cell.Number(day.Pumps.Sum(pump => pump.Starts), 0), Cell.Number(day.Breaches.Count, 0),
        ];

        string[] headings =
        [
            "", CostTitle, EnergyTitle, language.Pick("Added to the tanks (m³)", "Ajouté aux réservoirs (m³)"),
            StartsTitle, language.Pick("Limits broken", "Limites enfreintes"),
        ];
        string caption = language.Pick("The day", "La journée");
        return new(caption, headings, [Row(ScheduleWord, Planned), Row(PresentWord, Present)]);
    }

    /// <summary>When each pump runs, and what it uses.</summary>
    public NetworkTable Pumps()
    {
        Cell[] Row(PumpDay pump) =>
        [
            pump.Id, Runs(pump.Id), Cell.Number(pump.Starts, 0), Cell.Number(pump.VolumeM3, 0),
            Cell.Number(pump.EnergyKWh, 0), Cell.Number(pump.Cost, 2),
        ];

        string[] headings =
        [
            language.Pick("Pump", "Pompe"), language.Pick("Runs", "Marche"), StartsTitle, "Volume (m³)", EnergyTitle,
            CostTitle,
        ];
        return new(language.Pick("Pumps", "Pompes"), headings, [.. Planned.Pumps.Select(Row)]);
    }

    public Report Build(string fileName)
    {
        string title = schedule.Network.Title.Split('\n')[0] is { Length: > 0 } given ? given : fileName;
        string subtitle = language.Say(
            $"{fileName} — a day of pumping from {Clock(0)}",
            $"{fileName} — une journée de pompage dès {Clock(0)}");
        var report = new Report(title, language, subtitle);
        report.Banner(schedule.Feasible ? Verdict.Pass : Verdict.Fail, Conclusion);
        AddBreaches(report, Planned, Verdict.Fail, ScheduleWord);
        Add(report, Totals());
        AddBreaches(report, Present, Verdict.Warn, PresentWord);
        AddPumps(report.Heading(language.Pick("Prices and pumps", "Prix et pompes")));
        if (Planned.Tanks.Count > 0)
        {
            AddLevels(report.Heading(language.Pick("Levels", "Niveaux")));
        }

        return report;
    }

    private static void Add(Report report, NetworkTable table) =>
        report.Table(table.Caption, table.Headings, table.Rows);

    private static IEnumerable<(double, double)> Steps(Func<int, double> inHour) => Enumerable.Range(0, Hours)
        .SelectMany(hour => new (double, double)[] { (hour, inHour(hour)), (hour + 1, inHour(hour)) });

    private static IEnumerable<(double, double)> Levels(TankDay tank) =>
        tank.LevelsM.Select((levelM, hour) => ((double)hour, levelM));

    private string Clock(int hour) =>
        NetworkWarning.Clock((schedule.Network.Times.StartClockS + hour * 3600L) % (Hours * 3600L))[..^":00".Length];

    private string Runs(string pump)
    {
        if (!schedule.On.TryGetValue(pump, out IReadOnlyList<bool>? on))
        {
            return language.Pick("on its own control", "sur sa propre commande");
        }

        IEnumerable<int> starts = Enumerable.Range(0, Hours).Where(hour => on[hour] && !on[(hour + Hours - 1) % Hours]);
        int End(int start) => Enumerable.Range(start, Hours).First(hour => !on[hour % Hours]);
        return !on.Contains(true) ? language.Pick("never", "jamais")
            : !on.Contains(false) ? language.Pick("all day", "toute la journée")
            : string.Join(", ", starts.Select(start => $"{Clock(start)}–{Clock(End(start))}"));
    }

    private Chart DayChart(string caption, string yTitle, double? minY = null, double? maxY = null) =>
        new(caption, language.Say($"Hours from {Clock(0)}", $"Heures depuis {Clock(0)}"), yTitle)
        {
            Height = 240,
            MinX = 0,
            MaxX = Hours,
            MinY = minY,
            MaxY = maxY,
        };

    private void AddBreaches(Report report, PumpingDay day, Verdict verdict, string whose)
    {
        foreach (Breach breach in day.Breaches.Take(MostBreaches))
        {
            report.Check(verdict, whose + language.Pick(":", " :"), language.Say(breach.Words) + ".");
        }

        if (day.Breaches.Count - MostBreaches is > 0 and int more)
        {
            report.Paragraph(
                language.Say($"And {more} more, which --json lists.", $"Et {more} autres, que --json énumère."));
        }
    }

    private void AddPumps(Report report)
    {
        if (IsPriced)
        {
            string price = language.Pick("Price of a kWh", "Prix du kWh");
            double lowest = Math.Min(0, Planned.Pumps.Min(pump => pump.PricesPerKWh.Min()));
            Chart prices = DayChart(price, price + (currency == "" ? "" : $" ({currency})"), lowest);
            PumpDay[] tariffs = [.. Planned.Pumps.DistinctBy(pump => string.Join(' ', pump.PricesPerKWh))];
            foreach (PumpDay pump in tariffs.Take(MostLines))
            {
                prices.Line(tariffs.Length > 1 ? pump.Id : "", Steps(hour => pump.PricesPerKWh[hour]));
            }

            report.Chart(prices);
        }

        string running = language.Pick("Pumps running", "Pompes en marche");
        report.Chart(DayChart(running, running, minY: 0)
            .Line(ScheduleWord, Steps(hour => Planned.Pumps.Sum(pump => pump.RunShares[hour])), Ink.Blue)
            .Line(PresentWord, Steps(hour => Present.Pumps.Sum(pump => pump.RunShares[hour])), Ink.Grey, dashed: true));
        Add(report, Pumps());
    }

    private void AddLevels(Report report)
    {
        const double Border = 0.2;
        string level = language.Pick("Level (m)", "Niveau (m)");
        foreach ((TankDay planned, TankDay present) in Planned.Tanks.Zip(Present.Tanks))
        {
            double lowestM = Math.Min(planned.LowestAllowedM, planned.LevelsM.Concat(present.LevelsM).Min());
            double borderM = Border * (planned.TopM - lowestM);
            report.Chart(DayChart(planned.Id, level, lowestM - borderM, planned.TopM + borderM)
                .Line(ScheduleWord, Levels(planned), Ink.Blue)
                .Line(PresentWord, Levels(present), Ink.Grey, dashed: true)
                .LimitY(language.Pick("Top", "Trop-plein"), planned.TopM)
                .LimitY(language.Pick("Lowest allowed", "Minimum admis"), planned.LowestAllowedM));
        }

        report.Table(
            language.Pick("Planned levels (m)", "Niveaux prévus (m)"),
            [language.Pick("Time", "Heure"), .. Planned.Tanks.Select(tank => tank.Id)],
            Enumerable.Range(0, Hours + 1).Select(Cell[] (hour) =>
                [Clock(hour), .. Planned.Tanks.Select(tank => Cell.Number(tank.LevelsM[hour], 2))]));
    }
}
