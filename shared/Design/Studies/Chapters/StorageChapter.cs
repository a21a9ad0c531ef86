using PumpController.Design.Catalogue;
using PumpController.Design.Numerics;
using PumpController.Design.Storage;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Sizes or checks each tank by its mass curve, and checks that as much enters it as leaves.</summary>
internal sealed class StorageChapter(Sheet sheet, FlowPlan plan, Running running)
{
    // A smaller shortfall on the peak day is within what a demand forecast can know.
    private const double FailingShortfall = 0.08;

    /// <summary>Checks a tank's balance.</summary>
    /// <param name="usableM3">The water above its lowest level.</param>
    public static void CheckBalance(Sheet sheet, string name, double inM3PerS, double outM3PerS, double usableM3)
    {
        (double inL, double outL) = (inM3PerS * 1000, outM3PerS * 1000);
        if (inL >= 0.99 * outL)
        {
            sheet.Check(Verdict.Pass, "tank_balance", name,
                $"It can receive {inL:0.#} l/s, and gives {outL:0.#} l/s.", $"Il peut recevoir {inL:0.#} l/s, et fournit {outL:0.#} l/s.");
            return;
        }

        double hours = Reservoir.TimeToLimitS(1, usableM3, 0, usableM3, inM3PerS - outM3PerS) / 3600;
        sheet.Check(inL < (1 - FailingShortfall) * outL ? Verdict.Fail : Verdict.Warn, "tank_balance", name,
            $"It is draining: it receives {inL:0.#} l/s and gives {outL:0.#} l/s, so it empties in {hours:0.#} h.",
            $"Il se vide : il reçoit {inL:0.#} l/s et fournit {outL:0.#} l/s, et sera à sec en {hours:0.#} h.",
            new($"Bring it {outL - inL:0.#} l/s more, or draw less.", $"Lui apporter {outL - inL:0.#} l/s de plus, ou moins y puiser."));
    }

    public void Write()
    {
        sheet.Chapter("Storage", "Stockage");
        sheet.Table("tanks", "The tanks on the peak day", "Les réservoirs le jour de pointe",
            [
                Sheet.Column("name", "Tank", "Réservoir"), Sheet.Column("outflow", "Outflow", "Sortie", M3PerDay),
                Sheet.Column("balancing", "Balancing", "Régulation", M3), Sheet.Column("fire_reserve", "Fire", "Incendie", M3),
                Sheet.Column("volume_required", "Needed", "Nécessaire", M3), Sheet.Column("volume", "Volume", "Volume", M3),
                Sheet.Column("depth", "Depth", "Hauteur", M), Sheet.Column("diameter", "Diameter", "Diamètre", M),
            ],
            [.. sheet.System.Tanks.Where(tank => tank is { Aquifer: null, Supply: null, IsOutfall: false }).Select(Study)]);
    }

    private object?[] Study(Tank tank)
    {
        double[] leaving = plan.Outflows(tank);
        double meanM3PerS = leaving.Average();
        Main[] feeds = [.. sheet.System.Mains.Where(main => main.To == tank.Name)];
        Station[] stations = [.. sheet.System.Stations.Where(station => station.SuctionTank == tank.Name || feeds.Any(main => main.From == station.Name))];

        // The outside inflow is steady, and the mains make up the rest in their working hours. A source that nothing fills has no curve.
        double steadyM3PerS = feeds.Length == 0 ? meanM3PerS : Math.Min(tank.InflowM3PerS, meanM3PerS);
        bool isFilled = feeds.Length > 0 || tank.InflowM3PerS > 0;
        var curve = new MassCurve(
            [.. Enumerable.Range(0, 24).Select(hour => 3600 * (steadyM3PerS + plan.Working.FlowM3PerS(meanM3PerS - steadyM3PerS, hour)))],
            [.. leaving.Select(flow => 3600 * flow)]);
        double balancingM3 = isFilled && curve.Storage > 1e-6 * curve.Left[^1] ? curve.Storage : 0;
        double cyclingM3 = stations.Select(station =>
            Reservoir.CyclingM3(running.FlowM3PerS(sheet.System.MainFrom(station)) is > 0 and double flow ? flow / (station.HasUnlikePumps ? 1 : station.Pumps.Duty) : 0,
                station.Groups.Where(group => group.Duty > 0).Min(
                    group => group.Pumps.StartsPerHour))).DefaultIfEmpty().Max();
        double neededM3 = Reservoir.RequiredM3(Math.Max(balancingM3, cyclingM3), tank.FireReserveM3);
        if (balancingM3 > 0 || tank.VolumeM3 == 0)
        {
            sheet.Topic(tank.Name, $"Tank {tank.Name}", $"Réservoir {tank.Name}");
        }

        if (balancingM3 > 0)
        {
            Show(tank, curve);
        }

        if (tank.VolumeM3 == 0)
        {
            tank = Size(tank, neededM3);
        }
        else if (neededM3 > tank.FireReserveM3)
        {
            Phrase use = balancingM3 >= cyclingM3 ? Phrase.Of("to balance the peak day", "pour réguler le jour de pointe")
                : Phrase.Of("to limit the pumps' starts", "pour limiter les démarrages");
            double standardM3 = Sizes.AtLeastOrMade(neededM3, sheet.Rules.TanksM3);
            sheet.Check(Sheet.Supplied(tank.VolumeM3, neededM3), "tank_volume", tank.Name,
                $"It holds {tank.VolumeM3:N0} m³, and needs {neededM3:N0} m³ {use}.", $"Il contient {tank.VolumeM3:N0} m³, et il faut {neededM3:N0} m³ {use}.",
                new($"Build {standardM3:N0} m³.", $"Construire {standardM3:N0} m³."));
        }

        // Pumps that fall short have their own check, so a feed counts here for what it is designed to bring.
        if (isFilled && meanM3PerS > 0)
        {
            double fedM3PerS = feeds.Sum(main => main.DesignFlowM3PerS ?? Math.Max(0, running.FlowM3PerS(main))) * plan.WorkingShare;
            CheckBalance(sheet, tank.Name, tank.InflowM3PerS + fedM3PerS, meanM3PerS, Math.Max(0, tank.AreaM2 * tank.LevelM - tank.FireReserveM3));
        }

        return [tank.Name, meanM3PerS, balancingM3, tank.FireReserveM3, neededM3, tank.VolumeM3, tank.DepthM, Physics.CircleDiameterM(tank.AreaM2)];
    }

    private void Show(Tank tank, MassCurve curve)
    {
        if (plan.AssumesPattern(tank))
        {
            sheet.Note(
                $"The file gives its outflow no hourly pattern, so that of a town of 10,000 to 50,000 people is assumed.",
                $"Le fichier ne donne pas de répartition horaire ; on prend celle d’une ville de 10 000 à 50 000 habitants.");
        }

        IEnumerable<(double, double)> Hourly(IEnumerable<double> volumes) => volumes.Select((volume, hour) => (hour * 3600.0, volume));
        sheet.Add(new FigureEntry(new($"Mass curve of {tank.Name}", $"Courbe des cumuls de {tank.Name}"), Sheet.Column("time", "Time of day", "Heure", Hour),
            Sheet.Column("volume", "Volume", "Volume", M3),
        [
            Sheet.Curve(CurveRole.First, "Inflow so far", "Apport cumulé", Hourly(curve.Entered)),
            Sheet.Curve(CurveRole.Second, "Outflow so far", "Distribution cumulée", Hourly(curve.Left)),
            Sheet.Curve(CurveRole.Aside, "In store", "En réserve", Hourly(curve.Entered.Zip(curve.Left, (came, went) => came - went + curve.MaxDeficit))),
        ]));
        sheet.Step("tank_volume",
        [
            ("surplus", Math.Round(curve.MaxSurplus, 6)), ("deficit", Math.Round(curve.MaxDeficit, 6)), ("fire_reserve", tank.FireReserveM3),
            .. Sheet.Each("sizes", sheet.Rules.TanksM3 == Sizes.TanksM3 ? [] : sheet.Rules.TanksM3),
        ]);
    }

    private Tank Size(Tank tank, double neededM3)
    {
        IEnumerable<Main> mains = sheet.System.Mains.Where(main => main.To == tank.Name || main.From == tank.Name
            || sheet.System.Stations.Any(station => station.Name == main.From && station.SuctionTank == tank.Name));
        double throughM3PerS = mains.Select(main => Math.Abs(running.FlowM3PerS(main))).Concat([tank.InflowM3PerS, plan.Outflows(tank).Average()]).Max();
        Require.That(throughM3PerS > 0 || neededM3 > 0,
            $"nothing flows through tank '{tank.Name}', so it cannot be sized: give it a volume, an outflow or a demand");
        Calculation sump = sheet.Step("sump", ("flow", throughM3PerS), ("retention", sheet.Rules.RetentionS));

        // A fire reserve must not fill the whole tank, even where nothing flows through it.
        double leastM3 = Math.Max(neededM3, Reservoir.RequiredM3(Math.Max(sump["volume"], 0.001 * tank.FireReserveM3), tank.FireReserveM3));
        tank = tank with
        {
            VolumeM3 = Sizes.AtLeastOrMade(leastM3, sheet.Rules.TanksM3),
            Pattern = plan.AssumesPattern(tank) ? plan.PatternOf(tank) : tank.Pattern,
        };
        double diameterM = sheet.Step("tank_geometry", ("volume", tank.VolumeM3), ("depth", tank.DepthM), ("fire_reserve", tank.FireReserveM3))["diameter"];
        sheet.System = sheet.System.With(tank);
        sheet.Sized(SizedKind.Tank, tank.Name, $"{tank.VolumeM3:N0} m³, {diameterM:0.0} m across", $"{tank.VolumeM3:N0} m³, de {diameterM:0.0} m de diamètre");
        return tank;
    }
}
