using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Sizes the gravity mains that have no bore.</summary>
internal sealed class GravityBores(Sheet sheet, FlowPlan plan)
{
    // Distribution loops are sized to run near this at the peak.
    private const double LoopVelocityMPerS = 1;

    private Water Water => sheet.System.Water;

    public static DesignException NoFlow(Main main) => new($"nothing says what main '{main.Name}' must carry: give it a flow, or a demand downstream");

    public void Write()
    {
        sheet.Chapter("Sizing the gravity mains", "Dimensionnement des conduites gravitaires");
        foreach (Zone zone in plan.Zones.Where(zone => !zone.IsPumped))
        {
            WaterSystem part = zone.Cut(sheet.System);
            Main[] feeds = [.. part.Mains.Where(main => plan.IsTank(main.From))];
            if (feeds is [Main feed] && part.Junctions.All(junction => part.Mains.Count(main => main.To == junction.Name) == 1))
            {
                // The main must work with its source empty and the tanks that it fills full, if the levels allow that at all.
                Tank source = part.Tank(feed.From);
                bool extremes = part.Mains.Where(main => plan.IsTank(main.To)).All(main => part.Tank(main.To).TopM < source.FloorM);
                Descend(part, feed, extremes ? source.FloorM : source.SurfaceM, extremes);
            }
            else if (part.Mains.Any(main => main.BoreM == 0))
            {
                ByVelocity(part);
            }
        }
    }

    private void Descend(WaterSystem part, Main main, double headM, bool extremes)
    {
        double flowM3PerS = plan.SizingM3PerS(main);
        if (main.BoreM == 0)
        {
            main = Size(main, flowM3PerS > 0 ? flowM3PerS : throw NoFlow(main), main.LengthM * AllowedGradient(part, main, headM, 0, extremes));
        }

        foreach (Main next in Below(part, main))
        {
            Descend(part, next, headM - main.HeadLossM(flowM3PerS, Water), extremes);
        }
    }

    private IEnumerable<Main> Below(WaterSystem part, Main main) => part.Mains.Where(next => next.From == main.To && !plan.IsTank(main.To));

    // The steepest even gradient over the unsized pipes that still serves every tank, junction and summit below.
    private double AllowedGradient(WaterSystem part, Main main, double headM, double unsizedM, bool extremes)
    {
        double lossM = main.BoreM > 0 ? main.HeadLossM(plan.SizingM3PerS(main), Water) : 0;
        double endM = part.Tanks.FirstOrDefault(tank => tank.Name == main.To) is { } tank ? extremes ? tank.TopM : tank.SurfaceM
            : plan.AtPeak(part).Junctions.Where(junction => junction.Name == main.To)
                .Select(junction => junction.LevelM + (junction.DemandM3PerS > 0 ? sheet.Rules.MinPressureM : 0)).Single();
        double Allowed(double share, double levelM) => (headM - share * lossM - levelM) / (unsizedM + (main.BoreM > 0 ? 0 : share * main.LengthM));
        return main.Profile.X.Zip(main.Profile.Y).Where(point => point.First > 0).Select(point => Allowed(point.First / main.LengthM, point.Second))
            .Concat(Below(part, main).Select(next => AllowedGradient(part, next, headM - lossM, unsizedM + (main.BoreM > 0 ? 0 : main.LengthM), extremes)))
            .Append(Allowed(1, endM)).Min();
    }

    private Main Size(Main main, double flowM3PerS, double availableM)
    {
        sheet.Topic(main.Name, $"Main {main.Name}", $"Conduite {main.Name}");
        (string, double)[] inputs =
        [
            ("flow", flowM3PerS), ("head", availableM), .. Zone.PipeInputs(main, Water), ("max_velocity", sheet.Rules.MaxVelocityMPerS),
            .. Sheet.Each("bores", sheet.Rules.BoresM.Where(_ => sheet.Rules.BoresM != Sizes.BoresM)),
        ];
        double? boreM = availableM > 0 && sheet.Aside("gravity_bore", inputs) is { } found ? found["bore"] : null;
        if (boreM is null)
        {
            sheet.Check(Verdict.Fail, "gravity_head", main.Name,
                $"No listed bore carries {flowM3PerS * 1000:0.#} l/s with the {availableM:0.##} m of head that there is, so it is sized on velocity alone.",
                $"Aucun diamètre de la liste ne porte {flowM3PerS * 1000:0.#} l/s sous la charge disponible de {availableM:0.##} m ; il est fixé d’après la seule vitesse.",
                Phrase.Of("Pump, or change the levels or the route.", "Pomper, ou revoir les cotes ou le tracé."));
        }

        return Adopt(main, boreM ?? ForVelocity(flowM3PerS), flowM3PerS, plan.IsTank(main.To));
    }

    // In loops the flows follow the bores, so the two are found in turn.
    private void ByVelocity(WaterSystem part)
    {
        Main[] open = [.. part.Mains.Where(main => main.BoreM == 0)];
        double firstM = ForVelocity(part.Mains.Max(plan.SizingM3PerS) is > 0 and double most ? most : throw NoFlow(open[0]));
        WaterSystem trial = plan.AtPeak(part);
        Dictionary<string, double> held = part.Mains.Where(main => plan.IsTank(main.To) && plan.RequiredM3PerS(main) > 0)
            .ToDictionary(main => main.Name, plan.RequiredM3PerS);
        Dictionary<string, double> flows = [];
        for (int round = 0; round < 6; round++)
        {
            trial = open.Aggregate(trial, (system, main) => system.With(main with { BoreM = round == 0 ? firstM : ForVelocity(flows[main.Name]) }));
            SteadyState state = MainChapter.AtSetFlows(trial, held);
            flows = open.ToDictionary(main => main.Name, main => held.GetValueOrDefault(main.Name, Math.Abs(state.MainFlowM3PerS(main.Name))));
        }

        string names = string.Join(", ", open.Select(main => main.Name));
        sheet.Note(
            $"{names}: in loops or with several sources, each main is sized for {LoopVelocityMPerS} m/s or less at the peak.",
            $"{names} : en réseau maillé ou à plusieurs sources, chaque conduite est prévue pour {LoopVelocityMPerS} m/s au plus en pointe.");
        Array.ForEach(open, main => Adopt(main, trial.Main(main.Name).BoreM, flows[main.Name], held.ContainsKey(main.Name)));
    }

    private double ForVelocity(double flowM3PerS) =>
        Sizes.AtLeastOrMade(flowM3PerS > 0 ? PipeFlow.BoreM(flowM3PerS, Math.Min(LoopVelocityMPerS, sheet.Rules.MaxVelocityMPerS)) : 0, sheet.Rules.BoresM);

    // A new main into a tank gets an inlet valve that holds the flow which it was sized for.
    private Main Adopt(Main main, double boreM, double flowM3PerS, bool isHeld)
    {
        main = main with { BoreM = boreM, DesignFlowM3PerS = isHeld ? flowM3PerS : main.DesignFlowM3PerS };
        sheet.System = sheet.System.With(main);
        sheet.Sized(SizedKind.Bore, main.Name,
            $"{boreM * 1000:0} mm, for {flowM3PerS * 1000:0.#} l/s by gravity", $"{boreM * 1000:0} mm, pour {flowM3PerS * 1000:0.#} l/s en gravitaire");
        return main;
    }
}
